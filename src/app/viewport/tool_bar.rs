//! The bar above the panes: the tools, what the chosen one does, and the replay.

use super::gestures::Tool;
use super::replay::Replay;
use crate::app::tabs::Tools;
use crate::app::widgets::{quiet_text, segmented};
use eframe::egui::{Align, Label, Layout, Ui, Vec2, vec2};

const TOOLS_SIZE: Vec2 = vec2(168.0, 22.0);

pub(super) fn show(ui: &mut Ui, tools: &Tools, chosen: &mut Tool, replay: Option<&mut Replay>) {
    ui.horizontal(|ui| {
        if let Some(edit_tool) = tools.edit_tool() {
            let options = [
                (Tool::Edit, edit_tool.name),
                (Tool::Pick, "Pick"),
                (Tool::Lasso, "Lasso"),
            ];
            ui.allocate_ui(TOOLS_SIZE, |ui| segmented(ui, chosen, &options));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if let Some(replay) = replay {
                replay.controls(ui);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(quiet_text(hint(tools, *chosen))).truncate());
            });
        });
    });
}

fn hint(tools: &Tools, chosen: Tool) -> &'static str {
    match (tools.edit_tool(), chosen) {
        (None, _) | (_, Tool::Pick) => "Click a point to pick it",
        (Some(edit_tool), Tool::Edit) => edit_tool.hint,
        (Some(_), Tool::Lasso) => {
            "Drag around points; with Shift, add to the sources or remove labels"
        }
    }
}

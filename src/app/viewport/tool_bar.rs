//! The bar above the panes: the tools, what the chosen one does, the file's colours, and the replay.

use super::replay::Replay;
use super::tools::Tool;
use crate::app::session::Session;
use crate::app::tabs::TabSpec;
use crate::app::theme::TEXT_SIZE;
use crate::app::widgets::{quiet_text, segmented};
use crate::evaluate::Results;
use crate::figure::ink::text_width;
use crate::scene::Colouring;
use eframe::egui::{Align, Button, Label, Layout, Ui, vec2};

const TOOL_PADDING: f32 = 18.0;
const HEIGHT: f32 = 22.0;

pub(super) fn show(
    ui: &mut Ui,
    session: &mut Session,
    tab: &TabSpec,
    chosen: &mut Tool,
    replay: Option<&mut Replay>,
) {
    let outcome = session.last_outcome();
    let offered = Tool::offered(tab, &session.scene, outcome.as_deref());
    if !offered.iter().any(|(tool, _)| tool == chosen) {
        *chosen = Tool::default();
    }
    let hides_own_colours = outcome.is_some_and(|outcome| {
        outcome.data.cloud().colours.is_some() && !matches!(outcome.results, Results::Unsolved)
    });
    ui.horizontal(|ui| {
        if !offered.is_empty() {
            let width = offered
                .iter()
                .map(|(_, name)| text_width(name, TEXT_SIZE) + TOOL_PADDING)
                .sum();
            ui.allocate_ui(vec2(width, HEIGHT), |ui| segmented(ui, chosen, &offered));
        }
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if hides_own_colours {
                own_colours(ui, &mut session.scene.display.colouring);
            }
            if let Some(replay) = replay {
                replay.controls(ui);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(quiet_text(chosen.hint(tab))).truncate());
            });
        });
    });
}

fn own_colours(ui: &mut Ui, colouring: &mut Colouring) {
    let is_on = *colouring == Colouring::FileColours;
    let button = ui.add(Button::new("Own colours").selected(is_on));
    let hint = "The file's colours in place of the result's";
    if button.on_hover_text(hint).clicked() {
        *colouring = if is_on {
            Colouring::Result
        } else {
            Colouring::FileColours
        };
    }
}

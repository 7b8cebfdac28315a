//! The bar above the panes: the tools, what the chosen one does, and how the cloud is shown.

use super::replay::Replay;
use super::tools::Tool;
use super::unrolling;
use crate::app::command::{Command, Fold};
use crate::app::sections::colouring;
use crate::app::session::Session;
use crate::app::tabs;
use crate::app::theme::TEXT_SIZE;
use crate::app::widgets::{quiet_text, segmented, toggle};
use crate::figure::ink::text_width;
use crate::view::View;
use eframe::egui::{Align, Label, Layout, Ui, UiBuilder, vec2};

const TOOL_PADDING: f32 = 18.0;
/// Holds a hint of two lines.
const HEIGHT: f32 = 28.0;
const LIST_WIDTH: f32 = 142.0;
/// In a narrower bar, the replay is left to its key and the hint to the help.
const ROOM_FOR_REPLAY: f32 = 530.0;
const ROOM_FOR_A_HINT: f32 = 190.0;

pub(super) struct ToolBar<'a> {
    pub(super) tool: &'a mut Tool,
    pub(super) replay: &'a mut Replay,
    pub(super) shows_display: bool,
    pub(super) commands: &'a mut Vec<Command>,
}

impl ToolBar<'_> {
    pub(super) fn show(mut self, ui: &mut Ui, session: &mut Session, view: &View) {
        let tab = tabs::spec(session.scene.tab);
        let (_, area) = ui.allocate_space(vec2(ui.available_width(), HEIGHT));
        let layout = Layout::left_to_right(Align::Center);
        let ui = &mut ui.new_child(UiBuilder::new().max_rect(area).layout(layout));
        self.tools(ui, session);
        unrolling::controls(ui, session, self.commands);
        let has_room_for_replay = ui.available_width() > ROOM_FOR_REPLAY;
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            self.toggles(ui, session);
            if view.can_replay && has_room_for_replay {
                self.replay.controls(ui);
            }
            if let (Some(outcome), Some(display)) = (session.outcome(), &tab.display) {
                let own = (display.colourings)(&session.scene);
                let size = vec2(LIST_WIDTH, ui.spacing().interact_size.y);
                ui.allocate_ui_with_layout(size, Layout::top_down(Align::Min), |ui| {
                    colouring::list(ui, &mut session.scene, &outcome, own);
                });
                ui.weak("Colour by");
                ui.add_space(10.0);
            }
            if ui.available_width() > ROOM_FOR_A_HINT {
                let hint = Label::new(quiet_text(self.tool.hint(tab))).wrap();
                ui.with_layout(layout, |ui| ui.add(hint));
            }
        });
    }

    fn tools(&mut self, ui: &mut Ui, session: &Session) {
        let tab = tabs::spec(session.scene.tab);
        let offered = Tool::offered(tab, &session.scene, session.last_outcome().as_deref());
        if !offered.iter().any(|(tool, _)| tool == self.tool) {
            *self.tool = Tool::default();
        }
        let widths = offered
            .iter()
            .map(|(_, name)| text_width(name, TEXT_SIZE) + TOOL_PADDING);
        if !offered.is_empty() {
            let size = vec2(widths.sum(), ui.spacing().interact_size.y);
            ui.allocate_ui(size, |ui| segmented(ui, self.tool, &offered));
        }
    }

    /// From right to left.
    fn toggles(&mut self, ui: &mut Ui, session: &Session) {
        if toggle(
            ui,
            "Display",
            "Layout, colours and how points are drawn (D)",
            self.shows_display,
        ) {
            self.commands.push(Command::Toggle(Fold::Display));
        }
        let has_plots = session
            .last_outcome()
            .is_some_and(|outcome| !outcome.view.plots.is_empty());
        if has_plots
            && toggle(
                ui,
                "Plots",
                "Opens the drawer of plots (G)",
                session.scene.display.plots,
            )
        {
            self.commands.push(Command::Toggle(Fold::Plots));
        }
    }
}

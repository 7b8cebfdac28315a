//! The side panels: what to compute on the left, and on the right what came of it and how it is
//! shown. The open tab says what goes in them.

use super::command::Command;
use super::readout::Readout;
use super::search::NameSearch;
use super::sections::{ControlsPanel, ResultsPanel, display};
use super::session::Session;
use super::tabs;
use super::widgets::{paragraph, section, wide_button};
use eframe::egui::Ui;

/// What the panels remember that is no part of the scene.
#[derive(Default)]
pub(crate) struct SidePanels {
    /// The class that a click gives.
    pub(crate) active_class: usize,
    readout: Readout,
    search: NameSearch,
}

impl SidePanels {
    pub(crate) fn controls(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        commands: &mut Vec<Command>,
    ) {
        let tab = tabs::spec(session.scene.tab);
        // While a shape is resized its old facts still serve, and keep the controls from jumping.
        let title = session.scene.data.input.title();
        let of_same_name = session
            .last_outcome()
            .filter(|last| last.data.name == title);
        let outcome = of_same_name.or_else(|| session.outcome());
        let mut panel = ControlsPanel {
            scene: &mut session.scene,
            outcome: outcome.as_deref(),
            active_class: &mut self.active_class,
            commands,
        };
        (tab.controls)(ui, &mut panel);
    }

    pub(crate) fn results(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        commands: &mut Vec<Command>,
    ) {
        let Some(outcome) = session.last_outcome() else {
            return;
        };
        let tab = tabs::spec(session.scene.tab);
        let is_finished = session.finished().is_some();
        let mut panel = ResultsPanel {
            scene: &mut session.scene,
            outcome: &outcome,
            is_finished,
            commands,
        };
        if tab.results_come_first {
            (tab.results)(ui, &mut panel);
        }
        if let Some(options) = &tab.display {
            display::show(ui, panel.scene, &outcome, options);
        }
        if !tab.results_come_first {
            (tab.results)(ui, &mut panel);
        }
        if tab.can_pick {
            section(ui, "Picked point");
            self.search.show(ui, &mut panel);
            self.picked_point(ui, session);
        }
    }

    fn picked_point(&mut self, ui: &mut Ui, session: &mut Session) {
        if let Some(row) = session.scene.picked
            && let Some(outcome) = session.outcome()
            && let Some(point) = outcome.data.cloud().index_of_row(row)
        {
            self.readout.show(ui, &outcome, point);
            if wide_button(ui, "Clear", "Forget the picked point (Esc)") {
                session.scene.picked = None;
            }
        } else {
            paragraph(ui, "Right-click a point to keep its values here.");
        }
    }
}

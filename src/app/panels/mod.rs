//! The side panels: what to compute on the left, and what came of it and how it is shown on the right.

mod classify;
mod compare;
mod data;
mod depth;
mod display;
mod graph;
mod studies;

use super::commands::Command;
use super::readout::Readout;
use super::session::Session;
use super::widgets::{self, section};
use crate::evaluate::{Outcome, Results};
use crate::scene::{Scene, Study, Tab};
use eframe::egui::Ui;

/// What the panels remember that is no part of the scene.
#[derive(Default)]
pub(super) struct State {
    /// The class that a click gives.
    pub(super) active_class: usize,
    readout: Readout,
}

/// What every part of a panel works with.
struct Panel<'a> {
    scene: &'a mut Scene,
    /// `None` while other points are being loaded.
    outcome: Option<&'a Outcome>,
    commands: &'a mut Vec<Command>,
}

pub(super) fn left(
    ui: &mut Ui,
    session: &mut Session,
    state: &mut State,
    commands: &mut Vec<Command>,
) {
    let outcome = session.shown.as_ref().map(|shown| shown.outcome.clone());
    // While a shape is resized its old facts still serve, and keep the controls from jumping.
    let outcome = outcome.filter(|outcome| {
        session.outcome().is_some() || outcome.data.name == session.scene.data.input.title()
    });
    let mut panel = Panel {
        scene: &mut session.scene,
        outcome: outcome.as_deref(),
        commands,
    };
    let (tab, study) = (panel.scene.tab, panel.scene.study.kind);
    if tab == Tab::Studies {
        panel.study(ui);
        if !study.uses_the_cloud() {
            return;
        }
    }
    panel.data(ui);
    panel.graph(ui);
    panel.equation(ui);
    match (tab, study) {
        (Tab::Compare, _) | (Tab::Studies, Study::Robustness | Study::TowardsDijkstra) => {
            panel.sources(ui)
        }
        (Tab::Depth, _) => panel.depth(ui),
        (Tab::Classify, _) => panel.labels(ui, &mut state.active_class),
        (Tab::Studies, _) => {}
    }
    if tab != Tab::Studies || study == Study::Trials {
        panel.corruption(ui);
    }
    panel.advanced(ui);
}

pub(super) fn right(
    ui: &mut Ui,
    session: &mut Session,
    state: &mut State,
    commands: &mut Vec<Command>,
) {
    let Some(outcome) = session.shown.as_ref().map(|shown| shown.outcome.clone()) else {
        return;
    };
    let (is_current, is_finished) = (session.outcome().is_some(), session.finished().is_some());
    let mut panel = Panel {
        scene: &mut session.scene,
        outcome: Some(&outcome),
        commands,
    };
    match (&outcome.results, panel.scene.tab) {
        (Results::Study(study), Tab::Studies) if is_finished => {
            return panel.study_results(ui, study);
        }
        (_, Tab::Studies) => {
            section(ui, "Results");
            return widgets::paragraph(ui, "The table comes when the study has run to its end.");
        }
        (Results::Depth(depths), Tab::Depth) => panel.depth_results(ui, depths, &outcome),
        (Results::Classify(found), Tab::Classify) => panel.class_results(ui, found, &outcome),
        _ => {}
    }
    panel.display(ui, &outcome);
    if let (Results::Compare(comparison), Tab::Compare) = (&outcome.results, panel.scene.tab) {
        panel.suspects(ui, comparison, &outcome);
    }
    section(ui, "Picked point");
    match panel
        .scene
        .picked
        .and_then(|row| outcome.data.cloud().index_of_row(row))
        .filter(|_| is_current)
    {
        None => widgets::paragraph(ui, "Right-click a point to keep its values here."),
        Some(point) => {
            state.readout.show(ui, &outcome, point);
            if widgets::wide_button(ui, "Clear", "Forget the picked point (Esc)") {
                panel.scene.picked = None;
            }
        }
    }
}

impl Panel<'_> {
    /// Picks a point, and brings it into view if the user has zoomed or panned away.
    fn go_to(&mut self, outcome: &Outcome, point: usize) {
        self.scene.picked = Some(outcome.data.cloud().row(point));
        let camera = self.scene.camera;
        let projector =
            crate::render::Projector::new(&outcome.view.framing, &camera, glam::Vec2::ONE);
        let there = outcome
            .view
            .panes()
            .next()
            .and_then(|pane| projector.project(pane.positions[point]));
        if let Some((place, ..)) = there.filter(|there| (there.0 - 0.5).abs().max_element() > 0.49)
        {
            self.scene.camera = projector.panned(&camera, 0.5 - place);
        }
    }
}

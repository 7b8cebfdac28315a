//! What the sections of each side panel work with.

use crate::app::command::Command;
use crate::render::Projector;
use crate::scene::Scene;
use crate::view::Outcome;
use eframe::egui::{Button, Ui};
use glam::Vec2;

/// A point further than this from the middle of a pane, as a share of its size, is out of view.
const VISIBLE_REACH: f32 = 0.49;

/// For a section that says what to compute.
pub(crate) struct ControlsPanel<'a> {
    pub(crate) scene: &'a mut Scene,
    /// `None` while other points are being loaded.
    pub(crate) outcome: Option<&'a Outcome>,
    /// The newest, which may still be of another tab or of other points.
    pub(crate) last_outcome: Option<&'a Outcome>,
    pub(crate) is_finished: bool,
    /// The class that a click gives.
    pub(crate) active_class: &'a mut usize,
    pub(crate) commands: &'a mut Vec<Command>,
}

impl ControlsPanel<'_> {
    /// `None` until something has come of a scene.
    pub(crate) fn results(&mut self) -> Option<ResultsPanel<'_>> {
        Some(ResultsPanel {
            scene: self.scene,
            outcome: self.last_outcome?,
            is_finished: self.is_finished,
            commands: self.commands,
        })
    }

    pub(crate) fn show_results(
        &mut self,
        ui: &mut Ui,
        section: fn(&mut Ui, &mut ResultsPanel<'_>),
    ) {
        if let Some(mut results) = self.results() {
            section(ui, &mut results);
        }
    }
}

/// For a section that says what came of it.
pub(crate) struct ResultsPanel<'a> {
    pub(crate) scene: &'a mut Scene,
    /// The newest, which may still be of another tab or of other points.
    pub(crate) outcome: &'a Outcome,
    /// The outcome is of exactly this scene.
    pub(crate) is_finished: bool,
    pub(crate) commands: &'a mut Vec<Command>,
}

impl ResultsPanel<'_> {
    /// An entry of a list of points, which goes to its point.
    pub(crate) fn point_button(&mut self, ui: &mut Ui, point: usize, text: String) {
        let is_picked = self.scene.picked == Some(self.outcome.data.cloud().row(point));
        let button = Button::selectable(is_picked, text).truncate();
        if ui.add(button).clicked() {
            self.go_to(point);
        }
    }

    /// Picks a point, and brings it into view if the user has zoomed or panned away.
    pub(crate) fn go_to(&mut self, point: usize) {
        self.scene.picked = Some(self.outcome.data.cloud().row(point));
        let view = self.outcome.view.as_shown(self.scene);
        let camera = self.scene.camera;
        let projector = Projector::new(&view.framing, &camera, Vec2::ONE);
        let middle = Vec2::splat(0.5);
        if let Some(pane) = view.panes().next()
            && let Some(projected) = projector.pane_from_world(pane.positions[point])
            && (projected.place - middle).abs().max_element() > VISIBLE_REACH
        {
            self.scene.camera = projector.panned(&camera, middle - projected.place);
        }
    }
}

//! What the pointer does in a pane.

use super::tools::{Tool, click_to_measure};
use crate::analysis::selecting::encloses;
use crate::app::session::Session;
use crate::app::tabs::{self, Click, EditTool, Lasso};
use crate::render::{Look, Projector, pick};
use crate::scene::{Camera, Scene, Selection, Step};
use crate::view::Outcome;
use crate::view::{Pane, View};
use eframe::egui::{self, Color32, PointerButton, Pos2, Response, Ui, pos2};
use glam::Vec2;
use std::sync::Arc;

/// How far from a point a click still means it.
const REACH: f32 = 12.0;
const DEGREES_PER_POINT: f32 = 0.4;
/// Scrolling this far zooms by a factor of e.
const SCROLL_PER_ZOOM: f32 = 250.0;
/// The lasso gets a new corner once the pointer is this far from the last.
const LASSO_STEP: f32 = 5.0;
/// How much older than egui's limit the first click of a double click may be.
const DOUBLE_CLICK_SLACK_SECONDS: f64 = 0.1;
const CLOUD_CENTRE: [f32; 3] = [0.0; 3];

pub(super) struct Target<'a> {
    pub(super) response: Response,
    pub(super) view: &'a View,
    pub(super) pane: &'a Pane,
    pub(super) active_class: usize,
}

#[derive(Default)]
pub(super) struct Gestures {
    pub(super) tool: Tool,
    /// What the current drag turns about.
    pivot: [f32; 3],
    lasso: Vec<Pos2>,
    /// So that the first click of a double click can be taken back.
    last_click: Option<PastClick>,
    /// Kept since a pick costs a pass over the cloud.
    last_pick: Option<CachedPick>,
}

struct PastClick {
    time: f64,
    scene_before: Scene,
}

struct CachedPick {
    query: PickQuery,
    point: Option<usize>,
}

#[derive(PartialEq)]
struct PickQuery {
    place: Vec2,
    projector: Projector,
    /// Tells one cloud from another.
    positions_address: usize,
}

impl Gestures {
    /// Edits the scene, and returns the point of its cloud that is under the pointer.
    pub(super) fn handle(
        &mut self,
        ui: &Ui,
        session: &mut Session,
        target: Target<'_>,
    ) -> Option<usize> {
        let pane = PaneInput::new(ui, session, target);
        let response = &pane.target.response;
        let scene = &mut session.scene;

        self.drag(ui, &pane, scene);
        if response.drag_stopped() {
            self.close_lasso(&pane, scene);
        }
        if response.dragged() {
            return None;
        }
        let place = pane.in_pane(response.hover_pos()?);
        let zoom = ui.input(zoom_factor);
        if zoom != 1.0 {
            scene.camera = pane.projector.zoomed(&pane.camera, zoom, place);
            return None;
        }
        let point = self.pick(&pane, place);
        if response.double_clicked() {
            *scene = self.scene_before_first_click(ui)?;
            scene.camera = pane.camera_centred_on(point);
        } else if response.clicked() || response.secondary_clicked() {
            self.last_click = Some(PastClick {
                time: ui.input(|input| input.time),
                scene_before: scene.clone(),
            });
            self.click(&pane, scene, place, point);
        }
        if pane.outcome.is_some() { point } else { None }
    }

    fn drag(&mut self, ui: &Ui, pane: &PaneInput<'_>, scene: &mut Scene) {
        let response = &pane.target.response;
        let framing = &pane.target.view.framing;
        if response.drag_started() {
            self.pivot = pane.pivot();
        }
        let moved = Vec2::new(response.drag_delta().x, response.drag_delta().y);
        let is_primary = response.dragged_by(PointerButton::Primary);
        if is_primary && self.tool.draws_outline() && pane.edit_tool.is_some() {
            self.extend_lasso(ui, response);
        } else if is_primary && !framing.is_flat && moved != Vec2::ZERO {
            let degrees = moved * DEGREES_PER_POINT;
            scene.camera = pane
                .projector
                .turned(&pane.camera, framing, degrees, self.pivot);
        } else if response.dragged() {
            scene.camera = pane.projector.panned(&pane.camera, moved);
        }
    }

    fn extend_lasso(&mut self, ui: &Ui, response: &Response) {
        // The pointer has moved on by the time that a press counts as a drag.
        if response.drag_started()
            && let Some(origin) = ui.input(|input| input.pointer.press_origin())
        {
            self.lasso.push(origin);
        }
        let Some(pointer) = response.interact_pointer_pos() else {
            return;
        };
        if ui.input(|input| input.modifiers.command)
            && let Some(&start) = self.lasso.first()
        {
            self.lasso = vec![
                start,
                pos2(pointer.x, start.y),
                pointer,
                pos2(start.x, pointer.y),
            ];
            return;
        }
        let is_far = |corner: &Pos2| corner.distance(pointer) > LASSO_STEP;
        if self.lasso.last().is_none_or(is_far) {
            self.lasso.push(pointer);
        }
    }

    fn close_lasso(&mut self, pane: &PaneInput<'_>, scene: &mut Scene) {
        let in_pane = |corner| pane.in_pane(corner).as_dvec2().to_array();
        let outline: Vec<[f64; 2]> = self.lasso.drain(..).map(in_pane).collect();
        let (Some(outcome), Some(edit_tool), 3..) = (&pane.outcome, pane.edit_tool, outline.len())
        else {
            return;
        };
        if self.tool == Tool::Crop {
            let rows = pane.projector.as_rows();
            let view = Some(rows.map(|row| outcome.geometry.row_for_points(row)));
            scene.add_step(Step::keeping(
                !pane.is_shifted,
                Selection::Lasso { outline, view },
            ));
        } else {
            let lasso = Lasso {
                rows: pane.rows_inside(&outline, outcome),
                is_shifted: pane.is_shifted,
                active_class: pane.target.active_class,
            };
            (edit_tool.on_lasso)(scene, outcome, lasso);
        }
    }

    pub(super) fn paint_lasso(&self, ui: &Ui) {
        for stroke in [(3.2, Color32::BLACK), (1.6, Color32::WHITE)] {
            let outline = egui::Shape::closed_line(self.lasso.clone(), stroke);
            ui.painter().add(outline);
        }
    }

    fn pick(&mut self, pane: &PaneInput<'_>, place: Vec2) -> Option<usize> {
        let query = PickQuery {
            place,
            projector: pane.projector,
            positions_address: pane.positions().as_ptr() as usize,
        };
        let point = match &self.last_pick {
            Some(last) if last.query == query => last.point,
            _ => pane.pick(place, REACH),
        };
        self.last_pick = Some(CachedPick { query, point });
        point.filter(|&point| point < pane.positions().len())
    }

    /// `None` if the first click was not ours: it may have gone to a menu that lay over the pane.
    fn scene_before_first_click(&mut self, ui: &Ui) -> Option<Scene> {
        let click = self.last_click.take()?;
        let age = ui.input(|input| input.time) - click.time;
        let limit = ui
            .ctx()
            .options(|options| options.input_options.max_double_click_delay);
        (age <= limit + DOUBLE_CLICK_SLACK_SECONDS).then_some(click.scene_before)
    }

    fn click(&self, pane: &PaneInput<'_>, scene: &mut Scene, place: Vec2, point: Option<usize>) {
        let Some(outcome) = &pane.outcome else { return };
        let cloud = outcome.data.cloud();
        let row = point.map(|point| cloud.row(point));
        let picks = matches!(self.tool, Tool::Pick | Tool::Crop)
            || pane.target.response.secondary_clicked();
        let edit_tool = match pane.edit_tool {
            Some(edit_tool) if !picks => edit_tool,
            _ => {
                scene.picked = row;
                return;
            }
        };
        let Some(row) = row else { return };
        if self.tool == Tool::Measure {
            return click_to_measure(&mut scene.measurements, row, pane.is_shifted);
        }
        let is_near = |row: usize| {
            let there = cloud
                .index_of_row(row)
                .and_then(|point| pane.place_of(point));
            there.is_some_and(|there| there.distance(place) <= REACH)
        };
        let click = Click {
            row,
            is_near: &is_near,
            is_shifted: pane.is_shifted,
            active_class: pane.target.active_class,
        };
        (edit_tool.on_click)(scene, outcome, &click);
    }
}

/// A pane as it is before this frame's gestures. Places in it are from its top left corner.
struct PaneInput<'a> {
    target: Target<'a>,
    camera: Camera,
    projector: Projector,
    look: Look,
    is_shifted: bool,
    /// `None` unless the pane shows the scene's cloud.
    outcome: Option<Arc<Outcome>>,
    /// `None` where the points cannot be edited.
    edit_tool: Option<&'static EditTool>,
}

impl<'a> PaneInput<'a> {
    fn new(ui: &Ui, session: &Session, target: Target<'a>) -> Self {
        let scene = &session.scene;
        let tab = tabs::spec(scene.tab);
        let area = target.response.rect;
        let size = Vec2::new(area.width(), area.height());
        let projector = Projector::new(&target.view.framing, &scene.camera, size);
        let look = Look::new(target.view, &scene.display, false);
        // The panes of a cloud or a tab that is being replaced are not the scene's cloud either.
        let outcome = session.outcome().filter(|outcome| {
            tab.can_pick
                && outcome.results.tab() == scene.tab
                && outcome.data.cloud().len() == target.pane.positions.len()
        });
        Self {
            target,
            camera: scene.camera,
            projector,
            look,
            is_shifted: ui.input(|input| input.modifiers.shift),
            edit_tool: tab.edit_tool.as_ref().filter(|_| outcome.is_some()),
            outcome,
        }
    }

    fn positions(&self) -> &[[f32; 3]] {
        &self.target.pane.positions
    }

    fn in_pane(&self, in_window: Pos2) -> Vec2 {
        let offset = in_window - self.target.response.rect.min;
        Vec2::new(offset.x, offset.y)
    }

    /// `None` behind the eye.
    fn place_of(&self, point: usize) -> Option<Vec2> {
        let place = self
            .projector
            .pane_from_world(self.positions()[point])?
            .place;
        Some(place)
    }

    fn pick(&self, place: Vec2, reach: f32) -> Option<usize> {
        pick(self.target.pane, &self.projector, &self.look, place, reach)
    }

    fn rows_inside(&self, outline: &[[f64; 2]], outcome: &Outcome) -> Vec<usize> {
        let mut rows = Vec::new();
        for point in 0..self.positions().len() {
            if let Some(place) = self.place_of(point)
                && encloses(outline, place.as_dvec2())
            {
                rows.push(outcome.data.cloud().row(point));
            }
        }
        rows
    }

    /// Once the user has panned, the cloud turns about the point in the middle of the pane.
    fn pivot(&self) -> [f32; 3] {
        if self.camera.pan == [0.0; 2] {
            return CLOUD_CENTRE;
        }
        let middle = self.projector.size / 2.0;
        match self.pick(middle, middle.min_element()) {
            Some(point) => self.positions()[point],
            None => CLOUD_CENTRE,
        }
    }

    /// Without a point, it goes back to the whole cloud.
    fn camera_centred_on(&self, point: Option<usize>) -> Camera {
        let middle = self.projector.size / 2.0;
        match point.and_then(|point| self.place_of(point)) {
            Some(place) => self.projector.panned(&self.camera, middle - place),
            None => Camera {
                zoom: 1.0,
                pan: [0.0; 2],
                ..self.camera
            },
        }
    }
}

/// From a pinch and the wheel together.
fn zoom_factor(input: &egui::InputState) -> f32 {
    input.zoom_delta() * (input.smooth_scroll_delta.y / SCROLL_PER_ZOOM).exp()
}

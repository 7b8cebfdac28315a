//! What the pointer does in a pane.

use super::measuring::{add_area, add_girth, handles, move_handle};
use super::tools::Tool;
use crate::analysis::selecting::encloses;
use crate::app::session::Session;
use crate::app::tabs::{self, Click, EditTool, Lasso};
use crate::graph::Waypoint;
use crate::render::{Look, Projector, pick, pick_on_surface};
use crate::scene::{Camera, Handle, Scene, Selection, Step, Tab};
use crate::view::{Outcome, Pane, View};
use eframe::egui::{self, Color32, PointerButton, Pos2, Response, Ui, pos2};
use glam::Vec2;
use std::sync::Arc;

/// How far from a point a click still means it.
const REACH: f32 = 12.0;
/// A click on a surface is at a point, rather than beside it, within this.
const SNAP: f32 = 3.0;
const DEGREES_PER_POINT: f32 = 0.4;
/// Scrolling this far zooms by a factor of e.
const SCROLL_PER_ZOOM: f32 = 250.0;
/// The lasso gets a new corner once the pointer is this far from the last.
const LASSO_STEP: f32 = 5.0;
/// How much older than egui's limit the first click of a double click may be.
const DOUBLE_CLICK_SLACK_SECONDS: f64 = 0.1;
const CLOUD_CENTRE: [f32; 3] = [0.0; 3];

#[derive(Default)]
pub(super) struct Gestures {
    pub(super) tool: Tool,
    /// What the current drag turns about.
    pivot: [f32; 3],
    lasso: Vec<Pos2>,
    /// Its time and the scene before it, so that the first click of a double click can be taken
    /// back.
    last_click: Option<(f64, Scene)>,
    /// With the point that it found. Kept since a pick costs a pass over the cloud.
    last_pick: Option<(PickQuery, Option<usize>)>,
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
        input: &PaneInput<'_>,
        scene: &mut Scene,
    ) -> Option<usize> {
        let response = &input.response;

        if self.drag_a_handle(ui, input, scene) {
            return None;
        }
        self.drag(ui, input, scene);
        if response.drag_stopped() {
            self.close_lasso(input, scene);
        }
        if response.dragged() {
            return None;
        }
        let place = input.in_pane(response.hover_pos()?);
        let zoom = ui.input(zoom_factor);
        if zoom != 1.0 {
            scene.camera = input.projector.zoomed(&input.camera, zoom, place);
            return None;
        }
        let point = self.pick(input, place);
        if response.double_clicked() {
            *scene = self.scene_before_first_click(ui)?;
            scene.camera = input.camera_centred_on(point);
        } else if response.clicked() || response.secondary_clicked() {
            self.last_click = Some((ui.input(|state| state.time), scene.clone()));
            self.click(input, scene, place, point);
        }
        if input.outcome.is_some() { point } else { None }
    }

    /// Returns whether one is being dragged.
    fn drag_a_handle(&mut self, ui: &Ui, input: &PaneInput<'_>, scene: &mut Scene) -> bool {
        let response = &input.response;
        let handle_at = |pointer: Option<Pos2>| {
            input
                .handle_at(pointer?)
                .filter(|_| !self.tool.draws_outline())
        };
        if response.drag_started_by(PointerButton::Primary) {
            scene.dragged = handle_at(ui.input(|state| state.pointer.press_origin()));
        }
        let Some(handle) = scene.dragged else {
            if !response.dragged() && handle_at(response.hover_pos()).is_some() {
                ui.ctx().set_cursor_icon(egui::CursorIcon::Grab);
            }
            return false;
        };
        ui.ctx().set_cursor_icon(egui::CursorIcon::Grabbing);
        if let (Some(pointer), Some(outcome)) = (response.interact_pointer_pos(), &input.outcome)
            && let place = input.in_pane(pointer)
            && let Some(point) = self.pick(input, place)
        {
            let row = outcome.data.cloud().row(point);
            move_handle(
                scene,
                handle,
                row,
                input.coordinates_at(place, point, outcome),
            );
        }
        true
    }

    fn drag(&mut self, ui: &Ui, input: &PaneInput<'_>, scene: &mut Scene) {
        let response = &input.response;
        let framing = &input.view.framing;
        if response.drag_started() {
            self.pivot = input.pivot();
        }
        let moved = Vec2::new(response.drag_delta().x, response.drag_delta().y);
        let is_primary = response.dragged_by(PointerButton::Primary);
        if is_primary && self.tool.draws_outline() && input.edit_tool.is_some() {
            self.extend_lasso(ui, response);
        } else if is_primary && !framing.is_flat && moved != Vec2::ZERO {
            let degrees = moved * DEGREES_PER_POINT;
            scene.camera = input
                .projector
                .turned(&input.camera, framing, degrees, self.pivot);
        } else if response.dragged() {
            scene.camera = input.projector.panned(&input.camera, moved);
        }
    }

    fn extend_lasso(&mut self, ui: &Ui, response: &Response) {
        // The pointer has moved on by the time that a press counts as a drag.
        if response.drag_started()
            && let Some(origin) = ui.input(|state| state.pointer.press_origin())
        {
            self.lasso.push(origin);
        }
        let Some(pointer) = response.interact_pointer_pos() else {
            return;
        };
        if ui.input(|state| state.modifiers.command)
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

    fn close_lasso(&mut self, input: &PaneInput<'_>, scene: &mut Scene) {
        let in_pane = |corner| input.in_pane(corner).as_dvec2().to_array();
        let outline: Vec<[f64; 2]> = self.lasso.drain(..).map(in_pane).collect();
        let (Some(outcome), Some(edit_tool), 3..) =
            (&input.outcome, input.edit_tool, outline.len())
        else {
            return;
        };
        if matches!(self.tool, Tool::Crop | Tool::Area) {
            let rows = input.projector.as_rows();
            // Steps are taken in the file's unit.
            let factor = outcome.data.cloud().units_per_file_unit();
            let for_the_file = |[x, y, z, one]: [f64; 4]| [factor * x, factor * y, factor * z, one];
            let view = Some(rows.map(|row| for_the_file(outcome.geometry.row_for_points(row))));
            let selection = Selection::Lasso { outline, view };
            match self.tool {
                Tool::Area => add_area(scene, Some(selection)),
                _ => scene.add_step(Step::keeping(!input.is_shifted, selection)),
            }
        } else if let Some(on_lasso) = edit_tool.on_lasso {
            let lasso = Lasso {
                rows: input.rows_inside(&outline, outcome),
                is_shifted: input.is_shifted,
                active_class: input.active_class,
            };
            on_lasso(scene, outcome, lasso);
        }
    }

    pub(super) fn paint_lasso(&self, ui: &Ui) {
        for stroke in [(3.2, Color32::BLACK), (1.6, Color32::WHITE)] {
            let outline = egui::Shape::closed_line(self.lasso.clone(), stroke);
            ui.painter().add(outline);
        }
    }

    fn pick(&mut self, input: &PaneInput<'_>, place: Vec2) -> Option<usize> {
        let query = PickQuery {
            place,
            projector: input.projector,
            positions_address: input.pane.positions.as_ptr() as usize,
        };
        let point = match &self.last_pick {
            Some((last_query, point)) if *last_query == query => *point,
            _ => input.pick(place, REACH),
        };
        self.last_pick = Some((query, point));
        point.filter(|&point| point < input.pane.positions.len())
    }

    /// `None` if the first click was not ours: it may have gone to a menu that lay over the pane.
    fn scene_before_first_click(&mut self, ui: &Ui) -> Option<Scene> {
        let (clicked_at, scene_before) = self.last_click.take()?;
        let age = ui.input(|state| state.time) - clicked_at;
        let limit = ui
            .ctx()
            .options(|options| options.input_options.max_double_click_delay);
        (age <= limit + DOUBLE_CLICK_SLACK_SECONDS).then_some(scene_before)
    }

    fn click(&self, input: &PaneInput<'_>, scene: &mut Scene, place: Vec2, point: Option<usize>) {
        let Some(outcome) = &input.outcome else {
            return;
        };
        let cloud = outcome.data.cloud();
        let row = point.map(|point| cloud.row(point));
        let picks = matches!(self.tool, Tool::Pick | Tool::Crop | Tool::Area)
            || input.response.secondary_clicked();
        let edit_tool = match input.edit_tool {
            Some(edit_tool) if !picks => edit_tool,
            _ => {
                scene.picked = row;
                return;
            }
        };
        let Some(row) = row else { return };
        let coordinates = point.and_then(|point| input.coordinates_at(place, point, outcome));
        if self.tool == Tool::Girth {
            return add_girth(scene, row, coordinates);
        }
        let is_under_pointer = |at: Waypoint| {
            input
                .place_of(at)
                .is_some_and(|there| there.distance(place) <= REACH)
        };
        let is_near = |row: usize| {
            cloud
                .index_of_row(row)
                .is_some_and(|point| is_under_pointer(point.into()))
        };
        let click = Click {
            row,
            coordinates,
            is_near: &is_near,
            is_under_pointer: &is_under_pointer,
            is_shifted: input.is_shifted,
            active_class: input.active_class,
        };
        (edit_tool.on_click)(scene, outcome, &click);
    }
}

/// A pane as it is before this frame's gestures. Places in it are from its top left corner.
pub(super) struct PaneInput<'a> {
    response: Response,
    view: &'a View,
    pane: &'a Pane,
    active_class: usize,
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
    pub(super) fn new(
        ui: &Ui,
        session: &Session,
        response: Response,
        view: &'a View,
        pane: &'a Pane,
        active_class: usize,
    ) -> Self {
        let scene = &session.scene;
        let tab = tabs::spec(scene.tab);
        let size = Vec2::new(response.rect.width(), response.rect.height());
        // The panes of a cloud or a tab that is being replaced are not the scene's cloud either.
        let outcome = session.outcome().filter(|outcome| {
            tab.can_pick
                && outcome.tab == scene.tab
                && outcome.data.cloud().len() == pane.positions.len()
        });
        Self {
            response,
            view,
            pane,
            active_class,
            camera: scene.camera,
            projector: Projector::new(&view.framing, &scene.camera, size),
            look: Look::new(view, &scene.display, false),
            is_shifted: ui.input(|input| input.modifiers.shift),
            edit_tool: tab.edit_tool.as_ref().filter(|_| outcome.is_some()),
            outcome,
        }
    }

    fn in_pane(&self, in_window: Pos2) -> Vec2 {
        let offset = in_window - self.response.rect.min;
        Vec2::new(offset.x, offset.y)
    }

    /// `None` behind the eye.
    fn place_of(&self, at: impl Into<Waypoint>) -> Option<Vec2> {
        let position = self.pane.position_of(at.into());
        Some(self.projector.pane_from_world(position)?.place)
    }

    /// The nearest that is within reach of `pointer`. They are dragged in the Measure tab.
    fn handle_at(&self, pointer: Pos2) -> Option<Handle> {
        let outcome = self
            .outcome
            .as_ref()
            .filter(|outcome| outcome.tab == Tab::Measure)?;
        let if_near = |(handle, at): (Handle, Waypoint)| {
            let gap = self.place_of(at)?.distance(self.in_pane(pointer));
            (gap <= REACH).then_some((handle, gap))
        };
        let near = handles(&outcome.measurements)
            .into_iter()
            .filter_map(if_near);
        Some(near.min_by(|a, b| a.1.total_cmp(&b.1))?.0)
    }

    /// As the file has them, if `place` is on a surface, and not at the `picked` point.
    fn coordinates_at(&self, place: Vec2, picked: usize, outcome: &Outcome) -> Option<Vec<f64>> {
        let skin = outcome
            .geometry
            .skin
            .as_ref()
            .filter(|_| !outcome.geometry.is_projected())?;
        if self.place_of(picked)?.distance(place) <= SNAP || skin.loose.contains(&(picked as u32)) {
            return None;
        }
        let at = pick_on_surface(self.pane, skin, &self.projector, place)?;
        Some(outcome.data.coordinates_of(at))
    }

    fn pick(&self, place: Vec2, reach: f32) -> Option<usize> {
        pick(self.pane, &self.projector, &self.look, place, reach)
    }

    fn rows_inside(&self, outline: &[[f64; 2]], outcome: &Outcome) -> Vec<usize> {
        let mut rows = Vec::new();
        for point in 0..self.pane.positions.len() {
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
            Some(point) => self.pane.positions[point],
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

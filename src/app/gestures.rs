//! What the pointer does in a pane.

use super::session::Session;
use crate::evaluate::{Outcome, Results};
use crate::render::{Look, Projector};
use crate::scene::{Ball, Given, Scene, SourceChoice, Tab};
use crate::view::{Pane, View};
use eframe::egui::{self, PointerButton, Pos2, Response, Ui};
use glam::Vec2;
use std::collections::HashSet;

/// How far from a point a click still means it.
const REACH: f32 = 12.0;
const DEGREES_PER_POINT: f32 = 0.4;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(super) enum Tool {
    /// A source, or a label.
    #[default]
    Place,
    Pick,
    Lasso,
}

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
    before_click: Option<(f64, Scene)>,
    /// The last pick and what it was made from, since a pick costs a pass over the cloud.
    last_pick: Option<((Vec2, Projector, usize), Option<usize>)>,
}

impl Gestures {
    /// Edits the scene, and returns the point under the pointer.
    pub(super) fn handle(
        &mut self,
        target: &Target<'_>,
        ui: &Ui,
        session: &mut Session,
    ) -> Option<usize> {
        let Target {
            response,
            view,
            pane,
            ..
        } = target;
        let in_pane =
            |place: Pos2| Vec2::new(place.x - response.rect.min.x, place.y - response.rect.min.y);
        let (camera, is_shifted) = (
            session.scene.camera,
            ui.input(|input| input.modifiers.shift),
        );
        let projector = Projector::new(&view.framing, &camera, in_pane(response.rect.max));
        let radius = Look::new(view, &session.scene.display, false).radius_in_pixels(&projector);
        // A study's panes are not the scene's cloud, and nor are those of a cloud or a tab that is being replaced.
        let outcome = session.outcome().filter(|outcome| {
            session.scene.tab != Tab::Studies
                && outcome.results.tab() == session.scene.tab
                && outcome.data.cloud().len() == pane.positions.len()
        });
        let tool = if session.scene.tab == Tab::Depth || outcome.is_none() {
            Tool::Pick
        } else {
            self.tool
        };

        let moved = Vec2::new(response.drag_delta().x, response.drag_delta().y);
        if response.drag_started() {
            let in_the_middle = (camera.pan != [0.0; 2]).then(|| {
                projector.pick(
                    &pane.positions,
                    projector.size / 2.0,
                    radius,
                    projector.size.min_element() / 2.0,
                )
            });
            self.pivot = in_the_middle
                .flatten()
                .map_or([0.0; 3], |point| pane.positions[point]);
        }
        if response.dragged_by(PointerButton::Primary) && tool == Tool::Lasso {
            // The pointer has moved on by the time that a press counts as a drag.
            self.lasso.extend(
                ui.input(|input| input.pointer.press_origin())
                    .filter(|_| response.drag_started()),
            );
            self.lasso
                .extend(response.interact_pointer_pos().filter(|place| {
                    self.lasso
                        .last()
                        .is_none_or(|last| last.distance(*place) > 5.0)
                }));
        } else if response.dragged_by(PointerButton::Primary)
            && !view.framing.is_flat
            && moved != Vec2::ZERO
        {
            session.scene.camera = projector.turned(
                &camera,
                &view.framing,
                moved * DEGREES_PER_POINT,
                self.pivot,
            );
        } else if response.dragged() {
            session.scene.camera = projector.panned(&camera, moved);
        }
        if let (true, Some(outcome)) = (response.drag_stopped() && !self.lasso.is_empty(), &outcome)
        {
            let outline: Vec<Vec2> = self.lasso.drain(..).map(in_pane).collect();
            let is_inside = |&point: &usize| {
                projector
                    .project(pane.positions[point])
                    .is_some_and(|found| encloses(&outline, found.0))
            };
            choose_many(
                &mut session.scene,
                outcome,
                (0..pane.positions.len()).filter(is_inside).collect(),
                target.active_class,
                is_shifted,
            );
        }

        let place = in_pane(response.hover_pos().filter(|_| !response.dragged())?);
        let zoom =
            ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 250.0).exp());
        if zoom != 1.0 {
            session.scene.camera = projector.zoomed(&camera, zoom, place);
            return None;
        }
        let key = (place, projector, pane.positions.as_ptr() as usize);
        self.last_pick.take_if(|last| last.0 != key);
        let point = self
            .last_pick
            .get_or_insert_with(|| (key, projector.pick(&pane.positions, place, radius, REACH)))
            .1
            .filter(|&point| point < pane.positions.len());
        let row = point
            .zip(outcome.as_ref())
            .map(|(point, outcome)| outcome.data.cloud().row(point));
        let (now, double_click_delay) = (
            ui.input(|input| input.time),
            ui.ctx()
                .options(|options| options.input_options.max_double_click_delay),
        );
        if response.double_clicked() {
            // The first click may have gone to a menu that lay over the pane.
            session.scene = self
                .before_click
                .take()
                .filter(|before| now - before.0 <= double_click_delay + 0.1)?
                .1;
            let there = point.and_then(|point| projector.project(pane.positions[point]));
            session.scene.camera = there.map_or(
                crate::scene::Camera {
                    zoom: 1.0,
                    pan: [0.0; 2],
                    ..camera
                },
                |there| projector.panned(&camera, projector.size / 2.0 - there.0),
            );
        } else if response.clicked() || response.secondary_clicked() {
            self.before_click = Some((now, session.scene.clone()));
            match (point, &outcome) {
                (_, Some(_)) if response.secondary_clicked() || tool == Tool::Pick => {
                    session.scene.picked = row
                }
                (Some(point), Some(outcome)) => {
                    let near = |other: usize| {
                        projector
                            .project(pane.positions[other])
                            .is_some_and(|found| found.0.distance(place) <= REACH)
                    };
                    choose_one(
                        &mut session.scene,
                        outcome,
                        point,
                        &near,
                        target.active_class,
                        is_shifted,
                    );
                }
                _ => {}
            }
        }
        row.and(point)
    }

    pub(super) fn paint_lasso(&self, ui: &Ui) {
        for (width, colour) in [(3.2, egui::Color32::BLACK), (1.6, egui::Color32::WHITE)] {
            ui.painter().add(egui::Shape::closed_line(
                self.lasso.clone(),
                (width, colour),
            ));
        }
    }
}

/// By the even-odd rule.
fn encloses(outline: &[Vec2], place: Vec2) -> bool {
    let sides = outline.iter().zip(outline.iter().cycle().skip(1));
    sides
        .filter(|(a, b)| {
            (a.y > place.y) != (b.y > place.y)
                && place.x < a.x + (b.x - a.x) * (place.y - a.y) / (b.y - a.y)
        })
        .count()
        % 2
        == 1
}

/// The points that were chosen as sources, as rows. The rim becomes its points, each on its own.
fn source_rows(scene: &mut Scene, outcome: &Outcome) -> Vec<usize> {
    let rows = |points: &[usize]| {
        points
            .iter()
            .map(|&point| outcome.data.cloud().row(point))
            .collect()
    };
    match (&scene.compare.sources, &outcome.results) {
        (SourceChoice::Rows(rows), _) => rows.clone(),
        (SourceChoice::Auto, Results::Compare(comparison)) => rows(&comparison.sources.anchors),
        (SourceChoice::Rim, Results::Compare(comparison)) => {
            scene.compare.ball = Ball::None;
            rows(&comparison.sources.points)
        }
        _ => Vec::new(),
    }
}

/// Gives `rows` this class, or none. Labels that were drawn or read become the user's own first.
pub(super) fn label(scene: &mut Scene, outcome: &Outcome, rows: &[usize], class: Option<usize>) {
    let Results::Classify(found) = &outcome.results else {
        return;
    };
    let mut classes = if let Given::Clicked(classes) = &scene.classify.given {
        classes.clone()
    } else {
        found.chosen.classes.clone()
    };
    let relabelled: HashSet<&usize> = rows.iter().collect();
    classes
        .iter_mut()
        .for_each(|class| class.rows.retain(|row| !relabelled.contains(row)));
    class
        .and_then(|class| classes.get_mut(class))
        .into_iter()
        .for_each(|class| class.rows.extend(rows));
    scene.classify.given = Given::Clicked(classes);
}

/// `near` tells the points under the pointer, of which a marked one is easier to hit than the very point.
fn choose_one(
    scene: &mut Scene,
    outcome: &Outcome,
    point: usize,
    near: &dyn Fn(usize) -> bool,
    class: usize,
    is_shifted: bool,
) {
    let cloud = outcome.data.cloud();
    let is_near = |row: &usize| cloud.index_of_row(*row).is_some_and(near);
    match &outcome.results {
        Results::Classify(found) if is_shifted => label(
            scene,
            outcome,
            &found
                .chosen
                .classes
                .iter()
                .flat_map(|class| &class.rows)
                .copied()
                .filter(is_near)
                .collect::<Vec<_>>(),
            None,
        ),
        Results::Classify(_) => label(scene, outcome, &[cloud.row(point)], Some(class)),
        _ if is_shifted => {
            let (removed, mut rows): (Vec<usize>, Vec<usize>) =
                source_rows(scene, outcome).into_iter().partition(is_near);
            // The last source stays, or there would be nothing to show.
            rows.extend(if removed.is_empty() {
                Some(cloud.row(point))
            } else {
                removed.first().copied().filter(|_| rows.is_empty())
            });
            scene.compare.sources = SourceChoice::Rows(rows);
        }
        _ => scene.compare.sources = SourceChoice::Rows(vec![cloud.row(point)]),
    }
}

fn choose_many(
    scene: &mut Scene,
    outcome: &Outcome,
    points: Vec<usize>,
    class: usize,
    is_shifted: bool,
) {
    let mut rows: Vec<usize> = points
        .into_iter()
        .map(|point| outcome.data.cloud().row(point))
        .collect();
    if scene.tab == Tab::Classify {
        label(scene, outcome, &rows, (!is_shifted).then_some(class));
    } else if !rows.is_empty() {
        rows.extend(if is_shifted {
            source_rows(scene, outcome)
        } else {
            Vec::new()
        });
        rows.sort_unstable();
        rows.dedup();
        (scene.compare.sources, scene.compare.ball) = (SourceChoice::Rows(rows), Ball::None);
    }
}

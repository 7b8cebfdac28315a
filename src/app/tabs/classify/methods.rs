//! The Methods section: each pane's method and priors, and which point to label next.

use super::labels::MOST_LISTED_CLASSES;
use super::relabel::set_class;
use crate::app::sections::ResultsPanel;
use crate::app::widgets::{choice, fold, list, numbers, row, segments, wide_button};
use crate::evaluate::Classification;
use crate::scene::{MethodName, Priors, Scene, Side};
use crate::words::round_to;
use eframe::egui::{Label, Ui, vec2};

const ROW_HEIGHT: f32 = 22.0;
const NAME_WIDTH: f32 = 38.0;
const PRIORS_WIDTH: f32 = 66.0;

pub(super) fn show(ui: &mut Ui, panel: &mut ResultsPanel<'_>, found: &Classification) {
    if !fold(ui, "Methods") {
        return;
    }
    let classify = &mut panel.scene.classify;
    sides(ui, &mut classify.sides);
    if classify.sides.iter().any(|side| side.priors) {
        shares(ui, &mut classify.priors, found);
    }
    let Some(rightmost) = found.sides.last() else {
        return;
    };
    if let Some(point) = rightmost.least_certain {
        let hint = "The point whose label would tell most, by the right-hand method";
        if wide_button(ui, "Go to the least certain point", hint) {
            panel.go_to(point);
        }
    }
    label_picked_point(ui, panel.scene, found);
}

fn sides(ui: &mut Ui, sides: &mut [Side]) {
    let is_pair = sides.len() == 2;
    for (place, side) in sides.iter_mut().enumerate() {
        let name = match place {
            0 if is_pair => "Left",
            1 if is_pair => "Right",
            _ => "By",
        };
        ui.push_id(place, |ui| ui.horizontal(|ui| side_row(ui, name, side)));
    }
}

fn side_row(ui: &mut Ui, name: &str, side: &mut Side) {
    ui.add_sized([NAME_WIDTH, ROW_HEIGHT], Label::new(name).truncate());
    let methods = MethodName::ALL.map(|method| (method, method.title()));
    let list_size = vec2(ui.available_width() - PRIORS_WIDTH, ROW_HEIGHT);
    ui.allocate_ui(list_size, |ui| list(ui, name, &mut side.method, methods));
    ui.checkbox(&mut side.priors, "Priors")
        .accessible_name(format!("{name} priors"))
        .on_hover_text("Scale the classes until each takes its share of the points");
}

fn shares(ui: &mut Ui, priors: &mut Priors, found: &Classification) {
    let classes = found.chosen.given.names().len().max(1);
    let typed = match &*priors {
        Priors::Typed(shares) => shares.clone(),
        _ => vec![round_to(1.0 / classes as f64, 3); classes],
    };
    let options = [
        (Priors::Equal, "Equal"),
        (Priors::Truth, "True"),
        (Priors::Typed(typed), "Typed"),
    ];
    let hint = "The share of points that each class should get";
    segments(ui, "Shares", hint, priors, &options);
    if let Priors::Typed(shares) = priors {
        let hint = "One share per labelled class, summing to 1";
        row(ui, "In order", hint, |ui| {
            numbers(ui, "Shares in order", shares, "0.3, 0.7");
        });
    }
}

fn label_picked_point(ui: &mut Ui, scene: &mut Scene, found: &Classification) {
    let Some(picked) = scene.picked else { return };
    let classes = &found.chosen.classes;
    let mut entries = vec![(None, "Choose a class")];
    for (place, class) in classes.iter().enumerate().take(MOST_LISTED_CLASSES) {
        entries.push((Some(place), class.name.as_str()));
    }
    let mut class = classes
        .iter()
        .position(|class| class.rows.contains(&picked));
    let hint = "Gives the picked point a class";
    if choice(ui, "Label it", hint, &mut class, entries) {
        set_class(scene, found, &[picked], class);
    }
}

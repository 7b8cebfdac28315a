//! The Crop and clean section: the steps so far, and a form for the next.

use super::panel::ResultsPanel;
use super::step_form::StepForm;
use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::widgets::{cross, fold, paragraph, wide_button};
use crate::scene::{PointSource, Step};
use crate::view::Outcome;
use crate::words::count;
use eframe::egui::{Label, Sides, Ui};

pub(crate) fn show(ui: &mut Ui, panel: &mut ResultsPanel<'_>) {
    let outcome = panel.outcome;
    let can_crop = can_crop(&panel.scene.data.input, outcome);
    if !can_crop && panel.scene.data.steps.is_empty() {
        return;
    }
    if !fold(ui, "Crop and clean") {
        return;
    }
    step_list(ui, &mut panel.scene.data.steps, outcome);
    if can_crop && let Some(step) = StepForm::show(ui, outcome, panel.scene.picked) {
        panel.scene.add_step(step);
    }
    let hint = "What is left, with every field and the faces";
    if wide_button(ui, "Export the points…", hint) {
        panel.commands.push(Command::Browse(Purpose::Points));
    }
}

pub(crate) fn can_crop(input: &PointSource, outcome: &Outcome) -> bool {
    let is_its_outcome = outcome.data.name == input.title();
    matches!(input, PointSource::File(_)) && is_its_outcome && !outcome.geometry.is_projected()
}

pub(super) fn step_list(ui: &mut Ui, steps: &mut Vec<Step>, outcome: &Outcome) {
    let mut removed = None;
    for (place, step) in steps.iter().enumerate() {
        let words = |ui: &mut Ui| ui.add(Label::new(step.in_words()).truncate());
        let take_back = |ui: &mut Ui| cross(ui, &format!("Take back step {}", place + 1));
        if Sides::new().shrink_left().show(ui, words, take_back).1 {
            removed = Some(place);
        }
    }
    if let Some(place) = removed {
        steps.remove(place);
    }
    if !steps.is_empty() {
        let [left, all] =
            [outcome.data.cloud(), outcome.data.whole_cloud()].map(|cloud| count(cloud.len()));
        paragraph(ui, &format!("{left} of {all} points are left."));
    }
}

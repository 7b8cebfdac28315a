//! The Outliers tab: which points are odd, and taking them away.

use super::point_value::{PointValue, amount};
use super::spec::TabSpec;
use crate::analysis::{Cut, Outliers, reasons_in_words};
use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::sections::data::{self, DataOptions};
use crate::app::sections::display::DisplayOptions;
use crate::app::sections::{ControlsPanel, ResultsPanel, more_settings};
use crate::app::viewport::plots;
use crate::app::widgets::{fold, log_slider, pack_rows, paragraph, wide_button};
use crate::evaluate::Results;
use crate::export::Keep;
use crate::scene::{Colouring, Scene, Selection, Step, Tab};
use crate::view::Outcome;
use crate::words::{count, counted, inert, round_to, significant};
use eframe::egui::{Label, RichText, Sides, Ui, vec2};

pub(super) const TAB: TabSpec = TabSpec {
    tab: Tab::Outliers,
    title: "Outliers",
    controls,
    display: Some(DisplayOptions {
        has_one_method_alone: false,
        has_clean_above: false,
        colourings: |_| vec![(Colouring::Result, "Score")],
        has_draw_as: false,
        shows_distances: false,
    }),
    can_pick: true,
    edit_tool: None,
    point_values,
};

const LISTED_POINTS: usize = 5;
const HISTOGRAM_HEIGHT: f32 = 140.0;

fn controls(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    scores(ui, panel);
    panel.show_results(ui, oddest);
    let mut data_options = DataOptions::USUAL;
    data_options.has_true_classes = false;
    data::show(ui, panel, &data_options);
    more_settings::of_rows(ui, panel);
}

fn scores(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let Some(outcome) = panel.outcome else { return };
    let Results::Outliers(found) = &outcome.results else {
        return;
    };
    if !fold(ui, "Scores") {
        return;
    }
    let meaning = if found.are_spacings {
        "A point's score is how far it lies off the surface, in the surface's spacings."
    } else {
        "A row's score is its p-eikonal distance from the densest third of the rows. \
         Three in four score under 1."
    };
    paragraph(ui, meaning);
    if let Some(histogram) = outcome.view.plots.first() {
        let (_, area) = ui.allocate_space(vec2(ui.available_width(), HISTOGRAM_HEIGHT));
        plots::small(ui, histogram, area);
    }
    if let Ok(found) = found.with_cut(panel.scene.cut) {
        cut(ui, &mut panel.scene.cut, &found);
        removal(ui, panel, &found);
    }
}

/// Each slider shows what the other comes to.
fn cut(ui: &mut Ui, cut: &mut Cut, found: &Outliers) {
    let mut threshold = round_to(found.threshold(), 3);
    let hint = "Points with a higher score are outliers";
    if log_slider(ui, "Threshold", hint, &mut threshold, 0.5..=100.0) {
        *cut = Cut::Score(threshold);
    }
    let share = match *cut {
        Cut::Share(share) => share,
        _ => found.points().len() as f64 / found.scores().len() as f64,
    };
    let mut percent = round_to(100.0 * share, 3);
    let hint = "Or mark this share of the points, the oddest";
    if log_slider(ui, "Share %", hint, &mut percent, 0.01..=50.0) {
        *cut = Cut::Share(percent / 100.0);
    }
    ui.add_enabled_ui(*cut != Cut::Suggested, |ui| {
        let hint = "A score that the points of a clean cloud seldom pass";
        if wide_button(ui, "Use the suggested threshold", hint) {
            *cut = Cut::Suggested;
        }
    });
}

fn removal(ui: &mut Ui, panel: &mut ControlsPanel<'_>, found: &Outliers) {
    let marked = found.points().len();
    ui.add_enabled_ui(marked > 0 && marked < found.scores().len(), |ui| {
        let text = format!("Remove {}", counted(marked, "point"));
        let hint = "Every tab goes on without them. The file is not changed";
        if wide_button(ui, &text, hint) {
            remove(panel.scene);
        }
        let hint = "Whole rows of the input, with their scores";
        export_buttons(ui, "Export outliers…", hint, panel.commands);
    });
}

/// One for the rows that are kept, and one with this text for the rest.
pub(super) fn export_buttons(ui: &mut Ui, text: &str, hint: &str, commands: &mut Vec<Command>) {
    ui.columns_const(|[left, right]| {
        if wide_button(left, "Export kept…", hint) {
            commands.push(Command::Browse(Purpose::Results(Keep::Inliers)));
        }
        if wide_button(right, text, hint) {
            commands.push(Command::Browse(Purpose::Results(Keep::Outliers)));
        }
    });
}

/// A share would mark as many again among the rest, so the cut goes back to the suggested one.
fn remove(scene: &mut Scene) {
    let cut = std::mem::take(&mut scene.cut);
    scene.add_step(Step::Remove(Selection::Outliers {
        by: scene.data.scoring(),
        cut,
    }));
}

fn oddest(ui: &mut Ui, panel: &mut ResultsPanel<'_>) {
    let Results::Outliers(found) = &panel.outcome.results else {
        return;
    };
    if !fold(ui, "Oddest") {
        return;
    }
    ui.scope(|ui| {
        pack_rows(ui);
        for &point in found.ranked().iter().take(LISTED_POINTS) {
            ranked_point(ui, panel, point, found.scores()[point]);
            let reasons = found.reasons_for(point);
            if !reasons.is_empty() {
                let text = RichText::new(inert(&reasons_in_words(&reasons))).weak();
                ui.indent(point, |ui| ui.add(Label::new(text).truncate()));
            }
        }
    });
}

fn ranked_point(ui: &mut Ui, panel: &mut ResultsPanel<'_>, point: usize, score: f64) {
    let cloud = panel.outcome.data.cloud();
    let row = cloud.row(point);
    let text = cloud.name_of(point).unwrap_or_else(|| format!("Row {row}"));
    let name = |ui: &mut Ui| panel.point_button(ui, point, text);
    let score = |ui: &mut Ui| ui.weak(significant(score, 3));
    Sides::new().shrink_left().show(ui, name, score);
}

fn point_values(outcome: &Outcome, point: usize) -> Vec<PointValue> {
    let Results::Outliers(found) = &outcome.results else {
        return Vec::new();
    };
    let score = found.scores()[point];
    let odder = found
        .ranked()
        .partition_point(|&other| found.scores()[other] > score);
    let mut values = vec![
        PointValue::new("Score", amount(score)),
        PointValue::new(
            "Rank",
            format!("{} of {}", count(odder + 1), count(found.scores().len())),
        ),
    ];
    for (place, reason) in found.reasons_for(point).iter().enumerate() {
        values.push(PointValue::new(
            if place == 0 { "Why" } else { "" },
            reason.to_string(),
        ));
    }
    values
}

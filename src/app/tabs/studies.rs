//! The Studies tab: measurements over many runs.

use super::spec::TabSpec;
use super::{classify, compare};
use crate::analysis::studies::convergence::usable_epsilon;
use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::sections::data::{self, DataOptions};
use crate::app::sections::{ControlsPanel, ResultsPanel, dials, graph, more_settings, sources};
use crate::app::theme::colour;
use crate::app::widgets::{
    check, fold, folded, list, log_slider, note, numbers, paragraph, row, segments, slider,
    slider_row, wide_button,
};
use crate::evaluate::{CONE_POINTS, Results, StudyResult};
use crate::export::Keep;
use crate::figure::ink::Style;
use crate::scene::{Grid, MethodName, Parameter, Scene, Study, StudyChoice, Tab};
use crate::words::{shortened, significant};
use eframe::egui::{self, Label, Rect, RichText, Ui};

pub(super) const TAB: TabSpec = TabSpec {
    tab: Tab::Studies,
    title: "Studies",
    controls,
    display: None,
    can_pick: false,
    edit_tool: None,
    point_values: |_, _| Vec::new(),
};

const STUDIES: [(Study, &str); 5] = [
    (Study::Robustness, "Robustness"),
    (Study::TowardsDijkstra, "Towards Dijkstra"),
    (Study::Convergence, "Convergence"),
    (Study::Cones, "Cones"),
    (Study::Trials, "Label trials"),
];
const LOWEST_CONE_EPSILON: f64 = 0.015;
const HIGHEST_CONE_EPSILON: f64 = 0.12;
/// The panel is narrow, so a table with more columns loses those that the picture shows anyway.
const MOST_COLUMNS: usize = 5;
const COLUMNS_IN_THE_PICTURE: [&str; 4] = ["std", "worst_change", "bound", "fitted_rate"];
const LONGEST_CELL: usize = 11;

fn description(study: Study) -> &'static str {
    match study {
        Study::Robustness => {
            "How far each method's distances move as wrong edges are added to this cloud. \
             Bands span the seeds; the theorem bounds the change at the worst point."
        }
        Study::TowardsDijkstra => {
            "With the weights raised to the power p, the p-eikonal solution closes in on \
             Dijkstra's as p grows, and loses its robustness."
        }
        Study::Convergence => {
            "With the continuum weights, the solution tends to the exact geodesic distance as \
             the cloud grows. The theory promises the rate √ε."
        }
        Study::Cones => {
            "The distance from one point of a disc should be a cone of slope 1. \
             Above the usable range of ε, the source grows a spike."
        }
        Study::Trials => {
            "Accuracy over random draws of the labelled points, the same draws for every method. \
             Bands are one standard deviation."
        }
    }
}

fn controls(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    study_section(ui, panel.scene);
    dials::show(ui, panel);
    let study = panel.scene.study.kind;
    if study.uses_the_cloud() {
        data::show(ui, panel, &DataOptions::USUAL);
        graph::show(ui, panel);
    }
    match study {
        Study::Trials => more_settings::show(ui, panel, classify::more_rows),
        Study::Robustness | Study::TowardsDijkstra => {
            if fold(ui, "Distance") {
                sources::rows(ui, panel);
            }
            more_settings::show(ui, panel, compare::more_rows);
        }
        Study::Convergence | Study::Cones => {
            if folded(ui, "More settings") {
                more_settings::seed_row(ui, &mut panel.scene.seed);
            }
        }
    }
    panel.show_results(ui, results);
}

fn study_section(ui: &mut Ui, scene: &mut Scene) {
    if !fold(ui, "Experiment") {
        return;
    }
    let study = &mut scene.study;
    list(ui, "Study", &mut study.kind, STUDIES);
    paragraph(ui, description(study.kind));
    match study.kind {
        Study::Robustness => {
            let hint = "The most wrong edges to add";
            let edges = &mut study.most_edges;
            log_slider(ui, "Up to edges", hint, edges, 10.0..=10_000.0);
        }
        Study::Convergence => {
            let hint = "The clouds double from 1,000 points to at most this";
            let points = &mut study.most_points;
            log_slider(ui, "Up to points", hint, points, 4000.0..=600_000.0);
        }
        Study::Cones => cone_epsilon(ui, &mut study.cone_epsilon),
        Study::TowardsDijkstra => return,
        Study::Trials => return trials(ui, study),
    }
    if study.kind != Study::Cones {
        let hint = "How many random draws to average";
        slider(ui, "Seeds", hint, &mut study.repeats, 1.0..=20.0);
    }
}

fn trials(ui: &mut Ui, study: &mut StudyChoice) {
    let hint = "Draws for each number of labels";
    log_slider(ui, "Trials", hint, &mut study.trials, 2.0..=200.0);
    let hint = "The numbers of labelled points in each class";
    row(ui, "Per class", hint, |ui| {
        numbers(ui, "Labels per class", &mut study.per_class, "1, 2, 3");
    });
    ui.horizontal(|ui| methods(ui, &mut study.methods));
    sweep(ui, &mut study.sweep);
}

fn sweep(ui: &mut Ui, sweep: &mut Option<Grid>) {
    let options = [
        (None, "Labels"),
        (Some(Parameter::Alpha), "α"),
        (Some(Parameter::P), "p"),
    ];
    let mut parameter = sweep.as_ref().map(|sweep| sweep.parameter);
    let hint = "What accuracy is drawn against";
    if segments(ui, "Against", hint, &mut parameter, &options) {
        *sweep = parameter.map(|parameter| Grid {
            parameter,
            values: match parameter {
                Parameter::Alpha => vec![0.0, 1.0, 2.0, 3.0, 5.0],
                _ => vec![0.5, 1.0, 2.0, 3.0],
            },
        });
    }
    if let Some(sweep) = sweep {
        row(ui, "Values", "The trials are run at each", |ui| {
            numbers(ui, "Swept values", &mut sweep.values, "0, 1, 2");
        });
    }
}

fn methods(ui: &mut Ui, included: &mut Vec<MethodName>) {
    let mut checked = Vec::new();
    for method in MethodName::ALL {
        let mut is_checked = included.contains(&method);
        check(ui, method.title(), "Include this method", &mut is_checked);
        if is_checked {
            checked.push(method);
        }
    }
    if checked.len() != included.len() {
        *included = checked;
    }
}

/// The slider, with the usable range for p = 1 marked under it.
fn cone_epsilon(ui: &mut Ui, epsilon: &mut f64) {
    let range = LOWEST_CONE_EPSILON..=HIGHEST_CONE_EPSILON;
    let hint = "The columns use 0.5, 1 and 1.5 times this";
    let rail = slider_row(ui, "Middle ε", hint, epsilon, range, true).rect;

    let [lowest, highest] = usable_epsilon(CONE_POINTS, 1.0);
    let usable = x_on_rail(rail, lowest)..=x_on_rail(rail, highest);
    let green = colour(Style::new(ui.visuals().dark_mode).good);
    ui.painter()
        .hline(usable, rail.bottom() + 2.0, (3.0, green));

    let lowest = significant(lowest, 2);
    let [at_1, at_2, at_4] =
        [1.0, 2.0, 4.0].map(|p| significant(usable_epsilon(CONE_POINTS, p)[1], 2));
    let text = format!(
        "Usable from {lowest} to {at_1} at p = 1 (green), to {at_2} at p = 2 and {at_4} at p = 4"
    );
    note(ui, &text);
}

/// Where the slider's handle stands for this ε.
fn x_on_rail(rail: Rect, epsilon: f64) -> f32 {
    let handle_radius = rail.height() / 2.5;
    let whole = (HIGHEST_CONE_EPSILON / LOWEST_CONE_EPSILON).ln();
    let share = (epsilon / LOWEST_CONE_EPSILON).ln() / whole;
    egui::lerp(rail.x_range().shrink(handle_radius), share as f32)
}

fn results(ui: &mut Ui, panel: &mut ResultsPanel<'_>) {
    if !fold(ui, "Results") {
        return;
    }
    let study = match &panel.outcome.results {
        Results::Study(study) if panel.is_finished => study,
        _ => return paragraph(ui, "The table comes when the study has run to its end."),
    };
    let hint = "As CSV, with all its digits and columns";
    if wide_button(ui, "Export the table…", hint) {
        let purpose = Purpose::Results(Keep::Results);
        panel.commands.push(Command::Browse(purpose));
    }
    table(ui, study);
}

fn table(ui: &mut Ui, study: &StudyResult) {
    let is_wide = study.columns.len() > MOST_COLUMNS;
    let grid = egui::Grid::new(&study.columns)
        .striped(true)
        .min_col_width(10.0)
        .max_col_width(76.0)
        .min_row_height(15.0)
        .spacing([9.0, 2.0]);
    grid.show(ui, |ui| {
        for (line, cells) in study.readable().iter().enumerate() {
            for (cell, column) in cells.iter().zip(&study.columns) {
                if is_wide && COLUMNS_IN_THE_PICTURE.contains(column) {
                    continue;
                }
                let text = if line == 0 {
                    RichText::new(cell.replace(' ', "\n")).weak()
                } else {
                    RichText::new(shortened(cell, LONGEST_CELL))
                };
                ui.add(Label::new(text.small()).extend());
            }
            ui.end_row();
        }
    });
}

//! The Classify tab: labels for all points from a few.

mod confusion;
mod labels;
mod methods;
mod relabel;

use super::point_value::PointValue;
use super::spec::{EditTool, TabSpec};
use crate::app::sections::data::{self, DataOptions};
use crate::app::sections::display::DisplayOptions;
use crate::app::sections::{ControlsPanel, ResultsPanel, dials, graph, more_settings};
use crate::app::widgets::check;
use crate::evaluate::{LabelRun, Results};
use crate::scene::{Colouring, Scene, Tab};
use crate::solve::EdgeCost;
use crate::view::Outcome;
use crate::words::significant;
use eframe::egui::Ui;

pub(super) const TAB: TabSpec = TabSpec {
    tab: Tab::Classify,
    title: "Classify",
    controls,
    display: Some(DisplayOptions {
        has_one_method_alone: false,
        has_clean_above: false,
        colourings: |_| vec![(Colouring::Result, "Class"), (Colouring::Margin, "Margin")],
        has_draw_as: true,
        shows_distances: false,
    }),
    can_pick: true,
    edit_tool: Some(EditTool {
        name: "Label",
        hint: "Click to label, Shift-click to remove, right-click to pick",
        on_click: relabel::on_click,
        on_lasso: Some(relabel::on_lasso),
    }),
    point_values,
};

fn controls(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    dials::show(ui, panel);
    labels::show(ui, panel);
    panel.show_results(ui, results);
    data::show(ui, panel, &DataOptions::USUAL);
    graph::show(ui, panel);
    more_settings::show(ui, panel, more_rows);
}

pub(super) fn more_rows(ui: &mut Ui, scene: &mut Scene) {
    let hint = "Takes each class's mean off its distances, so that none wins by being near a hub";
    let centred = &mut scene.classify.centred;
    check(ui, "Centre the distances", hint, centred);
    let mut cost = scene.classify.edge_cost.unwrap_or(EdgeCost::Length);
    if more_settings::edge_cost_row(ui, &mut cost) {
        scene.classify.edge_cost = Some(cost);
    }
}

fn results(ui: &mut Ui, panel: &mut ResultsPanel<'_>) {
    if let Results::Classify(found) = &panel.outcome.results {
        methods::show(ui, panel, found);
        confusion::show(ui, found);
    }
}

fn point_values(outcome: &Outcome, point: usize) -> Vec<PointValue> {
    let Results::Classify(found) = &outcome.results else {
        return Vec::new();
    };
    found.sides.iter().map(|run| label_at(run, point)).collect()
}

fn label_at(run: &LabelRun, point: usize) -> PointValue {
    let mut method = run.side.method.title().to_owned();
    if run.side.priors {
        method.push_str(", priors");
    }
    let class = run.prediction.labels().name_at(point);
    let margin = run.prediction.margins()[point];
    let text = if class.is_empty() {
        "unlabelled".to_owned()
    } else if margin.is_finite() {
        format!("{class} (margin {})", significant(margin, 2))
    } else {
        class.to_owned()
    };
    PointValue::new(method, text)
}

//! The Depth tab: medians, rankings and outliers.

use super::outliers::export_buttons;
use super::point_value::{PointValue, amount};
use super::spec::TabSpec;
use crate::analysis::{FEW_ENOUGH_TO_TRY_ALL, FEWEST_FOR_SEARCH, USUAL_SHARE};
use crate::app::sections::data::{self, DataOptions};
use crate::app::sections::display::DisplayOptions;
use crate::app::sections::{ControlsPanel, ResultsPanel, dials, graph, more_settings};
use crate::app::widgets::{check, fold, log_slider, pack_rows, segmented, slider};
use crate::evaluate::{DepthRun, Results};
use crate::scene::{Colouring, LabelSource, Scene, Tab};
use crate::view::Outcome;
use crate::words::{round_to, shortened};
use eframe::egui::Ui;

pub(super) const TAB: TabSpec = TabSpec {
    tab: Tab::Depth,
    title: "Depth",
    controls,
    display: Some(DisplayOptions {
        has_one_method_alone: true,
        has_clean_above: false,
        colourings: |_| vec![(Colouring::Result, "Depth")],
        has_draw_as: true,
        shows_distances: true,
    }),
    can_pick: true,
    edit_tool: None,
    point_values,
};

/// Points at each end of the ranking. Classes share them, with at least one each.
const LISTED_POINTS: usize = 5;
const MOST_LISTED_CLASSES: usize = 10;
const LONGEST_CLASS_NAME: usize = 20;

fn controls(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    dials::show(ui, panel);
    panel.show_results(ui, ranking);
    median(ui, panel);
    data::show(ui, panel, &DataOptions::USUAL);
    graph::show(ui, panel);
    more_settings::show(ui, panel, edge_cost);
}

fn median(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    if !fold(ui, "Median") {
        return;
    }
    let data = panel.outcome.map(|outcome| &outcome.data);
    let has_classes = match panel.scene.data.truth {
        LabelSource::Auto => data.is_some_and(|data| data.dataset.label_column.is_some()),
        LabelSource::None => false,
        LabelSource::Column(_) | LabelSource::File(_) => true,
    };
    let points = data.map_or(0, |data| data.cloud().len());
    let is_large = points >= FEWEST_FOR_SEARCH;
    let depth = &mut panel.scene.depth;

    let is_usual = depth.coarse_to_fine && depth.candidates == USUAL_SHARE;
    let mut searches = is_large && is_usual;
    let hint = "Takes about 250 solves at any size, and mostly finds the exact median";
    if is_large && check(ui, "Search from coarse to fine", hint, &mut searches) {
        depth.coarse_to_fine = searches;
        depth.candidates = USUAL_SHARE;
    }
    let tries_all = is_usual && points <= FEW_ENOUGH_TO_TRY_ALL;
    let mut tried = as_percent(if tries_all { 1.0 } else { depth.candidates });
    let hint = "The share of points that are tried as the median; 100 is exact";
    if !searches && log_slider(ui, "Tried %", hint, &mut tried, 0.1..=100.0) {
        depth.candidates = tried / 100.0;
        depth.coarse_to_fine = false;
    }
    let label = "Medians for α = −1, 0 and 1";
    let hint = "Marks all three in the p-eikonal pane";
    check(ui, label, hint, &mut depth.three_medians);
    if has_classes || depth.by_class {
        let hint = "Each true class gets its own graph, median and depth";
        check(ui, "Within each class", hint, &mut depth.by_class);
    }
}

fn as_percent(share: f64) -> f64 {
    round_to(100.0 * share, 5)
}

fn edge_cost(ui: &mut Ui, scene: &mut Scene) {
    more_settings::edge_cost_row(ui, &mut scene.depth.edge_cost);
}

#[derive(Debug, Clone, Copy)]
enum End {
    Deepest,
    Shallowest,
}

fn ranking(ui: &mut Ui, panel: &mut ResultsPanel<'_>) {
    let Results::Depth(depths) = &panel.outcome.results else {
        return;
    };
    if !fold(ui, "Ranking") {
        return;
    }
    if panel.outcome.data.cloud().image.is_some() {
        let options = [(false, "Cloud"), (true, "Galleries")];
        segmented(ui, &mut panel.scene.display.galleries, &options);
    }
    ui.columns_const(|[left, right]| {
        ranking_end(left, panel, depths.main(), End::Deepest);
        ranking_end(right, panel, depths.main(), End::Shallowest);
    });
    shallowest(ui, panel);
}

fn ranking_end(ui: &mut Ui, panel: &mut ResultsPanel<'_>, run: &DepthRun, end: End) {
    pack_rows(ui);
    ui.weak(format!("{end:?}"));
    for group in run.depth.groups.iter().take(MOST_LISTED_CLASSES) {
        let listed = LISTED_POINTS.div_ceil(run.depth.groups.len());
        let points = group.ranked.len();
        for rank in 0..listed.min(points) {
            let place = match end {
                End::Deepest => rank,
                End::Shallowest => points - 1 - rank,
            };
            ranked_point(ui, panel, group.ranked[place], &group.name);
        }
    }
}

fn ranked_point(ui: &mut Ui, panel: &mut ResultsPanel<'_>, point: usize, class: &str) {
    let cloud = panel.outcome.data.cloud();
    let row = cloud.row(point);
    let class = shortened(class, LONGEST_CLASS_NAME);
    let text = match (cloud.name_of(point), class.is_empty()) {
        (Some(name), true) => name,
        (Some(name), false) => format!("{name} · {class}"),
        (None, true) => format!("Row {row}"),
        (None, false) => format!("{row} · {class}"),
    };
    panel.point_button(ui, point, text);
}

fn shallowest(ui: &mut Ui, panel: &mut ResultsPanel<'_>) {
    let mut percent = as_percent(panel.scene.depth.outliers);
    let hint = "Marks this share of the shallowest points, the cloud's far ends among them. \
                The Outliers tab finds the points that are odd";
    if slider(ui, "Shallow %", hint, &mut percent, 0.0..=30.0) {
        panel.scene.depth.outliers = percent / 100.0;
    }
    if percent > 0.0 {
        let hint = "Whole rows of the input, with their depth";
        export_buttons(ui, "Export shallow…", hint, panel.commands);
    }
}

fn point_values(outcome: &Outcome, point: usize) -> Vec<PointValue> {
    let Results::Depth(depths) = &outcome.results else {
        return Vec::new();
    };
    let mut values = Vec::new();
    for run in &depths.runs {
        let name = format!("{} depth", run.method.title());
        values.push(PointValue::new(name, amount(run.depth.values[point])));
    }
    values
}

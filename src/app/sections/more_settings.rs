//! The settings that are seldom needed, folded away.

use super::data::forget_epsilon;
use super::panel::ControlsPanel;
use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::widgets::{folded, log_slider, number, row, segments, wide_button};
use crate::graph::{DensityOptions, Estimator, Metric, NeighbourSearch};
use crate::scene::{PointSource, Scene};
use crate::solve::EdgeCost;
use eframe::egui::Ui;

/// Each tab has an edge cost of its own, which `edge_cost` shows with [`edge_cost_row`].
pub(crate) fn show(ui: &mut Ui, panel: &mut ControlsPanel<'_>, edge_cost: fn(&mut Ui, &mut Scene)) {
    folded(ui, "More settings", |ui| {
        edge_cost(ui, panel.scene);
        density(ui, &mut panel.scene.density);
        metric(ui, panel.scene);
        neighbour_search(ui, panel);
        let weight = &mut panel.scene.corruption.weight;
        let hint = "The weight of each added edge; an honest one has at most 1";
        log_slider(ui, "Edge weight", hint, weight, 0.01..=10.0);
        shape_sample(ui, &mut panel.scene.data.input);
        let hint = "Use rows of from, to and weight as the graph";
        if wide_button(ui, "Edges from a file…", hint) {
            panel.commands.push(Command::Browse(Purpose::Edges));
        }
    });
}

pub(crate) fn edge_cost_row(ui: &mut Ui, cost: &mut EdgeCost) -> bool {
    let costs = [
        (EdgeCost::InverseWeight, "1 / weight"),
        (EdgeCost::Length, "Length"),
    ];
    let hint = "What Dijkstra pays for an edge";
    segments(ui, "Edge cost", hint, cost, &costs)
}

fn density(ui: &mut Ui, density: &mut DensityOptions) {
    let estimators = [
        (Estimator::Knn, "Neighbours"),
        (Estimator::Degree, "Degree"),
    ];
    let hint = "For α: by the distance to the k-th neighbour, or by the weight of a point's edges";
    segments(ui, "Density", hint, &mut density.estimator, &estimators);
    if density.estimator == Estimator::Knn {
        let hint = "Which neighbour's distance gives the density";
        log_slider(ui, "Density k", hint, &mut density.k, 3.0..=100.0);
    }
}

pub(crate) fn metric(ui: &mut Ui, scene: &mut Scene) {
    let metrics = [
        (Metric::Euclidean, "Euclidean"),
        (Metric::Angular, "Angular"),
    ];
    let mut metric = scene.data.metric();
    let hint = "Angular compares directions from the origin, as suits embeddings";
    if segments(ui, "Metric", hint, &mut metric, &metrics) {
        scene.data.metric = Some(metric);
        forget_epsilon(scene);
    }
}

/// Only where the choice makes a difference.
pub(crate) fn neighbour_search(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let Some(outcome) = panel.outcome else { return };
    let cloud = outcome.data.cloud();
    if !NeighbourSearch::Approximate.approximates(cloud.len(), cloud.dimensions()) {
        return;
    }
    let searches = [
        (NeighbourSearch::Auto, "Auto"),
        (NeighbourSearch::Exact, "Exact"),
        (NeighbourSearch::Approximate, "Fast"),
    ];
    let hint =
        "Fast finds about 99 in 100 of the nearest neighbours; Auto is exact up to 100,000 points";
    let search = &mut panel.scene.data.neighbours;
    segments(ui, "Search", hint, search, &searches);
}

fn shape_sample(ui: &mut Ui, input: &mut PointSource) {
    let PointSource::Shape { seed, strays, .. } = input else {
        return;
    };
    let hint = "Points scattered around the shape, which make natural short cuts";
    log_slider(ui, "Stray points", hint, strays, 0.0..=5000.0);
    let hint = "Draws another sample of the shape";
    row(ui, "Shape seed", hint, |ui| number(ui, "Shape seed", seed));
}

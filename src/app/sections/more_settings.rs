//! The settings that are seldom needed, folded away.

use super::data::forget_epsilon;
use super::graph;
use super::panel::ControlsPanel;
use crate::app::command::Command;
use crate::app::purpose::Purpose;
use crate::app::widgets::{choice, folded, log_slider, number, row, segments, wide_button};
use crate::cloud::Features;
use crate::graph::{DensityOptions, Estimator, Metric, NeighbourSearch};
use crate::scene::{FileRef, PointSource, Scene, Tab};
use crate::solve::EdgeCost;
use eframe::egui::Ui;

/// A cloud with more dimensions is offered features in place of its coordinates.
const MOST_PLAIN_DIMENSIONS: usize = 8;

/// `own_rows` are the tab's, among them its [`edge_cost_row`].
pub(crate) fn show(ui: &mut Ui, panel: &mut ControlsPanel<'_>, own_rows: fn(&mut Ui, &mut Scene)) {
    if !folded(ui, "More settings") {
        return;
    }
    seed_row(ui, &mut panel.scene.seed);
    graph::weights(ui, panel);
    features(ui, panel);
    own_rows(ui, panel.scene);
    if *panel.scene.alpha_mut() != 0.0 && !panel.scene.measures_lengths() {
        density(ui, &mut panel.scene.density);
    }
    metric(ui, panel.scene);
    neighbour_search(ui, panel);
    if panel.scene.corruption.edges > 0 || panel.scene.tab == Tab::Studies {
        let weight = &mut panel.scene.corruption.weight;
        let hint = "The weight of each wrong edge; an honest one has at most 1";
        log_slider(ui, "Wrong weight", hint, weight, 0.01..=10.0);
    }
    shape_sample(ui, &mut panel.scene.data.input);
    let hint = "Use rows of from, to and weight as the graph";
    if wide_button(ui, "Edges from a file…", hint) {
        panel.commands.push(Command::Browse(Purpose::Edges));
    }
}

/// For a tab that has no graph.
pub(crate) fn of_rows(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    let is_wide = panel
        .outcome
        .is_some_and(|outcome| outcome.data.cloud().dimensions() > 3);
    if is_wide && folded(ui, "More settings") {
        features(ui, panel);
        metric(ui, panel.scene);
        neighbour_search(ui, panel);
    }
}

pub(crate) fn seed_row(ui: &mut Ui, seed: &mut u64) {
    let hint = "For wrong edges, candidates and random labels";
    row(ui, "Seed", hint, |ui| {
        number(ui, "Seed", seed);
        if wide_button(ui, "Draw again", "Take the next seed") {
            *seed = seed.wrapping_add(1);
        }
    });
}

/// An entry of the list of features.
#[derive(PartialEq)]
enum FeatureChoice {
    Use(Features),
    Ask(Command),
}

fn features(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
    use FeatureChoice::{Ask, Use};
    let Some(cloud) = panel.outcome.map(|outcome| outcome.data.cloud()) else {
        return;
    };
    let scene = &mut *panel.scene;
    let file_name = scene.data.feature_file.as_ref().map(FileRef::name);
    if cloud.dimensions() <= MOST_PLAIN_DIMENSIONS && file_name.is_none() {
        return;
    }
    let are_images = cloud.image.is_some();
    let own = if are_images {
        "The pixels"
    } else {
        "The columns"
    };
    let mut options = vec![
        (Use(Features::Raw), own),
        (Use(Features::Pca), "Principal components"),
    ];
    if are_images {
        options.push((Use(Features::Gradients), "Gradients"));
        options.push((Use(Features::Patches), "Patches"));
    }
    options.push((Use(Features::Autoencoder), "Autoencoder"));
    options.extend(
        file_name
            .as_deref()
            .map(|name| (Use(Features::Attached), name)),
    );
    if are_images {
        options.push((Ask(Command::ExplainFeatures), "A pretrained network…"));
    }
    options.push((Ask(Command::Browse(Purpose::Features)), "From a file…"));
    let hint = "What neighbours are measured on. Gradients suit digits and drawings, and a pretrained \
                network photographs. Patches and the paper's autoencoder are trained first, once";
    let mut chosen = Use(scene.data.features);
    if choice(ui, "Features", hint, &mut chosen, options) {
        match chosen {
            Use(features) => {
                scene.data.features = features;
                forget_epsilon(scene);
            }
            Ask(command) => panel.commands.push(command),
        }
    }
    if scene.data.features == Features::Autoencoder {
        let hint = "How often training passes over the data; the paper's is 100";
        let epochs = &mut scene.data.training.epochs;
        log_slider(ui, "Epochs", hint, epochs, 1.0..=1000.0);
    }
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

fn metric(ui: &mut Ui, scene: &mut Scene) {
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
fn neighbour_search(ui: &mut Ui, panel: &mut ControlsPanel<'_>) {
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

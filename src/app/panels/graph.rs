//! The sections that every tab has: graph, equation, corruption, and the rarer settings.

use super::Panel;
use crate::app::commands::Command;
use crate::app::files::Purpose;
use crate::app::widgets::{
    folded, log_slider, note, number, row, section, segments, slider, wide_button,
};
use crate::evaluate::{Neighbourhood, USUAL_NEIGHBOURS};
use crate::graph::{Kernel, Metric};
use crate::scene::{Connect, Estimator, GraphChoice, Input, Study, Tab, Units};
use crate::solve::EdgeCost;
use crate::words::{round_to, significant};
use eframe::egui::Ui;

impl Panel<'_> {
    pub(super) fn graph(&mut self, ui: &mut Ui) {
        section(ui, "Graph");
        let Some(outcome) = self.outcome else { return };
        let (built, choice) = (&outcome.graph, &mut self.scene.graph);
        let neighbourhood = match choice.connect {
            Connect::Epsilon(epsilon) if !choice.until_connected => Neighbourhood::Epsilon(epsilon),
            Connect::Nearest(k) if !choice.until_connected => Neighbourhood::Nearest(k),
            _ => built.neighbourhood,
        };
        let (mean, mut kernel) = (
            built.edges as f64 / built.points as f64,
            choice.kernel.unwrap_or(built.kernel),
        );
        let mut edited = None;
        if let Some(radius) = outcome.usual_radius {
            // Switching keeps about as many neighbours, as on a surface.
            let epsilon = if let Neighbourhood::Epsilon(epsilon) = neighbourhood {
                epsilon
            } else {
                round_to(
                    radius
                        * (mean / USUAL_NEIGHBOURS as f64).powf(if outcome.geometry.is_projected {
                            0.1
                        } else {
                            0.5
                        }),
                    3,
                )
            };
            let k = if let Neighbourhood::Nearest(k) = neighbourhood {
                k
            } else {
                (mean.round() as usize).clamp(3, 300)
            };
            let options = [
                (Neighbourhood::Epsilon(epsilon), "ε-ball"),
                (Neighbourhood::Nearest(k), "k nearest"),
                (Neighbourhood::Given, "File"),
            ];
            let has_given =
                neighbourhood == Neighbourhood::Given || outcome.data.dataset.links.is_some();
            let mut chosen = neighbourhood;
            edited = segments(
                ui,
                "Join",
                "All points within a distance, or a fixed number of the nearest",
                &mut chosen,
                &options[..2 + usize::from(has_given)],
            )
            .then_some(chosen);
        }
        match (neighbourhood, outcome.usual_radius) {
            (Neighbourhood::Epsilon(mut epsilon), Some(radius)) => {
                let moved = log_slider(
                    ui,
                    "ε",
                    "Points within this distance are joined, in the cloud's own units",
                    &mut epsilon,
                    radius / 4.0..=radius * 3.5,
                );
                edited = edited.or(moved.then_some(Neighbourhood::Epsilon(epsilon)));
            }
            (Neighbourhood::Nearest(mut k), _) => {
                edited = edited.or(log_slider(
                    ui,
                    "k",
                    "Each point is joined to this many nearest",
                    &mut k,
                    2.0..=300.0,
                )
                .then_some(Neighbourhood::Nearest(k)))
            }
            _ => {}
        }
        note(
            ui,
            &format!(
                "{} neighbours on average",
                significant(mean, if mean < 100.0 { 2 } else { 3 })
            ),
        );
        if neighbourhood != Neighbourhood::Given
            && segments(
                ui,
                "Weights",
                "Equal weights, or weights that fall with length",
                &mut kernel,
                &[(Kernel::Uniform, "Uniform"), (Kernel::Gaussian, "Gaussian")],
            )
        {
            choice.kernel = Some(kernel);
        }
        if let Some(edited) = edited {
            let connect = match edited {
                Neighbourhood::Epsilon(epsilon) => Connect::Epsilon(epsilon),
                Neighbourhood::Nearest(k) => Connect::Nearest(k),
                Neighbourhood::Given => Connect::Auto,
            };
            *choice = GraphChoice {
                connect,
                kernel: Some(kernel),
                until_connected: false,
            };
        }
    }

    pub(super) fn equation(&mut self, ui: &mut Ui) {
        section(ui, "Equation");
        let scene = &mut *self.scene;
        if scene.tab != Tab::Studies || scene.study.kind == Study::Trials {
            exponent(ui, &mut scene.p);
        }
        ui.add_enabled_ui(
            scene.tab != Tab::Compare || scene.compare.units == Units::Graph,
            |ui| {
                slider(
                    ui,
                    "α",
                    "Above 0, crowded places are cheap to cross; below 0, dear",
                    scene.alpha_mut(),
                    -2.0..=3.0,
                );
            },
        );
        if scene.tab != Tab::Compare {
            return;
        }
        let hint =
            "Length measures along the surface in the file's own units; pick a point to read it";
        segments(
            ui,
            "Units",
            hint,
            &mut scene.compare.units,
            &[(Units::Graph, "Graph"), (Units::Length, "Length")],
        );
        if let Some(crate::evaluate::Results::Compare(comparison)) =
            self.outcome.map(|outcome| &outcome.results)
            && let Some(mut dimension) = scene
                .compare
                .dimension
                .or(comparison.dimension)
                .filter(|_| scene.compare.units == Units::Length)
        {
            row(
                ui,
                "Dimension",
                "Of what the points lie on: 1 for a curve, 2 for a scan, 3 for a solid",
                |ui| {
                    if number(ui, "Dimension", &mut dimension) {
                        scene.compare.dimension = Some(dimension);
                    } else if scene.compare.dimension.is_none() {
                        ui.weak("estimated");
                    } else if ui.button("Estimate").clicked() {
                        scene.compare.dimension = None;
                    }
                },
            );
        }
    }

    pub(super) fn corruption(&mut self, ui: &mut Ui) {
        section(ui, "Corruption");
        log_slider(
            ui,
            "Added edges",
            "Wrong edges between random points; more keeps the ones so far",
            &mut self.scene.corruption.edges,
            0.0..=2000.0,
        );
        self.seed(ui);
    }

    pub(super) fn seed(&mut self, ui: &mut Ui) {
        row(
            ui,
            "Seed",
            "For added edges, candidates and random labels",
            |ui| {
                number(ui, "Seed", &mut self.scene.seed);
                self.scene.seed = self
                    .scene
                    .seed
                    .wrapping_add(wide_button(ui, "Draw again", "Take the next seed").into());
            },
        );
    }

    pub(super) fn advanced(&mut self, ui: &mut Ui) {
        folded(ui, "More settings", |ui| {
            let scene = &mut *self.scene;
            let (costs, hint) = (
                [
                    (EdgeCost::InverseWeight, "1 / weight"),
                    (EdgeCost::Length, "Length"),
                ],
                "What Dijkstra pays for an edge",
            );
            let mut for_labels = scene.classify.edge_cost.unwrap_or(EdgeCost::Length);
            match (scene.tab, scene.study.kind) {
                (Tab::Depth, _) => drop(segments(
                    ui,
                    "Edge cost",
                    hint,
                    &mut scene.depth.edge_cost,
                    &costs,
                )),
                (Tab::Classify, _) | (Tab::Studies, Study::Trials) => {
                    scene.classify.edge_cost =
                        segments(ui, "Edge cost", hint, &mut for_labels, &costs)
                            .then_some(for_labels)
                            .or(scene.classify.edge_cost)
                }
                _ => drop(
                    ui.add_enabled_ui(scene.compare.units == Units::Graph, |ui| {
                        segments(ui, "Edge cost", hint, &mut scene.compare.edge_cost, &costs)
                    }),
                ),
            }
            segments(
                ui,
                "Density",
                "For α: by the distance to the k-th neighbour, or by the weight of a point's edges",
                &mut scene.density.estimator,
                &[
                    (Estimator::Knn, "Neighbours"),
                    (Estimator::Degree, "Degree"),
                ],
            );
            if scene.density.estimator == Estimator::Knn {
                log_slider(
                    ui,
                    "Density k",
                    "Which neighbour's distance gives the density",
                    &mut scene.density.k,
                    3.0..=100.0,
                );
            }
            let mut metric = scene.data.metric();
            if segments(
                ui,
                "Metric",
                "Angular compares directions from the origin, as suits embeddings",
                &mut metric,
                &[
                    (Metric::Euclidean, "Euclidean"),
                    (Metric::Angular, "Angular"),
                ],
            ) {
                scene.data.metric = Some(metric);
                if matches!(scene.graph.connect, Connect::Epsilon(_)) {
                    scene.graph.connect = Connect::Auto;
                }
            }
            log_slider(
                ui,
                "Added weight",
                "The weight of each added edge; an honest one has at most 1",
                &mut scene.corruption.weight,
                0.01..=10.0,
            );
            if let Input::Shape { seed, strays, .. } = &mut scene.data.input {
                log_slider(
                    ui,
                    "Stray points",
                    "Points scattered around the shape, which make natural short cuts",
                    strays,
                    0.0..=5000.0,
                );
                row(
                    ui,
                    "Shape seed",
                    "Draws another sample of the shape",
                    |ui| number(ui, "Shape seed", seed),
                );
            }
            self.commands.extend(
                wide_button(
                    ui,
                    "Edges from a file…",
                    "Use rows of from, to and weight as the graph",
                )
                .then_some(Command::Browse(Purpose::Edges)),
            );
        });
    }
}

pub(super) fn exponent(ui: &mut Ui, p: &mut f64) {
    log_slider(
        ui,
        "p",
        "A small p listens to all neighbours; a large p only to the best, like Dijkstra",
        p,
        0.5..=16.0,
    );
}

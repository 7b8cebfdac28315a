//! The pictures of distances.

use super::pane::{bulk_range, entry};
use super::*;
use crate::analysis::convergence::Cone;
use crate::evaluate::{Comparison, MethodRuns, SourceSet};
use crate::numeric::{finite_range, some_indices};
use crate::scene::{ColourMap, Colouring, Suspects, Units};
use crate::words::{percent, significant};

/// The top of a method's colour bar. It comes from the clean solution, or the damage would be scaled away.
fn top(runs: &MethodRuns) -> f64 {
    let values = runs.clean.solution.values();
    let largest = finite_range(values.iter().copied()).map_or(0.0, |range| range[1]);
    // A few stragglers must not take the whole bar.
    let bulk = 1.1 * bulk_range(values, 0.01)[1];
    Some(largest.min(if counts_hops(runs) { bulk.ceil() } else { bulk }))
        .filter(|&top| top > 0.0)
        .unwrap_or(if largest > 0.0 { largest } else { 1.0 })
}

fn counts_hops(runs: &MethodRuns) -> bool {
    runs.clean
        .solution
        .values()
        .iter()
        .filter(|u| u.is_finite() && **u > 0.0)
        .take(500)
        .all(|u| u.fract() == 0.0)
}

/// The mean over the reached points of `|u − exact| / exact`.
pub(crate) fn mean_error(values: &[f64], exact: &[f64]) -> f64 {
    let errors: Vec<f64> = values
        .iter()
        .zip(exact)
        .map(|(u, exact)| (u / exact - 1.0).abs())
        .filter(|error| error.is_finite())
        .collect();
    errors.iter().sum::<f64>() / errors.len().max(1) as f64
}

impl ViewBuilder<'_> {
    pub(crate) fn compare(&self, comparison: &Comparison, exact: Option<&[f64]>) -> View {
        let (display, is_changed) = (&self.scene.display, comparison.runs[0].change.is_some());
        let (mut panes, mut legend) = (Vec::new(), Vec::new());
        for is_clean in [true, false]
            .into_iter()
            .skip(usize::from(!(display.clean_above && is_changed)))
        {
            panes.extend(
                comparison
                    .runs
                    .iter()
                    .map(|runs| self.distance_pane(comparison, runs, is_clean, exact, &mut legend)),
            );
        }
        legend.push(entry(Symbol::Dot, SOURCE, "Source"));
        let can_replay = panes.iter().all(|pane| {
            pane.scale
                .as_ref()
                .is_some_and(|scale| scale.label == self.distance_label())
        });
        let columns = if comparison.runs.len() == 1 {
            panes.len()
        } else {
            comparison.runs.len()
        };
        View {
            plots: plots(&comparison.runs),
            can_replay,
            ..self.view(panes, columns, legend)
        }
    }

    fn distance_label(&self) -> &'static str {
        if self.scene.compare.units == Units::Length {
            "Length"
        } else {
            "Distance"
        }
    }

    fn distance_pane(
        &self,
        comparison: &Comparison,
        runs: &MethodRuns,
        is_clean: bool,
        exact: Option<&[f64]>,
        legend: &mut Vec<LegendEntry>,
    ) -> Pane {
        let (display, run) = (
            &self.scene.display,
            if is_clean { &runs.clean } else { &runs.shown },
        );
        // Lengths are in one unit, so they share a colour bar.
        let top = if comparison.dimension.is_some() {
            comparison.runs.iter().map(top).fold(0.0, f64::max)
        } else {
            top(runs)
        };
        let (values, clean, title) = (
            run.solution.values(),
            runs.clean.solution.values(),
            runs.learner.title_at(self.scene.p),
        );
        let against = |other: f64, u: f64| {
            if u == other && u.is_finite() {
                0.0
            } else {
                100.0 * (u / other - 1.0)
            }
        };
        let mut pane = match (
            self.input_pane(title.clone(), legend),
            &display.colouring,
            exact,
        ) {
            (Some(pane), ..) => pane,
            (_, Colouring::Change, _) => self.scaled_pane(
                title,
                values
                    .iter()
                    .zip(clean)
                    .map(|(&u, &clean)| against(clean, u).abs()),
                self.scale("Change, %", [0.0, 100.0], false),
            ),
            (_, Colouring::Error, Some(exact)) => {
                let scale = Scale {
                    map: ColourMap::BlueRed,
                    ..self.scale("Error against the exact geodesic, %", [-50.0, 50.0], false)
                };
                self.scaled_pane(
                    title,
                    values
                        .iter()
                        .zip(exact)
                        .map(|(&u, &exact)| against(exact, u)),
                    scale,
                )
            }
            _ => {
                let mut scale = self.scale(self.distance_label(), [0.0, top], true);
                // Hop counts come in steps, which are isolines already; a band would blacken whole steps.
                scale.isolines = scale.isolines.filter(|_| !counts_hops(runs));
                self.scaled_pane(title, values.iter().copied(), scale)
            }
        };
        self.lift(&mut pane, values.iter().map(|u| u / top));
        let finding = exact
            .map(|exact| ("mean error", mean_error(values, exact)))
            .or(runs
                .change
                .filter(|_| !is_clean)
                .map(|change| ("changed", change)));
        if let Some((name, share)) = finding {
            (pane.remark, pane.is_good) = (format!("{name} {}", percent(share)), Some(share < 0.1));
        } else if runs.change.is_some() {
            "clean".clone_into(&mut pane.remark);
        }
        if !is_clean {
            let suspects: Vec<[usize; 2]> = comparison
                .suspects
                .iter()
                .flat_map(|found| found.iter().map(|suspect| suspect.ends))
                .collect();
            let is_suspect = |&[a, b]: &[usize; 2]| suspects.contains(&[a.min(b), a.max(b)]);
            pane.draw_edges(
                comparison
                    .corrupted
                    .added
                    .iter()
                    .copied()
                    .filter(|ends| display.added_edges && !is_suspect(ends)),
                ADDED_EDGE,
            );
            pane.draw_edges(
                suspects
                    .iter()
                    .copied()
                    .filter(|_| self.scene.compare.suspects == Suspects::Show),
                SUSPECT,
            );
        }
        pane.draw_path(
            self.picked()
                .map_or(Vec::new(), |picked| run.solver.path(&run.solution, picked)),
        );
        mark_sources(&mut pane, &comparison.sources);
        pane
    }

    /// The fronts of solves that are still running; `+inf` stands for a point that has not settled.
    pub(crate) fn spreading(
        &self,
        sources: &SourceSet,
        fronts: impl Iterator<Item = Vec<f32>>,
    ) -> View {
        let pane = |(learner, mut values): (&crate::scene::MethodName, Vec<f32>)| {
            let furthest = values.iter().fold(0.0, |furthest: f32, &u| {
                if u < f32::INFINITY && u > furthest {
                    u
                } else {
                    furthest
                }
            });
            let scale = self.scale(self.distance_label(), [0.0, furthest.into()], false);
            values.iter_mut().for_each(|u| {
                *u = if u.is_finite() {
                    scale.shade((*u).into())
                } else {
                    PENDING
                }
            });
            let mut pane = self.pane(learner.title_at(self.scene.p), values, Some(scale));
            "solving…".clone_into(&mut pane.remark);
            mark_sources(&mut pane, sources);
            pane
        };
        let panes: Vec<Pane> = self
            .scene
            .methods
            .list()
            .iter()
            .zip(fronts)
            .map(pane)
            .collect();
        self.view(
            panes,
            self.scene.methods.list().len(),
            vec![entry(Symbol::Dot, SOURCE, "Source")],
        )
    }

    /// Upside down, as the paper draws it, so that the source is the peak.
    pub(crate) fn cone(&self, cone: &Cone, epsilon: f64, p: f64) -> Pane {
        let mut lifted = self.scene.clone();
        (lifted.display.surface, lifted.display.isolines) = (true, false);
        let stage = ViewBuilder {
            scene: &lifted,
            ..*self
        };
        let top = finite_range(cone.values.iter().copied())
            .map_or(1.0, |range| range[1])
            .max(f64::MIN_POSITIVE);
        let heights = || cone.values.iter().map(|u| 1.0 - u / top);
        let mut pane = stage.scaled_pane(
            format!("p = {p}, ε = {}", significant(epsilon, 3)),
            heights(),
            stage.scale(
                "Height, as a share of the largest distance",
                [0.0, 1.0],
                false,
            ),
        );
        stage.lift(&mut pane, heights());
        pane.remark = if cone.slope.is_finite() {
            format!(
                "slope {:.2}, spike {}",
                cone.slope,
                significant(cone.spike, 2)
            )
        } else {
            "disconnected".to_owned()
        };
        pane
    }

    pub(crate) fn cones(&self, panes: &[Pane]) -> View {
        let mut view = ViewBuilder {
            scene: &crate::scene::Scene::default(),
            ..*self
        }
        .view(panes.to_vec(), 3, Vec::new());
        view.legend.clear();
        view
    }
}

fn mark_sources(pane: &mut Pane, sources: &SourceSet) {
    const MOST_MARKED: usize = 20;
    pane.paint(sources.points.iter().copied(), SOURCE);
    if sources.anchors.len() <= MOST_MARKED {
        sources
            .anchors
            .iter()
            .for_each(|&anchor| pane.mark(anchor, Symbol::Dot, SOURCE));
    }
}

fn plots(all: &[MethodRuns]) -> Vec<Chart> {
    let share = |label: &str| Axis::linear(label).including(&[0.0, 1.0]);
    let is_changed = all[0].change.is_some();
    let mut scatter = match all {
        [_, _] if !is_changed => Chart::new(
            "p-eikonal against Dijkstra",
            share("Dijkstra, as a share of its range"),
            share("p-eikonal"),
        ),
        _ => Chart::new(
            "Corrupted against clean",
            share("Clean distance, as a share of its range"),
            share("Corrupted"),
        ),
    };
    let mut histogram = Chart::new(
        "Histogram",
        share("Distance, as a share of the clean range"),
        Axis::linear("Points, %").including(&[0.0]),
    );
    // Bins that do not fit a hop count's steps would make a comb of it.
    let bins = if counts_hops(&all[0]) {
        top(&all[0]) / (top(&all[0]) / 60.0).ceil()
    } else {
        40.0
    }
    .round()
    .max(1.0) as usize;
    let sample = some_indices(all[0].clean.solution.values().len(), 700);
    for (place, runs) in all.iter().enumerate() {
        let (name, colour, own_top) =
            (runs.learner.title(), method_colour(runs.learner), top(runs));
        let across = if is_changed { runs } else { &all[0] };
        let (across_top, shown) = (top(across), runs.shown.solution.values());
        if is_changed || place + 1 == all.len() {
            let points = sample.iter().map(|&point| {
                [
                    across.clean.solution.values()[point] / across_top,
                    shown[point] / own_top,
                ]
            });
            scatter.series.push(Series {
                points: points
                    .filter(|point| point[0] <= 1.0 && point[1] <= 2.0)
                    .collect(),
                ..Series::new(name, colour, Kind::Dots)
            });
        }
        histogram.series.push(Series::histogram(
            name,
            colour,
            bins,
            shown.iter().map(|u| u / own_top),
        ));
    }
    vec![scatter, histogram]
}

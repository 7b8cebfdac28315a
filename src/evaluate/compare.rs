//! Distances by both methods, on the clean graph and on the corrupted one.

use super::cache::{Cache, Stamp, Stamped};
use super::graph::{CorruptedGraph, solver};
use super::sources::SourceSet;
use super::{Evaluator, Watcher, locked, room_for};
use crate::analysis::{Suspect, intrinsic_dimension, lengths_watched, suspect_edges};
use crate::graph::Graph;
use crate::scene::{MethodName, Scene, Suspects, Tab, Units};
use crate::solve::{Front, Method, Solution, Solver, Sources};
use crate::view::ViewBuilder;
use crate::{Progress, Result};
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Instant;

/// On a smaller cloud a solve is over before its front could be seen.
const STREAM_FROM_POINTS: usize = 60_000;

pub(crate) struct Run {
    pub(crate) solver: Solver,
    pub(crate) solution: Solution,
    pub(crate) seconds: f64,
}

#[derive(Clone)]
pub(crate) struct MethodRuns {
    pub(crate) learner: MethodName,
    /// On the graph as it was built.
    pub(crate) clean: Stamped<Run>,
    /// With edges added, and suspects cut. The same run if there are neither.
    pub(crate) shown: Stamped<Run>,
    /// From clean to shown, if they are two runs.
    pub(crate) change: Option<f64>,
}

#[derive(Clone)]
pub(crate) struct Comparison {
    pub(crate) sources: Stamped<SourceSet>,
    pub(crate) runs: Vec<MethodRuns>,
    pub(crate) corrupted: Stamped<CorruptedGraph>,
    pub(crate) suspects: Option<Stamped<Vec<Suspect>>>,
    /// Of the surface, when the units are lengths.
    pub(crate) dimension: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
struct RunKey {
    graph: Stamp,
    method: Method,
    right_side: Stamp,
    sources: Stamp,
    dimension: Option<usize>,
}

#[derive(Default)]
pub(super) struct Caches {
    runs: Cache<RunKey, Run>,
    suspects: Cache<Stamp, Vec<Suspect>>,
    cut: Cache<Stamp, Graph>,
    dimensions: Cache<Stamp, usize>,
    exact: Cache<Stamp, Vec<f64>>,
}

impl Evaluator {
    /// With a `stage`, the spreading fronts are offered to the watcher.
    pub(crate) fn compare(
        &mut self,
        scene: &Scene,
        stage: Option<ViewBuilder<'_>>,
        watcher: &Watcher<'_>,
    ) -> Result<Comparison> {
        let (progress, choice) = (watcher.progress, &scene.compare);
        crate::solve::check_exponent(scene.p)?;
        let (built, corrupted, sources) = (
            self.graph(scene, progress)?,
            self.corrupted(scene, progress)?,
            self.sources(scene, progress)?,
        );
        let in_lengths = choice.units == Units::Length;
        let right_side =
            self.right_side(scene, if in_lengths { 0.0 } else { choice.alpha }, progress)?;
        let (caches, len) = (&mut self.derived.compare, built.graph.len());
        let mut estimate = || {
            caches
                .dimensions
                .get(built.stamp, 1, || intrinsic_dimension(&built.graph))
                .map(|dimension| *dimension)
        };
        let dimension = in_lengths
            .then(|| choice.dimension.map_or_else(&mut estimate, Ok))
            .transpose()?;
        let suspects = (choice.suspects != Suspects::Ignore)
            .then(|| {
                caches.suspects.get(corrupted.stamp, 8, || {
                    suspect_edges(&corrupted.graph, progress)
                })
            })
            .transpose()?;
        let clean = (built.stamp, built.graph.clone());
        let shown = match suspects
            .as_ref()
            .filter(|found| choice.suspects == Suspects::Cut && !found.is_empty())
        {
            Some(found) => {
                let cut = caches.cut.get(found.stamp, 1, || {
                    Ok(corrupted.graph.without_edges(
                        &found.iter().map(|suspect| suspect.ends).collect::<Vec<_>>(),
                    ))
                })?;
                (cut.stamp, (*cut).clone())
            }
            None if corrupted.added.is_empty() => clean.clone(),
            None => (corrupted.stamp, corrupted.graph.clone()),
        };
        let learners = scene.methods.list();
        let as_compared = Scene {
            tab: Tab::Compare,
            ..scene.clone()
        };
        let key = |learner: MethodName, graph: Stamp| RunKey {
            graph,
            method: as_compared.method(learner, &built.graph),
            right_side: right_side.stamp,
            sources: sources.stamp,
            dimension,
        };

        // The shown runs come first, so that their fronts spread side by side.
        let graphs = if shown.0 == clean.0 {
            vec![&shown]
        } else {
            vec![&shown, &clean]
        };
        let streams = stage.is_some() && watcher.wants_previews() && len >= STREAM_FROM_POINTS;
        let mut runs: Vec<Stamped<Run>> = Vec::new();
        for (stamp, graph) in graphs {
            let known: Vec<Option<Stamped<Run>>> = learners
                .iter()
                .map(|&learner| caches.runs.find(&key(learner, *stamp)))
                .collect();
            let stage =
                stage.filter(|_| streams && runs.is_empty() && known.iter().any(Option::is_none));
            let so_far = |known: &Option<Stamped<Run>>| {
                known.as_ref().map_or_else(
                    || vec![f32::INFINITY; len],
                    |run| run.solution.values().iter().map(|&u| u as f32).collect(),
                )
            };
            let fronts: Vec<Mutex<Vec<f32>>> = known
                .iter()
                .filter(|_| stage.is_some())
                .map(|known| Mutex::new(so_far(known)))
                .collect();
            progress.begin(
                "Solving",
                len * known.iter().filter(|known| known.is_none()).count(),
            )?;
            let solve = |(place, known): (usize, &Option<Stamped<Run>>)| {
                let mut watch = |front: &Front<'_>| {
                    if let Some(stage) = stage {
                        let mut values = locked(&fronts[place]);
                        front
                            .newly_settled()
                            .for_each(|(point, u)| values[point] = u as f32);
                        drop(values);
                        watcher.offer(|| {
                            Some(stage.spreading(
                                &sources,
                                fronts.iter().map(|values| locked(values).clone()),
                            ))
                        });
                    }
                    if progress.advance(front.new_values().len()).is_ok() {
                        ControlFlow::Continue(())
                    } else {
                        ControlFlow::Break(())
                    }
                };
                known
                    .is_none()
                    .then(|| {
                        run(
                            graph,
                            key(learners[place], *stamp),
                            right_side.as_deref(),
                            &sources.points,
                            progress,
                            &mut watch,
                        )
                    })
                    .transpose()
            };
            let solved = known
                .par_iter()
                .enumerate()
                .map(solve)
                .collect::<Result<Vec<Option<Run>>>>()?;
            for ((&learner, known), solved) in learners.iter().zip(known).zip(solved) {
                runs.extend(known.or_else(|| {
                    Some(
                        caches
                            .runs
                            .keep(key(learner, *stamp), solved?, room_for(len, 4)),
                    )
                }));
            }
        }
        let pair = |(place, &learner): (usize, &MethodName)| {
            let (shown, clean) = (runs[place].clone(), runs.get(learners.len() + place));
            MethodRuns {
                learner,
                change: clean.map(|clean| clean.solution.relative_change(&shown.solution)),
                clean: clean.unwrap_or(&shown).clone(),
                shown,
            }
        };
        Ok(Comparison {
            runs: learners.iter().enumerate().map(pair).collect(),
            sources,
            corrupted,
            suspects,
            dimension,
        })
    }

    /// The exact geodesic distance from the sources, where the units are lengths and the cloud is a shape that has one. NaN at strays.
    pub(crate) fn exact_lengths(
        &mut self,
        scene: &Scene,
        comparison: &Comparison,
        progress: &Progress,
    ) -> Result<Option<Stamped<Vec<f64>>>> {
        let (data, sources) = (self.data(scene, progress)?, &comparison.sources);
        let (crate::scene::Input::Shape { shape, points, .. }, Some(_)) =
            (&scene.data.input, comparison.dimension)
        else {
            return Ok(None);
        };
        let between =
            |a: usize, b: usize| shape.geodesic(data.cloud().point(a), data.cloud().point(b));
        let nearest = |index: usize| {
            let distances = sources
                .points
                .iter()
                .filter(|_| index < *points)
                .filter_map(|&source| between(source, index));
            progress
                .check()
                .map(|()| distances.fold(f64::NAN, f64::min))
        };
        between(0, 0)
            .map(|_| {
                self.derived.compare.exact.get(sources.stamp, 1, || {
                    (0..data.cloud().len())
                        .into_par_iter()
                        .map(nearest)
                        .collect()
                })
            })
            .transpose()
    }
}

fn run(
    graph: &Graph,
    key: RunKey,
    right_side: Option<&[f64]>,
    sources: &[usize],
    progress: &Progress,
    watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
) -> Result<Run> {
    let started = Instant::now();
    let (solver, solution) = match (key.method, key.dimension) {
        (Method::PEikonal(p), Some(dimension)) => {
            lengths_watched(graph, sources, p, dimension, progress, watch)?
        }
        (method, _) => {
            let solver = solver(graph, method, right_side)?;
            let solution =
                solver.solve_watched(&Sources::at(sources.iter().copied()), progress, watch)?;
            (solver, solution)
        }
    };
    Ok(Run {
        solver,
        solution,
        seconds: started.elapsed().as_secs_f64(),
    })
}

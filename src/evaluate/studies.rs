//! The Studies tab: many solves, whose measurements are shown as they come.

use super::geometry::Geometry;
use super::grid;
use super::pacer::Pacer;
use super::results::PartialResults;
use super::scene_stages::SceneStages;
use super::study_result::{ConeRun, Cones, Measurements, StudyResult, Sweep, TrialRow};
use crate::analysis::studies::convergence::cone;
use crate::analysis::studies::sweeps::{Baseline, POWERS, Seeds, convergence};
use crate::analysis::trials;
use crate::cloud::Shape;
use crate::error::ensure;
use crate::scene::{Scene, Study, Up};
use crate::solve::{Sources, check_exponent};
use crate::task::{Footprint, Stamped, Tally};
use crate::words::round_to;
use crate::{Progress, Result};

pub(crate) const CONE_POINTS: usize = 20_000;
/// Each column's ε, as a multiple of the middle one's.
const CONE_WIDTHS: [f64; 3] = [0.5, 1.0, 1.5];

impl Footprint for StudyResult {
    fn add_to(&self, tally: &mut Tally) {
        if let Measurements::Cones(cones) = &self.measurements {
            tally.add::<f64>(CONE_POINTS * cones.runs.len());
        }
    }
}

pub(super) fn study(
    stages: &mut SceneStages<'_>,
    pacer: &Pacer<'_>,
) -> Result<Stamped<StudyResult>> {
    let (scene, cache) = (stages.scene, stages.task.cache);
    cache.get("study", scene.computed_part(), || {
        let repeats = scene.study.repeats;
        check_exponent(scene.p)?;
        ensure!(
            (1..=1000).contains(&repeats),
            "a study takes 1 to 1,000 seeds, not {repeats}"
        );
        let run = StudyRun {
            scene,
            progress: stages.task.progress,
            pacer,
            seeds: Seeds {
                first: scene.seed,
                count: repeats,
            },
        };
        let measurements = match scene.study.kind {
            Study::Robustness => run.robustness(stages)?,
            Study::TowardsDijkstra => run.towards_dijkstra(stages)?,
            Study::Convergence => run.convergence()?,
            Study::Cones => run.cones()?,
            Study::Trials => run.trials(stages)?,
        };
        Ok(StudyResult::new(measurements))
    })
}

struct StudyRun<'a> {
    scene: &'a Scene,
    progress: &'a Progress,
    pacer: &'a Pacer<'a>,
    seeds: Seeds,
}

impl StudyRun<'_> {
    fn preview(&self, so_far: impl FnOnce() -> Measurements) {
        self.pacer
            .when_due(|show| show(PartialResults::Study(&so_far())));
    }

    fn robustness(&self, stages: &mut SceneStages<'_>) -> Result<Measurements> {
        let most_edges = self.scene.study.most_edges;
        ensure!(most_edges > 0, "the study needs at least 1 added edge");
        let mut most = self.scene.corruption;
        most.edges = most_edges;
        let edge_cost = self.scene.compare.edge_cost;
        let measurements = |steps| Measurements::Robustness { most_edges, steps };
        let steps = on_baseline(stages, |baseline| {
            baseline.robustness(edge_cost, most, self.seeds, self.progress, |steps| {
                self.preview(|| measurements(steps.to_vec()));
            })
        })?;
        Ok(measurements(steps))
    }

    fn towards_dijkstra(&self, stages: &mut SceneStages<'_>) -> Result<Measurements> {
        let steps = on_baseline(stages, |baseline| {
            baseline.towards_dijkstra(self.progress, |steps| {
                self.preview(|| Measurements::TowardsDijkstra(steps.to_vec()));
            })
        })?;
        Ok(Measurements::TowardsDijkstra(steps))
    }

    fn convergence(&self) -> Result<Measurements> {
        let (p, most_points) = (self.scene.p, self.scene.study.most_points);
        let series = convergence(p, most_points, self.seeds, self.progress, |series| {
            self.preview(|| Measurements::Convergence(series.to_vec()));
        })?;
        Ok(Measurements::Convergence(series))
    }

    fn cones(&self) -> Result<Measurements> {
        let disc = Shape::Disc.sample(CONE_POINTS, 0.0, self.scene.seed)?;
        let mut cones = Cones {
            geometry: Stamped::new(Geometry::new(&disc.points, Up::Z, [0.0; 2], 0.0)),
            disc,
            runs: Vec::new(),
        };
        let total = POWERS.len() * CONE_WIDTHS.len();
        self.progress.begin("Solving the cones", total)?;
        for p in POWERS {
            for width in CONE_WIDTHS {
                let epsilon = round_to(width * self.scene.study.cone_epsilon, 6);
                let cone = cone(&cones.disc, epsilon, p, &self.progress.quiet())?;
                cones.runs.push(ConeRun { p, epsilon, cone });
                self.preview(|| Measurements::Cones(Box::new(cones.clone())));
                self.progress.advance(1)?;
            }
        }
        Ok(Measurements::Cones(Box::new(cones)))
    }

    fn trials(&self, stages: &mut SceneStages<'_>) -> Result<Measurements> {
        let Some(sweep) = &self.scene.study.sweep else {
            let rows = self.trial_rows(stages, |rows| Measurements::Trials(rows.to_vec()))?;
            return Ok(Measurements::Trials(rows));
        };
        let mut done = Sweep {
            parameter: sweep.parameter,
            rows: Vec::new(),
        };
        for (scene, &value) in grid::scenes(self.scene, sweep)?.iter().zip(&sweep.values) {
            let mut stages = stages.with_scene(scene)?;
            let rows = self.trial_rows(&mut stages, |rows| {
                Measurements::Sweep(done.and(value, rows))
            })?;
            done = done.and(value, &rows);
        }
        Ok(Measurements::Sweep(done))
    }

    /// `so_far` makes a preview of the rows that are finished.
    fn trial_rows(
        &self,
        stages: &mut SceneStages<'_>,
        so_far: impl Fn(&[TrialRow]) -> Measurements,
    ) -> Result<Vec<TrialRow>> {
        let choice = &self.scene.study;
        ensure!(
            !choice.methods.is_empty() && !choice.per_class.is_empty(),
            "trials need at least one method and one number of labels"
        );
        let truth = stages.required_truth("a trial")?;
        let mut classifiers = Vec::new();
        for &method in &choice.methods {
            classifiers.push(stages.classifier(method)?.classifier);
        }
        let (repeats, seed, progress) = (choice.trials, self.scene.seed, self.progress);
        let mut rows = Vec::new();
        for &per_class in &choice.per_class {
            for result in trials(&classifiers, &truth, per_class, repeats, seed, progress)? {
                rows.push(TrialRow {
                    method: choice.methods[result.classifier],
                    priors: result.priors,
                    per_class,
                    mean: 100.0 * result.mean,
                    deviation: 100.0 * result.deviation,
                });
            }
            self.preview(|| so_far(&rows));
        }
        Ok(rows)
    }
}

/// Runs `sweep` on the graph, sources and α of the Compare tab.
fn on_baseline<T>(
    stages: &mut SceneStages<'_>,
    sweep: impl FnOnce(&Baseline<'_>) -> Result<T>,
) -> Result<T> {
    let graph = stages.task.graph()?;
    let right_side = stages.task.right_side(stages.scene.compare.alpha)?;
    let sources = Sources::at(stages.sources()?.starts.points.iter().copied());
    sweep(&Baseline {
        graph: &graph.built.graph,
        sources: &sources,
        right_side: right_side.as_deref(),
    })
}

//! The studies: many solves, summed up as a table and a picture that fill in as they run.

use super::cache::{Cache, Stamped};
use super::geometry::Geometry;
use super::graph::{CorruptedGraph, solver};
use super::{Evaluator, Watcher};
use crate::analysis::convergence::{self, Domain, fitted_slope};
use crate::analysis::robustness::{change_bound, gap_to_dijkstra, worst_change};
use crate::analysis::trials;
use crate::cloud::Shape;
use crate::error::ensure;
use crate::numeric::mean_and_deviation;
use crate::scene::{Corruption, MethodName, Scene, Study, Up};
use crate::solve::{Method, Sources};
use crate::view::{Axis, Chart, Kind, Series, View, ViewBuilder, class_colour, method_colour};
use crate::words::significant;
use crate::{Progress, Result};
use rayon::prelude::*;

pub(crate) const CONE_POINTS: usize = 20_000;
const POWERS: [f64; 3] = [1.0, 2.0, 4.0];

pub(crate) struct StudyResult {
    pub(crate) columns: &'static [&'static str],
    /// Each cell is a number, text, a truth value or null.
    pub(crate) rows: Vec<Vec<serde_json::Value>>,
    pub(crate) view: View,
}

impl StudyResult {
    /// The header and the rows, rounded for reading.
    pub(crate) fn readable(&self) -> Vec<Vec<String>> {
        let cell = |cell: &serde_json::Value| match cell {
            serde_json::Value::Number(number) if number.is_f64() => {
                significant(number.as_f64().unwrap_or(f64::NAN), 3)
            }
            serde_json::Value::Bool(truth) => (if *truth { "yes" } else { "no" }).to_owned(),
            serde_json::Value::Null => String::new(),
            other => other
                .as_str()
                .map_or_else(|| other.to_string(), str::to_owned),
        };
        let header = self
            .columns
            .iter()
            .map(|name| name.replace('_', " "))
            .collect();
        [header]
            .into_iter()
            .chain(self.rows.iter().map(|row| row.iter().map(cell).collect()))
            .collect()
    }
}

macro_rules! row {
    ($($cell:expr),*) => { vec![$(serde_json::Value::from($cell)),*] };
}

#[derive(Default)]
pub(super) struct Caches(Cache<Scene, StudyResult>);

impl Evaluator {
    pub(crate) fn study(
        &mut self,
        scene: &Scene,
        watcher: &Watcher<'_>,
    ) -> Result<Stamped<StudyResult>> {
        // Only the cones depend on how things are shown.
        let key = if scene.study.kind == Study::Cones {
            scene.evaluated_part()
        } else {
            scene.computed_part()
        };
        if let Some(result) = self.derived.studies.0.find(&key) {
            return Ok(result);
        }
        crate::solve::check_exponent(scene.p)?;
        ensure!(
            (1..=1000).contains(&scene.study.repeats),
            "a study takes 1 to 1,000 seeds, not {}",
            scene.study.repeats
        );
        let result = match scene.study.kind {
            Study::Robustness => self.robustness(scene, watcher),
            Study::TowardsDijkstra => self.towards_dijkstra(scene, watcher),
            Study::Convergence => convergence(scene, watcher),
            Study::Cones => cones(scene, watcher),
            Study::Trials => self.trials(scene, watcher),
        }?;
        Ok(self.derived.studies.0.keep(key, result, 5))
    }

    fn robustness(&mut self, scene: &Scene, watcher: &Watcher<'_>) -> Result<StudyResult> {
        let (progress, weight, most) = (
            watcher.progress,
            scene.corruption.weight,
            scene.study.most_edges,
        );
        ensure!(most > 0, "the study needs at least 1 added edge");
        let (built, right_side) = (
            self.graph(scene, progress)?,
            self.right_side(scene, scene.compare.alpha, progress)?,
        );
        let sources = Sources::at(self.sources(scene, progress)?.points.iter().copied());
        let counts: Vec<usize> = (0..8)
            .flat_map(|power| [1, 2, 5].map(|digit| digit * 10usize.pow(power)))
            .filter(|&count| count < most)
            .chain([most])
            .collect();
        let methods: Vec<Method> = [Method::Dijkstra(scene.compare.edge_cost)]
            .into_iter()
            .chain(POWERS.map(Method::PEikonal))
            .collect();
        let exponent = |method: Method| {
            if let Method::PEikonal(p) = method {
                Some(p)
            } else {
                None
            }
        };
        let solve =
            |graph, method| solver(graph, method, right_side.as_deref())?.solve(&sources, progress);
        let clean = methods
            .par_iter()
            .map(|&method| solve(&built.graph, method))
            .collect::<Result<Vec<_>>>()?;
        let edges = Axis::log("Added edges").including(&[1.0, most as f64]);
        let mut charts = [
            Chart::new(
                "Change over the whole cloud",
                edges.clone(),
                Axis::log("Relative change, %"),
            ),
            Chart::new(
                "The worst point, under the bound (dashed)",
                edges,
                Axis::log("Relative change, %"),
            ),
        ];
        let mut rows = Vec::new();
        progress.begin("Adding edges", counts.len() * methods.len())?;
        for &edges in &counts {
            for (place, (&method, clean)) in methods.iter().zip(&clean).enumerate() {
                let measure = |repeat: u64| -> Result<[f64; 3]> {
                    let corrupted = CorruptedGraph::new(
                        &built.graph,
                        Corruption { edges, weight },
                        scene.seed.wrapping_add(repeat),
                    )?;
                    let changed = solver(&corrupted.graph, method, right_side.as_deref())?
                        .solve(&sources, progress)?;
                    let bound = exponent(method).map_or(f64::NAN, |p| {
                        change_bound(
                            clean,
                            &sources,
                            &corrupted.added,
                            weight,
                            p,
                            right_side.as_deref(),
                        )
                    });
                    Ok([
                        clean.relative_change(&changed),
                        worst_change(clean, &changed),
                        bound,
                    ])
                };
                let measured = (0..scene.study.repeats as u64)
                    .into_par_iter()
                    .map(measure)
                    .collect::<Result<Vec<_>>>()?;
                let column = |column: usize| {
                    measured
                        .iter()
                        .map(|values| values[column])
                        .collect::<Vec<f64>>()
                };
                let [(change, deviation), (worst, _), (bound, _)] =
                    [0, 1, 2].map(|place| mean_and_deviation(&column(place)));
                let learner = if place == 0 {
                    MethodName::Dijkstra
                } else {
                    MethodName::PEikonal
                };
                rows.push(row![
                    learner.title().to_lowercase(),
                    exponent(method),
                    edges,
                    change,
                    deviation,
                    worst,
                    bound
                ]);
                let name = exponent(method).map_or("Dijkstra".to_owned(), |p| format!("p = {p}"));
                let colour = if place < 2 {
                    method_colour(learner)
                } else {
                    class_colour(2 * place - 2)
                };
                let spread = crate::numeric::finite_range(column(0))
                    .unwrap_or_default()
                    .map(|share| 100.0 * share);
                charts[0]
                    .series(&name, colour, Kind::Line)
                    .push_with_spread([edges as f64, 100.0 * change], spread);
                if place > 0 {
                    charts[1]
                        .series(&name, colour, Kind::Line)
                        .points
                        .push([edges as f64, 100.0 * worst]);
                    let series = charts[1].series(&format!("bound, {name}"), colour, Kind::Dashed);
                    series.is_in_legend = false;
                    series.points.push([edges as f64, 100.0 * bound]);
                }
                progress.advance(1)?;
            }
            watcher.offer(|| Some(View::of_charts(&charts)));
        }
        Ok(StudyResult {
            columns: &[
                "method",
                "p",
                "added_edges",
                "relative_change",
                "std",
                "worst_change",
                "bound",
            ],
            rows,
            view: View::of_charts(&charts),
        })
    }

    fn towards_dijkstra(&mut self, scene: &Scene, watcher: &Watcher<'_>) -> Result<StudyResult> {
        const STEPS: [f64; 8] = [1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 128.0];
        let progress = watcher.progress;
        let (built, right_side) = (
            self.graph(scene, progress)?,
            self.right_side(scene, scene.compare.alpha, progress)?,
        );
        let sources = Sources::at(self.sources(scene, progress)?.points.iter().copied());
        let (mut charts, mut rows) = (
            [Chart::new(
                "The gap to the graph distance",
                Axis::log("p"),
                Axis::log("Relative gap, %"),
            )],
            Vec::new(),
        );
        progress.begin("Raising p", STEPS.len())?;
        for p in STEPS {
            let Some(gap) =
                gap_to_dijkstra(&built.graph, &sources, p, right_side.as_deref(), progress)?
            else {
                break;
            };
            rows.push(row![p, gap]);
            charts[0]
                .series(
                    "p-eikonal against Dijkstra",
                    method_colour(MethodName::PEikonal),
                    Kind::Line,
                )
                .points
                .push([p, 100.0 * gap]);
            watcher.offer(|| Some(View::of_charts(&charts)));
            progress.advance(1)?;
        }
        Ok(StudyResult {
            columns: &["p", "relative_gap"],
            rows,
            view: View::of_charts(&charts),
        })
    }

    fn trials(&mut self, scene: &Scene, watcher: &Watcher<'_>) -> Result<StudyResult> {
        let (progress, choice) = (watcher.progress, &scene.study);
        ensure!(
            !choice.learners.is_empty() && !choice.per_class.is_empty(),
            "trials need at least one method and one number of labels"
        );
        let truth = self.required_truth(scene, "a trial", progress)?;
        let classifiers = choice
            .learners
            .iter()
            .map(|&learner| Ok(self.classifier(scene, learner, progress)?.1))
            .collect::<Result<Vec<_>>>()?;
        let mut charts = ["Without priors", "With the true class shares as priors"].map(|title| {
            Chart::new(
                title,
                Axis::whole("Labels per class"),
                Axis::linear("Accuracy, %"),
            )
        });
        let mut rows = Vec::new();
        for &per_class in &choice.per_class {
            for result in trials(
                &classifiers,
                &truth,
                per_class,
                choice.trials,
                scene.seed,
                progress,
            )? {
                let (learner, mean, deviation) = (
                    choice.learners[result.classifier],
                    100.0 * result.mean,
                    100.0 * result.deviation,
                );
                rows.push(row![
                    learner.title().to_lowercase(),
                    result.priors,
                    per_class,
                    mean,
                    deviation
                ]);
                let series = charts[usize::from(result.priors)].series(
                    learner.title(),
                    method_colour(learner),
                    Kind::Line,
                );
                series.push_with_spread(
                    [per_class as f64, mean],
                    [mean - deviation, (mean + deviation).min(100.0)],
                );
            }
            Chart::share_y_range(&mut charts);
            watcher.offer(|| Some(View::of_charts(&charts)));
        }
        Ok(StudyResult {
            columns: &["method", "priors", "per_class", "mean", "std"],
            rows,
            view: View::of_charts(&charts),
        })
    }
}

fn convergence(scene: &Scene, watcher: &Watcher<'_>) -> Result<StudyResult> {
    let (progress, quiet, p) = (watcher.progress, watcher.progress.quiet(), scene.p);
    ensure!(
        (2000..=10_000_000).contains(&scene.study.most_points),
        "the largest cloud must have 2,000 to 10,000,000 points, not {}",
        scene.study.most_points
    );
    ensure!(p <= 16.0, "this study takes a p of at most 16, not {p}");
    let sizes: Vec<usize> = (0..14)
        .map(|doublings| 1000 << doublings)
        .filter(|&points| points <= scene.study.most_points)
        .collect();
    // For each domain and size: the points, ε, and the error's mean and deviation.
    let mut measured: Vec<Vec<[f64; 4]>> = vec![Vec::new(); Domain::ALL.len()];
    let rate = |steps: &[[f64; 4]]| {
        fitted_slope(
            &steps
                .iter()
                .map(|step| [step[1].ln(), step[2].ln()])
                .collect::<Vec<_>>(),
        )
    };
    let view = |measured: &[Vec<[f64; 4]>]| {
        let mut chart = Chart::new(
            &format!(
                "Error against the exact geodesic, p = {}",
                significant(p, 3)
            ),
            Axis::log("Points"),
            Axis::log("Relative error, %"),
        );
        for (place, (domain, steps)) in Domain::ALL.iter().zip(measured).enumerate() {
            let name = if steps.len() > 1 {
                format!("{}: rate {:.2} in ε", domain.title(), rate(steps))
            } else {
                domain.title().to_owned()
            };
            let series = chart.series(&name, class_colour(place), Kind::Line);
            steps.iter().for_each(|&[points, _, error, deviation]| {
                series.push_with_spread(
                    [points, 100.0 * error],
                    [100.0 * (error - deviation), 100.0 * (error + deviation)],
                )
            });
        }
        let highest = measured
            .iter()
            .filter_map(|steps| steps.first())
            .map(|step| step[2])
            .fold(0.0, f64::max);
        let reference = measured[0]
            .iter()
            .map(|step| {
                [
                    step[0],
                    115.0 * highest * (step[1] / measured[0][0][1]).sqrt(),
                ]
            })
            .collect();
        chart.series.push(Series {
            points: reference,
            ..Series::new("√ε: rate 0.50", [128; 3], Kind::Dashed)
        });
        View::of_charts(&[chart])
    };
    progress.begin(
        "Growing the clouds",
        sizes.iter().sum::<usize>() * Domain::ALL.len(),
    )?;
    for &points in &sizes {
        for (place, domain) in Domain::ALL.into_iter().enumerate() {
            let repeat = |repeat: u64| {
                convergence::error_at(domain, points, p, scene.seed.wrapping_add(repeat), &quiet)
            };
            let (epsilons, errors): (Vec<f64>, Vec<f64>) = (0..scene.study.repeats as u64)
                .map(repeat)
                .collect::<Result<_>>()?;
            let (error, deviation) = mean_and_deviation(&errors);
            measured[place].push([points as f64, epsilons[0], error, deviation]);
            watcher.offer(|| Some(view(&measured)));
            progress.advance(points)?;
        }
    }
    let rows = Domain::ALL
        .iter()
        .zip(&measured)
        .flat_map(|(domain, steps)| {
            steps.iter().map(move |step| {
                row![
                    domain.title(),
                    step[0] as u64,
                    step[1],
                    step[2],
                    step[3],
                    rate(steps)
                ]
            })
        });
    Ok(StudyResult {
        columns: &[
            "domain",
            "points",
            "epsilon",
            "relative_error",
            "std",
            "fitted_rate",
        ],
        rows: rows.collect(),
        view: view(&measured),
    })
}

fn cones(scene: &Scene, watcher: &Watcher<'_>) -> Result<StudyResult> {
    let (progress, quiet): (&Progress, _) = (watcher.progress, watcher.progress.quiet());
    let disc = Shape::Disc.sample(CONE_POINTS, 0.0, scene.seed)?;
    let geometry = Geometry::new(&disc.points, Up::Z, [0.0; 2], 0.0);
    let stage = ViewBuilder {
        scene,
        cloud: &disc,
        geometry: &geometry,
    };
    let (mut panes, mut rows) = (Vec::new(), Vec::new());
    progress.begin("Solving the cones", 9)?;
    for p in POWERS {
        for epsilon in [0.5, 1.0, 1.5]
            .map(|factor| crate::words::round_to(factor * scene.study.cone_epsilon, 6))
        {
            let cone = convergence::cone(&disc, epsilon, p, &quiet)?;
            rows.push(row![p, epsilon, cone.slope, cone.spike]);
            panes.push(stage.cone(&cone, epsilon, p));
            watcher.offer(|| Some(stage.cones(&panes)));
            progress.advance(1)?;
        }
    }
    Ok(StudyResult {
        columns: &["p", "epsilon", "slope", "spike"],
        rows,
        view: stage.cones(&panes),
    })
}

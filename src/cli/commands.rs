//! What each command does.

use super::Failure;
use super::arguments::Command;
use super::options::{ClassifyOptions, Common, DistanceOptions};
use super::report::Report;
use crate::cloud::{Cloud, Features};
use crate::error::{ensure, invalid};
use crate::evaluate::{Evaluator, Results, Watcher};
use crate::export::{Export, Keep, write_suspects};
use crate::figure::{self, FigureFormat};
use crate::io::{self, Format};
use crate::scene::*;
use crate::{Error, Progress};
use std::path::{Path, PathBuf};

type Outcome<T> = Result<T, Failure>;

fn usage<T>(message: &str) -> Outcome<T> {
    Err(Failure::Usage(message.to_owned()))
}

pub(super) fn run(command: Command, seed: Option<u64>, progress: &Progress) -> Outcome<Report> {
    let start = |common: Common, tab: Option<Tab>, study: Option<Study>| {
        Run::start(common, tab, study, seed, progress)
    };
    match command {
        Command::Presets | Command::Completions { .. } => Ok(Report::presets()),
        Command::Info { input } => Ok(Report::info(
            &*Evaluator::default().data(&input.into_scene(seed)?.0, progress)?,
        )),
        Command::Generate {
            input,
            features,
            output,
        } => {
            let scene = input.into_scene(seed)?.0;
            Format::of(&output).map_err(|error| Failure::Usage(error.to_string()))?;
            file::refuse_to_overwrite_input(&scene, &output)?;
            let data = Evaluator::default().data(&scene, progress)?;
            let cloud = match features.unwrap_or_default() {
                Features::Raw => data.cloud().clone(),
                other => Cloud {
                    fields: data.cloud().fields().to_vec(),
                    ..Cloud::new(other.compute(data.cloud(), progress)?.into_owned())?
                },
            };
            io::write(&output, &cloud, &[], progress)?;
            Ok(Report::info(&data).wrote(&output))
        }
        Command::Distance {
            common,
            method,
            distance,
            suspects,
        } => {
            let mut run = start(common, Some(Tab::Compare), None)?;
            if run.is_new && distance.source.is_none() && !distance.rim {
                return usage("say where to measure from, with --source ROW or --rim");
            }
            run.scene.methods = method.unwrap_or(run.scene.methods);
            run.scene.compare.suspects =
                if suspects.is_some() && run.scene.compare.suspects == Suspects::Ignore {
                    Suspects::Show
                } else {
                    run.scene.compare.suspects
                };
            run.measure(distance)?;
            run.finish(Keep::Results, suspects)
        }
        Command::Depth {
            common,
            method,
            depth,
            rows,
        } => {
            let mut run = start(common, Some(Tab::Depth), None)?;
            run.scene.methods = method.unwrap_or(if run.is_new {
                MethodChoice::PEikonal
            } else {
                run.scene.methods
            });
            depth.apply(&mut run.scene);
            run.take_truth(depth.by.as_deref())?;
            run.finish(
                rows.map_or(Keep::Results, |kept| {
                    if kept { Keep::Inliers } else { Keep::Outliers }
                }),
                None,
            )
        }
        Command::Classify {
            common,
            methods,
            classify,
        } => {
            let mut run = start(common, Some(Tab::Classify), None)?;
            if run.is_new && classify.labels.is_none() && classify.per_class.is_none() {
                return usage(
                    "give the labels with --labels COLUMN|FILE, or draw them from the true classes with --per-class N",
                );
            }
            run.label(
                &classify,
                methods
                    .learners()
                    .or(run.is_new.then(|| vec![MethodName::PEikonal])),
            )?;
            run.finish(Keep::Results, None)
        }
        Command::Trials {
            common,
            methods,
            per_class,
            trials,
        } => {
            let mut run = start(common, Some(Tab::Studies), Some(Study::Trials))?;
            let study = &mut run.scene.study;
            (study.trials, study.per_class, study.learners) = (
                trials,
                per_class.unwrap_or(study.per_class.clone()),
                methods.learners().unwrap_or(study.learners.clone()),
            );
            run.finish(Keep::Results, None)
        }
        Command::Study {
            study,
            common,
            distance,
            repeats,
        } => {
            let (most_edges, epsilon) = (common.graph.corrupt, common.graph.epsilon);
            let mut run = start(common, Some(Tab::Studies), Some(study))?;
            let choice = &mut run.scene.study;
            (choice.repeats, choice.most_edges, choice.cone_epsilon) = (
                repeats.unwrap_or(choice.repeats),
                most_edges.unwrap_or(choice.most_edges),
                epsilon.unwrap_or(choice.cone_epsilon),
            );
            choice.most_points = run.points_asked.unwrap_or(choice.most_points);
            run.measure(distance)?;
            run.finish(Keep::Results, None)
        }
        Command::Figure {
            common,
            tab,
            methods,
            distance,
            depth,
            classify,
        } => {
            let implied = (classify.labels.is_some() || classify.per_class.is_some())
                .then_some(Tab::Classify);
            let mut run = start(common, tab.or(implied), None)?;
            let learners = methods.learners();
            run.scene.methods = match learners.as_deref() {
                _ if run.scene.tab == Tab::Classify => run.scene.methods,
                Some(learners) if learners.contains(&MethodName::Poisson) => {
                    return usage("poisson gives labels, not distances; add --tab classify");
                }
                Some([MethodName::PEikonal]) => MethodChoice::PEikonal,
                Some([MethodName::Dijkstra]) => MethodChoice::Dijkstra,
                Some(_) => MethodChoice::Both,
                None => run.scene.methods,
            };
            run.measure(distance)?;
            depth.apply(&mut run.scene);
            run.take_truth(depth.by.as_deref())?;
            run.label(&classify, learners)?;
            run.finish(Keep::Results, None)
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Product {
    Numbers,
    Figure,
    Scene,
}

/// A scene on its way from the arguments to the output files.
struct Run<'a> {
    scene: Scene,
    is_new: bool,
    truth_was_given: bool,
    points_asked: Option<usize>,
    cost_asked: Option<crate::solve::EdgeCost>,
    outputs: Vec<(PathBuf, Product)>,
    evaluator: Evaluator,
    progress: &'a Progress,
}

impl<'a> Run<'a> {
    /// Whatever is wrong with the outputs is said now, not after the work.
    fn start(
        common: Common,
        tab: Option<Tab>,
        study: Option<Study>,
        seed: Option<u64>,
        progress: &'a Progress,
    ) -> Outcome<Self> {
        let points_asked = common.input.points;
        let (mut scene, is_new) = common.input.into_scene(seed)?;
        (scene.tab, scene.study.kind) =
            (tab.unwrap_or(scene.tab), study.unwrap_or(scene.study.kind));
        common.graph.apply(&mut scene);
        common.figure.apply(&mut scene);
        let mut outputs = Vec::new();
        for path in common.output {
            let product = match Format::of(&path) {
                Ok(format) if format == Format::Csv || scene.tab != Tab::Studies => {
                    Product::Numbers
                }
                _ if FigureFormat::of(&path).is_ok() => Product::Figure,
                _ if io::extension(&path) == file::EXTENSION => Product::Scene,
                _ => {
                    let numbers = if scene.tab == Tab::Studies {
                        ".csv"
                    } else {
                        ".csv, .ply or .npy"
                    };
                    return usage(&format!(
                        "{}: the name must end in {numbers} for numbers, .png, .svg, .pdf or .gif for a figure, or .peikonal",
                        path.display()
                    ));
                }
            };
            if path
                .parent()
                .is_some_and(|folder| !folder.as_os_str().is_empty() && !folder.is_dir())
            {
                return Err(Error::file(
                    &path,
                    "cannot be written: its folder does not exist; create it first",
                )
                .into());
            }
            file::refuse_to_overwrite_input(&scene, &path)?;
            outputs.push((path, product));
        }
        let mut run = Self {
            scene,
            is_new,
            truth_was_given: common.truth.is_some(),
            points_asked,
            cost_asked: common.graph.edge_cost,
            outputs,
            evaluator: Evaluator::default(),
            progress,
        };
        run.take_truth(common.truth.as_deref())?;
        if let (Some(_), Colouring::Field(name)) =
            (&common.figure.colour_by, &run.scene.display.colouring)
        {
            run.evaluator
                .labels(&run.scene, &LabelSource::Column(name.clone()), progress)?;
        }
        Ok(run)
    }

    /// A column of that name wins over a file of that name.
    fn column_or_file(&mut self, name: &str) -> Outcome<LabelSource> {
        let guessed = self
            .evaluator
            .data(&self.scene, self.progress)?
            .cloud()
            .coordinate_names()
            .to_vec();
        if self.scene.data.read.columns.is_none()
            && guessed.len() > 1
            && guessed.iter().any(|column| column == name)
        {
            // Classes that are numbers can pass for a coordinate, until they are named.
            self.scene.data.read.columns = Some(
                guessed
                    .into_iter()
                    .filter(|column| column != name)
                    .collect(),
            );
        }
        let is_column = self
            .evaluator
            .data(&self.scene, self.progress)?
            .cloud()
            .field(name)
            .is_some();
        let is_file = Path::new(name).exists() || name.contains(std::path::is_separator);
        Ok(if is_file && !is_column {
            LabelSource::File(FileRef::new(name))
        } else {
            LabelSource::Column(name.to_owned())
        })
    }

    fn take_truth(&mut self, name: Option<&str>) -> Outcome<()> {
        if let Some(name) = name {
            self.scene.data.truth = self.column_or_file(name)?;
        }
        Ok(())
    }

    fn measure(&mut self, options: DistanceOptions) -> Outcome<()> {
        options.apply(&mut self.scene);
        let compare = &self.scene.compare;
        if self.is_new
            && compare.units == Units::Length
            && (compare.alpha != 0.0
                || self.cost_asked == Some(crate::solve::EdgeCost::InverseWeight))
        {
            return usage(
                "--units length measures plain length; leave out --alpha and --edge-cost",
            );
        }
        Ok(())
    }

    fn label(
        &mut self,
        options: &ClassifyOptions,
        learners: Option<Vec<MethodName>>,
    ) -> Outcome<()> {
        options.apply(learners, &mut self.scene);
        let Some(name) = &options.labels else {
            return Ok(());
        };
        self.scene.classify.given = Given::From(self.column_or_file(name)?);
        let data = self.evaluator.data(&self.scene, self.progress)?;
        if !self.truth_was_given
            && data
                .dataset
                .label_column
                .as_ref()
                .is_some_and(|column| column.eq_ignore_ascii_case(name))
        {
            // The given labels are not their own truth.
            let other = ["truth", "class"].into_iter().find(|other| {
                !other.eq_ignore_ascii_case(name) && data.cloud().field(other).is_some()
            });
            self.scene.data.truth = other.map_or(LabelSource::None, |other| {
                LabelSource::Column(other.to_owned())
            });
        }
        Ok(())
    }

    fn finish(mut self, keep: Keep, suspects_file: Option<PathBuf>) -> Outcome<Report> {
        let (scene, evaluator, progress) = (&self.scene, &mut self.evaluator, self.progress);
        let (watcher, data) = (
            Watcher::new(progress, None),
            evaluator.data(scene, progress)?,
        );
        let results = match scene.tab {
            Tab::Compare => Results::Compare(evaluator.compare(scene, None, &watcher)?),
            Tab::Depth => Results::Depth(evaluator.depth(scene, None, &watcher)?),
            Tab::Classify => Results::Classify(evaluator.classify(scene, progress)?),
            Tab::Studies => Results::Study(evaluator.study(scene, &watcher)?),
        };
        check_complete(scene, &results, &data)?;
        let mut report = Report::results(evaluator, scene, &results, progress)?;
        for (path, product) in &self.outputs {
            match product {
                Product::Numbers => {
                    let needs_positions = Format::of(path)? == Format::Ply
                        && !(1..=3).contains(&data.cloud().dimensions());
                    let geometry = needs_positions
                        .then(|| evaluator.geometry(scene, progress))
                        .transpose()?;
                    Export {
                        scene,
                        data: &data,
                        results: &results,
                        geometry: geometry.as_deref(),
                    }
                    .write(path, keep, progress)?;
                }
                Product::Figure => {
                    let outcome = evaluator.outcome(scene, &watcher)?;
                    report.json["pixels"] =
                        figure::save(&outcome.view, scene, &outcome.fingerprints, path, progress)?
                            .to_vec()
                            .into();
                }
                Product::Scene => file::save(scene, &evaluator.fingerprints(scene, &data), path)?,
            }
            report = report.wrote(path);
        }
        if let (Some(path), Results::Compare(comparison)) = (suspects_file, &results) {
            write_suspects(
                scene,
                &data,
                comparison.suspects.as_deref().map_or(&[], Vec::as_slice),
                &path,
            )?;
            report = report.wrote(&path);
        }
        Ok(report)
    }
}

/// The window shows what it can of a half-made scene; a command must do what was asked, or fail.
fn check_complete(
    scene: &Scene,
    results: &Results,
    data: &crate::evaluate::LoadedData,
) -> crate::Result<()> {
    ensure!(
        !scene.display.galleries || data.cloud().image.is_some(),
        "galleries need images, and the points of {} are not; leave out --galleries",
        data.name
    );
    match results {
        Results::Classify(found) if found.sides.is_empty() => Err(invalid!(
            "no point of {} is labelled; fill at least one label cell for each class (--labels), or name the true classes to draw from (--truth)",
            data.name
        )),
        Results::Classify(found) => found.priors_problem.clone().map_or(Ok(()), Err),
        _ => Ok(()),
    }
}

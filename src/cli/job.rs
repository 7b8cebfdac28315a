//! A scene on its way from the arguments to the output files.

use super::failure::Failure;
use super::options::{ClassifyOptions, Common, DepthOptions, DistanceOptions, MethodOptions, set};
use super::outputs::{OutputKind, check_place};
use super::report::{self, Report};
use super::typed_names::{rows_typed, source_typed};
use crate::error::{ensure, invalid};
use crate::evaluate::{Answer, Evaluator, LoadedData, Results, Stamped};
use crate::export::{
    Export, Keep, require_csv, write_isolines, write_measurements, write_paths, write_suspects,
};
use crate::graph::NeighbourSearch;
use crate::io::{Format, check_name_for_lines};
use crate::scene::{Colouring, Given, LabelSource, Scene, SourceChoice, Study, Tab, Units, file};
use crate::solve::EdgeCost;
use crate::view::Outcome;
use crate::{Progress, Result, Warning, WarningKind, figure};
use clap::ArgMatches;
use std::path::Path;

/// What every command is given, besides its own arguments.
#[derive(Clone, Copy)]
pub(super) struct Invocation<'a> {
    pub(super) seed: Option<u64>,
    /// What was typed after the command's name.
    pub(super) matches: &'a ArgMatches,
    pub(super) progress: &'a Progress,
}

/// A command starts a job, applies its own options, and finishes it.
pub(super) struct Job<'a> {
    pub(super) scene: Scene,
    /// False for a stored scene or a preset.
    pub(super) is_new: bool,
    /// The scene was stored as a study of trials, and so has a count of its own.
    pub(super) had_trials: bool,
    pub(super) stored_tab: Tab,
    /// Which rows go in the files of numbers.
    pub(super) keep: Keep,
    pub(super) suspects_file: Option<&'a Path>,
    common: &'a Common,
    outputs: Vec<(&'a Path, OutputKind)>,
    /// About options that were given, and cannot act.
    warnings: Vec<Warning>,
    evaluator: Evaluator,
    progress: &'a Progress,
}

impl<'a> Job<'a> {
    /// Opens the input and applies the shared options. Without a `tab` or a `study`, the scene
    /// keeps its own. Whatever is wrong with the outputs is said now, not after the work.
    pub(super) fn start(
        common: &'a Common,
        tab: Option<Tab>,
        study: Option<Study>,
        invocation: Invocation<'a>,
    ) -> Result<Self, Failure> {
        let Invocation { seed, progress, .. } = invocation;
        let files = &common.files;
        let mut evaluator = Evaluator::default();
        let (mut scene, is_new) = files.input.open(seed, &mut evaluator, progress)?;
        let had_trials = scene.tab == Tab::Studies && scene.study.kind == Study::Trials;
        let stored_tab = scene.tab;
        set(&mut scene.tab, tab);
        set(&mut scene.study.kind, study);
        set(&mut scene.data.join, files.join);
        let mut outputs = Vec::new();
        for path in &files.output {
            outputs.push((path.as_path(), OutputKind::of(path, scene.tab)?));
            check_place(path, &scene)?;
        }
        let mut job = Self {
            scene,
            is_new,
            had_trials,
            stored_tab,
            keep: Keep::Results,
            suspects_file: None,
            common,
            outputs,
            warnings: Vec::new(),
            evaluator,
            progress,
        };
        // A file of edges bears on how the input is read, and typed options win over those for hubs.
        common.graph.apply(&mut job.scene);
        if is_new && job.scene.data.input.as_shape().is_none() {
            let data = job.data()?;
            job.scene.adapt_to_hubs(&data.dataset);
            common.graph.apply(&mut job.scene);
        }
        common.figure.apply(&mut job.scene);
        if common.figure.grid.is_some() {
            job.check_the_grid();
        }
        if let Some(name) = &files.truth {
            job.scene.data.truth = job.column_or_file(name)?;
        }
        if common.figure.colour_by.is_some() {
            job.find_colour_column()?;
        }
        if let Some(name) = &common.figure.plot_column {
            let data = job.data()?;
            if data.cloud().column(name).is_none() {
                data.field(name)?;
            }
        }
        Ok(job)
    }

    /// Warns that the option has no effect; `reason` says why.
    pub(super) fn warn_of_idle(&mut self, option: &str, reason: &str) {
        let fact = format!("{option} has no effect {reason}");
        self.warnings.push(WarningKind::IdleOption.says(fact));
    }

    fn check_the_grid(&mut self) {
        let mut kinds = self.outputs.iter().map(|&(_, kind)| kind);
        if self.scene.grid().is_none() {
            let reason = "here; it is for distances, depth and labels, and trials have --sweep";
            self.warn_of_idle("--grid", reason);
        } else if !kinds.any(|kind| matches!(kind, OutputKind::Figure | OutputKind::Scene)) {
            self.warn_of_idle("--grid", "without a figure; add one, such as -o grid.png");
        }
    }

    pub(super) fn apply_distance(&mut self, options: &DistanceOptions) -> Result<(), Failure> {
        let rows = match &options.source {
            Some(typed) => Some(rows_typed(typed, "--source", &*self.data()?)?),
            None => None,
        };
        options.apply(rows, &mut self.scene)?;
        let compare = &self.scene.compare;
        let is_weighted =
            compare.alpha != 0.0 || self.common.graph.edge_cost == Some(EdgeCost::InverseWeight);
        if self.is_new && compare.units == Units::Length && is_weighted {
            return Err(Failure::usage(
                "--units length measures plain length; leave out --alpha and --edge-cost",
            ));
        }
        Ok(())
    }

    pub(super) fn apply_depth(&mut self, options: &DepthOptions) -> Result<()> {
        options.apply(&mut self.scene);
        if let Some(name) = &options.by {
            self.scene.data.truth = self.column_or_file(name)?;
        }
        Ok(())
    }

    pub(super) fn apply_classify(
        &mut self,
        options: &ClassifyOptions,
        methods: &MethodOptions,
    ) -> Result<()> {
        options.apply(methods, &mut self.scene);
        let Some(name) = &options.labels else {
            return Ok(());
        };
        let source = self.column_or_file(name)?;
        let data = self.data()?;
        // The given labels are not their own truth.
        if self.common.files.truth.is_none()
            && let LabelSource::Column(name) = &source
            && let Some(guessed_truth) = &data.dataset.label_column
            && guessed_truth.eq_ignore_ascii_case(name)
        {
            self.scene.data.truth = truth_other_than(name, &data);
        }
        self.scene.classify.given = Given::From(source);
        Ok(())
    }

    /// The files of numbers get the table of measurements, rather than a value for each point.
    pub(super) fn write_only_measurements(&mut self) -> Result<(), Failure> {
        for (path, kind) in &mut self.outputs {
            if let OutputKind::Numbers = kind {
                require_csv(path).map_err(Failure::usage)?;
                *kind = OutputKind::Measurements;
            }
        }
        Ok(())
    }

    pub(super) fn write_lines(
        &mut self,
        path: Option<&'a Path>,
        kind: OutputKind,
    ) -> Result<(), Failure> {
        let Some(path) = path else { return Ok(()) };
        check_name_for_lines(path).map_err(Failure::usage)?;
        check_place(path, &self.scene)?;
        if self.outputs.iter().any(|&(other, _)| other == path) {
            return Err(Failure::usage(format!(
                "{} is named twice; give the lines a file of their own",
                path.display()
            )));
        }
        self.outputs.push((path, kind));
        Ok(())
    }

    /// Evaluates the scene, writes the files and reports.
    pub(super) fn finish(mut self) -> Result<Report, Failure> {
        let data = self.data()?;
        // Options may have named further inputs by now.
        for (path, _) in &self.outputs {
            file::refuse_to_overwrite_input(&self.scene, path)?;
        }
        let answer = self.evaluator.answer(&self.scene, self.progress)?;
        check_complete(&self.scene, &answer.results, &data)?;
        let mut report = report::results(&mut self.evaluator, &self.scene, &answer, self.progress)?;
        let input = &self.common.files.input;
        if input.neighbours == Some(NeighbourSearch::Approximate)
            && answer.neighbour_recall.is_none()
        {
            let reason = "here; it is for the k nearest of over 2,000 points in over 8 dimensions";
            self.warn_of_idle("--neighbours approximate", reason);
        }
        report.warnings.append(&mut self.warnings);
        let idle_features = input.idle_feature_warnings(self.scene.data.features);
        report.warnings.extend(idle_features);
        self.write_files(&answer, &mut report)?;
        Ok(report)
    }

    fn write_files(&mut self, answer: &Answer, report: &mut Report) -> Result<()> {
        let (scene, data, progress) = (&self.scene, &answer.data, self.progress);
        for &(path, kind) in &self.outputs {
            match kind {
                OutputKind::Numbers => {
                    let has_positions = (1..=3).contains(&data.cloud().dimensions());
                    let geometry = if Format::of(path)? == Format::Ply && !has_positions {
                        Some(self.evaluator.geometry(scene, progress)?)
                    } else {
                        None
                    };
                    let export = Export {
                        scene,
                        data,
                        results: &answer.results,
                        geometry: geometry.as_deref(),
                        keeps_columns: self.common.files.keep_columns,
                    };
                    export.write(path, self.keep, progress)?;
                }
                OutputKind::Measurements => {
                    write_measurements(scene, data, &answer.measurements, path)?
                }
                OutputKind::Paths => write_paths(scene, data, &answer.measurements, path)?,
                OutputKind::Isolines => {
                    let Results::Compare(comparison) = &answer.results else {
                        return Err(invalid!(
                            "no source is placed, so there are no isolines; name one (--source)"
                        ));
                    };
                    let geometry = self.evaluator.geometry(scene, progress)?;
                    write_isolines(scene, data, &geometry, comparison, path, progress)?;
                }
                OutputKind::Figure => {
                    let outcome = Outcome::new(self.evaluator.evaluate(scene, progress, None)?);
                    let pixels =
                        figure::save(&outcome.view, scene, &outcome.fingerprints, path, progress)?;
                    report.json["pixels"] = pixels.into();
                }
                OutputKind::Scene => file::save(scene, &self.evaluator.fingerprints(scene), path)?,
            }
            report.add_written(path);
        }
        // Only distances have suspects.
        if let (Some(path), Results::Compare(comparison)) = (self.suspects_file, &answer.results) {
            write_suspects(scene, data, &comparison.suspects(), path)?;
            report.add_written(path);
        }
        Ok(())
    }

    pub(super) fn data(&mut self) -> Result<Stamped<LoadedData>> {
        self.evaluator.data(&self.scene, self.progress)
    }

    /// Fails if the scene is coloured by a column or a file that is not there.
    fn find_colour_column(&mut self) -> Result<()> {
        let options = &self.common.figure;
        let Colouring::Field(typed) = &self.scene.display.colouring else {
            return Ok(());
        };
        let typed = typed.clone();
        let data = self.data()?;
        let name = match source_typed(&typed, &data) {
            LabelSource::Column(name) if data.cloud().column(&name).is_none() => {
                self.scene.display.colouring = match name.as_str() {
                    "difference" => Colouring::Difference,
                    "height" => Colouring::Height,
                    "plain" => Colouring::Plain,
                    "stretch" => Colouring::Stretch,
                    _ => return data.field(&name).map(drop),
                };
                return Ok(());
            }
            LabelSource::File(mut file) => {
                file.title.clone_from(&options.colour_name);
                // A column of that name would be found first.
                if self.data()?.cloud().field(&file.column_name()).is_some() {
                    file.title = Some(format!("{} (given)", file.column_name()));
                }
                self.scene.data.more_fields.push_mut(file).column_name()
            }
            LabelSource::Column(name) => {
                if options.colour_name.is_some() {
                    self.warn_of_idle("--colour-name", "on a column of the input");
                }
                name
            }
            LabelSource::Auto | LabelSource::None => return Ok(()),
        };
        self.scene.display.quantity = options.colour_bar.then(|| name.clone());
        self.scene.display.colouring = Colouring::Field(name);
        Ok(())
    }

    fn column_or_file(&mut self, typed: &str) -> Result<LabelSource> {
        let source = source_typed(typed, &*self.data()?);
        if let LabelSource::Column(name) = &source {
            self.drop_from_guessed_coordinates(name)?;
        }
        Ok(source)
    }

    /// Classes that are numbers can pass for a coordinate, until they are named.
    fn drop_from_guessed_coordinates(&mut self, name: &str) -> Result<()> {
        let mut coordinates = self.data()?.cloud().written_names().to_vec();
        let were_guessed = self.scene.data.read.columns.is_none();
        let is_coordinate = coordinates.iter().any(|column| column == name);
        if were_guessed && is_coordinate && coordinates.len() > 1 {
            coordinates.retain(|column| column != name);
            self.scene.data.read.columns = Some(coordinates);
        }
        Ok(())
    }
}

/// A column that is named like the true classes and is not `given`, if there is one.
fn truth_other_than(given: &str, data: &LoadedData) -> LabelSource {
    for name in ["truth", "class"] {
        if !name.eq_ignore_ascii_case(given) && data.cloud().field(name).is_some() {
            return LabelSource::Column(name.to_owned());
        }
    }
    LabelSource::None
}

/// The window shows what it can of a half-made scene; a command must do what was asked, or fail.
fn check_complete(scene: &Scene, results: &Results, data: &LoadedData) -> Result<()> {
    ensure!(
        !scene.display.galleries || data.cloud().image.is_some(),
        "galleries need images, and the points of {} are not; leave out --galleries",
        data.name
    );
    if let (Results::Unsolved, SourceChoice::Rows(rows)) = (results, &scene.compare.sources)
        && scene.tab == Tab::Compare
    {
        for &row in rows {
            data.index_of(row, "source")?;
        }
    }
    let Results::Classify(classification) = results else {
        return Ok(());
    };
    ensure!(
        !classification.sides.is_empty(),
        "no point of {} is labelled; fill at least one label cell for each class (--labels), \
         or name the true classes to draw from (--truth)",
        data.name
    );
    match &classification.priors_problem {
        Some(problem) => Err(problem.clone()),
        None => Ok(()),
    }
}

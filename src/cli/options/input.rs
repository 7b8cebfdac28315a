//! What to open, and how to read it.

use super::given::{set, set_some};
use super::steps::StepOptions;
use crate::cli::failure::Failure;
use crate::cli::values;
use crate::cloud::{Features, Scaling};
use crate::evaluate::Evaluator;
use crate::graph::NeighbourSearch;
use crate::scene::file::{self, Opened};
use crate::scene::{PointSource, Scene};
use crate::{Error, Progress, Warning, WarningKind};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(crate) struct InputOptions {
    /// A file or folder, a scene, shape:NAME or preset:NAME
    #[arg(help_heading = None)]
    input: PathBuf,
    /// Points of a shape
    #[arg(long, value_name = "N", value_parser = values::counting)]
    pub(crate) points: Option<usize>,
    /// Deviation of the noise on a shape
    #[arg(
        long,
        value_name = "S",
        value_parser = values::not_negative,
        allow_negative_numbers = true
    )]
    noise: Option<f64>,
    /// Stray points scattered around a shape
    #[arg(long, value_name = "N", value_parser = values::whole)]
    strays: Option<usize>,
    /// The coordinate columns, by name or by number from 1; 2-5 is a range
    #[arg(long, value_name = "x,y,z", value_delimiter = ',')]
    columns: Option<Vec<String>>,
    /// What separates cells: a character, or tab or space [default: from the content]
    #[arg(long, value_name = "C", value_parser = values::separator)]
    separator: Option<char>,
    /// The decimal mark [default: from the content]
    #[arg(long, value_name = "MARK", value_parser = values::either(["comma", "point"]))]
    decimal: Option<bool>,
    /// Whether a line names the columns [default: from the content]
    #[arg(long, value_name = "ANSWER", value_parser = values::either(["yes", "no"]))]
    header: Option<bool>,
    /// The text encoding, such as windows-1251 [default: from the content]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Whether the coordinates are longitude and latitude [default: by their names, as a LAS file says, or as they seem]
    #[arg(long, value_name = "ANSWER", value_parser = values::either(["yes", "no"]))]
    degrees: Option<bool>,
    /// The unit of lengths, such as mm; they are converted to it from one that the file names [default: the file's]
    #[arg(long, value_name = "NAME")]
    unit: Option<String>,
    /// The file names the wrong unit, so convert nothing
    #[arg(long, requires = "unit")]
    rename_unit: bool,
    /// A workbook's sheet, by name or by number from 1 [default: the one with the most numbers]
    #[arg(long, value_name = "SHEET")]
    sheet: Option<String>,
    /// Whether (1.5), 1.5-, $1.50 and 5% are numbers, and a row of totals is no point [default: yes]
    #[arg(long, value_name = "ANSWER", value_parser = values::either(["yes", "no"]))]
    accounting: Option<bool>,
    /// The column that names the rows [default: one of text that differs from row to row]
    #[arg(long, value_name = "COLUMN|none")]
    names: Option<String>,
    /// What becomes of a row of measurements with an empty cell [default: fill, from the rows most like it]
    #[arg(long, value_name = "WHAT", value_parser = values::either(["fill", "skip"]))]
    empty_cells: Option<bool>,
    /// Columns of text to measure by too [default: none, except for outliers]
    #[arg(long, value_name = "A,B,…|none", value_delimiter = ',')]
    categories: Option<Vec<String>>,
    /// What becomes of the points that a LAS file marks as withheld [default: skip]
    #[arg(long, value_name = "WHAT", value_parser = values::either(["keep", "skip"]))]
    withheld: Option<bool>,
    /// Standardise the columns; auto does if they are named and plainly in unlike units [default: auto]
    #[arg(long, value_parser = values::one_of::<Scaling>(&["auto", "standard", "none"]))]
    scale: Option<Scaling>,
    /// How the k nearest of wide rows are found [default: auto, which is exact up to 100,000 rows]
    #[arg(
        long,
        value_name = "SEARCH",
        value_parser = values::one_of::<NeighbourSearch>(&["auto", "exact", "approximate"])
    )]
    pub(crate) neighbours: Option<NeighbourSearch>,
    /// Measure neighbours on this file's rows, such as a pretrained network's from peikonal-features; matched by name, or else in order
    #[arg(long, value_name = "FILE")]
    features_from: Option<PathBuf>,
    /// Passes over the data for --features autoencoder [default: 100]
    #[arg(long, value_name = "N", value_parser = values::counting)]
    epochs: Option<usize>,
    /// For --features autoencoder and patches, apart from --seed so that new draws train nothing [default: 0]
    #[arg(long, value_name = "N")]
    training_seed: Option<u64>,
    /// What a network's or a square table's numbers are [default: by their name, or their pattern]
    #[arg(long, value_name = "KIND", value_parser = values::either(["costs", "strengths"]))]
    edge_values: Option<bool>,
    /// Whether each listed edge also runs the other way [default: by the header and the comments]
    #[arg(long, value_name = "ANSWER", value_parser = values::either(["yes", "no"]))]
    undirected: Option<bool>,
    // The heading ends here, or it would run on over the options of each command.
    #[command(flatten, next_help_heading = None)]
    steps: StepOptions,
}

impl InputOptions {
    pub(crate) fn usual_features(&self) -> Features {
        match self.features_from {
            Some(_) => Features::Attached,
            None => Features::Raw,
        }
    }

    /// One for each option about features that has no effect on these.
    pub(crate) fn idle_feature_warnings(&self, features: Features) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self.epochs.is_some() && features != Features::Autoencoder {
            let fact = "--epochs has no effect without --features autoencoder";
            warnings.push(WarningKind::IdleOption.says(fact));
        }
        let is_trained = matches!(features, Features::Autoencoder | Features::Patches);
        if self.training_seed.is_some() && !is_trained {
            let fact = "--training-seed has no effect without --features autoencoder or patches";
            warnings.push(WarningKind::IdleOption.says(fact));
        }
        if self.features_from.is_some() && features != Features::Attached {
            let fact = "--features-from has no effect beside --features";
            warnings.push(WarningKind::IdleOption.says(fact));
        }
        warnings
    }

    /// The scene, and whether it is new rather than stored or a preset.
    pub(crate) fn open(
        &self,
        seed: Option<u64>,
        evaluator: &mut Evaluator,
        progress: &Progress,
    ) -> Result<(Scene, bool), Failure> {
        let (mut scene, is_new) = match file::open(&self.input) {
            Ok(Opened::Points(input)) => (Scene::of(input), true),
            Ok(Opened::Scene(scene)) => (*scene, false),
            Err(Error::Invalid(unknown_name)) => return Err(Failure::Usage(unknown_name)),
            Err(error) => return Err(error.into()),
        };
        evaluator.settle(&mut scene, progress)?;
        set(&mut scene.seed, seed);
        self.apply_to_shape(&mut scene.data.input, seed)?;
        let read = &mut scene.data.read;
        set_some(&mut read.columns, self.columns.clone());
        set_some(&mut read.separator, self.separator);
        set_some(&mut read.decimal_comma, self.decimal);
        set_some(&mut read.header, self.header);
        set_some(&mut read.encoding, self.encoding.clone());
        set_some(&mut read.degrees, self.degrees);
        set_some(&mut read.sheet, self.sheet.clone());
        set_some(&mut read.accounting, self.accounting);
        set_some(&mut read.names, self.names.clone());
        set_some(&mut read.fill_empty_cells, self.empty_cells);
        set_some(&mut read.categories, self.categories.clone());
        set_some(&mut read.keep_withheld, self.withheld);
        set_some(&mut read.costs, self.edge_values);
        set_some(&mut read.undirected, self.undirected);
        set(&mut scene.data.scaling, self.scale);
        set(&mut scene.data.neighbours, self.neighbours);
        set(&mut scene.data.training.epochs, self.epochs);
        set(&mut scene.data.training.seed, self.training_seed);
        if let Some(path) = &self.features_from {
            scene.data.attach_features(path);
        }
        if self.unit.is_some() {
            scene.data.unit.clone_from(&self.unit);
            scene.data.renames_unit = self.rename_unit;
        }
        for mut step in self.steps.steps.iter().cloned() {
            if let Some(by) = step.scoring_mut() {
                *by = scene.data.scoring();
            }
            scene.data.steps.push(step);
        }
        Ok((scene, is_new))
    }

    /// Refuses a shape's options for a file, and a file's columns for a shape.
    fn apply_to_shape(&self, input: &mut PointSource, seed: Option<u64>) -> Result<(), Failure> {
        let PointSource::Shape {
            points,
            noise,
            seed: shape_seed,
            strays,
            ..
        } = input
        else {
            if self.points.is_some() || self.noise.is_some() || self.strays.is_some() {
                return Err(Failure::usage(
                    "--points, --noise and --strays are for shape:NAME; leave them out for a file",
                ));
            }
            return Ok(());
        };
        if self.columns.is_some() {
            return Err(Failure::usage(
                "--columns is for files; a shape has only its own coordinates",
            ));
        }
        set(points, self.points);
        set(noise, self.noise);
        set(strays, self.strays);
        set(shape_seed, seed);
        Ok(())
    }
}

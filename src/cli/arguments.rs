//! The commands and their arguments.

use super::options::{
    ClassifyOptions, Common, CutOptions, DepthOptions, DistanceOptions, FEATURES, FileOptions,
    GraphOptions, InputOptions, LengthOptions, MeasureOptions, MethodOptions, NeckOptions,
    PROJECTIONS, PictureOptions,
};
use super::values::{self, one_of};
use crate::cloud::Features;
use crate::graph::Metric;
use crate::scene::{Grid, MethodChoice, MethodName, Projection, Study, Tab};
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;

const EXAMPLES: &str = "Examples:
  peikonal scan.ply
  peikonal distance scan.ply --source 0 --units length -o lengths.csv
  peikonal measure site.laz --keep classification=2 --between 120,4500 -o lengths.csv
  peikonal unroll scan.ply -o flat.csv -o flat.png
  peikonal classify table.csv --labels species --priors equal -o labels.csv
  peikonal outliers scan.ply --rows kept -o clean.ply
  peikonal figure preset:robustness -o figure.pdf --size 180mm";

/// Robust distances, data depth and labels on point clouds, by the p-eikonal equation.
///
/// Without a command, opens the window.
#[derive(Parser)]
#[command(
    name = "peikonal",
    version,
    after_help = EXAMPLES,
    override_usage = "peikonal [INPUT]\n       peikonal <COMMAND> [OPTIONS]"
)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    /// A file or folder, a scene, a figure that carries one, shape:NAME or preset:NAME
    pub(super) input: Option<PathBuf>,
    /// Seed for shapes, added edges, candidates and drawn labels [default: 0]
    #[arg(long, global = true, value_name = "S", help_heading = "General")]
    pub(super) seed: Option<u64>,
    /// Threads to use; results do not depend on it [default: all]
    #[arg(
        long,
        global = true,
        value_name = "N",
        value_parser = clap::value_parser!(u16).range(1..=1024),
        help_heading = "General"
    )]
    pub(super) threads: Option<u16>,
    /// Print one JSON object on standard output, and nothing else there
    #[arg(long, global = true, help_heading = "General")]
    pub(super) json: bool,
}

const TWO_METHODS: &[&str] = &["p-eikonal", "dijkstra", "both"];

#[derive(Subcommand)]
pub(super) enum Command {
    #[command(flatten)]
    Reporting(Box<ReportingCommand>),
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

// The commands that end in a report. clap would show a doc comment here as the program's help.
#[derive(Subcommand)]
pub(super) enum ReportingCommand {
    /// Say what a file holds and how it was read
    Info(InputOptions),
    /// Write a generated shape, or convert, crop or thin a file
    Generate(GenerateArguments),
    /// Distances from sources, by p-eikonal and Dijkstra
    #[command(allow_negative_numbers = true)]
    Distance(DistanceArguments),
    /// The median, and each point's depth
    #[command(allow_negative_numbers = true)]
    Depth(DepthArguments),
    /// Labels for all points from labels for a few
    #[command(allow_negative_numbers = true)]
    Classify(ClassifyArguments),
    /// Accuracy over random draws of the labelled points, with and without priors
    #[command(allow_negative_numbers = true)]
    Trials(TrialsArguments),
    /// Measure what the theory predicts, as a table and a figure
    #[command(
        allow_negative_numbers = true,
        mut_arg("input", |input| input.required(false).default_value("preset:disc"))
    )]
    Study(StudyArguments),
    /// Draw a figure of a cloud, a scene or a preset; needs no display
    #[command(allow_negative_numbers = true, mut_arg("output", |output| output.required(true)))]
    Figure(FigureArguments),
    /// List the presets
    Presets,
    /// Lengths between points along the surface, girths and areas
    #[command(allow_negative_numbers = true)]
    Measure(MeasureArguments),
    /// A score for how odd each point is, and which are outliers
    Outliers(OutliersArguments),
    /// Lay the cloud flat, so that lengths along it become straight lines (Isomap)
    #[command(allow_negative_numbers = true)]
    Unroll(UnrollArguments),
    /// Lengths between all rows, between some, or from a few to all
    #[command(allow_negative_numbers = true)]
    Matrix(MatrixArguments),
}

#[derive(Args)]
pub(super) struct GenerateArguments {
    #[command(flatten)]
    pub(super) input: InputOptions,
    /// Write these in place of the coordinates [default: raw]
    #[arg(long, value_parser = one_of::<Features>(FEATURES))]
    pub(super) features: Option<Features>,
    /// Or write the places that a wide table or a network is drawn at, and its other columns
    #[arg(long, value_parser = one_of::<Projection>(PROJECTIONS))]
    pub(super) projection: Option<Projection>,
    /// Project to two dimensions rather than three
    #[arg(long, requires = "projection")]
    pub(super) flat: bool,
    /// A .csv, .ply, .npy, .las or .laz file
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: PathBuf,
}

#[derive(Args)]
pub(super) struct DistanceArguments {
    #[command(flatten)]
    pub(super) common: Common,
    /// [default: both]
    #[arg(long, value_parser = one_of::<MethodChoice>(TWO_METHODS))]
    pub(super) method: Option<MethodChoice>,
    #[command(flatten)]
    pub(super) distance: DistanceOptions,
    /// Write the edges that cross the necks to this .csv file
    #[arg(long, value_name = "FILE", help_heading = "Distance")]
    pub(super) suspects: Option<PathBuf>,
    /// Write the isolines that a figure shows to this .csv, .obj or .dxf file
    #[arg(long, value_name = "FILE", help_heading = "Distance")]
    pub(super) isolines: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct MeasureArguments {
    #[command(flatten)]
    pub(super) common: Common,
    #[command(flatten)]
    pub(super) measures: MeasureOptions,
    /// Write the paths, sections and outlines to this .csv, .obj or .dxf file, in the input's coordinates
    #[arg(long, value_name = "FILE", help_heading = "Measuring")]
    pub(super) paths: Option<PathBuf>,
    #[command(flatten)]
    pub(super) necks: NeckOptions,
}

#[derive(Args)]
pub(super) struct UnrollArguments {
    /// [default: both]
    #[arg(long, value_parser = one_of::<MethodChoice>(TWO_METHODS))]
    pub(super) method: Option<MethodChoice>,
    /// The map's dimension; a figure shows the first two [default: 2]
    #[arg(long, value_name = "N", value_parser = values::counting)]
    pub(super) components: Option<usize>,
    /// Measure from this many spread-out points of each piece [default: 32, or 4 a component]
    #[arg(long, value_name = "N", value_parser = values::counting)]
    pub(super) landmarks: Option<usize>,
    #[command(flatten)]
    pub(super) common: Common,
    #[command(flatten)]
    pub(super) lengths: LengthOptions,
}

#[derive(Args)]
pub(super) struct MatrixArguments {
    /// A .npy file, or a .csv with the rows' names
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: PathBuf,
    /// [default: p-eikonal]
    #[arg(long, value_parser = one_of::<MethodName>(&["p-eikonal", "dijkstra"]))]
    pub(super) method: Option<MethodName>,
    /// Only between these rows, counted from 0, or the rows with these names
    #[arg(long, value_name = "I,J,…")]
    pub(super) rows: Option<Vec<String>>,
    /// Or from this many spread-out rows to all
    #[arg(long, value_name = "N", value_parser = values::counting, conflicts_with = "rows")]
    pub(super) landmarks: Option<usize>,
    #[command(flatten)]
    pub(super) input: InputOptions,
    #[command(flatten)]
    pub(super) graph: GraphOptions,
    #[command(flatten)]
    pub(super) lengths: LengthOptions,
}

#[derive(Args)]
pub(super) struct DepthArguments {
    #[command(flatten)]
    pub(super) common: Common,
    /// [default: p-eikonal]
    #[arg(long, value_parser = one_of::<MethodChoice>(TWO_METHODS))]
    pub(super) method: Option<MethodChoice>,
    #[command(flatten)]
    pub(super) depth: DepthOptions,
    /// Write whole input rows, of only the kept points or only the outliers
    #[arg(
        long,
        requires = "outliers",
        value_parser = values::either(["kept", "cut"]),
        help_heading = "Depth"
    )]
    pub(super) rows: Option<bool>,
}

#[derive(Args)]
pub(super) struct OutliersArguments {
    #[command(flatten)]
    pub(super) files: FileOptions,
    #[command(flatten)]
    pub(super) cut: CutOptions,
    /// Write whole input rows, of only the kept points or only the outliers
    #[arg(long, value_parser = values::either(["kept", "cut"]))]
    pub(super) rows: Option<bool>,
    /// What neighbours are measured on [default: raw]
    #[arg(long, value_parser = one_of::<Features>(FEATURES))]
    pub(super) features: Option<Features>,
    /// [default: euclidean with raw and pca features, else angular]
    #[arg(long, value_parser = one_of::<Metric>(&["euclidean", "angular"]))]
    pub(super) metric: Option<Metric>,
    #[command(flatten)]
    pub(super) figure: PictureOptions,
}

#[derive(Args)]
pub(super) struct ClassifyArguments {
    #[command(flatten)]
    pub(super) common: Common,
    #[command(flatten)]
    pub(super) methods: MethodOptions,
    #[command(flatten)]
    pub(super) classify: ClassifyOptions,
}

#[derive(Args)]
pub(super) struct TrialsArguments {
    #[command(flatten)]
    pub(super) common: Common,
    #[command(flatten)]
    pub(super) methods: MethodOptions,
    /// Numbers of labelled points in each class [default: 1,2,3,4,5]
    #[arg(long, value_name = "N,…", value_delimiter = ',', value_parser = values::counting)]
    pub(super) per_class: Option<Vec<usize>>,
    /// Draws for each number of labels [default: 100, or as a scene of trials says]
    #[arg(long, value_name = "N", value_parser = values::counting)]
    pub(super) trials: Option<usize>,
    /// Accuracy against alpha, p, knn, epsilon or corrupt, by default for p-eikonal at 1 label
    #[arg(long, value_name = "alpha=0,1,2,…", value_parser = values::grid)]
    pub(super) sweep: Option<Grid>,
}

#[derive(Args)]
pub(super) struct StudyArguments {
    /// robustness and towards-dijkstra run on INPUT; the others on shapes of their own
    #[arg(
        value_parser = one_of::<Study>(&["robustness", "towards-dijkstra", "convergence", "cones"])
    )]
    pub(super) study: Study,
    #[command(flatten)]
    pub(super) common: Common,
    #[command(flatten)]
    pub(super) distance: DistanceOptions,
    /// Seeds to average over [default: 5]
    #[arg(long, value_name = "N", value_parser = values::counting)]
    pub(super) repeats: Option<usize>,
}

#[derive(Args)]
pub(super) struct FigureArguments {
    #[command(flatten)]
    pub(super) common: Common,
    /// What to show [default: compare, or the scene's own]
    #[arg(long, value_parser = one_of::<Tab>(&["compare", "depth", "classify", "outliers", "measure"]))]
    pub(super) tab: Option<Tab>,
    /// Solve nothing, and draw the cloud once: in its own colours, or as --colour-by says
    #[arg(long, conflicts_with_all = ["tab", "source", "rim", "labels", "per_class", "share", "threshold"])]
    pub(super) cloud_only: bool,
    #[command(flatten)]
    pub(super) methods: MethodOptions,
    #[command(flatten)]
    pub(super) distance: DistanceOptions,
    #[command(flatten)]
    pub(super) depth: DepthOptions,
    #[command(flatten)]
    pub(super) classify: ClassifyOptions,
    #[command(flatten)]
    pub(super) cut: CutOptions,
}

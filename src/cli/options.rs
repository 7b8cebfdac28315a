//! Groups of options, and what each does to a scene. An option that is not given leaves the scene as it is.

use super::Failure;
use super::values::{self, PriorsOrNone, Size, one_of};
use crate::Error;
use crate::cloud::Features;
use crate::graph::{Kernel, Metric};
use crate::scene::file::{self, Opened};
use crate::scene::*;
use crate::solve::EdgeCost;
use clap::Args;
use std::path::PathBuf;

pub(super) const FEATURES: &[&str] = &["raw", "pca", "gradients"];

fn set<T>(slot: &mut T, given: Option<T>) {
    if let Some(value) = given {
        *slot = value;
    }
}

#[derive(Args)]
pub(super) struct InputOptions {
    /// A file or folder, a scene, shape:NAME or preset:NAME
    input: PathBuf,
    /// Points of a shape
    #[arg(long, value_name = "N", value_parser = values::counting, help_heading = "Input")]
    pub(super) points: Option<usize>,
    /// Deviation of the noise on a shape
    #[arg(long, value_name = "S", value_parser = values::not_negative, allow_negative_numbers = true, help_heading = "Input")]
    noise: Option<f64>,
    /// Stray points scattered around a shape
    #[arg(long, value_name = "N", value_parser = values::whole, help_heading = "Input")]
    strays: Option<usize>,
    /// The coordinate columns, by name or by number from 1; 2-5 is a range
    #[arg(
        long,
        value_name = "x,y,z",
        value_delimiter = ',',
        help_heading = "Input"
    )]
    columns: Option<Vec<String>>,
    /// What separates cells: a character, or tab or space [default: from the content]
    #[arg(long, value_name = "C", value_parser = values::separator, help_heading = "Input")]
    separator: Option<char>,
    /// The decimal mark [default: from the content]
    #[arg(long, value_name = "MARK", value_parser = values::either(["comma", "point"]), help_heading = "Input")]
    decimal: Option<bool>,
    /// Whether a line names the columns [default: from the content]
    #[arg(long, value_name = "ANSWER", value_parser = values::either(["yes", "no"]), help_heading = "Input")]
    header: Option<bool>,
    /// The text encoding, such as windows-1251 [default: from the content]
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    encoding: Option<String>,
}

impl InputOptions {
    /// The scene, and whether it is a new one rather than a stored one or a preset.
    pub(super) fn into_scene(self, seed: Option<u64>) -> Result<(Scene, bool), Failure> {
        let (mut scene, is_new) = match file::open(&self.input) {
            Ok(Opened::Input(input)) => (Scene::of(input), true),
            Ok(Opened::Scene(scene)) => (*scene, false),
            Err(Error::Invalid(unknown_name)) => return Err(Failure::Usage(unknown_name)),
            Err(error) => return Err(error.into()),
        };
        set(&mut scene.seed, seed);
        if let Input::Shape {
            points,
            noise,
            seed: shape_seed,
            strays,
            ..
        } = &mut scene.data.input
        {
            set(points, self.points);
            set(noise, self.noise);
            set(strays, self.strays);
            set(shape_seed, seed);
            if self.columns.is_some() {
                return Err(Failure::Usage(
                    "--columns is for files; a shape has only its own coordinates".to_owned(),
                ));
            }
        } else if self.points.or(self.strays).is_some() || self.noise.is_some() {
            return Err(Failure::Usage(
                "--points, --noise and --strays are for shape:NAME; leave them out for a file"
                    .to_owned(),
            ));
        }
        let read = &mut scene.data.read;
        set(&mut read.columns, self.columns.map(Some));
        set(&mut read.separator, self.separator.map(Some));
        set(&mut read.decimal_comma, self.decimal.map(Some));
        set(&mut read.header, self.header.map(Some));
        set(&mut read.encoding, self.encoding.map(Some));
        Ok((scene, is_new))
    }
}

/// What every command that solves takes.
#[derive(Args)]
pub(super) struct Common {
    #[command(flatten)]
    pub(super) input: InputOptions,
    /// Results (.csv, .ply, .npy), a figure (.png, .svg, .pdf, .gif) or the scene (.peikonal); may be repeated
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Vec<PathBuf>,
    /// The true classes [default: the column that looks like them]
    #[arg(long, value_name = "COLUMN|FILE", help_heading = "Input")]
    pub(super) truth: Option<String>,
    #[command(flatten)]
    pub(super) graph: GraphOptions,
    #[command(flatten)]
    pub(super) figure: PictureOptions,
}

#[derive(Args)]
#[command(next_help_heading = "Graph and equation")]
pub(super) struct GraphOptions {
    /// Join points within this distance [default: a graph chosen from the data]
    #[arg(long, value_name = "E", value_parser = values::positive, conflicts_with_all = ["knn", "edges"])]
    pub(super) epsilon: Option<f64>,
    /// Join each point to this many nearest
    #[arg(long, value_name = "K", value_parser = values::counting, conflicts_with = "edges")]
    knn: Option<usize>,
    /// Directed edges: rows of from, to and weight, or a matrix
    #[arg(long, value_name = "FILE")]
    edges: Option<PathBuf>,
    /// Widen the neighbourhoods until the graph is in one piece
    #[arg(long)]
    connect: bool,
    /// [default: uniform with --epsilon, gaussian with --knn]
    #[arg(long, value_parser = one_of::<Kernel>(&["uniform", "gaussian"]))]
    kernel: Option<Kernel>,
    /// What neighbours are measured on [default: raw]
    #[arg(long, value_parser = one_of::<Features>(FEATURES))]
    features: Option<Features>,
    /// [default: euclidean; angular with gradients]
    #[arg(long, value_parser = one_of::<Metric>(&["euclidean", "angular"]))]
    metric: Option<Metric>,
    /// The exponent; smaller is more robust, larger is more like Dijkstra [default: 1]
    #[arg(short, value_parser = values::positive)]
    p: Option<f64>,
    /// How much cheaper dense places are to cross [default: 0 for distances, else 1]
    #[arg(long, value_name = "A", value_parser = values::finite)]
    pub(super) alpha: Option<f64>,
    /// How density is estimated [default: knn]
    #[arg(long, value_parser = one_of::<Estimator>(&["knn", "degree"]))]
    density: Option<Estimator>,
    /// Neighbours for the knn density [default: 30]
    #[arg(long, value_name = "K", value_parser = values::counting)]
    density_k: Option<usize>,
    /// What Dijkstra pays for an edge [default: inverse-weight; length for labels]
    #[arg(long, value_name = "COST", value_parser = one_of::<EdgeCost>(&["inverse-weight", "length"]))]
    pub(super) edge_cost: Option<EdgeCost>,
    /// Add this many random wrong edges
    #[arg(long, value_name = "M", value_parser = values::whole)]
    pub(super) corrupt: Option<usize>,
    /// The weight of each [default: 1]
    #[arg(long, value_name = "W", value_parser = values::positive)]
    corrupt_weight: Option<f64>,
}

impl GraphOptions {
    /// The scene's tab must be set, since α and the edge cost belong to it.
    pub(super) fn apply(&self, scene: &mut Scene) {
        let connect = self
            .epsilon
            .map(Connect::Epsilon)
            .or(self.knn.map(Connect::Nearest))
            .or(self
                .edges
                .as_ref()
                .map(|path| Connect::Edges(FileRef::new(path))));
        set(&mut scene.graph.connect, connect);
        scene.graph.until_connected |= self.connect;
        set(&mut scene.graph.kernel, self.kernel.map(Some));
        set(&mut scene.data.features, self.features);
        set(&mut scene.data.metric, self.metric.map(Some));
        set(&mut scene.p, self.p);
        set(scene.alpha_mut(), self.alpha);
        set(&mut scene.density.estimator, self.density);
        set(&mut scene.density.k, self.density_k);
        set(&mut scene.compare.edge_cost, self.edge_cost);
        set(&mut scene.depth.edge_cost, self.edge_cost);
        set(&mut scene.classify.edge_cost, self.edge_cost.map(Some));
        set(&mut scene.corruption.edges, self.corrupt);
        set(&mut scene.corruption.weight, self.corrupt_weight);
    }
}

#[derive(Args)]
#[command(next_help_heading = "Distance")]
pub(super) struct DistanceOptions {
    /// Measure from exactly these rows, counted from 0
    #[arg(long, value_name = "I,J,…", value_delimiter = ',', value_parser = values::whole)]
    pub(super) source: Option<Vec<usize>>,
    /// And from all points within this distance of them
    #[arg(long, value_name = "R", value_parser = values::not_negative, conflicts_with = "rim")]
    source_radius: Option<f64>,
    /// Measure from the rim of the cloud
    #[arg(long, conflicts_with = "source")]
    pub(super) rim: bool,
    /// length gives distances along the surface in the file's own units [default: graph]
    #[arg(long, value_parser = one_of::<Units>(&["graph", "length"]))]
    units: Option<Units>,
    /// The surface's dimension, for lengths [default: estimated]
    #[arg(long, value_name = "D", value_parser = values::counting)]
    dimension: Option<usize>,
    /// Find the edges that act as short cuts, and solve without them
    #[arg(long)]
    cut_suspects: bool,
}

impl DistanceOptions {
    pub(super) fn apply(self, scene: &mut Scene) {
        let compare = &mut scene.compare;
        set(
            &mut compare.ball,
            self.source_radius
                .map(Ball::Radius)
                .or(self.source.as_ref().map(|_| Ball::None)),
        );
        set(
            &mut compare.sources,
            self.source
                .map(SourceChoice::Rows)
                .or(self.rim.then_some(SourceChoice::Rim)),
        );
        set(&mut compare.units, self.units);
        set(&mut compare.dimension, self.dimension.map(Some));
        set(
            &mut compare.suspects,
            self.cut_suspects.then_some(Suspects::Cut),
        );
    }
}

#[derive(Args)]
#[command(next_help_heading = "Depth")]
pub(super) struct DepthOptions {
    /// The share of points to try as the median, or all [default: 0.05]
    #[arg(long, value_name = "SHARE|all", value_parser = values::share_or_all)]
    candidates: Option<f64>,
    /// Take depth within each class of this column or file
    #[arg(long, value_name = "COLUMN|FILE", conflicts_with = "truth")]
    pub(super) by: Option<String>,
    /// Mark this share of shallowest points as outliers
    #[arg(long, value_name = "SHARE", value_parser = values::share)]
    outliers: Option<f64>,
    /// Also find the medians for α = −1, 0 and 1
    #[arg(long)]
    three_medians: bool,
    /// In a figure of images, show the deepest, the shallowest and the path between
    #[arg(long)]
    galleries: bool,
}

impl DepthOptions {
    pub(super) fn apply(&self, scene: &mut Scene) {
        set(&mut scene.depth.candidates, self.candidates);
        set(&mut scene.depth.outliers, self.outliers);
        scene.depth.by_class |= self.by.is_some();
        scene.depth.three_medians |= self.three_medians;
        scene.display.galleries |= self.galleries;
    }
}

#[derive(Args)]
pub(super) struct MethodOptions {
    /// One or several; both is the first two [default: p-eikonal for classify, all for trials]
    #[arg(long, value_name = "METHOD,…", value_delimiter = ',', value_parser = ["p-eikonal", "dijkstra", "poisson", "both"])]
    method: Vec<String>,
}

impl MethodOptions {
    /// In the order given; `None` if none was.
    pub(super) fn learners(&self) -> Option<Vec<MethodName>> {
        let mut learners = Vec::new();
        for name in &self.method {
            let is_meant = |learner: &MethodName| {
                learner.title().eq_ignore_ascii_case(name)
                    || (name == "both" && *learner != MethodName::Poisson)
            };
            let new: Vec<MethodName> = MethodName::ALL
                .into_iter()
                .filter(|learner| is_meant(learner) && !learners.contains(learner))
                .collect();
            learners.extend(new);
        }
        (!learners.is_empty()).then_some(learners)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Labels")]
pub(super) struct ClassifyOptions {
    /// The given labels; an empty cell is unlabelled
    #[arg(long, value_name = "COLUMN|FILE")]
    pub(super) labels: Option<String>,
    /// Or draw this many at random from each true class
    #[arg(long, value_name = "N", value_parser = values::counting, conflicts_with = "labels")]
    pub(super) per_class: Option<usize>,
    /// The share of points that each class should get, in the classes' sorted order [default: none]
    #[arg(long, value_name = "none|equal|truth|0.3,0.7", value_parser = values::priors)]
    priors: Option<PriorsOrNone>,
}

impl ClassifyOptions {
    /// The first learner gives the `label` column, and is the last pane.
    pub(super) fn apply(&self, learners: Option<Vec<MethodName>>, scene: &mut Scene) {
        let classify = &mut scene.classify;
        set(&mut classify.given, self.per_class.map(Given::Drawn));
        set(
            &mut classify.sides,
            learners.map(|learners| {
                learners
                    .iter()
                    .rev()
                    .map(|&learner| Side {
                        learner,
                        priors: false,
                    })
                    .collect()
            }),
        );
        if let Some(PriorsOrNone(priors)) = &self.priors {
            classify
                .sides
                .iter_mut()
                .for_each(|side| side.priors = priors.is_some());
            set(&mut classify.priors, priors.clone());
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Figure")]
pub(super) struct PictureOptions {
    /// Such as 3000x1500, 180x90mm or 7in; without a height, what the panels need [default: 3000]
    #[arg(long, value_parser = values::size)]
    size: Option<Size>,
    /// Pixels per inch [default: 300]
    #[arg(long, value_parser = values::positive)]
    dpi: Option<f64>,
    /// No background
    #[arg(long, conflicts_with = "dark")]
    transparent: bool,
    /// A dark background
    #[arg(long)]
    dark: bool,
    /// A panel's title; repeat it for the next panel
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    title: Vec<String>,
    /// Letter the panels (a), (b), …
    #[arg(long)]
    letters: bool,
    /// Text size, as a multiple of the usual
    #[arg(long, value_name = "X", value_parser = values::positive)]
    text_size: Option<f64>,
    /// Point size, as a multiple of the usual
    #[arg(long, value_name = "X", value_parser = values::positive)]
    point_size: Option<f64>,
    /// A column of panes for each value, such as corrupt=0,10,50,200
    #[arg(long, value_name = "NAME=V,…", value_parser = values::grid)]
    grid: Option<Grid>,
    /// change, error, margin, colours (the file's), or a column
    #[arg(long, value_name = "WHAT")]
    pub(super) colour_by: Option<String>,
    /// [default: viridis]
    #[arg(long, value_name = "MAP", value_parser = one_of::<ColourMap>(&["viridis", "magma", "inferno", "plasma", "cividis", "turbo", "blue-red"]))]
    colour_map: Option<ColourMap>,
    /// For more than three coordinates [default: pca]
    #[arg(long, value_parser = one_of::<Projection>(&["pca", "neighbours"]))]
    projection: Option<Projection>,
    /// Project to two dimensions rather than three
    #[arg(long)]
    flat: bool,
    /// Lift a flat cloud into a surface
    #[arg(long)]
    surface: bool,
    /// Put the clean solutions above the corrupted ones
    #[arg(long)]
    clean_above: bool,
    /// Highlight the points whose label is not their true class
    #[arg(long)]
    mistakes: bool,
    /// Add the small plots below the panes
    #[arg(long)]
    plots: bool,
    /// The camera, in degrees around the vertical and above the horizon
    #[arg(long, value_name = "AROUND,ABOVE", value_parser = values::angles, allow_hyphen_values = true)]
    view: Option<[f32; 2]>,
    /// The vertical axis [default: guessed]
    #[arg(long, value_name = "AXIS", value_parser = one_of::<Up>(&["x", "y", "z", "-y"]), allow_hyphen_values = true)]
    up: Option<Up>,
    /// Do not store the scene in a PNG
    #[arg(long)]
    no_scene: bool,
}

impl PictureOptions {
    pub(super) fn apply(&self, scene: &mut Scene) {
        let (figure, display) = (&mut scene.figure, &mut scene.display);
        if let Some(Size {
            width,
            height,
            unit,
        }) = self.size
        {
            (figure.width, figure.height, figure.unit) = (width, height, unit);
        }
        set(&mut figure.dpi, self.dpi);
        set(
            &mut figure.background,
            self.transparent
                .then_some(Background::Transparent)
                .or(self.dark.then_some(Background::Dark)),
        );
        set(
            &mut figure.titles,
            Some(self.title.clone()).filter(|titles| !titles.is_empty()),
        );
        set(
            &mut figure.text_size,
            self.text_size.map(|size| size as f32),
        );
        (figure.letters, figure.plots, figure.carry_scene) = (
            figure.letters || self.letters,
            figure.plots || self.plots,
            figure.carry_scene && !self.no_scene,
        );
        let colouring = self.colour_by.as_deref().map(|name| match name {
            "change" => Colouring::Change,
            "error" => Colouring::Error,
            "margin" => Colouring::Margin,
            "colours" => Colouring::FileColours,
            column => Colouring::Field(column.to_owned()),
        });
        set(&mut display.colouring, colouring);
        set(&mut display.mistakes, self.mistakes.then_some(Some(true)));
        set(
            &mut display.point_size,
            self.point_size.map(|size| size as f32),
        );
        set(&mut display.grid, self.grid.clone().map(Some));
        set(&mut display.colour_map, self.colour_map);
        set(&mut display.projection, self.projection);
        set(&mut display.up, self.up.map(Some));
        (display.flat, display.surface, display.clean_above) = (
            display.flat || self.flat,
            display.surface || self.surface,
            display.clean_above || self.clean_above,
        );
        set(&mut scene.camera.angles, self.view.map(Some));
    }
}

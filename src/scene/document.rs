//! The scene itself.

use super::data::{Data, FileRef, LabelSource, PointSource};
use super::display::{Camera, Display, DrawAs, FigureOptions, Grid, Parameter};
use super::graph::{Connect, GraphChoice};
use super::measurement::{AreaChoice, GirthChoice, Handle, Item, Measurement};
use super::tabs::{
    Ball, Classify, Compare, DepthChoice, Given, MethodChoice, SourceChoice, Study, StudyChoice,
    Tab, Units,
};
use crate::Warning;
use crate::analysis::Cut;
use crate::cloud::{Cloud, Scaling, Up};
use crate::graph::{Corruption, DensityOptions, GraphOptions};
use crate::io::ReadOptions;
use crate::task::{Goal, Setup, Step, scaling_warning};
use serde::{Deserialize, Serialize};

/// A field that is missing from a stored scene takes its default, so a default must never change
/// without a new format version; see [`file`](super::file).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Scene {
    pub(crate) data: Data,
    pub(crate) graph: GraphChoice,
    pub(crate) p: f64,
    pub(crate) density: DensityOptions,
    pub(crate) corruption: Corruption,
    /// For added edges, candidates and drawn labels.
    pub(crate) seed: u64,
    pub(crate) tab: Tab,
    /// Which of the two are solved in Compare and Depth.
    pub(crate) methods: MethodChoice,
    pub(crate) compare: Compare,
    pub(crate) depth: DepthChoice,
    pub(crate) classify: Classify,
    pub(crate) study: StudyChoice,
    /// Which points the Outliers tab marks.
    pub(crate) cut: Cut,
    pub(crate) picked: Option<usize>,
    /// Made in Measure, and shown in Compare too.
    pub(crate) measurements: Vec<Measurement>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) girths: Vec<GirthChoice>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) areas: Vec<AreaChoice>,
    /// Among those three; see [`Scene::current_item`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) selected: Option<Item>,
    #[serde(skip)]
    pub(crate) dragged: Option<Handle>,
    pub(crate) display: Display,
    pub(crate) camera: Camera,
    pub(crate) figure: FigureOptions,
    #[serde(skip)]
    pub(crate) unsettled: Option<Box<Unsettled>>,
}

/// What a stored scene says about its file, until that has been read.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Unsettled {
    pub(crate) decided: ReadOptions,
    pub(crate) version: u64,
}

impl Default for Scene {
    fn default() -> Self {
        Self {
            data: Data::default(),
            graph: GraphChoice::default(),
            p: 1.0,
            density: DensityOptions::default(),
            corruption: Corruption::default(),
            seed: 0,
            tab: Tab::default(),
            methods: MethodChoice::default(),
            compare: Compare::default(),
            depth: DepthChoice::default(),
            classify: Classify::default(),
            study: StudyChoice::default(),
            cut: Cut::default(),
            picked: None,
            measurements: Vec::new(),
            girths: Vec::new(),
            areas: Vec::new(),
            selected: None,
            dragged: None,
            display: Display::default(),
            camera: Camera::default(),
            figure: FigureOptions::default(),
            unsettled: None,
        }
    }
}

impl Scene {
    pub(crate) fn of(input: PointSource) -> Self {
        let mut scene = Self::default();
        scene.data.input = input;
        scene
    }

    /// Each tab has its own α, since distance wants 0 and the others 1.
    pub(crate) fn alpha_mut(&mut self) -> &mut f64 {
        match (self.tab, self.study.kind) {
            (Tab::Depth, _) => &mut self.depth.alpha,
            (Tab::Classify, _) | (Tab::Studies, Study::Trials) => &mut self.classify.alpha,
            (Tab::Compare | Tab::Studies | Tab::Outliers | Tab::Measure, _) => {
                &mut self.compare.alpha
            }
        }
    }

    pub(crate) fn setup(&self) -> Setup {
        Setup {
            features: self.data.features,
            metric: self.data.metric,
            graph: self.graph_options(),
            density: self.density,
            corruption: self.corruption,
            seed: self.seed,
            scaling: self.data.scaling,
            training: self.data.training,
        }
    }

    pub(crate) fn graph_options(&self) -> GraphOptions {
        GraphOptions {
            rule: self.graph.connect.rule(),
            kernel: self.graph.kernel,
            until_connected: self.graph.until_connected,
            evenly_sampled: self.data.input.as_shape().is_some(),
            dimension: None,
            globe: None,
            ignore_faces: self.graph.ignore_faces,
            keep_seams: self.graph.keep_seams,
            ignore_normals: self.graph.ignore_normals,
            neighbours: self.data.neighbours,
            without_bridges: self.graph.without_bridges,
            keeps_plain_default: self.graph.keeps_plain_default,
        }
    }

    pub(crate) fn measures_lengths(&self) -> bool {
        self.tab == Tab::Measure
            || (self.tab == Tab::Compare && self.compare.units == Units::Length)
    }

    pub(crate) fn goal(&self) -> Goal {
        match (self.tab, self.study.kind) {
            (Tab::Classify | Tab::Outliers, _) | (Tab::Studies, Study::Trials) => Goal::Labels,
            (Tab::Depth, _) => Goal::Depth,
            (Tab::Compare | Tab::Studies | Tab::Measure, _) => Goal::Distances,
        }
    }

    /// Whether it names a graph or a radius, which then hold for the file's own values.
    pub(crate) fn names_a_size(&self) -> bool {
        let mut grids = self.display.grid.iter().chain(&self.study.sweep);
        self.graph.connect != Connect::Auto
            || matches!(self.compare.ball, Ball::Radius(_))
            || grids.any(|grid| matches!(grid.parameter, Parameter::Epsilon | Parameter::Knn))
    }

    /// Whether the columns are put on one scale before anything is measured on them.
    pub(crate) fn standardises(&self, cloud: &Cloud) -> bool {
        if self.tab == Tab::Outliers {
            return self.data.scoring().standardises(cloud);
        }
        self.standardises_the_map(cloud)
    }

    /// Outlier scores have a rule of their own, which leaves the picture alone.
    pub(crate) fn standardises_the_map(&self, cloud: &Cloud) -> bool {
        let keeps_units = self.measures_lengths() || self.names_a_size();
        self.setup().standardises(cloud, keeps_units)
    }

    pub(crate) fn scaling_warning(&self, cloud: &Cloud) -> Option<Warning> {
        scaling_warning(cloud, self.data.scaling, self.standardises(cloud))
    }

    /// For a size that was chosen while the columns were standardised unasked: it holds for that
    /// scale, so that must now be asked for.
    pub(crate) fn hold_the_scale(&mut self, cloud: &Cloud) {
        let mut unsized_setup = self.setup();
        unsized_setup.graph.rule = None;
        if self.names_a_size() && unsized_setup.standardises(cloud, self.measures_lengths()) {
            self.data.scaling = Scaling::Standard;
        }
    }

    /// An ε that suited one scale means nothing on the other.
    pub(crate) fn set_scaling(&mut self, scaling: Scaling) {
        self.data.scaling = scaling;
        if let Connect::Epsilon(_) = self.graph.connect {
            self.graph.connect = Connect::Auto;
        }
    }

    /// What is left is framed anew, from the same side.
    pub(crate) fn add_step(&mut self, step: Step) {
        self.data.steps.push(step);
        self.camera = Camera {
            angles: self.camera.angles,
            orthographic: self.camera.orthographic,
            ..Camera::default()
        };
    }

    /// A surface would leave out the very points that the Outliers tab is about.
    pub(crate) fn draw_as(&self) -> DrawAs {
        match self.tab {
            Tab::Outliers => DrawAs::Points,
            _ => self.display.draw_as,
        }
    }

    pub(crate) fn awaits_source(&self) -> bool {
        self.tab == Tab::Compare && self.compare.sources == SourceChoice::Unplaced
    }

    pub(crate) fn unrolls(&self) -> bool {
        self.tab == Tab::Compare && self.compare.unroll.on && !self.awaits_source()
    }

    /// The maps are coloured by distance, so they need a source.
    pub(crate) fn start_unrolling(&mut self) {
        self.compare.unroll.on = true;
        if self.compare.sources == SourceChoice::Unplaced {
            self.compare.sources = SourceChoice::Auto;
        }
    }

    pub(crate) fn shows_the_bare_cloud(&self) -> bool {
        self.tab == Tab::Measure || self.awaits_source()
    }

    /// The paths, then the girths, then the areas.
    pub(crate) fn items(&self) -> impl DoubleEndedIterator<Item = Item> + use<> {
        let paths = (0..self.measurements.len()).map(Item::Path);
        let girths = (0..self.girths.len()).map(Item::Girth);
        paths
            .chain(girths)
            .chain((0..self.areas.len()).map(Item::Area))
    }

    pub(crate) fn has_measures(&self) -> bool {
        self.items().next().is_some()
    }

    /// The measurement that is told of in full: the selected one, or else the last.
    pub(crate) fn current_item(&self) -> Option<Item> {
        let selected = self.items().find(|&item| Some(item) == self.selected);
        selected.or(self.items().next_back())
    }

    /// What heights are measured along. The picture's own guess counts only once it is written here.
    pub(crate) fn up(&self) -> Up {
        self.display.up.unwrap_or_default()
    }

    /// The grid, if there is one and the tab draws panes that it applies to.
    pub(crate) fn grid(&self) -> Option<&Grid> {
        self.display.grid.as_ref().filter(|_| {
            !matches!(self.tab, Tab::Studies | Tab::Outliers) && !self.shows_the_bare_cloud()
        })
    }

    /// Takes from `other` the settings that only the painter reads.
    pub(crate) fn paint_like(&mut self, other: &Self) {
        self.camera = other.camera;
        self.figure = other.figure.clone();
        self.display.point_size = other.display.point_size;
        self.display.eye_dome = other.display.eye_dome;
        self.display.plots = other.display.plots;
        self.display.unrolled = other.display.unrolled;
    }

    /// The scene without what only the painter reads. While this is unchanged, there is nothing to
    /// evaluate.
    pub(crate) fn evaluated_part(&self) -> Self {
        let mut part = self.clone();
        part.paint_like(&Self::default());
        part
    }

    /// The scene without how its results are shown. While this is unchanged, running solves stay
    /// useful.
    pub(crate) fn computed_part(&self) -> Self {
        let display = Display {
            grid: self.display.grid.clone(),
            projection: self.display.projection,
            flat: self.display.flat,
            ..Display::default()
        };
        Self {
            display,
            cut: Cut::default(),
            picked: None,
            selected: None,
            ..self.evaluated_part()
        }
    }

    /// Every file that the scene names.
    pub(crate) fn files(&self) -> Vec<&FileRef> {
        let mut files = Vec::from_iter(&self.data.more_fields);
        files.extend(&self.data.feature_file);
        if let PointSource::File(file) = &self.data.input {
            files.push(file);
        }
        if let Connect::Edges(file) = &self.graph.connect {
            files.push(file);
        }
        if let LabelSource::File(file) = &self.data.truth {
            files.push(file);
        }
        if let Given::From(LabelSource::File(file)) = &self.classify.given {
            files.push(file);
        }
        files
    }

    pub(super) fn files_mut(&mut self) -> Vec<&mut FileRef> {
        let mut files = Vec::from_iter(&mut self.data.more_fields);
        files.extend(&mut self.data.feature_file);
        if let PointSource::File(file) = &mut self.data.input {
            files.push(file);
        }
        if let Connect::Edges(file) = &mut self.graph.connect {
            files.push(file);
        }
        if let LabelSource::File(file) = &mut self.data.truth {
            files.push(file);
        }
        if let Given::From(LabelSource::File(file)) = &mut self.classify.given {
            files.push(file);
        }
        files
    }
}

//! The stages that every task shares: features, search, graph, density and added edges.

use super::cache::{Cache, Stamp, Stamped, stamp_of};
use super::chosen_graph::Goal;
use super::footprint::{Footprint, Tally};
use super::setup::Setup;
use crate::analysis::intrinsic_dimension;
use crate::cloud::FeatureRecipe;
use crate::graph::{
    BuiltGraph, CorruptedGraph, Corruption, Density, EdgeRule, GraphOptions, Metric, Space,
    are_places, build_cloud_graph, build_graph, joins_separate_sheets,
};
use crate::io::{Dataset, Links, ReadError};
use crate::{Progress, Result};
use ndarray::ArcArray2;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

/// The stages whose latest results an [`Input`](super::Input) keeps from one task to the next.
pub(super) const LASTING: [&str; 15] = [
    "hubs",
    "features",
    "index",
    "graph",
    "graph for lengths",
    "bridged graph",
    "sheets",
    "dimension",
    "density",
    "right side",
    "added edges",
    "necks",
    "decisions",
    "triangles",
    "strays",
];

/// These are kept for just the next task, which may ask for the other method's lengths.
pub(super) const FROM_SOURCES: [&str; 4] = ["starts", "shortest run", "survey", "coarseness"];

/// The features, ready for neighbour search.
pub(crate) struct NeighbourIndex {
    pub(crate) space: Space,
    seconds: f64,
}

pub(crate) struct TimedGraph {
    pub(crate) built: BuiltGraph,
    /// With the indexing of the points.
    pub(crate) seconds: f64,
    /// False where a file or a caller gave the edges.
    pub(crate) is_of_points: bool,
}

/// Edges that stand in for the data's own.
pub(crate) struct EdgeFile {
    pub(crate) links: Links,
    pub(crate) path: PathBuf,
}

#[derive(Clone, PartialEq)]
pub(super) struct GraphKey {
    features: FeatureRecipe,
    metric: Metric,
    options: GraphOptions,
    edges: Option<Stamp>,
    /// The numbers of nearest neighbours to try, where the choice is ours.
    ladder: Option<Vec<usize>>,
    is_bridged: bool,
}

/// `None` stands for 1 everywhere.
pub(crate) type RightSide = Stamped<Option<Vec<f64>>>;

/// One setup's view of some data and its cache. Each method gives a stage's result, after those that
/// it needs.
#[derive(Clone)]
pub(crate) struct Stages<'a> {
    pub(crate) dataset: Arc<Dataset>,
    pub(crate) cache: &'a Cache,
    pub(crate) setup: Setup,
    pub(crate) progress: &'a Progress,
    pub(crate) edge_file: Option<Stamped<EdgeFile>>,
    /// Where lengths are measured, the options of their graph.
    for_lengths: Option<GraphOptions>,
    /// The question names something in the data's own units, such as a radius.
    pub(crate) keeps_units: bool,
    /// It bears on the graph, where the setup names none.
    pub(crate) goal: Goal,
}

impl<'a> Stages<'a> {
    pub(crate) fn new(
        dataset: Arc<Dataset>,
        cache: &'a Cache,
        setup: Setup,
        progress: &'a Progress,
    ) -> Self {
        Self {
            dataset,
            cache,
            setup,
            progress,
            edge_file: None,
            for_lengths: None,
            keeps_units: false,
            goal: Goal::Labels,
        }
    }

    /// With the graph that suits lengths on a surface of this `dimension`, unless the setup names one.
    pub(crate) fn for_lengths(mut self, dimension: Option<usize>) -> Self {
        let mut options = self.setup.graph;
        if self.measures_places() {
            options = options.for_lengths(self.dataset.cloud().dimensions(), dimension);
        }
        self.for_lengths = Some(options);
        self.keeps_units = true;
        self
    }

    pub(super) fn with_rule(&self, rule: EdgeRule) -> Self {
        let mut other = self.clone();
        let options = self.for_lengths.unwrap_or(self.setup.graph);
        other.for_lengths = Some(GraphOptions {
            rule: Some(rule),
            kernel: None,
            ..options
        });
        other.keeps_units = true;
        other.edge_file = None;
        other
    }

    pub(crate) fn without_added_edges(&self) -> Self {
        let mut clean = self.clone();
        clean.setup.corruption = Corruption::default();
        clean
    }

    pub(super) fn measures_lengths(&self) -> bool {
        self.for_lengths.is_some()
    }

    pub(super) fn measures_places(&self) -> bool {
        are_places(self.setup.features, self.setup.metric())
    }

    pub(crate) fn has_coordinates(&self) -> bool {
        self.dataset.cloud().dimensions() > 0
    }

    pub(super) fn has_hubs(&self) -> Result<bool> {
        let look = || Ok(self.dataset.has_hubs());
        Ok(*self.cache.get("hubs", (), look)?)
    }

    pub(crate) fn is_standardised(&self) -> bool {
        self.setup
            .standardises(self.dataset.cloud(), self.keeps_units)
    }

    pub(crate) fn feature_recipe(&self) -> FeatureRecipe {
        let features = self.setup.features;
        features.recipe(self.is_standardised(), self.setup.training)
    }

    pub(crate) fn features(&self) -> Result<Stamped<ArcArray2<f64>>> {
        let recipe = self.feature_recipe();
        let compute = || recipe.compute(self.dataset.cloud(), self.progress);
        self.cache.get("features", recipe, compute)
    }

    pub(crate) fn index(&self) -> Result<Stamped<NeighbourIndex>> {
        let features = self.features()?;
        let metric = self.setup.metric();
        self.cache.get("index", (features.stamp, metric), || {
            let started = Instant::now();
            Ok(NeighbourIndex {
                space: Space::new((*features).clone(), metric, self.progress)?,
                seconds: started.elapsed().as_secs_f64(),
            })
        })
    }

    pub(super) fn graph_options(&self) -> GraphOptions {
        let globe = self.dataset.cloud().frame.globe;
        GraphOptions {
            globe: globe.filter(|_| !self.is_standardised()),
            ..self.for_lengths.unwrap_or(self.setup.graph)
        }
    }

    /// All that the graph depends on, named without building it.
    pub(super) fn graph_key(&self) -> GraphKey {
        GraphKey {
            features: self.feature_recipe(),
            metric: self.setup.metric(),
            options: self.graph_options(),
            edges: stamp_of(&self.edge_file),
            ladder: self
                .is_our_choice()
                .then(|| self.ladder(self.dataset.cloud().len())),
            is_bridged: self.is_bridged(),
        }
    }

    pub(crate) fn graph(&self) -> Result<Stamped<TimedGraph>> {
        let stage = match self.graph_options().rule == self.setup.graph.rule {
            true => "graph",
            false => "graph for lengths",
        };
        let key = GraphKey {
            is_bridged: false,
            ..self.graph_key()
        };
        let graph = self.cache.get(stage, key, || {
            let started = Instant::now();
            match self.given_graph()? {
                Some(built) => Ok(TimedGraph::new(built, started, None)),
                None => self.graph_of_points(),
            }
        })?;
        if !(self.is_bridged() && graph.is_of_points && graph.built.components.count() > 1) {
            return Ok(graph);
        }
        self.cache.get("bridged graph", graph.stamp, || {
            let built = self.with_bridges(&self.index()?.space, graph.built.clone())?;
            Ok(TimedGraph { built, ..*graph })
        })
    }

    /// From a file of edges, or from the data's own if they serve.
    fn given_graph(&self) -> Result<Option<BuiltGraph>> {
        let options = &self.setup.graph;
        let Some(file) = &self.edge_file else {
            return self.dataset.own_graph(options, self.progress);
        };
        match self.dataset.graph_from(&file.links, options, self.progress) {
            Ok(built) => Ok(Some(built)),
            Err(error) => Err(ReadError::from(error).in_file(&file.path)),
        }
    }

    fn graph_of_points(&self) -> Result<TimedGraph> {
        let index = self.index()?;
        let started = Instant::now();
        let built = match self.is_our_choice() {
            true => self.chosen_graph(&index.space)?,
            false => self.build(&index.space, &self.graph_options())?,
        };
        Ok(TimedGraph::new(built, started, Some(&index)))
    }

    pub(super) fn build(&self, space: &Space, options: &GraphOptions) -> Result<BuiltGraph> {
        match self.measures_places() {
            true => build_cloud_graph(space, self.dataset.cloud(), options, self.progress),
            false => build_graph(space, options, self.progress),
        }
    }

    /// Looked into only where the graph was left to us, and could not be made to follow the surface.
    pub(super) fn joins_separate_sheets(&self) -> Result<bool> {
        let graph = self.graph()?;
        let was_chosen = graph.is_of_points && self.graph_options().rule.is_none();
        if !was_chosen || !self.may_have_sheets() || self.may_follow_the_surface() {
            return Ok(false);
        }
        let look = || joins_separate_sheets(&graph.built.graph, self.progress);
        Ok(*self.cache.get("sheets", graph.stamp, look)?)
    }

    /// That of the surface: the `named` one, or else an estimate from the graph.
    pub(crate) fn dimension(&self, named: Option<usize>) -> Result<usize> {
        if let Some(dimension) = named {
            return Ok(dimension);
        }
        let graph = self.graph()?;
        let estimate = || intrinsic_dimension(&graph.built.graph);
        Ok(*self.cache.get("dimension", graph.stamp, estimate)?)
    }

    /// That of the uncorrupted graph; `None` where α is 0, so that it does not matter.
    pub(super) fn density(&self, alpha: f64) -> Result<Option<Stamped<Density>>> {
        if alpha == 0.0 {
            return Ok(None);
        }
        let graph = self.graph()?;
        let options = self.setup.density;
        let mut index = None;
        if self.has_coordinates() && options.searches_points(&graph.built) {
            index = Some(self.index()?);
        }
        // A density from the points outlives changes of the graph.
        let made_from = stamp_of(&index).unwrap_or(graph.stamp);
        let space = index.as_ref().map(|index| &index.space);
        let estimate = || options.estimate(&graph.built, space, self.progress);
        let key = (made_from, options, graph.built.search());
        self.cache.get("density", key, estimate).map(Some)
    }

    /// `f = ρ^(−α)`.
    pub(crate) fn right_side(&self, alpha: f64) -> Result<RightSide> {
        let density = self.density(alpha)?;
        let compute = || {
            density
                .as_ref()
                .map(|density| density.right_side(alpha))
                .transpose()
        };
        self.cache
            .get("right side", (stamp_of(&density), alpha), compute)
    }

    pub(crate) fn corrupted(&self) -> Result<Stamped<CorruptedGraph>> {
        let graph = self.graph()?;
        // Without edges, neither their weight nor the seed should cause new solves.
        let (corruption, seed) = match self.setup.corruption.edges {
            0 => (Corruption::default(), 0),
            _ => (self.setup.corruption, self.setup.seed),
        };
        let corrupt = || corruption.apply(&graph.built.graph, seed);
        self.cache
            .get("added edges", (graph.stamp, corruption, seed), corrupt)
    }
}

impl TimedGraph {
    fn new(built: BuiltGraph, started: Instant, index: Option<&NeighbourIndex>) -> Self {
        let indexing = index.map_or(0.0, |index| index.seconds);
        Self {
            seconds: indexing + (built.finished - started).as_secs_f64(),
            is_of_points: index.is_some(),
            built,
        }
    }
}

impl Footprint for TimedGraph {
    fn add_to(&self, tally: &mut Tally) {
        tally.add_graph(&self.built.graph);
        tally.add::<u32>(self.built.graph.len());
    }
}

impl Footprint for NeighbourIndex {
    fn add_to(&self, tally: &mut Tally) {
        // The points, and a copy in the order of the tree.
        tally.add::<[f64; 2]>(self.space.len() * self.space.dimensions());
    }
}

impl Footprint for EdgeFile {}

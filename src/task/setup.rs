//! The steps that every task shares: features, graph, density and added edges.

use super::input::Input;
use super::kept::{GraphKey, Kept, KeptGraph};
use crate::analysis::{DecidedGraph, NeckOptions};
use crate::cloud::{FeatureRecipe, Features, Scaling, Training};
use crate::graph::{
    BuiltGraph, Corruption, Density, DensityOptions, Graph, GraphOptions, Metric, Space,
    are_places, build_cloud_graph, build_graph,
};
use crate::io::Dataset;
use crate::{Progress, Result};
use ndarray::ArcArray2;
use std::sync::Arc;

/// The options that every task shares. The defaults are the commands'.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Setup {
    /// What neighbours are measured on.
    pub features: Features,
    /// By default Euclidean for raw values and principal components, and angular otherwise.
    pub metric: Option<Metric>,
    /// Which points are joined.
    pub graph: GraphOptions,
    /// How density is estimated.
    pub density: DensityOptions,
    /// Wrong edges to add.
    pub corruption: Corruption,
    /// For added edges and for the candidates for the median.
    pub seed: u64,
    /// Whether the columns are standardised first.
    pub scaling: Scaling,
    /// For features that learn from the data.
    pub training: Training,
}

/// The graph that the tasks would solve on, before any edge is added.
///
/// ```
/// use peikonal::{DistanceOptions, Input, Progress, cloud::Shape, find_distances, find_graph};
///
/// let progress = Progress::new();
/// let disc = Input::from(&Shape::Disc.sample(2000, 0.0, 1)?);
/// let options = DistanceOptions::default();
/// assert_eq!(find_graph(&disc, &options.setup, &progress)?.components().count(), 1);
/// // These search for no neighbours again.
/// for source in 0..10 {
///     assert_eq!(find_distances(&disc, source, &options, &progress)?.values()[source], 0.0);
/// }
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If a coordinate is not finite, an option is out of range, or the graph would not fit.
pub fn find_graph(
    input: impl Into<Input>,
    setup: &Setup,
    progress: &Progress,
) -> Result<BuiltGraph> {
    let steps = Steps::new(input.into(), setup, progress)?;
    Ok(steps.graph()?.built.clone())
}

/// A task's data, with the steps that are dear taken at most once.
pub(super) struct Steps<'a> {
    pub(super) dataset: Arc<Dataset>,
    kept: Arc<Kept>,
    setup: &'a Setup,
    progress: &'a Progress,
    measures_lengths: bool,
}

impl<'a> Steps<'a> {
    pub(super) fn new(input: Input, setup: &'a Setup, progress: &'a Progress) -> Result<Self> {
        Ok(Self {
            dataset: input.dataset?,
            kept: input.kept,
            setup,
            progress,
            measures_lengths: false,
        })
    }

    pub(super) fn for_lengths(self) -> Self {
        Self {
            measures_lengths: true,
            ..self
        }
    }

    pub(super) fn metric(&self) -> Metric {
        let usual = Metric::suiting(self.setup.features);
        self.setup.metric.unwrap_or(usual)
    }

    pub(super) fn is_standardised(&self) -> bool {
        let is_open = self.setup.graph.rule.is_none()
            && !self.measures_lengths
            && self.metric() == Metric::Euclidean;
        self.setup.scaling.applies_to(self.dataset.cloud(), is_open)
    }

    /// What was done about columns in unlike units, or was not.
    pub(super) fn scaling_warning(&self) -> Option<String> {
        let cloud = self.dataset.cloud();
        self.setup.scaling.warning(cloud, self.is_standardised())
    }

    fn recipe(&self) -> FeatureRecipe {
        let setup = self.setup;
        setup
            .features
            .recipe(self.is_standardised(), setup.training)
    }

    pub(super) fn features(&self) -> Result<ArcArray2<f64>> {
        let recipe = self.recipe();
        let compute = || recipe.compute(self.dataset.cloud(), self.progress);
        self.kept.features.get(recipe, compute)
    }

    pub(super) fn space(&self) -> Result<Arc<Space>> {
        let metric = self.metric();
        let index = || Space::new(self.features()?, metric, self.progress).map(Arc::new);
        self.kept.space.get((self.recipe(), metric), index)
    }

    pub(super) fn graph(&self) -> Result<Arc<KeptGraph>> {
        self.kept_graph(self.setup.graph)
    }

    pub(super) fn graph_for_lengths(&self, dimension: Option<usize>) -> Result<Arc<KeptGraph>> {
        if !are_places(self.setup.features, self.metric()) {
            return self.graph();
        }
        let coordinates = self.dataset.cloud().dimensions();
        self.kept_graph(self.setup.graph.for_lengths(coordinates, dimension))
    }

    fn kept_graph(&self, options: GraphOptions) -> Result<Arc<KeptGraph>> {
        let slot = if options.rule == self.setup.graph.rule {
            &self.kept.graph
        } else {
            &self.kept.surface_graph
        };
        let key = GraphKey {
            features: self.recipe(),
            metric: self.metric(),
            scaling: self.setup.scaling,
            options,
        };
        slot.get(key, || Ok(Arc::new(KeptGraph::new(self.build(options)?))))
    }

    /// The data's own edges serve first, where the caller's options allow.
    fn build(&self, options: GraphOptions) -> Result<BuiltGraph> {
        if let Some(built) = self.dataset.own_graph(&self.setup.graph, self.progress)? {
            return Ok(built);
        }
        let cloud = self.dataset.cloud();
        let globe = cloud
            .frame
            .globe
            .filter(|_| self.setup.scaling != Scaling::Standard);
        let options = GraphOptions { globe, ..options };
        let space = self.space()?;
        match are_places(self.setup.features, self.metric()) {
            true => build_cloud_graph(&space, cloud, &options, self.progress),
            false => build_graph(&space, &options, self.progress),
        }
    }

    pub(super) fn corrupted(&self, built: &BuiltGraph) -> Result<Graph> {
        let corrupted = self.setup.corruption.apply(&built.graph, self.setup.seed)?;
        Ok(corrupted.graph)
    }

    /// The corrupted graph, with its necks.
    pub(super) fn decided(
        &self,
        kept: &KeptGraph,
        options: &NeckOptions,
        cuts_all: bool,
    ) -> Result<Arc<DecidedGraph>> {
        let key = (
            self.setup.corruption,
            self.setup.seed,
            options.clone(),
            cuts_all,
        );
        kept.decided.get(key, || {
            let corrupted = self.corrupted(&kept.built)?;
            DecidedGraph::new(&corrupted, options, cuts_all, self.progress).map(Arc::new)
        })
    }

    /// `None` where α is 0, so that it does not matter.
    pub(super) fn density(&self, graph: &KeptGraph, alpha: f64) -> Result<Option<Arc<Density>>> {
        if alpha == 0.0 {
            return Ok(None);
        }
        let options = self.setup.density;
        let estimate = || {
            let mut space = None;
            if self.dataset.cloud().dimensions() > 0 && options.searches_points(&graph.built) {
                space = Some(self.space()?);
            }
            let density = options.estimate(&graph.built, space.as_deref(), self.progress)?;
            Ok(Arc::new(density))
        };
        graph.density.get(options, estimate).map(Some)
    }

    /// `None` stands for 1 everywhere.
    pub(super) fn right_side(&self, graph: &KeptGraph, alpha: f64) -> Result<Option<Vec<f64>>> {
        match self.density(graph, alpha)? {
            Some(density) => density.right_side(alpha).map(Some),
            None => Ok(None),
        }
    }
}

//! The steps that every task shares: features, graph, density and added edges.

use super::input::Input;
use crate::cloud::{Features, Scaling, Training};
use crate::graph::{
    BuiltGraph, Corruption, Density, DensityOptions, Graph, GraphOptions, Metric, Space,
    are_places, build_mesh_graph,
};
use crate::io::Dataset;
use crate::{Progress, Result};
use ndarray::ArcArray2;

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

/// A task's data, with the steps that are dear taken at most once.
pub(super) struct Steps<'a> {
    pub(super) dataset: Dataset,
    setup: &'a Setup,
    progress: &'a Progress,
    measures_lengths: bool,
    features: Option<ArcArray2<f64>>,
    space: Option<Space>,
}

impl<'a> Steps<'a> {
    pub(super) fn new(input: Input, setup: &'a Setup, progress: &'a Progress) -> Result<Self> {
        Ok(Self {
            dataset: input.dataset?,
            setup,
            progress,
            measures_lengths: false,
            features: None,
            space: None,
        })
    }

    pub(super) fn metric(&self) -> Metric {
        let usual = Metric::suiting(self.setup.features);
        self.setup.metric.unwrap_or(usual)
    }

    pub(super) fn features(&mut self) -> Result<ArcArray2<f64>> {
        if let Some(features) = &self.features {
            return Ok(features.clone());
        }
        let cloud = self.dataset.cloud();
        let is_open = self.setup.graph.rule.is_none()
            && !self.measures_lengths
            && self.metric() == Metric::Euclidean;
        let is_standardised = self.setup.scaling.applies_to(cloud, is_open);
        let features = self
            .setup
            .features
            .recipe(is_standardised, self.setup.training)
            .compute(cloud, self.progress)?;
        Ok(self.features.insert(features).clone())
    }

    pub(super) fn space(&mut self) -> Result<&Space> {
        let space = match self.space.take() {
            Some(space) => space,
            None => Space::new(self.features()?, self.metric(), self.progress)?,
        };
        Ok(self.space.insert(space))
    }

    pub(super) fn graph(&mut self) -> Result<BuiltGraph> {
        self.graph_with(&self.setup.graph)
    }

    pub(super) fn graph_for_lengths(&mut self, dimension: Option<usize>) -> Result<BuiltGraph> {
        self.measures_lengths = true;
        if !are_places(self.setup.features, self.metric()) {
            return self.graph();
        }
        let coordinates = self.dataset.cloud().dimensions();
        self.graph_with(&self.setup.graph.for_lengths(coordinates, dimension))
    }

    /// The data's own edges serve first, where the caller's options allow.
    fn graph_with(&mut self, options: &GraphOptions) -> Result<BuiltGraph> {
        let progress = self.progress;
        if let Some(built) = self.dataset.own_graph(&self.setup.graph, progress)? {
            return Ok(built);
        }
        let mut faces = self.dataset.cloud().faces.clone();
        if !are_places(self.setup.features, self.metric()) {
            faces = Default::default();
        }
        let globe = self
            .dataset
            .cloud()
            .frame
            .globe
            .filter(|_| self.setup.scaling != Scaling::Standard);
        build_mesh_graph(
            self.space()?,
            &faces,
            &GraphOptions { globe, ..*options },
            progress,
        )
    }

    pub(super) fn corrupted(&self, built: &BuiltGraph) -> Result<Graph> {
        let corrupted = self.setup.corruption.apply(&built.graph, self.setup.seed)?;
        Ok(corrupted.graph)
    }

    /// `None` where α is 0, so that it does not matter.
    pub(super) fn density(&mut self, built: &BuiltGraph, alpha: f64) -> Result<Option<Density>> {
        if alpha == 0.0 {
            return Ok(None);
        }
        let options = self.setup.density;
        let progress = self.progress;
        let has_coordinates = self.dataset.cloud().dimensions() > 0;
        let space = if has_coordinates && options.searches_points(built) {
            Some(self.space()?)
        } else {
            None
        };
        options.estimate(built, space, progress).map(Some)
    }

    /// `None` stands for 1 everywhere.
    pub(super) fn right_side(
        &mut self,
        built: &BuiltGraph,
        alpha: f64,
    ) -> Result<Option<Vec<f64>>> {
        match self.density(built, alpha)? {
            Some(density) => density.right_side(alpha).map(Some),
            None => Ok(None),
        }
    }
}

//! The stages that the tabs share: labels, features, search, graph, density and corruption.

use super::budget::Budgeted;
use super::cache::{AMPLE_ROOM, Cache, Stamp, Stamped};
use super::data::{FilesRead, LoadedData};
use super::necks::NeckCaches;
use crate::analysis::intrinsic_dimension;
use crate::cloud::{FeatureRecipe, Labels};
use crate::error::invalid;
use crate::graph::{
    BuiltGraph, CorruptedGraph, Corruption, Density, DensityOptions, EdgeRule, GraphOptions,
    GraphRecipe, Metric, NeighbourSearch, Space, are_places, build_cloud_graph, build_graph,
    joins_separate_sheets, robust_rule,
};
use crate::io::{self, Join, ReadError};
use crate::scene::{Ball, Connect, FileRef, LabelSource, Scene, SourceChoice};
use crate::{Progress, Result};
use ndarray::ArcArray2;
use std::time::Instant;

/// The ε that holds this many neighbours anchors the window's slider.
pub(crate) const USUAL_NEIGHBOURS: usize = 30;

/// The scene's graph.
pub(crate) struct SceneGraph {
    pub(crate) built: BuiltGraph,
    /// The rule that would be robust, where this graph is too sparse.
    pub(super) robust_rule: Option<EdgeRule>,
    /// Looked into only where the graph was chosen for the user.
    pub(super) joins_separate_sheets: bool,
    /// With the indexing of the points.
    pub(crate) seconds: f64,
}

/// What the window says of a graph, or of the classes' graphs together.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct GraphFacts {
    pub(crate) recipe: GraphRecipe,
    pub(crate) points: usize,
    pub(crate) edges: usize,
    pub(crate) pieces: usize,
}

impl SceneGraph {
    pub(super) fn facts(&self) -> GraphFacts {
        GraphFacts {
            recipe: self.built.recipe,
            points: self.built.graph.len(),
            edges: self.built.graph.edge_count(),
            pieces: self.built.components.count(),
        }
    }
}

/// The features, ready for neighbour search.
pub(super) struct NeighbourIndex {
    pub(super) space: Space,
    seconds: f64,
}

/// The points that distances are measured from.
pub(crate) struct SourceSet {
    /// Those that were chosen one by one; empty for the rim.
    pub(crate) anchors: Vec<usize>,
    /// Those and all around them, in increasing order.
    pub(crate) points: Vec<usize>,
}

/// `None` stands for 1 everywhere.
pub(super) type RightSide = Stamped<Option<Vec<f64>>>;

#[derive(Default)]
pub(super) struct SharedCaches {
    pub(super) files: FilesRead,
    labels: Cache<(LabelSource, Join), Labels>,
    has_hubs: Cache<(), bool>,
    features: Cache<FeatureRecipe, ArcArray2<f64>>,
    indexes: Cache<(Stamp, Metric), NeighbourIndex>,
    usual_radii: Cache<Stamp, f64>,
    graphs: Cache<(FeatureRecipe, bool, Metric, Connect, GraphOptions), SceneGraph>,
    dimensions: Cache<Stamp, usize>,
    densities: Cache<(Stamp, DensityOptions, NeighbourSearch), Density>,
    right_sides: Cache<Option<(Stamp, f64)>, Option<Vec<f64>>>,
    corrupted: Cache<(Stamp, Corruption, u64), CorruptedGraph>,
    pub(super) necks: NeckCaches,
    pub(super) sources: Cache<(Stamp, SourceChoice, Ball), SourceSet>,
}

impl SharedCaches {
    pub(super) fn budgeted(&mut self) -> Vec<&mut dyn Budgeted> {
        vec![
            &mut self.labels,
            &mut self.features,
            &mut self.graphs,
            &mut self.right_sides,
            &mut self.corrupted,
            self.necks.budgeted(),
            &mut self.sources,
        ]
    }

    pub(super) fn forget_all_but_files(&mut self) {
        *self = Self {
            files: std::mem::take(&mut self.files),
            ..Self::default()
        };
    }
}

/// One scene's view of the caches. Each method gives a stage's result, after those that it needs.
pub(super) struct Stages<'a> {
    pub(super) scene: &'a Scene,
    pub(super) progress: &'a Progress,
    pub(super) data: Stamped<LoadedData>,
    pub(super) caches: &'a mut SharedCaches,
}

impl<'a> Stages<'a> {
    pub(super) fn new(
        scene: &'a Scene,
        progress: &'a Progress,
        data: &Stamped<LoadedData>,
        caches: &'a mut SharedCaches,
    ) -> Self {
        Self {
            scene,
            progress,
            data: data.clone(),
            caches,
        }
    }

    /// The one that was typed, or an estimate from the graph.
    pub(super) fn dimension(&mut self) -> Result<usize> {
        if let Some(dimension) = self.scene.compare.dimension {
            return Ok(dimension);
        }
        let graph = self.graph()?;
        let estimate = || intrinsic_dimension(&graph.built.graph);
        Ok(*self.caches.dimensions.get(graph.stamp, 1, estimate)?)
    }

    /// `None` if the source names none, or is automatic and no column looks like classes.
    pub(super) fn labels(&mut self, source: &LabelSource) -> Result<Option<Stamped<Labels>>> {
        /// The true classes and the given labels.
        const ROOM: usize = 2;
        let data = &self.scene.data;
        let key = (source.clone(), data.join);
        if let Some(labels) = self.caches.labels.find(&key) {
            return Ok(Some(labels));
        }
        let mut labels = match (source, &self.data.dataset.label_column) {
            (LabelSource::None, _) | (LabelSource::Auto, None) => return Ok(None),
            (LabelSource::Column(name), _) | (LabelSource::Auto, Some(name)) => {
                self.data.field(name)?.to_labels()
            }
            (LabelSource::File(file), _) => {
                let found =
                    io::read_labels(&file.path, &self.data.dataset, data.join, self.progress)?;
                self.caches
                    .files
                    .remember(file, found.fingerprint, Vec::from_iter(found.note));
                found.labels
            }
        };
        if !data.read.earlier_rules {
            labels = labels.with_spellings_merged();
        }
        Ok(Some(self.caches.labels.keep(key, labels, ROOM)))
    }

    pub(super) fn has_hubs(&mut self) -> Result<bool> {
        let dataset = &self.data.dataset;
        Ok(*self.caches.has_hubs.get((), 1, || Ok(dataset.has_hubs()))?)
    }

    pub(super) fn is_standardised(&self) -> bool {
        self.scene.standardises(self.data.cloud())
    }

    /// The true classes, where `purpose` cannot do without them.
    pub(super) fn required_truth(&mut self, purpose: &str) -> Result<Stamped<Labels>> {
        match self.labels(&self.scene.data.truth)? {
            Some(truth) if !truth.names().is_empty() => Ok(truth),
            _ => Err(invalid!(
                "{purpose} needs the true classes, and no column of {} looks like them; \
                 name a column or a file (--truth)",
                self.data.name
            )),
        }
    }

    pub(super) fn feature_recipe(&self) -> FeatureRecipe {
        let data = &self.scene.data;
        data.features.recipe(self.is_standardised(), data.training)
    }

    pub(super) fn features(&mut self) -> Result<Stamped<ArcArray2<f64>>> {
        /// Enough to switch between two kinds at once.
        const ROOM: usize = 2;
        let recipe = self.feature_recipe();
        let compute = || recipe.compute(self.data.cloud(), self.progress);
        self.caches.features.get(recipe, ROOM, compute)
    }

    pub(super) fn index(&mut self) -> Result<Stamped<NeighbourIndex>> {
        let features = self.features()?;
        let metric = self.scene.data.metric();
        self.caches.indexes.get((features.stamp, metric), 1, || {
            let started = Instant::now();
            Ok(NeighbourIndex {
                space: Space::new((*features).clone(), metric, self.progress)?,
                seconds: started.elapsed().as_secs_f64(),
            })
        })
    }

    /// The ε that holds [`USUAL_NEIGHBOURS`], if the points have coordinates.
    pub(super) fn usual_radius(&mut self) -> Result<Option<f64>> {
        if !self.data.has_coordinates() {
            return Ok(None);
        }
        let index = self.index()?;
        let measure = || index.space.radius_holding(USUAL_NEIGHBOURS, self.progress);
        let radius = *self.caches.usual_radii.get(index.stamp, 1, measure)?;
        Ok(Some(if radius > 0.0 { radius } else { 1.0 }))
    }

    pub(super) fn graph(&mut self) -> Result<Stamped<SceneGraph>> {
        let scene = self.scene;
        let key = (
            self.feature_recipe(),
            self.is_standardised(),
            scene.data.metric(),
            scene.graph.connect.clone(),
            self.graph_options(),
        );
        if let Some(graph) = self.caches.graphs.find(&key) {
            return Ok(graph);
        }
        let graph = match self.given_graph()? {
            Some(graph) => graph,
            None => self.graph_of_points()?,
        };
        Ok(self.caches.graphs.keep(key, graph, AMPLE_ROOM))
    }

    fn graph_options(&self) -> GraphOptions {
        let scene = self.scene;
        let mut options = scene.graph_options();
        options.globe = self
            .data
            .cloud()
            .frame
            .globe
            .filter(|_| !self.is_standardised());
        let keeps_neighbours = scene.graph.lengths_by_neighbours && options.rule.is_none();
        if !scene.measures_lengths()
            || keeps_neighbours
            || !are_places(scene.data.features, scene.data.metric())
        {
            return options;
        }
        options.for_lengths(self.data.cloud().dimensions(), scene.compare.dimension)
    }

    /// From a file of edges, or from the input's own if they serve.
    fn given_graph(&mut self) -> Result<Option<SceneGraph>> {
        let started = Instant::now();
        let built = match &self.scene.graph.connect {
            Connect::Edges(file) => Some(self.graph_from_file(file)?),
            _ => {
                let options = self.scene.graph_options();
                self.data.dataset.own_graph(&options, self.progress)?
            }
        };
        Ok(built.map(|built| SceneGraph {
            seconds: (built.finished - started).as_secs_f64(),
            robust_rule: None,
            joins_separate_sheets: false,
            built,
        }))
    }

    fn graph_from_file(&mut self, file: &FileRef) -> Result<BuiltGraph> {
        let read = &self.scene.data.read;
        let found = io::read_links(&file.path, self.data.whole_cloud(), read, self.progress)?;
        self.caches
            .files
            .remember(file, found.fingerprint, found.warnings);
        let options = self.scene.graph_options();
        let built = self
            .data
            .dataset
            .graph_from(&found.links, &options, self.progress);
        built.map_err(|error| ReadError::from(error).in_file(&file.path))
    }

    fn graph_of_points(&mut self) -> Result<SceneGraph> {
        let index = self.index()?;
        let started = Instant::now();
        let data = &self.scene.data;
        let are_own_places = are_places(data.features, data.metric());
        let options = self.graph_options();
        let built = match are_own_places {
            true => build_cloud_graph(&index.space, self.data.cloud(), &options, self.progress)?,
            false => build_graph(&index.space, &options, self.progress)?,
        };
        Ok(SceneGraph {
            seconds: index.seconds + (built.finished - started).as_secs_f64(),
            joins_separate_sheets: options.rule.is_none()
                && !self.is_standardised()
                && are_own_places
                && joins_separate_sheets(&built.graph, self.progress)?,
            robust_rule: robust_rule(&index.space, &built, self.progress)?,
            built,
        })
    }

    /// That of the uncorrupted graph; `None` where α is 0, so that it does not matter.
    pub(super) fn density(&mut self, alpha: f64) -> Result<Option<Stamped<Density>>> {
        if alpha == 0.0 {
            return Ok(None);
        }
        let graph = self.graph()?;
        let options = self.scene.density;
        let mut index = None;
        if self.data.has_coordinates() && options.searches_points(&graph.built) {
            index = Some(self.index()?);
        }
        // A density from the points outlives changes of the graph.
        let made_from = index.as_ref().map_or(graph.stamp, |index| index.stamp);
        let space = index.as_ref().map(|index| &index.space);
        let estimate = || options.estimate(&graph.built, space, self.progress);
        let density =
            self.caches
                .densities
                .get((made_from, options, graph.built.search()), 1, estimate)?;
        Ok(Some(density))
    }

    /// `f = ρ^(−α)`.
    pub(super) fn right_side(&mut self, alpha: f64) -> Result<RightSide> {
        let Some(density) = self.density(alpha)? else {
            return self.caches.right_sides.get(None, AMPLE_ROOM, || Ok(None));
        };
        let key = Some((density.stamp, alpha));
        let compute = || density.right_side(alpha).map(Some);
        self.caches.right_sides.get(key, AMPLE_ROOM, compute)
    }

    pub(super) fn corrupted(&mut self) -> Result<Stamped<CorruptedGraph>> {
        let graph = self.graph()?;
        let mut corruption = self.scene.corruption;
        let mut seed = self.scene.seed;
        if corruption.edges == 0 {
            // Without edges, neither their weight nor the seed should cause new solves.
            corruption = Corruption::default();
            seed = 0;
        }
        let clean = &graph.built.graph;
        let key = (graph.stamp, corruption, seed);
        let corrupt = || corruption.apply(clean, seed);
        self.caches.corrupted.get(key, AMPLE_ROOM, corrupt)
    }
}

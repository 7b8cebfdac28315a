//! From a scene, which names rows and files, to the stages of `task`.

use super::data::{FilesRead, LoadedData};
use super::spacing::{MOST_INDEXED, radius_holding};
use crate::analysis::NeckOptions;
use crate::cloud::Labels;
use crate::error::invalid;
use crate::graph::GraphRecipe;
use crate::io;
use crate::scene::{Connect, LabelSource, MethodName, Scene};
use crate::task::{Cache, EdgeFile, KeyedClassifier, LabelMethod, NeckChoice, Stages, Stamped};
use crate::{Progress, Result};

/// The ε that holds this many neighbours anchors the window's slider.
pub(crate) const USUAL_NEIGHBOURS: usize = 30;

/// What the window says of a graph, or of the classes' graphs together.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct GraphFacts {
    pub(crate) recipe: GraphRecipe,
    /// Those with neighbours of their own, which copies are not.
    pub(crate) points: usize,
    pub(crate) edges_among_those: usize,
    pub(crate) edges: usize,
    pub(crate) pieces: usize,
    pub(crate) bridges: usize,
    pub(crate) is_undirected: bool,
}

pub(super) struct SceneStages<'a> {
    pub(super) scene: &'a Scene,
    pub(super) data: Stamped<LoadedData>,
    pub(super) task: Stages<'a>,
    pub(super) files: &'a mut FilesRead,
}

impl<'a> SceneStages<'a> {
    pub(super) fn new(
        scene: &'a Scene,
        data: Stamped<LoadedData>,
        cache: &'a Cache,
        files: &'a mut FilesRead,
        progress: &'a Progress,
    ) -> Result<Self> {
        let setup = scene.setup();
        let keeps_neighbours = scene.graph.lengths_by_neighbours && setup.graph.rule.is_none();
        let mut task = Stages::new(data.dataset.clone(), cache, setup, progress);
        task.keeps_units = scene.names_a_size();
        task.goal = scene.goal();
        if scene.measures_lengths() && !keeps_neighbours {
            task = task.for_lengths(scene.compare.dimension);
        }
        if let Connect::Edges(file) = &scene.graph.connect {
            task.edge_file = Some(cache.get("edge file", file.clone(), || {
                let found =
                    io::read_links(&file.path, data.whole_cloud(), &scene.data.read, progress)?;
                files.remember(file, found.fingerprint, found.warnings);
                Ok(EdgeFile {
                    links: found.links,
                    path: file.path.clone(),
                })
            })?);
        }
        Ok(Self {
            scene,
            data,
            task,
            files,
        })
    }

    /// For another scene of the same data.
    pub(super) fn with_scene<'b>(&'b mut self, scene: &'b Scene) -> Result<SceneStages<'b>> {
        let (cache, progress) = (self.task.cache, self.task.progress);
        SceneStages::new(scene, self.data.clone(), cache, self.files, progress)
    }

    /// `None` if the source names none, or is automatic and no column looks like classes.
    pub(super) fn labels(&mut self, source: &LabelSource) -> Result<Option<Stamped<Labels>>> {
        let data = &self.scene.data;
        let key = (source.clone(), data.join);
        if let Some(labels) = self.task.cache.find("labels", &key) {
            return Ok(Some(labels));
        }
        let dataset = &self.data.dataset;
        let labels = match (source, &dataset.label_column) {
            (LabelSource::None, _) | (LabelSource::Auto, None) => return Ok(None),
            (LabelSource::Column(name), _) | (LabelSource::Auto, Some(name)) => {
                self.data.field(name)?.to_labels()
            }
            (LabelSource::File(file), _) => {
                let found = io::read_labels(&file.path, dataset, data.join, self.task.progress)?;
                self.files
                    .remember(file, found.fingerprint, Vec::from_iter(found.note));
                found.labels
            }
        };
        let labels = labels.with_spellings_merged();
        Ok(Some(self.task.cache.keep("labels", key, labels)))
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

    pub(super) fn classifier(&self, name: MethodName) -> Result<KeyedClassifier> {
        let choice = &self.scene.classify;
        let method = match name {
            MethodName::PEikonal => LabelMethod::PEikonal(self.scene.p),
            MethodName::Dijkstra => LabelMethod::Dijkstra(choice.edge_cost),
            MethodName::Poisson => LabelMethod::Poisson,
        };
        self.task.classifier(method, choice.alpha, choice.centred)
    }

    /// A decision about a row that was cropped away is left out.
    pub(super) fn necks(&self) -> Result<NeckChoice> {
        let compare = &self.scene.compare;
        let points = |rows: &[usize]| self.data.points_left(rows, "neck's row");
        let looks = compare.looks_for_necks();
        Ok(NeckChoice {
            options: NeckOptions {
                width: if looks { compare.necks.width } else { 0 },
                cut: points(&compare.necks.cut)?,
                real: points(&compare.necks.real)?,
            },
            cuts_all: compare.cuts_all_necks(),
        })
    }

    /// The ε that holds [`USUAL_NEIGHBOURS`], if the points have coordinates.
    pub(super) fn usual_radius(&self) -> Result<Option<f64>> {
        if !self.task.has_coordinates() {
            return Ok(None);
        }
        let task = &self.task;
        let (features, metric) = (task.features()?, task.setup.metric());
        let measure = || match features.nrows() {
            ..=MOST_INDEXED => {
                (task.index()?.space).radius_holding(USUAL_NEIGHBOURS, task.progress)
            }
            _ => radius_holding(&features, metric, USUAL_NEIGHBOURS, task.progress),
        };
        let radius = *task
            .cache
            .get("usual radius", (features.stamp, metric), measure)?;
        Ok(Some(if radius > 0.0 { radius } else { 1.0 }))
    }

    pub(super) fn graph_facts(&self) -> Result<GraphFacts> {
        let built = &self.task.graph()?.built;
        let [points, edges_among_those] = built.graph.size_without_leaves();
        Ok(GraphFacts {
            recipe: built.recipe,
            points,
            edges_among_those,
            is_undirected: built.graph.is_undirected(),
            edges: built.graph.edge_count(),
            pieces: built.components.count(),
            bridges: built.bridges,
        })
    }
}

//! Evaluating a scene in stages, each cached by its own inputs: moving p or a source never rebuilds the graph.

mod cache;
mod classify;
mod compare;
mod data;
mod depth;
mod geometry;
mod graph;
mod sources;
mod studies;

pub(crate) use cache::Stamped;
pub(crate) use classify::{Classification, LabelRun};
pub(crate) use compare::{Comparison, MethodRuns};
pub(crate) use data::LoadedData;
pub(crate) use depth::{DepthRun, Depths};
pub(crate) use geometry::Geometry;
pub(crate) use graph::{GraphFacts, Neighbourhood, USUAL_NEIGHBOURS};
pub(crate) use sources::SourceSet;
pub(crate) use studies::{CONE_POINTS, StudyResult};

use crate::error::ensure;
use crate::scene::file::Fingerprints;
use crate::scene::{Connect, GraphChoice, Grid, Parameter, Scene, Tab};
use crate::view::{self, View};
use crate::words::{counted, significant};
use crate::{Progress, Result};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Something that the user should know, and perhaps a graph that would mend it.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Notice {
    pub(crate) text: String,
    pub(crate) remedy: Option<(&'static str, GraphChoice)>,
}

impl From<String> for Notice {
    fn from(text: String) -> Self {
        Self { text, remedy: None }
    }
}

/// Who is waiting for an evaluation.
pub(crate) struct Watcher<'a> {
    pub(crate) progress: &'a Progress,
    /// Takes pictures of work in progress.
    preview: Option<&'a (dyn Fn(View) + Sync)>,
    next_preview: Mutex<Instant>,
}

impl<'a> Watcher<'a> {
    /// Work that ends sooner than this shows no preview, which would only flicker.
    const PATIENCE: Duration = Duration::from_millis(90);

    pub(crate) fn new(progress: &'a Progress, preview: Option<&'a (dyn Fn(View) + Sync)>) -> Self {
        Self {
            progress,
            preview,
            next_preview: Mutex::new(Instant::now() + Self::PATIENCE),
        }
    }

    fn wants_previews(&self) -> bool {
        self.preview.is_some()
    }

    /// Shows a preview if it is time for one. Making them never takes more than a tenth of the time.
    fn offer(&self, make: impl FnOnce() -> Option<View>) {
        let Some(preview) = self.preview else { return };
        let started = Instant::now();
        if let Some(mut next) = self
            .next_preview
            .try_lock()
            .ok()
            .filter(|next| started >= **next)
        {
            make().into_iter().for_each(preview);
            *next = Instant::now() + Self::PATIENCE.max(started.elapsed() * 10);
        }
    }
}

fn locked<T>(mutex: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Clone)]
pub(crate) enum Results {
    Compare(Comparison),
    Depth(Depths),
    Classify(Classification),
    Study(Stamped<StudyResult>),
}

impl Results {
    pub(crate) fn tab(&self) -> Tab {
        match self {
            Self::Compare(_) => Tab::Compare,
            Self::Depth(_) => Tab::Depth,
            Self::Classify(_) => Tab::Classify,
            Self::Study(_) => Tab::Studies,
        }
    }
}

/// All that the window or a figure needs of an evaluated scene.
#[derive(Clone)]
pub(crate) struct Outcome {
    pub(crate) data: Stamped<LoadedData>,
    pub(crate) graph: GraphFacts,
    pub(crate) geometry: Stamped<Geometry>,
    /// The ε that holds [`USUAL_NEIGHBOURS`], if the points have coordinates.
    pub(crate) usual_radius: Option<f64>,
    pub(crate) results: Results,
    /// In a grid, the heading of the last column, which the results are of.
    pub(crate) column: Option<String>,
    pub(crate) view: View,
    pub(crate) notices: Vec<Notice>,
    pub(crate) fingerprints: Fingerprints,
}

#[derive(Default)]
pub(crate) struct Evaluator {
    loaded: cache::Cache<data::Key, LoadedData>,
    /// Dropped whole when other data is loaded.
    derived: Derived,
    /// Of the files other than the input that were read.
    side_files: Vec<(crate::scene::FileRef, crate::io::Fingerprint)>,
}

#[derive(Default)]
struct Derived {
    labels: data::Caches,
    graph: graph::Caches,
    geometry: geometry::Caches,
    sources: sources::Caches,
    compare: compare::Caches,
    depth: depth::Caches,
    classify: classify::Caches,
    studies: studies::Caches,
}

/// How many per-point results a stage keeps: enough for a grid of panes, unless the cloud is large.
fn room_for(points: usize, at_least: usize) -> usize {
    (2_000_000 / points.max(1)).min(24).max(at_least)
}

impl Evaluator {
    pub(crate) fn outcome(&mut self, scene: &Scene, watcher: &Watcher<'_>) -> Result<Outcome> {
        match scene
            .display
            .grid
            .as_ref()
            .filter(|_| scene.tab != Tab::Studies)
        {
            Some(grid) => self.grid(scene, grid, watcher),
            None => self.single(scene, watcher),
        }
    }

    fn single(&mut self, scene: &Scene, watcher: &Watcher<'_>) -> Result<Outcome> {
        let progress = watcher.progress;
        let (data, geometry) = (self.data(scene, progress)?, self.geometry(scene, progress)?);
        let stage = view::ViewBuilder {
            scene,
            cloud: data.cloud(),
            geometry: &geometry,
        };
        let (results, view) = match scene.tab {
            Tab::Compare => {
                let comparison = self.compare(scene, Some(stage), watcher)?;
                let exact = self.exact_lengths(scene, &comparison, progress)?;
                let view = stage.compare(&comparison, exact.as_deref().map(Vec::as_slice));
                (Results::Compare(comparison), view)
            }
            Tab::Depth => self
                .depth(scene, Some(stage), watcher)
                .map(|depths| (Results::Depth(depths.clone()), stage.depth(&depths)))?,
            Tab::Classify => self
                .classify(scene, progress)
                .map(|found| (Results::Classify(found.clone()), stage.classify(&found)))?,
            Tab::Studies => self
                .study(scene, watcher)
                .map(|study| (Results::Study(study.clone()), study.view.clone()))?,
        };
        // Depth within classes has no use for a graph of the whole, which can be dear.
        let graph = self.facts_of_class_graphs(scene, progress)?.map_or_else(
            || self.graph(scene, progress).map(|built| built.facts()),
            Ok,
        )?;
        let notices = self.notices(scene, &results, progress)?;
        let usual_radius = (data.cloud().dimensions() > 0)
            .then(|| self.space(scene, progress)?.usual_radius(progress))
            .transpose()?;
        Ok(Outcome {
            column: None,
            usual_radius,
            fingerprints: self.fingerprints(scene, &data),
            data,
            graph,
            geometry,
            results,
            view,
            notices,
        })
    }

    /// What there is to say about the data, the graph and these results.
    pub(crate) fn notices(
        &mut self,
        scene: &Scene,
        results: &Results,
        progress: &Progress,
    ) -> Result<Vec<Notice>> {
        let mut notices = self.file_notices(scene, progress)?;
        if scene.tab != Tab::Studies && !(scene.tab == Tab::Depth && scene.depth.by_class) {
            notices.extend(self.graph(scene, progress)?.notices(scene));
        }
        notices.extend(match results {
            Results::Depth(depths) => depths.notices(),
            Results::Classify(classification) => classification.notices(),
            Results::Compare(_) | Results::Study(_) => Vec::new(),
        });
        Ok(notices)
    }

    /// The numbers are those of the last column.
    fn grid(&mut self, scene: &Scene, grid: &Grid, watcher: &Watcher<'_>) -> Result<Outcome> {
        ensure!(
            (1..=8).contains(&grid.values.len()),
            "a grid takes 1 to 8 values, not {}",
            grid.values.len()
        );
        let (mut columns, unwatched) = (Vec::new(), Watcher::new(watcher.progress, None));
        for &value in &grid.values {
            let mut cell = scene.clone();
            cell.display.clean_above = false;
            let is_count = matches!(grid.parameter, Parameter::Corrupt | Parameter::Knn);
            ensure!(
                !is_count || (value >= 0.0 && value.fract() == 0.0),
                "a grid over edges or neighbours takes whole numbers, not {value}"
            );
            match grid.parameter {
                Parameter::Corrupt => cell.corruption.edges = value as usize,
                Parameter::P => cell.p = value,
                Parameter::Alpha => *cell.alpha_mut() = value,
                Parameter::Epsilon => cell.graph.connect = Connect::Epsilon(value),
                Parameter::Knn => cell.graph.connect = Connect::Nearest(value as usize),
            }
            let heading = match grid.parameter {
                Parameter::Corrupt => counted(value as usize, "added edge"),
                other => format!(
                    "{} = {}",
                    other.symbol(),
                    significant(value, 3).replace('-', "−")
                ),
            };
            columns.push((heading, self.single(&cell, &unwatched)?));
        }
        let view = View::grid(
            &columns
                .iter()
                .map(|(heading, outcome)| (heading.as_str(), &outcome.view))
                .collect::<Vec<_>>(),
        );
        let (heading, last) = columns.swap_remove(columns.len() - 1);
        Ok(Outcome {
            view,
            column: Some(heading),
            ..last
        })
    }
}

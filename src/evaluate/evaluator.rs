//! The evaluator: it owns the caches, and hands a scene to its tab.

use super::budget::{self, BYTES_FOR_EARLIER_RESULTS};
use super::cache::{Cache, Stamp, Stamped, next_tick};
use super::classify::ClassifyTab;
use super::compare::CompareTab;
use super::cropping::after_step;
use super::data::LoadedData;
use super::depth::DepthTab;
use super::geometry::Geometry;
use super::grid;
use super::measurements::{Measured, Measurer};
use super::notice::Notice;
use super::pacer::Pacer;
use super::placement::Placement;
use super::remedies::{
    graph_notices, hubs_notice, length_notices, neck_notices, recall_notice, scaling_notice,
    sparseness_notice, training_notice,
};
use super::results::{PartialResults, Preview, Results};
use super::stages::{GraphFacts, SceneGraph, SharedCaches, Stages};
use super::studies::StudiesTab;
use super::summary::{ColumnSummary, summaries};
use crate::analysis::{Oddness, Outliers};
use crate::io::{Join, ReadOptions};
use crate::scene::file::Fingerprints;
use crate::scene::{FileRef, Input, Scene, SourceChoice, Step, Tab};
use crate::{Progress, Result};

/// All that the window or a figure needs of an evaluated scene.
#[derive(Clone)]
pub(crate) struct Evaluation {
    pub(crate) data: Stamped<LoadedData>,
    /// Of lengths, if the user or the file names it.
    pub(crate) unit: Option<String>,
    pub(crate) columns: Stamped<Vec<ColumnSummary>>,
    /// `None` while nothing is solved on the scene's graph.
    pub(crate) graph: Option<GraphFacts>,
    pub(crate) geometry: Stamped<Geometry>,
    /// The ε that holds the usual number of neighbours, if the points have coordinates.
    pub(crate) usual_radius: Option<f64>,
    pub(crate) results: Results,
    pub(crate) measurements: Vec<Measured>,
    pub(crate) notices: Vec<Notice>,
    pub(crate) fingerprints: Fingerprints,
}

/// One column of a grid, or the whole of a scene that has none.
pub(crate) struct Column {
    /// `None` outside a grid.
    pub(crate) heading: Option<String>,
    pub(crate) scene: Scene,
    pub(crate) evaluation: Evaluation,
}

pub(crate) type ShowPreview<'a> = &'a (dyn Fn(Preview<'_>) + Sync);

#[derive(Default)]
pub(crate) struct Evaluator {
    loaded: Cache<(Input, ReadOptions), LoadedData>,
    with_more_fields: Cache<(Vec<FileRef>, Join), LoadedData>,
    parts: Cache<(Stamp, Vec<Step>), LoadedData>,
    /// The data that the rest is about; it is dropped when that changes.
    current: Option<Stamp>,
    measurer: Measurer,
    summaries: Cache<Stamp, Vec<ColumnSummary>>,
    shared: SharedCaches,
    placement: Placement,
    tabs: Tabs,
    /// In bytes, if not the usual one.
    budget: Option<usize>,
}

#[derive(Default)]
struct Tabs {
    compare: CompareTab,
    depth: DepthTab,
    classify: ClassifyTab,
    studies: StudiesTab,
    outliers: Cache<Oddness, Outliers>,
}

impl Tabs {
    /// The one place where a scene's tab decides what is computed.
    fn results(
        &mut self,
        stages: &mut Stages<'_>,
        pacer: &Pacer,
        show: &(dyn Fn(PartialResults<'_>) + Sync),
    ) -> Result<Results> {
        Ok(match stages.scene.tab {
            Tab::Compare if lacks_source(stages) => Results::Unsolved,
            Tab::Compare => {
                Results::Compare(self.compare.evaluate(stages, pacer, &|sources, values| {
                    show(PartialResults::Fronts { sources, values });
                })?)
            }
            Tab::Depth => {
                Results::Depth(self.depth.evaluate(stages, pacer, &|finished, search| {
                    show(PartialResults::Depths { finished, search });
                })?)
            }
            Tab::Classify => Results::Classify(self.classify.evaluate(stages)?),
            Tab::Outliers => {
                let oddness = stages.scene.data.oddness();
                let score = || oddness.score(&stages.data.dataset, stages.progress);
                Results::Outliers(
                    self.outliers
                        .get(oddness, 2, score)?
                        .with_cut(stages.scene.cut)?,
                )
            }
            Tab::Studies => {
                Results::Study(self.studies.evaluate(stages, pacer, &|measurements| {
                    show(PartialResults::Study(measurements));
                })?)
            }
        })
    }
}

impl Evaluator {
    /// Evaluates the scene for drawing: one column, or one for each value of its grid.
    /// Outside a grid, `show` is given work in progress.
    pub(crate) fn evaluate(
        &mut self,
        scene: &Scene,
        progress: &Progress,
        show: Option<ShowPreview<'_>>,
    ) -> Result<Vec<Column>> {
        let start = next_tick();
        let columns = self.evaluate_columns(scene, progress, show);
        let mut caches = self.shared.budgeted();
        caches.extend(self.placement.budgeted());
        caches.extend(self.tabs.compare.budgeted());
        caches.extend(self.tabs.depth.budgeted());
        caches.extend(self.tabs.classify.budgeted());
        caches.push(&mut self.tabs.outliers);
        caches.push(&mut self.parts);
        budget::trim(
            caches,
            start,
            self.budget.unwrap_or(BYTES_FOR_EARLIER_RESULTS),
        );
        columns
    }

    /// Keeps fewer bytes of earlier results than usual.
    #[cfg(test)]
    pub(super) fn with_budget(bytes: usize) -> Self {
        Self {
            budget: Some(bytes),
            ..Self::default()
        }
    }

    fn evaluate_columns(
        &mut self,
        scene: &Scene,
        progress: &Progress,
        show: Option<ShowPreview<'_>>,
    ) -> Result<Vec<Column>> {
        let Some(grid) = scene.grid() else {
            return Ok(vec![Column {
                heading: None,
                scene: scene.clone(),
                evaluation: self.evaluate_one(scene, progress, show)?,
            }]);
        };
        let mut columns = Vec::new();
        for column in grid::columns(scene, grid)? {
            columns.push(Column {
                heading: Some(column.heading),
                evaluation: self.evaluate_one(&column.scene, progress, None)?,
                scene: column.scene,
            });
        }
        Ok(columns)
    }

    fn evaluate_one(
        &mut self,
        scene: &Scene,
        progress: &Progress,
        show: Option<ShowPreview<'_>>,
    ) -> Result<Evaluation> {
        let pacer = Pacer::new(show.is_some());
        let data = self.data(scene, progress)?;
        let mut stages = Stages::new(scene, progress, &data, &mut self.shared);
        let geometry = self.placement.geometry(&mut stages)?;
        let results = self.tabs.results(&mut stages, &pacer, &|results| {
            if let Some(show) = show {
                show(Preview {
                    scene,
                    cloud: data.cloud(),
                    geometry: &geometry,
                    results,
                });
            }
        })?;
        let mut notices = notices(&mut stages, &results)?;
        Ok(Evaluation {
            measurements: self.measurer.measure_all(&mut stages, &mut notices)?,
            graph: graph_facts(&mut stages, &results)?,
            usual_radius: stages.usual_radius()?,
            notices,
            unit: scene.data.unit_of(data.cloud()).map(str::to_owned),
            columns: self
                .summaries
                .get(data.stamp, 1, || Ok(summaries(data.cloud())))?,
            fingerprints: self.fingerprints(scene),
            data,
            geometry,
            results,
        })
    }

    /// The numbers alone, with no grid and nothing that only a picture needs.
    pub(crate) fn results(&mut self, scene: &Scene, progress: &Progress) -> Result<Results> {
        let data = self.data(scene, progress)?;
        let mut stages = Stages::new(scene, progress, &data, &mut self.shared);
        self.tabs.results(&mut stages, &Pacer::new(false), &|_| {})
    }

    /// Adds to `notices` what would mend those that have no length.
    pub(crate) fn measurements(
        &mut self,
        scene: &Scene,
        notices: &mut Vec<Notice>,
        progress: &Progress,
    ) -> Result<Vec<Measured>> {
        let data = self.data(scene, progress)?;
        let mut stages = Stages::new(scene, progress, &data, &mut self.shared);
        self.measurer.measure_all(&mut stages, notices)
    }

    /// What the scene's steps leave of its input.
    pub(crate) fn data(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<LoadedData>> {
        let whole = self.whole_data(scene, progress)?;
        let data = self.part(&whole, &scene.data.steps, progress)?;
        if self.current != Some(data.stamp) {
            self.current = Some(data.stamp);
            self.shared.forget_all_but_files();
            self.measurer = Measurer::default();
            self.placement = Placement::default();
            self.tabs = Tabs::default();
        }
        Ok(data)
    }

    /// Goes on from the longest run of these steps whose result is kept.
    fn part(
        &mut self,
        whole: &Stamped<LoadedData>,
        steps: &[Step],
        progress: &Progress,
    ) -> Result<Stamped<LoadedData>> {
        /// Enough to undo a step at once.
        const ROOM: usize = 2;
        let key = |done: usize| (whole.stamp, steps[..done].to_vec());
        let kept = |done: usize| Some((done, self.parts.find(&key(done))?));
        let (done, mut data) = (1..=steps.len())
            .rev()
            .find_map(kept)
            .unwrap_or((0, whole.clone()));
        for (place, step) in steps.iter().enumerate().skip(done) {
            let part = LoadedData::part_of(whole, after_step(&data, step, progress)?);
            data = self.parts.keep(key(place + 1), part, ROOM);
        }
        Ok(data)
    }

    fn whole_data(&mut self, scene: &Scene, progress: &Progress) -> Result<Stamped<LoadedData>> {
        let input = self.input(scene, progress)?;
        let data = &scene.data;
        if data.more_fields.is_empty() {
            return Ok(input);
        }
        let extend = || input.with_more_fields(data, &mut self.shared.files, progress);
        self.with_more_fields
            .get((data.more_fields.clone(), data.join), 1, extend)
    }

    fn input(&mut self, scene: &Scene, progress: &Progress) -> Result<Stamped<LoadedData>> {
        let input = &scene.data.input;
        let key = (input.clone(), scene.data.read.clone());
        if let Some(data) = self.loaded.find(&key) {
            return Ok(data);
        }
        let data = LoadedData::load(input, &scene.data.read, progress)?;
        *self = Self {
            budget: self.budget,
            ..Self::default()
        };
        if let Input::File(file) = input {
            self.shared
                .files
                .remember(file, data.dataset.fingerprint, Vec::new());
        }
        Ok(self.loaded.keep(key, data, 1))
    }

    pub(crate) fn graph(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<SceneGraph>> {
        self.stages(scene, progress)?.graph()
    }

    pub(crate) fn geometry(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<Geometry>> {
        let data = self.data(scene, progress)?;
        let mut stages = Stages::new(scene, progress, &data, &mut self.shared);
        self.placement.geometry(&mut stages)
    }

    pub(crate) fn notices(
        &mut self,
        scene: &Scene,
        results: &Results,
        progress: &Progress,
    ) -> Result<Vec<Notice>> {
        notices(&mut self.stages(scene, progress)?, results)
    }

    pub(crate) fn neighbour_recall(
        &mut self,
        scene: &Scene,
        results: &Results,
        progress: &Progress,
    ) -> Result<Option<f64>> {
        neighbour_recall(&mut self.stages(scene, progress)?, results)
    }

    /// What the scene's files held when they were read.
    pub(crate) fn fingerprints(&self, scene: &Scene) -> Fingerprints {
        self.shared.files.fingerprints(scene)
    }

    fn stages<'a>(&'a mut self, scene: &'a Scene, progress: &'a Progress) -> Result<Stages<'a>> {
        let data = self.data(scene, progress)?;
        Ok(Stages::new(scene, progress, &data, &mut self.shared))
    }
}

fn lacks_source(stages: &Stages<'_>) -> bool {
    match &stages.scene.compare.sources {
        SourceChoice::Rows(rows) => rows.iter().any(|&row| stages.data.is_cropped_away(row)),
        choice => *choice == SourceChoice::Unplaced,
    }
}

fn graph_facts(stages: &mut Stages<'_>, results: &Results) -> Result<Option<GraphFacts>> {
    if let Results::Unsolved | Results::Outliers(_) = results {
        return Ok(None);
    }
    // Depth within classes has no use for a graph of the whole, which can be dear.
    if let Results::Depth(depths) = results
        && let Some(facts) = depths.class_graphs
    {
        return Ok(Some(facts));
    }
    Ok(Some(stages.graph()?.facts()))
}

/// `None` where the results rest on exact neighbours, or on none.
fn neighbour_recall(stages: &mut Stages<'_>, results: &Results) -> Result<Option<f64>> {
    Ok(match results {
        Results::Unsolved => None,
        Results::Study(_) if !stages.scene.study.kind.uses_the_cloud() => None,
        Results::Outliers(found) => found.neighbour_recall(),
        Results::Depth(depths) => depths.main().depth.neighbour_recall(),
        Results::Compare(_) | Results::Classify(_) | Results::Study(_) => {
            stages.graph()?.built.recall
        }
    })
}

/// What there is to say about the files, the graph and these results.
fn notices(stages: &mut Stages<'_>, results: &Results) -> Result<Vec<Notice>> {
    let scene = stages.scene;
    let mut notices = stages.caches.files.notices(scene);
    notices.extend(stages.data.warnings().into_iter().map(Notice::from));
    notices.extend(scaling_notice(scene, stages.data.cloud()));
    notices.extend(training_notice(scene, stages.data.cloud()));
    if stages.has_hubs()? {
        notices.extend(hubs_notice(scene));
    }
    notices.extend(neighbour_recall(stages, results)?.map(recall_notice));
    match results {
        Results::Compare(comparison) => {
            let graph = stages.graph()?;
            notices.extend(graph_notices(&graph, scene));
            notices.extend(neck_notices(comparison, scene, stages.data.cloud()));
            notices.extend(length_notices(
                comparison,
                &graph,
                scene,
                stages.data.cloud(),
            ));
            notices.extend(sparseness_notice(
                &graph,
                &scene.graph,
                scene.standardises(stages.data.cloud()),
            ));
        }
        Results::Depth(depths) => {
            if !scene.depth.by_class {
                notices.extend(graph_notices(&*stages.graph()?, scene));
            }
            let gaps = depths.main().depth.gap_warnings();
            notices.extend(gaps.into_iter().map(Notice::from));
        }
        Results::Classify(classification) => {
            notices.extend(graph_notices(&*stages.graph()?, scene));
            notices.extend(classification.notices());
        }
        Results::Unsolved if !scene.awaits_source() => {
            notices.push(
                "A source was cropped away, so nothing is solved; place another"
                    .to_owned()
                    .into(),
            );
        }
        Results::Unsolved | Results::Study(_) | Results::Outliers(_) => {}
    }
    Ok(notices)
}

//! The evaluator: it owns the cache, and hands a scene to its tab.

use super::classify::classify;
use super::compare::compare;
use super::cropping::after_step;
use super::data::{FilesRead, LoadedData};
use super::depth::depths;
use super::geometry::Geometry;
use super::grid;
use super::measurements::{Measured, measure_all};
use super::notice::Notice;
use super::pacer::Pacer;
use super::placement::geometry;
use super::remedies::{
    graph_notices, hubs_notice, length_notices, neck_notices, recall_notice, scaling_notice,
    sparseness_notice, training_notice,
};
use super::results::{PartialResults, Preview, Results};
use super::scene_stages::{GraphFacts, SceneStages};
use super::studies::study;
use super::summary::{ColumnSummary, summaries};
use crate::scene::file::Fingerprints;
use crate::scene::{Input, Scene, SourceChoice, Step, Tab};
use crate::task::{Cache, Stamp, Stamped, TimedGraph};
use crate::{Progress, Result};

/// For all the results that are kept beside those of the present scene.
const BYTES_FOR_EARLIER_RESULTS: usize = 300 << 20;
/// The stages that make the data. All others are about the data, and go when it changes.
const DATA_STAGES: [&str; 3] = ["input", "more fields", "part"];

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
    cache: Cache,
    /// The data that the cache is about.
    current: Option<Stamp>,
    files: FilesRead,
    /// In bytes, if not the usual one.
    budget: Option<usize>,
}

/// The one place where a scene's tab decides what is computed.
fn results(
    stages: &mut SceneStages<'_>,
    pacer: &Pacer,
    show: &(dyn Fn(PartialResults<'_>) + Sync),
) -> Result<Results> {
    let scene = stages.scene;
    Ok(match scene.tab {
        Tab::Compare if lacks_source(stages) => Results::Unsolved,
        Tab::Compare => Results::Compare(compare(stages, pacer, &|sources, values| {
            show(PartialResults::Fronts { sources, values });
        })?),
        Tab::Depth => Results::Depth(depths(stages, pacer, &|finished, search| {
            show(PartialResults::Depths { finished, search });
        })?),
        Tab::Classify => Results::Classify(classify(stages)?),
        Tab::Outliers => Results::Outliers(stages.task.outliers(scene.data.oddness(), scene.cut)?),
        Tab::Studies => Results::Study(study(stages, pacer, &|measurements| {
            show(PartialResults::Study(measurements));
        })?),
    })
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
        let start = Stamp::now();
        let columns = self.evaluate_columns(scene, progress, show);
        self.cache
            .trim(start, self.budget.unwrap_or(BYTES_FOR_EARLIER_RESULTS));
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
        let mut stages = self.stages(scene, progress)?;
        let data = stages.data.clone();
        let geometry = geometry(&stages)?;
        let results = results(&mut stages, &pacer, &|results| {
            if let Some(show) = show {
                show(Preview {
                    scene,
                    cloud: data.cloud(),
                    geometry: &geometry,
                    results,
                });
            }
        })?;
        let mut notices = notices(&stages, &results)?;
        Ok(Evaluation {
            measurements: measure_all(&mut stages, &mut notices)?,
            graph: graph_facts(&stages, &results)?,
            usual_radius: stages.usual_radius()?,
            notices,
            unit: scene.data.unit_of(data.cloud()).map(str::to_owned),
            columns: stages
                .task
                .cache
                .get("columns", (), || Ok(summaries(data.cloud())))?,
            fingerprints: stages.files.fingerprints(scene),
            data,
            geometry,
            results,
        })
    }

    /// The numbers alone, with no grid and nothing that only a picture needs.
    pub(crate) fn results(&mut self, scene: &Scene, progress: &Progress) -> Result<Results> {
        results(
            &mut self.stages(scene, progress)?,
            &Pacer::new(false),
            &|_| {},
        )
    }

    /// Adds to `notices` what would mend those that have no length.
    pub(crate) fn measurements(
        &mut self,
        scene: &Scene,
        notices: &mut Vec<Notice>,
        progress: &Progress,
    ) -> Result<Vec<Measured>> {
        measure_all(&mut self.stages(scene, progress)?, notices)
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
            self.cache.keep_only(&DATA_STAGES);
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
        const KEPT: usize = 2;
        let key = |done: usize| (whole.stamp, steps[..done].to_vec());
        let kept = |done: usize| Some((done, self.cache.find("part", &key(done))?));
        let (done, mut data) = (1..=steps.len())
            .rev()
            .find_map(kept)
            .unwrap_or((0, whole.clone()));
        for (place, step) in steps.iter().enumerate().skip(done) {
            let part = LoadedData::part_of(whole, after_step(&data, step, progress)?);
            data = match place + KEPT >= steps.len() {
                true => self.cache.keep("part", key(place + 1), part),
                false => Stamped::new(part),
            };
        }
        Ok(data)
    }

    fn whole_data(&mut self, scene: &Scene, progress: &Progress) -> Result<Stamped<LoadedData>> {
        let input = self.input(scene, progress)?;
        let data = &scene.data;
        if data.more_fields.is_empty() {
            return Ok(input);
        }
        let extend = || input.with_more_fields(data, &mut self.files, progress);
        self.cache
            .get("more fields", (data.more_fields.clone(), data.join), extend)
    }

    fn input(&mut self, scene: &Scene, progress: &Progress) -> Result<Stamped<LoadedData>> {
        let input = &scene.data.input;
        let key = (input.clone(), scene.data.read.clone());
        if let Some(data) = self.cache.find("input", &key) {
            return Ok(data);
        }
        let data = LoadedData::load(input, &scene.data.read, progress)?;
        *self = Self {
            budget: self.budget,
            ..Self::default()
        };
        if let Input::File(file) = input {
            self.files
                .remember(file, data.dataset.fingerprint, Vec::new());
        }
        Ok(self.cache.keep("input", key, data))
    }

    pub(crate) fn graph(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<TimedGraph>> {
        self.stages(scene, progress)?.task.graph()
    }

    pub(crate) fn geometry(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<Geometry>> {
        geometry(&self.stages(scene, progress)?)
    }

    pub(crate) fn notices(
        &mut self,
        scene: &Scene,
        results: &Results,
        progress: &Progress,
    ) -> Result<Vec<Notice>> {
        notices(&self.stages(scene, progress)?, results)
    }

    pub(crate) fn neighbour_recall(
        &mut self,
        scene: &Scene,
        results: &Results,
        progress: &Progress,
    ) -> Result<Option<f64>> {
        neighbour_recall(&self.stages(scene, progress)?, results)
    }

    /// What the scene's files held when they were read.
    pub(crate) fn fingerprints(&self, scene: &Scene) -> Fingerprints {
        self.files.fingerprints(scene)
    }

    fn stages<'a>(
        &'a mut self,
        scene: &'a Scene,
        progress: &'a Progress,
    ) -> Result<SceneStages<'a>> {
        let data = self.data(scene, progress)?;
        SceneStages::new(scene, data, &self.cache, &mut self.files, progress)
    }
}

fn lacks_source(stages: &SceneStages<'_>) -> bool {
    match &stages.scene.compare.sources {
        SourceChoice::Rows(rows) => rows.iter().any(|&row| stages.data.is_cropped_away(row)),
        choice => *choice == SourceChoice::Unplaced,
    }
}

fn graph_facts(stages: &SceneStages<'_>, results: &Results) -> Result<Option<GraphFacts>> {
    if let Results::Unsolved | Results::Outliers(_) = results {
        return Ok(None);
    }
    // Depth within classes has no use for a graph of the whole, which can be dear.
    if let Results::Depth(depths) = results
        && let Some(facts) = depths.class_graphs
    {
        return Ok(Some(facts));
    }
    stages.graph_facts().map(Some)
}

/// `None` where the results rest on exact neighbours, or on none.
fn neighbour_recall(stages: &SceneStages<'_>, results: &Results) -> Result<Option<f64>> {
    Ok(match results {
        Results::Unsolved => None,
        Results::Study(_) if !stages.scene.study.kind.uses_the_cloud() => None,
        Results::Outliers(found) => found.neighbour_recall(),
        Results::Depth(depths) => depths.main().depth.neighbour_recall(),
        Results::Compare(_) | Results::Classify(_) | Results::Study(_) => {
            stages.task.graph()?.built.recall
        }
    })
}

/// What there is to say about the files, the graph and these results.
fn notices(stages: &SceneStages<'_>, results: &Results) -> Result<Vec<Notice>> {
    let scene = stages.scene;
    let mut notices = stages.files.notices(scene);
    notices.extend(stages.data.warnings().into_iter().map(Notice::from));
    notices.extend(scaling_notice(scene, stages.data.cloud()));
    notices.extend(training_notice(scene, stages.data.cloud()));
    if stages.task.has_hubs()? {
        notices.extend(hubs_notice(scene));
    }
    notices.extend(neighbour_recall(stages, results)?.map(recall_notice));
    match results {
        Results::Compare(comparison) => {
            let (built, cloud) = (&stages.task.graph()?.built, stages.data.cloud());
            notices.extend(graph_notices(stages)?);
            notices.extend(neck_notices(comparison, scene, cloud));
            notices.extend(length_notices(comparison, built.recipe.rule, scene, cloud));
            notices.extend(sparseness_notice(
                built,
                stages.robust_rule()?,
                &scene.graph,
                scene.standardises(cloud),
            ));
        }
        Results::Depth(depths) => {
            if !scene.depth.by_class {
                notices.extend(graph_notices(stages)?);
            }
            let gaps = depths.main().depth.gap_warnings();
            notices.extend(gaps.into_iter().map(Notice::from));
        }
        Results::Classify(classification) => {
            notices.extend(graph_notices(stages)?);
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

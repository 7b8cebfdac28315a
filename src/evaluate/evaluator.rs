//! The evaluator: it owns the cache, and hands a scene to its tab.

use super::classify::classify;
use super::compare::compare;
use super::data::{FilesRead, LoadedData, renaming_warning};
use super::depth::depths;
use super::geometry::Geometry;
use super::grid;
use super::maps::add_maps;
use super::measurements::{Measures, measure_all};
use super::neighbours::{Neighbour, neighbours_of_picked};
use super::pacer::Pacer;
use super::placement::geometry;
use super::results::{PartialResults, Preview, Results};
use super::scene_stages::{GraphFacts, SceneStages};
use super::studies::study;
use super::summary::{ColumnSummary, summaries, telling_columns};
use crate::io::{Dataset, ReadOptions};
use crate::scene::file::Fingerprints;
use crate::scene::{
    Connect, DrawAs, Grid, LabelSource, MethodName, PointSource, Scene, SourceChoice, Step, Study,
    Tab,
};
use crate::solve::EdgeCost;
use crate::task::{Cache, MatrixPlan, Pairs, Stamp, Stamped, TimedGraph};
use crate::warning::{add_new, approximation_warning};
use crate::{Progress, Result, Warning, WarningKind};
use std::time::Instant;

/// For all the results that are kept beside those of the present scene.
const BYTES_FOR_EARLIER_RESULTS: usize = 300 << 20;
/// The stages that make the data. All others are about the data, and go when it changes.
const DATA_STAGES: [&str; 6] = [
    "input",
    "without classes",
    "more fields",
    "with features",
    "part",
    "converted",
];

/// All that the window or a figure needs of an evaluated scene.
#[derive(Clone)]
pub(crate) struct Evaluation {
    pub(crate) tab: Tab,
    pub(crate) data: Stamped<LoadedData>,
    /// Of lengths, if the user or the file names it.
    pub(crate) unit: Option<String>,
    pub(crate) columns: Stamped<Vec<ColumnSummary>>,
    /// Those that the window offers to colour by and to plot.
    pub(crate) telling_columns: Stamped<Vec<String>>,
    /// `None` while nothing is solved on the scene's graph.
    pub(crate) graph: Option<GraphFacts>,
    pub(crate) geometry: Stamped<Geometry>,
    /// The ε that holds the usual number of neighbours, if the points have coordinates.
    pub(crate) usual_radius: Option<f64>,
    pub(crate) results: Results,
    pub(crate) measurements: Measures,
    pub(crate) neighbours_of_picked: Vec<Neighbour>,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) fingerprints: Fingerprints,
}

/// One column of a grid, or the whole of a scene that has none.
pub(crate) struct Column {
    /// `None` outside a grid.
    pub(crate) heading: Option<String>,
    pub(crate) scene: Scene,
    pub(crate) evaluation: Evaluation,
}

/// All that a command reports of a scene: the numbers, with no grid and nothing for a picture.
pub(crate) struct Answer {
    pub(crate) data: Stamped<LoadedData>,
    pub(crate) results: Results,
    pub(crate) measurements: Measures,
    pub(crate) warnings: Vec<Warning>,
    /// `None` where the results rest on exact neighbours, or on none.
    pub(crate) neighbour_recall: Option<f64>,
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
fn results(stages: &mut SceneStages<'_>, pacer: &Pacer<'_>) -> Result<Results> {
    let scene = stages.scene;
    Ok(match scene.tab {
        Tab::Measure => Results::Unsolved,
        Tab::Compare if lacks_source(stages) => Results::Unsolved,
        Tab::Compare => {
            let mut comparison = compare(stages, pacer)?;
            if scene.unrolls() {
                add_maps(stages, &mut comparison, pacer)?;
            }
            Results::Compare(comparison)
        }
        Tab::Depth => Results::Depth(depths(stages, pacer)?),
        Tab::Classify => Results::Classify(classify(stages)?),
        Tab::Outliers => Results::Outliers(stages.task.outliers(scene.data.scoring(), scene.cut)?),
        Tab::Studies => Results::Study(study(stages, pacer)?),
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
        let columns = match scene.grid() {
            Some(grid) => self.evaluate_grid(scene, grid, progress),
            None => self
                .evaluate_one(scene, progress, show)
                .map(|column| vec![column]),
        };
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

    fn evaluate_grid(
        &mut self,
        scene: &Scene,
        grid: &Grid,
        progress: &Progress,
    ) -> Result<Vec<Column>> {
        let mut columns = Vec::new();
        for (scene, &value) in grid::scenes(scene, grid)?.iter().zip(&grid.values) {
            let mut column = self.evaluate_one(scene, progress, None)?;
            column.heading = Some(grid::heading(grid.parameter, value));
            columns.push(column);
        }
        Ok(columns)
    }

    fn evaluate_one(
        &mut self,
        scene: &Scene,
        progress: &Progress,
        show: Option<ShowPreview<'_>>,
    ) -> Result<Column> {
        let started = Instant::now();
        let mut stages = self.stages(scene, progress)?;
        let data = stages.data.clone();
        let geometry = geometry(&stages)?;
        let preview = |results: PartialResults<'_>| {
            if let Some(show) = show {
                show(Preview {
                    scene,
                    cloud: data.cloud(),
                    geometry: &geometry,
                    results,
                });
            }
        };
        let pacer = show.map_or_else(Pacer::default, |_| Pacer::new(&preview, started));
        let results = results(&mut stages, &pacer)?;
        let measurements = measure_all(&mut stages)?;
        let mut warnings = warnings(&stages, &results, &measurements)?;
        // On a screen, wrong edges are only a slider away from the graph that the user chose.
        if matches!(results, Results::Compare(_)) && scene.graph.connect != Connect::Auto {
            add_new(&mut warnings, stages.task.sparseness_warning()?.as_slice());
        }
        // The headline says that it cannot lie flat.
        warnings
            .retain(|warning| warning.kind != WarningKind::NotFlat && !results.explains(warning));
        let list = || Ok(telling_columns(data.cloud()));
        let summarise = || Ok(summaries(data.cloud()));
        let evaluation = Evaluation {
            tab: scene.tab,
            neighbours_of_picked: neighbours_of_picked(&stages)?,
            measurements,
            graph: graph_facts(&stages, &results)?,
            usual_radius: stages.usual_radius()?,
            warnings,
            unit: scene.data.unit_of(data.cloud()).map(str::to_owned),
            columns: stages.task.cache.get("columns", (), summarise)?,
            telling_columns: stages.task.cache.get("telling columns", (), list)?,
            fingerprints: stages.files.fingerprints(scene),
            data,
            geometry,
            results,
        };
        Ok(Column {
            heading: None,
            scene: scene.clone(),
            evaluation,
        })
    }

    pub(crate) fn answer(&mut self, scene: &Scene, progress: &Progress) -> Result<Answer> {
        let mut stages = self.stages(scene, progress)?;
        let results = results(&mut stages, &Pacer::default())?;
        let measurements = measure_all(&mut stages)?;
        Ok(Answer {
            warnings: warnings(&stages, &results, &measurements)?,
            neighbour_recall: neighbour_recall(&stages, &results)?,
            data: stages.data,
            results,
            measurements,
        })
    }

    /// What the scene's steps leave of its input, in its unit.
    pub(crate) fn data(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<LoadedData>> {
        let whole = self.whole_data(scene, progress)?;
        let mut data = self.part(&whole, &scene.data.steps, progress)?;
        if let Some(unit) = scene
            .data
            .unit
            .as_ref()
            .filter(|_| !scene.data.renames_unit)
            && let Some(factor) = data.cloud().factor_to(unit).filter(|&factor| factor != 1.0)
        {
            let convert = || Ok(data.converted(unit, factor, &whole));
            data = self
                .cache
                .get("converted", (data.stamp, unit.clone()), convert)?;
        }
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
            let part = data.after(step, whole, progress)?;
            data = match place + KEPT >= steps.len() {
                true => self.cache.keep("part", key(place + 1), part),
                false => Stamped::new(part),
            };
        }
        Ok(data)
    }

    fn whole_data(&mut self, scene: &Scene, progress: &Progress) -> Result<Stamped<LoadedData>> {
        let mut input = self.input(scene, progress)?;
        let data = &scene.data;
        if let LabelSource::Column(name) = &data.truth
            && input.scores_by(name)
        {
            let leave_out = || Ok(input.not_scoring_by(name));
            input = self.cache.get("without classes", name.clone(), leave_out)?;
        }
        if !data.more_fields.is_empty() {
            let key = (input.stamp, data.more_fields.clone(), data.join);
            let extend = || input.with_more_fields(data, &mut self.files, progress);
            input = self.cache.get("more fields", key, extend)?;
        }
        if let Some(file) = &data.feature_file {
            let key = (input.stamp, file.clone());
            let attach = || LoadedData::with_features(&input, file, &mut self.files, progress);
            input = self.cache.get("with features", key, attach)?;
        }
        Ok(input)
    }

    pub(super) fn input(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<LoadedData>> {
        self.watched_input(scene, progress, None)
    }

    /// Reads the scene's file. Of a large scan, `show` is first given the picture of a thin sample.
    pub(crate) fn read(
        &mut self,
        scene: &Scene,
        progress: &Progress,
        show: &dyn Fn(Vec<Column>),
    ) -> Result<()> {
        let draw = |sample: Dataset| {
            let mut scene = scene.clone();
            (scene.tab, scene.display.draw_as) = (Tab::Measure, DrawAs::Points);
            let mut apart = Self::default();
            let sample = LoadedData::new(sample, &scene.data.input);
            apart.cache.keep("input", input_key(&scene), sample);
            if let Ok(columns) = apart.evaluate(&scene, &progress.quiet(), None) {
                show(columns);
            }
        };
        self.watched_input(scene, progress, Some(&draw)).map(drop)
    }

    fn watched_input(
        &mut self,
        scene: &Scene,
        progress: &Progress,
        show: Option<&dyn Fn(Dataset)>,
    ) -> Result<Stamped<LoadedData>> {
        let key = input_key(scene);
        if let Some(data) = self.cache.find("input", &key) {
            return Ok(data);
        }
        let (input, options) = &key;
        let data = LoadedData::load(input, options, progress, show)?;
        *self = Self {
            budget: self.budget,
            ..Self::default()
        };
        if let PointSource::File(file) = input {
            self.files
                .remember(file, data.dataset.fingerprint, Vec::new());
            self.files.decided = data.dataset.decided.clone();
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

    /// With the warnings about the scene's files first.
    pub(crate) fn matrix(
        &mut self,
        scene: &Scene,
        pairs: &Pairs,
        method: MethodName,
        progress: &Progress,
    ) -> Result<MatrixPlan> {
        let stages = self.stages(scene, progress)?;
        let method = method.equation(scene.p, EdgeCost::Length);
        let mut plan =
            stages
                .task
                .matrix(pairs, method, scene.compare.dimension, &stages.necks()?)?;
        plan.warnings.splice(..0, file_warnings(&stages));
        Ok(plan)
    }

    pub(crate) fn geometry(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Stamped<Geometry>> {
        geometry(&self.stages(scene, progress)?)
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

fn input_key(scene: &Scene) -> (PointSource, ReadOptions) {
    let mut options = scene.data.read.clone();
    options.has_edge_file = matches!(scene.graph.connect, Connect::Edges(_))
        && (options.costs.is_some() || options.undirected.is_some());
    (scene.data.input.clone(), options)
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

fn file_warnings(stages: &SceneStages<'_>) -> Vec<Warning> {
    let mut warnings = stages.files.warnings(stages.scene);
    warnings.extend(stages.data.warnings());
    warnings.extend(renaming_warning(&stages.scene.data, stages.data.cloud()));
    warnings
}

/// Those about the scene's files, and then those that came with the answers.
fn warnings(
    stages: &SceneStages<'_>,
    results: &Results,
    measurements: &Measures,
) -> Result<Vec<Warning>> {
    let (scene, task) = (stages.scene, &stages.task);
    let mut warnings = file_warnings(stages);
    warnings.extend(match results {
        Results::Compare(comparison) => comparison.warnings.clone(),
        Results::Depth(depths) => depths.main().warnings.clone(),
        Results::Classify(classification) => classification.warnings.clone(),
        Results::Outliers(found) => found.warnings.clone(),
        Results::Study(_) if scene.study.kind == Study::Trials && scene.study.sweep.is_none() => {
            task.label_warnings(scene.classify.centred)?
        }
        Results::Study(_) | Results::Unsolved => task.column_warnings(),
    });
    let approximation = neighbour_recall(stages, results)?.map(approximation_warning);
    add_new(&mut warnings, approximation.as_slice());
    if matches!(results, Results::Unsolved) && !scene.shows_the_bare_cloud() {
        let fact = "A source was cropped away, so nothing is solved; place another";
        warnings.push(WarningKind::Unsolved.says(fact));
    }
    add_new(&mut warnings, &measurements.warnings);
    // In graph units the source and the measurements have a graph each, and a decision may be meant for either.
    if !measurements.is_empty() && !scene.awaits_source() && !scene.measures_lengths() {
        warnings.retain(|warning| warning.kind != WarningKind::NoSuchNeck);
    }
    Ok(warnings)
}

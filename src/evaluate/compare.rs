//! The Compare tab: distances by both methods, on the clean graph and on the corrupted one.

use super::pacer::{Pacer, locked};
use super::scene_stages::SceneStages;
use super::sources::SourceSet;
use crate::analysis::{NeckSurvey, Suspect, exact_lengths, suspects_of};
use crate::graph::{CorruptedGraph, Corruption, Graph};
use crate::scene::{MethodName, PointSource, Units};
use crate::solve::{EdgeCost, Front, Method, check_exponent};
use crate::task::{Question, Run, Stamped};
use crate::{Distances, Result, Warning};
use std::sync::{Mutex, OnceLock};

/// On a smaller cloud a solve is over before its front could be seen.
const STREAM_FROM_POINTS: usize = 60_000;

#[derive(Clone)]
pub(crate) struct Comparison {
    pub(crate) sources: Stamped<SourceSet>,
    /// From left to right.
    pub(crate) runs: Vec<MethodRuns>,
    pub(crate) corrupted: Stamped<CorruptedGraph>,
    /// Of the corrupted graph, if they were looked for.
    pub(crate) necks: Option<Stamped<NeckSurvey>>,
    /// Of the surface, when the units are lengths.
    pub(crate) dimension: Option<usize>,
    /// The exact lengths, on a shape that has them. NaN at strays.
    exact: Option<Stamped<Vec<f64>>>,
    /// The points that lie off the surface, if the graph follows one.
    pub(crate) strays: Stamped<Vec<usize>>,
    pub(super) warnings: Vec<Warning>,
}

impl Comparison {
    pub(crate) fn exact(&self) -> Option<&[f64]> {
        self.exact.as_deref().map(Vec::as_slice)
    }

    /// The added edges that Dijkstra's front comes out of, each from its way in to its way out. No
    /// built neighbour of the way out is nearer the source, so it is the middle of a crater.
    pub(crate) fn short_cuts(&self) -> Vec<[usize; 2]> {
        let Some(runs) = self
            .runs
            .iter()
            .find(|runs| runs.method == MethodName::Dijkstra)
        else {
            return Vec::new();
        };
        let u = runs.shown.field.values();
        let graph = &self.corrupted.graph;
        let numbering = graph.numbering();
        let is_crater = |&[way_in, way_out]: &[usize; 2]| {
            let mut around = graph.incoming().row(numbering.node(way_out));
            u[way_in] < u[way_out]
                && u[way_out] < runs.clean.field.values()[way_out]
                && around.all(|(other, _)| u[numbering.point(other)] >= u[way_out])
        };
        let both_ways = self
            .corrupted
            .added
            .iter()
            .flat_map(|&[a, b]| [[a, b], [b, a]]);
        both_ways.filter(is_crater).collect()
    }

    /// How many points, apart from the sources, the clean graph leads to, and how many there are.
    pub(crate) fn reach(&self) -> Reach {
        let solution = &self.runs[0].clean.field.solution;
        let others = solution.values().len() - self.sources.points.len();
        Reach {
            reached: others.saturating_sub(solution.unreachable()),
            others,
        }
    }

    /// The edges that cross its necks.
    pub(crate) fn suspects(&self) -> Vec<Suspect> {
        suspects_of(self.necks.iter().flat_map(|survey| survey.all()))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Reach {
    pub(crate) reached: usize,
    pub(crate) others: usize,
}

impl Reach {
    /// Whether a change over the reached points says anything about the cloud.
    pub(crate) fn is_telling(self) -> bool {
        const LEAST_SHARE: f64 = 0.1;
        self.reached > 0 && self.reached as f64 >= LEAST_SHARE * self.others as f64
    }
}

/// What a method's distances are counted in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum DistanceUnit {
    Hops,
    Graph,
    /// That of the coordinates.
    Length,
}

#[derive(Clone)]
pub(crate) struct MethodRuns {
    pub(crate) method: MethodName,
    pub(crate) unit: DistanceUnit,
    /// On the graph as it was built, with the decisions about single necks.
    pub(crate) clean: Stamped<Run>,
    /// With edges added, and all necks cut. The same run if neither is asked for.
    pub(crate) shown: Stamped<Run>,
    /// From clean to shown, if they are two runs.
    pub(crate) change: Option<f64>,
}

impl MethodRuns {
    fn new(
        method: MethodName,
        unit: DistanceUnit,
        clean: Stamped<Run>,
        shown: Stamped<Run>,
    ) -> Self {
        let mut change = None;
        if clean.stamp != shown.stamp {
            change = Some(clean.field.solution.relative_change(&shown.field.solution));
        }
        Self {
            method,
            unit,
            clean,
            shown,
            change,
        }
    }
}

/// Takes the sources and each method's values so far, `+inf` where its front has not been.
pub(super) type ShowFronts<'a> = &'a (dyn Fn(&SourceSet, Vec<Vec<f32>>) + Sync);

pub(super) fn compare(
    stages: &SceneStages<'_>,
    pacer: &Pacer,
    show: ShowFronts<'_>,
) -> Result<Comparison> {
    let (scene, task) = (stages.scene, &stages.task);
    check_exponent(scene.p)?;
    let sources = stages.sources()?;
    let question = question(stages, &sources)?;
    // What is shown is solved first, so that its fronts spread side by side.
    let shown = watched_distances(stages, &question, pacer, &|fronts| show(&sources, fronts))?;
    let clean = task
        .without_added_edges()
        .runs(&question.as_built(), &|_, _, _| {})?;
    let graph = task.graph()?;
    let built = &graph.built.graph;
    let mut runs = Vec::new();
    for (place, (clean, shown)) in clean.into_iter().zip(shown.runs).enumerate() {
        let unit = unit(&question, place, built, scene.corruption);
        runs.push(MethodRuns::new(
            scene.methods.list()[place],
            unit,
            clean,
            shown,
        ));
    }
    let has_looked = question.necks.options.width > 0;
    Ok(Comparison {
        runs,
        exact: exact(stages, &question)?,
        strays: shown.strays,
        necks: has_looked.then_some(shown.survey),
        warnings: shown.warnings,
        sources,
        dimension: question.dimension,
        corrupted: task.corrupted()?,
    })
}

fn question(stages: &SceneStages<'_>, sources: &SourceSet) -> Result<Question> {
    let scene = stages.scene;
    let mut alpha = scene.compare.alpha;
    let mut edge_cost = scene.compare.edge_cost;
    let mut dimension = None;
    if scene.compare.units == Units::Length {
        alpha = 0.0;
        edge_cost = EdgeCost::Length;
        dimension = Some(stages.task.dimension(scene.compare.dimension)?);
    }
    let names = scene.methods.list().iter();
    Ok(Question {
        methods: names
            .map(|name| name.equation(scene.p, edge_cost))
            .collect(),
        sources: sources.points.clone(),
        alpha,
        dimension,
        necks: stages.necks()?,
    })
}

fn watched_distances(
    stages: &SceneStages<'_>,
    question: &Question,
    pacer: &Pacer,
    show: &(dyn Fn(Vec<Vec<f32>>) + Sync),
) -> Result<Distances> {
    let len = stages.data.cloud().len();
    let fronts = OnceLock::new();
    stages.task.distances(question, &|kept, place, front| {
        if pacer.is_watched() && len >= STREAM_FROM_POINTS {
            let fronts = fronts.get_or_init(|| Fronts::new(kept, len));
            fronts.advance(place, front);
            pacer.when_due(|| show(fronts.snapshot()));
        }
    })
}

fn exact(stages: &SceneStages<'_>, question: &Question) -> Result<Option<Stamped<Vec<f64>>>> {
    let PointSource::Shape { shape, points, .. } = stages.scene.data.input else {
        return Ok(None);
    };
    if question.dimension.is_none() || !shape.has_geodesics() {
        return Ok(None);
    }
    let (task, sources) = (&stages.task, &question.sources);
    let compute = || exact_lengths(shape, stages.data.cloud(), points, sources, task.progress);
    task.cache
        .get("exact lengths", sources.stamp, compute)
        .map(Some)
}

fn unit(question: &Question, place: usize, clean: &Graph, corruption: Corruption) -> DistanceUnit {
    let has_unit_weights =
        clean.outgoing().weights.is_none() && (corruption.edges == 0 || corruption.weight == 1.0);
    match question.methods[place] {
        _ if question.dimension.is_some() => DistanceUnit::Length,
        _ if question.alpha != 0.0 => DistanceUnit::Graph,
        Method::Dijkstra(EdgeCost::InverseWeight) if has_unit_weights => DistanceUnit::Hops,
        Method::Dijkstra(EdgeCost::Length) => DistanceUnit::Length,
        _ => DistanceUnit::Graph,
    }
}

/// Each method's values while they are being solved for.
struct Fronts {
    values: Vec<Mutex<Vec<f32>>>,
}

impl Fronts {
    fn new(finished: &[Option<Stamped<Run>>], len: usize) -> Self {
        let so_far = |run: &Option<Stamped<Run>>| match run {
            Some(run) => run.field.values().iter().map(|&u| u as f32).collect(),
            None => vec![f32::INFINITY; len],
        };
        Self {
            values: finished.iter().map(so_far).map(Mutex::new).collect(),
        }
    }

    fn advance(&self, place: usize, front: &Front<'_>) {
        let mut values = locked(&self.values[place]);
        for (point, u) in front.newly_settled() {
            values[point] = u as f32;
        }
    }

    fn snapshot(&self) -> Vec<Vec<f32>> {
        let copy = |values: &Mutex<Vec<f32>>| locked(values).clone();
        self.values.iter().map(copy).collect()
    }
}

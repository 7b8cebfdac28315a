//! The Compare tab: distances by both methods, on the clean graph and on the corrupted one.

use super::pacer::{Pacer, locked};
use super::results::PartialResults;
use super::scene_stages::SceneStages;
use super::sources::SourceSet;
use crate::analysis::{NeckSurvey, Suspect, exact_lengths, suspects_of};
use crate::graph::{CorruptedGraph, Corruption, Graph};
use crate::scene::{MethodName, PointSource, Units};
use crate::solve::{EdgeCost, Method, check_exponent, relative_change};
use crate::task::{Maps, Question, Run, Stamped};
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
    /// Points that are further off were not solved for.
    pub(crate) up_to: Option<f64>,
    /// The exact lengths, on a shape that has them. NaN at strays.
    exact: Option<Stamped<Vec<f64>>>,
    /// The points that lie off the surface, if the graph follows one.
    pub(crate) strays: Stamped<Vec<usize>>,
    /// If the scene unrolls.
    pub(crate) maps: Option<Stamped<Maps>>,
    pub(super) warnings: Vec<Warning>,
}

impl Comparison {
    pub(crate) fn exact(&self) -> Option<&[f64]> {
        self.exact.as_deref().map(Vec::as_slice)
    }

    /// The added edges that Dijkstra's front comes out of, each from its way in to its way out. No
    /// built neighbour of the way out is nearer the source, so it is the middle of a crater.
    pub(crate) fn short_cuts(&self) -> Vec<[usize; 2]> {
        let is_dijkstra = |runs: &&MethodRuns| runs.method == MethodName::Dijkstra;
        let Some(runs) = self.runs.iter().find(is_dijkstra) else {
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
        let added = self.corrupted.added.iter();
        let both_ways = added.flat_map(|&[a, b]| [[a, b], [b, a]]);
        both_ways.filter(is_crater).collect()
    }

    /// How many points, apart from the sources, the clean graph leads to, and how many there are.
    pub(crate) fn reach(&self) -> Reach {
        let solution = &self.runs[0].clean.field.solution;
        let others = solution.values().len() - self.sources.starts.points.len();
        let reached = others.saturating_sub(solution.unreachable());
        Reach {
            reached,
            // Within a radius, the rest were not asked for.
            others: if self.up_to.is_some() && reached > 0 {
                reached
            } else {
                others
            },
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

pub(super) fn compare(stages: &SceneStages<'_>, pacer: &Pacer<'_>) -> Result<Comparison> {
    let (scene, task) = (stages.scene, &stages.task);
    check_exponent(scene.p)?;
    let sources = stages.sources()?;
    let question = question(stages, &sources)?;
    // What is shown is solved first, so that its fronts spread side by side.
    let shown = watched_distances(stages, &question, &sources, pacer)?;
    let clean = task
        .without_added_edges()
        .runs(&question.as_built(), &|_, _, _| {})?;
    let graph = task.graph()?;
    let built = &graph.built.graph;
    let limit = question.up_to.unwrap_or(f64::INFINITY);
    let mut runs = Vec::new();
    for (place, (clean, shown)) in clean.into_iter().zip(shown.runs).enumerate() {
        let [before, after] = [&clean, &shown].map(|run| run.field.values());
        runs.push(MethodRuns {
            method: scene.methods.list()[place],
            unit: unit(&question, place, built, scene.corruption),
            change: (clean.stamp != shown.stamp).then(|| relative_change(before, after, limit)),
            clean,
            shown,
        });
    }
    let has_looked = question.necks.options.width > 0;
    Ok(Comparison {
        runs,
        exact: exact(stages, &question)?,
        strays: shown.strays,
        maps: None,
        necks: has_looked.then_some(shown.survey),
        warnings: [&sources.warnings[..], &shown.warnings].concat(),
        sources,
        dimension: question.dimension,
        up_to: question.up_to,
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
    let equation = |name: &MethodName| name.equation(scene.p, edge_cost);
    Ok(Question {
        methods: scene.methods.list().iter().map(equation).collect(),
        sources: sources.starts.clone(),
        alpha,
        dimension,
        necks: stages.necks()?,
        up_to: scene.compare.up_to,
    })
}

fn watched_distances(
    stages: &SceneStages<'_>,
    question: &Question,
    sources: &SourceSet,
    pacer: &Pacer<'_>,
) -> Result<Distances> {
    let len = stages.data.cloud().len();
    let at_the_start = |kept: &Option<Stamped<Run>>| match kept {
        Some(run) => Mutex::new(run.field.values().iter().map(|&u| u as f32).collect()),
        None => Mutex::new(vec![f32::INFINITY; len]),
    };
    // Each method's values while they are being solved for.
    let fronts: OnceLock<Vec<Mutex<Vec<f32>>>> = OnceLock::new();
    stages.task.distances(question, &|kept, place, front| {
        // Fronts have no map to lie on.
        if !pacer.is_watched() || len < STREAM_FROM_POINTS || stages.scene.unrolls() {
            return;
        }
        let fronts = fronts.get_or_init(|| kept.iter().map(at_the_start).collect());
        let mut own = locked(&fronts[place]);
        for (point, u) in front.newly_settled() {
            own[point] = u as f32;
        }
        drop(own);
        pacer.when_due(|show| {
            let values = fronts.iter().map(|values| locked(values).clone()).collect();
            show(PartialResults::Fronts { sources, values });
        });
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
    let compute = || {
        exact_lengths(
            shape,
            stages.data.cloud(),
            points,
            &sources.points,
            task.progress,
        )
    };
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

//! The Compare tab: distances by both methods, on the clean graph and on the corrupted one.

use super::budget::Budgeted;
use super::cache::{AMPLE_ROOM, Cache, GRID_ROOM, Stamp, Stamped};
use super::pacer::{Pacer, locked};
use super::stages::{RightSide, SourceSet, Stages};
use crate::analysis::{
    DecidedGraph, DistanceField, Measure, NeckDecision, NeckSurvey, Suspect, coarseness_doubt,
    exact_lengths, suspects_of,
};
use crate::graph::{CorruptedGraph, Corruption, Graph};
use crate::scene::{Input, MethodName, Units};
use crate::solve::{EdgeCost, Front, Method, check_exponent};
use crate::{Progress, Result};
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::time::Instant;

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
    /// The points that a decision names, and where no neck ends.
    pub(super) unmatched: Vec<usize>,
    /// Of the surface, when the units are lengths.
    pub(crate) dimension: Option<usize>,
    /// The exact lengths, on a shape that has them. NaN at strays.
    exact: Option<Stamped<Vec<f64>>>,
    /// The points that lie off the surface, if the graph follows one.
    pub(crate) strays: Stamped<Vec<usize>>,
    coarseness: Option<Stamped<Option<String>>>,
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

    pub(super) fn coarseness_doubt(&self) -> Option<String> {
        self.coarseness.as_deref()?.clone()
    }

    /// The share by which p-eikonal lengths differ from Dijkstra's on the same edges.
    pub(super) fn disagreement(&self) -> Option<f64> {
        self.runs
            .iter()
            .find_map(|runs| runs.clean.field.disagreement)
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

pub(crate) struct Run {
    pub(crate) field: DistanceField,
    pub(crate) seconds: f64,
}

/// Takes the sources and each method's values so far, `+inf` where its front has not been.
pub(super) type ShowFronts<'a> = &'a (dyn Fn(&SourceSet, Vec<Vec<f32>>) + Sync);

/// All that a solve needs, but for the graph.
struct DistanceProblem {
    /// From left to right.
    methods: Vec<Method>,
    sources: Stamped<SourceSet>,
    right_side: RightSide,
    /// Of the surface, when the units are lengths.
    dimension: Option<usize>,
}

#[derive(Clone)]
struct StampedGraph {
    stamp: Stamp,
    graph: Graph,
}

/// A graph, and its necks if they were looked for.
#[derive(Clone)]
struct SolvedGraph {
    whole: StampedGraph,
    decided: Option<Stamped<DecidedGraph>>,
}

struct ComparedGraphs {
    clean: SolvedGraph,
    /// With edges added, and all necks cut, as far as that is asked for.
    shown: SolvedGraph,
    corrupted: Stamped<CorruptedGraph>,
}

#[derive(PartialEq)]
struct RunKey {
    graph: Stamp,
    method: Method,
    right_side: Stamp,
    sources: Stamp,
    dimension: Option<usize>,
}

#[derive(Default)]
pub(super) struct CompareTab {
    runs: Cache<RunKey, Run>,
    surveys: Cache<(Stamp, Stamp, bool), NeckSurvey>,
    exact: Cache<Stamp, Vec<f64>>,
    strays: Cache<Stamp, Vec<usize>>,
    coarseness: Cache<(Stamp, Stamp), Option<String>>,
}

impl CompareTab {
    pub(super) fn budgeted(&mut self) -> Vec<&mut dyn Budgeted> {
        vec![&mut self.runs]
    }

    pub(super) fn evaluate(
        &mut self,
        stages: &mut Stages<'_>,
        pacer: &Pacer,
        show: ShowFronts<'_>,
    ) -> Result<Comparison> {
        let progress = stages.progress;
        let problem = self.distance_problem(stages)?;
        let graphs = ComparedGraphs::new(stages)?;
        // What is shown is solved first, so that its fronts spread side by side.
        let shown = self.solve(&problem, &graphs.shown, progress, pacer, show)?;
        let clean = self.solve(&problem, &graphs.clean, progress, &Pacer::new(false), show)?;
        let names = stages.scene.methods.list();
        let built = &graphs.clean.whole;
        let mut runs = Vec::new();
        for (place, (clean, shown)) in clean.into_iter().zip(shown).enumerate() {
            let unit = problem.unit(place, &built.graph, stages.scene.corruption);
            runs.push(MethodRuns::new(names[place], unit, clean, shown));
        }
        Ok(Comparison {
            runs,
            exact: self.exact_lengths(stages, &problem)?,
            coarseness: self.coarseness(&problem, &graphs.clean, progress)?,
            strays: self
                .strays
                .get(built.stamp, 1, || Ok(built.graph.strays()))?,
            necks: self.survey(&problem, &graphs.shown, progress)?,
            unmatched: graphs
                .shown
                .decided
                .map_or(Vec::new(), |graph| graph.unmatched.clone()),
            sources: problem.sources,
            dimension: problem.dimension,
            corrupted: graphs.corrupted,
        })
    }

    fn distance_problem(&mut self, stages: &mut Stages<'_>) -> Result<DistanceProblem> {
        let scene = stages.scene;
        check_exponent(scene.p)?;
        let sources = stages.sources()?;
        let mut alpha = scene.compare.alpha;
        let mut edge_cost = scene.compare.edge_cost;
        let mut dimension = None;
        if scene.compare.units == Units::Length {
            alpha = 0.0;
            edge_cost = EdgeCost::Length;
            dimension = Some(stages.dimension()?);
        }
        let names = scene.methods.list().iter();
        Ok(DistanceProblem {
            methods: names
                .map(|name| name.equation(scene.p, edge_cost))
                .collect(),
            sources,
            right_side: stages.right_side(alpha)?,
            dimension,
        })
    }

    fn survey(
        &mut self,
        problem: &DistanceProblem,
        graph: &SolvedGraph,
        progress: &Progress,
    ) -> Result<Option<Stamped<NeckSurvey>>> {
        let Some(decided) = &graph.decided else {
            return Ok(None);
        };
        let are_lengths = problem.dimension.is_some();
        let survey = || NeckSurvey::new(decided, &problem.sources.points, are_lengths, progress);
        let key = (decided.stamp, problem.sources.stamp, are_lengths);
        self.surveys.get(key, GRID_ROOM, survey).map(Some)
    }

    /// One run per method. Those that are not cached are solved at the same time.
    fn solve(
        &mut self,
        problem: &DistanceProblem,
        graph: &SolvedGraph,
        progress: &Progress,
        pacer: &Pacer,
        show: ShowFronts<'_>,
    ) -> Result<Vec<Stamped<Run>>> {
        let len = graph.whole.graph.len();
        let are_lengths = problem.dimension.is_some();
        let edges = |place: usize| {
            graph.edges(DecidedGraph::goes_round(
                problem.methods[place],
                are_lengths,
            ))
        };
        let key = |place: usize| problem.key(place, edges(place).stamp);
        let places = 0..problem.methods.len();
        let mut runs: Vec<_> = places
            .clone()
            .map(|place| self.runs.find(&key(place)))
            .collect();
        let missing: Vec<usize> = places.filter(|&place| runs[place].is_none()).collect();
        let mut fronts = None;
        if pacer.is_watched() && len >= STREAM_FROM_POINTS && !missing.is_empty() {
            fronts = Some(Fronts::new(&runs, len));
        }
        progress.begin("Solving", len * missing.len())?;
        let solve_one = |&place: &usize| {
            problem.solve(place, &edges(place).graph, progress, |front| {
                if let Some(fronts) = &fronts {
                    fronts.advance(place, front);
                    pacer.when_due(|| show(&problem.sources, fronts.snapshot()));
                }
            })
        };
        let solved: Vec<Run> = missing.par_iter().map(solve_one).collect::<Result<_>>()?;
        for (place, run) in missing.into_iter().zip(solved) {
            runs[place] = Some(self.runs.keep(key(place), run, AMPLE_ROOM));
        }
        Ok(runs.into_iter().flatten().collect())
    }

    fn coarseness(
        &mut self,
        problem: &DistanceProblem,
        clean: &SolvedGraph,
        progress: &Progress,
    ) -> Result<Option<Stamped<Option<String>>>> {
        if problem.dimension.is_none() {
            return Ok(None);
        }
        let sources = &problem.sources;
        let (stamp, graph) = match &clean.decided {
            Some(decided) => (decided.stamp, &decided.neckless),
            None => (clean.whole.stamp, &clean.whole.graph),
        };
        let judge = || coarseness_doubt(graph, &sources.points, None, progress);
        self.coarseness
            .get((stamp, sources.stamp), 1, judge)
            .map(Some)
    }

    fn exact_lengths(
        &mut self,
        stages: &Stages<'_>,
        problem: &DistanceProblem,
    ) -> Result<Option<Stamped<Vec<f64>>>> {
        let Input::Shape { shape, points, .. } = stages.scene.data.input else {
            return Ok(None);
        };
        let cloud = stages.data.cloud();
        if problem.dimension.is_none() || !shape.has_geodesics() {
            return Ok(None);
        }
        let sources = &problem.sources;
        let compute = || exact_lengths(shape, cloud, points, &sources.points, stages.progress);
        self.exact.get(sources.stamp, 1, compute).map(Some)
    }
}

impl ComparedGraphs {
    fn new(stages: &mut Stages<'_>) -> Result<Self> {
        let compare = &stages.scene.compare;
        let built = stages.graph()?;
        let corrupted = stages.corrupted()?;
        let mut solved = |stamp: Stamp, graph: &Graph, looks: bool, cuts_all: bool| -> Result<_> {
            let decided = looks.then(|| stages.decided(stamp, graph, cuts_all));
            let graph = graph.clone();
            Ok(SolvedGraph {
                whole: StampedGraph { stamp, graph },
                decided: decided.transpose()?,
            })
        };
        let looks = compare.looks_for_necks();
        let can_act = compare.units == Units::Length || compare.necks.has_decisions();
        let stamp = match corrupted.added.is_empty() {
            true => built.stamp,
            false => corrupted.stamp,
        };
        Ok(Self {
            clean: solved(built.stamp, &built.built.graph, looks && can_act, false)?,
            shown: solved(stamp, &corrupted.graph, looks, compare.cuts_all_necks())?,
            corrupted,
        })
    }
}

impl SolvedGraph {
    /// Those that are left to a method that goes round undecided necks, or to one that does not.
    fn edges(&self, goes_round: bool) -> StampedGraph {
        let Some(decided) = &self.decided else {
            return self.whole.clone();
        };
        let has = |decision| decided.count(decision) > 0;
        let graph = match goes_round && has(NeckDecision::Undecided) {
            true => decided.round.clone(),
            false if has(NeckDecision::Cut) => decided.through.clone(),
            false => return self.whole.clone(),
        };
        let stamp = decided.stamp;
        StampedGraph { stamp, graph }
    }
}

impl DistanceProblem {
    fn unit(&self, place: usize, clean: &Graph, corruption: Corruption) -> DistanceUnit {
        let has_unit_weights = clean.outgoing().weights.is_none()
            && (corruption.edges == 0 || corruption.weight == 1.0);
        match self.methods[place] {
            _ if self.dimension.is_some() => DistanceUnit::Length,
            Method::Dijkstra(EdgeCost::InverseWeight)
                if has_unit_weights && self.right_side.is_none() =>
            {
                DistanceUnit::Hops
            }
            Method::Dijkstra(EdgeCost::Length) if self.right_side.is_none() => DistanceUnit::Length,
            _ => DistanceUnit::Graph,
        }
    }

    fn key(&self, place: usize, graph: Stamp) -> RunKey {
        RunKey {
            graph,
            method: self.methods[place],
            right_side: self.right_side.stamp,
            sources: self.sources.stamp,
            dimension: self.dimension,
        }
    }

    fn solve(
        &self,
        place: usize,
        graph: &Graph,
        progress: &Progress,
        on_front: impl Fn(&Front<'_>),
    ) -> Result<Run> {
        let started = Instant::now();
        let measure = match self.dimension {
            Some(dimension) => Measure::Length { dimension },
            None => Measure::GraphUnits(self.right_side.as_deref()),
        };
        let mut watch = |front: &Front<'_>| {
            on_front(front);
            match progress.advance(front.new_values().len()) {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            }
        };
        let method = self.methods[place];
        let sources = &self.sources.points;
        let field = DistanceField::solve(graph, method, measure, sources, progress, &mut watch)?;
        Ok(Run {
            field,
            seconds: started.elapsed().as_secs_f64(),
        })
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

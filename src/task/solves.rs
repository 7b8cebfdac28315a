//! The stages from sources to distances: necks, the solves, and reasons for doubt.

use super::cache::{Stamp, Stamped};
use super::footprint::{Footprint, Solved, Tally};
use super::stages::Stages;
use crate::Result;
use crate::analysis::{
    DecidedGraph, DistanceField, Extent, Measure, NeckDecision, NeckOptions, NeckSurvey, Starts,
    SurveyQuestion, coarseness_doubt, disagreement_doubt, search_necks,
};
use crate::error::ensure;
use crate::graph::Graph;
use crate::solve::{EdgeCost, Front, Method, Sources};
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::time::Instant;

/// What is asked about distances, beyond the setup.
#[derive(Clone)]
pub(crate) struct Question {
    pub(crate) methods: Vec<Method>,
    pub(crate) sources: Stamped<Starts>,
    pub(crate) alpha: f64,
    /// Of the surface, when the units are lengths.
    pub(crate) dimension: Option<usize>,
    pub(crate) necks: NeckChoice,
    /// Points that are further off are not solved for.
    pub(crate) up_to: Option<f64>,
}

impl Question {
    /// For a clean run to compare with, which takes only the decisions about single necks.
    pub(crate) fn as_built(&self) -> Self {
        let mut clean = self.clone();
        clean.necks.cuts_all = false;
        if clean.dimension.is_none() {
            clean.necks = clean.necks.in_graph_units();
        }
        clean
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct NeckChoice {
    /// With a width of 0, none is looked for.
    pub(crate) options: NeckOptions,
    pub(crate) cuts_all: bool,
}

impl NeckChoice {
    /// In graph units a neck acts only once it is cut, so none is looked for until then.
    pub(crate) fn in_graph_units(mut self) -> Self {
        if !self.cuts_all && !self.options.has_decisions() {
            self.options.width = 0;
        }
        self
    }
}

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) field: DistanceField,
    pub(crate) seconds: f64,
}

impl Footprint for Run {
    fn add_to(&self, tally: &mut Tally) {
        tally.add_graph(self.field.solver.graph());
        let solutions = 1 + usize::from(self.field.along_edges.is_some());
        tally.add::<Solved>(solutions * self.field.values().len());
        tally.add::<u8>(
            self.field
                .over_faces
                .as_ref()
                .map_or(0, |faces| faces.bytes()),
        );
    }
}

/// Takes each method's run if that was kept, and the place and the front of one that is being solved.
pub(crate) type WatchFronts<'a> = &'a (dyn Fn(&[Option<Stamped<Run>>], usize, &Front<'_>) + Sync);

/// Only Dijkstra's lengths are of use to another method.
fn stage_of(method: Method) -> &'static str {
    match method {
        Method::Dijkstra(_) => "shortest run",
        Method::PEikonal(_) => "run",
    }
}

impl Stages<'_> {
    /// The corrupted graph, with its necks. Deciding about one does not search again.
    pub(super) fn decided(&self, necks: &NeckChoice) -> Result<Stamped<DecidedGraph>> {
        let corrupted = self.corrupted()?;
        let graph = &corrupted.graph;
        let width = necks.options.width;
        let search = || search_necks(graph, width, self.progress);
        let found = self.cache.get("necks", (corrupted.stamp, width), search)?;
        let decide = || {
            Ok(DecidedGraph::of_found(
                graph,
                &found,
                &necks.options,
                necks.cuts_all,
            ))
        };
        self.cache
            .get("decisions", (found.stamp, necks.clone()), decide)
    }

    /// The edges that `method` gets. Their stamp stays the same while no neck is taken from them.
    fn edges_for(&self, method: Method, question: &Question) -> Result<(Stamp, Graph)> {
        let decided = self.decided(&question.necks)?;
        let goes_round = DecidedGraph::goes_round(method, question.dimension.is_some());
        let has = |decision| decided.count(decision) > 0;
        Ok(match goes_round && has(NeckDecision::Undecided) {
            true => (decided.stamp, decided.round.clone()),
            false if has(NeckDecision::Cut) => (decided.stamp, decided.through.clone()),
            false => (self.corrupted()?.stamp, decided.through.clone()),
        })
    }

    /// One run for each method. Those that are not cached are solved at the same time.
    pub(crate) fn runs(
        &self,
        question: &Question,
        watch: WatchFronts<'_>,
    ) -> Result<Vec<Stamped<Run>>> {
        let extent = Extent::from(question.up_to);
        ensure!(
            extent.radius() >= 0.0,
            "the distance to solve up to must be 0 or more, not {}",
            extent.radius()
        );
        let right_side = self.right_side(question.alpha)?;
        // Lengths are the same whatever cost is named.
        let as_solved = |&method: &Method| match (method, question.dimension) {
            (Method::Dijkstra(_), Some(_)) => Method::Dijkstra(EdgeCost::Length),
            _ => method,
        };
        let methods = Vec::from_iter(question.methods.iter().map(as_solved));
        let edges = methods
            .iter()
            .map(|&method| self.edges_for(method, question));
        let (stamps, graphs): (Vec<Stamp>, Vec<Graph>) = edges.collect::<Result<_>>()?;
        let shared = (
            right_side.stamp,
            question.sources.stamp,
            question.dimension,
            extent,
        );
        let key = |place: usize| (stamps[place], methods[place], shared);
        let places = 0..methods.len();
        let kept = places
            .clone()
            .map(|place| self.cache.find(stage_of(methods[place]), &key(place)));
        let kept: Vec<Option<Stamped<Run>>> = kept.collect();
        let missing = kept.iter().filter(|run| run.is_none()).count();
        self.progress
            .begin("Solving", missing * self.dataset.cloud().len())?;
        // On a surface p-eikonal follows Dijkstra's fronts, so methods with the same edges share those.
        let shares_fronts = question.dimension.is_some()
            && graphs[0].surface_map().is_some_and(|map| !map.is_solid())
            && (graphs[0].mesh().is_some() || extent == Extent::All);
        let solve = |place: usize, method: Method, shortest: Option<&Run>| {
            let shows = |other: &usize| {
                *other == place
                    || (shares_fronts && stamps[*other] == stamps[place] && kept[*other].is_none())
            };
            let mut on_front = |front: &Front<'_>| {
                for shown in (0..methods.len()).filter(shows) {
                    watch(&kept, shown, front);
                }
                match self.progress.advance(front.new_values().len()) {
                    Ok(()) => ControlFlow::Continue(()),
                    Err(_) => ControlFlow::Break(()),
                }
            };
            let measure = match question.dimension {
                Some(dimension) => Measure::Length {
                    dimension,
                    shortest: shortest.map(|run| &run.field),
                    planes: None,
                },
                None => Measure::GraphUnits(right_side.as_deref()),
            };
            self.cache
                .get(stage_of(method), (stamps[place], method, shared), || {
                    let started = Instant::now();
                    let (graph, sources) = (&graphs[place], &question.sources);
                    let field = DistanceField::solve(
                        graph,
                        method,
                        measure,
                        sources,
                        extent,
                        self.progress,
                        &mut on_front,
                    )?;
                    let seconds =
                        started.elapsed().as_secs_f64() + shortest.map_or(0.0, |run| run.seconds);
                    Ok(Run { field, seconds })
                })
        };
        let run = |place: usize| match methods[place] {
            Method::PEikonal(_) if shares_fronts && kept[place].is_none() => {
                let shortest = solve(place, Method::Dijkstra(EdgeCost::Length), None)?;
                solve(place, methods[place], Some(&shortest))
            }
            method => solve(place, method, None),
        };
        match shares_fronts && stamps.iter().all(|&stamp| stamp == stamps[0]) {
            true => places.map(run).collect(),
            false => places.into_par_iter().map(run).collect(),
        }
    }

    /// The survey of a bare surface needs Dijkstra's lengths through its necks. As a run, those are
    /// solved beside p-eikonal's, and kept for whoever asks next.
    fn widened_for_the_survey(&self, question: &Question) -> Result<Question> {
        let decided = self.decided(&question.necks)?;
        let is_dijkstra = |method: &Method| matches!(method, Method::Dijkstra(_));
        let mut widened = question.clone();
        if question.dimension.is_some()
            && question.up_to.is_none()
            && decided.count(NeckDecision::Undecided) > 0
            && (decided.through.surface_map().is_some() && decided.through.mesh().is_none())
            && !question.methods.iter().any(is_dijkstra)
        {
            widened.methods.push(Method::Dijkstra(EdgeCost::Length));
        }
        Ok(widened)
    }

    pub(super) fn survey(&self, question: &Question) -> Result<Stamped<NeckSurvey>> {
        let decided = self.decided(&question.necks)?;
        let are_lengths = question.dimension.is_some();
        let runs = self.runs(&self.widened_for_the_survey(question)?, &|_, _, _| {})?;
        let starts = &question.sources;
        let survey = || {
            let is_reached =
                |&point: &usize| runs.iter().any(|run| run.field.values()[point].is_finite());
            let reached = || (0..decided.through.len()).filter(is_reached).collect();
            let known = runs
                .iter()
                .filter_map(|run| run.field.along_edges.as_deref());
            let asked = SurveyQuestion {
                sources: match are_lengths && decided.through.surface_map().is_some() {
                    true => starts.sources(&decided.through, false)?,
                    false => Sources::at(starts.points.iter().copied()),
                },
                measures_lengths: are_lengths,
                known: &Vec::from_iter(known),
                within: question.up_to.map(|radius| (radius, reached())),
            };
            asked.ask(&decided, self.progress)
        };
        let reached_by = question
            .up_to
            .map(|_| Vec::from_iter(runs.iter().map(|run| run.stamp)));
        let key = (decided.stamp, starts.stamp, are_lengths, reached_by);
        self.cache.get("survey", key, survey)
    }

    fn coarseness(&self, question: &Question) -> Result<Stamped<Option<String>>> {
        let (decided, starts) = (self.decided(&question.necks)?, &question.sources);
        let radius = Extent::from(question.up_to).radius();
        let judge = || coarseness_doubt(&decided.neckless, &starts.points, radius, self.progress);
        self.cache
            .get("coarseness", (decided.stamp, starts.stamp, radius), judge)
    }

    /// [`Self::runs`], while other threads make the solves that the warnings need.
    pub(super) fn runs_and_checks(
        &self,
        question: &Question,
        watch: WatchFronts<'_>,
    ) -> Result<Vec<Stamped<Run>>> {
        if question.dimension.is_none() || self.setup.corruption.edges > 0 {
            return self.runs(question, watch);
        }
        let (widened, asked) = (
            self.widened_for_the_survey(question)?,
            question.methods.len(),
        );
        let watch_those_asked_for: WatchFronts<'_> = &|kept, place, front| {
            if place < asked {
                watch(&kept[..asked], place, front);
            }
        };
        let (runs, checked) = rayon::join(
            || self.runs(&widened, watch_those_asked_for),
            || self.coarseness(question),
        );
        let mut runs = runs?;
        runs.truncate(asked);
        checked.map(|_| runs)
    }

    /// The first reason to doubt the lengths on the graph as it was built, other than necks and
    /// joined sheets.
    pub(super) fn length_doubt(&self, question: &Question) -> Result<Option<String>> {
        if question.dimension.is_none() {
            return Ok(None);
        }
        if self.setup.corruption.edges > 0 {
            return self
                .without_added_edges()
                .length_doubt(&question.as_built());
        }
        let decided = self.decided(&question.necks)?;
        let coarseness = self.coarseness(question)?;
        if coarseness.is_some() || self.joins_separate_sheets()? {
            return Ok((*coarseness).clone());
        }
        let runs = self.runs(question, &|_, _, _| {})?;
        let disagreement = runs.iter().find_map(|run| run.field.disagreement);
        let by_necks = self.survey(question)?.slight_shortening;
        Ok(disagreement.and_then(|share| disagreement_doubt(&decided, share + by_necks)))
    }
}

//! What each neck does to the distances from some sources.

use super::decisions::{DecidedGraph, NeckDecision};
use super::neck::{NOTABLE, Neck};
use super::search::FoundNeck;
use super::shortening::Shortening;
use crate::analysis::along_edges::EdgeLengths;
use crate::graph::{Graph, Waypoint, lower_first};
use crate::numeric::finite_range;
use crate::solve::{EdgeCost, Limit, Method, Solution, Solver, Sources, relative_change};
use crate::words::{counted, percent};
use crate::{Progress, Result};
use std::borrow::Cow;
use std::collections::HashSet;

/// A neck is listed if it saves this share of the largest distance.
const WORTH_A_LOOK: f64 = 0.01;

/// A graph's necks, as seen from some sources.
#[derive(Debug, Clone, Default)]
pub(crate) struct NeckSurvey {
    /// The one that saves most comes first.
    pub(crate) necks: Vec<Neck>,
    /// Those that save too little from these sources to be worth a look, and that nobody has named.
    pub(crate) lesser: Vec<Neck>,
    /// What the undecided ones do, if that is enough to matter.
    shortening: Option<Shortening>,
    /// Otherwise, the share by which they shorten the distances on average.
    pub(crate) slight_shortening: f64,
}

pub(crate) struct SurveyQuestion<'a> {
    pub(crate) sources: Sources,
    pub(crate) measures_lengths: bool,
    /// Lengths that save their solves.
    pub(crate) known: &'a [&'a EdgeLengths],
    /// A radius, and the points within it. Only they, and the necks that end at one, then count.
    pub(crate) within: Option<(f64, Vec<usize>)>,
}

impl SurveyQuestion<'_> {
    /// Costs up to three of Dijkstra's solves, and none if there is no neck.
    pub(crate) fn ask(&self, graph: &DecidedGraph, progress: &Progress) -> Result<NeckSurvey> {
        let met = self.necks_that_count(graph);
        if met.is_empty() {
            return Ok(NeckSurvey::default());
        }
        let ends = Vec::from_iter(met.iter().flat_map(|(neck, _)| neck.points()));
        let solve = |graph: &Graph| self.solve(graph, &ends, progress);
        let has = |decision| graph.count(decision) > 0;
        let (neckless, through) = rayon::join(
            || solve(&graph.neckless),
            || has(NeckDecision::Undecided).then(|| solve(&graph.through)),
        );
        let neckless = neckless?;
        let judged = |(found, decision): &(FoundNeck, NeckDecision)| {
            Neck::new(found, *decision, &graph.neckless, &neckless, self.cost())
        };
        let mut necks = Vec::from_iter(met.into_iter().map(judged));
        necks.sort_by(|a, b| b.saves.total_cmp(&a.saves).then(a.ends.cmp(&b.ends)));
        let values = self.values_that_count(&neckless);
        let [_, furthest] = finite_range(values.iter().copied()).unwrap_or_default();
        let (necks, lesser) = necks.into_iter().partition(|neck| {
            neck.saves > WORTH_A_LOOK * furthest || neck.decision != graph.unless_named
        });
        let mut survey = NeckSurvey {
            necks,
            lesser,
            ..NeckSurvey::default()
        };
        if let Some(through) = through.transpose()?
            && survey.undecided().next().is_some()
        {
            let round = match has(NeckDecision::Real) {
                true => solve(&graph.round)?,
                false => neckless,
            };
            let [through, round] = [&through, &round].map(|u| self.values_that_count(u));
            survey.shortening = Shortening::between(&through, &round, NOTABLE);
            if survey.shortening.is_none() {
                survey.slight_shortening = relative_change(&round, &through, f64::INFINITY);
            }
        }
        Ok(survey)
    }

    fn cost(&self) -> EdgeCost {
        match self.measures_lengths {
            true => EdgeCost::Length,
            false => EdgeCost::InverseWeight,
        }
    }

    fn necks_that_count<'a>(&self, graph: &'a DecidedGraph) -> Vec<&'a (FoundNeck, NeckDecision)> {
        let mut necks = Vec::from_iter(&graph.necks);
        if let Some((_, points)) = &self.within {
            let mut counts = vec![false; graph.through.len()];
            points.iter().for_each(|&point| counts[point] = true);
            necks.retain(|(neck, _)| neck.edges.iter().flatten().any(|&end| counts[end]));
        }
        necks
    }

    fn values_that_count<'a>(&self, solution: &'a Solution) -> Cow<'a, [f64]> {
        match &self.within {
            Some((_, points)) => points
                .iter()
                .map(|&point| solution.values()[point])
                .collect(),
            None => solution.values().into(),
        }
    }

    /// As far as the points that count, and the necks' `ends`. Most ways round are short.
    fn solve(
        &self,
        graph: &Graph,
        ends: &[usize],
        progress: &Progress,
    ) -> Result<Cow<'_, Solution>> {
        const LEEWAY: f64 = 1.25;
        if let Some(known) = self
            .known
            .iter()
            .find_map(|known| known.on(graph, &self.sources))
        {
            return Ok(Cow::Borrowed(known));
        }
        let solver = Solver::new(graph, Method::Dijkstra(self.cost()))?;
        if let Some((radius, points)) = &self.within {
            let near = solver.clone().with_limit(Limit::at(LEEWAY * radius));
            let near = near.solve(&self.sources, progress)?;
            if points
                .iter()
                .chain(ends)
                .all(|&point| near.values()[point].is_finite())
            {
                return Ok(Cow::Owned(near));
            }
        }
        solver.solve(&self.sources, progress).map(Cow::Owned)
    }
}

impl NeckSurvey {
    pub(crate) fn new(
        graph: &DecidedGraph,
        sources: &[usize],
        measures_lengths: bool,
        progress: &Progress,
    ) -> Result<Self> {
        let question = SurveyQuestion {
            sources: Sources::at(sources.iter().copied()),
            measures_lengths,
            known: &[],
            within: None,
        };
        question.ask(graph, progress)
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Neck> {
        self.necks.iter().chain(&self.lesser)
    }

    /// The necks that `path` goes through, and those that are cut. It starts at the source, and has
    /// this `length`.
    pub(crate) fn along(
        graph: &DecidedGraph,
        path: &[Waypoint],
        length: f64,
        progress: &Progress,
    ) -> Result<Vec<Neck>> {
        // Over faces, a step counts for every edge among the corners around it.
        let mut steps = HashSet::new();
        for [from, to] in path.array_windows() {
            let corners = [from.corners, to.corners].concat();
            for &corner in &corners {
                steps.extend(corners.iter().map(|&other| lower_first([corner, other])));
            }
        }
        let mut met = graph.clone();
        met.necks.retain(|(neck, decision)| {
            *decision == NeckDecision::Cut || neck.edges.iter().any(|edge| steps.contains(edge))
        });
        let ends = met.necks.iter().flat_map(|(neck, _)| neck.edges.concat());
        let has_cut_ones = met.count(NeckDecision::Cut) > 0;
        let question = SurveyQuestion {
            sources: Sources::at(path.first().map(Waypoint::main_corner)),
            measures_lengths: true,
            known: &[],
            within: (!has_cut_ones).then(|| (length, ends.collect())),
        };
        let mut survey = question.ask(&met, progress)?;
        // However little a neck saves on the scale of the cloud, it may on that of the path.
        let is_undecided = |neck: &Neck| neck.decision == NeckDecision::Undecided;
        survey.lesser.retain(is_undecided);
        survey.necks.append(&mut survey.lesser);
        Ok(survey.necks)
    }

    /// How many undecided necks put the distances in doubt.
    pub(crate) fn in_doubt(&self) -> usize {
        let undecided = self.undecided().filter(|neck| neck.is_notable);
        self.shortening.map_or(0, |_| undecided.count().max(1))
    }

    pub(crate) fn undecided(&self) -> impl Iterator<Item = &Neck> {
        let necks = self.necks.iter();
        necks.filter(|neck| neck.decision == NeckDecision::Undecided)
    }

    /// A sentence that says so, if an undecided neck matters.
    pub(crate) fn doubt(&self, measures_lengths: bool) -> Option<String> {
        let Shortening { points, mean } = self.shortening?;
        let fact = format!(
            "going through {} brings {} of the points nearer, by {} on average",
            counted(self.in_doubt(), "neck"),
            percent(points),
            percent(mean)
        );
        Some(match measures_lengths {
            true => format!(
                "These lengths are doubtful: {fact}. Dijkstra goes through, and p-eikonal round"
            ),
            false => format!("These distances are doubtful: {fact}"),
        })
    }
}

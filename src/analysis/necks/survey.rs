//! What each neck does to the distances from some sources.

use super::decisions::{DecidedGraph, NeckDecision};
use super::search::FoundNeck;
use super::shortening::Shortening;
use crate::cloud::Cloud;
use crate::graph::{Graph, Waypoint, lower_first};
use crate::numeric::{finite_range, quantile};
use crate::solve::{EdgeCost, Method, Solution, Solver, Sources};
use crate::words::{counted, percent};
use crate::{Progress, Result};
use std::collections::HashSet;

/// A neck matters to a point that it brings nearer by this share.
const NOTABLE: f64 = 0.1;
/// A neck is listed if it saves this share of the largest distance.
const WORTH_A_LOOK: f64 = 0.01;

/// A narrow place that has a much longer way round: a wrong edge, a bridge of ghost points, faces
/// that fuse two parts of a mesh, or a false link.
///
/// ```
/// use peikonal::{LengthOptions, Progress, cloud::Shape, find_lengths};
///
/// let scan = Shape::Horseshoe.sample(8000, 0.003, 1)?;
/// let mut options = LengthOptions::default();
/// let doubtful = find_lengths(&scan, 0, &options, &Progress::new())?;
/// assert!(doubtful.is_doubtful());
/// options.necks.cut.push(doubtful.necks()[0].ends[0]);
/// assert!(!find_lengths(&scan, 0, &options, &Progress::new())?.is_doubtful());
/// # Ok::<(), peikonal::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Neck {
    /// A point on each side of it, the lower first. Either names it in [`NeckOptions`](super::NeckOptions).
    pub ends: [usize; 2],
    /// The coordinates of the first, as its file has them; none in a network without any.
    pub place: Vec<f64>,
    /// In point spacings: how many points lie abreast in it.
    pub width: usize,
    /// How much nearer to the sources it brings its far side, if all other necks are cut. It is a
    /// length, or in graph units the sum of the edges' inverse weights.
    pub saves: f64,
    /// What has been said of it.
    pub decision: NeckDecision,
    /// Whether it saves a notable share of the way to its far side.
    pub(crate) is_notable: bool,
    /// How many of the usual steps there lie between its sides, going by the sources.
    pub(crate) jump: f64,
    pub(crate) found: FoundNeck,
}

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

impl NeckSurvey {
    /// Costs up to three of Dijkstra's solves, and none if there is no neck.
    pub(crate) fn new(
        graph: &DecidedGraph,
        sources: &[usize],
        measures_lengths: bool,
        progress: &Progress,
    ) -> Result<Self> {
        if graph.necks.is_empty() {
            return Ok(Self::default());
        }
        let cost = match measures_lengths {
            true => EdgeCost::Length,
            false => EdgeCost::InverseWeight,
        };
        let sources = Sources::at(sources.iter().copied());
        let solve =
            |graph: &Graph| Solver::new(graph, Method::Dijkstra(cost))?.solve(&sources, progress);
        let has = |decision| graph.count(decision) > 0;
        let (neckless, through) = rayon::join(
            || solve(&graph.neckless),
            || has(NeckDecision::Undecided).then(|| solve(&graph.through)),
        );
        let neckless = neckless?;
        let mut necks: Vec<Neck> = graph
            .necks
            .iter()
            .map(|(found, decision)| Neck::new(found, *decision, &graph.neckless, &neckless, cost))
            .collect();
        necks.sort_by(|a, b| b.saves.total_cmp(&a.saves).then(a.ends.cmp(&b.ends)));
        let [_, furthest] = finite_range(neckless.values().iter().copied()).unwrap_or_default();
        let (necks, lesser) = necks.into_iter().partition(|neck| {
            neck.saves > WORTH_A_LOOK * furthest || neck.decision != graph.unless_named
        });
        let mut survey = Self {
            necks,
            lesser,
            ..Self::default()
        };
        if let Some(through) = through.transpose()?
            && survey.undecided().next().is_some()
        {
            let round = match has(NeckDecision::Real) {
                true => solve(&graph.round)?,
                false => neckless,
            };
            survey.shortening = Shortening::between(through.values(), round.values(), NOTABLE);
            if survey.shortening.is_none() {
                survey.slight_shortening = round.relative_change(&through);
            }
        }
        Ok(survey)
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Neck> {
        self.necks.iter().chain(&self.lesser)
    }

    /// The necks that `path` goes through, and those that are cut. It starts at the source.
    pub(crate) fn along(
        graph: &DecidedGraph,
        path: &[Waypoint],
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
        let source = Vec::from_iter(path.first().map(Waypoint::main_corner));
        let mut survey = Self::new(&met, &source, true, progress)?;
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

impl Neck {
    /// `round` is solved on `neckless`.
    fn new(
        found: &FoundNeck,
        decision: NeckDecision,
        neckless: &Graph,
        round: &Solution,
        cost: EdgeCost,
    ) -> Self {
        let ends = found.abreast[0];
        let sides = found.abreast.iter();
        let [a, b] = sides
            .map(|ends| ends.map(|end| round.values()[end]))
            .filter(|[a, b]| (a - b).is_finite())
            .max_by(|[a, b], [c, d]| (a - b).abs().total_cmp(&(c - d).abs()))
            .unwrap_or_default();
        let step = usual_step(neckless, ends, cost);
        let across = match cost {
            EdgeCost::Length => found.length,
            EdgeCost::InverseWeight => step,
        };
        let apart = (a - b).abs();
        let saves = (apart - across).max(0.0);
        Self {
            ends,
            place: Vec::new(),
            width: found.width,
            saves,
            decision,
            is_notable: saves > NOTABLE * a.max(b),
            jump: if step > 0.0 { apart / step } else { 0.0 },
            found: found.clone(),
        }
    }

    /// A graph knows only what neighbours were measured on, so the place comes from the cloud.
    pub(crate) fn placed_in(&self, cloud: &Cloud) -> Self {
        Self {
            place: cloud.written_point(self.ends[0]).to_vec(),
            ..self.clone()
        }
    }
}

/// The median cost of the edges at these points.
fn usual_step(graph: &Graph, ends: [usize; 2], cost: EdgeCost) -> f64 {
    let mut costs = Vec::new();
    for node in ends.map(|end| graph.numbering().node(end)) {
        match cost {
            EdgeCost::Length => costs.extend(graph.lengths_from(node).map(|(_, length)| length)),
            EdgeCost::InverseWeight => {
                costs.extend(graph.edges_into(node).map(|(_, weight)| 1.0 / weight));
            }
        }
    }
    quantile(&mut costs, 0.5).unwrap_or(0.0)
}

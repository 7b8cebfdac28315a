//! The length between two places, by both methods, and whether it can be trusted.

use super::doubts::{allowed_disagreement, coarseness_doubt_along, disagreement_doubt};
use super::extent::Extent;
use super::field::{DistanceField, Measure};
use super::starts::Starts;
use crate::analysis::necks::{DecidedGraph, Neck, NeckDecision, NeckSurvey};
use crate::graph::{Graph, Waypoint};
use crate::solve::{EdgeCost, Front, Method};
use crate::words::percent;
use crate::{Progress, Result};
use std::ops::ControlFlow;

/// At a single point the methods may differ this many times as much as on average.
const AT_ONE_POINT: f64 = 1.5;
/// A way round a neck that is longer by less than this share is not worth a second look.
const SAME_LENGTH: f64 = 0.02;

/// Dijkstra's shortest way between two points.
pub(crate) struct Way {
    /// Infinite between pieces.
    pub(crate) length: f64,
    pub(crate) path: Vec<Waypoint>,
}

pub(crate) struct Leg {
    pub(crate) shortest: Way,
    /// Where that goes through an undecided neck, the way round.
    pub(crate) round: Option<Way>,
    pub(crate) p_eikonal: f64,
    /// In the same units, so between standardised points if the others are.
    pub(crate) straight: f64,
    /// Those that the shortest way goes through, and those that are cut.
    pub(crate) necks: Vec<Neck>,
    pub(crate) doubt: Option<String>,
}

impl Leg {
    /// Costs Dijkstra's solve as far as the second end, and p-eikonal's along its path. A neck that
    /// it meets, or that is cut, costs solves of the whole cloud.
    pub(crate) fn measure(
        graph: &DecidedGraph,
        [from, to]: [Waypoint; 2],
        straight: f64,
        p: f64,
        dimension: usize,
        progress: &Progress,
    ) -> Result<Self> {
        progress.begin("Measuring", 2 * graph.through.len())?;
        let starts = Starts::at_places(vec![from]);
        let solve = |graph: &Graph, method: Method, shortest: Option<&DistanceField>| {
            let mut watch = |front: &Front<'_>| match progress.advance(front.new_values().len()) {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            };
            let measure = Measure::Length {
                planes: None,
                dimension,
                shortest,
            };
            let extent = Extent::To(to);
            DistanceField::solve(
                graph, method, measure, &starts, extent, progress, &mut watch,
            )
        };
        let by_length = Method::Dijkstra(EdgeCost::Length);
        let mut dijkstra = solve(&graph.through, by_length, None)?;
        let mut leg = Self::draft(&dijkstra, to, straight);
        if leg.shortest.length.is_infinite() {
            return Ok(leg);
        }
        leg.necks = NeckSurvey::along(graph, &leg.shortest.path, leg.shortest.length, progress)?;
        let is_undecided = |neck: &Neck| neck.decision == NeckDecision::Undecided;
        if leg.necks.iter().any(is_undecided) {
            dijkstra = solve(&graph.round, by_length, None)?;
            let round = Way::to(to, &dijkstra);
            let is_longer = round.length > (1.0 + SAME_LENGTH) * leg.shortest.length;
            leg.round = is_longer.then_some(round);
        }
        let p_eikonal = solve(&graph.round, Method::PEikonal(p), Some(&dijkstra))?;
        leg.p_eikonal = p_eikonal.value_at(to);
        let overall = p_eikonal.disagreement.unwrap_or(0.0);
        leg.doubt = coarseness_doubt_along(&graph.neckless, &leg.way_round().path, progress)?
            .or_else(|| disagreement_doubt(graph, overall))
            .or_else(|| leg.own_doubt(graph, [from, to]));
        Ok(leg)
    }

    /// Only Dijkstra's, from the lengths of one end to everywhere, for an end that is being dragged.
    pub(crate) fn draft(from_fixed_end: &DistanceField, dragged: Waypoint, straight: f64) -> Self {
        let shortest = Way::to(dragged, from_fixed_end);
        Self {
            p_eikonal: shortest.length,
            shortest,
            round: None,
            straight,
            necks: Vec::new(),
            doubt: None,
        }
    }

    /// The way that goes through no undecided neck.
    pub(crate) fn way_round(&self) -> &Way {
        self.round.as_ref().unwrap_or(&self.shortest)
    }

    fn own_doubt(&self, graph: &DecidedGraph, ends: [Waypoint; 2]) -> Option<String> {
        let disagreement = (self.p_eikonal / self.way_round().length - 1.0).abs();
        if disagreement > AT_ONE_POINT * allowed_disagreement(graph) {
            let share = percent(disagreement);
            return Some(format!(
                "The two methods differ by {share} here; check the path"
            ));
        }
        let is_a_stray = |end: &Waypoint| {
            let node = graph.round.numbering().node(end.main_corner());
            let listed = graph
                .round
                .surface_map()
                .and_then(|map| map.stray_or_copy(node));
            listed.is_some_and(|one| one.is_stray)
        };
        let ends_at_stray = ends.iter().any(is_a_stray);
        ends_at_stray
            .then(|| "An end is a stray, so it is measured from the surface nearby".to_owned())
    }
}

impl Way {
    fn to(place: Waypoint, field: &DistanceField) -> Self {
        let mut path = field.waypoints(place);
        path.reverse();
        Self {
            length: field.value_at(place),
            path,
        }
    }
}

//! The length between two points, by both methods, and whether it can be trusted.

use super::distances::{DistanceField, Measure};
use super::doubts::{coarseness_doubt, disagreement_doubt};
use crate::graph::{Graph, Waypoint};
use crate::solve::{EdgeCost, Front, Method};
use crate::words::percent;
use crate::{Progress, Result};
use std::ops::ControlFlow;

/// At a single point the methods differ more than on average, above all behind a corner.
const MOST_DISAGREEMENT: f64 = 0.08;

pub(crate) struct Leg {
    /// Dijkstra's, which is the more exact on a graph without wrong edges. Infinite between pieces.
    pub(crate) length: f64,
    pub(crate) p_eikonal: f64,
    pub(crate) path: Vec<Waypoint>,
    pub(crate) doubt: Option<String>,
}

impl Leg {
    /// Costs a solve by each method.
    pub(crate) fn measure(
        graph: &Graph,
        [from, to]: [usize; 2],
        p: f64,
        dimension: usize,
        progress: &Progress,
    ) -> Result<Self> {
        progress.begin("Measuring", 2 * graph.len())?;
        let solve = |method: Method| {
            let mut watch = |front: &Front<'_>| match progress.advance(front.new_values().len()) {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            };
            DistanceField::solve(
                graph,
                method,
                Measure::Length { dimension },
                &[from],
                progress,
                &mut watch,
            )
        };
        let (dijkstra, p_eikonal) = rayon::join(
            || solve(Method::Dijkstra(EdgeCost::Length)),
            || solve(Method::PEikonal(p)),
        );
        let (dijkstra, p_eikonal) = (dijkstra?, p_eikonal?);
        let mut leg = Self {
            length: dijkstra.values()[to],
            p_eikonal: p_eikonal.values()[to],
            path: dijkstra.waypoints(to),
            doubt: None,
        };
        leg.path.reverse();
        if leg.length.is_finite() {
            let overall = dijkstra.solution.relative_change(&p_eikonal.solution);
            leg.doubt = coarseness_doubt(graph, &[from], progress)?
                .or_else(|| disagreement_doubt(graph, overall))
                .or_else(|| leg.own_doubt(graph, [from, to]));
        }
        Ok(leg)
    }

    fn own_doubt(&self, graph: &Graph, ends: [usize; 2]) -> Option<String> {
        let disagreement = (self.p_eikonal / self.length - 1.0).abs();
        if disagreement > MOST_DISAGREEMENT {
            let share = percent(disagreement);
            return Some(format!(
                "The two methods differ by {share} here; check the path"
            ));
        }
        let strays = graph.strays();
        let ends_at_stray = ends.iter().any(|end| strays.contains(end));
        ends_at_stray
            .then(|| "An end is a stray, so it is measured from the surface nearby".to_owned())
    }
}

//! p-eikonal lengths where a file states each edge's length, and there may be no places at all.
//!
//! The right side is what makes the shortest lengths solve the equation. So the two methods agree on
//! one graph, and differ only in the necks that p-eikonal goes round.

use super::front_fit::{LEAST_RIGHT_SIDE, solver_with};
use crate::graph::Graph;
use crate::solve::{EdgeCost, Method, Solver, Sources};
use crate::{Progress, Result};

pub(super) fn solver_for_stated_lengths(
    graph: &Graph,
    sources: &Sources,
    p: f64,
    progress: &Progress,
) -> Result<Solver> {
    let pilot = Solver::new(graph, Method::Dijkstra(EdgeCost::Length))?;
    let shortest = pilot.solve(sources, progress)?;
    let shortest = graph.numbering().by_node(shortest.values());
    let needed_at = |node: u32| {
        let mut sum = 0.0;
        for (other, weight) in graph.incoming().row(node) {
            let drop = shortest[node as usize] - shortest[other as usize];
            if drop > 0.0 && drop.is_finite() {
                sum += weight * libm::pow(drop, p);
            }
        }
        sum.max(LEAST_RIGHT_SIDE)
    };
    let right_side: Vec<f64> = (0..graph.len() as u32).map(needed_at).collect();
    solver_with(graph, p, &right_side)
}

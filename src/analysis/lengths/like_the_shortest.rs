//! p-eikonal lengths where the shortest ones are exact: on a mesh, or where a file states each edge's.
//!
//! The right side is what makes the shortest lengths solve the equation. So the two methods agree on
//! one graph, and differ only in the necks that p-eikonal goes round.

use super::front_fit::{MeasuredLengths, power, solver_with};
use crate::graph::Graph;
use crate::solve::{Front, Limit, Sources};
use crate::{Progress, Result};
use std::ops::ControlFlow;

/// `u` holds the shortest lengths, in node order, and no point past them is solved for. `graph` has no
/// added edges, or has them merged.
pub(super) fn solved_like(
    graph: &Graph,
    u: &[f64],
    p: f64,
    progress: &Progress,
    watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
) -> Result<MeasuredLengths> {
    let mut given = Vec::new();
    let mut right_side = vec![f64::MAX; u.len()];
    let mut highest: f64 = 0.0;
    for (node, &own) in (0..).zip(u).filter(|(_, own)| own.is_finite()) {
        highest = highest.max(own);
        let mut sum = 0.0;
        for (other, weight) in graph.incoming().row(node) {
            let drop = own - u[other as usize];
            if drop > 0.0 && drop.is_finite() {
                sum += weight * power(drop, p);
            }
        }
        // The equation cannot reach a point with no lower neighbour: a source, or one that a front
        // comes to over a large face.
        if !sum.is_normal() {
            given.push((graph.numbering().point(node), own));
        }
        right_side[node as usize] = if sum.is_normal() { sum } else { 1.0 };
    }
    let solver = solver_with(graph, p, right_side)?.with_limit(Limit::at(2.0 * highest));
    Ok(MeasuredLengths {
        solution: solver.solve_watched(&Sources::with_values(given), progress, watch)?,
        solver,
        disagreement: 0.0,
        over_faces: None,
    })
}

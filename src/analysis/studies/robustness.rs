//! Measurements on a given graph: what added edges do, and how p leads to Dijkstra.

use super::sweeps::Baseline;
use crate::graph::Graph;
use crate::solve::{EdgeCost, Method, Solution, Solver};
use crate::{Progress, Result};
use std::collections::HashMap;

/// A weight below this is too near to underflow to solve with.
const SMALLEST_WEIGHT: f64 = 1e-280;

/// The largest `(u − ũ)/u` at any point.
pub(crate) fn worst_change(clean: &Solution, corrupted: &Solution) -> f64 {
    let mut worst: f64 = 0.0;
    for (&u, changed) in clean.values().iter().zip(corrupted.values()) {
        if u > 0.0 && u.is_finite() {
            worst = worst.max((u - changed) / u);
        }
    }
    worst
}

/// The theorem's bound on [`worst_change`]: `1 − (1 + M)^(−1/p)`, where M is the most that the
/// added edges would add to any point's equation under the clean solution, as a share of its right
/// side.
pub(super) fn change_bound(
    baseline: &Baseline<'_>,
    clean: &Solution,
    added: &[[usize; 2]],
    weight: f64,
    p: f64,
) -> f64 {
    let u = clean.values();
    let mut loads = HashMap::new();
    for [into, from] in added.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
        if baseline.sources.contains(into) {
            continue;
        }
        // `max` drops the NaN between two unreached points.
        let difference = (u[into] - u[from]).max(0.0);
        let f = baseline.right_side.map_or(1.0, |f| f[into]);
        *loads.entry(into).or_insert(0.0) += weight * difference.powf(p) / f;
    }
    let largest_load = loads.into_values().fold(0.0, f64::max);
    1.0 - (1.0 + largest_load).powf(-1.0 / p)
}

/// `Σ|u − d| / Σd` between Dijkstra's d and the p-eikonal u with weights `w^p` and right side
/// `f^p`, which tends to it. `None` once p is so large that the smallest weights vanish.
pub(super) fn gap_to_dijkstra(
    baseline: &Baseline<'_>,
    p: f64,
    progress: &Progress,
) -> Result<Option<f64>> {
    let graph = baseline.graph;
    // Dividing each point's equation by its own f^p keeps the powers in range.
    let f = |point: usize| baseline.right_side.map_or(1.0, |f| f[point]);
    let largest = graph
        .edges()
        .map(|(_, to, weight)| weight / f(to))
        .fold(0.0, f64::max);
    let edges_to_the_power = |p: f64| {
        graph
            .edges()
            .map(move |(from, to, weight)| (from, to, (weight / f(to) / largest).powf(p)))
    };
    let solve = |power: f64, method: Method| {
        let scaled = Graph::from_edges(graph.len(), edges_to_the_power(power))?;
        Solver::new(&scaled, method)?.solve(baseline.sources, progress)
    };

    let dijkstra = solve(1.0, Method::Dijkstra(EdgeCost::InverseWeight))?;
    if edges_to_the_power(p).any(|(_, _, weight)| weight < SMALLEST_WEIGHT) {
        return Ok(None);
    }
    let p_eikonal = solve(p, Method::PEikonal(p))?;
    Ok(Some(dijkstra.relative_change(&p_eikonal)))
}

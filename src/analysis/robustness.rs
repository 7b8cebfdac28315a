//! Measurements on a given graph: what added edges do, and how p leads to Dijkstra.

use crate::graph::Graph;
use crate::solve::{EdgeCost, Method, Solution, Solver, Sources};
use crate::{Progress, Result};

/// The largest `(u − ũ)/u` at any point.
pub(crate) fn worst_change(clean: &Solution, corrupted: &Solution) -> f64 {
    let pairs = clean
        .values()
        .iter()
        .zip(corrupted.values())
        .filter(|(u, _)| **u > 0.0 && u.is_finite());
    pairs
        .map(|(u, changed)| (u - changed) / u)
        .fold(0.0, f64::max)
}

/// The theorem's bound on [`worst_change`]: `1 − (1 + M)^(−1/p)`, where M is the most that the added
/// edges would add to any point's equation under the clean solution, as a share of its right side.
pub(crate) fn change_bound(
    clean: &Solution,
    sources: &Sources,
    added: &[[usize; 2]],
    weight: f64,
    p: f64,
    right_side: Option<&[f64]>,
) -> f64 {
    let (u, mut loads) = (clean.values(), std::collections::HashMap::new());
    for [into, from] in added
        .iter()
        .flat_map(|&[a, b]| [[a, b], [b, a]])
        .filter(|edge| !sources.contains(edge[0]))
    {
        // `max` drops the NaN between two unreached points.
        *loads.entry(into).or_insert(0.0) +=
            weight * (u[into] - u[from]).max(0.0).powf(p) / right_side.map_or(1.0, |f| f[into]);
    }
    1.0 - (1.0 + loads.into_values().fold(0.0, f64::max)).powf(-1.0 / p)
}

/// `Σ|u − d| / Σd` between Dijkstra's d and the p-eikonal u with weights `w^p` and right side `f^p`, which tends to it.
/// `None` once p is so large that the smallest weights vanish.
pub(crate) fn gap_to_dijkstra(
    graph: &Graph,
    sources: &Sources,
    p: f64,
    right_side: Option<&[f64]>,
    progress: &Progress,
) -> Result<Option<f64>> {
    let f = right_side.map_or_else(|| vec![1.0; graph.len()], <[f64]>::to_vec);
    // Dividing each point's equation by its own f^p keeps the powers in range.
    let scale = graph
        .edges()
        .map(|(_, to, weight)| weight / f[to])
        .fold(0.0, f64::max);
    let scaled = |p: f64| {
        Graph::from_edges(
            graph.len(),
            graph
                .edges()
                .map(|(from, to, weight)| (from, to, (weight / f[to] / scale).powf(p))),
        )
    };
    let dijkstra = Solver::new(&scaled(1.0)?, Method::Dijkstra(EdgeCost::InverseWeight))?
        .solve(sources, progress)?;
    if graph
        .edges()
        .any(|(_, to, weight)| (weight / f[to] / scale).powf(p) < 1e-280)
    {
        return Ok(None);
    }
    Ok(Some(dijkstra.relative_change(
        &Solver::new(&scaled(p)?, Method::PEikonal(p))?.solve(sources, progress)?,
    )))
}

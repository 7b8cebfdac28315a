//! The path whose length is the number beside it.

use crate::solve::{Solution, Solver};

/// From `start` to one of `sources`. On a surface each step is the one that leaves the least to go,
/// for either method, since the p-eikonal's lowest neighbour lies to one side more often than not.
pub(super) fn path_of_length(
    solver: &Solver,
    solution: &Solution,
    sources: &[usize],
    start: usize,
) -> Vec<usize> {
    let graph = solver.graph();
    let Some(surface_map) = graph.surface_map() else {
        return solver.path(solution, start);
    };
    let mut path = solver.path_by_length(solution, start);
    // p-eikonal lengths start from a ball, whose points are each one edge from a source's
    // nearest surface point.
    let Some(&end) = path.last().filter(|end| !sources.contains(end)) else {
        return path;
    };
    let numbering = graph.numbering();
    let end = numbering.node(end);
    let entry_of = |source: usize| surface_map.nearest_on_surface(numbering.node(source));
    let to_go = |source: usize| match entry_of(source) {
        entry if entry == end => 0.0,
        entry => graph.length_between(end, entry).unwrap_or(f64::INFINITY),
    };
    let nearer = |&&a: &&usize, &&b: &&usize| to_go(a).total_cmp(&to_go(b));
    if let Some(&source) = sources
        .iter()
        .min_by(nearer)
        .filter(|&&source| to_go(source).is_finite())
    {
        path.extend([numbering.point(entry_of(source)), source]);
        path.dedup();
    }
    path
}

//! Necks as a plain list of edges.

use super::decisions::{DecidedGraph, NeckOptions};
use super::neck::Neck;
use super::survey::NeckSurvey;
use crate::graph::Graph;
use crate::solve::{EdgeCost, Method, Solver, Sources};
use crate::{Progress, Result};
use std::collections::BTreeMap;

/// One source misses the jumps that run along its fronts.
const SOURCES: usize = 3;

/// An edge that crosses a [`Neck`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Suspect {
    /// Its two points, the lower first.
    pub ends: [usize; 2],
    /// The jump across its neck in a distance that goes round, as a multiple of the usual step there.
    pub jump: f64,
}

/// The edges that cross a [`Neck`], the worst first. Cutting them all, with
/// [`Graph::without_edges`], splits no connected part.
///
/// Costs a few passes over the edges, and nine of Dijkstra's solves if there is a neck.
///
/// ```
/// use peikonal::graph::{Graph, Kernel, Metric, Space};
/// use peikonal::{Progress, analysis::suspect_edges, cloud::Shape};
///
/// let progress = Progress::new();
/// let disc = Shape::Disc.sample(3000, 0.0, 1)?;
/// let space = Space::new(disc.points(), Metric::Euclidean, &progress)?;
/// let clean = Graph::epsilon_ball(&space, 0.15, Kernel::Uniform, &progress)?;
/// let corrupted = clean.with_added_edges(&[[0, 1]], 1.0)?;
/// assert_eq!(suspect_edges(&corrupted, &progress)?[0].ends, [0, 1]);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// Only if cancelled.
pub fn suspect_edges(graph: &Graph, progress: &Progress) -> Result<Vec<Suspect>> {
    let decided = DecidedGraph::new(graph, &NeckOptions::default(), true, progress)?;
    if decided.necks.is_empty() {
        return Ok(Vec::new());
    }
    let solver = Solver::new(&decided.neckless, Method::Dijkstra(EdgeCost::InverseWeight))?;
    let parts = graph.find_components(progress)?.members();
    let mut sources: Vec<usize> = parts.iter().map(|part| part[0]).collect();
    let mut necks = Vec::new();
    for _ in 0..SOURCES {
        let from_earlier = solver.solve(&Sources::at(sources.iter().copied()), progress)?;
        let u = from_earlier.values();
        let furthest = |part: &Vec<usize>| {
            let points = part.iter().copied();
            points.max_by(|&a, &b| u[a].total_cmp(&u[b]))
        };
        let next: Vec<usize> = parts.iter().filter_map(furthest).collect();
        necks.extend(
            NeckSurvey::new(&decided, &next, false, progress)?
                .all()
                .cloned(),
        );
        sources.extend(next);
    }
    Ok(suspects_of(&necks))
}

/// The worst first. A neck that is given several times counts with its largest jump.
pub(crate) fn suspects_of<'a>(necks: impl IntoIterator<Item = &'a Neck>) -> Vec<Suspect> {
    let mut jumps = BTreeMap::new();
    for neck in necks {
        for &ends in &neck.found.edges {
            let jump = jumps.entry(ends).or_insert(0.0);
            *jump = neck.jump.max(*jump);
        }
    }
    let suspects = jumps.into_iter().map(|(ends, jump)| Suspect { ends, jump });
    let mut suspects: Vec<Suspect> = suspects.collect();
    suspects.sort_by(|a, b| b.jump.total_cmp(&a.jump));
    suspects
}

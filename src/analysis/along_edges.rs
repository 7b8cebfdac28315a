//! Dijkstra's lengths along a graph's edges, which several stages need and one solve can serve.

use crate::graph::Graph;
use crate::solve::{Solution, Sources};

/// As the solve gave them, before any is raised to the straight line.
#[derive(Debug)]
pub(crate) struct EdgeLengths {
    pub(super) graph: Graph,
    pub(super) solution: Solution,
}

impl EdgeLengths {
    /// The solution, if it is also that on `graph` from `sources`.
    pub(super) fn on(&self, graph: &Graph, sources: &Sources) -> Option<&Solution> {
        let is_the_same = self.graph.has_the_edges_of(graph) && self.solution.passes(sources);
        is_the_same.then_some(&self.solution)
    }
}

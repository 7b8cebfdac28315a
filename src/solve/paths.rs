//! The way back from a point to the sources.

use super::method::{EdgeCost, Method};
use super::solution::Solution;
use super::solver::Solver;

impl Solver {
    /// The points from `start` back to a source, both included; empty if no source reaches `start`.
    ///
    /// A p-eikonal path steps to the neighbour with the least u. Dijkstra's is a shortest path.
    /// `solution` must come from this solver. Costs one pass over the points, and a look at the
    /// neighbours of each point of the path.
    ///
    /// ```
    /// use peikonal::{Progress, graph::Graph, solve::{EdgeCost, Method, Solver, Sources}};
    ///
    /// // The direct edge is weak, and so costs more than the way round.
    /// let graph = Graph::from_edges(3, [(0, 1, 1.0), (1, 2, 1.0), (0, 2, 0.1)])?;
    /// let solver = Solver::new(&graph, Method::Dijkstra(EdgeCost::InverseWeight))?;
    /// let solution = solver.solve(&Sources::at([0]), &Progress::new())?;
    /// assert_eq!(solver.path(&solution, 2), [2, 1, 0]);
    /// # Ok::<(), peikonal::Error>(())
    /// ```
    ///
    /// # Panics
    /// If `start` is out of range, or `solution` is for a graph of another size.
    pub fn path(&self, solution: &Solution, start: usize) -> Vec<usize> {
        self.descend(solution, start, |from, into| self.step_cost(from, into))
    }

    /// Like [`Self::path`], but a p-eikonal path too counts the length of each step.
    /// Its graph must be [merged](crate::graph::Graph::merged).
    pub(crate) fn path_by_length(&self, solution: &Solution, start: usize) -> Vec<usize> {
        if let Method::Dijkstra(_) = self.method {
            return self.path(solution, start);
        }
        let length = |from, into| self.graph().length_between(from, into).unwrap_or(f64::MAX);
        self.descend(solution, start, length)
    }

    /// `cost` is that of going from one node into another.
    fn descend(
        &self,
        solution: &Solution,
        start: usize,
        cost: impl Fn(u32, u32) -> f64,
    ) -> Vec<usize> {
        let u = solution.values();
        if u[start].is_infinite() {
            return Vec::new();
        }
        let numbering = self.graph().numbering();
        let ranks = settling_ranks(solution);
        let rank = |node: u32| ranks[node as usize].wrapping_sub(1);
        let mut path = vec![start];
        let mut node = numbering.node(start);
        while !solution.sources.contains(numbering.point(node)) {
            // Stepping only to nodes that settled earlier ends even among equal values.
            let edges = self.graph().edges_into(node);
            let best = edges
                .filter(|&(other, _)| rank(other) < rank(node))
                .map(|(other, _)| (u[numbering.point(other)] + cost(other, node), other))
                .min_by(|a, b| a.0.total_cmp(&b.0).then(rank(a.1).cmp(&rank(b.1))));
            let Some((_, earlier)) = best else { break };
            node = earlier;
            path.push(numbering.point(node));
        }
        path
    }

    /// What Dijkstra pays to go from one node into another; nothing for the p-eikonal descent.
    fn step_cost(&self, from: u32, into: u32) -> f64 {
        let Method::Dijkstra(edge_cost) = self.method else {
            return 0.0;
        };
        let graph = self.graph();
        let rows = graph.outgoing();
        let built = rows.find(from, into);
        let added = graph.added().at(from).iter().find(|edge| edge.to == into);
        let cost = match edge_cost {
            EdgeCost::InverseWeight => {
                let built_weight = built.map_or(0.0, |edge| rows.weight(edge));
                let added_weight = added.map_or(0.0, |edge| edge.weight);
                1.0 / (built_weight + added_weight)
            }
            EdgeCost::Length => {
                let built_length = built.map_or(f64::INFINITY, |edge| graph.length(from, edge));
                match added {
                    Some(_) => built_length.min(self.added_length),
                    None => built_length,
                }
            }
        };
        cost * self.right_side.as_ref().map_or(1.0, |f| f[into as usize])
    }
}

/// Each node's place in the order of settling, counted from 1; 0 where no source reaches.
fn settling_ranks(solution: &Solution) -> Vec<u32> {
    let mut ranks = vec![0; solution.values().len()];
    for (&node, rank) in solution.order.iter().zip(1..) {
        ranks[node as usize] = rank;
    }
    ranks
}

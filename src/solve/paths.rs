//! The way back from a point to the sources.

use super::{EdgeCost, Method, Solution, Solver};

impl Solver {
    /// The points from `start` back to a source, both included; empty if no source reaches `start`.
    ///
    /// A p-eikonal path steps to the neighbour with the least u. Dijkstra's is a shortest path.
    ///
    /// # Panics
    /// If `start` is out of range, or `solution` is for a graph of another size.
    pub fn path(&self, solution: &Solution, start: usize) -> Vec<usize> {
        let (numbering, values) = (self.graph.numbering(), solution.values());
        if values[start].is_infinite() {
            return Vec::new();
        }
        // Stepping only to nodes that settled earlier ends even among equal values.
        let mut rank = vec![u32::MAX; values.len()];
        solution
            .order
            .iter()
            .zip(0..)
            .for_each(|(&node, place)| rank[node as usize] = place);
        let (mut path, mut node) = (vec![start], numbering.node(start));
        while !solution.sources.contains(numbering.point(node)) {
            let earlier = self
                .graph
                .edges_into(node)
                .map(|edge| edge.0)
                .filter(|&other| rank[other as usize] < rank[node as usize]);
            let offers = earlier.map(|other| {
                (
                    values[numbering.point(other)] + self.step_cost(other, node),
                    rank[other as usize],
                    other,
                )
            });
            let Some((_, _, next)) = offers.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))
            else {
                break;
            };
            node = next;
            path.push(numbering.point(node));
        }
        path
    }

    /// What Dijkstra pays to go from one node into another; nothing for the p-eikonal descent.
    fn step_cost(&self, from: u32, into: u32) -> f64 {
        let Method::Dijkstra(cost) = self.method else {
            return 0.0;
        };
        let rows = self.graph.outgoing();
        let built = rows.span(from).find(|&edge| rows.targets[edge] == into);
        let added = self
            .graph
            .added()
            .at(from)
            .iter()
            .find(|edge| edge.to == into);
        let cost = match cost {
            EdgeCost::InverseWeight => {
                1.0 / (built.map_or(0.0, |edge| rows.weight(edge))
                    + added.map_or(0.0, |edge| edge.weight))
            }
            EdgeCost::Length => {
                let built = built.map_or(f64::INFINITY, |edge| self.graph.length(from, edge));
                added.map_or(built, |_| built.min(self.added_length))
            }
        };
        cost * self.right_side.as_ref().map_or(1.0, |f| f[into as usize])
    }
}

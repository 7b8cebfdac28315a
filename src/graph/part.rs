//! The graph on some of the points.

use super::{BuiltEdges, Graph, Numbering, Rows};
use std::collections::HashMap;
use std::sync::Arc;

impl Graph {
    /// The edges among `points`, which are renumbered by their place in that list.
    /// Lengths stay as they are in the whole.
    pub(crate) fn part(&self, points: &[usize]) -> Self {
        let subset = Subset::new(self.numbering(), points);
        let has_lengths = self.check_lengths().is_ok();
        let mut lengths = Vec::new();
        let outgoing = subset.restrict(self.outgoing(), |from, edge| {
            if has_lengths {
                lengths.push(self.length(from, edge));
            }
        });
        let incoming = if self.is_undirected() {
            None
        } else {
            Some(subset.restrict(self.incoming(), |_, _| {}))
        };
        let added = self
            .added()
            .renumbered(&subset.nodes, |node| subset.new_node(node));
        let part = Self::from_rows(BuiltEdges {
            numbering: Arc::new(subset.numbering),
            outgoing,
            incoming,
            coordinates: None,
            lengths: has_lengths.then_some(lengths),
        });
        part.with_added(added)
    }
}

/// Some of a graph's nodes, numbered anew in the order that they have in the whole.
struct Subset {
    /// The node of the whole that each new node is.
    nodes: Vec<u32>,
    new_nodes: HashMap<u32, u32>,
    numbering: Numbering,
}

impl Subset {
    fn new(whole: &Numbering, points: &[usize]) -> Self {
        let node_at = |place: &u32| whole.node(points[*place as usize]);
        let mut places: Vec<u32> = (0..points.len() as u32).collect();
        places.sort_by_cached_key(node_at);
        let nodes: Vec<u32> = places.iter().map(node_at).collect();
        Self {
            new_nodes: nodes.iter().copied().zip(0..).collect(),
            nodes,
            numbering: Numbering::new(places),
        }
    }

    fn new_node(&self, node: u32) -> Option<u32> {
        self.new_nodes.get(&node).copied()
    }

    /// The edges of `rows` that stay inside. `on_kept` is given the node and the place that each
    /// has in `rows`.
    fn restrict(&self, rows: &Rows, mut on_kept: impl FnMut(u32, usize)) -> Rows {
        let mut kept = Rows::empty(rows.weights.is_some());
        for &from in &self.nodes {
            for edge in rows.span(from) {
                if let Some(to) = self.new_node(rows.targets[edge]) {
                    kept.push(to, rows.weight(edge));
                    on_kept(from, edge);
                }
            }
            kept.end_row();
        }
        kept
    }
}

//! The graph on some of the points.

use super::{BuiltEdges, Graph, Numbering, Rows};
use std::collections::HashMap;
use std::sync::Arc;

impl Graph {
    /// The edges among `points`, which are renumbered by their place in that list.
    /// Lengths stay as they are in the whole.
    pub(crate) fn part(&self, points: &[usize]) -> Self {
        // The new nodes keep the order that they have in the whole.
        let node_at = |place: &u32| self.numbering().node(points[*place as usize]);
        let mut places: Vec<u32> = (0..points.len() as u32).collect();
        places.sort_by_cached_key(node_at);
        let nodes: Vec<u32> = places.iter().map(node_at).collect();
        let new_nodes: HashMap<u32, u32> = nodes.iter().copied().zip(0..).collect();
        let new_node = |node: u32| new_nodes.get(&node).copied();

        let mut lengths = self.check_lengths().is_ok().then(Vec::new);
        let restrict = |rows: &Rows, mut lengths: Option<&mut Vec<f64>>| {
            let mut kept = Rows::empty(rows.weights.is_some());
            for &from in &nodes {
                for edge in rows.span(from) {
                    if let Some(to) = new_node(rows.targets[edge]) {
                        kept.push(to, rows.weight(edge));
                        if let Some(lengths) = &mut lengths {
                            lengths.push(self.length(from, edge));
                        }
                    }
                }
                kept.end_row();
            }
            kept
        };
        let outgoing = restrict(self.outgoing(), lengths.as_mut());
        let incoming = (!self.is_undirected()).then(|| restrict(self.incoming(), None));
        let mut edges = BuiltEdges::new(Arc::new(Numbering::new(places)), outgoing, incoming);
        edges.lengths = lengths;
        Self::from_rows(edges).with_added(self.added().renumbered(&nodes, new_node))
    }
}

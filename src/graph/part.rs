//! The graph on some of the points.

use super::{Graph, Numbering, Rows};
use std::collections::HashMap;
use std::sync::Arc;

impl Graph {
    /// The edges among `points`, which are renumbered by their place in that list.
    /// Lengths, and what an added edge costs, stay as they are in the whole.
    pub(crate) fn part(&self, points: &[usize]) -> Self {
        let mut nodes: Vec<(u32, u32)> = points
            .iter()
            .zip(0..)
            .map(|(&point, place)| (self.numbering().node(point), place))
            .collect();
        nodes.sort_unstable();
        let new_node: HashMap<u32, u32> = nodes
            .iter()
            .zip(0..)
            .map(|(node, new)| (node.0, new))
            .collect();
        let has_lengths = self.check_lengths().is_ok();
        let mut lengths = Vec::new();
        let mut restricted = |rows: &Rows, measure: bool| {
            let (mut starts, mut targets, mut weights) = (vec![0], Vec::new(), Vec::new());
            for &(from, _) in &nodes {
                for edge in rows.span(from) {
                    let Some(&to) = new_node.get(&rows.targets[edge]) else {
                        continue;
                    };
                    targets.push(to);
                    weights.push(rows.weight(edge));
                    lengths.extend(measure.then(|| self.length(from, edge)));
                }
                starts.push(targets.len() as u32);
            }
            Rows {
                starts,
                targets,
                weights: rows.weights.is_some().then_some(weights),
            }
        };
        let outgoing = restricted(self.outgoing(), has_lengths);
        let incoming = self
            .base
            .incoming
            .as_ref()
            .map(|rows| restricted(rows, false));
        let part = Self::from_rows(
            Arc::new(Numbering::new(nodes.iter().map(|node| node.1).collect())),
            outgoing,
            incoming,
            None,
        );
        if has_lengths {
            part.base.lengths.get_or_init(|| lengths);
        }
        if let Some(&median) = self.base.median_length.get() {
            part.base.median_length.get_or_init(|| median);
        }
        let added = self.added.renumbered(
            nodes.iter().map(|node| node.0),
            |node| new_node.get(&node).copied(),
            points.len(),
        );
        Self {
            base: part.base,
            added: Arc::new(added),
        }
    }
}

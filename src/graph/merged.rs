//! Added edges built into the graph, so that nothing can tell them from the rest.

use super::added::weight_to;
use super::surface_map::Bearing;
use super::{Graph, Rows};
use crate::Result;

impl Graph {
    /// The same edges, with no record of which were added. Where edges have lengths of their own,
    /// an added one gets the median. Costs a copy of the graph, if any were added.
    pub(crate) fn merged(&self) -> Result<Self> {
        if self.added().is_empty() {
            return Ok(self.clone());
        }
        let mut median = None;
        if self.has_given_lengths() {
            median = Some(self.median_length()?);
        }
        let mut lengths = Vec::new();
        let mut bearings = Vec::new();
        let outgoing = self.merged_rows(self.outgoing(), |from, built, is_added| {
            if let Some(median) = median {
                let own = built.map_or(median, |edge| self.length(from, edge));
                lengths.push(if is_added { own.min(median) } else { own });
            }
            if let Some(surface_map) = self.surface_map() {
                bearings.push(built.map_or(Bearing::default(), |edge| surface_map.bearings[edge]));
            }
        });
        let is_directed = !self.is_undirected();
        let incoming = is_directed.then(|| self.merged_rows(self.incoming(), |_, _, _| {}));
        let lengths = median.map(|_| lengths);
        Ok(self.with_other_edges(outgoing, incoming, lengths, bearings))
    }

    /// `on_edge` is given each edge's node, its place in `built` if it has one, and whether it was added.
    fn merged_rows(&self, built: &Rows, mut on_edge: impl FnMut(u32, Option<usize>, bool)) -> Rows {
        let mut rows = Rows::with_capacity(self.edge_count(), true);
        for from in 0..self.len() as u32 {
            let added = self.added().at(from);
            for edge in built.span(from) {
                let to = built.targets[edge];
                let on_top = weight_to(added, to);
                rows.push(to, built.weight(edge) + on_top.unwrap_or(0.0));
                on_edge(from, Some(edge), on_top.is_some());
            }
            for edge in added {
                if built.find(from, edge.to).is_none() {
                    rows.push(edge.to, edge.weight);
                    on_edge(from, None, true);
                }
            }
            rows.end_row();
        }
        rows.forget_unit_weights();
        rows
    }
}

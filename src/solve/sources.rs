//! What a solve starts from.

use super::front::NodeValue;
use crate::Result;
use crate::error::ensure;
use crate::graph::Graph;

/// The points where u is given, and its values there.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Sources {
    /// In increasing order of point, each point once.
    pub(super) list: Vec<Source>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Source {
    pub(super) point: usize,
    pub(super) value: f64,
}

impl Sources {
    /// u = 0 at these points.
    pub fn at(points: impl IntoIterator<Item = usize>) -> Self {
        Self::with_values(points.into_iter().map(|point| (point, 0.0)))
    }

    /// u is the given value at each point. A point that is listed twice takes the lower value.
    pub fn with_values(values: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let mut list: Vec<Source> = values
            .into_iter()
            .map(|(point, value)| Source { point, value })
            .collect();
        list.sort_by(|a, b| a.point.cmp(&b.point).then(a.value.total_cmp(&b.value)));
        list.dedup_by_key(|source| source.point);
        Self { list }
    }

    /// The points, in increasing order.
    pub fn points(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.list.iter().map(|source| source.point)
    }

    pub(crate) fn contains(&self, point: usize) -> bool {
        self.list
            .binary_search_by_key(&point, |source| source.point)
            .is_ok()
    }

    /// The sources as nodes, lowest value first.
    pub(super) fn nodes_by_value(&self, graph: &Graph) -> Result<Vec<NodeValue>> {
        ensure!(!self.list.is_empty(), "a solve needs at least one source");
        let mut nodes = Vec::with_capacity(self.list.len());
        for &Source { point, value } in &self.list {
            ensure!(
                point < graph.len(),
                "source {point} is out of range: the graph has {} points, counted from 0",
                graph.len()
            );
            ensure!(
                value.is_finite(),
                "source {point} has the value {value}; it must be finite"
            );
            let node = graph.numbering().node(point);
            nodes.push(NodeValue { node, value });
        }
        nodes.sort_by(|a, b| a.value.total_cmp(&b.value).then(a.node.cmp(&b.node)));
        Ok(nodes)
    }
}

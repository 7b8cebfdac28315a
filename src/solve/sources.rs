//! What a solve starts from.

use super::front::NodeValue;
use crate::Result;
use crate::error::ensure;
use crate::graph::Graph;

/// The points where u is given, and its values there.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Sources {
    /// Points and their values, in increasing order of point, each point once.
    pub(super) list: Vec<(usize, f64)>,
}

impl Sources {
    /// u = 0 at these points.
    pub fn at(points: impl IntoIterator<Item = usize>) -> Self {
        Self::with_values(points.into_iter().map(|point| (point, 0.0)))
    }

    /// u is the given value at each point. A point that is listed twice takes the lower value.
    pub fn with_values(values: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let mut list = Vec::from_iter(values);
        list.sort_by(|(a, at_a), (b, at_b)| a.cmp(b).then(at_a.total_cmp(at_b)));
        list.dedup_by_key(|&mut (point, _)| point);
        Self { list }
    }

    /// The points, in increasing order.
    pub fn points(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.list.iter().map(|&(point, _)| point)
    }

    /// Those that have a `new_point`.
    pub(crate) fn renumbered(&self, new_point: impl Fn(usize) -> Option<usize>) -> Self {
        let moved = |&(point, value): &(usize, f64)| Some((new_point(point)?, value));
        Self::with_values(self.list.iter().filter_map(moved))
    }

    pub(crate) fn contains(&self, point: usize) -> bool {
        let found = self.list.binary_search_by_key(&point, |&(point, _)| point);
        found.is_ok()
    }

    /// The sources as nodes, lowest value first.
    pub(super) fn nodes_by_value(&self, graph: &Graph) -> Result<Vec<NodeValue>> {
        ensure!(!self.list.is_empty(), "a solve needs at least one source");
        for &(point, value) in &self.list {
            check_source(point, graph.len())?;
            ensure!(
                value.is_finite(),
                "source {point} has the value {value}; it must be finite"
            );
        }
        let as_node = |(point, value): (usize, f64)| NodeValue {
            node: graph.numbering().node(point),
            value,
        };
        let mut nodes = Vec::from_iter(self.with_their_copies(graph).into_iter().map(as_node));
        nodes.sort_by(|a, b| a.value.total_cmp(&b.value).then(a.node.cmp(&b.node)));
        Ok(nodes)
    }

    /// Each stands for its copies. Those that are leaves pass nothing on, and so are left out.
    fn with_their_copies(&self, graph: &Graph) -> Vec<(usize, f64)> {
        let Some(copies) = graph.copies() else {
            return self.list.clone();
        };
        let at_first = |&(point, value): &(usize, f64)| (graph.first_copy(point), value);
        let firsts = Self::with_values(self.list.iter().map(at_first)).list;
        if copies.are_leaves {
            return firsts;
        }
        let with_value = |point: usize| {
            let place = firsts.binary_search_by_key(&graph.first_copy(point), |first| first.0);
            Some((point, firsts[place.ok()?].1))
        };
        (0..graph.len()).filter_map(with_value).collect()
    }
}

pub(crate) fn check_source(point: usize, len: usize) -> Result<()> {
    ensure!(
        point < len,
        "source {point} is out of range: the graph has {len} points, counted from 0"
    );
    Ok(())
}

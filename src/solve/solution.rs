//! What a solve starts from, and what it gives.

use super::march::Settled;
use crate::Result;
use crate::error::ensure;
use crate::graph::{Graph, Numbering};

/// The points where u is given, and its values there.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Sources {
    pub(crate) values: Vec<(usize, f64)>,
}

impl Sources {
    /// u = 0 at these points.
    pub fn at(points: impl IntoIterator<Item = usize>) -> Self {
        Self::with_values(points.into_iter().map(|point| (point, 0.0)))
    }

    /// u is the given value at each point. A point that is listed twice takes the lower value.
    pub fn with_values(values: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let mut values: Vec<(usize, f64)> = values.into_iter().collect();
        values.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        values.dedup_by_key(|source| source.0);
        Self { values }
    }

    /// The points, in increasing order.
    pub fn points(&self) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.values.iter().map(|source| source.0)
    }

    pub(crate) fn contains(&self, point: usize) -> bool {
        self.values
            .binary_search_by_key(&point, |source| source.0)
            .is_ok()
    }

    /// The sources as nodes, lowest value first.
    pub(super) fn by_value(&self, graph: &Graph) -> Result<Vec<(u32, f64)>> {
        ensure!(!self.values.is_empty(), "a solve needs at least one source");
        let mut nodes = Vec::with_capacity(self.values.len());
        for &(point, value) in &self.values {
            ensure!(
                point < graph.len(),
                "source {point} is out of range: the graph has {} points, counted from 0",
                graph.len()
            );
            ensure!(
                value.is_finite(),
                "source {point} has the value {value}; it must be finite"
            );
            nodes.push((graph.numbering().node(point), value));
        }
        nodes.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
        Ok(nodes)
    }
}

/// The value of u at every point.
#[derive(Debug, Clone)]
pub struct Solution {
    values: Vec<f64>,
    /// The reached nodes, in the order that they settled.
    pub(super) order: Vec<u32>,
    pub(super) sources: Sources,
}

impl Solution {
    pub(super) fn new(numbering: &Numbering, sources: &Sources, settled: Settled) -> Self {
        let mut values = vec![f64::INFINITY; numbering.len()];
        settled
            .nodes
            .iter()
            .zip(settled.values)
            .for_each(|(&node, value)| values[numbering.point(node)] = value);
        Self {
            values,
            order: settled.nodes,
            sources: sources.clone(),
        }
    }

    /// u at each point, `+inf` where no source reaches.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The values, without copying them.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    /// How many points no source reaches.
    pub fn unreachable(&self) -> usize {
        self.values.len() - self.order.len()
    }

    /// `Σ|u − ũ| / Σu` over the points where this solution u is finite; 0 if nothing differs.
    pub fn relative_change(&self, changed: &Self) -> f64 {
        let pairs = self
            .values
            .iter()
            .zip(&changed.values)
            .filter(|(u, _)| u.is_finite());
        let (change, total) = pairs.fold((0.0, 0.0), |(change, total), (u, other)| {
            (change + (u - other).abs(), total + u)
        });
        if change == 0.0 { 0.0 } else { change / total }
    }
}

//! What a solve gives.

use super::front::Settled;
use super::sources::Sources;
use crate::graph::{Numbering, Part};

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
        for (&node, value) in settled.nodes.iter().zip(settled.values) {
            values[numbering.point(node)] = value;
        }
        Self {
            values,
            order: settled.nodes,
            sources: sources.clone(),
        }
    }

    /// This solution on a part, as one on the whole.
    pub(crate) fn on_the_whole(&self, part: &Part, whole: &Numbering) -> Self {
        let own = part.graph.numbering();
        let (nodes, values) = (self.order.iter())
            .map(|&node| (part.node_in_whole(node), self.values[own.point(node)]))
            .unzip();
        let in_whole = |&(point, value): &(usize, f64)| {
            (whole.point(part.node_in_whole(own.node(point))), value)
        };
        let sources = Sources::with_values(self.sources.list.iter().map(in_whole));
        Self::new(whole, &sources, Settled { nodes, values })
    }

    /// Whether `sources` include its own, and all have the values that it has.
    pub(crate) fn passes(&self, sources: &Sources) -> bool {
        let has_value = |&(point, value): &(usize, f64)| self.values.get(point) == Some(&value);
        self.sources.points().all(|point| sources.contains(point))
            && sources.list.iter().all(has_value)
    }

    /// The reached nodes.
    pub(crate) fn order(&self) -> &[u32] {
        &self.order
    }

    /// u at each point, `+inf` where no source reaches.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub(crate) fn values_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }

    /// The values, without copying them.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    /// How many points no source reaches.
    pub fn unreachable(&self) -> usize {
        self.values.iter().filter(|u| u.is_infinite()).count()
    }

    /// `Σ|u − ũ| / Σu` over the points where this solution u is finite; 0 if nothing differs.
    pub fn relative_change(&self, changed: &Self) -> f64 {
        relative_change(&self.values, &changed.values, f64::INFINITY)
    }
}

/// [`Solution::relative_change`], for values that stop at `limit`.
pub(crate) fn relative_change(values: &[f64], changed: &[f64], limit: f64) -> f64 {
    let mut change = 0.0;
    let mut total = 0.0;
    for (u, other) in values.iter().zip(changed) {
        if u.is_finite() {
            change += (u - other.min(limit)).abs();
            total += u;
        }
    }
    if change == 0.0 { 0.0 } else { change / total }
}

//! What a solve gives.

use super::front::Settled;
use super::sources::Sources;
use crate::graph::Numbering;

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

    /// u at each point, `+inf` where no source reaches.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// For corrections that leave every reached point reached.
    pub(crate) fn values_mut(&mut self) -> &mut [f64] {
        &mut self.values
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
        let mut change = 0.0;
        let mut total = 0.0;
        for (u, other) in self.values.iter().zip(&changed.values) {
            if u.is_finite() {
                change += (u - other).abs();
                total += u;
            }
        }
        if change == 0.0 { 0.0 } else { change / total }
    }
}

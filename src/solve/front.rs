//! What a march has settled so far, and the view of it that a watcher gets.

use crate::graph::Numbering;

/// A node, and u there.
#[derive(Clone, Copy)]
pub(super) struct NodeValue {
    pub(super) node: u32,
    pub(super) value: f64,
}

/// Nodes and their values, in the order that they settled.
pub(crate) struct Settled {
    pub(crate) nodes: Vec<u32>,
    pub(crate) values: Vec<f64>,
}

/// A march in progress, as [`Solver::solve_watched`](super::Solver::solve_watched) shows it.
pub struct Front<'a> {
    pub(super) numbering: &'a Numbering,
    pub(super) settled: &'a Settled,
    /// How many of the settled nodes the watcher has seen before.
    pub(super) reported: usize,
}

impl Front<'_> {
    /// The points that settled since the last report, with their final values, in increasing order
    /// of value.
    pub fn newly_settled(&self) -> impl ExactSizeIterator<Item = (usize, f64)> + '_ {
        self.settled.nodes[self.reported..]
            .iter()
            .map(|&node| self.numbering.point(node))
            .zip(self.new_values().iter().copied())
    }

    /// How many points have settled in all.
    pub fn settled_count(&self) -> usize {
        self.settled.nodes.len()
    }

    pub(crate) fn new_values(&self) -> &[f64] {
        &self.settled.values[self.reported..]
    }
}

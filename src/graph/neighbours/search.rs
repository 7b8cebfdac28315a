//! What every neighbour search answers.

use crate::{Progress, Result};
use std::ops::Range;

/// Takes the neighbours of one node, and their squared distances.
pub(in crate::graph) type OnFound<'a> = &'a mut dyn FnMut(&[u32], &[f64]);

/// An exact neighbour search. Of nodes at the same distance the lower comes first, and no node
/// finds itself.
pub(in crate::graph) trait Search: Send + Sync {
    /// Calls `found` for each node in turn with its `k` nearest, nearest first.
    fn nearest(
        &self,
        nodes: Range<usize>,
        k: usize,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()>;

    /// As [`Self::nearest`], for `points` that are no nodes.
    fn nearest_to(
        &self,
        points: &[&[f64]],
        k: usize,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()>;

    /// Calls `found` for each node in turn with all nodes within the squared radius, in node order.
    fn within(
        &self,
        nodes: Range<usize>,
        squared_radius: f64,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()>;
}

/// The largest square whose root is at most `radius`, so that comparing squares decides
/// `d ≤ radius` exactly.
pub(in crate::graph) fn squared_bound(radius: f64) -> f64 {
    let mut bound = (radius * radius).min(f64::MAX.next_down());
    while bound > 0.0 && bound.sqrt() > radius {
        bound = bound.next_down();
    }
    while bound < f64::MAX.next_down() && bound.next_up().sqrt() <= radius {
        bound = bound.next_up();
    }
    bound
}

//! How far it is between an edge's ends without it.

use super::backbone::{Backbone, Edges};
use crate::numeric::{quantile, some_indices};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

/// The length of the shortest way over other open edges, if it is at most `longest`.
pub(super) fn way_round(backbone: &Backbone, [from, to]: [u32; 2], longest: f64) -> Option<f64> {
    let mut settled = HashSet::new();
    // Lengths are not negative, so their bits are in the same order as they are.
    let mut queue = BinaryHeap::from([Reverse((0, from))]);
    while let Some(Reverse((bits, node))) = queue.pop() {
        let so_far = f64::from_bits(bits);
        if node == to {
            return Some(so_far);
        }
        if !settled.insert(node) {
            continue;
        }
        for (other, length) in backbone.at(node) {
            let is_open = [node, other] != [from, to] && !settled.contains(&other);
            if is_open && so_far + length <= longest {
                queue.push(Reverse(((so_far + length).to_bits(), other)));
            }
        }
    }
    None
}

/// How many usual edges a way round may take without standing out. Among roads, that depends on
/// the size of the blocks. Where triangles abound, it is 0.
pub(super) fn ordinary_steps(all: &Edges<'_>, backbone: &Backbone) -> f64 {
    const POLLED: usize = 200;
    const MOST_STEPS: f64 = 50.0;
    /// Times the way round that nine edges in ten have at most.
    const MARGIN: f64 = 4.0;
    if !backbone.is_loosely_knit {
        return 0.0;
    }
    let steps_round = |node: usize| {
        let node = node as u32;
        let (other, _) = backbone.at(node).next()?;
        let step = all.usual_length(node)?;
        // From the end with fewer edges, where a dead end shows at once.
        let mut ends = [node, other];
        ends.sort_by_key(|&end| backbone.at(end).count());
        Some(way_round(backbone, ends, MOST_STEPS * step)? / step)
    };
    let poll = some_indices(backbone.len(), POLLED).into_iter();
    let mut steps: Vec<f64> = poll.filter_map(steps_round).collect();
    MARGIN * quantile(&mut steps, 0.9).unwrap_or(0.0)
}

//! How far it is between an edge's ends without it.

use super::backbone::{Backbone, Edges};
use crate::numeric::{quantile, some_indices};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// The length of a way over other open edges, if one is at most `longest`. It is the shortest, or nearly.
///
/// The search starts from both ends, which in many dimensions meet long before either reaches the other.
pub(super) fn way_round(backbone: &Backbone, ends: [u32; 2], longest: f64) -> Option<f64> {
    let mut halves = ends.map(HalfSearch::new);
    loop {
        // A dead end then shows at once.
        halves.sort_by_key(|half| half.reached.len());
        let [own, other] = &mut halves;
        let Reverse((bits, node)) = own.queue.pop()?;
        let so_far = f64::from_bits(bits);
        let Reverse((their_bits, _)) = *other.queue.peek()?;
        if so_far + f64::from_bits(their_bits) > longest {
            return None;
        }
        if so_far > own.reached[&node] {
            continue;
        }
        for (next, length) in backbone.at(node) {
            if ends.contains(&node) && ends.contains(&next) {
                continue;
            }
            let way = so_far + length;
            let whole = other.reached.get(&next).map(|rest| way + rest);
            if whole.is_some_and(|whole| whole <= longest) {
                return whole;
            }
            own.reach(next, way);
        }
    }
}

/// Dijkstra's search from one of the two ends.
struct HalfSearch {
    reached: HashMap<u32, f64>,
    /// Lengths are not negative, so their bits are in the same order as they are.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl HalfSearch {
    fn new(start: u32) -> Self {
        Self {
            reached: HashMap::from([(start, 0.0)]),
            queue: BinaryHeap::from([Reverse((0, start))]),
        }
    }

    fn reach(&mut self, node: u32, way: f64) {
        let known = self.reached.entry(node).or_insert(f64::INFINITY);
        if way < *known {
            *known = way;
            self.queue.push(Reverse((way.to_bits(), node)));
        }
    }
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
        Some(way_round(backbone, [node, other], MOST_STEPS * step)? / step)
    };
    let poll = some_indices(backbone.len(), POLLED).into_iter();
    let mut steps: Vec<f64> = poll.filter_map(steps_round).collect();
    MARGIN * quantile(&mut steps, 0.9).unwrap_or(0.0)
}

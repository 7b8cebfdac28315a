//! One limit, in bytes, on all the results that are kept beside those of the present scene.

use crate::graph::Graph;
use std::collections::HashSet;

pub(super) const BYTES_FOR_EARLIER_RESULTS: usize = 300 << 20;

/// Bytes so far. A graph counts once, however many results hold it.
#[derive(Default)]
pub(super) struct Tally {
    bytes: usize,
    graphs: HashSet<usize>,
}

impl Tally {
    pub(super) fn add<T>(&mut self, count: usize) {
        self.bytes += count * size_of::<T>();
    }

    pub(super) fn add_graph(&mut self, graph: &Graph) {
        if self.graphs.insert(graph.address()) {
            self.bytes += graph.bytes();
        }
    }
}

/// What a result keeps alive.
pub(super) trait Footprint {
    fn add_to(&self, tally: &mut Tally);
}

/// A moment, by a count of the uses of all caches.
pub(super) type Tick = u64;

/// A cache, whatever its keys and results are.
pub(super) trait Budgeted {
    /// Each result, with when it was last used.
    fn results(&self) -> Vec<(Tick, &dyn Footprint)>;

    fn forget_up_to(&mut self, tick: Tick);
}

/// Keeps what was used from `start` on, and of the rest the latest that fit in `budget`.
pub(super) fn trim(mut caches: Vec<&mut dyn Budgeted>, start: Tick, budget: usize) {
    let mut results: Vec<_> = caches.iter().flat_map(|cache| cache.results()).collect();
    results.sort_by_key(|&(used, _)| std::cmp::Reverse(used));
    let mut tally = Tally::default();
    let mut first_too_many = None;
    for (used, result) in results {
        result.add_to(&mut tally);
        if used >= start {
            tally.bytes = 0;
        } else if tally.bytes > budget {
            first_too_many = Some(used);
            break;
        }
    }
    if let Some(tick) = first_too_many {
        for cache in &mut caches {
            cache.forget_up_to(tick);
        }
    }
}

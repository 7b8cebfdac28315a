//! Results that are kept until their inputs change.

use crate::Result;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// Stands for a stage's result in the keys of later stages, without keeping it alive.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Stamp(u64);

/// A shared result, with a stamp that no other has.
#[derive(Debug)]
pub(crate) struct Stamped<T> {
    pub(crate) stamp: Stamp,
    value: Arc<T>,
}

impl<T> Stamped<T> {
    pub(crate) fn new(value: T) -> Self {
        static NEXT_STAMP: AtomicU64 = AtomicU64::new(0);
        Self {
            stamp: Stamp(NEXT_STAMP.fetch_add(1, Ordering::Relaxed)),
            value: Arc::new(value),
        }
    }
}

impl<T> Clone for Stamped<T> {
    fn clone(&self) -> Self {
        Self {
            stamp: self.stamp,
            value: self.value.clone(),
        }
    }
}

impl<T> std::ops::Deref for Stamped<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

pub(super) fn stamp_of<T>(result: &Option<Stamped<T>>) -> Option<Stamp> {
    result.as_ref().map(|result| result.stamp)
}

/// The most recently used results of one stage.
pub(super) struct Cache<K, V> {
    /// The latest first.
    entries: Vec<Entry<K, V>>,
}

struct Entry<K, V> {
    key: K,
    result: Stamped<V>,
}

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self {
            entries: Vec::new(),
        }
    }
}

impl<K: PartialEq, V> Cache<K, V> {
    pub(super) fn find(&mut self, key: &K) -> Option<Stamped<V>> {
        let place = self.entries.iter().position(|entry| entry.key == *key)?;
        self.entries[..=place].rotate_right(1);
        Some(self.entries[0].result.clone())
    }

    /// Keeps `value` in place of any with the same key, and at most `room` results in all.
    pub(super) fn keep(&mut self, key: K, value: V, room: usize) -> Stamped<V> {
        let result = Stamped::new(value);
        self.entries.retain(|entry| entry.key != key);
        let entry = Entry {
            key,
            result: result.clone(),
        };
        self.entries.insert(0, entry);
        self.entries.truncate(room.max(1));
        result
    }

    /// A failure leaves the cache as it was.
    pub(super) fn get(
        &mut self,
        key: K,
        room: usize,
        compute: impl FnOnce() -> Result<V>,
    ) -> Result<Stamped<V>> {
        match self.find(&key) {
            Some(found) => Ok(found),
            None => Ok(self.keep(key, compute()?, room)),
        }
    }
}

/// Room for one result for each column of a grid.
pub(super) const GRID_ROOM: usize = crate::scene::MOST_GRID_COLUMNS;

/// How many per-point results a stage keeps: enough for a grid of panes, unless the cloud is large.
pub(super) fn room_for_values(points: usize, at_least: usize) -> usize {
    const MOST_VALUES: usize = 2_000_000;
    const MOST_RESULTS: usize = 3 * GRID_ROOM;
    let that_fit = MOST_VALUES / points.max(1);
    that_fit.min(MOST_RESULTS).max(at_least)
}

/// How many results a stage keeps when each holds on to a graph with this many edges.
pub(super) fn room_for_graphs(edges: usize) -> usize {
    const LARGE_GRAPH: usize = 3_000_000;
    if edges < LARGE_GRAPH { GRID_ROOM } else { 1 }
}

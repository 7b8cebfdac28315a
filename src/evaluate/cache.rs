//! Results that are kept until their inputs change.

use super::budget::{Budgeted, Footprint, Tick};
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
    last_used: Tick,
}

pub(super) fn next_tick() -> Tick {
    static TICKS: AtomicU64 = AtomicU64::new(0);
    TICKS.fetch_add(1, Ordering::Relaxed)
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
        self.entries[0].last_used = next_tick();
        Some(self.entries[0].result.clone())
    }

    /// Keeps `value` in place of any with the same key, and at most `room` results in all.
    pub(super) fn keep(&mut self, key: K, value: V, room: usize) -> Stamped<V> {
        let result = Stamped::new(value);
        self.entries.retain(|entry| entry.key != key);
        let entry = Entry {
            key,
            result: result.clone(),
            last_used: next_tick(),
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

impl<K, V: Footprint> Budgeted for Cache<K, V> {
    fn results(&self) -> Vec<(Tick, &dyn Footprint)> {
        let entries = self.entries.iter();
        entries
            .map(|entry| (entry.last_used, &*entry.result as _))
            .collect()
    }

    fn forget_up_to(&mut self, tick: Tick) {
        self.entries.retain(|entry| entry.last_used > tick);
    }
}

/// Room for one result for each column of a grid.
pub(super) const GRID_ROOM: usize = crate::scene::MOST_GRID_COLUMNS;

/// For a stage whose results are limited by the [budget](super::budget): several for each column.
pub(super) const AMPLE_ROOM: usize = 4 * GRID_ROOM;

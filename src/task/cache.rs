//! Results that are kept until their inputs change.

use super::footprint::{Footprint, Tally};
use crate::Result;
use std::any::Any;
use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Each lookup goes through all results, so their number is limited too.
const MOST_EARLIER_RESULTS: usize = 2000;

/// A moment, later than all that were made before it. A result's stamp stands for it in the keys of
/// later stages, without keeping it alive.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) struct Stamp(u64);

impl Stamp {
    pub(crate) fn now() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// A shared result, with a stamp that no other has.
#[derive(Debug)]
pub(crate) struct Stamped<T> {
    pub(crate) stamp: Stamp,
    value: Arc<T>,
}

impl<T> Stamped<T> {
    pub(crate) fn new(value: T) -> Self {
        Self {
            stamp: Stamp::now(),
            value: Arc::new(value),
        }
    }

    /// Copies it only if it is still shared.
    pub(super) fn into_inner(self) -> T
    where
        T: Clone,
    {
        Arc::unwrap_or_clone(self.value)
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

pub(crate) fn stamp_of<T>(result: &Option<Stamped<T>>) -> Option<Stamp> {
    result.as_ref().map(|result| result.stamp)
}

/// All that a stage's result depends on.
pub(crate) trait Key: PartialEq + Any + Send {}

impl<K: PartialEq + Any + Send> Key for K {}

/// The results of every stage on one set of data, by the stage's name and its key.
#[derive(Default)]
pub(crate) struct Cache {
    /// The one that was used last comes last.
    entries: Mutex<Vec<Entry>>,
}

struct Entry {
    stage: &'static str,
    key: Box<dyn Any + Send>,
    stamp: Stamp,
    value: Arc<dyn Footprint>,
    last_used: Stamp,
}

impl Entry {
    /// Such as a measurement, which may have taken long.
    fn is_small(&self) -> bool {
        const BYTES: usize = 16 << 10;
        let mut tally = Tally::default();
        self.value.add_to(&mut tally);
        tally.bytes() <= BYTES
    }

    fn is<K: Key>(&self, stage: &str, key: &K) -> bool {
        self.stage == stage && self.key.downcast_ref() == Some(key)
    }
}

impl Cache {
    /// A failure leaves the cache as it was.
    pub(crate) fn get<V: Footprint>(
        &self,
        stage: &'static str,
        key: impl Key,
        compute: impl FnOnce() -> Result<V>,
    ) -> Result<Stamped<V>> {
        match self.find(stage, &key) {
            Some(found) => Ok(found),
            // Not under the lock: while `compute` waits, rayon may give its thread a task that asks.
            None => Ok(self.keep(stage, key, compute()?)),
        }
    }

    pub(crate) fn find<V: Footprint>(&self, stage: &str, key: &impl Key) -> Option<Stamped<V>> {
        let mut entries = self.entries();
        let place = entries.iter().rposition(|entry| entry.is(stage, key))?;
        entries[place..].rotate_left(1);
        let entry = entries.last_mut()?;
        entry.last_used = Stamp::now();
        let value: Arc<dyn Any + Send + Sync> = entry.value.clone();
        Some(Stamped {
            stamp: entry.stamp,
            value: value.downcast().ok()?,
        })
    }

    /// In place of any result with the same key.
    pub(crate) fn keep<V: Footprint>(
        &self,
        stage: &'static str,
        key: impl Key,
        value: V,
    ) -> Stamped<V> {
        let result = Stamped::new(value);
        let mut entries = self.entries();
        entries.retain(|entry| !entry.is(stage, &key));
        entries.push(Entry {
            stage,
            key: Box::new(key),
            stamp: result.stamp,
            value: result.value.clone(),
            last_used: Stamp::now(),
        });
        result
    }

    pub(crate) fn keep_only(&self, stages: &[&str]) {
        self.entries().retain(|entry| stages.contains(&entry.stage));
    }

    pub(super) fn forget_unused_since(&self, start: Stamp, stages: &[&str]) {
        let stays = |entry: &Entry| entry.last_used > start || !stages.contains(&entry.stage);
        self.entries().retain(stays);
    }

    pub(super) fn keep_only_the_latest_of(&self, stages: &[&str]) {
        let mut entries = self.entries();
        let mut seen = HashSet::new();
        entries.reverse();
        entries.retain(|entry| stages.contains(&entry.stage) && seen.insert(entry.stage));
        entries.reverse();
    }

    /// Keeps what was used since `start`. Of the rest it keeps what is small, and the latest that fit
    /// in so many `bytes`.
    pub(crate) fn trim(&self, start: Stamp, bytes: usize) {
        let mut entries = self.entries();
        let earlier = entries.partition_point(|entry| entry.last_used < start);
        let mut tally = Tally::default();
        for entry in &entries[earlier..] {
            entry.value.add_to(&mut tally);
        }
        let most = tally.bytes() + bytes;
        for (age, place) in (0..earlier).rev().enumerate() {
            entries[place].value.add_to(&mut tally);
            let fits = tally.bytes() <= most || entries[place].is_small();
            if !fits || age >= MOST_EARLIER_RESULTS {
                entries.remove(place);
            }
        }
    }

    /// No panic can leave the list half changed.
    fn entries(&self) -> MutexGuard<'_, Vec<Entry>> {
        self.entries.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl std::fmt::Debug for Cache {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Cache").finish_non_exhaustive()
    }
}

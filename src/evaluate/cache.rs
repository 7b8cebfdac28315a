//! Results that are kept until their inputs change.

use crate::Result;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// Stands for a stage's result in the keys of later stages, without keeping it alive.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Stamp(u64);

#[derive(Debug)]
pub(crate) struct Stamped<T> {
    pub(crate) stamp: Stamp,
    value: Arc<T>,
}

impl<T> Stamped<T> {
    pub(crate) fn new(value: T) -> Self {
        static STAMPS: AtomicU64 = AtomicU64::new(0);
        Self {
            stamp: Stamp(STAMPS.fetch_add(1, Ordering::Relaxed)),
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

/// The most recently used results of one stage.
pub(super) struct Cache<K, V>(Vec<(K, Stamped<V>)>);

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: PartialEq, V> Cache<K, V> {
    pub(super) fn find(&mut self, key: &K) -> Option<Stamped<V>> {
        let place = self.0.iter().position(|entry| entry.0 == *key)?;
        self.0[..=place].rotate_right(1);
        Some(self.0[0].1.clone())
    }

    /// Keeps `value` in place of any with the same key, and at most `room` results in all.
    pub(super) fn keep(&mut self, key: K, value: V, room: usize) -> Stamped<V> {
        self.0.retain(|entry| entry.0 != key);
        self.0.insert(0, (key, Stamped::new(value)));
        self.0.truncate(room.max(1));
        self.0[0].1.clone()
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

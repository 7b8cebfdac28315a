//! What an input keeps of one task's work for the next.

use crate::Result;
use crate::analysis::{DecidedGraph, NeckOptions};
use crate::cloud::{FeatureRecipe, Scaling};
use crate::graph::{BuiltGraph, Corruption, Density, DensityOptions, GraphOptions, Metric, Space};
use ndarray::ArcArray2;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The latest value, with all that it depends on.
pub(super) struct Slot<K, V>(Mutex<Option<(K, V)>>);

impl<K, V> Default for Slot<K, V> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<K: PartialEq, V: Clone> Slot<K, V> {
    pub(super) fn get(&self, key: K, make: impl FnOnce() -> Result<V>) -> Result<V> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((kept_key, value)) = &*lock()
            && *kept_key == key
        {
            return Ok(value.clone());
        }
        *lock() = None;
        // Not under the lock: while `make` waits, rayon may give its thread another task that asks.
        let value = make()?;
        *lock() = Some((key, value.clone()));
        Ok(value)
    }
}

#[derive(PartialEq)]
pub(super) struct GraphKey {
    pub(super) features: FeatureRecipe,
    pub(super) metric: Metric,
    pub(super) scaling: Scaling,
    pub(super) options: GraphOptions,
}

/// A graph, and what has been found out about it.
pub(super) struct KeptGraph {
    pub(super) built: BuiltGraph,
    pub(super) density: Slot<DensityOptions, Arc<Density>>,
    pub(super) joins_separate_sheets: Slot<(), bool>,
    pub(super) dimension: Slot<(), usize>,
    /// By the added edges and their seed, the decisions, and whether all necks are cut.
    pub(super) decided: Slot<(Corruption, u64, NeckOptions, bool), Arc<DecidedGraph>>,
}

impl KeptGraph {
    pub(super) fn new(built: BuiltGraph) -> Self {
        Self {
            built,
            density: Slot::default(),
            joins_separate_sheets: Slot::default(),
            dimension: Slot::default(),
            decided: Slot::default(),
        }
    }
}

#[derive(Default)]
pub(super) struct Kept {
    pub(super) has_hubs: OnceLock<bool>,
    pub(super) features: Slot<FeatureRecipe, ArcArray2<f64>>,
    pub(super) space: Slot<(FeatureRecipe, Metric), Arc<Space>>,
    pub(super) graph: Slot<GraphKey, Arc<KeptGraph>>,
    /// The one that lengths get where the options name none.
    pub(super) surface_graph: Slot<GraphKey, Arc<KeptGraph>>,
}

impl std::fmt::Debug for Kept {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("Kept").finish_non_exhaustive()
    }
}

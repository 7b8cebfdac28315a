//! Edges in compressed rows.

use crate::{Progress, Result};
use rayon::prelude::*;
use std::ops::Range;

/// How many nodes one parallel task takes. Fixed, so that results do not depend on the thread
/// count.
pub(super) const BLOCK: usize = 1024;

#[derive(Clone, Copy, Default)]
pub(super) struct Edge {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) weight: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Rows {
    /// Where each node's edges start, and after them the total.
    pub(crate) starts: Vec<u32>,
    pub(crate) targets: Vec<u32>,
    /// `None` when all weights are 1.
    pub(crate) weights: Option<Vec<f64>>,
}

impl Rows {
    /// No rows yet; [`Self::push`] and [`Self::end_row`] add them.
    pub(crate) fn empty(weighted: bool) -> Self {
        Self::with_capacity(0, weighted)
    }

    /// As [`Self::empty`], with room for this many edges.
    pub(super) fn with_capacity(edges: usize, weighted: bool) -> Self {
        Self {
            starts: vec![0],
            targets: Vec::with_capacity(edges),
            weights: weighted.then(|| Vec::with_capacity(edges)),
        }
    }

    /// Sorts edges into rows and adds up repeated ones.
    pub(super) fn from_edges(len: usize, edges: &[Edge]) -> Self {
        let mut grouped = NodeGroups::new(len, edges.iter().map(|&edge| (edge.from, edge)));
        let mut rows = Self::empty(true);
        for node in 0..len as u32 {
            let row = grouped.of_mut(node);
            row.sort_by_key(|edge| edge.to);
            for repeats in row.chunk_by(|a, b| a.to == b.to) {
                rows.push(repeats[0].to, repeats.iter().map(|edge| edge.weight).sum());
            }
            rows.end_row();
        }
        rows.forget_unit_weights();
        rows
    }

    pub(super) fn forget_unit_weights(&mut self) {
        if self.weights.iter().flatten().all(|&weight| weight == 1.0) {
            self.weights = None;
        }
    }

    /// Adds an edge to the unfinished row.
    #[inline]
    pub(crate) fn push(&mut self, to: u32, weight: f64) {
        self.targets.push(to);
        if let Some(weights) = &mut self.weights {
            weights.push(weight);
        }
    }

    #[inline]
    pub(crate) fn end_row(&mut self) {
        self.starts.push(self.targets.len() as u32);
    }

    /// Adds the rows of `other` after these. Both must have weights, or neither.
    pub(crate) fn append(&mut self, other: Self) {
        let offset = self.targets.len() as u32;
        let ends = &other.starts[1..];
        self.starts.extend(ends.iter().map(|end| end + offset));
        self.targets.extend(other.targets);
        if let Some(weights) = &mut self.weights {
            weights.extend(other.weights.unwrap_or_default());
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn bytes(&self) -> usize {
        let weights = self.weights.as_deref().unwrap_or_default();
        size_of_val(&self.starts[..]) + size_of_val(&self.targets[..]) + size_of_val(weights)
    }

    /// The places of `node`'s edges.
    #[inline(always)]
    pub(crate) fn span(&self, node: u32) -> Range<usize> {
        span(&self.starts, node)
    }

    #[inline(always)]
    pub(crate) fn weight(&self, edge: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[edge])
    }

    pub(crate) fn inverse_weights(&self) -> Vec<f64> {
        let edges = 0..self.targets.len();
        edges.map(|edge| 1.0 / self.weight(edge)).collect()
    }

    /// The place of the edge between two nodes, if there is one.
    #[inline]
    pub(crate) fn find(&self, from: u32, to: u32) -> Option<usize> {
        self.span(from).find(|&edge| self.targets[edge] == to)
    }

    /// The other end and the weight of each edge of `node`.
    #[inline(always)]
    pub(crate) fn row(&self, node: u32) -> impl ExactSizeIterator<Item = (u32, f64)> + '_ {
        self.span(node)
            .map(|edge| (self.targets[edge], self.weight(edge)))
    }

    /// One number per edge, from its two ends.
    pub(crate) fn map_edges(
        &self,
        progress: &Progress,
        value: impl Fn(u32, u32) -> f64 + Sync,
    ) -> Result<Vec<f64>> {
        let mut values = vec![0.0; self.targets.len()];
        let blocks = split_into_blocks(&self.starts, &mut values);
        blocks.into_par_iter().try_for_each(|block| {
            let mut slots = block.values.iter_mut();
            for from in block.nodes {
                for (&to, slot) in self.targets[self.span(from)].iter().zip(&mut slots) {
                    *slot = value(from, to);
                }
            }
            progress.check()
        })?;
        Ok(values)
    }

    /// The places of those of these edges that it has, in order.
    pub(super) fn places_of(&self, edges: &[[u32; 2]]) -> Vec<usize> {
        let found = edges.iter().filter_map(|&[from, to]| self.find(from, to));
        let mut places: Vec<usize> = found.collect();
        places.sort_unstable();
        places.dedup();
        places
    }

    /// A copy without the edges at these `places`, which are in order.
    pub(super) fn without(&self, places: &[usize]) -> Self {
        let moved =
            |&start: &u32| start - places.partition_point(|&place| place < start as usize) as u32;
        let weights = self.weights.as_ref();
        Self {
            starts: self.starts.iter().map(moved).collect(),
            targets: without_places(&self.targets, places),
            weights: weights.map(|weights| without_places(weights, places)),
        }
    }
}

/// A copy of per-edge storage without these `places`, which are in order. Empty storage stays empty.
pub(super) fn without_places<T: Copy>(values: &[T], places: &[usize]) -> Vec<T> {
    let mut kept = Vec::with_capacity(values.len());
    let mut start = 0;
    for &place in places.iter().take_while(|&&place| place < values.len()) {
        kept.extend_from_slice(&values[start..place]);
        start = place + 1;
    }
    kept.extend_from_slice(&values[start..]);
    kept
}

/// An edge's ends, in the one order that names it whichever way it runs.
pub(crate) fn lower_first<T: Ord + Copy>([a, b]: [T; 2]) -> [T; 2] {
    [a.min(b), a.max(b)]
}

#[inline(always)]
fn span(starts: &[u32], node: u32) -> Range<usize> {
    starts[node as usize] as usize..starts[node as usize + 1] as usize
}

/// Items sorted by the node that they belong to.
pub(super) struct NodeGroups<T> {
    /// Where each node's items start, and after them the total.
    pub(super) starts: Vec<u32>,
    pub(super) items: Vec<T>,
}

impl<T: Copy + Default> NodeGroups<T> {
    /// A stable counting sort of `(node, item)` pairs, for nodes below `len`.
    pub(super) fn new(len: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        // `for_each` runs a flattened iterator as nested loops, which `for` does not.
        let mut starts = vec![0u32; len + 1];
        pairs
            .clone()
            .for_each(|(node, _)| starts[node as usize + 1] += 1);
        for node in 0..len {
            starts[node + 1] += starts[node];
        }
        let mut next = starts.clone();
        let mut items = vec![T::default(); starts[len] as usize];
        pairs.for_each(|(node, item)| {
            items[next[node as usize] as usize] = item;
            next[node as usize] += 1;
        });
        Self { starts, items }
    }

    #[inline(always)]
    pub(super) fn of(&self, node: u32) -> &[T] {
        &self.items[span(&self.starts, node)]
    }

    fn of_mut(&mut self, node: u32) -> &mut [T] {
        &mut self.items[span(&self.starts, node)]
    }
}

/// The nodes below `len`, in runs of `size` for parallel tasks.
pub(crate) fn node_blocks(
    len: usize,
    size: usize,
) -> impl IndexedParallelIterator<Item = Range<u32>> {
    let firsts = (0..len).into_par_iter().step_by(size);
    firsts.map(move |first| first as u32..(first + size).min(len) as u32)
}

/// The nodes of one parallel task, and their share of some per-edge storage.
pub(super) struct Block<'a, T> {
    pub(super) nodes: Range<u32>,
    pub(super) values: &'a mut [T],
}

/// Cuts per-edge storage into blocks. Empty storage gives every block an empty share.
pub(super) fn split_into_blocks<'a, T>(
    starts: &[u32],
    mut values: &'a mut [T],
) -> Vec<Block<'a, T>> {
    let len = starts.len() - 1;
    let mut blocks = Vec::new();
    for first in (0..len).step_by(BLOCK) {
        let end = (first + BLOCK).min(len);
        let size = ((starts[end] - starts[first]) as usize).min(values.len());
        let (share, rest) = values.split_at_mut(size);
        blocks.push(Block {
            nodes: first as u32..end as u32,
            values: share,
        });
        values = rest;
    }
    blocks
}

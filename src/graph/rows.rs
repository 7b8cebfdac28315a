//! Edges in compressed rows.

use crate::{Progress, Result};
use rayon::prelude::*;
use std::ops::Range;

/// How many nodes one parallel task takes. Fixed, so that results do not depend on the thread count.
pub(super) const BLOCK: usize = 1024;

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Rows {
    /// Where each node's edges start, and after them the total.
    pub(crate) starts: Vec<u32>,
    pub(crate) targets: Vec<u32>,
    /// `None` when all weights are 1.
    pub(crate) weights: Option<Vec<f64>>,
}

impl Rows {
    /// Sorts edges into rows and adds up repeated ones.
    pub(super) fn from_edges(len: usize, edges: &[(u32, u32, f64)]) -> Self {
        let (bounds, mut grouped) = group_by_node(
            len,
            edges.iter().map(|&(from, to, weight)| (from, (to, weight))),
        );
        let (mut starts, mut targets, mut weights) = (vec![0], Vec::new(), Vec::new());
        for bound in bounds.windows(2) {
            let row = &mut grouped[bound[0] as usize..bound[1] as usize];
            row.sort_by_key(|edge| edge.0);
            for same in row.chunk_by(|a, b| a.0 == b.0) {
                targets.push(same[0].0);
                weights.push(same.iter().map(|edge| edge.1).sum());
            }
            starts.push(targets.len() as u32);
        }
        let weighted = weights.iter().any(|&weight: &f64| weight != 1.0);
        Self {
            starts,
            targets,
            weights: weighted.then_some(weights),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline(always)]
    pub(crate) fn span(&self, node: u32) -> Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    #[inline(always)]
    pub(crate) fn weight(&self, edge: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[edge])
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
        split_into_blocks(&self.starts, &mut values)
            .into_par_iter()
            .try_for_each(|(nodes, values)| {
                let edges = nodes.flat_map(|from| {
                    self.targets[self.span(from)]
                        .iter()
                        .map(move |&to| (from, to))
                });
                edges
                    .zip(values)
                    .for_each(|((from, to), slot)| *slot = value(from, to));
                progress.check()
            })?;
        Ok(values)
    }

    /// A copy without the edges in the sorted list `cut`.
    pub(super) fn without(&self, cut: &[[u32; 2]]) -> Self {
        let (mut starts, mut targets, mut weights) =
            (vec![0], Vec::with_capacity(self.targets.len()), Vec::new());
        let mut rest = cut;
        for from in 0..self.len() as u32 {
            let here;
            (here, rest) = rest.split_at(rest.iter().take_while(|edge| edge[0] == from).count());
            for (to, weight) in self
                .row(from)
                .filter(|&(to, _)| here.binary_search(&[from, to]).is_err())
            {
                targets.push(to);
                weights.extend(self.weights.is_some().then_some(weight));
            }
            starts.push(targets.len() as u32);
        }
        Self {
            starts,
            targets,
            weights: self.weights.is_some().then_some(weights),
        }
    }
}

/// A stable counting sort: where each node's items start, and the items.
pub(super) fn group_by_node<T: Copy + Default>(
    len: usize,
    items: impl Iterator<Item = (u32, T)> + Clone,
) -> (Vec<u32>, Vec<T>) {
    let mut starts = vec![0u32; len + 1];
    items
        .clone()
        .for_each(|(node, _)| starts[node as usize + 1] += 1);
    (0..len).for_each(|node| starts[node + 1] += starts[node]);
    let (mut next, mut grouped) = (starts.clone(), vec![T::default(); starts[len] as usize]);
    items.for_each(|(node, item)| {
        grouped[next[node as usize] as usize] = item;
        next[node as usize] += 1;
    });
    (starts, grouped)
}

/// Cuts per-edge storage into the parts that belong to each block of nodes.
pub(super) fn split_into_blocks<'a, T>(
    starts: &[u32],
    mut values: &'a mut [T],
) -> Vec<(Range<u32>, &'a mut [T])> {
    let len = starts.len() - 1;
    let mut blocks = Vec::new();
    for first in (0..len).step_by(BLOCK) {
        let end = (first + BLOCK).min(len);
        let size = ((starts[end] - starts[first]) as usize).min(values.len());
        let (block, rest) = values.split_at_mut(size);
        blocks.push((first as u32..end as u32, block));
        values = rest;
    }
    blocks
}

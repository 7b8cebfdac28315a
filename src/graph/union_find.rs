//! Sets of nodes that can be joined.

use crate::{Progress, Result};
use std::collections::BTreeMap;

/// The representative of `node`'s set in a union-find forest.
pub(crate) fn root(parents: &mut [u32], mut node: u32) -> u32 {
    while parents[node as usize] != node {
        parents[node as usize] = parents[parents[node as usize] as usize];
        node = parents[node as usize];
    }
    node
}

/// A union-find forest with the size of each set.
#[derive(Clone)]
pub(crate) struct UnionFind {
    parents: Vec<u32>,
    sizes: Vec<u32>,
}

impl UnionFind {
    pub(crate) fn new(len: usize) -> Self {
        Self {
            parents: (0..len as u32).collect(),
            sizes: vec![1; len],
        }
    }

    /// The connected pieces of a graph in which each node has these `neighbours`.
    pub(crate) fn of_graph<I: Iterator<Item = u32>>(
        len: usize,
        progress: &Progress,
        neighbours: impl Fn(u32) -> I,
    ) -> Result<Self> {
        let mut pieces = Self::new(len);
        for node in 0..len as u32 {
            progress.check()?;
            let mut own = pieces.root(node);
            for other in neighbours(node) {
                if pieces.parents[other as usize] != own
                    && let Some([kept, _]) = pieces.join([own, other])
                {
                    own = kept;
                }
            }
        }
        Ok(pieces)
    }

    pub(crate) fn root(&mut self, node: u32) -> u32 {
        root(&mut self.parents, node)
    }

    pub(crate) fn size_around(&mut self, node: u32) -> usize {
        let root = self.root(node);
        self.sizes[root as usize] as usize
    }

    /// The root that stays and the one that does not, unless they were in one set already.
    #[inline]
    pub(crate) fn join(&mut self, ends: [u32; 2]) -> Option<[u32; 2]> {
        let [mut large, mut small] = ends.map(|node| self.root(node));
        if large == small {
            return None;
        }
        if self.sizes[large as usize] < self.sizes[small as usize] {
            std::mem::swap(&mut large, &mut small);
        }
        self.parents[small as usize] = large;
        self.sizes[large as usize] += self.sizes[small as usize];
        Some([large, small])
    }

    /// The largest first.
    pub(crate) fn sizes(&self) -> Vec<usize> {
        let roots = (0..self.parents.len()).filter(|&node| self.parents[node] as usize == node);
        let mut sizes: Vec<usize> = roots.map(|root| self.sizes[root] as usize).collect();
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        sizes
    }

    /// The `members` of each set, in the order of their roots.
    pub(crate) fn group(&mut self, members: impl Iterator<Item = u32>) -> Vec<Vec<u32>> {
        let mut by_root: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for node in members {
            by_root.entry(self.root(node)).or_default().push(node);
        }
        by_root.into_values().collect()
    }
}

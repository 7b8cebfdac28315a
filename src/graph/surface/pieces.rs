//! The connected pieces of a graph that is being built, and bridges between them.

use super::choices::Choices;
use super::locator::Locator;
use crate::graph::root;
use crate::{Progress, Result};
use glam::DVec3;
use rayon::prelude::*;

/// A union-find forest with the size of each set.
pub(super) struct Pieces {
    parents: Vec<u32>,
    sizes: Vec<u32>,
}

impl Pieces {
    pub(super) fn of<T>(choices: &Choices<T>, progress: &Progress) -> Result<Self> {
        let mut pieces = Self {
            parents: (0..choices.len() as u32).collect(),
            sizes: vec![1; choices.len()],
        };
        for node in 0..choices.len() as u32 {
            progress.check()?;
            let mut own = pieces.root(node);
            for &other in choices.of(node) {
                if pieces.parents[other as usize] != own && pieces.join(own, other) {
                    own = pieces.root(node);
                }
            }
        }
        Ok(pieces)
    }

    pub(super) fn root(&mut self, node: u32) -> u32 {
        root(&mut self.parents, node)
    }

    pub(super) fn size_around(&mut self, node: u32) -> usize {
        let root = self.root(node);
        self.sizes[root as usize] as usize
    }

    /// False if they were in one piece already.
    pub(super) fn join(&mut self, a: u32, b: u32) -> bool {
        let mut large = self.root(a) as usize;
        let mut small = self.root(b) as usize;
        if large == small {
            return false;
        }
        if self.sizes[large] < self.sizes[small] {
            std::mem::swap(&mut large, &mut small);
        }
        self.parents[small] = large as u32;
        self.sizes[large] += self.sizes[small];
        true
    }

    /// The largest first.
    pub(super) fn sizes(&self) -> Vec<usize> {
        let roots = (0..self.parents.len()).filter(|&node| self.parents[node] as usize == node);
        let mut sizes: Vec<usize> = roots.map(|root| self.sizes[root] as usize).collect();
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        sizes
    }

    /// Joins all pieces of `members` to the largest across their narrowest gaps, the nearer pieces
    /// first, so that further ones can be joined to those.
    pub(super) fn bridge_all(
        &mut self,
        members: &[u32],
        positions: &[DVec3],
        progress: &Progress,
    ) -> Result<Vec<[u32; 2]>> {
        /// Each round costs a search, so the last takes all that is left.
        const ROUNDS: usize = 12;
        let mut bridges = Vec::new();
        let Some(&anchor) = members.iter().max_by_key(|&&node| self.size_around(node)) else {
            return Ok(bridges);
        };
        for round in 1..=ROUNDS {
            progress.check()?;
            let main = self.root(anchor);
            let (joined, apart): (Vec<u32>, Vec<u32>) =
                members.iter().partition(|&&node| self.root(node) == main);
            if apart.is_empty() {
                break;
            }
            let locator = Locator::new(joined.into_iter(), |node| positions[node as usize]);
            let mut gaps: Vec<_> = apart
                .into_par_iter()
                .filter_map(|node| Some((node, locator.nearest(positions[node as usize])?)))
                .collect();
            gaps.sort_by(|(_, a), (_, b)| a.distance.total_cmp(&b.distance));
            let (_, narrowest) = gaps[0];
            for (node, nearest) in gaps {
                let is_due = round == ROUNDS || nearest.distance <= 2.0 * narrowest.distance;
                if is_due && self.join(node, nearest.node) {
                    bridges.push([node, nearest.node]);
                }
            }
        }
        Ok(bridges)
    }
}

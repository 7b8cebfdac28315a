//! The connected pieces of a graph that is being built, and bridges between them.

use super::choices::Choices;
use super::locator::Locator;
use crate::graph::root;
use crate::{Progress, Result};
use glam::DVec3;
use rayon::prelude::*;
use std::collections::BTreeMap;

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

    /// Joins all pieces of `members` across the narrowest gaps. In each round every piece but the
    /// largest is joined to its nearest, which at least halves their number.
    pub(super) fn bridge_all(
        &mut self,
        members: &[u32],
        positions: &[DVec3],
        progress: &Progress,
    ) -> Result<Vec<[u32; 2]>> {
        let mut bridges = Vec::new();
        loop {
            let mut pieces = self.group(members);
            let Some(largest) = pieces.pop().filter(|_| !pieces.is_empty()) else {
                return Ok(bridges);
            };
            let mut gaps = vec![Gap::NONE; pieces.len()];
            narrow_gaps(&pieces, &mut gaps, &largest, positions, progress)?;
            narrow_gaps_among(&pieces, &mut gaps, positions, progress)?;
            gaps.sort_by(|a, b| a.width.total_cmp(&b.width));
            let ends = gaps.into_iter().map(|gap| gap.ends);
            bridges.extend(ends.filter(|&[a, b]| self.join(a, b)));
        }
    }

    /// The members of each piece, the largest last.
    fn group(&mut self, members: &[u32]) -> Vec<Vec<u32>> {
        let mut by_root: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for &node in members {
            by_root.entry(self.root(node)).or_default().push(node);
        }
        let mut pieces: Vec<Vec<u32>> = by_root.into_values().collect();
        pieces.sort_by_key(Vec::len);
        pieces
    }
}

/// The shortest way known from a piece to another.
#[derive(Clone, Copy)]
struct Gap {
    width: f64,
    ends: [u32; 2],
}

impl Gap {
    const NONE: Self = Self {
        width: f64::INFINITY,
        ends: [0; 2],
    };
}

/// Tries each piece against every other, by halves.
fn narrow_gaps_among(
    pieces: &[Vec<u32>],
    gaps: &mut [Gap],
    positions: &[DVec3],
    progress: &Progress,
) -> Result<()> {
    if pieces.len() < 2 {
        return Ok(());
    }
    let (first, second) = pieces.split_at(pieces.len() / 2);
    let (first_gaps, second_gaps) = gaps.split_at_mut(first.len());
    narrow_gaps(first, first_gaps, &second.concat(), positions, progress)?;
    narrow_gaps(second, second_gaps, &first.concat(), positions, progress)?;
    narrow_gaps_among(first, first_gaps, positions, progress)?;
    narrow_gaps_among(second, second_gaps, positions, progress)
}

/// Replaces each piece's gap by its way to `others`, where that is shorter.
fn narrow_gaps(
    pieces: &[Vec<u32>],
    gaps: &mut [Gap],
    others: &[u32],
    positions: &[DVec3],
    progress: &Progress,
) -> Result<()> {
    let locator = Locator::new(others.iter().copied(), |node| positions[node as usize]);
    pieces.par_iter().zip(gaps).try_for_each(|(piece, gap)| {
        for &node in piece {
            progress.check()?;
            if let Some(nearest) = locator.nearest(positions[node as usize])
                && nearest.distance < gap.width
            {
                gap.width = nearest.distance;
                gap.ends = [node, nearest.node];
            }
        }
        Ok(())
    })
}

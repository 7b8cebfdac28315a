//! The connected pieces of a graph that is being built, and bridges between them.

use super::choices::Choices;
use super::locator::Locator;
use crate::graph::UnionFind;
use crate::{Progress, Result};
use glam::DVec3;
use rayon::prelude::*;

pub(super) fn pieces_of<T>(choices: &Choices<T>, progress: &Progress) -> Result<UnionFind> {
    let chosen = |node| choices.of(node).iter().copied();
    UnionFind::of_graph(choices.len(), progress, chosen)
}

/// Joins all pieces of `members` across the narrowest gaps. In each round every piece but the
/// largest is joined to its nearest, which at least halves their number.
pub(super) fn bridge_all(
    mut joined: UnionFind,
    members: &[u32],
    positions: &[DVec3],
    progress: &Progress,
) -> Result<Vec<[u32; 2]>> {
    let mut bridges = Vec::new();
    loop {
        let mut pieces = joined.group(members.iter().copied());
        pieces.sort_by_key(Vec::len);
        let Some(largest) = pieces.pop().filter(|_| !pieces.is_empty()) else {
            return Ok(bridges);
        };
        let mut gaps = vec![Gap::NONE; pieces.len()];
        narrow_gaps(&pieces, &mut gaps, &largest, positions, progress)?;
        narrow_gaps_among(&pieces, &mut gaps, positions, progress)?;
        bridges.extend(bridge_narrowest_first(&mut joined, gaps));
    }
}

/// Bridges each of the `gaps` whose sides no narrower one has joined.
pub(super) fn bridge_narrowest_first(joined: &mut UnionFind, mut gaps: Vec<Gap>) -> Vec<[u32; 2]> {
    gaps.sort_by(|a, b| a.width.total_cmp(&b.width));
    let ends = gaps.into_iter().map(|gap| gap.ends);
    ends.filter(|&ends| joined.join(ends).is_some()).collect()
}

/// The shortest way known from a piece to another.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub(super) width: f64,
    pub(super) ends: [u32; 2],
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

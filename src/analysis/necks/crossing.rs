//! All the edges that cross a neck, from those of the backbone.
//!
//! Every other edge has two shorter ones that stand in for it. It crosses the neck if each such pair
//! has an edge that does.

use super::backbone::{Backbone, Edges, stand_in};
use super::ball::Narrows;
use crate::graph::lower_first;
use crate::{Progress, Result};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

/// One list for each of `necks`.
pub(super) fn crossing_edges(
    all: &Edges<'_>,
    backbone: &Backbone,
    necks: &[Narrows],
    progress: &Progress,
) -> Result<Vec<Vec<[u32; 2]>>> {
    let mut search = Search {
        all,
        crossing: HashSet::new(),
        asked: HashSet::new(),
        queue: BinaryHeap::new(),
    };
    let mut lists = Vec::new();
    for (neck, place) in necks.iter().enumerate() {
        lists.push(place.edges.clone());
        for &ends in &place.edges {
            search.add(ends, neck);
        }
    }
    while let Some(Reverse((bits, ends, neck))) = search.queue.pop() {
        progress.check()?;
        let is_in_backbone = backbone.length(ends).is_some();
        if !is_in_backbone && !search.has_a_way(ends, f64::from_bits(bits)) {
            lists[neck].push(ends);
            search.add(ends, neck);
        }
    }
    Ok(lists)
}

struct Search<'a> {
    all: &'a Edges<'a>,
    crossing: HashSet<[u32; 2]>,
    asked: HashSet<[u32; 2]>,
    /// The bits of an edge's length, its ends, and the neck that it may cross. The shortest comes
    /// first, so that all which could stand in for it have been decided.
    queue: BinaryHeap<Reverse<(u64, [u32; 2], usize)>>,
}

impl Search<'_> {
    /// Puts in question the edges that this one helps to stand in for.
    fn add(&mut self, [a, b]: [u32; 2], neck: usize) {
        self.crossing.insert(lower_first([a, b]));
        let own = self.all.rows.find(a, b);
        let own = own.map_or(0.0, |edge| self.all.lengths[edge]);
        for (third, [to_a, to_b]) in triangles(self.all, [a, b]) {
            for (end, length, second) in [(a, to_a, to_b), (b, to_b, to_a)] {
                let ends = lower_first([end, third]);
                if stand_in([own, second], length) && self.asked.insert(ends) {
                    self.queue.push(Reverse((length.to_bits(), ends, neck)));
                }
            }
        }
    }

    fn has_a_way(&self, ends: [u32; 2], length: f64) -> bool {
        triangles(self.all, ends).any(|(third, lengths)| {
            let crosses = |&end: &u32| self.crossing.contains(&lower_first([end, third]));
            stand_in(lengths, length) && !ends.iter().any(crosses)
        })
    }
}

/// Each neighbour of both ends, with its edges' lengths to them.
fn triangles<'a>(all: &'a Edges<'a>, [a, b]: [u32; 2]) -> impl Iterator<Item = (u32, [f64; 2])> {
    let around_a: HashMap<u32, f64> = all.at(a).collect();
    all.at(b)
        .filter_map(move |(third, to_b)| Some((third, [*around_a.get(&third)?, to_b])))
}

//! Equal rows, which count as one point.

use crate::cloud::row_of;
use ndarray::{ArcArray2, Axis};
use rayon::prelude::*;
use std::sync::Arc;

/// The groups of equal rows. A row without a copy is a group of one.
#[derive(Debug)]
pub(crate) struct Copies {
    /// The first point of each group.
    pub(crate) firsts: Vec<usize>,
    group_of: Vec<u32>,
}

impl Copies {
    /// The order of the groups depends on their values alone.
    pub(crate) fn among(rows: &ArcArray2<f64>) -> Self {
        Self::sorted_by(rows.nrows(), |point| row_of(rows, point), |_| ())
    }

    /// Each of so many points as a group of its own.
    pub(crate) fn none_among(len: usize) -> Self {
        Self::of_firsts(&Vec::from_iter(0..len))
    }

    /// With the groups in the order of their `key`.
    pub(crate) fn sorted_by<'a, K: Ord + Send>(
        len: usize,
        row: impl Fn(usize) -> &'a [f64] + Sync,
        key: impl Fn(usize) -> K + Sync,
    ) -> Self {
        let entry = |point: usize| (key(point), checksum(row(point)), point);
        let mut sorted: Vec<_> = (0..len).into_par_iter().map(entry).collect();
        sorted.par_sort_unstable();
        let mut firsts = Vec::new();
        let mut group_of = vec![0; len];
        for group in sorted.chunk_by(|a, b| a.1 == b.1 && row(a.2) == row(b.2)) {
            for &(.., point) in group {
                group_of[point] = firsts.len() as u32;
            }
            firsts.push(group[0].2);
        }
        Self { firsts, group_of }
    }

    /// From the point that stands for each one's group.
    pub(super) fn of_firsts(first_of: &[usize]) -> Self {
        let firsts = Vec::from_iter((0..first_of.len()).filter(|&point| first_of[point] == point));
        let mut own_group = vec![0; first_of.len()];
        for (group, &first) in (0..).zip(&firsts) {
            own_group[first] = group;
        }
        let group_of = first_of.iter().map(|&first| own_group[first]).collect();
        Self { firsts, group_of }
    }

    pub(crate) fn has_any(&self) -> bool {
        self.firsts.len() < self.group_of.len()
    }

    /// So few cannot crowd out anyone's neighbours, and each keeps its own, as in the paper.
    pub(crate) fn are_few(&self) -> bool {
        const MOST: usize = 4;
        self.group_of.len() - self.firsts.len() <= MOST
    }

    /// Gives each group the least of its points' values.
    pub(crate) fn level(&self, values: &mut [f64]) {
        let mut least = vec![f64::INFINITY; self.firsts.len()];
        for (&group, &value) in self.group_of.iter().zip(&*values) {
            least[group as usize] = value.min(least[group as usize]);
        }
        values.copy_from_slice(&self.spread(&least));
    }

    pub(crate) fn group_of(&self, point: usize) -> usize {
        self.group_of[point] as usize
    }

    pub(crate) fn first_of(&self, point: usize) -> usize {
        self.firsts[self.group_of(point)]
    }

    /// How many points each group has.
    pub(crate) fn counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.firsts.len()];
        for &group in &self.group_of {
            counts[group as usize] += 1;
        }
        counts
    }

    /// One of `rows` for each group.
    pub(crate) fn distinct(&self, rows: &ArcArray2<f64>) -> ArcArray2<f64> {
        match !self.has_any() && self.firsts.is_sorted() {
            true => rows.clone(),
            false => rows.select(Axis(0), &self.firsts).into_shared(),
        }
    }

    /// From a value for each group, to one for each point.
    pub(crate) fn spread<T: Copy>(&self, by_group: &[T]) -> Vec<T> {
        let groups = self.group_of.iter();
        groups.map(|&group| by_group[group as usize]).collect()
    }
}

fn checksum(row: &[f64]) -> u64 {
    const MIXER: u64 = 0x9e37_79b9_7f4a_7c15;
    row.iter().fold(0, |sum, value| {
        // Adding zero turns −0 into 0.
        let mixed = (sum ^ (value + 0.0).to_bits().rotate_left(32)).wrapping_mul(MIXER);
        mixed ^ (mixed >> 29)
    })
}

/// A graph's equal points. Every solve gives them equal values.
#[derive(Debug, Clone)]
pub(crate) struct GraphCopies {
    pub(crate) groups: Arc<Copies>,
    /// Only the first of each group has neighbours, and each other has one edge, to it.
    pub(crate) are_leaves: bool,
}

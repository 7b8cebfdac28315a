//! Neighbour search in few dimensions.
//!
//! The `kd-tree` crate sorts the points into a tree, each median between its two halves. Its own
//! queries lose ties and the boundary of a ball, and take one point at a time, so the tree is
//! searched here: a leaf's points share one list of candidates, which vector instructions scan.
//! The search trusts only the boxes that it measures itself, never the order.

use super::space::Search;
use crate::cloud::row_of;
use crate::numeric::{set_bits, squared_distance, vectorised};
use crate::{Progress, Result};
use ndarray::ArcArray2;
use std::collections::BinaryHeap;
use std::ops::Range;

pub(super) const MOST_DIMENSIONS: usize = 8;
const LEAF: usize = 24;
/// Larger ranges are halved here, on all threads and with a chance to cancel.
const SORTED_AT_ONCE: usize = 2048;
/// How much further than the last points' neighbours the next points' are looked for, squared.
const SLACK: f64 = 1.4;

type Item<const D: usize> = ([f64; D], u32);

#[derive(Clone, Copy)]
struct Bounds<const D: usize> {
    low: [f64; D],
    high: [f64; D],
}

impl<const D: usize> Bounds<D> {
    const EMPTY: Self = Self {
        low: [f64::INFINITY; D],
        high: [f64::NEG_INFINITY; D],
    };

    #[inline(always)]
    fn at(point: [f64; D]) -> Self {
        Self {
            low: point,
            high: point,
        }
    }

    #[inline(always)]
    fn around(points: impl Iterator<Item = [f64; D]>) -> Self {
        points.fold(Self::EMPTY, |bounds, point| bounds.union(&Self::at(point)))
    }

    #[inline(always)]
    fn union(mut self, other: &Self) -> Self {
        for axis in 0..D {
            self.low[axis] = if other.low[axis] < self.low[axis] {
                other.low[axis]
            } else {
                self.low[axis]
            };
            self.high[axis] = larger(self.high[axis], other.high[axis]);
        }
        self
    }

    /// Never more, even after rounding, than the squared distance between any points of the two.
    #[inline(always)]
    fn squared_gap(&self, other: &Self) -> f64 {
        let mut sum = 0.0;
        for axis in 0..D {
            let gap = larger(
                larger(
                    self.low[axis] - other.high[axis],
                    other.low[axis] - self.high[axis],
                ),
                0.0,
            );
            sum += gap * gap;
        }
        sum
    }
}

#[inline(always)]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// A subtree: its nodes, and where its box is kept.
#[derive(Clone, Copy, Default)]
struct Cell {
    slot: usize,
    start: usize,
    end: usize,
}

impl Cell {
    /// The lower half, the median and the upper half, unless this is a leaf.
    #[inline(always)]
    fn split(self) -> Option<(Self, usize, Self)> {
        let median = self.start + (self.end - self.start) / 2;
        let lower = Self {
            slot: 2 * self.slot,
            start: self.start,
            end: median,
        };
        let upper = Self {
            slot: 2 * self.slot + 1,
            start: median + 1,
            end: self.end,
        };
        (self.end - self.start > LEAF).then_some((lower, median, upper))
    }
}

pub(super) struct KdSearch<const D: usize> {
    /// Padded with zeros to `D` coordinates.
    points: Vec<[f64; D]>,
    boxes: Vec<Bounds<D>>,
}

/// The nodes near a group of queries, in node order, one array per axis.
struct Candidates<const D: usize> {
    nodes: Vec<u32>,
    axes: [Vec<f64>; D],
    squared: Vec<f64>,
    /// The first `kept` of these passed the last [`Self::keep_within`].
    kept_nodes: Vec<u32>,
    kept_squared: Vec<f64>,
}

impl<const D: usize> Candidates<D> {
    fn new() -> Self {
        Self {
            nodes: Vec::new(),
            axes: std::array::from_fn(|_| Vec::new()),
            squared: Vec::new(),
            kept_nodes: Vec::new(),
            kept_squared: Vec::new(),
        }
    }

    #[inline(always)]
    fn measure_from(&mut self, point: &[f64; D]) {
        let len = self.nodes.len();
        let axes: [&[f64]; D] = std::array::from_fn(|axis| &self.axes[axis][..len]);
        for (place, squared) in self.squared[..len].iter_mut().enumerate() {
            *squared = (0..D).fold(0.0, |sum, axis| {
                sum + (axes[axis][place] - point[axis]) * (axes[axis][place] - point[axis])
            });
        }
    }

    /// Keeps the measured candidates within the squared radius, other than `own`, and counts them.
    #[inline(always)]
    fn keep_within(&mut self, squared_radius: f64, own: u32) -> usize {
        let mut kept = 0;
        for (nodes, squared) in self
            .nodes
            .as_chunks::<32>()
            .0
            .iter()
            .zip(self.squared.as_chunks::<32>().0)
        {
            let mut passed = 0u32;
            for lane in 0..32 {
                passed |=
                    u32::from((squared[lane] <= squared_radius) & (nodes[lane] != own)) << lane;
            }
            for lane in set_bits(passed.into()) {
                (self.kept_nodes[kept], self.kept_squared[kept]) =
                    (nodes[lane % 32], squared[lane % 32]);
                kept += 1;
            }
        }
        kept
    }

    /// Writes the `kept` candidates in order of distance. Counting the nearer ones has no branch to mispredict.
    #[inline(always)]
    fn rank(&mut self, kept: usize, nodes: &mut [u32], squared: &mut [f64]) {
        let padded = kept.next_multiple_of(8);
        self.kept_squared[kept..padded].fill(f64::INFINITY);
        nodes[..padded].fill(u32::MAX);
        let all = &self.kept_squared[..kept];
        for (first, lanes) in (0..)
            .step_by(8)
            .zip(self.kept_squared[..padded].as_chunks::<8>().0)
        {
            let mut ranks = [0u64; 8];
            for &other in all {
                for lane in 0..8 {
                    ranks[lane] += u64::from(other < lanes[lane]);
                }
            }
            for lane in 0..(kept - first).min(8) {
                // Ties share a rank, and take the places after it in node order.
                let mut place = ranks[lane] as usize;
                while nodes[place] != u32::MAX {
                    place += 1;
                }
                (nodes[place], squared[place]) = (self.kept_nodes[first + lane], lanes[lane]);
            }
        }
    }
}

impl<const D: usize> KdSearch<D> {
    /// Returns the point at each node, and the tree.
    pub(super) fn build(points: &ArcArray2<f64>, progress: &Progress) -> Result<(Vec<u32>, Self)> {
        let padded =
            |row: &[f64]| std::array::from_fn(|axis| row.get(axis).copied().unwrap_or(0.0));
        let mut items: Vec<Item<D>> = (0..points.nrows())
            .map(|index| (padded(row_of(points, index)), index as u32))
            .collect();
        arrange(&mut items, progress)?;
        let slots = 2 * (items.len() / LEAF + 1).next_power_of_two();
        let mut tree = Self {
            points: items.iter().map(|item| item.0).collect(),
            boxes: vec![Bounds::EMPTY; slots],
        };
        tree.measure(tree.root());
        Ok((items.iter().map(|item| item.1).collect(), tree))
    }

    fn root(&self) -> Cell {
        Cell {
            slot: 1,
            start: 0,
            end: self.points.len(),
        }
    }

    fn measure(&mut self, cell: Cell) -> Bounds<D> {
        self.boxes[cell.slot] = match cell.split() {
            Some((lower, median, upper)) => self
                .measure(lower)
                .union(&self.measure(upper))
                .union(&Bounds::at(self.points[median])),
            None => Bounds::around(self.points[cell.start..cell.end].iter().copied()),
        };
        self.boxes[cell.slot]
    }

    /// Cuts `nodes` into runs that lie close together: leaves, and single medians.
    fn groups(&self, cell: Cell, nodes: &Range<usize>, groups: &mut Vec<Range<usize>>) {
        let overlap = cell.start.max(nodes.start)..cell.end.min(nodes.end);
        match cell.split() {
            _ if overlap.is_empty() => {}
            None => groups.push(overlap),
            Some((lower, median, upper)) => {
                self.groups(lower, nodes, groups);
                groups.extend(nodes.contains(&median).then_some(median..median + 1));
                self.groups(upper, nodes, groups);
            }
        }
    }

    /// Lists the nodes that may be within the squared radius of `group`. False if there are more than `most`.
    #[inline(always)]
    fn gather(
        &self,
        group: Range<usize>,
        squared_radius: f64,
        most: usize,
        candidates: &mut Candidates<D>,
    ) -> bool {
        let around = Bounds::around(self.points[group].iter().copied());
        let (mut found, mut pending, mut depth) = (0, [(Cell::default(), 0); 32], 0);
        let mut take = |nodes: Range<usize>| {
            if candidates.nodes.len() < found + LEAF {
                candidates.nodes.resize(2 * found + 256, 0);
            }
            for (node, &point) in (nodes.start as u32..).zip(&self.points[nodes]) {
                candidates.nodes[found] = node;
                found += usize::from(around.squared_gap(&Bounds::at(point)) <= squared_radius);
            }
            found <= most
        };
        let mut cell = self.root();
        loop {
            if self.boxes[cell.slot].squared_gap(&around) <= squared_radius {
                if let Some((lower, median, upper)) = cell.split() {
                    pending[depth] = (upper, median);
                    (cell, depth) = (lower, depth + 1);
                    continue;
                }
                if !take(cell.start..cell.end) {
                    return false;
                }
            }
            let Some(above) = depth.checked_sub(1) else {
                break;
            };
            let (upper, median) = pending[above];
            take(median..median + 1);
            (cell, depth) = (upper, above);
        }
        candidates.nodes.truncate(found);
        let padded = found.next_multiple_of(32);
        for (axis, values) in candidates.axes.iter_mut().enumerate() {
            values.clear();
            values.extend(
                candidates
                    .nodes
                    .iter()
                    .map(|&node| self.points[node as usize][axis]),
            );
            values.resize(padded, f64::INFINITY);
        }
        candidates.nodes.resize(padded, 0);
        candidates.squared.resize(padded, 0.0);
        candidates.kept_nodes.resize(padded, 0);
        candidates.kept_squared.resize(padded, 0.0);
        true
    }

    /// The classic search for one node, which needs no guess of the radius and is quick among copies of a point.
    /// The heap is keyed by the bits of squared distances, which sort as the numbers do.
    fn descend(&self, cell: Cell, own: usize, k: usize, best: &mut BinaryHeap<(u64, u32)>) {
        let point = self.points[own];
        let offer = |node: usize, best: &mut BinaryHeap<(u64, u32)>| {
            let entry = (
                squared_distance(&point, &self.points[node]).to_bits(),
                node as u32,
            );
            if node == own {
            } else if best.len() < k {
                best.push(entry);
            } else if let Some(mut worst) = best.peek_mut().filter(|worst| entry < **worst) {
                *worst = entry;
            }
        };
        let Some((lower, median, upper)) = cell.split() else {
            return (cell.start..cell.end).for_each(|node| offer(node, best));
        };
        let bound = |cell: Cell| {
            (
                self.boxes[cell.slot]
                    .squared_gap(&Bounds::at(point))
                    .to_bits(),
                cell.start as u32,
            )
        };
        let mut halves = [(bound(lower), lower), (bound(upper), upper)];
        if halves[1].0 < halves[0].0 {
            halves.swap(0, 1);
        }
        for (bound, half) in halves {
            if best.len() < k || best.peek().is_some_and(|&worst| bound < worst) {
                self.descend(half, own, k, best);
            }
        }
        offer(median, best);
    }
}

impl<const D: usize> Search for KdSearch<D> {
    fn nearest(
        &self,
        nodes: Range<usize>,
        k: usize,
        progress: &Progress,
        found: &mut dyn FnMut(&[u32], &[f64]),
    ) -> Result<()> {
        let mut groups = Vec::new();
        self.groups(self.root(), &nodes, &mut groups);
        let most_ranked = (4 * k + 16).min(400);
        let (mut ranked, mut squared) = (
            vec![0; k.max(most_ranked) + 8],
            vec![0.0; k.max(most_ranked) + 8],
        );
        let (mut candidates, mut best) = (Candidates::new(), BinaryHeap::new());
        // A running mean of the squared distance to the k-th neighbour.
        let mut usual = 0.0;
        vectorised(
            #[inline(always)]
            || {
                for group in groups {
                    progress.check()?;
                    let mut gathered = -1.0;
                    for node in group.clone() {
                        let (mut radius, mut kept) = (usual * SLACK, 0);
                        for _ in 0..3 {
                            if radius > gathered {
                                let fits = k < most_ranked
                                    && self.gather(
                                        node..group.end,
                                        radius * SLACK,
                                        60 * k + 600,
                                        &mut candidates,
                                    );
                                gathered = if fits { radius * SLACK } else { -1.0 };
                                if !fits {
                                    break;
                                }
                            }
                            candidates.measure_from(&self.points[node]);
                            kept = candidates.keep_within(radius, node as u32);
                            if kept >= k {
                                break;
                            }
                            radius = if radius < gathered {
                                gathered
                            } else {
                                radius * 2.0
                            };
                        }
                        if (k..=most_ranked).contains(&kept) {
                            candidates.rank(kept, &mut ranked, &mut squared);
                            usual += 0.25 * (squared[k - 1] - usual);
                        } else {
                            self.descend(self.root(), node, k, &mut best);
                            while let Some((bits, other)) = best.pop() {
                                (ranked[best.len()], squared[best.len()]) =
                                    (other, f64::from_bits(bits));
                            }
                            usual = squared[k - 1];
                        }
                        found(&ranked[..k], &squared[..k]);
                    }
                }
                Ok(())
            },
        )
    }

    fn within(
        &self,
        nodes: Range<usize>,
        squared_radius: f64,
        progress: &Progress,
        found: &mut dyn FnMut(&[u32], &[f64]),
    ) -> Result<()> {
        let (mut groups, mut candidates) = (Vec::new(), Candidates::new());
        self.groups(self.root(), &nodes, &mut groups);
        vectorised(
            #[inline(always)]
            || {
                for group in groups {
                    progress.check()?;
                    self.gather(group.clone(), squared_radius, usize::MAX, &mut candidates);
                    for node in group {
                        candidates.measure_from(&self.points[node]);
                        let kept = candidates.keep_within(squared_radius, node as u32);
                        found(
                            &candidates.kept_nodes[..kept],
                            &candidates.kept_squared[..kept],
                        );
                    }
                }
                Ok(())
            },
        )
    }
}

/// Sorts `items` into a tree that always splits the longest side, so that thin scans are not cut through their thickness.
fn arrange<const D: usize>(items: &mut [Item<D>], progress: &Progress) -> Result<()> {
    let bounds = Bounds::around(
        items
            .iter()
            .step_by(items.len() / 512 + 1)
            .map(|item| item.0),
    );
    let mut sides: [f64; D] = std::array::from_fn(|axis| bounds.high[axis] - bounds.low[axis]);
    let axis_at_depth: [usize; 12] = std::array::from_fn(|_| {
        let longest = (0..D).fold(0, |longest, axis| {
            if sides[axis] > sides[longest] {
                axis
            } else {
                longest
            }
        });
        sides[longest] /= 2.0;
        longest
    });
    // The crate cycles through twelve "axes", which are here the depths of the tree.
    let compare = |a: &Item<D>, b: &Item<D>, depth: usize| {
        a.0[axis_at_depth[depth]].total_cmp(&b.0[axis_at_depth[depth]])
    };
    if items.len() <= SORTED_AT_ONCE {
        kd_tree::KdSliceN::<_, typenum::U12>::sort_by(items, compare);
        return progress.advance(items.len());
    }
    progress.check()?;
    let (lower, _, upper) = items.select_nth_unstable_by(items.len() / 2, |a, b| compare(a, b, 0));
    let (lower, upper) = rayon::join(|| arrange(lower, progress), || arrange(upper, progress));
    lower.and(upper)
}

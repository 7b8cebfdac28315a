//! The nearest neighbours in four to eight dimensions.
//!
//! There a leaf's box touches too much for its points to share a list of candidates. They still walk
//! the tree together, each in a lane of a vector, but each looks only into the leaves that it needs.

use super::bounds::Bounds;
use super::tree::{Cell, KdTree, LEAF, MOST_DIMENSIONS};
use crate::graph::neighbours::heap::{NearestHeap, Neighbour};
use crate::graph::neighbours::search::{OnFound, Search};
use crate::numeric::{larger, set_bits, vectorised};
use crate::{Progress, Result};
use std::ops::Range;

/// A number for each point of a leaf.
type Lanes = [f64; LEAF];

pub(in crate::graph::neighbours) struct PacketTree {
    tree: KdTree<MOST_DIMENSIONS>,
    /// Each coordinate in node order, with a leaf's length of padding.
    axes: Vec<Vec<f64>>,
}

impl PacketTree {
    /// Of the `points`' coordinates, only so many `dimensions` are not zero.
    pub(in crate::graph::neighbours) fn new(
        points: Vec<[f64; MOST_DIMENSIONS]>,
        dimensions: usize,
    ) -> Self {
        let axis = |axis: usize| {
            let values = points.iter().map(|point| point[axis]);
            values.chain([0.0; LEAF]).collect()
        };
        Self {
            axes: (0..dimensions).map(axis).collect(),
            tree: KdTree::new(points),
        }
    }

    /// For each axis, the coordinates of the nodes from `first` on.
    #[inline(always)]
    fn lanes_from(&self, first: usize) -> impl Iterator<Item = &Lanes> {
        (self.axes.iter()).filter_map(move |axis| axis[first..].first_chunk())
    }

    /// The squared distances of the nodes from `first` on to a box. They are never more, even after
    /// rounding, than those to a point in it.
    #[inline(always)]
    fn gaps(&self, first: usize, bounds: &Bounds<MOST_DIMENSIONS>) -> Lanes {
        let mut sums = [0.0; LEAF];
        for ((values, low), high) in self.lanes_from(first).zip(bounds.low).zip(bounds.high) {
            for lane in 0..LEAF {
                let gap = larger(larger(low - values[lane], values[lane] - high), 0.0);
                sums[lane] += gap * gap;
            }
        }
        sums
    }

    /// The squared distances of the nodes from `first` on to `node`.
    #[inline(always)]
    fn distances(&self, first: usize, node: usize) -> Lanes {
        let mut sums = [0.0; LEAF];
        for (values, own) in self.lanes_from(first).zip(&self.tree.points[node]) {
            for lane in 0..LEAF {
                sums[lane] += (values[lane] - own) * (values[lane] - own);
            }
        }
        sums
    }
}

impl Search for PacketTree {
    fn nearest(
        &self,
        nodes: Range<usize>,
        k: usize,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()> {
        let mut packet = Packet {
            search: self,
            first: 0,
            heaps: std::array::from_fn(|_| NearestHeap::new(k)),
            reaches: [0.0; LEAF],
            last_nodes: [0.0; LEAF],
            pending: Vec::new(),
        };
        let (mut nearest, mut squared) = (vec![0; k], vec![0.0; k]);
        for group in self.tree.groups(&nodes) {
            progress.check()?;
            vectorised(
                #[inline(always)]
                || packet.walk(group.clone()),
            );
            for heap in &mut packet.heaps[..group.len()] {
                heap.drain_into(&mut nearest, &mut squared);
                found(&nearest, &squared);
            }
        }
        Ok(())
    }

    fn nearest_to(
        &self,
        points: &[&[f64]],
        k: usize,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()> {
        self.tree.nearest_to(points, k, progress, found)
    }

    fn within(
        &self,
        nodes: Range<usize>,
        squared_radius: f64,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()> {
        self.tree.within(nodes, squared_radius, progress, found)
    }
}

/// The search of one group of nodes, which has a lane for each from `first` on.
struct Packet<'a> {
    search: &'a PacketTree,
    first: usize,
    heaps: [NearestHeap; LEAF],
    /// The squared distance and the node of the neighbour that a new one must beat. A lane that is
    /// not in use has a reach below 0.
    reaches: Lanes,
    last_nodes: Lanes,
    /// The cells that are yet to be looked at, with their gaps; the nearest last.
    pending: Vec<(Cell, Lanes)>,
}

impl Packet<'_> {
    #[inline(always)]
    fn walk(&mut self, group: Range<usize>) {
        let (search, tree) = (self.search, &self.search.tree);
        self.first = group.start;
        self.reaches = [-1.0; LEAF];
        self.reaches[..group.len()].fill(f64::INFINITY);
        self.pending.push((tree.root(), [0.0; LEAF]));
        while let Some((cell, gaps)) = self.pending.pop() {
            let interested = self.could_beat(&gaps, cell.nodes().start);
            if interested == 0 {
                continue;
            }
            let Some(split) = cell.split() else {
                for lane in set_bits(interested) {
                    self.look_into(cell.nodes(), lane);
                }
                continue;
            };
            let to_median = search.distances(self.first, split.median);
            for lane in set_bits(self.could_beat(&to_median, split.median)) {
                self.offer(lane, split.median, to_median[lane]);
            }
            let lower = search.gaps(self.first, tree.bounds_of(split.lower));
            let upper = search.gaps(self.first, tree.bounds_of(split.upper));
            let prefer_upper = interested & lanes_where(|lane| upper[lane] < lower[lane]);
            let (lower, upper) = ((split.lower, lower), (split.upper, upper));
            match 2 * prefer_upper.count_ones() > interested.count_ones() {
                true => self.pending.extend([lower, upper]),
                false => self.pending.extend([upper, lower]),
            }
        }
    }

    /// The lanes that would take `node` at these squared distances.
    #[inline(always)]
    fn could_beat(&self, squared: &Lanes, node: usize) -> u64 {
        let nearer = lanes_where(|lane| squared[lane] < self.reaches[lane]);
        let tied = lanes_where(|lane| squared[lane] == self.reaches[lane]);
        match tied {
            0 => nearer,
            _ => nearer | tied & lanes_where(|lane| (node as f64) < self.last_nodes[lane]),
        }
    }

    #[inline(always)]
    fn look_into(&mut self, leaf: Range<usize>, lane: usize) {
        let squared = self.search.distances(leaf.start, self.first + lane);
        let reach = self.reaches[lane];
        let within = lanes_where(|place| squared[place] <= reach);
        for place in set_bits(within & ((1 << leaf.len()) - 1)) {
            self.offer(lane, leaf.start + place, squared[place]);
        }
    }

    #[inline(always)]
    fn offer(&mut self, lane: usize, node: usize, squared: f64) {
        if node == self.first + lane {
            return;
        }
        self.heaps[lane].insert(Neighbour::new(node as u32, squared));
        if let Some(worst) = self.heaps[lane].worst() {
            self.reaches[lane] = worst.squared();
            self.last_nodes[lane] = worst.node.into();
        }
    }
}

#[inline(always)]
fn lanes_where(holds: impl Fn(usize) -> bool) -> u64 {
    let mut mask = 0u32;
    for lane in 0..LEAF {
        mask |= u32::from(holds(lane)) << lane;
    }
    mask.into()
}

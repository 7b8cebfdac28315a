//! The tree: points in node order, and a box around each subtree.

use super::bounds::Bounds;
use crate::graph::neighbours::heap::{NearestHeap, Neighbour};
use crate::numeric::squared_distance;
use std::ops::Range;

pub(in crate::graph::neighbours) const MOST_DIMENSIONS: usize = 8;
/// The most nodes in a leaf.
pub(super) const LEAF: usize = 24;

/// A subtree: its nodes, and where its box is kept.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    slot: usize,
    start: usize,
    end: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Split {
    pub(super) lower: Cell,
    pub(super) median: usize,
    pub(super) upper: Cell,
}

impl Cell {
    #[inline(always)]
    pub(super) fn nodes(self) -> Range<usize> {
        self.start..self.end
    }

    /// `None` for a leaf.
    #[inline(always)]
    pub(super) fn split(self) -> Option<Split> {
        let len = self.end - self.start;
        if len <= LEAF {
            return None;
        }
        let median = self.start + len / 2;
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
        Some(Split {
            lower,
            median,
            upper,
        })
    }
}

pub(in crate::graph::neighbours) struct KdTree<const D: usize> {
    /// Padded with zeros to `D` coordinates.
    pub(super) points: Vec<[f64; D]>,
    boxes: Vec<Bounds<D>>,
}

impl<const D: usize> KdTree<D> {
    /// `points` are in the order that [`sort_into_tree`](super::sort_into_tree) gives.
    pub(in crate::graph::neighbours) fn new(points: Vec<[f64; D]>) -> Self {
        let slots = 2 * (points.len() / LEAF + 1).next_power_of_two();
        let mut tree = Self {
            points,
            boxes: vec![Bounds::EMPTY; slots],
        };
        tree.measure(tree.root());
        tree
    }

    /// Fills in the boxes of `cell` and all below it.
    fn measure(&mut self, cell: Cell) -> Bounds<D> {
        let bounds = match cell.split() {
            Some(split) => {
                let lower = self.measure(split.lower);
                let upper = self.measure(split.upper);
                let median = Bounds::at(self.points[split.median]);
                lower.union(&upper).union(&median)
            }
            None => self.bounds_around(cell.nodes()),
        };
        self.boxes[cell.slot] = bounds;
        bounds
    }

    #[inline]
    pub(super) fn root(&self) -> Cell {
        Cell {
            slot: 1,
            start: 0,
            end: self.points.len(),
        }
    }

    #[inline(always)]
    pub(super) fn bounds_of(&self, cell: Cell) -> &Bounds<D> {
        &self.boxes[cell.slot]
    }

    #[inline(always)]
    pub(super) fn bounds_around(&self, nodes: Range<usize>) -> Bounds<D> {
        Bounds::around(self.points[nodes].iter().copied())
    }

    /// Cuts `nodes` into runs that lie close together: leaves, and single medians.
    pub(super) fn groups(&self, nodes: &Range<usize>) -> Vec<Range<usize>> {
        let mut groups = Vec::new();
        push_groups(self.root(), nodes, &mut groups);
        groups
    }

    /// The classic search for the nearest to `point` but for the node `own`. It needs no guess of
    /// the radius, and is quick among copies of a point.
    pub(super) fn descend(
        &self,
        cell: Cell,
        point: [f64; D],
        own: Option<usize>,
        heap: &mut NearestHeap,
    ) {
        let offer = |node: usize, heap: &mut NearestHeap| {
            if Some(node) != own {
                let squared = squared_distance(&point, &self.points[node]);
                heap.insert(Neighbour::new(node as u32, squared));
            }
        };
        let Some(split) = cell.split() else {
            for node in cell.nodes() {
                offer(node, heap);
            }
            return;
        };
        let lower = self.best_possible(split.lower, point);
        let upper = self.best_possible(split.upper, point);
        let nearer_first = if upper < lower {
            [(split.upper, upper), (split.lower, lower)]
        } else {
            [(split.lower, lower), (split.upper, upper)]
        };
        for (half, best_possible) in nearer_first {
            if heap.worst().is_none_or(|worst| best_possible < worst) {
                self.descend(half, point, own, heap);
            }
        }
        offer(split.median, heap);
    }

    /// A neighbour of `point` that no node of `cell` can beat.
    #[inline(always)]
    fn best_possible(&self, cell: Cell, point: [f64; D]) -> Neighbour {
        let squared_gap = self.bounds_of(cell).squared_gap(&Bounds::at(point));
        Neighbour::new(cell.start as u32, squared_gap)
    }
}

fn push_groups(cell: Cell, nodes: &Range<usize>, groups: &mut Vec<Range<usize>>) {
    let overlap = cell.start.max(nodes.start)..cell.end.min(nodes.end);
    if overlap.is_empty() {
        return;
    }
    let Some(split) = cell.split() else {
        groups.push(overlap);
        return;
    };
    push_groups(split.lower, nodes, groups);
    if nodes.contains(&split.median) {
        groups.push(split.median..split.median + 1);
    }
    push_groups(split.upper, nodes, groups);
}

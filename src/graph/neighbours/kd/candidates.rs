//! The nodes near a group of queries, laid out for vector instructions.
//!
//! These are the search's hot loops. They write every item and count only those that pass, or note
//! them in a mask, since a branch per item would be mispredicted.

use super::bounds::Bounds;
use super::tree::{Cell, KdTree, LEAF};
use crate::numeric::set_bits;
use std::ops::Range;

/// How many candidates are compared with the radius at once, one for each bit of a mask.
const MASK_LANES: usize = 32;
/// How many candidates are ranked at once.
pub(super) const RANK_LANES: usize = 8;
/// No tree is deeper, since nodes are numbered in 32 bits.
const MOST_DEPTH: usize = 32;
/// The least room that the list of nodes grows to.
const LEAST_ROOM: usize = 256;
/// Marks a place that ranking has not filled yet.
const VACANT: u32 = u32::MAX;

/// In node order, one array per axis, and padded to whole masks with points at infinity.
pub(super) struct Candidates<const D: usize> {
    nodes: Vec<u32>,
    axes: [Vec<f64>; D],
    /// From the point of the last [`Self::measure_from`].
    squared: Vec<f64>,
    /// These start with the candidates that passed the last [`Self::keep_within`].
    pub(super) kept_nodes: Vec<u32>,
    pub(super) kept_squared: Vec<f64>,
}

/// What is left of a cell while its lower half is searched.
#[derive(Clone, Copy, Default)]
struct Remainder {
    upper: Cell,
    median: usize,
}

impl<const D: usize> Candidates<D> {
    pub(super) fn new() -> Self {
        Self {
            nodes: Vec::new(),
            axes: std::array::from_fn(|_| Vec::new()),
            squared: Vec::new(),
            kept_nodes: Vec::new(),
            kept_squared: Vec::new(),
        }
    }

    /// Lists the nodes that may be within the squared radius of `group`.
    /// False if there are more than `most`.
    #[inline(always)]
    pub(super) fn gather(
        &mut self,
        tree: &KdTree<D>,
        group: Range<usize>,
        squared_radius: f64,
        most: usize,
    ) -> bool {
        let around = tree.bounds_around(group);
        let mut found = 0;
        let mut take = |nodes: Range<usize>| {
            if self.nodes.len() < found + LEAF {
                self.nodes.resize(2 * found + LEAST_ROOM, 0);
            }
            for (node, &point) in (nodes.start as u32..).zip(&tree.points[nodes]) {
                self.nodes[found] = node;
                found += usize::from(around.squared_gap(&Bounds::at(point)) <= squared_radius);
            }
            found <= most
        };
        // A walk in node order. It keeps its own stack, since a recursion could not be inlined.
        let mut stack = [Remainder::default(); MOST_DEPTH];
        let mut depth = 0;
        let mut cell = tree.root();
        loop {
            if tree.bounds_of(cell).squared_gap(&around) <= squared_radius {
                if let Some(split) = cell.split() {
                    stack[depth] = Remainder {
                        upper: split.upper,
                        median: split.median,
                    };
                    depth += 1;
                    cell = split.lower;
                    continue;
                }
                if !take(cell.nodes()) {
                    return false;
                }
            }
            if depth == 0 {
                break;
            }
            depth -= 1;
            let Remainder { upper, median } = stack[depth];
            take(median..median + 1);
            cell = upper;
        }
        self.load_coordinates(tree, found);
        true
    }

    /// Copies the coordinates of the first `found` nodes, and pads every array.
    #[inline(always)]
    fn load_coordinates(&mut self, tree: &KdTree<D>, found: usize) {
        self.nodes.truncate(found);
        let padded = found.next_multiple_of(MASK_LANES);
        for (axis, values) in self.axes.iter_mut().enumerate() {
            let nodes = self.nodes.iter();
            values.clear();
            values.extend(nodes.map(|&node| tree.points[node as usize][axis]));
            values.resize(padded, f64::INFINITY);
        }
        self.nodes.resize(padded, 0);
        self.squared.resize(padded, 0.0);
        self.kept_nodes.resize(padded, 0);
        self.kept_squared.resize(padded, 0.0);
    }

    #[inline(always)]
    pub(super) fn measure_from(&mut self, point: &[f64; D]) {
        let len = self.nodes.len();
        let axes: [&[f64]; D] = std::array::from_fn(|axis| &self.axes[axis][..len]);
        for (place, squared) in self.squared[..len].iter_mut().enumerate() {
            *squared = (0..D).fold(0.0, |sum, axis| {
                let offset = axes[axis][place] - point[axis];
                sum + offset * offset
            });
        }
    }

    /// Keeps the measured candidates within the squared radius, other than `own`, and counts them.
    #[inline(always)]
    pub(super) fn keep_within(&mut self, squared_radius: f64, own: u32) -> usize {
        let (node_chunks, _) = self.nodes.as_chunks::<MASK_LANES>();
        let (squared_chunks, _) = self.squared.as_chunks::<MASK_LANES>();
        let mut kept = 0;
        for (nodes, squared) in node_chunks.iter().zip(squared_chunks) {
            let mut passed = 0u32;
            for lane in 0..MASK_LANES {
                let passes = (squared[lane] <= squared_radius) & (nodes[lane] != own);
                passed |= u32::from(passes) << lane;
            }
            for lane in set_bits(passed.into()) {
                // The remainder changes nothing, but spares the bounds checks.
                let lane = lane % MASK_LANES;
                self.kept_nodes[kept] = nodes[lane];
                self.kept_squared[kept] = squared[lane];
                kept += 1;
            }
        }
        kept
    }

    /// Writes the `kept` candidates in order of distance. Counting the nearer ones has no branch to
    /// mispredict.
    #[inline(always)]
    pub(super) fn rank(&mut self, kept: usize, nodes: &mut [u32], squared: &mut [f64]) {
        let padded = kept.next_multiple_of(RANK_LANES);
        self.kept_squared[kept..padded].fill(f64::INFINITY);
        nodes[..padded].fill(VACANT);
        let all = &self.kept_squared[..kept];
        let (chunks, _) = self.kept_squared[..padded].as_chunks::<RANK_LANES>();
        for (first, lanes) in (0..).step_by(RANK_LANES).zip(chunks) {
            let mut ranks = [0u64; RANK_LANES];
            for &other in all {
                for lane in 0..RANK_LANES {
                    ranks[lane] += u64::from(other < lanes[lane]);
                }
            }
            for lane in 0..(kept - first).min(RANK_LANES) {
                // Ties share a rank, and take the places after it in node order.
                let mut place = ranks[lane] as usize;
                while nodes[place] != VACANT {
                    place += 1;
                }
                nodes[place] = self.kept_nodes[first + lane];
                squared[place] = lanes[lane];
            }
        }
    }
}

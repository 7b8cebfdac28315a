//! The k-nearest graph.
//!
//! Each entry of the neighbour lists is one node's *choice* of another, and is known by its place
//! in the lists. A node's row holds its own k choices, and then the nodes that chose it one way.

use super::kernel::gaussian;
use super::neighbours::Lengths;
use super::rows::{BLOCK, NodeGroups, split_into_blocks};
use super::{BuiltEdges, Graph, Kernel, Neighbours, Rows};
use crate::numeric::vectorised;
use crate::{Progress, Result, limits};
use rayon::prelude::*;
use std::iter::repeat_n;
use std::ops::Range;

/// Stands for the squared reach of an end that did not choose the edge.
const NOT_CHOSEN: f64 = -1.0;

impl Graph {
    /// Joins every point to its neighbours, in both directions. Gaussian weights are averaged over
    /// the two directions, `(W + Wᵀ)/2`; uniform weights are 1 on every edge.
    ///
    /// # Errors
    /// Only if cancelled.
    pub fn k_nearest(neighbours: &Neighbours, kernel: Kernel, progress: &Progress) -> Result<Self> {
        // One pass over the nodes finds the mutual choices, and one fills the rows.
        progress.begin("Building the graph", 2 * neighbours.len())?;
        let choices = Choices::new(neighbours, progress)?;
        let rows = choices.rows(kernel == Kernel::Gaussian, progress)?;
        let mut edges = BuiltEdges::new(neighbours.numbering.clone(), rows, None);
        match &neighbours.lengths {
            Lengths::Measured(points) => edges.coordinates = Some(points.clone()),
            Lengths::Stored(distances) => edges.lengths = Some(choices.per_edge(distances)),
        }
        Ok(Self::from_rows(edges))
    }
}

/// Neighbour lists, seen from both ends.
struct Choices<'a> {
    neighbours: &'a Neighbours,
    /// Whether each choice is returned.
    mutual: Vec<bool>,
    /// The places of the choices that are not, by the chosen node.
    one_way: NodeGroups<u32>,
}

/// The squared reaches of the two ends of a block's edges, or [`NOT_CHOSEN`].
struct Reaches {
    own: Vec<f64>,
    other: Vec<f64>,
}

impl<'a> Choices<'a> {
    fn new(neighbours: &'a Neighbours, progress: &Progress) -> Result<Self> {
        let mut mutual = vec![false; neighbours.nodes.len()];
        let blocks = mutual.par_chunks_mut(BLOCK * neighbours.k.max(1));
        let one_way = blocks.enumerate().map(|(block, mutual)| {
            let one_way = find_mutual(neighbours, (block * BLOCK) as u32, mutual);
            progress.advance(BLOCK)?;
            Ok(one_way)
        });
        let one_way: Vec<Vec<(u32, u32)>> = one_way.collect::<Result<_>>()?;
        Ok(Self {
            neighbours,
            mutual,
            one_way: NodeGroups::new(neighbours.len(), one_way.iter().flatten().copied()),
        })
    }

    fn edge_count(&self) -> usize {
        self.neighbours.nodes.len() + self.one_way.items.len()
    }

    fn rows(&self, weighted: bool, progress: &Progress) -> Result<Rows> {
        let total = limits::at_most(self.edge_count() as u64, limits::EDGES, "edges")?;
        let k = self.neighbours.k;
        let mut starts = self.one_way.starts.clone();
        for (node, start) in starts.iter_mut().enumerate() {
            *start += (node * k) as u32;
        }
        let mut targets = vec![0; total];
        let mut weights = vec![0.0; if weighted { total } else { 0 }];
        let blocks = split_into_blocks(&starts, &mut targets)
            .into_par_iter()
            .zip(split_into_blocks(&starts, &mut weights));
        blocks.try_for_each(|(targets, weights)| {
            self.fill_block(targets.nodes.clone(), targets.values, weights.values);
            progress.advance(targets.nodes.len())
        })?;
        Ok(Rows {
            starts,
            targets,
            weights: weighted.then_some(weights),
        })
    }

    /// Writes the rows of `nodes`. `weights` is empty if none are wanted.
    fn fill_block(&self, nodes: Range<u32>, targets: &mut [u32], weights: &mut [f64]) {
        let k = self.neighbours.k;
        let weighted = !weights.is_empty();
        let squared_length = self.neighbours.squared_lengths();
        let mut reaches = Reaches {
            own: Vec::with_capacity(weights.len()),
            other: Vec::with_capacity(weights.len()),
        };
        let mut start = 0;
        for node in nodes {
            let one_way = self.one_way.of(node);
            let row = &mut targets[start..][..k + one_way.len()];
            row[..k].copy_from_slice(self.neighbours.list(node));
            for (target, &place) in row[k..].iter_mut().zip(one_way) {
                *target = place / k as u32;
            }
            if weighted {
                self.neighbours.prefetch_wide_points(row);
                // The weights hold squared lengths until the whole block is weighed at once.
                let slots = weights[start..][..row.len()].iter_mut();
                for ((slot, &other), place) in slots.zip(&*row).zip(self.places(node)) {
                    *slot = squared_length(node, other, place);
                }
                self.push_reaches(node, row, &mut reaches);
            }
            start += row.len();
        }
        weigh(weights, &reaches);
    }

    /// The place of the choice behind each edge of `node`'s row.
    #[inline(always)]
    fn places(&self, node: u32) -> impl Iterator<Item = usize> + '_ {
        let k = self.neighbours.k;
        let own = (node as usize * k..).take(k);
        own.chain(self.one_way.of(node).iter().map(|&place| place as usize))
    }

    #[inline(always)]
    fn push_reaches(&self, node: u32, row: &[u32], reaches: &mut Reaches) {
        let k = self.neighbours.k;
        let reach = |node: u32| self.neighbours.squared_reach[node as usize];
        let (chosen, choosers) = row.split_at(k);
        let own = repeat_n(reach(node), k).chain(repeat_n(NOT_CHOSEN, choosers.len()));
        reaches.own.extend(own);
        // Indexing by `mutual` has no branch to mispredict.
        let of_chosen = chosen
            .iter()
            .zip(&self.mutual[node as usize * k..])
            .map(|(&other, &mutual)| [NOT_CHOSEN, reach(other)][usize::from(mutual)]);
        reaches.other.extend(of_chosen);
        let of_choosers = choosers.iter().map(|&other| reach(other));
        reaches.other.extend(of_choosers);
    }

    /// One value per edge, from one per choice.
    fn per_edge(&self, per_choice: &[f64]) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.edge_count());
        for node in 0..self.neighbours.len() as u32 {
            values.extend(self.places(node).map(|place| per_choice[place]));
        }
        values
    }
}

/// Turns squared lengths into the mean of the Gaussian weights that the two ends give them.
fn weigh(values: &mut [f64], reaches: &Reaches) {
    vectorised(
        #[inline(always)]
        || {
            for ((value, &own), &other) in values.iter_mut().zip(&reaches.own).zip(&reaches.other) {
                *value = 0.5 * (weight_from_end(*value, own) + weight_from_end(*value, other));
            }
        },
    );
}

/// The weight is computed even where it is not used, so that a loop over this has no branch.
#[inline(always)]
fn weight_from_end(squared_length: f64, squared_reach: f64) -> f64 {
    let weight = gaussian(squared_length, squared_reach);
    if squared_reach < 0.0 { 0.0 } else { weight }
}

/// Notes in `mutual` whether each choice of the nodes from `first` on is returned, and lists those
/// that are not: the chosen node, and the choice's place.
fn find_mutual(neighbours: &Neighbours, first: u32, mutual: &mut [bool]) -> Vec<(u32, u32)> {
    let k = neighbours.k.max(1);
    let mut one_way = vec![(0, 0); mutual.len()];
    let mut found = 0;
    vectorised(
        #[inline(always)]
        || {
            for (node, mutual) in (first..).zip(mutual.chunks_mut(k)) {
                let choices = (node * k as u32..).zip(neighbours.list(node));
                for ((place, &chosen), mutual) in choices.zip(mutual) {
                    *mutual = holds(neighbours.list(chosen), node);
                    // Every choice is written and only the one-way ones counted, to save a branch.
                    one_way[found] = (chosen, place);
                    found += usize::from(!*mutual);
                }
            }
        },
    );
    one_way[..found].to_vec()
}

/// `contains` without an early exit, eight at a time; the last eight may overlap the others.
#[inline(always)]
pub(super) fn holds(list: &[u32], node: u32) -> bool {
    let Some(last) = list.last_chunk::<8>() else {
        return list.contains(&node);
    };
    let any = |lanes: &[u32; 8]| {
        lanes
            .iter()
            .fold(false, |any, &other| any | (other == node))
    };
    let (chunks, _) = list.as_chunks::<8>();
    chunks
        .iter()
        .fold(any(last), |found, lanes| found | any(lanes))
}

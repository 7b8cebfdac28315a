//! The nearest neighbours of every point.

use super::kd::MOST_DIMENSIONS;
use crate::cloud::row_of;
use crate::graph::numbering::Numbering;
use crate::numeric::{prefetch, squared_distance};
use ndarray::ArcArray2;
use std::sync::Arc;

/// The same number of nearest neighbours for every point, nearest first.
///
/// [`Space::nearest`](crate::graph::Space::nearest) finds them, and [`Self::from_arrays`] takes
/// those that another program found.
#[derive(Debug, Clone)]
pub struct Neighbours {
    pub(in crate::graph) numbering: Arc<Numbering>,
    pub(in crate::graph) k: usize,
    /// The lists of all nodes, end to end.
    pub(in crate::graph) nodes: Vec<u32>,
    /// The squared distance from each node to its last neighbour.
    pub(in crate::graph) squared_reach: Vec<f64>,
    pub(in crate::graph) lengths: Lengths,
    /// Of an approximate search, on a sample.
    pub(crate) recall: Option<f64>,
}

#[derive(Debug, Clone)]
pub(in crate::graph) enum Lengths {
    /// From the coordinates, when needed: cheaper than storing them.
    Measured(ArcArray2<f64>),
    /// Beside `nodes`.
    Stored(Vec<f64>),
}

impl Neighbours {
    /// Lists found elsewhere: `k` indices and distances per point, nearest first, without the point
    /// itself.
    pub(crate) fn from_lists(k: usize, nodes: Vec<u32>, distances: Vec<f64>) -> Self {
        let squared_reach: Vec<f64> = distances
            .chunks(k)
            .map(|row| row[k - 1] * row[k - 1])
            .collect();
        Self {
            numbering: Arc::new(Numbering::identity(squared_reach.len())),
            k,
            nodes,
            squared_reach,
            lengths: Lengths::Stored(distances),
            recall: None,
        }
    }

    /// How many neighbours each point has.
    pub fn k(&self) -> usize {
        self.k
    }

    /// The neighbours of `point` and their distances, nearest first.
    ///
    /// # Panics
    /// If there is no such point.
    pub fn of(&self, point: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + '_ {
        let node = self.numbering.node(point);
        (0..self.k).map(move |slot| {
            let neighbour = self.numbering.point(self.list(node)[slot]);
            (neighbour, self.squared(node, slot).sqrt())
        })
    }

    /// [`Self::of`] without the distances.
    pub(crate) fn points_of(&self, point: usize) -> impl Iterator<Item = usize> + Clone + '_ {
        let nodes = self.list(self.numbering.node(point)).iter();
        nodes.map(|&node| self.numbering.point(node))
    }

    /// The distance from `point` to its last neighbour.
    pub(crate) fn reach(&self, point: usize) -> f64 {
        self.squared_reach[self.numbering.node(point) as usize].sqrt()
    }

    /// That of each point.
    pub(crate) fn reaches(&self) -> Vec<f64> {
        (0..self.len()).map(|point| self.reach(point)).collect()
    }

    pub(crate) fn len(&self) -> usize {
        self.numbering.len()
    }

    /// The first `k` of each list.
    pub(crate) fn truncated(&self, k: usize) -> Self {
        if k >= self.k {
            return self.clone();
        }
        let lengths = match &self.lengths {
            Lengths::Stored(distances) => Lengths::Stored(first_columns(distances, self.k, k)),
            measured => measured.clone(),
        };
        let squared_reach = (0..self.len() as u32)
            .map(|node| self.squared(node, k - 1))
            .collect();
        Self {
            numbering: self.numbering.clone(),
            k,
            nodes: first_columns(&self.nodes, self.k, k),
            squared_reach,
            lengths,
            recall: self.recall,
        }
    }

    #[inline(always)]
    pub(in crate::graph) fn list(&self, node: u32) -> &[u32] {
        &self.nodes[node as usize * self.k..][..self.k]
    }

    /// The squared distance from `node` to the neighbour in this slot of its list.
    fn squared(&self, node: u32, slot: usize) -> f64 {
        let squared_length = self.squared_lengths();
        squared_length(node, self.list(node)[slot], node as usize * self.k + slot)
    }

    /// Starts loading these nodes' coordinates, if they are so many that they lie far apart.
    #[inline(always)]
    pub(in crate::graph) fn prefetch_wide_points(&self, nodes: &[u32]) {
        if let Lengths::Measured(points) = &self.lengths
            && points.ncols() > MOST_DIMENSIONS
        {
            for &node in nodes {
                prefetch(row_of(points, node as usize));
            }
        }
    }

    /// A function that gives the squared length of a choice of neighbour, from its ends and its
    /// place in the lists.
    #[inline(always)]
    pub(in crate::graph) fn squared_lengths(&self) -> impl Fn(u32, u32, usize) -> f64 + '_ {
        // Stored distances count as a width of 0, which leaves one `match` for each edge.
        let (values, width) = match &self.lengths {
            Lengths::Measured(points) => (points.as_slice().unwrap_or_default(), points.ncols()),
            Lengths::Stored(distances) => (&distances[..], 0),
        };
        move |a, b, place| {
            let a = a as usize * width;
            let b = b as usize * width;
            match width {
                0 => values[place] * values[place],
                // A constant length lets the usual case unroll.
                3 => squared_distance(&values[a..a + 3], &values[b..b + 3]),
                _ => squared_distance(&values[a..a + width], &values[b..b + width]),
            }
        }
    }
}

/// The first `kept` values of each row of `width`.
fn first_columns<T: Copy>(values: &[T], width: usize, kept: usize) -> Vec<T> {
    let rows = values.chunks(width);
    rows.flat_map(|row| &row[..kept]).copied().collect()
}

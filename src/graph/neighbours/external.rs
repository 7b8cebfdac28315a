//! Neighbour lists that another program found.

use super::lists::Neighbours;
use crate::error::ensure;
use crate::graph::budget::check_edge_budget;
use crate::words::{count, counted};
use crate::{Result, limits};
use ndarray::ArrayView2;
use std::fmt::Display;

/// Distances stay below this, so that their squares are far from overflowing.
const DISTANCE_LIMIT: f64 = 1e100;
/// A stored index and its distance.
const BYTES_PER_NEIGHBOUR: f64 = 12.0;

impl Neighbours {
    /// Lists from another search, such as FAISS, pynndescent or scikit-learn. Row i of `indices`
    /// names the neighbours of point i, counted from 0, and `distances` says how far each is.
    /// Indices may be of any integer type, and distances `f32` or `f64`. Takes O(n k log k).
    ///
    /// - Rows need not be sorted. Neighbours at the same distance keep their order.
    /// - If no row names its own point, [`k`](Self::k) is the number of columns.
    /// - If any does, k is one less. Each row then loses its own point, wherever that stands; a row
    ///   without it, as among many copies of a point, loses its farthest neighbour.
    ///
    /// Distances are taken as they are, and become the lengths of the edges of
    /// [`Graph::k_nearest`](crate::graph::Graph::k_nearest). FAISS's L2 indexes give *squared*
    /// distances, so take their roots first.
    ///
    /// ```
    /// use peikonal::graph::{Graph, Kernel, Neighbours};
    /// use peikonal::{Progress, ndarray::array};
    ///
    /// // Points at 0, 1 and 5 on a line, each found as its own nearest neighbour.
    /// let indices = array![[0_i64, 1], [1, 0], [2, 1]];
    /// let distances = array![[0.0_f32, 1.0], [0.0, 1.0], [0.0, 4.0]];
    /// let neighbours = Neighbours::from_arrays(indices.view(), distances.view())?;
    /// assert_eq!(neighbours.of(2).collect::<Vec<_>>(), [(1, 4.0)]);
    ///
    /// let graph = Graph::k_nearest(&neighbours, Kernel::Gaussian, &Progress::new())?;
    /// assert_eq!(graph.edge_count(), 4);
    /// # Ok::<(), peikonal::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the shapes differ, or the lists hold no neighbour or would not fit in memory. And, naming
    /// the row: if an index is repeated or out of range (as is the −1 that stands for a neighbour
    /// not found), or a distance is negative, not finite, or 1e100 or more.
    pub fn from_arrays<I, D>(
        indices: ArrayView2<'_, I>,
        distances: ArrayView2<'_, D>,
    ) -> Result<Self>
    where
        I: Copy + Display + TryInto<usize>,
        D: Copy + Into<f64>,
    {
        check_shapes(indices.shape(), distances.shape())?;
        let (len, columns) = indices.dim();
        let mut all = indices.indexed_iter();
        let names_itself = all.any(|((row, _), &index)| index.try_into().ok() == Some(row));
        let k = columns - usize::from(names_itself);
        let mut nodes = Vec::with_capacity(len * k);
        let mut lengths = Vec::with_capacity(len * k);
        for row in 0..len {
            let mut entries = Vec::with_capacity(columns);
            for (&index, &distance) in indices.row(row).iter().zip(distances.row(row)) {
                entries.push(checked_entry(row, index, distance.into(), len)?);
            }
            check_distinct(row, &entries)?;
            entries.retain(|&(point, _)| point as usize != row);
            entries.sort_by(|(_, a), (_, b)| a.total_cmp(b));
            ensure!(
                !entries.is_empty(),
                "row {row} of the indices names only its own point; search for more neighbours"
            );
            for &(point, distance) in &entries[..k] {
                nodes.push(point);
                lengths.push(distance);
            }
        }
        Ok(Self::from_lists(k, nodes, lengths))
    }
}

fn check_shapes(indices: &[usize], distances: &[usize]) -> Result<()> {
    ensure!(
        indices == distances,
        "the indices have shape {indices:?} and the distances {distances:?}; \
         both need one row per point and one column per neighbour"
    );
    let len = indices[0];
    let columns = indices[1];
    ensure!(
        len > 0 && columns > 0,
        "neighbour lists of shape {indices:?} are empty; they need a point and a neighbour"
    );
    limits::at_most(len as u64, limits::POINTS, "points")?;
    let edges = len as f64 * columns as f64;
    let cause = format!("k = {}", count(columns));
    check_edge_budget(edges, BYTES_PER_NEIGHBOUR, &cause, "pass fewer columns")
}

/// A point and its distance, from one of the `len` rows.
fn checked_entry<I: Copy + Display + TryInto<usize>>(
    row: usize,
    index: I,
    distance: f64,
    len: usize,
) -> Result<(u32, f64)> {
    let point = index.try_into().unwrap_or(usize::MAX);
    ensure!(
        point < len,
        "row {row} of the indices names the point {index}, and the lists are of {}, \
         counted from 0; search the neighbours again",
        counted(len, "point")
    );
    ensure!(
        (0.0..DISTANCE_LIMIT).contains(&distance),
        "row {row} of the distances holds {distance:?}; \
         a distance must be 0 or more, and below {DISTANCE_LIMIT:e}"
    );
    Ok((point as u32, distance))
}

fn check_distinct(row: usize, entries: &[(u32, f64)]) -> Result<()> {
    let mut points: Vec<u32> = entries.iter().map(|&(point, _)| point).collect();
    points.sort_unstable();
    for [point, next] in points.array_windows() {
        ensure!(
            point != next,
            "row {row} of the indices names the point {point} twice; search the neighbours again"
        );
    }
    Ok(())
}

//! Neighbour lists that another program found.

use super::lists::Neighbours;
use crate::error::ensure;
use crate::graph::budget::check_edge_budget;
use crate::words::{count, counted};
use crate::{Result, limits};
use ndarray::{ArrayView1, ArrayView2};
use std::fmt::Display;

/// Distances stay below this, so that their squares are far from overflowing.
const DISTANCE_LIMIT: f64 = 1e100;
/// A stored index and its distance.
const BYTES_PER_NEIGHBOUR: f64 = 12.0;

#[derive(Clone, Copy)]
struct Entry {
    point: u32,
    distance: f64,
}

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
        let k = columns - usize::from(any_row_names_itself(indices));
        let mut nodes = Vec::with_capacity(len * k);
        let mut lengths = Vec::with_capacity(len * k);
        for row in 0..len {
            let mut entries = read_row(row, indices.row(row), distances.row(row), len)?;
            check_distinct(row, &entries)?;
            entries.retain(|entry| entry.point as usize != row);
            entries.sort_by(|a, b| a.distance.total_cmp(&b.distance));
            ensure!(
                !entries.is_empty(),
                "row {row} of the indices names only its own point; search for more neighbours"
            );
            for entry in &entries[..k] {
                nodes.push(entry.point);
                lengths.push(entry.distance);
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

fn any_row_names_itself<I: Copy + TryInto<usize>>(indices: ArrayView2<'_, I>) -> bool {
    indices
        .indexed_iter()
        .any(|((row, _), &index)| index.try_into().ok() == Some(row))
}

/// The entries of one of the `len` rows, each checked on its own.
fn read_row<I, D>(
    row: usize,
    indices: ArrayView1<'_, I>,
    distances: ArrayView1<'_, D>,
    len: usize,
) -> Result<Vec<Entry>>
where
    I: Copy + Display + TryInto<usize>,
    D: Copy + Into<f64>,
{
    let mut entries = Vec::with_capacity(indices.len());
    for (&index, &distance) in indices.iter().zip(distances) {
        let point = index.try_into().unwrap_or(usize::MAX);
        ensure!(
            point < len,
            "row {row} of the indices names the point {index}, and the lists are of {}, \
             counted from 0; search the neighbours again",
            counted(len, "point")
        );
        let distance: f64 = distance.into();
        ensure!(
            (0.0..DISTANCE_LIMIT).contains(&distance),
            "row {row} of the distances holds {distance:?}; \
             a distance must be 0 or more, and below {DISTANCE_LIMIT:e}"
        );
        entries.push(Entry {
            point: point as u32,
            distance,
        });
    }
    Ok(entries)
}

fn check_distinct(row: usize, entries: &[Entry]) -> Result<()> {
    let mut points: Vec<u32> = entries.iter().map(|entry| entry.point).collect();
    points.sort_unstable();
    for pair in points.windows(2) {
        ensure!(
            pair[0] != pair[1],
            "row {row} of the indices names the point {} twice; search the neighbours again",
            pair[0]
        );
    }
    Ok(())
}

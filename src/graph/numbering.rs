//! The callers' order of points, and the graph's order of nodes.

use ndarray::{ArcArray2, Array2};
use rayon::prelude::*;

/// Which node each point is, and back.
#[derive(Debug)]
pub(crate) struct Numbering {
    points: Vec<u32>,
    nodes: Vec<u32>,
}

impl Numbering {
    pub(super) fn identity(len: usize) -> Self {
        Self::new((0..len as u32).collect())
    }

    /// From the point at each node.
    pub(super) fn new(points: Vec<u32>) -> Self {
        let mut nodes = vec![0; points.len()];
        for (node, &point) in points.iter().enumerate() {
            nodes[point as usize] = node as u32;
        }
        Self { points, nodes }
    }

    pub(crate) fn len(&self) -> usize {
        self.points.len()
    }

    #[inline]
    pub(crate) fn node(&self, point: usize) -> u32 {
        self.nodes[point]
    }

    #[inline]
    pub(crate) fn point(&self, node: u32) -> usize {
        self.points[node as usize] as usize
    }

    /// Per-point values in node order.
    pub(crate) fn by_node<T: Copy>(&self, values: &[T]) -> Vec<T> {
        self.points
            .iter()
            .map(|&point| values[point as usize])
            .collect()
    }

    /// Per-node values in point order.
    pub(crate) fn by_point<T: Copy>(&self, values: &[T]) -> Vec<T> {
        self.nodes
            .iter()
            .map(|&node| values[node as usize])
            .collect()
    }

    /// Per-point rows in node order and standard layout.
    pub(super) fn rows_by_node(&self, points: &ArcArray2<f64>) -> ArcArray2<f64> {
        if self.points.is_sorted() && points.is_standard_layout() {
            return points.clone();
        }
        let width = points.ncols();
        let points = points.as_standard_layout();
        let values = points.as_slice().unwrap_or_default();
        let mut sorted = Array2::zeros(points.dim());
        let slots = sorted.as_slice_mut().unwrap_or_default();
        let rows = slots.par_chunks_mut(width.max(1)).zip(&self.points);
        rows.for_each(|(row, &point)| {
            row.copy_from_slice(&values[point as usize * width..][..width]);
        });
        sorted.into_shared()
    }
}

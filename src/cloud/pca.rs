//! Principal components.

use crate::numeric::{Stream, generator, some_indices};
use crate::{Progress, Result};
use nalgebra::DMatrix;
use ndarray::{Array1, Array2, ArrayView2, Axis, s};
use rand::RngExt;
use rayon::prelude::*;

/// The axes are found from at most this many points, which fixes them to well within their sampling error.
const MOST_POINTS: usize = 20_000;
/// Fixed, so that sums are the same at any thread count.
const ROWS_AT_ONCE: usize = 512;

pub(crate) struct Pca {
    mean: Array1<f64>,
    /// One axis per column, largest variance first.
    axes: Array2<f64>,
}

impl Pca {
    /// Finds up to `wanted` axes of `len` rows, which `rows` makes on demand from their indices.
    pub(crate) fn fit(
        len: usize,
        wanted: usize,
        rows: impl Fn(&[usize]) -> Array2<f64> + Sync,
        progress: &Progress,
    ) -> Result<Self> {
        const ROUNDS: usize = 6;
        let sample = some_indices(len, MOST_POINTS);
        progress.begin("Finding principal axes", sample.len() * (ROUNDS + 2))?;
        let blocks = sample
            .par_chunks(ROWS_AT_ONCE)
            .map(|indices| progress.advance(indices.len()).map(|()| rows(indices)));
        let mut blocks = blocks.collect::<Result<Vec<Array2<f64>>>>()?;
        let width = blocks[0].ncols();
        let mean = blocks.iter().fold(Array1::zeros(width), |sum, block| {
            sum + block.sum_axis(Axis(0))
        }) / sample.len() as f64;
        blocks.iter_mut().for_each(|block| *block -= &mean);
        let times_covariance = |basis: &Array2<f64>| -> Result<Array2<f64>> {
            let parts = blocks.par_iter().map(|block| {
                progress
                    .advance(block.nrows())
                    .map(|()| block.t().dot(&block.dot(basis)))
            });
            let parts = parts.collect::<Result<Vec<_>>>()?;
            Ok(parts
                .iter()
                .fold(Array2::zeros(basis.dim()), |sum, part| sum + part)
                / sample.len() as f64)
        };
        // Subspace iteration with spare directions; with as many as there are columns it is exact at once.
        let kept = (wanted + wanted / 2 + 10).min(width);
        let mut random = generator(0, Stream::Projection);
        let mut basis = Array2::eye(kept);
        if kept < width {
            basis = Array2::from_shape_simple_fn((width, kept), || random.random::<f64>() - 0.5);
            for _ in 0..ROUNDS {
                basis = from_nalgebra(&to_nalgebra(times_covariance(&basis)?.view()).qr().q());
            }
        }
        let eigen = to_nalgebra(basis.t().dot(&times_covariance(&basis)?).view()).symmetric_eigen();
        let mut order: Vec<usize> = (0..kept).collect();
        order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
        order.truncate(wanted);
        let mut axes = basis.dot(&from_nalgebra(&eigen.eigenvectors).select(Axis(1), &order));
        for mut axis in axes.columns_mut() {
            // An axis has no sign of its own; this one does not flip between runs.
            let largest = axis.iter().fold(0.0, |largest: f64, &value| {
                if value.abs() > largest.abs() {
                    value
                } else {
                    largest
                }
            });
            axis *= largest.signum();
        }
        Ok(Self { mean, axes })
    }

    /// The coordinates of every row along the axes.
    pub(crate) fn project(
        &self,
        len: usize,
        rows: impl Fn(&[usize]) -> Array2<f64> + Sync,
        progress: &Progress,
    ) -> Result<Array2<f64>> {
        progress.begin("Projecting", len)?;
        let mut projected = Array2::zeros((len, self.axes.ncols()));
        let blocks: Vec<_> = projected
            .axis_chunks_iter_mut(Axis(0), ROWS_AT_ONCE)
            .collect();
        blocks
            .into_par_iter()
            .enumerate()
            .try_for_each(|(block, mut out)| {
                let indices: Vec<usize> = (block * ROWS_AT_ONCE..).take(out.nrows()).collect();
                out.slice_mut(s![.., ..])
                    .assign(&(rows(&indices) - &self.mean).dot(&self.axes));
                progress.advance(indices.len())
            })?;
        Ok(projected)
    }
}

/// The first `wanted` principal components of `points`.
pub(crate) fn components(
    points: ArrayView2<'_, f64>,
    wanted: usize,
    progress: &Progress,
) -> Result<Array2<f64>> {
    let rows = |indices: &[usize]| points.select(Axis(0), indices);
    Pca::fit(points.nrows(), wanted, rows, progress)?.project(points.nrows(), rows, progress)
}

fn to_nalgebra(array: ArrayView2<'_, f64>) -> DMatrix<f64> {
    DMatrix::from_fn(array.nrows(), array.ncols(), |row, column| {
        array[[row, column]]
    })
}

fn from_nalgebra(matrix: &DMatrix<f64>) -> Array2<f64> {
    Array2::from_shape_fn(matrix.shape(), |place| matrix[place])
}

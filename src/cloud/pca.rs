//! Principal components.

use crate::numeric::{Stream, generator, some_indices};
use crate::{Progress, Result};
use nalgebra::DMatrix;
use ndarray::{Array1, Array2, ArrayView2, ArrayViewMut1, Axis};
use rand::RngExt;
use rayon::prelude::*;

/// The axes are found from at most this many points, which fixes them to well within their
/// sampling error.
const MOST_POINTS: usize = 20_000;
/// Fixed, so that sums are the same at any thread count.
const ROWS_AT_ONCE: usize = 512;
/// Of subspace iteration.
const ROUNDS: usize = 6;
/// The iteration carries half as many directions again as are wanted, and this many more.
const SPARE_DIRECTIONS: usize = 10;

/// The first `wanted` principal components of `points`.
pub(crate) fn components(
    points: ArrayView2<'_, f64>,
    wanted: usize,
    progress: &Progress,
) -> Result<Array2<f64>> {
    let rows = |indices: &[usize]| points.select(Axis(0), indices);
    let pca = Pca::fit(points.nrows(), wanted, rows, progress)?;
    pca.project("Projecting", points.nrows(), rows, progress)
}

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
        let indices = some_indices(len, MOST_POINTS);
        // Besides the rounds, one pass makes the rows and one finds the axes.
        progress.begin("Finding principal axes", indices.len() * (ROUNDS + 2))?;
        let (blocks, mean) = centred_blocks(&indices, rows, progress)?;
        let width = mean.len();
        let directions = wanted + wanted / 2 + SPARE_DIRECTIONS;
        let basis = if directions >= width {
            // With as many directions as there are columns, it is exact at once.
            Array2::eye(width)
        } else {
            leading_subspace(&blocks, directions, progress)?
        };
        let covariance = basis.t().dot(&covariance_times(&blocks, &basis, progress)?);
        let (_, axes_in_basis) = eigenpairs(&covariance);
        let first: Vec<usize> = (0..wanted.min(basis.ncols())).collect();
        let mut axes = basis.dot(&axes_in_basis.select(Axis(1), &first));
        for axis in axes.columns_mut() {
            make_largest_entry_positive(axis);
        }
        Ok(Self { mean, axes })
    }

    /// The coordinates of every row along the axes. `stage` names the work in `progress`.
    pub(super) fn project(
        &self,
        stage: &'static str,
        len: usize,
        rows: impl Fn(&[usize]) -> Array2<f64> + Sync,
        progress: &Progress,
    ) -> Result<Array2<f64>> {
        progress.begin(stage, len)?;
        let mut projected = Array2::zeros((len, self.axes.ncols()));
        let blocks: Vec<_> = projected
            .axis_chunks_iter_mut(Axis(0), ROWS_AT_ONCE)
            .collect();
        blocks
            .into_par_iter()
            .enumerate()
            .try_for_each(|(number, mut block)| {
                let first = number * ROWS_AT_ONCE;
                let indices: Vec<usize> = (first..first + block.nrows()).collect();
                let centred = rows(&indices) - &self.mean;
                block.assign(&centred.dot(&self.axes));
                progress.advance(indices.len())
            })?;
        Ok(projected)
    }
}

/// These rows less their mean, in blocks, and that mean.
fn centred_blocks(
    indices: &[usize],
    rows: impl Fn(&[usize]) -> Array2<f64> + Sync,
    progress: &Progress,
) -> Result<(Vec<Array2<f64>>, Array1<f64>)> {
    let blocks = indices.par_chunks(ROWS_AT_ONCE).map(|indices| {
        progress.advance(indices.len())?;
        Ok(rows(indices))
    });
    let mut blocks: Vec<Array2<f64>> = blocks.collect::<Result<_>>()?;
    let mut sum = Array1::<f64>::zeros(blocks[0].ncols());
    for block in &blocks {
        sum += &block.sum_axis(Axis(0));
    }
    let mean = sum / indices.len() as f64;
    for block in &mut blocks {
        *block -= &mean;
    }
    Ok((blocks, mean))
}

/// The covariance matrix of centred `blocks` times `basis`, without forming that matrix.
fn covariance_times(
    blocks: &[Array2<f64>],
    basis: &Array2<f64>,
    progress: &Progress,
) -> Result<Array2<f64>> {
    let parts = blocks.par_iter().map(|block| {
        progress.advance(block.nrows())?;
        Ok(block.t().dot(&block.dot(basis)))
    });
    let mut sum = Array2::<f64>::zeros(basis.dim());
    for part in parts.collect::<Result<Vec<_>>>()? {
        sum += &part;
    }
    let len: usize = blocks.iter().map(Array2::nrows).sum();
    Ok(sum / len as f64)
}

/// So many orthonormal columns that span the most variance, by subspace iteration.
fn leading_subspace(
    blocks: &[Array2<f64>],
    directions: usize,
    progress: &Progress,
) -> Result<Array2<f64>> {
    let mut random = generator(0, Stream::Projection);
    let shape = (blocks[0].ncols(), directions);
    let mut basis = Array2::from_shape_simple_fn(shape, || random.random::<f64>() - 0.5);
    for _ in 0..ROUNDS {
        let stretched = covariance_times(blocks, &basis, progress)?;
        basis = from_nalgebra(&to_nalgebra(&stretched).qr().q());
    }
    Ok(basis)
}

/// A symmetric matrix's eigenvalues, largest first, and its eigenvectors as columns.
pub(crate) fn eigenpairs(matrix: &Array2<f64>) -> (Array1<f64>, Array2<f64>) {
    let eigen = to_nalgebra(matrix).symmetric_eigen();
    let mut order: Vec<usize> = (0..matrix.ncols()).collect();
    order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
    let values = order.iter().map(|&place| eigen.eigenvalues[place]);
    let vectors = from_nalgebra(&eigen.eigenvectors).select(Axis(1), &order);
    (values.collect(), vectors)
}

/// An axis has no sign of its own; this one does not flip between runs.
fn make_largest_entry_positive(mut axis: ArrayViewMut1<'_, f64>) {
    let mut largest: f64 = 0.0;
    for &value in &axis {
        if value.abs() > largest.abs() {
            largest = value;
        }
    }
    axis *= largest.signum();
}

fn to_nalgebra(array: &Array2<f64>) -> DMatrix<f64> {
    DMatrix::from_fn(array.nrows(), array.ncols(), |row, column| {
        array[[row, column]]
    })
}

fn from_nalgebra(matrix: &DMatrix<f64>) -> Array2<f64> {
    Array2::from_shape_fn(matrix.shape(), |place| matrix[place])
}

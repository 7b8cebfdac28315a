//! Filling the empty cells of a table of measurements, from the rows that are most like each one.

use crate::numeric::{mean_and_deviation, some_indices, vectorised};
use crate::{Progress, Result};
use ndarray::Array2;
use rayon::prelude::*;

/// A cell gets the mean of so many rows.
const AVERAGED: usize = 5;
/// They are the first that have the column, among so many of the nearest.
const NEAREST: usize = 32;
/// Rows are compared with as large a sample of the table as so many products allow.
const PRODUCTS: usize = 4_000_000_000;
const FEWEST_DONORS: usize = 300;

/// Replaces each NaN. Rows are compared by the columns that they have, standardised.
pub(super) fn fill(points: &mut Array2<f64>, progress: &Progress) -> Result<()> {
    let (len, width) = points.dim();
    let rows = points.rows().into_iter();
    let with_gaps = rows
        .filter(|row| row.iter().any(|cell| cell.is_nan()))
        .count();
    let wanted = (PRODUCTS / (with_gaps.max(1) * width)).max(FEWEST_DONORS);
    let donors = Donors::new(points, &some_indices(len, wanted));
    progress.begin("Filling empty cells", with_gaps)?;
    let rows = points
        .as_slice_mut()
        .unwrap_or_default()
        .par_chunks_mut(width);
    rows.filter(|row| row.iter().any(|cell| cell.is_nan()))
        .try_for_each(|row| {
            donors.fill(row);
            progress.advance(1)
        })
}

struct Donors {
    columns: Vec<DonorColumn>,
    len: usize,
}

struct DonorColumn {
    mean: f64,
    deviation: f64,
    cells: Vec<f64>,
}

impl Donors {
    fn new(points: &Array2<f64>, rows: &[usize]) -> Self {
        let column = |all: ndarray::ArrayView1<'_, f64>| {
            let present = Vec::from_iter(all.iter().copied().filter(|cell| !cell.is_nan()));
            let (mean, deviation) = mean_and_deviation(&present);
            DonorColumn {
                mean,
                deviation,
                cells: rows.iter().map(|&row| all[row]).collect(),
            }
        };
        Self {
            columns: points.columns().into_iter().map(column).collect(),
            len: rows.len(),
        }
    }

    fn fill(&self, row: &mut [f64]) {
        let nearest = self.nearest(row);
        for (cell, column) in row
            .iter_mut()
            .zip(&self.columns)
            .filter(|(cell, _)| cell.is_nan())
        {
            let cells = nearest.iter().map(|&donor| column.cells[donor]);
            let given = Vec::from_iter(cells.filter(|cell| !cell.is_nan()).take(AVERAGED));
            *cell = match given.len() {
                0 => column.mean,
                _ => mean_and_deviation(&given).0,
            };
        }
    }

    /// The nearest first.
    fn nearest(&self, row: &[f64]) -> Vec<usize> {
        let mut squares = vec![0.0; self.len];
        for (&own, column) in row.iter().zip(&self.columns) {
            if !own.is_nan() && column.deviation > 0.0 {
                column.add_squares(own, &mut squares);
            }
        }
        // Numbers that are not negative sort as their bits do.
        let mut order = Vec::from_iter(squares.into_iter().map(f64::to_bits).zip(0..));
        if order.len() > NEAREST {
            order.select_nth_unstable(NEAREST);
            order.truncate(NEAREST);
        }
        order.sort_unstable();
        order.into_iter().map(|(_, donor)| donor).collect()
    }
}

impl DonorColumn {
    /// A donor's own gap counts for what a row drawn at random would.
    fn add_squares(&self, own: f64, squares: &mut [f64]) {
        let scale = 1.0 / self.deviation;
        let by_chance = 1.0 + ((own - self.mean) * scale).powi(2);
        vectorised(
            #[inline(always)]
            || {
                for (sum, cell) in squares.iter_mut().zip(&self.cells) {
                    let gap = (own - cell) * scale;
                    *sum += if gap.is_nan() { by_chance } else { gap * gap };
                }
            },
        );
    }
}

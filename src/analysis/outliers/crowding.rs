//! How crowded it is around a row: the radius that holds a share of a sample of the table.

use crate::numeric::some_indices;
use crate::{Progress, Result};
use ndarray::{ArcArray2, Array1, Array2, Axis};
use rayon::prelude::*;

/// The reach holds one in this many points, so that a small tight clump does not count as dense.
const REACH_DIVISOR: usize = 20;
const FEWEST_IN_REACH: usize = 31;
const SAMPLE: usize = 2000;
const BLOCK_ROWS: usize = 128;

pub(super) fn in_reach(len: usize) -> usize {
    (len / REACH_DIVISOR)
        .max(FEWEST_IN_REACH)
        .min(len / 2)
        .max(1)
}

pub(super) fn repeated<T: Clone>(values: impl IntoIterator<Item = T>, counts: &[usize]) -> Vec<T> {
    let pairs = values.into_iter().zip(counts);
    pairs
        .flat_map(|(value, &count)| std::iter::repeat_n(value, count))
        .collect()
}

pub(super) struct Crowding {
    /// Less `middle`, since products of centred rows lose fewer digits.
    sample: Array2<f64>,
    middle: Array1<f64>,
    squares: Array1<f64>,
    /// Which of the sample's distances, in order, is the reach.
    place: usize,
}

impl Crowding {
    /// Each of `rows` stands for so many as `counts` says.
    pub(super) fn of(rows: &ArcArray2<f64>, counts: &[usize]) -> Self {
        let all = repeated(0..counts.len(), counts);
        let drawn = some_indices(all.len(), SAMPLE).into_iter();
        let sample = rows.select(Axis(0), &Vec::from_iter(drawn.map(|place| all[place])));
        let middle = sample.sum_axis(Axis(0)) / sample.nrows() as f64;
        let sample = sample - &middle;
        Self {
            squares: sample.map_axis(Axis(1), |row| row.dot(&row)),
            place: in_reach(sample.nrows()),
            sample,
            middle,
        }
    }

    /// The same for rows from outside, which do not find themselves in a sample of all rows.
    pub(super) fn for_new_rows(mut self) -> Self {
        if self.sample.nrows() < SAMPLE {
            self.place -= 1;
        }
        self
    }

    pub(super) fn reaches(&self, rows: &ArcArray2<f64>, progress: &Progress) -> Result<Vec<f64>> {
        progress.begin("Measuring crowding", rows.nrows())?;
        let mut reaches = vec![0.0; rows.nrows()];
        let blocks = reaches.par_chunks_mut(BLOCK_ROWS).enumerate();
        blocks.try_for_each(|(number, reaches)| {
            let first = number * BLOCK_ROWS;
            let block = &rows.slice(ndarray::s![first..first + reaches.len(), ..]) - &self.middle;
            self.fill(&block, reaches);
            progress.advance(reaches.len())
        })?;
        Ok(reaches)
    }

    fn fill(&self, block: &Array2<f64>, reaches: &mut [f64]) {
        let products = block.dot(&self.sample.t());
        for ((reach, row), products) in reaches.iter_mut().zip(block.rows()).zip(products.rows()) {
            let own = row.dot(&row);
            let squared = |(product, other): (&f64, &f64)| (own + other - 2.0 * product).max(0.0);
            // Numbers that are not negative sort as their bits do, and those compare faster.
            let mut bits: Vec<u64> = products
                .iter()
                .zip(&self.squares)
                .map(squared)
                .map(f64::to_bits)
                .collect();
            *reach = f64::from_bits(*bits.select_nth_unstable(self.place).1).sqrt();
        }
    }
}

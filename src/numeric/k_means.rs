//! Centres that stand for many rows, by Lloyd's algorithm.

use super::panels::{PANEL_COLUMNS, Panels, Products};
use super::random::some_indices;
use crate::{Progress, Result};
use ndarray::{Array2, ArrayView2, Axis};
use rayon::prelude::*;

const ROWS_AT_ONCE: usize = 384;

/// Points that rows are compared with.
pub(crate) struct Centres {
    places: Array2<f32>,
    /// Each centre times −2.
    panels: Panels,
    /// One array for each panel.
    squared_lengths: Vec<Products>,
}

impl Centres {
    /// Up to `wanted` centres of `rows`, which must be in standard layout. They start at a fixed
    /// random choice of rows. Advances `progress` by the rows in each round.
    pub(crate) fn fit(
        rows: ArrayView2<'_, f32>,
        wanted: usize,
        rounds: usize,
        progress: &Progress,
    ) -> Result<Self> {
        let mut centres = Self::at(rows.select(Axis(0), &some_indices(rows.nrows(), wanted)));
        let values = rows.as_slice().unwrap_or_default();
        for _ in 0..rounds {
            let blocks = values.par_chunks(ROWS_AT_ONCE * rows.ncols()).map(|block| {
                progress.advance(block.len() / rows.ncols())?;
                Ok(centres.nearest(&Vec::from_iter(block.chunks(rows.ncols()))))
            });
            let nearest = blocks.collect::<Result<Vec<_>>>()?.concat();
            centres = centres.moved_to_means(rows, &nearest);
        }
        Ok(centres)
    }

    fn at(places: Array2<f32>) -> Self {
        let mut panels = Panels::new(places.nrows(), places.ncols());
        let mut squared_lengths = vec![[0.0; PANEL_COLUMNS]; panels.all().len()];
        for (centre, place) in places.rows().into_iter().enumerate() {
            let doubled = Vec::from_iter(place.iter().map(|value| -2.0 * value));
            panels.set(centre, &doubled);
            squared_lengths.as_flattened_mut()[centre] = place.dot(&place);
        }
        Self {
            places,
            panels,
            squared_lengths,
        }
    }

    /// A centre that is nearest to no row is dropped.
    fn moved_to_means(&self, rows: ArrayView2<'_, f32>, nearest: &[u32]) -> Self {
        let mut sums = Array2::<f32>::zeros(self.places.dim());
        let mut counts = vec![0_usize; self.len()];
        for (row, &centre) in rows.rows().into_iter().zip(nearest) {
            sums.row_mut(centre as usize).scaled_add(1.0, &row);
            counts[centre as usize] += 1;
        }
        for (mut sum, &count) in sums.rows_mut().into_iter().zip(&counts) {
            sum /= count as f32;
        }
        let used: Vec<usize> = (0..self.len())
            .filter(|&centre| counts[centre] > 0)
            .collect();
        Self::at(sums.select(Axis(0), &used))
    }

    pub(crate) fn len(&self) -> usize {
        self.places.nrows()
    }

    /// One centre per row.
    pub(crate) fn places(&self) -> ArrayView2<'_, f32> {
        self.places.view()
    }

    /// As [`Panels::multiply`], with each row's squared distances from the centres, less its own
    /// squared length. Past the last centre they are NaN.
    #[inline(always)]
    pub(crate) fn score(&self, rows: &[&[f32]], mut visit: impl FnMut(usize, usize, &Products)) {
        self.panels.multiply(
            rows,
            self.panels.all(),
            #[inline(always)]
            |row, first, products| {
                let mut scores = self.squared_lengths[first / PANEL_COLUMNS];
                for (score, product) in scores.iter_mut().zip(products) {
                    *score += product;
                }
                visit(row, first, &scores);
            },
        );
    }

    /// The nearest centre of each row; of equally near ones, the first.
    pub(crate) fn nearest(&self, rows: &[&[f32]]) -> Vec<u32> {
        // Each lane keeps its own best, which needs no branch.
        let mut bests = vec![([f32::INFINITY; PANEL_COLUMNS], [0; PANEL_COLUMNS]); rows.len()];
        self.score(
            rows,
            #[inline(always)]
            |row, first, scores| {
                let (mut least, mut firsts) = bests[row];
                for lane in 0..PANEL_COLUMNS {
                    let is_less = scores[lane] < least[lane];
                    least[lane] = if is_less { scores[lane] } else { least[lane] };
                    firsts[lane] = if is_less { first as u32 } else { firsts[lane] };
                }
                bests[row] = (least, firsts);
            },
        );
        let across_lanes = |(least, firsts): &(Products, [u32; PANEL_COLUMNS])| {
            let mut best = (f32::INFINITY, 0);
            for lane in 0..PANEL_COLUMNS {
                let rival = (least[lane], firsts[lane] + lane as u32);
                if rival < best {
                    best = rival;
                }
            }
            best.1
        };
        bests.iter().map(across_lanes).collect()
    }
}

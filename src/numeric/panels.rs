//! Single-precision matrix products that are used as they leave the registers.
//!
//! A search keeps very few of its products, and multiplies scattered rows by the same columns again
//! and again. A general product would pack both sides each time, and write every result to memory.

use super::vector::prefetch;
use pulp::{Simd, WithSimd};
use std::ops::Range;

/// How many columns a panel has.
pub(crate) const PANEL_COLUMNS: usize = 32;
/// With two vectors each, this many rows fill the sixteen registers of AVX2.
const ROWS_AT_ONCE: usize = 6;
/// All rows pass this many bytes of panels before the next are read, so that they stay in cache.
const BYTES_AT_ONCE: usize = 128 << 10;

const PREFETCHED_LINES: usize = 64;

/// The products of one row with the columns of one panel.
pub(crate) type Products = [f32; PANEL_COLUMNS];

/// One entry of each column of a panel.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Line(Products);

/// Columns of equal depth, stored in the order that a product reads them.
pub(crate) struct Panels {
    depth: usize,
    lines: Vec<Line>,
}

impl Panels {
    /// Room for `columns`, rounded up to whole panels. A column is NaN until it is set.
    pub(crate) fn new(columns: usize, depth: usize) -> Self {
        let unset = Line([f32::NAN; PANEL_COLUMNS]);
        Self {
            depth,
            lines: vec![unset; columns.div_ceil(PANEL_COLUMNS) * depth],
        }
    }

    /// The numbers of all panels.
    pub(crate) fn all(&self) -> Range<usize> {
        0..self.lines.len() / self.depth
    }

    pub(crate) fn set(&mut self, column: usize, values: &[f32]) {
        let lines = &mut self.lines[column / PANEL_COLUMNS * self.depth..][..self.depth];
        for (line, &value) in lines.iter_mut().zip(values) {
            line.0[column % PANEL_COLUMNS] = value;
        }
    }

    /// Calls `visit` for each of `rows` and each of `panels`, with the row's place, the panel's
    /// first column and their products. Each row meets the panels in order. Mark `visit`
    /// `#[inline(always)]`, so that it gets vector instructions too.
    pub(crate) fn multiply(
        &self,
        rows: &[&[f32]],
        panels: Range<usize>,
        visit: impl FnMut(usize, usize, &Products),
    ) {
        pulp::Arch::new().dispatch(Multiplication {
            columns: self,
            rows,
            panels,
            visit,
        });
    }
}

struct Multiplication<'a, Visit> {
    columns: &'a Panels,
    rows: &'a [&'a [f32]],
    panels: Range<usize>,
    visit: Visit,
}

impl<Visit: FnMut(usize, usize, &Products)> WithSimd for Multiplication<'_, Visit> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) {
        let depth = self.columns.depth;
        let step = BYTES_AT_ONCE.div_ceil(depth * size_of::<Line>());
        for first_panel in self.panels.clone().step_by(step) {
            for (number, group) in self.rows.chunks(ROWS_AT_ONCE).enumerate() {
                // A short group repeats its last row.
                let rows = std::array::from_fn(|place| group[place.min(group.len() - 1)]);
                for panel in first_panel..self.panels.end.min(first_panel + step) {
                    let lines = &self.columns.lines[panel * depth..];
                    // The first group to read a run of panels would otherwise wait for memory.
                    if number == 0 && panel + 1 < self.panels.end {
                        for line in &lines[depth..][..depth.min(PREFETCHED_LINES)] {
                            prefetch(&line.0);
                        }
                    }
                    let tile = tile(simd, rows, &lines[..depth]);
                    for (place, products) in tile[..group.len()].iter().enumerate() {
                        let row = number * ROWS_AT_ONCE + place;
                        (self.visit)(row, panel * PANEL_COLUMNS, &products.0);
                    }
                }
            }
        }
    }
}

#[inline(always)]
fn tile<S: Simd>(
    simd: S,
    mut rows: [&[f32]; ROWS_AT_ONCE],
    panel: &[Line],
) -> [Line; ROWS_AT_ONCE] {
    // Equal lengths spare the loop its bounds checks.
    for row in &mut rows {
        *row = &row[..panel.len()];
    }
    let mut tile = [Line([0.0; PANEL_COLUMNS]); ROWS_AT_ONCE];
    for left in (0..PANEL_COLUMNS / S::F32_LANES).step_by(2) {
        let mut sums = [[simd.splat_f32s(0.0); 2]; ROWS_AT_ONCE];
        for (entry, line) in panel.iter().enumerate() {
            let (vectors, _) = S::as_simd_f32s(&line.0);
            for (row, sums) in rows.iter().zip(&mut sums) {
                let factor = simd.splat_f32s(row[entry]);
                sums[0] = simd.mul_add_e_f32s(factor, vectors[left], sums[0]);
                sums[1] = simd.mul_add_e_f32s(factor, vectors[left + 1], sums[1]);
            }
        }
        for (line, sums) in tile.iter_mut().zip(sums) {
            let (vectors, _) = S::as_mut_simd_f32s(&mut line.0);
            vectors[left..left + 2].copy_from_slice(&sums);
        }
    }
    tile
}

#[cfg(test)]
mod tests {
    use super::*;
    use ndarray::Array2;

    #[test]
    fn each_product_is_given_once_at_every_vector_width() {
        let rows = Array2::from_shape_fn((13, 9), |(i, j)| ((i * 7 + j * 3) % 11) as f32);
        let columns = Array2::from_shape_fn((70, 9), |(i, j)| ((i * 5 + j) % 13) as f32 - 6.0);
        let mut panels = Panels::new(70, 9);
        for (column, values) in columns.rows().into_iter().enumerate() {
            panels.set(column, values.as_slice().unwrap());
        }
        let slices: Vec<&[f32]> = rows.as_slice().unwrap().chunks(9).collect();
        for arch in [pulp::Arch::new(), pulp::Arch::Scalar] {
            let mut found = Array2::<f32>::zeros((13, 96));
            arch.dispatch(Multiplication {
                columns: &panels,
                rows: &slices,
                panels: panels.all(),
                visit: |row: usize, first: usize, products: &Products| {
                    for (column, product) in (first..).zip(products) {
                        found[[row, column]] += product;
                    }
                },
            });
            assert_eq!(found.slice(ndarray::s![.., ..70]), rows.dot(&columns.t()));
            assert!(found.column(70).iter().all(|unset| unset.is_nan()));
        }
    }
}

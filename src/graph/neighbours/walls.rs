//! How far some points of one cell lie from its *walls*: the planes midway between its centre and
//! each other one.

use crate::numeric::{PANEL_COLUMNS, Panels};
use ndarray::{Array2, ArrayView2};

pub(super) struct Walls {
    /// One column per point, less the own centre.
    points: Panels,
    /// From the own centre to each centre.
    offsets: Array2<f32>,
    /// The lengths of those.
    gaps: Vec<f32>,
}

impl Walls {
    /// Any values of a point past the centres' width are ignored.
    pub(super) fn new(centres: ArrayView2<'_, f32>, own: usize, points: &[&[f32]]) -> Self {
        let own = centres.row(own);
        let mut panels = Panels::new(points.len(), own.len());
        for (column, point) in points.iter().enumerate() {
            let offset = point.iter().zip(own).map(|(value, centre)| value - centre);
            panels.set(column, &Vec::from_iter(offset));
        }
        let offsets = &centres - &own;
        let lengths = offsets
            .rows()
            .into_iter()
            .map(|offset| offset.dot(&offset).sqrt());
        Self {
            points: panels,
            gaps: lengths.collect(),
            offsets,
        }
    }

    /// All cells, by the distance of their centres.
    pub(super) fn cells_outwards(&self) -> Vec<usize> {
        let mut cells: Vec<usize> = (0..self.gaps.len()).collect();
        cells.sort_unstable_by_key(|&cell| (self.gaps[cell].to_bits(), cell));
        cells
    }

    /// For each of `cells`, each point's distance from its wall, and then some NaN. That of the
    /// own cell is 0.
    pub(super) fn distances(&self, cells: &[usize]) -> Vec<Vec<f32>> {
        let width = self.offsets.ncols();
        let offsets = self.offsets.as_slice().unwrap_or_default();
        let rows: Vec<&[f32]> = cells
            .iter()
            .map(|cell| &offsets[cell * width..][..width])
            .collect();
        let mut distances = vec![vec![0.0; self.points.all().len() * PANEL_COLUMNS]; cells.len()];
        self.points.multiply(
            &rows,
            self.points.all(),
            #[inline(always)]
            |row, first, products| {
                let gap = self.gaps[cells[row]];
                let per_gap = gap.max(f32::MIN_POSITIVE).recip();
                let walls = products.map(|product| 0.5 * gap - product * per_gap);
                distances[row][first..][..PANEL_COLUMNS].copy_from_slice(&walls);
            },
        );
        distances
    }
}

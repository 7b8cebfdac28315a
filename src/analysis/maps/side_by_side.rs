//! The maps of a graph's pieces, laid out as one.

use crate::numeric::finite_range;
use glam::DVec2;
use ndarray::Array2;

/// As a share of the widest piece.
const GAP: f64 = 0.15;

/// Moves them into rows, in their order. The rows break by the counts of points alone, so both methods
/// break them alike, and there are about four times as many pieces to a row as there are rows.
pub(super) fn lay_out(maps: &mut [Array2<f64>]) {
    let boxes = Vec::from_iter(maps.iter().map(bounds));
    let widest = boxes.iter().map(|(_, size)| size.x).fold(0.0, f64::max);
    // Lone points have no size to go by.
    let gap = if widest > 0.0 { GAP * widest } else { 1.0 };
    let points: usize = maps.iter().map(Array2::nrows).sum();
    let (mut corner, mut row_height, mut points_across) = (DVec2::ZERO, 0.0, 0.0);
    for (map, (low, size)) in maps.iter_mut().zip(boxes) {
        if map.ncols() > 1 && points_across >= 2.0 * (points as f64).sqrt() {
            corner = DVec2::new(0.0, corner.y + row_height + gap);
            (row_height, points_across) = (0.0, 0.0);
        }
        for (mut column, shift) in map.columns_mut().into_iter().zip((corner - low).to_array()) {
            column += shift;
        }
        corner.x += size.x + gap;
        row_height = size.y.max(row_height);
        points_across += (map.nrows() as f64).sqrt();
    }
}

/// The low corner and the size, on the first two axes.
fn bounds(map: &Array2<f64>) -> (DVec2, DVec2) {
    let mut ranges = [[0.0; 2]; 2];
    for (range, column) in ranges.iter_mut().zip(map.columns()) {
        *range = finite_range(column.iter().copied()).unwrap_or_default();
    }
    let [low, high] = [0, 1].map(|end| DVec2::from(ranges.map(|range| range[end])));
    (low, high - low)
}

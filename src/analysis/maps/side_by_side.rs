//! The maps of a graph's pieces, laid out as one.

use crate::numeric::finite_range;
use glam::DVec2;
use ndarray::Array2;

/// As a share of the widest piece.
const GAP: f64 = 0.06;

/// Moves them into rows, in their order, so that the whole is wider than it is high.
pub(super) fn lay_out(maps: &mut [Array2<f64>]) {
    let boxes = Vec::from_iter(maps.iter().map(bounds));
    let widest = boxes.iter().map(|(_, size)| size.x).fold(0.0, f64::max);
    // Lone points have no size to go by.
    let unit = if widest > 0.0 { widest } else { 1.0 };
    let rooms = Vec::from_iter(boxes.iter().map(|(_, size)| size / unit + GAP));
    let area: f64 = rooms.iter().map(|room| room.x * room.y).sum();
    let has_rows = maps[0].ncols() > 1;
    let (mut corner, mut row_height) = (DVec2::ZERO, 0.0);
    for ((map, (low, _)), room) in maps.iter_mut().zip(boxes).zip(rooms) {
        if has_rows && corner.x > 0.0 && corner.x + room.x > 2.0 * area.sqrt() {
            corner = DVec2::new(0.0, corner.y + std::mem::take(&mut row_height));
        }
        let shift = corner * unit - low;
        for (mut column, shift) in map.columns_mut().into_iter().zip(shift.to_array()) {
            column += shift;
        }
        corner.x += room.x;
        row_height = room.y.max(row_height);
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

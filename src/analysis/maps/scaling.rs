//! Coordinates for one piece of a graph, from the lengths to its landmarks.

use super::landmarks::Piece;
use crate::cloud::pca::eigenpairs;
use ndarray::{Array1, Array2, Axis, s};

/// An axis with less than this share of the first one's variance may be only the lengths' errors.
const SLIGHT: f64 = 0.01;
const ROUNDING: f64 = 1e-12;

/// A row for each of the piece's points, centred, with the axis of greatest spread first. `lengths`
/// has those from each round of landmarks.
pub(super) fn coordinates(piece: &Piece, lengths: &[Vec<f64>], components: usize) -> Array2<f64> {
    let lengths = &lengths[..piece.landmarks.len()];
    let from_the_first = piece.points.iter().map(|&point| lengths[0][point]);
    // In this unit no square overflows.
    let unit = from_the_first.fold(f64::MIN_POSITIVE, f64::max);
    let squared = Array2::from_shape_fn([lengths.len(); 2], |(a, b)| {
        let [there, back] = [(a, b), (b, a)].map(|(from, to)| lengths[from][piece.landmarks[to]]);
        (there.midpoint(back) / unit).powi(2)
    });
    let factors = factors(&squared, components);
    let mut places = Array2::zeros((piece.points.len(), components));
    for (from_landmark, factors) in lengths.iter().zip(factors.rows()) {
        for (mut place, &point) in places.rows_mut().into_iter().zip(&piece.points) {
            place.scaled_add((from_landmark[point] / unit).powi(2), &factors);
        }
    }
    let mut places = on_principal_axes(places);
    mirror_by_landmarks(&mut places, piece);
    places * unit
}

/// A point's squared lengths to the landmarks, times these, give its place up to a shift.
fn factors(squared: &Array2<f64>, components: usize) -> Array2<f64> {
    let count = squared.nrows();
    let means = squared.sum_axis(Axis(0)) / count as f64;
    let mean = means.sum() / count as f64;
    let products = Array2::from_shape_fn(squared.dim(), |(a, b)| {
        (means[a] + means[b] - mean - squared[[a, b]]) / 2.0
    });
    let (variances, axes) = eigenpairs(&products);
    // Errors give variances of both signs. Dividing by one of those would make a line fuzzy.
    let errors = (-2.0 * variances[count - 1]).clamp(0.0, SLIGHT * variances[0].abs());
    let least = errors.max(ROUNDING);
    let mut factors = Array2::zeros((count, components));
    for axis in (0..components.min(count)).filter(|&axis| variances[axis] > least) {
        let scale = -0.5 / variances[axis].sqrt();
        factors
            .column_mut(axis)
            .scaled_add(scale, &axes.column(axis));
    }
    factors
}

fn on_principal_axes(mut places: Array2<f64>) -> Array2<f64> {
    let mean: Array1<f64> = places.sum_axis(Axis(0)) / places.nrows() as f64;
    places -= &mean;
    let (_, axes) = eigenpairs(&places.t().dot(&places));
    places.dot(&axes)
}

/// The first landmark that lies well out along an axis is on its negative side. Both methods have
/// the same landmarks, so like maps are mirrored alike.
fn mirror_by_landmarks(places: &mut Array2<f64>, piece: &Piece) {
    let row_of = |landmark: &usize| piece.points.partition_point(|point| point < landmark);
    let rows = Vec::from_iter(piece.landmarks.iter().map(row_of));
    for axis in 0..places.ncols() {
        let along = places.slice(s![.., axis]).select(Axis(0), &rows);
        let furthest = along.fold(0.0, |most: f64, value| most.max(value.abs()));
        if along.iter().find(|value| value.abs() > furthest / 2.0) > Some(&0.0) {
            places.column_mut(axis).mapv_inplace(|value| -value);
        }
    }
}

//! Coordinates for one piece of a graph, from the lengths to its landmarks.

use crate::cloud::pca::eigenpairs;
use ndarray::{Array1, Array2, Axis};

/// An axis with less than this share of the first one's variance may be only the lengths' errors.
const SLIGHT: f64 = 0.01;
const ROUNDING: f64 = 1e-12;

#[derive(Clone, Copy)]
pub(super) struct Landmark<'a> {
    pub(super) point: usize,
    /// Its place among the piece's points.
    pub(super) row: usize,
    /// From it to each point of the graph.
    pub(super) lengths: &'a [f64],
}

/// A row for each of the `points`, by classical scaling.
pub(super) fn coordinates(
    points: &[usize],
    landmarks: &[Landmark<'_>],
    components: usize,
) -> Array2<f64> {
    let from_the_first = points.iter().map(|&point| landmarks[0].lengths[point]);
    // In this unit no square overflows.
    let unit = from_the_first.fold(f64::MIN_POSITIVE, f64::max);
    let squared = Array2::from_shape_fn([landmarks.len(); 2], |(a, b)| {
        let [a, b] = [landmarks[a], landmarks[b]];
        (a.lengths[b.point].midpoint(b.lengths[a.point]) / unit).powi(2)
    });
    let factors = factors(&squared, components);
    let mut places = Array2::zeros((points.len(), components));
    for (landmark, factors) in landmarks.iter().zip(factors.rows()) {
        for (mut place, &point) in places.rows_mut().into_iter().zip(points) {
            place.scaled_add((landmark.lengths[point] / unit).powi(2), &factors);
        }
    }
    upright(places * unit, landmarks)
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

/// Centred, with the axis of greatest spread first.
pub(super) fn upright(mut places: Array2<f64>, landmarks: &[Landmark<'_>]) -> Array2<f64> {
    let mean: Array1<f64> = places.sum_axis(Axis(0)) / places.nrows() as f64;
    places -= &mean;
    let scaled = &places / places.fold(f64::MIN_POSITIVE, |most, value| most.max(value.abs()));
    let (_, axes) = eigenpairs(&scaled.t().dot(&scaled));
    let mut places = places.dot(&axes);
    mirror_by_landmarks(&mut places, landmarks);
    places
}

/// The first landmark that lies well out along an axis is on its negative side. Both methods have
/// the same landmarks, so like maps are mirrored alike.
fn mirror_by_landmarks(places: &mut Array2<f64>, landmarks: &[Landmark<'_>]) {
    let rows = Vec::from_iter(landmarks.iter().map(|landmark| landmark.row));
    for axis in 0..places.ncols() {
        let along = places.column(axis).select(Axis(0), &rows);
        let furthest = along.fold(0.0, |most: f64, value| most.max(value.abs()));
        if along.iter().find(|value| value.abs() > furthest / 2.0) > Some(&0.0) {
            places.column_mut(axis).mapv_inplace(|value| -value);
        }
    }
}

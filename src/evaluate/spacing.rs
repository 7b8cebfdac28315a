//! How far apart a cloud's points lie, for drawing and for the ε slider.

use crate::graph::{Metric, Space};
use crate::numeric::some_indices;
use crate::{Progress, Result};
use ndarray::{ArcArray2, Axis};

/// A larger cloud is shown without being indexed, since it may well be cropped first.
pub(super) const MOST_INDEXED: usize = 300_000;
const SAMPLE: usize = 100_000;

/// The radius within which a typical point has so many `neighbours`. Of a large cloud it is
/// estimated from a sample, and from how the radius grows there with the number of neighbours.
pub(super) fn radius_holding(
    points: &ArcArray2<f64>,
    metric: Metric,
    neighbours: usize,
    progress: &Progress,
) -> Result<f64> {
    const FEW_AND_MANY: [usize; 2] = [4, 32];
    let len = points.nrows();
    if len <= MOST_INDEXED {
        return Space::new(points.clone(), metric, progress)?.radius_holding(neighbours, progress);
    }
    let sample = points.select(Axis(0), &some_indices(len, SAMPLE));
    let space = Space::new(sample, metric, progress)?;
    let [few, many] = FEW_AND_MANY.map(|count| count as f64);
    let [near, far] = FEW_AND_MANY.map(|count| space.radius_holding(count, progress));
    let (near, far) = (near?, far?);
    if near == 0.0 {
        return Ok(0.0);
    }
    let exponent = libm::log(far / near) / libm::log(many / few);
    let in_the_sample = (neighbours * SAMPLE) as f64 / len as f64;
    Ok(near * libm::pow(in_the_sample / few, exponent))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cloud::Shape;

    #[test]
    fn a_sample_tells_the_spacing_of_a_large_surface() {
        let points = Shape::HalfSphere
            .sample(1_000_000, 0.0, 1)
            .unwrap()
            .points();
        let found = radius_holding(&points, Metric::Euclidean, 30, &Progress::new()).unwrap();
        // The cap of this radius has 30 points' share of the area.
        let exact = (2.0 * 30.0 / 1e6_f64).sqrt();
        assert!((found / exact - 1.0).abs() < 0.15, "{found} for {exact}");
    }
}

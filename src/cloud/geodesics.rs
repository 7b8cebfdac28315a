//! Exact lengths and areas on the generated shapes, to judge computed ones by.

use super::shapes::{
    HELIX_RISE_PER_RADIAN, HOLE_RADIUS, ROLL_END_ANGLE, ROLL_START_ANGLE, ROLL_WIDTH, Shape,
    spiral_length,
};
use crate::numeric::squared_distance;
use std::f64::consts::{PI, TAU};

impl Shape {
    /// The length of the shortest path within the noise-free shape between two of its points.
    /// `None` for the shapes that are not a surface or a curve.
    ///
    /// ```
    /// use peikonal::cloud::Shape;
    ///
    /// let pole_to_rim = Shape::HalfSphere.geodesic(&[0.0, 0.0, 1.0], &[1.0, 0.0, 0.0]).unwrap();
    /// assert!((pole_to_rim - std::f64::consts::FRAC_PI_2).abs() < 1e-12);
    /// ```
    ///
    /// # Panics
    /// If a point has fewer coordinates than the shape.
    pub fn geodesic(self, a: &[f64], b: &[f64]) -> Option<f64> {
        match self {
            Self::Disc => Some(squared_distance(a, b).sqrt()),
            Self::Ring => Some(around_hole(a, b)),
            Self::HalfSphere => Some(angle_between(a, b)),
            Self::SwissRoll => {
                let along = |point: &[f64]| spiral_length(point[0].hypot(point[2]));
                Some((along(a) - along(b)).hypot(a[1] - b[1]))
            }
            Self::Helix => {
                let angle = (a[2] - b[2]).abs() / HELIX_RISE_PER_RADIAN;
                Some(angle * HELIX_RISE_PER_RADIAN.hypot(1.0))
            }
            _ => None,
        }
    }

    /// Whether [`Self::geodesic`] knows this shape.
    pub(crate) fn has_geodesics(self) -> bool {
        let anywhere = [1.0; 3];
        self.geodesic(&anywhere, &anywhere).is_some()
    }

    /// How far a point of a surface or curve is from its edge.
    pub(crate) fn distance_to_rim(self, point: &[f64]) -> Option<f64> {
        match self {
            Self::Disc => Some(1.0 - norm(point)),
            Self::Ring => Some((1.0 - norm(point)).min(norm(point) - HOLE_RADIUS)),
            Self::HalfSphere => Some((point[2] / norm(point)).asin()),
            _ => None,
        }
    }

    /// The area of the shapes that are surfaces.
    pub(crate) fn area(self) -> Option<f64> {
        match self {
            Self::Disc => Some(PI),
            Self::Ring => Some(PI * (1.0 - HOLE_RADIUS * HOLE_RADIUS)),
            Self::HalfSphere => Some(TAU),
            Self::SwissRoll => {
                let length = spiral_length(ROLL_END_ANGLE) - spiral_length(ROLL_START_ANGLE);
                Some(ROLL_WIDTH * length)
            }
            _ => None,
        }
    }
}

fn norm(point: &[f64]) -> f64 {
    point.iter().map(|value| value * value).sum::<f64>().sqrt()
}

fn angle_between(a: &[f64], b: &[f64]) -> f64 {
    let a_norm = norm(a);
    let b_norm = norm(b);
    let squared_chord: f64 = a
        .iter()
        .zip(b)
        .map(|(a, b)| (a / a_norm - b / b_norm).powi(2))
        .sum();
    2.0 * (squared_chord.sqrt() / 2.0).min(1.0).asin()
}

/// A straight line if it misses the hole; otherwise two tangents and the arc between them.
fn around_hole(a: &[f64], b: &[f64]) -> f64 {
    let radii = [a, b].map(|point| norm(point).max(HOLE_RADIUS));
    // Between a tangent's two ends, as seen from the centre.
    let [a_angle, b_angle] = radii.map(|radius| (HOLE_RADIUS / radius).acos());
    let arc = angle_between(a, b) - (a_angle + b_angle);
    if arc <= 0.0 {
        return squared_distance(a, b).sqrt();
    }
    let tangent_length = |radius: f64| (radius * radius - HOLE_RADIUS * HOLE_RADIUS).sqrt();
    let [a_length, b_length] = radii.map(tangent_length);
    HOLE_RADIUS * arc + (a_length + b_length)
}

//! The tangent plane at a point, from a quadric fitted to its neighbours.

use super::sample::Sample;
use super::spread::Spread;
use glam::DVec3;
use nalgebra::{Matrix6, Vector6};

/// How many neighbours the quadric is fitted to.
const FITTED: usize = 14;
const TERMS: usize = 6;
/// With fewer beyond the quadric's terms, the surface cannot be told from the noise.
const FEWEST_SPARE_POINTS: f64 = 3.0;
/// Keeps the fit flat where the neighbours do not decide its curvature.
const STIFFNESS: f64 = 1e-3;

#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Tangent {
    /// Of either sign.
    pub(crate) normal: DVec3,
    /// How far the quadric is above the point, along the normal.
    pub(crate) height: f64,
    /// The root mean square distance of the neighbours from the quadric.
    pub(crate) roughness: f64,
    /// The root mean square distance of the neighbours from their mean.
    pub(crate) radius: f64,
}

impl Tangent {
    pub(super) fn at(sample: &Sample, node: u32) -> Self {
        Self::fitted_to(sample.offsets(node, FITTED))
    }

    /// `offsets` lead from the point to its neighbours.
    #[inline]
    pub(crate) fn fitted_to(offsets: impl Iterator<Item = DVec3> + Clone) -> Self {
        let with_the_point = offsets.chain([DVec3::ZERO]);
        let spread = Spread::of(with_the_point.clone());
        let normal = spread.normal();
        let (east, north) = normal.any_orthonormal_pair();
        let radius = spread.variance.sqrt();
        let flat = Self {
            normal,
            radius,
            ..Self::default()
        };

        // The normal equations for z as a quadratic in x and y. Only the lower triangle is filled.
        let mut products = Matrix6::<f64>::zeros();
        let mut heights = Vector6::<f64>::zeros();
        let mut squared_heights = 0.0;
        for offset in with_the_point {
            let scaled = offset / radius;
            let (x, y, z) = (scaled.dot(east), scaled.dot(north), scaled.dot(normal));
            let terms = [1.0, x, y, x * x, x * y, y * y];
            for column in 0..TERMS {
                for row in column..TERMS {
                    products[(row, column)] += terms[row] * terms[column];
                }
                heights[column] += terms[column] * z;
            }
            squared_heights += z * z;
        }
        let count = products[(0, 0)];
        let spare = count - TERMS as f64;
        if spare < FEWEST_SPARE_POINTS {
            return flat;
        }
        for term in 1..TERMS {
            products[(term, term)] += STIFFNESS * count;
        }
        let Some(factors) = products.cholesky() else {
            return flat;
        };
        let quadric = factors.solve(&heights);
        let unexplained = squared_heights - quadric.dot(&heights);
        Self {
            normal: (normal - east * quadric[1] - north * quadric[2]).normalize(),
            height: quadric[0] * radius,
            roughness: (unexplained.max(0.0) / spare).sqrt() * radius,
            radius,
        }
    }
}

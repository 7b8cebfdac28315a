//! The tangent plane at a point, from a quadric fitted to its neighbours.

use super::sample::Sample;
use super::spread::Spread;
use glam::DVec3;
use nalgebra::{Matrix6, Vector6};

/// How many neighbours the quadric is fitted to.
const FITTED: usize = 14;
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
        let mut fit = QuadricFit::default();
        for offset in with_the_point {
            let scaled = offset / radius;
            fit.add(scaled.dot(east), scaled.dot(north), scaled.dot(normal));
        }
        let Some(quadric) = fit.solve() else {
            return Self {
                normal,
                radius,
                ..Self::default()
            };
        };
        Self {
            normal: (normal - east * quadric.slope[0] - north * quadric.slope[1]).normalize(),
            height: quadric.height * radius,
            roughness: quadric.roughness * radius,
            radius,
        }
    }
}

/// The normal equations for z as a quadratic in x and y.
#[derive(Default)]
struct QuadricFit {
    /// Only the lower triangle is filled.
    products: Matrix6<f64>,
    heights: Vector6<f64>,
    squared_heights: f64,
}

/// A fitted quadric, at the origin.
struct Quadric {
    height: f64,
    slope: [f64; 2],
    roughness: f64,
}

impl QuadricFit {
    #[inline(always)]
    fn add(&mut self, x: f64, y: f64, z: f64) {
        let terms = [1.0, x, y, x * x, x * y, y * y];
        for column in 0..terms.len() {
            for row in column..terms.len() {
                self.products[(row, column)] += terms[row] * terms[column];
            }
            self.heights[column] += terms[column] * z;
        }
        self.squared_heights += z * z;
    }

    /// `None` with too few points to tell the surface from the noise.
    fn solve(mut self) -> Option<Quadric> {
        const TERMS: usize = 6;
        let count = self.products[(0, 0)];
        let spare = count - TERMS as f64;
        if spare < 3.0 {
            return None;
        }
        for term in 1..TERMS {
            self.products[(term, term)] += STIFFNESS * count;
        }
        let coefficients = self.products.cholesky()?.solve(&self.heights);
        let unexplained = self.squared_heights - coefficients.dot(&self.heights);
        Some(Quadric {
            height: coefficients[0],
            slope: [coefficients[1], coefficients[2]],
            roughness: (unexplained.max(0.0) / spare).sqrt(),
        })
    }
}

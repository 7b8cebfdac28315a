//! The right side that gives a front slope 1, from the front's direction and curvature.
//!
//! Around a point, a front is taken to be a circle. If it comes from the direction −g with
//! curvature κ, a neighbour at offset x and length l is higher by the δ with
//! `δ = g·x + κ (l² − δ²) / 2`. That is linear in g and κ, so they can be fitted to any rough
//! solution. With g scaled to length 1, it then tells how far below the point each neighbour should
//! lie, however unevenly they are spread.

use crate::Result;
use crate::graph::{Graph, SurfaceMap};
use crate::solve::{FaceLengths, Method, Solution, Solver};
use glam::{DMat3, DVec2, DVec3};
use std::f64::consts::PI;
use std::ops::Range;
use std::sync::Arc;

/// A neighbour that differs by more than this many times its distance says nothing of the front.
const STEEPEST_FITTED: f64 = 2.0;
/// Pulls g and κ towards 0 where the neighbours do not decide them, as on a curve.
const DAMPING: f64 = 1e-4;
/// Bounds on the curvature, per reach.
const TIGHTEST_BEHIND_A_CORNER: f64 = 1.5;
const MOST_HOLLOW: f64 = -0.7;
/// Among copies of one point every edge has length 0, and the right side must still be positive.
pub(super) const LEAST_RIGHT_SIDE: f64 = 1e-290;

/// p-eikonal lengths, by whichever fit.
pub(super) struct MeasuredLengths {
    /// That of the last solve.
    pub(super) solver: Solver,
    pub(super) solution: Solution,
    /// The share by which they differ from Dijkstra's on the same graph.
    pub(super) disagreement: f64,
    /// On a mesh, the fronts that they follow.
    pub(super) over_faces: Option<Arc<FaceLengths>>,
}

/// The equation with a right side that is in node order.
pub(super) fn solver_with(graph: &Graph, p: f64, right_side: &[f64]) -> Result<Solver> {
    let f = graph.numbering().by_point(right_side);
    Solver::new(graph, Method::PEikonal(p))?.with_right_side(&f)
}

/// A surface graph's edges as offsets on a flat map around each node.
pub(super) struct LocalMaps<'a> {
    pub(super) graph: &'a Graph,
    pub(super) surface_map: &'a SurfaceMap,
    pub(super) lengths: &'a [f64],
}

/// In units of the node's reach.
struct FittedCircle {
    /// Of length 1, away from the sources.
    direction: DVec2,
    curvature: f64,
}

impl LocalMaps<'_> {
    fn edges(&self, node: u32) -> Range<usize> {
        self.graph.outgoing().span(node)
    }

    /// The radius of the disc whose points lie as far off, on average, as the node's neighbours.
    pub(super) fn reach(&self, node: u32) -> f64 {
        let rows = self.graph.outgoing();
        let mut weights = 0.0;
        let mut lengths = 0.0;
        for edge in self.edges(node) {
            weights += rows.weight(edge);
            lengths += rows.weight(edge) * self.lengths[edge];
        }
        if lengths > 0.0 {
            1.5 * lengths / weights
        } else {
            0.0
        }
    }

    /// `Σ w · drop^p` over the neighbours that the front around `node` has passed.
    /// `u` is in node order.
    pub(super) fn right_side(&self, u: &[f64], node: u32, reach: f64, p: f64) -> f64 {
        let rows = self.graph.outgoing();
        let term = |edge: usize| rows.weight(edge) * power(self.lengths[edge], p);
        let sum = self.fitted_drops(u, node, reach, p);
        if sum > 0.0 {
            return sum;
        }
        // With no front to go by, as across a bridge, lower neighbours count as straight behind.
        let is_lower = |&edge: &usize| u[rows.targets[edge] as usize] < u[node as usize];
        let sum: f64 = self.edges(node).filter(is_lower).map(term).sum();
        if sum > 0.0 {
            return sum;
        }
        let from_any_side = mean_cosine_power(self.surface_map.dimension as f64, p);
        let sum: f64 = self.edges(node).map(term).sum();
        (from_any_side * sum).max(LEAST_RIGHT_SIDE)
    }

    /// 0 where no front can be fitted.
    fn fitted_drops(&self, u: &[f64], node: u32, reach: f64, p: f64) -> f64 {
        let Some(front) = self.fit(u, node, reach) else {
            return 0.0;
        };
        let rows = self.graph.outgoing();
        let per_reach = 1.0 / reach;
        let mut sum = 0.0;
        for edge in self.edges(node) {
            let length = self.lengths[edge] * per_reach;
            let ahead = length * front.direction.dot(self.surface_map.bearings[edge].unit());
            let drop = front.drop_to(ahead, length);
            sum += rows.weight(edge) * power(if drop > 0.0 { drop } else { 0.0 }, p);
        }
        sum * power(reach, p)
    }

    fn fit(&self, u: &[f64], node: u32, reach: f64) -> Option<FittedCircle> {
        let here = u[node as usize];
        let rows = self.graph.outgoing();
        let per_reach = 1.0 / reach;
        let mut squares = DVec3::ZERO;
        // Of the first term with the second, the second with the third, the third with the first.
        let mut products = DVec3::ZERO;
        let mut rises = DVec3::ZERO;
        for edge in self.edges(node) {
            let length = self.lengths[edge] * per_reach;
            let rise = (u[rows.targets[edge] as usize] - here) * per_reach;
            // Ahead of the point the front may meet another, so only what is behind it counts.
            // Half do, so a branch would often be mispredicted.
            let counts = (rise < 0.0) & (-rise < STEEPEST_FITTED * length);
            let rise = if counts { rise } else { 0.0 };
            let offset = self.surface_map.bearings[edge].unit() * length;
            let terms = offset.extend((length * length - rise * rise).max(0.0) / 2.0);
            let weighted = terms * (rows.weight(edge) * f64::from(counts));
            squares += weighted * terms;
            products += weighted * DVec3::new(terms.y, terms.z, terms.x);
            rises += weighted * rise;
        }
        let squares = squares + DAMPING * (squares.x + squares.y);
        let matrix = DMat3::from_cols(
            DVec3::new(squares.x, products.x, products.z),
            DVec3::new(products.x, squares.y, products.y),
            DVec3::new(products.z, products.y, squares.z),
        );
        let solution = matrix.try_inverse()? * rises;
        let slope = solution.truncate().length();
        // No front is tighter than one straight from the source, except just behind a corner.
        let tightest = f64::max(reach / here, TIGHTEST_BEHIND_A_CORNER);
        Some(FittedCircle {
            direction: solution.truncate().try_normalize()?,
            curvature: (solution.z / slope).clamp(MOST_HOLLOW, tightest),
        })
    }
}

#[inline(always)]
pub(super) fn power(value: f64, p: f64) -> f64 {
    if p == 1.0 { value } else { libm::pow(value, p) }
}

impl FittedCircle {
    /// How far below the point lies a neighbour at this `length`, and this far `ahead` of it.
    #[inline(always)]
    fn drop_to(&self, ahead: f64, length: f64) -> f64 {
        let reach = 2.0 * ahead + self.curvature * length * length;
        -reach / (1.0 + (1.0 + self.curvature * reach).max(0.0).sqrt())
    }
}

/// The mean of `max(cos θ, 0)^p` over all directions in `d` dimensions.
pub(super) fn mean_cosine_power(d: f64, p: f64) -> f64 {
    let ln_gammas =
        libm::lgamma(d / 2.0) + libm::lgamma((p + 1.0) / 2.0) - libm::lgamma((d + p) / 2.0);
    libm::exp(ln_gammas) / (2.0 * PI.sqrt())
}

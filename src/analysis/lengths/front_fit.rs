//! The right side that gives a front slope 1, from the front's direction and curvature.
//!
//! Around a point, a front is taken to be a circle. If it comes from the direction −g with
//! curvature κ, a neighbour at offset x and length l is higher by the δ with
//! `δ = g·x + κ (l² − δ²) / 2`. That is linear in g and κ, so they can be fitted to any rough
//! solution. With g scaled to length 1, it then tells how far below the point each neighbour should
//! lie, however unevenly they are spread.

use crate::graph::{Graph, SurfaceMap};
use crate::numeric::{in_pairs, larger, vectorised};
use crate::solve::{FaceLengths, Method, Solution, Solver};
use crate::{Progress, Result};
use glam::{DMat3, DVec2, DVec3};
use rayon::prelude::*;
use std::f64::consts::PI;
use std::sync::Arc;

/// How many edges are worked on at once.
const LANES: usize = 8;
/// How many nodes one parallel task takes.
const BLOCK: usize = 4096;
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
pub(super) fn solver_with(graph: &Graph, p: f64, right_side: Vec<f64>) -> Result<Solver> {
    Solver::new(graph, Method::PEikonal(p))?.with_right_side_by_node(right_side)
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

/// Some of a node's edges. Lanes that are left over have no weight.
#[derive(Clone, Copy, Default)]
struct Edges {
    weight: [f64; LANES],
    length: [f64; LANES],
    /// How much higher the neighbour is.
    rise: [f64; LANES],
    /// Its bearing.
    x: [f64; LANES],
    y: [f64; LANES],
}

impl LocalMaps<'_> {
    /// For each node, `Σ w · drop^p` over the neighbours that the front around it has passed.
    /// Both that and `u` are in node order.
    pub(super) fn right_side(&self, u: &[f64], p: f64, progress: &Progress) -> Result<Vec<f64>> {
        let mut right_side = vec![0.0; u.len()];
        let blocks = right_side.par_chunks_mut(BLOCK).enumerate();
        blocks.try_for_each(|(block, sums)| {
            let mut edges = Vec::new();
            vectorised(
                #[inline(always)]
                || {
                    for (node, sum) in ((block * BLOCK) as u32..).zip(sums) {
                        self.gather(u, node, &mut edges);
                        *sum = fitted_drops(&edges, u[node as usize], p);
                        if sum.is_nan() || *sum <= 0.0 {
                            *sum = self.without_a_front(u, node, p);
                        }
                    }
                },
            );
            progress.check()
        })?;
        Ok(right_side)
    }

    #[inline(always)]
    fn gather(&self, u: &[f64], node: u32, edges: &mut Vec<Edges>) {
        let rows = self.graph.outgoing();
        let span = rows.span(node);
        edges.clear();
        edges.resize(span.len().div_ceil(LANES), Edges::default());
        for (place, edge) in span.enumerate() {
            let (some, lane) = (&mut edges[place / LANES], place % LANES);
            some.weight[lane] = rows.weight(edge);
            some.length[lane] = self.lengths[edge];
            some.rise[lane] = u[rows.targets[edge] as usize] - u[node as usize];
            [some.x[lane], some.y[lane]] = self.surface_map.bearings[edge].unit().into();
        }
    }

    /// With no front to go by, as across a bridge, lower neighbours count as straight behind.
    #[cold]
    fn without_a_front(&self, u: &[f64], node: u32, p: f64) -> f64 {
        let rows = self.graph.outgoing();
        let term = |edge: usize| rows.weight(edge) * power(self.lengths[edge], p);
        let is_lower = |&edge: &usize| u[rows.targets[edge] as usize] < u[node as usize];
        let sum: f64 = rows.span(node).filter(is_lower).map(term).sum();
        if sum > 0.0 {
            return sum;
        }
        let from_any_side = mean_cosine_power(self.surface_map.dimension as f64, p);
        let sum: f64 = rows.span(node).map(term).sum();
        (from_any_side * sum).max(LEAST_RIGHT_SIDE)
    }
}

/// Each of the sums of `terms` over all edges. It is given some edges and a lane.
#[inline(always)]
fn sums_over<const N: usize>(
    edges: &[Edges],
    terms: impl Fn(&Edges, usize) -> [f64; N],
) -> [f64; N] {
    let mut sums = [[0.0; LANES]; N];
    for some in edges {
        for lane in 0..LANES {
            for (sum, term) in sums.iter_mut().zip(terms(some, lane)) {
                sum[lane] += term;
            }
        }
    }
    let mut totals = [0.0; N];
    for (total, lanes) in totals.iter_mut().zip(sums) {
        *total = in_pairs(lanes, |a, b| a + b);
    }
    totals
}

/// For a node whose value is `here`; 0 where no front can be fitted.
#[inline(always)]
fn fitted_drops(edges: &[Edges], here: f64, p: f64) -> f64 {
    let [weights, lengths] = sums_over(
        edges,
        #[inline(always)]
        |some, lane| [some.weight[lane], some.weight[lane] * some.length[lane]],
    );
    // The radius of the disc whose points lie as far off, on average, as the neighbours.
    let reach = 1.5 * lengths / weights;
    let Some(front) = FittedCircle::behind(edges, here, reach) else {
        return 0.0;
    };
    let per_reach = 1.0 / reach;
    let [sum] = match p {
        1.0 => sums_over(
            edges,
            #[inline(always)]
            |some, lane| [some.weight[lane] * front.drop_to(some, lane, per_reach)],
        ),
        _ => sums_over(edges, |some, lane| {
            [some.weight[lane] * power(front.drop_to(some, lane, per_reach), p)]
        }),
    };
    sum * power(reach, p)
}

impl FittedCircle {
    #[inline(always)]
    fn behind(edges: &[Edges], here: f64, reach: f64) -> Option<Self> {
        let per_reach = 1.0 / reach;
        let sums = sums_over(
            edges,
            #[inline(always)]
            |some, lane| {
                let (length, rise) = (some.length[lane] * per_reach, some.rise[lane] * per_reach);
                // Ahead of the point the front may meet another, so only what is behind it counts.
                let counts = (rise < 0.0) & (-rise < STEEPEST_FITTED * length);
                let rise = if counts { rise } else { 0.0 };
                let weight = if counts { some.weight[lane] } else { 0.0 };
                let (x, y) = (some.x[lane] * length, some.y[lane] * length);
                let z = larger(length * length - rise * rise, 0.0) / 2.0;
                let (wx, wy, wz) = (weight * x, weight * y, weight * z);
                [
                    wx * x,
                    wy * y,
                    wz * z,
                    wx * y,
                    wy * z,
                    wz * x,
                    wx * rise,
                    wy * rise,
                    wz * rise,
                ]
            },
        );
        // The products are of the first term with the second, the second with the third, and the
        // third with the first.
        let [squares, products, rises] = [0, 3, 6].map(|first| DVec3::from_slice(&sums[first..]));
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
        Some(Self {
            direction: solution.truncate().try_normalize()?,
            curvature: (solution.z / slope).clamp(MOST_HOLLOW, tightest),
        })
    }

    /// How far below the point the neighbour in this `lane` lies; 0 if it is ahead.
    #[inline(always)]
    fn drop_to(&self, some: &Edges, lane: usize, per_reach: f64) -> f64 {
        let length = some.length[lane] * per_reach;
        let ahead = length * (self.direction.x * some.x[lane] + self.direction.y * some.y[lane]);
        let reach = 2.0 * ahead + self.curvature * length * length;
        let drop = -reach / (1.0 + larger(1.0 + self.curvature * reach, 0.0).sqrt());
        larger(drop, 0.0)
    }
}

#[inline(always)]
pub(super) fn power(value: f64, p: f64) -> f64 {
    if p == 1.0 { value } else { libm::pow(value, p) }
}

/// The mean of `max(cos θ, 0)^p` over all directions in `d` dimensions.
pub(super) fn mean_cosine_power(d: f64, p: f64) -> f64 {
    let ln_gammas =
        libm::lgamma(d / 2.0) + libm::lgamma((p + 1.0) / 2.0) - libm::lgamma((d + p) / 2.0);
    libm::exp(ln_gammas) / (2.0 * PI.sqrt())
}

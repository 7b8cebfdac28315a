//! p-eikonal distances in the units of the coordinates.
//!
//! A right side made from the edge lengths gives u a slope of 1 only where the front is straight and
//! the neighbours lie evenly around a point. A front that curves, as around a source, has fewer
//! neighbours behind it than that, and comes out too long. So the slope that the solution really
//! has is measured at every point, the right side is divided by it, and the equation is solved again.
//! What an impossibly steep edge takes from a point's right side is given back at the same time.

use crate::cloud::row_of;
use crate::error::ensure;
use crate::graph::Graph;
use crate::numeric::{quantile, some_indices};
use crate::solve::{Front, Method, Solution, Solver, Sources, check_exponent};
use crate::{Progress, Result};
use nalgebra::{DMatrix, DVector, Matrix3, Vector3};
use ndarray::ArcArray2;
use rayon::prelude::*;
use std::ops::ControlFlow;

const CORRECTIONS: usize = 2;
/// Where two fronts meet, the measured slope is too small and says nothing; this bounds the harm.
const SLOPES: [f64; 2] = [0.8, 2.0];
/// A drop of more than this many times a point's longest edge is not to a true neighbour.
const STEEPEST: f64 = 3.0;

/// The dimension of the surface that the points lie on, from how their number grows with the radius.
///
/// # Errors
/// If the graph has no coordinates.
pub fn intrinsic_dimension(graph: &Graph) -> Result<usize> {
    let ambient = graph.coordinates()?.ncols();
    let (mut within_radius, mut within_half) = (0.0, 0.0);
    for node in some_indices(graph.len(), 2000)
        .into_iter()
        .map(|node| node as u32)
    {
        let mut lengths: Vec<f64> = graph
            .outgoing()
            .span(node)
            .map(|edge| graph.length(node, edge))
            .filter(|&length| length > 0.0)
            .collect();
        // Short of the longest edge, which another point may have chosen.
        let radius = quantile(&mut lengths, 0.7).unwrap_or(0.0);
        within_radius += lengths.iter().filter(|&&length| length < radius).count() as f64;
        within_half += lengths
            .iter()
            .filter(|&&length| length < 0.5 * radius)
            .count() as f64;
    }
    Ok(((within_radius / within_half).log2().round() as usize).clamp(1, ambient))
}

/// The p-eikonal distance from `sources` along a surface of this `dimension`, in the units of the
/// coordinates. Wrong edges barely change it. Costs three solves and a few passes over the edges.
///
/// The sources' built neighbours start at their straight-line distance. As with density, the right
/// side comes from the built edges, and the equation is solved on all edges.
///
/// ```
/// use peikonal::{Progress, analysis::lengths, cloud::Shape, graph::*};
///
/// let progress = Progress::new();
/// let dome = Shape::HalfSphere.sample(4000, 0.0, 1)?;
/// let space = Space::new(dome.points(), Metric::Euclidean, &progress)?;
/// let graph = Graph::epsilon_ball(&space, 0.2, Kernel::Uniform, &progress)?;
/// let measured = lengths(&graph, &[0], 1.0, 2, &progress)?.values()[1];
/// let exact = Shape::HalfSphere.geodesic(dome.point(0), dome.point(1)).unwrap();
/// assert!((measured / exact - 1.0).abs() < 0.05);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If the graph has no coordinates, p is not in (0, 16], the dimension is 0 or above the coordinates', or a source is out of range.
pub fn lengths(
    graph: &Graph,
    sources: &[usize],
    p: f64,
    dimension: usize,
    progress: &Progress,
) -> Result<Solution> {
    Ok(
        lengths_watched(graph, sources, p, dimension, progress, &mut |_| {
            ControlFlow::Continue(())
        })?
        .1,
    )
}

/// Like [`lengths`], with the last solver; `watch` sees every solve.
pub(crate) fn lengths_watched(
    graph: &Graph,
    sources: &[usize],
    p: f64,
    dimension: usize,
    progress: &Progress,
    watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
) -> Result<(Solver, Solution)> {
    check_exponent(p)?;
    ensure!(
        p <= 16.0,
        "lengths need a p of at most 16, not {p}; 1 is the most robust usual choice"
    );
    let points = graph.coordinates()?;
    ensure!(
        (1..=points.ncols()).contains(&dimension),
        "the surface's dimension must be from 1 to {}, not {dimension}",
        points.ncols()
    );
    ensure!(
        sources.iter().all(|&source| source < graph.len()),
        "a source is out of range: the graph has {} points, counted from 0",
        graph.len()
    );
    let numbering = graph.numbering();
    let ball = |&source: &usize| {
        let node = numbering.node(source);
        graph
            .outgoing()
            .span(node)
            .map(move |edge| {
                (
                    numbering.point(graph.outgoing().targets[edge]),
                    graph.length(node, edge),
                )
            })
            .chain([(source, 0.0)])
    };
    let start = Sources::with_values(sources.iter().flat_map(ball));
    let mut honest = straight_front_right_side(graph, p, dimension, progress)?;
    let (mut right_side, mut corrections) = (honest.clone(), 0);
    loop {
        let solver = Solver::new(graph, Method::PEikonal(p))?
            .with_right_side(&numbering.by_point(&right_side))?;
        let solution = solver.solve_watched(&start, progress, &mut *watch)?;
        if corrections == CORRECTIONS {
            return Ok((solver, solution));
        }
        let u = numbering.by_node(solution.values());
        honest
            .par_iter_mut()
            .zip(&mut right_side)
            .enumerate()
            .try_for_each(|(node, (honest, f))| {
                let slope = slope_at(graph, points, &u, node as u32, dimension)
                    .filter(|slope| slope.is_finite());
                *honest /= libm::pow(slope.unwrap_or(1.0).clamp(SLOPES[0], SLOPES[1]), p);
                *f = *honest + impossible_pull(graph, points, &u, node as u32, p);
                progress.check()
            })?;
        corrections += 1;
    }
}

/// The part of `node`'s equation that comes from neighbours lower than any slope near 1 could explain.
fn impossible_pull(graph: &Graph, points: &ArcArray2<f64>, u: &[f64], node: u32, p: f64) -> f64 {
    let reach = graph
        .incoming()
        .row(node)
        .map(|edge| crate::graph::distance(points, node, edge.0))
        .fold(0.0, f64::max);
    let drops = graph
        .edges_into(node)
        .map(|(other, weight)| (u[node as usize] - u[other as usize], weight));
    drops
        .filter(|&(drop, _)| reach > 0.0 && drop.is_finite() && drop > STEEPEST * reach)
        .map(|(drop, weight)| weight * libm::pow(drop, p))
        .sum()
}

/// `c · Σ w·|x_i − x_j|^p`, where c is the mean of `max(cos θ, 0)^p` over all directions.
fn straight_front_right_side(
    graph: &Graph,
    p: f64,
    dimension: usize,
    progress: &Progress,
) -> Result<Vec<f64>> {
    let (points, d) = (graph.coordinates()?, dimension as f64);
    let c = libm::exp(
        libm::lgamma(d / 2.0) + libm::lgamma((p + 1.0) / 2.0) - libm::lgamma((d + p) / 2.0),
    ) / (2.0 * std::f64::consts::PI.sqrt());
    let power = |length: f64| {
        if p == 1.0 {
            length
        } else {
            libm::pow(length, p)
        }
    };
    let at = |node: u32| {
        let sum: f64 = graph
            .incoming()
            .row(node)
            .map(|(other, weight)| weight * power(crate::graph::distance(points, node, other)))
            .sum();
        // Among copies of one point every edge has length 0.
        progress.check().map(|()| (c * sum).max(1e-290))
    };
    (0..graph.len() as u32).into_par_iter().map(at).collect()
}

/// The slope of the plane that fits u best around `node`, within the `dimension` directions in which the neighbours spread most.
fn slope_at(
    graph: &Graph,
    points: &ArcArray2<f64>,
    u: &[f64],
    node: u32,
    dimension: usize,
) -> Option<f64> {
    let around = || {
        graph
            .incoming()
            .row(node)
            .map(|edge| edge.0 as usize)
            .chain([node as usize])
            .filter(|&other| u[other].is_finite())
    };
    let (count, origin) = (around().count(), row_of(points, node as usize));
    if count < dimension + 3 || u[node as usize].is_infinite() {
        return None;
    }
    let rise = |other: usize| u[other] - u[node as usize];
    // For each principal direction: the spread along it, and the squared covariance of u with it.
    let mut directions: Vec<(f64, f64)> = if points.ncols() <= 3 {
        let (mut sum, mut spread, mut pull, mut total_rise) =
            (Vector3::zeros(), Matrix3::zeros(), Vector3::zeros(), 0.0);
        for other in around() {
            let point = row_of(points, other);
            let offset = Vector3::from_fn(|axis, _| {
                point.get(axis).map_or(0.0, |value| value - origin[axis])
            });
            (sum, spread, pull, total_rise) = (
                sum + offset,
                spread + offset * offset.transpose(),
                pull + offset * rise(other),
                total_rise + rise(other),
            );
        }
        let eigen = (spread - sum * sum.transpose() / count as f64).symmetric_eigen();
        let along = eigen.eigenvectors.transpose() * (pull - sum * total_rise / count as f64);
        eigen
            .eigenvalues
            .iter()
            .zip(&along)
            .map(|(&spread, along)| (spread, along * along))
            .collect()
    } else {
        let offsets = around().flat_map(|other| {
            row_of(points, other)
                .iter()
                .zip(origin)
                .map(|(value, origin)| value - origin)
        });
        let mut offsets = DMatrix::from_iterator(points.ncols(), count, offsets);
        let mean = offsets.column_mean();
        offsets
            .column_iter_mut()
            .for_each(|mut offset| offset -= &mean);
        let rises = DVector::from_iterator(count, around().map(rise));
        // Of the two products, which share their eigenvalues, the smaller.
        let by_neighbour = count < points.ncols();
        let eigen = if by_neighbour {
            offsets.transpose() * &offsets
        } else {
            &offsets * offsets.transpose()
        }
        .symmetric_eigen();
        let along = eigen.eigenvectors.transpose()
            * if by_neighbour {
                rises
            } else {
                &offsets * rises
            };
        eigen
            .eigenvalues
            .iter()
            .zip(&along)
            .map(|(&spread, along)| {
                (
                    spread,
                    along * along * if by_neighbour { spread } else { 1.0 },
                )
            })
            .collect()
    };
    directions.sort_by(|a, b| b.0.total_cmp(&a.0));
    let spread_out = directions
        .iter()
        .take(dimension)
        .filter(|direction| direction.0 > 0.02 * directions[0].0);
    Some(
        spread_out
            .map(|(spread, squared_pull)| squared_pull / spread / spread)
            .sum::<f64>()
            .sqrt(),
    )
}

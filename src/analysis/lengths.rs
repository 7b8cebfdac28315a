//! p-eikonal distances in the units of the coordinates.
//!
//! A right side made from the edge lengths gives u a slope of 1 only where the front is straight
//! and the neighbours lie evenly around a point. A front that curves, as around a source, has fewer
//! neighbours behind it than that, and comes out too long. So the slope that the solution really
//! has is measured at every point, the right side is divided by it, and the equation is solved
//! again. What an impossibly steep edge takes from a point's right side is given back at the same
//! time.

use super::front_fit::{LEAST_RIGHT_SIDE, mean_cosine_power};
use super::slope::slope_at;
use super::stated_lengths::solver_for_stated_lengths;
use super::straight_line::{entry, raise_to_straight_line, share_with_guests};
use super::surface_lengths::surface_lengths;
use crate::error::ensure;
use crate::graph::{Graph, distance};
use crate::solve::{Front, Method, Solution, Solver, Sources, check_exponent};
use crate::{Progress, Result};
use ndarray::ArcArray2;
use rayon::prelude::*;
use std::ops::ControlFlow;

const LARGEST_EXPONENT: f64 = 16.0;
/// How often the right side is corrected and the equation solved again.
const CORRECTIONS: usize = 2;
/// Where two fronts meet, the measured slope is too small and says nothing; these bound the harm.
const LEAST_SLOPE: f64 = 0.8;
const GREATEST_SLOPE: f64 = 2.0;
/// A drop of more than this many times a point's longest edge is not to a true neighbour.
const STEEPEST_DROP: f64 = 3.0;

/// The p-eikonal distance from `sources` along a surface of this `dimension`, in the units of the
/// coordinates. Wrong edges barely change it.
///
/// On a graph that [follows the surface](crate::graph::EdgeRule::Surface), no length is below the
/// straight line, and edges across which the solution falls impossibly far are dropped.
///
/// The graph needs coordinates, or edges whose lengths a file or neighbour lists gave; on those the
/// result is Dijkstra's until edges are added. [`intrinsic_dimension`](super::intrinsic_dimension()) finds the
/// dimension. The sources' built neighbours start at their straight-line distance. As with density,
/// the right side comes from the built edges, and the equation is solved on all edges.
///
/// Costs three solves and a few passes over the edges.
///
/// ```
/// use peikonal::graph::{Graph, Kernel, Metric, Space};
/// use peikonal::{Progress, analysis::lengths, cloud::Shape};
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
/// If the edges have no lengths, p is not in (0, 16], the dimension is 0 or above the
/// coordinates', or a source is out of range.
pub fn lengths(
    graph: &Graph,
    sources: &[usize],
    p: f64,
    dimension: usize,
    progress: &Progress,
) -> Result<Solution> {
    let mut carry_on = |_: &Front<'_>| ControlFlow::Continue(());
    let measured = lengths_watched(graph, sources, p, dimension, progress, &mut carry_on)?;
    Ok(measured.solution)
}

pub(super) struct MeasuredLengths {
    /// That of the last solve.
    pub(super) solver: Solver,
    pub(super) solution: Solution,
    /// How far they are from Dijkstra's, as a share, where those were found on the way.
    pub(super) disagreement: Option<f64>,
}

/// Like [`lengths`]; `watch` sees every solve.
pub(super) fn lengths_watched(
    graph: &Graph,
    sources: &[usize],
    p: f64,
    dimension: usize,
    progress: &Progress,
    watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
) -> Result<MeasuredLengths> {
    check_exponent(p)?;
    ensure!(
        p <= LARGEST_EXPONENT,
        "lengths need a p of at most {LARGEST_EXPONENT}, not {p}; \
         1 is the most robust usual choice"
    );
    if graph.has_stated_lengths() {
        let sources = Sources::at(sources.iter().copied());
        let solver = solver_for_stated_lengths(graph, &sources, p, progress)?;
        return Ok(MeasuredLengths {
            solution: solver.solve_watched(&sources, progress, watch)?,
            solver,
            disagreement: None,
        });
    }
    let equation = LengthEquation::new(graph, p, dimension)?;
    let balls = source_balls(graph, sources)?;
    let mut measured = match graph.chart() {
        Some(chart) if !chart.is_solid() => {
            let found = surface_lengths(graph, chart, &balls, p, progress, watch)?;
            MeasuredLengths {
                solver: found.solver,
                solution: found.solution,
                disagreement: Some(found.disagreement),
            }
        }
        _ => equation.solve(&balls, progress, watch)?,
    };
    if let Some(chart) = graph.chart() {
        let values = measured.solution.values_mut();
        share_with_guests(graph, chart, values);
        raise_to_straight_line(graph, sources, values, progress)?;
    }
    Ok(measured)
}

/// The sources at 0, and their built neighbours at their straight-line distance.
fn source_balls(graph: &Graph, sources: &[usize]) -> Result<Sources> {
    let numbering = graph.numbering();
    let rows = graph.outgoing();
    let mut values = Vec::new();
    for &source in sources {
        let (node, start) = entry(graph, source)?;
        values.extend([(source, 0.0), (numbering.point(node), start)]);
        for edge in rows.span(node) {
            let neighbour = numbering.point(rows.targets[edge]);
            values.push((neighbour, start + graph.length(node, edge)));
        }
    }
    Ok(Sources::with_values(values))
}

/// f, in node order.
struct RightSide {
    /// What the true neighbours need for a slope of 1.
    honest: Vec<f64>,
    /// That, and what impossibly steep edges take.
    total: Vec<f64>,
}

struct LengthEquation<'a> {
    graph: &'a Graph,
    /// In node order.
    points: &'a ArcArray2<f64>,
    p: f64,
    dimension: usize,
}

impl<'a> LengthEquation<'a> {
    fn new(graph: &'a Graph, p: f64, dimension: usize) -> Result<Self> {
        let points = graph.coordinates()?;
        ensure!(
            (1..=points.ncols()).contains(&dimension),
            "the surface's dimension must be from 1 to {}, not {dimension}",
            points.ncols()
        );
        Ok(Self {
            graph,
            points,
            p,
            dimension,
        })
    }

    fn solve(
        &self,
        balls: &Sources,
        progress: &Progress,
        watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
    ) -> Result<MeasuredLengths> {
        let mut right_side = self.straight_front_right_side(progress)?;
        for _ in 0..CORRECTIONS {
            let solution = self
                .solver(&right_side)?
                .solve_watched(balls, progress, &mut *watch)?;
            self.correct(&mut right_side, &solution, progress)?;
        }
        let solver = self.solver(&right_side)?;
        Ok(MeasuredLengths {
            solution: solver.solve_watched(balls, progress, watch)?,
            solver,
            disagreement: None,
        })
    }

    fn solver(&self, right_side: &RightSide) -> Result<Solver> {
        let f = self.graph.numbering().by_point(&right_side.total);
        Solver::new(self.graph, Method::PEikonal(self.p))?.with_right_side(&f)
    }

    /// `c · Σ w·|x_i − x_j|^p`, where c is the mean of `max(cos θ, 0)^p` over all directions.
    fn straight_front_right_side(&self, progress: &Progress) -> Result<RightSide> {
        let c = mean_cosine_power(self.dimension as f64, self.p);
        let honest: Vec<f64> = (0..self.graph.len() as u32)
            .into_par_iter()
            .map(|node| {
                progress.check()?;
                Ok((c * self.length_powers(node)).max(LEAST_RIGHT_SIDE))
            })
            .collect::<Result<_>>()?;
        Ok(RightSide {
            total: honest.clone(),
            honest,
        })
    }

    /// `Σ w·|x_i − x_j|^p` over the built edges into `node`.
    fn length_powers(&self, node: u32) -> f64 {
        let power = |length: f64| {
            if self.p == 1.0 {
                length
            } else {
                libm::pow(length, self.p)
            }
        };
        let edges = self.graph.incoming().row(node);
        edges
            .map(|(other, weight)| weight * power(distance(self.points, node, other)))
            .sum()
    }

    /// Changes the right side so that the next solution's slope is nearer to 1 than this one's.
    fn correct(
        &self,
        right_side: &mut RightSide,
        solution: &Solution,
        progress: &Progress,
    ) -> Result<()> {
        let u = self.graph.numbering().by_node(solution.values());
        let nodes = right_side.honest.par_iter_mut().zip(&mut right_side.total);
        nodes.enumerate().try_for_each(|(node, (honest, total))| {
            *honest /= libm::pow(self.bounded_slope(&u, node as u32), self.p);
            *total = *honest + self.impossible_pull(&u, node as u32);
            progress.check()
        })
    }

    /// The slope of u at `node`, or 1 where it cannot be measured.
    fn bounded_slope(&self, u: &[f64], node: u32) -> f64 {
        match slope_at(self.graph, self.points, u, node, self.dimension) {
            Some(slope) if slope.is_finite() => slope.clamp(LEAST_SLOPE, GREATEST_SLOPE),
            _ => 1.0,
        }
    }

    /// The part of `node`'s equation that comes from neighbours lower than any slope near 1 could
    /// explain.
    fn impossible_pull(&self, u: &[f64], node: u32) -> f64 {
        let built_edges = self.graph.incoming().row(node);
        let longest = built_edges
            .map(|(other, _)| distance(self.points, node, other))
            .fold(0.0, f64::max);
        let mut pull = 0.0;
        for (other, weight) in self.graph.edges_into(node) {
            let drop = u[node as usize] - u[other as usize];
            if longest > 0.0 && drop.is_finite() && drop > STEEPEST_DROP * longest {
                pull += weight * libm::pow(drop, self.p);
            }
        }
        pull
    }
}

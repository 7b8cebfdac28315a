//! p-eikonal distances in the units of the coordinates.
//!
//! A right side made from the edge lengths gives u a slope of 1 only where the front is straight
//! and the neighbours lie evenly around a point. A front that curves, as around a source, has fewer
//! neighbours behind it than that, and comes out too long. So the slope that the solution really
//! has is measured at every point, the right side is divided by it, and the equation is solved
//! again.

use super::extent::Extent;
use super::front_fit::{LEAST_RIGHT_SIDE, MeasuredLengths, mean_cosine_power, power, solver_with};
use super::like_the_shortest::solved_like;
use super::nearby::Nearby;
use super::on_a_mesh::shortest_on_a_mesh;
use super::on_a_surface::surface_lengths;
use super::slope::Planes;
use super::starts::Starts;
use super::straight_line::{StraightLines, spread_from_the_surface};
use crate::analysis::along_edges::EdgeLengths;
use crate::analysis::necks::{DecidedGraph, NeckOptions};
use crate::error::ensure;
use crate::graph::{Graph, Waypoint, distance};
use crate::solve::{
    EdgeCost, FaceLengths, Front, Method, Solution, Solver, Sources, check_exponent,
};
use crate::{Progress, Result};
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::sync::Arc;

const LARGEST_EXPONENT: f64 = 16.0;
/// How often the right side is corrected and the equation solved again.
const CORRECTIONS: usize = 2;
/// Where two fronts meet, the measured slope is too small and says nothing; these bound the harm.
const LEAST_SLOPE: f64 = 0.8;
const GREATEST_SLOPE: f64 = 2.0;

/// The p-eikonal distance from `sources` along a surface of this `dimension`, in the units of the
/// coordinates. It goes round every [`Neck`](crate::analysis::Neck), so wrong edges barely change it.
///
/// On a graph that [follows the surface](crate::graph::EdgeRule::Surface), no length is below the
/// straight line.
///
/// The graph needs coordinates, or edges whose lengths a file or neighbour lists gave; on those, and on
/// a mesh, the result is Dijkstra's round the necks. [`intrinsic_dimension`](super::intrinsic_dimension()) finds the
/// dimension. The sources' neighbours start at the length of their edges.
///
/// Costs up to four solves and a few passes over the edges.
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
    let round = DecidedGraph::new(graph, &NeckOptions::default(), false, progress)?.round;
    let starts = Starts::at(sources.to_vec());
    let question = LengthQuestion {
        starts: &starts,
        extent: Extent::All,
        p,
        dimension,
        known: Known::default(),
    };
    Ok(question.solve(&round, progress, &mut carry_on)?.solution)
}

/// What was found before on the same graph, and saves work.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Known<'a> {
    /// On a mesh, Dijkstra's lengths from the same sources.
    pub(super) fronts: Option<&'a Arc<FaceLengths>>,
    /// The same among bare points.
    pub(super) along_edges: Option<&'a EdgeLengths>,
    pub(super) planes: Option<&'a Planes>,
    /// Dijkstra's, from the goal.
    pub(super) path: Option<&'a [Waypoint]>,
}

pub(super) struct LengthQuestion<'a> {
    pub(super) starts: &'a Starts,
    pub(super) extent: Extent,
    pub(super) p: f64,
    pub(super) dimension: usize,
    pub(super) known: Known<'a>,
}

impl LengthQuestion<'_> {
    /// Like [`lengths`], but on all edges of `graph`; `watch` sees every solve of the whole.
    pub(super) fn solve(
        &self,
        graph: &Graph,
        progress: &Progress,
        watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
    ) -> Result<MeasuredLengths> {
        let Self {
            starts,
            extent,
            p,
            dimension,
            ..
        } = *self;
        check_exponent(p)?;
        ensure!(
            p <= LARGEST_EXPONENT,
            "lengths need a p of at most {LARGEST_EXPONENT}, not {p}; \
             1 is the most robust usual choice"
        );
        let graph = &graph.merged()?;
        if graph.has_stated_lengths() {
            let dijkstra = Solver::new(graph, Method::Dijkstra(EdgeCost::Length))?;
            let sources = Sources::at(starts.points.iter().copied());
            let shortest = (dijkstra.with_limit(extent.limit(graph))).solve(&sources, progress)?;
            let u = graph.numbering().by_node(shortest.values());
            return solved_like(graph, &u, p, progress, watch);
        }
        let coordinates = graph.coordinates()?.ncols();
        ensure!(
            (1..=coordinates).contains(&dimension),
            "the surface's dimension must be from 1 to {coordinates}, not {dimension}"
        );
        let mut measured = match graph.mesh() {
            Some(mesh) => {
                let fronts = match self.known.fronts {
                    Some(fronts) => fronts.clone(),
                    None => shortest_on_a_mesh(graph, mesh, starts, extent, progress, watch)?.1,
                };
                MeasuredLengths {
                    over_faces: Some(fronts.clone()),
                    ..solved_like(graph, &fronts.values, p, progress, watch)?
                }
            }
            None => self.among_points(graph, progress, watch)?,
        };
        if let Some(surface_map) = graph.surface_map() {
            let solution = &mut measured.solution;
            spread_from_the_surface(graph, surface_map, solution.values_mut());
            StraightLines::new(graph, starts, solution, progress)?.raise(solution.values_mut());
        }
        Ok(measured)
    }

    fn among_points(
        &self,
        graph: &Graph,
        progress: &Progress,
        watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
    ) -> Result<MeasuredLengths> {
        let balls = &self.starts.sources(graph, true)?;
        let is_a_surface = graph.surface_map().is_some_and(|map| !map.is_solid());
        let nearby = Nearby {
            graph,
            balls,
            extent: self.extent,
            path: self.known.path.filter(|_| is_a_surface),
        };
        let carry_on = &mut |_: &Front<'_>| ControlFlow::Continue(());
        let on_part =
            |part: &Graph, balls: &Sources| self.fit(part, balls, None, progress, carry_on);
        match nearby.lengths(progress, on_part)? {
            Some(measured) => Ok(measured),
            None => self.fit(graph, balls, self.known.planes, progress, watch),
        }
    }

    fn fit(
        &self,
        graph: &Graph,
        balls: &Sources,
        planes: Option<&Planes>,
        progress: &Progress,
        watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
    ) -> Result<MeasuredLengths> {
        let Self { p, dimension, .. } = *self;
        if let Some(surface_map) = graph.surface_map().filter(|map| !map.is_solid()) {
            let shortest = self
                .known
                .along_edges
                .and_then(|known| known.on(graph, balls));
            return surface_lengths(graph, surface_map, balls, shortest, p, progress, watch);
        }
        let unfitted = Planes::new(graph, dimension);
        let planes = planes.unwrap_or(&unfitted);
        corrected_lengths(graph, balls, planes, p, dimension, progress, watch)
    }
}

/// Starts from the right side for straight fronts, and corrects it by the slopes that it gives.
fn corrected_lengths(
    graph: &Graph,
    balls: &Sources,
    planes: &Planes,
    p: f64,
    dimension: usize,
    progress: &Progress,
    watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
) -> Result<MeasuredLengths> {
    let points = graph.coordinates()?;
    // `c · Σ w·|x_i − x_j|^p`, where c is the mean of `max(cos θ, 0)^p` over all directions.
    let c = mean_cosine_power(dimension as f64, p);
    let for_a_straight_front = |node: u32| {
        progress.check()?;
        let term = |(other, weight): (u32, f64)| weight * power(distance(points, node, other), p);
        let sum: f64 = graph.incoming().row(node).map(term).sum();
        Ok((c * sum).max(LEAST_RIGHT_SIDE))
    };
    let nodes = (0..graph.len() as u32).into_par_iter();
    let mut right_side: Vec<f64> = nodes.map(for_a_straight_front).collect::<Result<_>>()?;
    for _ in 0..CORRECTIONS {
        let solver = solver_with(graph, p, right_side.clone())?;
        let solution = solver.solve_watched(balls, progress, &mut *watch)?;
        let u = graph.numbering().by_node(solution.values());
        let correct = |(node, f): (usize, &mut f64)| {
            let slope = match planes.slope_at(&u, node as u32) {
                Some(slope) if slope.is_finite() => slope.clamp(LEAST_SLOPE, GREATEST_SLOPE),
                _ => 1.0,
            };
            *f /= libm::pow(slope, p);
            progress.check()
        };
        let nodes = right_side.par_iter_mut().enumerate();
        nodes.try_for_each(correct)?;
    }
    let solver = solver_with(graph, p, right_side)?;
    let solution = solver.solve_watched(balls, progress, watch)?;
    let dijkstra = Solver::new(graph, Method::Dijkstra(EdgeCost::Length))?;
    Ok(MeasuredLengths {
        disagreement: dijkstra.solve(balls, progress)?.relative_change(&solution),
        solution,
        solver,
        over_faces: None,
    })
}

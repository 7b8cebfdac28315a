//! One distance from sources, in graph units or as a length.

use super::extent::Extent;
use super::on_a_mesh::shortest_on_a_mesh;
use super::p_eikonal::{Known, LengthQuestion};
use super::route::path_of_length;
use super::slope::Planes;
use super::starts::{Starts, points_around, position};
use super::straight_line::StraightLines;
use crate::analysis::along_edges::EdgeLengths;
use crate::cloud::{Cloud, Shape};
use crate::graph::{Graph, Waypoint};
use crate::solve::{EdgeCost, FaceLengths, Front, Method, Solution, Solver, Sources};
use crate::{Progress, Result};
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::sync::Arc;

/// What a distance is measured in.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Measure<'a> {
    /// The equation's own units, with this right side, or 1 everywhere.
    GraphUnits(Option<&'a [f64]>),
    /// The coordinates' units, along a surface of this dimension.
    Length {
        dimension: usize,
        /// Dijkstra's on the same graph, if they are known. On a surface, they save much of the work.
        shortest: Option<&'a DistanceField>,
        /// Those of the same graph, if they are kept.
        planes: Option<&'a Planes>,
    },
}

impl Measure<'_> {
    pub(crate) fn length(dimension: usize) -> Self {
        Self::Length {
            dimension,
            shortest: None,
            planes: None,
        }
    }
}

/// A solution, with the solver that can follow paths in it.
#[derive(Debug, Clone)]
pub(crate) struct DistanceField {
    pub(crate) solver: Solver,
    pub(crate) solution: Solution,
    /// `None` in graph units.
    starts: Option<Starts>,
    /// Past this, every value is `+inf`.
    radius: f64,
    /// On a mesh, the lengths inside its faces too.
    pub(crate) over_faces: Option<Arc<FaceLengths>>,
    /// On a surface of bare points, if all were solved for: Dijkstra's on the same graph.
    pub(crate) along_edges: Option<Arc<EdgeLengths>>,
    /// How far p-eikonal lengths are from Dijkstra's on the same graph, as a share.
    pub(crate) disagreement: Option<f64>,
}

impl DistanceField {
    /// For lengths, Dijkstra pays an edge's length whatever cost `method` names.
    pub(crate) fn solve(
        graph: &Graph,
        method: Method,
        measure: Measure<'_>,
        starts: &Starts,
        extent: Extent,
        progress: &Progress,
        watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
    ) -> Result<Self> {
        let (mut disagreement, mut over_faces, mut along_edges) = (None, None, None);
        let (solver, mut solution) = match (method, measure) {
            (_, Measure::GraphUnits(right_side)) => {
                let solver = Solver::weighted(graph, method, right_side)?;
                let solver = solver.with_limit(extent.limit(graph));
                let sources = Sources::at(starts.points.iter().copied());
                let solution = solver.solve_watched(&sources, progress, watch)?;
                (solver, solution)
            }
            (Method::Dijkstra(_), Measure::Length { .. }) => {
                let solver = Solver::new(graph, Method::Dijkstra(EdgeCost::Length))?;
                let solver = solver.with_limit(extent.limit(graph));
                let mut solution;
                if let Some(mesh) = graph.mesh() {
                    let everywhere;
                    (solution, everywhere) =
                        shortest_on_a_mesh(graph, mesh, starts, extent, progress, watch)?;
                    over_faces = Some(everywhere);
                } else {
                    solution =
                        solver.solve_watched(&starts.sources(graph, false)?, progress, watch)?;
                }
                if graph.surface_map().is_some() {
                    if over_faces.is_none() && extent == Extent::All {
                        let (graph, solution) = (graph.clone(), solution.clone());
                        along_edges = Some(Arc::new(EdgeLengths { graph, solution }));
                    }
                    let straight = StraightLines::new(graph, starts, &solution, progress)?;
                    if !straight.are_beaten_by_an_edge(graph)? {
                        straight.raise(solution.values_mut());
                    }
                }
                (solver, solution)
            }
            (
                Method::PEikonal(p),
                Measure::Length {
                    dimension,
                    shortest,
                    planes,
                    ..
                },
            ) => {
                let fronts = shortest.and_then(|shortest| shortest.over_faces.as_ref());
                let path = match (extent, shortest) {
                    (Extent::To(goal), Some(shortest)) if fronts.is_none() => {
                        Some(shortest.waypoints(goal))
                    }
                    _ => None,
                };
                let path = path.as_deref();
                along_edges = shortest.and_then(|shortest| shortest.along_edges.clone());
                let question = LengthQuestion {
                    starts,
                    extent,
                    p,
                    dimension,
                    known: Known {
                        fronts,
                        along_edges: along_edges.as_deref(),
                        planes,
                        path,
                    },
                };
                let measured = question.solve(graph, progress, watch)?;
                disagreement = Some(measured.disagreement);
                over_faces = measured.over_faces;
                (measured.solver, measured.solution)
            }
        };
        graph.equalise(solution.values_mut());
        let radius = extent.radius();
        for value in solution.values_mut().iter_mut().filter(|u| **u > radius) {
            *value = f64::INFINITY;
        }
        let are_lengths = matches!(measure, Measure::Length { .. });
        Ok(Self {
            solver,
            solution,
            starts: are_lengths.then(|| starts.clone()),
            radius,
            along_edges,
            over_faces,
            disagreement,
        })
    }

    pub(crate) fn values(&self) -> &[f64] {
        self.solution.values()
    }

    pub(crate) fn value_at(&self, place: Waypoint) -> f64 {
        let value = match (place.as_point(), &self.over_faces) {
            (Some(point), _) => self.values()[point],
            (None, Some(faces)) => faces
                .at(place)
                .unwrap_or_else(|| place.blend(|point| self.values()[point])),
            (None, None) => self
                .first_step(place)
                .map_or(f64::INFINITY, |(length, _)| length),
        };
        if value > self.radius {
            f64::INFINITY
        } else {
            value
        }
    }

    /// From a place between points: its length, and the point or the nearby start that it goes to.
    fn first_step(&self, place: Waypoint) -> Option<(f64, Waypoint)> {
        let graph = self.solver.graph();
        let around = points_around(graph, place).ok()?;
        let by_point =
            |&(point, gap): &(usize, f64)| (self.values()[point] + gap, Waypoint::at(point));
        let mut steps = Vec::from_iter(around.iter().map(by_point));
        let here = position(graph, place).ok()?;
        let mut straight = f64::INFINITY;
        let starts = self.starts.as_ref()?;
        for start in starts.all() {
            let gap = graph.straight_length(here.distance(position(graph, start).ok()?));
            straight = straight.min(gap);
            if around
                .iter()
                .any(|&(point, _)| point == start.main_corner())
            {
                steps.push((gap, start));
            }
        }
        let (length, next) = steps.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((length.max(straight), next))
    }

    /// The points from `start` back to a source. On a mesh, those at which the path turns.
    pub(crate) fn path(&self, start: usize) -> Vec<usize> {
        let waypoints = self.waypoints(Waypoint::at(start));
        waypoints.iter().filter_map(Waypoint::as_point).collect()
    }

    /// From `start` back to a source, over the faces if there are any.
    pub(crate) fn waypoints(&self, start: Waypoint) -> Vec<Waypoint> {
        let Some(starts) = &self.starts else {
            let path = self.solver.path(&self.solution, start.main_corner());
            return path.into_iter().map(Waypoint::at).collect();
        };
        let mut path = match &self.over_faces {
            _ if self.radius.is_finite() && self.value_at(start).is_infinite() => Vec::new(),
            Some(faces) => faces.path(start),
            None => self.path_on_edges(start, starts),
        };
        let last_point = path.last().and_then(Waypoint::as_point);
        path.extend(last_point.and_then(|point| starts.entering_at(self.solver.graph(), point)));
        path
    }

    fn path_on_edges(&self, start: Waypoint, starts: &Starts) -> Vec<Waypoint> {
        let mut path = Vec::new();
        let mut next = start;
        if start.as_point().is_none() {
            let Some((_, step)) = self
                .first_step(start)
                .filter(|(length, _)| length.is_finite())
            else {
                return path;
            };
            path.push(std::mem::replace(&mut next, step));
        }
        match next.as_point() {
            Some(point) => {
                let points =
                    path_of_length(&self.solver, &self.solution, &starts.whole_points(), point);
                path.extend(points.into_iter().map(Waypoint::at));
            }
            None => path.push(next),
        }
        path
    }
}

/// Each point's exact distance along `shape` from the nearest source, or NaN where none is known.
/// The rows after the first `on_shape` are strays, and have none.
pub(crate) fn exact_lengths(
    shape: Shape,
    cloud: &Cloud,
    on_shape: usize,
    sources: &[usize],
    progress: &Progress,
) -> Result<Vec<f64>> {
    let from_nearest_source = |point: usize| {
        progress.check()?;
        if cloud.row(point) >= on_shape {
            return Ok(f64::NAN);
        }
        let lengths = sources
            .iter()
            .filter_map(|&source| shape.geodesic(cloud.point(source), cloud.point(point)));
        Ok(lengths.fold(f64::NAN, f64::min))
    };
    (0..cloud.len())
        .into_par_iter()
        .map(from_nearest_source)
        .collect()
}

/// The mean over the reached points of `|u − exact| / exact`.
pub(crate) fn mean_error(values: &[f64], exact: &[f64]) -> f64 {
    let errors: Vec<f64> = values
        .iter()
        .zip(exact)
        .map(|(u, exact)| (u / exact - 1.0).abs())
        .filter(|error| error.is_finite())
        .collect();
    errors.iter().sum::<f64>() / errors.len().max(1) as f64
}

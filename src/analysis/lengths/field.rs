//! One distance from sources, in graph units or as a length.

use super::p_eikonal::lengths_watched;
use super::route::{path_of_length, waypoints};
use super::straight_line::{StraightLines, entry};
use crate::cloud::{Cloud, Shape};
use crate::graph::{Graph, Waypoint};
use crate::solve::{EdgeCost, Front, Method, Solution, Solver, Sources};
use crate::{Progress, Result};
use rayon::prelude::*;
use std::ops::ControlFlow;

/// What a distance is measured in.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Measure<'a> {
    /// The equation's own units, with this right side, or 1 everywhere.
    GraphUnits(Option<&'a [f64]>),
    /// The coordinates' units, along a surface of this dimension.
    Length { dimension: usize },
}

/// A solution, with the solver that can follow paths in it.
#[derive(Debug, Clone)]
pub(crate) struct DistanceField {
    pub(crate) solver: Solver,
    pub(crate) solution: Solution,
    /// `None` in graph units.
    sources_of_lengths: Option<Vec<usize>>,
    /// How far p-eikonal lengths are from Dijkstra's on the same graph, as a share.
    pub(crate) disagreement: Option<f64>,
}

impl DistanceField {
    /// For lengths, Dijkstra pays an edge's length whatever cost `method` names.
    pub(crate) fn solve(
        graph: &Graph,
        method: Method,
        measure: Measure<'_>,
        sources: &[usize],
        progress: &Progress,
        watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
    ) -> Result<Self> {
        let mut disagreement = None;
        let (solver, solution) = match (method, measure) {
            (_, Measure::GraphUnits(right_side)) => {
                let solver = Solver::weighted(graph, method, right_side)?;
                let at_sources = Sources::at(sources.iter().copied());
                let solution = solver.solve_watched(&at_sources, progress, watch)?;
                (solver, solution)
            }
            (Method::Dijkstra(_), Measure::Length { .. }) => {
                let solver = Solver::new(graph, Method::Dijkstra(EdgeCost::Length))?;
                let mut starts = Vec::new();
                for &source in sources {
                    let (node, start) = entry(graph, source)?;
                    starts.extend([(source, 0.0), (graph.numbering().point(node), start)]);
                }
                let mut solution =
                    solver.solve_watched(&Sources::with_values(starts), progress, watch)?;
                if graph.surface_map().is_some() {
                    let straight = StraightLines::new(graph, sources, progress)?;
                    if !straight.are_beaten_by_an_edge(graph, solution.values())? {
                        straight.raise(solution.values_mut());
                    }
                }
                (solver, solution)
            }
            (Method::PEikonal(p), Measure::Length { dimension }) => {
                let measured = lengths_watched(graph, sources, p, dimension, progress, watch)?;
                disagreement = Some(measured.disagreement);
                (measured.solver, measured.solution)
            }
        };
        let are_lengths = matches!(measure, Measure::Length { .. });
        Ok(Self {
            solver,
            solution,
            sources_of_lengths: are_lengths.then(|| sources.to_vec()),
            disagreement,
        })
    }

    pub(crate) fn values(&self) -> &[f64] {
        self.solution.values()
    }

    /// From `start` back to a source.
    pub(crate) fn path(&self, start: usize) -> Vec<usize> {
        match &self.sources_of_lengths {
            Some(sources) => path_of_length(&self.solver, &self.solution, sources, start),
            None => self.solver.path(&self.solution, start),
        }
    }

    /// The same path as it runs over the faces, if there are any.
    pub(crate) fn waypoints(&self, start: usize) -> Vec<Waypoint> {
        waypoints(self.solver.graph(), &self.path(start))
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

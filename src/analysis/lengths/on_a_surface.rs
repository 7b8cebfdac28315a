//! p-eikonal lengths on a graph that follows a surface.
//!
//! The right side is fitted to the direction and curvature of Dijkstra's fronts, and again to the
//! equation's own if the two disagree. Only those two are taken from it; the size of each step
//! comes from the edges' lengths.

use super::front_fit::{LocalMaps, MeasuredLengths, solver_with};
use super::straight_line::spread_from_the_surface;
use crate::graph::{Graph, SurfaceMap};
use crate::solve::{EdgeCost, Front, Method, Solution, Solver, Sources};
use crate::{Progress, Result};
use std::ops::ControlFlow;

/// Past this share of difference, Dijkstra's fronts are not to be gone by, and the equation's own are.
const AGREEMENT: f64 = 0.01;

/// `shortest` are Dijkstra's lengths from the `balls`, if they are known.
pub(super) fn surface_lengths(
    graph: &Graph,
    surface_map: &SurfaceMap,
    balls: &Sources,
    shortest: Option<&Solution>,
    p: f64,
    progress: &Progress,
    watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
) -> Result<MeasuredLengths> {
    let maps = LocalMaps {
        graph,
        surface_map,
        lengths: graph.lengths(progress)?,
    };
    let dijkstra = Solver::new(graph, Method::Dijkstra(EdgeCost::Length))?;
    let shortest = match shortest {
        Some(known) => known,
        None => &dijkstra.solve(balls, progress)?,
    };
    let mut solve_along = |fronts: &Solution| {
        let u = graph.numbering().by_node(fronts.values());
        let mut f = maps.right_side(&u, p, progress)?;
        // A wrong edge must be as dear to cross into a stray or a copy as into its nearest surface point.
        for one in &surface_map.strays_and_copies {
            f[one.node as usize] = f[one.nearest as usize];
        }
        let solver = solver_with(graph, p, f)?;
        let solution = solver.solve_watched(balls, progress, &mut *watch)?;
        let mut on_the_surface = solution.clone();
        spread_from_the_surface(graph, surface_map, on_the_surface.values_mut());
        Ok(MeasuredLengths {
            disagreement: shortest.relative_change(&on_the_surface),
            solver,
            solution,
            over_faces: None,
        })
    };
    let found: MeasuredLengths = solve_along(shortest)?;
    if found.disagreement <= AGREEMENT {
        return Ok(found);
    }
    solve_along(&found.solution)
}

//! p-eikonal lengths on a graph that follows a surface.
//!
//! The right side is fitted to the direction and curvature of Dijkstra's fronts, and again to the
//! equation's own if the two disagree. Only those two are taken from it; the size of each step
//! comes from the edges' lengths, so a short cut that Dijkstra took is not inherited.
//!
//! An added edge that saves more than a point's neighbours can outvote gives itself away: the
//! solution falls steeply across it. Such an edge is dropped, and the equation solved again. The
//! surface's own edges have been tested by their geometry, and always stay.

use super::front_fit::LocalMaps;
use super::straight_line::share_with_guests;
use crate::graph::{Chart, Graph};
use crate::solve::{EdgeCost, Front, Method, Solution, Solver, Sources};
use crate::{Progress, Result};
use rayon::prelude::*;
use std::ops::ControlFlow;

/// Dropping the worst short cuts can bring lesser ones into play.
const MOST_ROUNDS: usize = 8;
/// Past this share of difference, Dijkstra's fronts are not to be gone by, and the equation's own are.
const AGREEMENT: f64 = 0.01;
/// The solution falls steeply across an edge by this share of its upper end's reach.
const STEEP_DROP: f64 = 0.5;

pub(super) struct SurfaceLengths {
    pub(super) solver: Solver,
    pub(super) solution: Solution,
    /// The share by which they differ from Dijkstra's, on the edges that were not dropped.
    pub(super) disagreement: f64,
}

pub(super) fn surface_lengths(
    graph: &Graph,
    chart: &Chart,
    balls: &Sources,
    p: f64,
    progress: &Progress,
    watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
) -> Result<SurfaceLengths> {
    let numbering = graph.numbering();
    let maps = LocalMaps {
        graph,
        chart,
        lengths: graph.lengths(progress)?,
    };
    let nodes = (0..graph.len() as u32).into_par_iter();
    let reaches: Vec<f64> = nodes.map(|node| maps.reach(chart.host_of(node))).collect();
    let mut solve_along = |graph: &Graph, fronts: &Solution, shortest: &Solution| {
        let f = right_side(
            &maps,
            &reaches,
            &numbering.by_node(fronts.values()),
            p,
            progress,
        )?;
        let solver = Solver::weighted(graph, Method::PEikonal(p), Some(&numbering.by_point(&f)))?;
        let solution = solver.solve_watched(balls, progress, &mut *watch)?;
        let mut at_hosts = solution.clone();
        share_with_guests(graph, chart, at_hosts.values_mut());
        Ok(SurfaceLengths {
            disagreement: shortest.relative_change(&at_hosts),
            solver,
            solution,
        })
    };
    let mut trusted = graph.clone();
    let mut round = 1;
    loop {
        let dijkstra = Solver::new(&trusted, Method::Dijkstra(EdgeCost::Length))?;
        let shortest = dijkstra.solve(balls, progress)?;
        let found: SurfaceLengths = solve_along(&trusted, &shortest, &shortest)?;
        let u = numbering.by_node(found.solution.values());
        let impossible = impossible_edges(&trusted, &reaches, &u);
        if impossible.is_empty() || round == MOST_ROUNDS {
            if found.disagreement <= AGREEMENT || chart.is_exact() {
                return Ok(found);
            }
            return solve_along(&trusted, &found.solution, &shortest);
        }
        trusted = trusted.without_edges(&impossible);
        round += 1;
    }
}

/// In node order, as `u` is.
fn right_side(
    maps: &LocalMaps<'_>,
    reaches: &[f64],
    u: &[f64],
    p: f64,
    progress: &Progress,
) -> Result<Vec<f64>> {
    let nodes = (0..u.len() as u32).into_par_iter();
    let mut f: Vec<f64> = nodes
        .map(|node| match progress.is_cancelled() {
            true => 1.0,
            false => maps.right_side(u, node, reaches[node as usize], p),
        })
        .collect();
    progress.check()?;
    // A wrong edge must be as dear to cross into a guest as into its host.
    for guest in &maps.chart.guests {
        f[guest.node as usize] = f[guest.host as usize];
    }
    Ok(f)
}

/// The edges that are no part of the surface, and across which `u` falls further than any slope
/// near 1 could. `u` is in node order.
fn impossible_edges(graph: &Graph, reaches: &[f64], u: &[f64]) -> Vec<[usize; 2]> {
    let mut impossible = Vec::new();
    for node in 0..graph.len() as u32 {
        let reach = reaches[node as usize];
        for edge in graph.added().at(node) {
            let ends = [node, edge.to];
            let is_steep = u[node as usize] - u[edge.to as usize] > STEEP_DROP * reach;
            if is_steep && edge.is_new() && !graph.has_detour_within(ends, reach) {
                impossible.push(ends.map(|end| graph.numbering().point(end)));
            }
        }
    }
    impossible
}

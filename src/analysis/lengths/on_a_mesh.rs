//! The shortest lengths on a mesh.

use super::extent::{Extent, surroundings};
use super::starts::Starts;
use crate::graph::{Graph, Mesh, Waypoint};
use crate::solve::{
    Aim, EdgeCost, FaceLengths, FaceQuestion, Front, Limit, Method, Solution, Solver, Sources,
};
use crate::{Progress, Result};
use std::ops::ControlFlow;
use std::sync::Arc;

/// `graph` follows `mesh`. The length to a goal is more exact than the others.
pub(super) fn shortest_on_a_mesh(
    graph: &Graph,
    mesh: &Arc<Mesh>,
    starts: &Starts,
    extent: Extent,
    progress: &Progress,
    watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
) -> Result<(Solution, Arc<FaceLengths>)> {
    let question = FaceQuestion {
        graph,
        mesh,
        sources: Sources::with_values(starts.entries(graph)?),
        places: &starts.between_points(),
        from_rim: starts.is_rim,
        limit: extent.radius(),
        aim: match extent {
            Extent::To(goal) => Some(aim_at(goal, graph, starts, progress)?),
            Extent::All | Extent::UpTo(_) => None,
        },
    };
    let (mut solution, everywhere) = question.solve(progress, watch)?;
    for source in starts.whole_points() {
        solution.values_mut()[source] = 0.0;
    }
    Ok((solution, Arc::new(everywhere)))
}

/// No way over the faces is longer than that along the edges, which costs far less to find.
fn aim_at(goal: Waypoint, graph: &Graph, starts: &Starts, progress: &Progress) -> Result<Aim> {
    /// A closed seam is crossed for nothing, though its sides may lie a little apart.
    const FOR_SEAMS: f64 = 1.01;
    let corner = goal.main_corner();
    let sources = Sources::with_values(Starts::at(starts.points.clone()).entries(graph)?);
    let solver = Solver::new(graph, Method::Dijkstra(EdgeCost::Length))?;
    let along_edges = solver
        .with_limit(Limit::past(corner, 0.0))
        .solve(&sources, progress)?;
    let ends = starts.all().into_iter().chain([goal]);
    let to_the_corners: f64 = ends.map(|end| surroundings(graph, end)).sum();
    Ok(Aim {
        goal,
        node: graph.nearest_on_surface(graph.numbering().node(corner)),
        longest: FOR_SEAMS * along_edges.values()[corner] + to_the_corners,
    })
}

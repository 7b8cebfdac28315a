//! The shortest lengths on a mesh.

use super::starts::Starts;
use crate::graph::{Graph, Mesh, Waypoint};
use crate::solve::{FaceLengths, FaceQuestion, Front, Solution, Sources};
use crate::{Progress, Result};
use std::ops::ControlFlow;
use std::sync::Arc;

/// `graph` follows `mesh`. With a `goal`, nothing beyond it is solved, and its length is more exact.
pub(super) fn shortest_on_a_mesh(
    graph: &Graph,
    mesh: &Arc<Mesh>,
    starts: &Starts,
    goal: Option<Waypoint>,
    progress: &Progress,
    watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
) -> Result<(Solution, Arc<FaceLengths>)> {
    let question = FaceQuestion {
        graph,
        mesh,
        sources: Sources::with_values(starts.entries(graph)?),
        places: &starts.between_points(),
        from_rim: starts.is_rim,
        goal,
    };
    let (mut solution, everywhere) = question.solve(progress, watch)?;
    for source in starts.whole_points() {
        solution.values_mut()[source] = 0.0;
    }
    Ok((solution, Arc::new(everywhere)))
}

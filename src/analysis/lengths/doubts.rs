//! When lengths should not be trusted.

use super::unclear::{risk_along, risk_within};
use crate::analysis::necks::{DecidedGraph, NeckDecision};
use crate::graph::{Graph, Waypoint};
use crate::numeric::some_indices;
use crate::words::percent;
use crate::{Progress, Result};
use glam::DVec2;

/// Beyond this, one of the two methods is more than 1% out.
const DISAGREEMENT_ON_A_SURFACE: f64 = 0.02;
/// Among plain neighbours, and through a real neck, p-eikonal lengths run a few percent long by themselves.
const DISAGREEMENT_ELSEWHERE: f64 = 0.06;
/// More points than this beside a bare patch, as among the corners of a CAD part, trace no surface.
const MOST_BESIDE_BARE_PATCHES: f64 = 0.4;

/// Between the two methods' lengths, on average.
pub(super) fn allowed_disagreement(graph: &DecidedGraph) -> f64 {
    let is_surface = graph.round.surface_map().is_some_and(|map| !map.is_solid());
    match is_surface && graph.count(NeckDecision::Real) == 0 {
        true => DISAGREEMENT_ON_A_SURFACE,
        false => DISAGREEMENT_ELSEWHERE,
    }
}

/// A sentence that says so, if the two methods' lengths differ by the share `disagreement`, and that
/// is too much.
pub(crate) fn disagreement_doubt(graph: &DecidedGraph, disagreement: f64) -> Option<String> {
    if disagreement <= allowed_disagreement(graph) {
        return None;
    }
    Some(format!(
        "These lengths are doubtful: the two methods differ by {}, \
         so the points may be too noisy or too few, or have short cuts",
        percent(disagreement)
    ))
}

/// A sentence that says so, if many of the lengths up to `radius` rest on places where one sheet cannot
/// be told from another. Costs two solves where there are such places. `graph` should have no necks,
/// since the points of a ghost bridge are unclear too.
pub(crate) fn coarseness_doubt(
    graph: &Graph,
    sources: &[usize],
    radius: f64,
    progress: &Progress,
) -> Result<Option<String>> {
    let is_of_lines = graph.surface_map().is_some_and(|map| map.is_of_lines);
    if is_of_lines && lies_in_large_pieces(graph, progress)? {
        let fact = "These lengths are doubtful: the points lie on separate lines, \
                    which may be the edges of faces that the file does not have";
        return Ok(Some(fact.to_owned()));
    }
    if let Some(reason) = bareness_doubt(graph) {
        return Ok(Some(format!("These lengths are doubtful: {reason}")));
    }
    Ok(risk_within(graph, sources, radius, progress)?.map(|risk| {
        let share = percent(risk.points);
        let paths = format!("the paths to {share} of the points may jump between them. They are");
        touching(&paths, risk.mean)
    }))
}

/// The same for the length of one `path`.
pub(super) fn coarseness_doubt_along(
    graph: &Graph,
    path: &[Waypoint],
    progress: &Progress,
) -> Result<Option<String>> {
    if let Some(reason) = bareness_doubt(graph) {
        return Ok(Some(format!("These lengths are doubtful: {reason}")));
    }
    let risk = risk_along(graph, path, progress)?;
    Ok(risk.map(|risk| touching("this path may jump between them. It is", risk.mean)))
}

fn touching(paths: &str, shortening: f64) -> String {
    format!(
        "These lengths are doubtful: parts of the surface touch, or lie too close to be told apart, \
         and {paths} {} shorter than the way round",
        percent(shortening)
    )
}

fn lies_in_large_pieces(graph: &Graph, progress: &Progress) -> Result<bool> {
    const NEARLY_ALL: f64 = 0.9;
    let largest = graph.find_components(progress)?.sizes()[0];
    Ok((largest as f64) < NEARLY_ALL * graph.len() as f64)
}

pub(in crate::analysis) fn bareness_doubt(graph: &Graph) -> Option<String> {
    let bare = share_beside_bare_patches(graph);
    (bare > MOST_BESIDE_BARE_PATCHES).then(|| {
        let share = percent(bare);
        format!("the points leave much of the surface bare, and {share} of them have neighbours on one side only")
    })
}

/// The share of a bare cloud's points whose neighbours in space all lie to one side.
fn share_beside_bare_patches(graph: &Graph) -> f64 {
    const POLLED: usize = 1000;
    /// Of the mean bearing. On a straight boundary it is 2/π.
    const ONE_SIDED: f64 = 0.5;
    /// In a smaller cloud most points are near its rim.
    const FEWEST_POINTS: usize = 300;
    let is_in_space = graph.coordinates().is_ok_and(|points| points.ncols() == 3);
    let Some(surface_map) = graph.surface_map() else {
        return 0.0;
    };
    if graph.mesh().is_some()
        || surface_map.dimension != 2
        || !is_in_space
        || graph.len() < FEWEST_POINTS
    {
        return 0.0;
    }
    let is_one_sided = |&&node: &&usize| {
        let bearings = &surface_map.bearings[graph.outgoing().span(node as u32)];
        let sum: DVec2 = bearings.iter().map(|bearing| bearing.unit()).sum();
        sum.length() > ONE_SIDED * bearings.len() as f64
    };
    let mut poll = some_indices(graph.len(), POLLED);
    poll.retain(|&node| surface_map.stray_or_copy(node as u32).is_none());
    poll.iter().filter(is_one_sided).count() as f64 / poll.len().max(1) as f64
}

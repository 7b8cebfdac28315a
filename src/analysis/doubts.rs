//! When lengths should not be trusted.

use crate::graph::Graph;
use crate::numeric::some_indices;
use crate::solve::{EdgeCost, Method, Solution, Solver, Sources};
use crate::words::percent;
use crate::{Progress, Result};
use glam::DVec2;

/// On a sound graph that follows the surface, the methods agree far better than this.
const DISAGREEMENT_ON_A_SURFACE: f64 = 0.03;
/// On a graph of plain neighbours, p-eikonal lengths run a few percent long by themselves.
const DISAGREEMENT_ELSEWHERE: f64 = 0.06;
/// Going round the unclear places may lengthen the paths by this share.
const RISK_ALLOWED: f64 = 0.06;
/// More points than this beside a bare patch, as among the corners of a CAD part, trace no surface.
const MOST_BESIDE_BARE_PATCHES: f64 = 0.4;

/// A sentence that says so, if the two methods' lengths on a graph without added edges differ by
/// the share `disagreement`, and that is too much.
pub(crate) fn disagreement_doubt(graph: &Graph, disagreement: f64) -> Option<String> {
    let allowed = match graph.chart() {
        Some(chart) if !chart.is_solid() => DISAGREEMENT_ON_A_SURFACE,
        _ => DISAGREEMENT_ELSEWHERE,
    };
    if disagreement <= allowed {
        return None;
    }
    Some(format!(
        "These lengths are doubtful: the two methods differ by {} with no edge added, \
         so the graph may have short cuts or narrow necks",
        percent(disagreement)
    ))
}

/// A sentence that says so, if the lengths rest on places where the points are too sparse to tell
/// one sheet from another. Costs two solves where there are such places.
pub(crate) fn coarseness_doubt(
    graph: &Graph,
    sources: &[usize],
    progress: &Progress,
) -> Result<Option<String>> {
    let bare = share_beside_bare_patches(graph);
    if bare > MOST_BESIDE_BARE_PATCHES {
        return Ok(Some(format!(
            "These lengths are doubtful: the points leave much of the surface bare, \
             and {} of them have neighbours on one side only",
            percent(bare)
        )));
    }
    let Some(risk) = gain_through_unclear_places(graph, sources, progress)? else {
        return Ok(None);
    };
    if risk <= RISK_ALLOWED {
        return Ok(None);
    }
    Ok(Some(format!(
        "These lengths are doubtful: the points are too sparse for the surface's narrowest gaps, \
         and paths that may jump them are {} shorter than the rest",
        percent(risk)
    )))
}

/// The share of a bare cloud's points whose neighbours in space all lie to one side.
fn share_beside_bare_patches(graph: &Graph) -> f64 {
    const POLLED: usize = 1000;
    /// Of the mean bearing. On a straight boundary it is 2/π.
    const ONE_SIDED: f64 = 0.5;
    /// In a smaller cloud most points are near its rim.
    const FEWEST_POINTS: usize = 300;
    let is_in_space = graph.coordinates().is_ok_and(|points| points.ncols() == 3);
    let Some(chart) = graph.chart() else {
        return 0.0;
    };
    if chart.is_exact() || chart.dimension != 2 || !is_in_space || graph.len() < FEWEST_POINTS {
        return 0.0;
    }
    let is_one_sided = |&&node: &&usize| {
        let bearings = &chart.bearings[graph.outgoing().span(chart.host_of(node as u32))];
        let sum: DVec2 = bearings.iter().map(|bearing| bearing.unit()).sum();
        sum.length() > ONE_SIDED * bearings.len() as f64
    };
    let poll = some_indices(graph.len(), POLLED);
    poll.iter().filter(is_one_sided).count() as f64 / poll.len() as f64
}

/// How much shorter the shortest paths are than those that keep clear of unclear places, over the
/// points that both reach.
fn gain_through_unclear_places(
    graph: &Graph,
    sources: &[usize],
    progress: &Progress,
) -> Result<Option<f64>> {
    /// Large enough that no way round is dearer.
    const TOLL: f64 = 1e9;
    /// In a larger cloud the solves are spent only if this share of it is unclear.
    const LARGE_CLOUD: usize = 300_000;
    const NOTABLY_UNCLEAR: f64 = 0.05;
    let Some(chart) = graph.chart() else {
        return Ok(None);
    };
    let unclear = chart.unclear.len() as f64 / graph.len() as f64;
    if unclear == 0.0 || (graph.len() > LARGE_CLOUD && unclear < NOTABLY_UNCLEAR) {
        return Ok(None);
    }
    let sources = Sources::at(sources.iter().copied());
    let solver = Solver::new(graph, Method::Dijkstra(EdgeCost::Length))?;
    let mut tolls = vec![1.0; graph.len()];
    for &node in &chart.unclear {
        tolls[graph.numbering().point(node)] = TOLL;
    }
    let wary_solver = solver.clone().with_right_side(&tolls)?;
    let (direct, wary) = rayon::join(
        || solver.solve(&sources, progress),
        || wary_solver.solve(&sources, progress),
    );
    Ok(Some(gain(&direct?, &wary?, TOLL.sqrt())))
}

/// Leaves out the points where `wary` is over `most_ratio` times `direct`, having paid a toll.
fn gain(direct: &Solution, wary: &Solution, most_ratio: f64) -> f64 {
    let mut gain = 0.0;
    let mut count = 0.0;
    for (&direct, &wary) in direct.values().iter().zip(wary.values()) {
        if wary < most_ratio * direct {
            gain += 1.0 - direct / wary;
            count += 1.0;
        }
    }
    gain / f64::max(count, 1.0)
}

//! How much shorter the shortest paths are than those that keep clear of the places where one sheet
//! cannot be told from another.

use super::region::Region;
use crate::analysis::necks::Shortening;
use crate::graph::{Graph, Waypoint};
use crate::solve::{EdgeCost, Limit, Method, Solver, Sources};
use crate::{Progress, Result};
use std::collections::HashSet;

/// Going round mere creases and rough patches lengthens hardly any path by this share.
const RISK_ALLOWED: f64 = 0.15;
/// Large enough that no way round is dearer.
const TOLL: f64 = 1e9;

/// Dijkstra's equation, and the same with a toll on the unclear places.
struct Ways {
    direct: Solver,
    wary: Solver,
}

/// The unclear nodes; none if they are few.
fn unclear_nodes(graph: &Graph) -> &[u32] {
    /// Chance makes about half as many points of a clean scan unclear.
    const BY_CHANCE: f64 = 2e-4;
    let unclear = graph.surface_map().map(|map| &map.unclear[..]);
    let notable = unclear.filter(|nodes| nodes.len() as f64 > BY_CHANCE * graph.len() as f64);
    notable.unwrap_or_default()
}

impl Ways {
    fn new(graph: &Graph) -> Result<Self> {
        let direct = Solver::new(graph, Method::Dijkstra(EdgeCost::Length))?;
        let mut tolls = vec![1.0; graph.len()];
        for &node in unclear_nodes(graph) {
            tolls[node as usize] = TOLL;
        }
        let wary = direct.clone().with_right_side_by_node(tolls)?;
        Ok(Self { direct, wary })
    }
}

fn has_paid(wary: f64, direct: f64) -> bool {
    wary > TOLL.sqrt() * direct
}

/// For the points up to `radius`.
pub(super) fn risk_within(
    graph: &Graph,
    sources: &[usize],
    radius: f64,
    progress: &Progress,
) -> Result<Option<Shortening>> {
    if unclear_nodes(graph).is_empty() {
        return Ok(None);
    }
    let Ways { direct, wary } = Ways::new(graph)?;
    let sources = Sources::at(sources.iter().copied());
    let near = Limit::at(radius / (1.0 - RISK_ALLOWED));
    let (direct, round) = rayon::join(
        || (direct.with_limit(Limit::at(radius))).solve(&sources, progress),
        || wary.clone().with_limit(near).solve(&sources, progress),
    );
    let (direct, mut round) = (direct?.into_values(), round?.into_values());
    if radius.is_finite() {
        // The whole cloud is solved only if the ways round that lie further out could matter.
        round.iter_mut().for_each(|way| *way = way.min(f64::MAX));
        for &node in unclear_nodes(graph) {
            round[graph.numbering().point(node)] = f64::INFINITY;
        }
        if Shortening::between(&direct, &round, RISK_ALLOWED).is_none() {
            return Ok(None);
        }
        round = wary.solve(&sources, progress)?.into_values();
    }
    for (way, &direct) in round.iter_mut().zip(&direct) {
        if has_paid(*way, direct) {
            *way = f64::INFINITY;
        }
    }
    Ok(Shortening::between(&direct, &round, RISK_ALLOWED))
}

/// For the length of the shortest `path`.
pub(super) fn risk_along(
    graph: &Graph,
    path: &[Waypoint],
    progress: &Progress,
) -> Result<Option<Shortening>> {
    let point_of = |&node: &u32| graph.numbering().point(node);
    let unclear = HashSet::<usize>::from_iter(unclear_nodes(graph).iter().map(point_of));
    let is_unclear = |place: &Waypoint| unclear.contains(&place.main_corner());
    if !path.iter().any(is_unclear) || has_a_way_beside(graph, path, &unclear, progress)? {
        return Ok(None);
    }
    let path = Vec::from_iter(path.iter().map(Waypoint::main_corner));
    let (sources, target) = (Sources::at([path[0]]), path[path.len() - 1]);
    let Ways { direct, wary } = Ways::new(graph)?;
    let direct = direct.with_limit(Limit::past(target, 0.0));
    let shortest = direct.solve(&sources, progress)?;
    // The target may be unclear itself, so the last clear point of its path stands for it.
    let mut clear = direct.path(&shortest, target);
    clear.retain(|point| !unclear.contains(point));
    let Some(&last) = clear.first() else {
        return Ok(None);
    };
    let round = (wary.with_limit(Limit::past(last, 0.0))).solve(&sources, progress)?;
    let ways = |point: usize| [round.values()[point], shortest.values()[point]];
    let mut ways = clear.into_iter().map(ways);
    let unpaid = ways.find(|&[round, direct]| !has_paid(round, direct));
    let detour = unpaid.map_or(0.0, |[round, direct]| round - direct);
    let length = shortest.values()[target];
    Ok(Shortening::between(
        &[length],
        &[length + detour],
        RISK_ALLOWED,
    ))
}

/// Whether a clear way that is hardly longer runs right beside `path`, as it does past rough spots.
fn has_a_way_beside(
    graph: &Graph,
    path: &[Waypoint],
    unclear: &HashSet<usize>,
    progress: &Progress,
) -> Result<bool> {
    const HOPS: usize = 2;
    let numbering = graph.numbering();
    let mut steps = Vec::from_iter(path.iter().filter_map(Waypoint::as_point));
    while steps.pop_if(|last| unclear.contains(last)).is_some() {}
    let step =
        |ends: &[usize; 2]| graph.length_between(numbering.node(ends[0]), numbering.node(ends[1]));
    let length: Option<f64> = steps.array_windows().map(step).sum();
    let (&[first, .., last], Some(length)) = (&steps[..], length) else {
        return Ok(false);
    };
    let mut region = Region::new(graph);
    region.add([first, last].map(|point| numbering.node(point)));
    region.add_band(path, HOPS);
    let mut points = Vec::from_iter(region.nodes.iter().map(|&node| numbering.point(node)));
    points.retain(|point| *point == first || !unclear.contains(point));
    let solver = Solver::new(&graph.part(&points), Method::Dijkstra(EdgeCost::Length))?;
    let beside = solver.solve(&Sources::at([0]), progress)?.values()[1];
    Ok(beside * (1.0 - RISK_ALLOWED) <= length)
}

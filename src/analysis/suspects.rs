//! Finding short cuts from the graph alone.
//!
//! The p-eikonal solution ignores a short cut, so u jumps across it by far more than across the
//! honest edges at its ends. One source misses the short cuts that run along its fronts, so several
//! are used.

use super::jumps::{Suspect, suspects_in};
use crate::graph::{Graph, root};
use crate::numeric::quantile;
use crate::solve::{Method, Solver, Sources};
use crate::{Progress, Result};
use std::collections::BTreeMap;

/// Each from other sources.
const SOLVES_PER_ROUND: usize = 6;
/// Cutting the plain cases clears the view of those behind them.
const ROUNDS: usize = 4;
/// In these first rounds, edges whose ends share no neighbour are cut before any other.
const LONE_ROUNDS: usize = ROUNDS / 2;

/// The edges that act as short cuts, the worst first.
///
/// On a graph that follows a surface, an edge of the surface itself is never
/// suspect. On any other, only weights are used: neither coordinates nor the record of which edges were added. Cutting
/// them all, with [`Graph::without_edges`], splits no connected part.
///
/// Costs up to 24 solves and as many passes over the edges.
///
/// ```
/// use peikonal::graph::{Graph, Kernel, Metric, Space};
/// use peikonal::{Progress, analysis::suspect_edges, cloud::Shape};
///
/// let progress = Progress::new();
/// let disc = Shape::Disc.sample(3000, 0.0, 1)?;
/// let space = Space::new(disc.points(), Metric::Euclidean, &progress)?;
/// let clean = Graph::epsilon_ball(&space, 0.15, Kernel::Uniform, &progress)?;
/// let corrupted = clean.with_added_edges(&[[0, 1]], 1.0)?;
/// assert_eq!(suspect_edges(&corrupted, &progress)?[0].ends, [0, 1]);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// Only if cancelled.
pub fn suspect_edges(graph: &Graph, progress: &Progress) -> Result<Vec<Suspect>> {
    progress.begin("Looking for short cuts", ROUNDS * SOLVES_PER_ROUND)?;
    let mut suspects = Vec::new();
    let mut rest = graph.clone();
    for round in 0..ROUNDS {
        if rest.chart().is_some() && rest.added().is_empty() {
            break;
        }
        let found = find_suspects(&rest, progress)?;
        let mut cut = choose_cuts(&rest, found, round, progress)?;
        if cut.is_empty() {
            break;
        }
        rest = without_suspects(&rest, &cut);
        suspects.append(&mut cut);
    }
    suspects.sort_by(|a, b| b.jump.total_cmp(&a.jump).then(a.ends.cmp(&b.ends)));
    Ok(suspects)
}

/// Solves from spread-out sources, one in each connected part at a time, and keeps each edge's
/// largest jump.
fn find_suspects(graph: &Graph, progress: &Progress) -> Result<Vec<Suspect>> {
    let solver = Solver::new(graph, Method::PEikonal(1.0))?;
    let parts = graph.find_components(progress)?.members();
    let solid_parts: Vec<Vec<usize>> = parts.iter().map(|part| solid_points(graph, part)).collect();
    let mut to_nearest_source = vec![f64::INFINITY; graph.len()];
    let mut largest_jumps = BTreeMap::new();
    let mut unjudged: Option<Vec<f64>> = None;
    for solved in 0..=SOLVES_PER_ROUND {
        // A solve needs the one before it, so it runs beside the judging of that.
        let solve = || {
            let sources = || furthest_balls(graph, &solid_parts, &to_nearest_source);
            (solved < SOLVES_PER_ROUND).then(|| solver.solve(&sources(), progress))
        };
        let judge = || match unjudged.take() {
            Some(u) => suspects_in(graph, &graph.numbering().by_node(&u), progress),
            None => Ok(Vec::new()),
        };
        let (solution, suspects) = rayon::join(solve, judge);
        for suspect in suspects? {
            let largest = largest_jumps.entry(suspect.ends).or_insert(suspect.jump);
            *largest = largest.max(suspect.jump);
        }
        if let Some(solution) = solution {
            let values = unjudged.insert(solution?.into_values());
            for (nearest, &u) in to_nearest_source.iter_mut().zip(&*values) {
                *nearest = nearest.min(u);
            }
            progress.advance(1)?;
        }
    }
    Ok(largest_jumps
        .into_iter()
        .map(|(ends, jump)| Suspect { ends, jump })
        .collect())
}

/// The points of at least median degree. Sources go where the graph is solid, not on strays.
fn solid_points(graph: &Graph, part: &[usize]) -> Vec<usize> {
    let degree = |point: usize| graph.edges_into(graph.numbering().node(point)).count() as f64;
    let mut degrees: Vec<f64> = part.iter().map(|&point| degree(point)).collect();
    let median = quantile(&mut degrees, 0.5).unwrap_or(0.0);
    part.iter()
        .copied()
        .filter(|&point| degree(point) >= median)
        .collect()
}

/// In each part, a ball around the point that is furthest from the sources so far.
fn furthest_balls(graph: &Graph, parts: &[Vec<usize>], to_nearest_source: &[f64]) -> Sources {
    let numbering = graph.numbering();
    let mut points = Vec::new();
    for part in parts {
        let furthest = part
            .iter()
            .max_by(|&&a, &&b| to_nearest_source[a].total_cmp(&to_nearest_source[b]));
        let Some(&centre) = furthest else { continue };
        points.push(centre);
        // A centre's own edges may be wrong, so its ball keeps only points that share a neighbour
        // with it.
        for (other, _) in graph.edges_into(numbering.node(centre)) {
            let neighbour = numbering.point(other);
            if share_a_neighbour(graph, [centre, neighbour]) {
                points.push(neighbour);
            }
        }
    }
    Sources::at(points)
}

fn share_a_neighbour(graph: &Graph, ends: [usize; 2]) -> bool {
    let [a, b] = ends.map(|point| graph.numbering().node(point));
    let around_b: Vec<u32> = graph.edges_into(b).map(|(other, _)| other).collect();
    graph
        .edges_into(a)
        .any(|(other, _)| around_b.contains(&other))
}

/// Which of the suspects that a round `found` it should cut.
fn choose_cuts(
    graph: &Graph,
    found: Vec<Suspect>,
    round: usize,
    progress: &Progress,
) -> Result<Vec<Suspect>> {
    if graph.chart().is_some() {
        let mut lone = found;
        lone.retain(|suspect| has_no_way_round(graph, suspect.ends));
        return spare_bridges(graph, lone, progress);
    }
    // A short cut drags its end down, so that the honest edges there jump too. They are told apart
    // by having neighbours in common, and are judged again once the lone edges are gone.
    if round < LONE_ROUNDS {
        let mut lone = found.clone();
        lone.retain(|suspect| !share_a_neighbour(graph, suspect.ends));
        let cut = spare_bridges(graph, lone, progress)?;
        if !cut.is_empty() {
            return Ok(cut);
        }
    }
    spare_bridges(graph, found, progress)
}

/// The suspects, less the mildest ones that are needed to keep everything connected.
fn spare_bridges(
    graph: &Graph,
    mut suspects: Vec<Suspect>,
    progress: &Progress,
) -> Result<Vec<Suspect>> {
    if suspects.is_empty() {
        return Ok(suspects);
    }
    // Kruskal's algorithm, on the parts that cutting them all would leave.
    let parts = without_suspects(graph, &suspects).find_components(progress)?;
    let mut parents: Vec<u32> = (0..parts.count() as u32).collect();
    suspects.sort_by(|a, b| a.jump.total_cmp(&b.jump));
    let mut cut = Vec::new();
    for suspect in suspects {
        let [a, b] = suspect
            .ends
            .map(|point| root(&mut parents, parts.of(point) as u32));
        if a == b {
            cut.push(suspect);
        } else {
            parents[a as usize] = b;
        }
    }
    Ok(cut)
}

pub(crate) fn without_suspects(graph: &Graph, suspects: &[Suspect]) -> Graph {
    let pairs: Vec<[usize; 2]> = suspects.iter().map(|suspect| suspect.ends).collect();
    graph.without_edges(&pairs)
}

/// The built edges of a surface have been tested by their geometry, and cutting one could only
/// harm. Any other passes if the surface has a way round that is nearly as short as it claims to be.
fn has_no_way_round(graph: &Graph, ends: [usize; 2]) -> bool {
    const NEARLY: f64 = 2.0;
    let [a, b] = ends.map(|point| graph.numbering().node(point));
    let claimed = graph.median_length().unwrap_or(0.0);
    graph.length_between(a, b).is_none() && !graph.has_detour_within([a, b], NEARLY * claimed)
}

//! Finding short cuts from the graph alone.
//!
//! The p-eikonal solution ignores a short cut, so u jumps across it by far more than across the
//! honest edges at its ends. One source misses the short cuts that run along its fronts, so several
//! are used.

use crate::graph::{Graph, root};
use crate::numeric::quantile;
use crate::solve::{Method, Solver, Sources};
use crate::{Progress, Result};
use rayon::prelude::*;
use std::collections::BTreeMap;

/// Each from other sources.
const SOLVES_PER_ROUND: usize = 6;
/// Cutting the plain cases clears the view of those behind them.
const ROUNDS: usize = 4;
/// In these first rounds, edges whose ends share no neighbour are cut before any other.
const LONE_ROUNDS: usize = ROUNDS / 2;
/// A point's own usual jump is this quantile of the jumps around it.
const USUAL_QUANTILE: f64 = 0.8;
/// An edge is a suspect if u jumps across it by more than this many usual jumps.
const SUSPECT_JUMPS: f64 = 2.6;
/// A source's neighbour is not judged if it lies within this many of its own usual jumps.
const NEAR_SOURCE_JUMPS: f64 = 4.0;

/// An edge that looks like a short cut.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Suspect {
    /// Its two points, the lower first.
    pub ends: [usize; 2],
    /// The jump in u across it, as a multiple of the usual jump at its ends.
    pub jump: f64,
}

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
    for _ in 0..SOLVES_PER_ROUND {
        let sources = furthest_balls(graph, &solid_parts, &to_nearest_source);
        let solution = solver.solve(&sources, progress)?;
        for (nearest, &u) in to_nearest_source.iter_mut().zip(solution.values()) {
            *nearest = nearest.min(u);
        }
        let jumps = Jumps {
            graph,
            u: &graph.numbering().by_node(solution.values()),
        };
        for suspect in jumps.suspects(progress)? {
            let largest = largest_jumps.entry(suspect.ends).or_insert(suspect.jump);
            *largest = largest.max(suspect.jump);
        }
        progress.advance(1)?;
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
    graph
        .edges_into(a)
        .any(|(of_a, _)| graph.edges_into(b).any(|(of_b, _)| of_a == of_b))
}

/// The jumps of one solution across the edges.
struct Jumps<'a> {
    graph: &'a Graph,
    /// In node order.
    u: &'a [f64],
}

impl Jumps<'_> {
    /// The edges whose jump is far above the usual. An undirected edge comes twice.
    fn suspects(&self, progress: &Progress) -> Result<Vec<Suspect>> {
        let nodes = || (0..self.graph.len() as u32).into_par_iter();
        let own: Vec<f64> = nodes()
            .map_init(Vec::new, |scratch, node| {
                progress.check()?;
                Ok(self.own_usual(node, scratch))
            })
            .collect::<Result<_>>()?;
        let usual: Vec<f64> = nodes()
            .map_init(Vec::new, |scratch, node| {
                progress.check()?;
                Ok(self.pooled_usual(node, &own, scratch))
            })
            .collect::<Result<_>>()?;
        let usual = &usual;
        let suspects_at = |node: u32| {
            self.around(node)
                .filter_map(move |(other, jump)| self.judge(node, other, jump, usual))
        };
        Ok(nodes().flat_map_iter(suspects_at).collect())
    }

    /// Each neighbour of `node` with the jump to it, where that is finite.
    fn around(&self, node: u32) -> impl Iterator<Item = (u32, f64)> {
        let jump_to = move |other: u32| (self.u[node as usize] - self.u[other as usize]).abs();
        self.graph
            .edges_into(node)
            .map(move |(other, _)| (other, jump_to(other)))
            .filter(|(_, jump)| jump.is_finite())
    }

    fn own_usual(&self, node: u32, scratch: &mut Vec<f64>) -> f64 {
        scratch.clear();
        scratch.extend(self.around(node).map(|(_, jump)| jump));
        quantile(scratch, USUAL_QUANTILE).unwrap_or(0.0)
    }

    /// A point at the end of a short cut is pulled out of line, so its neighbours say what is usual
    /// there. `+inf` for a point that is not to be judged.
    fn pooled_usual(&self, node: u32, own: &[f64], scratch: &mut Vec<f64>) -> f64 {
        let touches_source = self
            .around(node)
            .any(|(other, _)| self.u[other as usize] == 0.0);
        if touches_source && self.u[node as usize] <= NEAR_SOURCE_JUMPS * own[node as usize] {
            return f64::INFINITY;
        }
        let edges = self.graph.edges_into(node);
        scratch.clear();
        scratch.extend(edges.map(|(other, _)| own[other as usize]));
        quantile(scratch, 0.5).unwrap_or(f64::INFINITY)
    }

    /// The edge between two nodes, if its `jump` makes it a suspect.
    fn judge(&self, node: u32, other: u32, jump: f64, usual: &[f64]) -> Option<Suspect> {
        let usual_here = usual[node as usize];
        let usual_there = usual[other as usize];
        let are_both_judged = usual_here.max(usual_there).is_finite();
        let jump = jump / usual_here.min(usual_there);
        if !(are_both_judged && jump > SUSPECT_JUMPS && jump.is_finite()) {
            return None;
        }
        let a = self.graph.numbering().point(node);
        let b = self.graph.numbering().point(other);
        Some(Suspect {
            ends: [a.min(b), a.max(b)],
            jump,
        })
    }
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

//! Finding short cuts from the graph alone.
//!
//! The p-eikonal solution ignores a short cut, so u jumps across it by far more than across the
//! honest edges at its ends. One source misses the short cuts that run along its fronts, so several are used.

use crate::graph::{Graph, root};
use crate::numeric::quantile;
use crate::solve::{Method, Solver, Sources};
use crate::{Progress, Result};
use rayon::prelude::*;
use std::collections::BTreeMap;

const SOURCES: usize = 6;
/// Cutting the plain cases clears the view of those behind them.
const ROUNDS: usize = 4;
/// A point's usual jump is this quantile of the jumps around it.
const USUAL: f64 = 0.8;
const THRESHOLD: f64 = 2.6;

/// An edge that looks like a short cut.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Suspect {
    /// Its two points, the lower first.
    pub ends: [usize; 2],
    /// The jump in u across it, as a multiple of the usual jump at its ends.
    pub jump: f64,
}

/// The edges that act as short cuts, the worst first. Costs up to 24 solves and as many passes over the edges.
///
/// Only weights are used: neither coordinates nor the record of which edges were added. Cutting
/// them all, with [`Graph::without_edges`], splits no connected part.
///
/// ```
/// use peikonal::{Progress, analysis::suspect_edges, cloud::Shape, graph::*};
///
/// let progress = Progress::new();
/// let disc = Shape::Disc.sample(3000, 0.0, 1)?;
/// let space = Space::new(disc.points(), Metric::Euclidean, &progress)?;
/// let graph = Graph::epsilon_ball(&space, 0.15, Kernel::Uniform, &progress)?.with_added_edges(&[[0, 1]], 1.0)?;
/// assert_eq!(suspect_edges(&graph, &progress)?[0].ends, [0, 1]);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// Only if cancelled.
pub fn suspect_edges(graph: &Graph, progress: &Progress) -> Result<Vec<Suspect>> {
    progress.begin("Looking for short cuts", ROUNDS * SOURCES)?;
    let (mut suspects, mut rest) = (Vec::new(), graph.clone());
    for round in 0..ROUNDS {
        let mut found = one_round(&rest, progress)?;
        // A short cut drags its end down, so that the honest edges there jump too. They are told apart
        // by having neighbours in common, and are judged again once the lone edges are gone.
        let mut lone: Vec<Suspect> = found
            .iter()
            .copied()
            .filter(|suspect| round < ROUNDS / 2 && !share_a_neighbour(&rest, suspect.ends))
            .collect();
        spare_bridges(&rest, &mut lone, progress)?;
        if lone.is_empty() {
            spare_bridges(&rest, &mut found, progress)?;
        } else {
            found = lone;
        }
        if found.is_empty() {
            break;
        }
        rest = rest.without_edges(&found.iter().map(|suspect| suspect.ends).collect::<Vec<_>>());
        suspects.append(&mut found);
    }
    suspects.sort_by(|a, b| b.jump.total_cmp(&a.jump).then(a.ends.cmp(&b.ends)));
    Ok(suspects)
}

fn share_a_neighbour(graph: &Graph, ends: [usize; 2]) -> bool {
    let [a, b] = ends.map(|point| graph.numbering().node(point));
    graph
        .edges_into(a)
        .any(|mine| graph.edges_into(b).any(|theirs| mine.0 == theirs.0))
}

/// Solves from spread-out sources, one in each connected part at a time, and keeps each edge's largest jump.
fn one_round(graph: &Graph, progress: &Progress) -> Result<Vec<Suspect>> {
    let (numbering, solver) = (
        graph.numbering(),
        Solver::new(graph, Method::PEikonal(1.0))?,
    );
    let parts = graph.find_components(progress)?.members();
    let degree = |point: usize| graph.edges_into(numbering.node(point)).count();
    // Sources go where the graph is solid, not on strays.
    let solid = |part: &Vec<usize>| {
        let typical = quantile(
            &mut part
                .iter()
                .map(|&point| degree(point) as f64)
                .collect::<Vec<_>>(),
            0.5,
        )
        .unwrap_or(0.0);
        part.iter()
            .copied()
            .filter(|&point| degree(point) as f64 >= typical)
            .collect::<Vec<usize>>()
    };
    let solid: Vec<Vec<usize>> = parts.iter().map(solid).collect();
    let (mut nearest, mut jumps) = (vec![f64::INFINITY; graph.len()], BTreeMap::new());
    for _ in 0..SOURCES {
        let centres = solid.iter().filter_map(|part| {
            part.iter()
                .copied()
                .max_by(|&a, &b| nearest[a].total_cmp(&nearest[b]))
        });
        // A centre's own edges may be wrong, so its ball keeps only points that share a neighbour with it.
        let ball = |centre: usize| {
            let neighbours = graph
                .edges_into(numbering.node(centre))
                .map(|edge| numbering.point(edge.0));
            neighbours
                .filter(move |&point| share_a_neighbour(graph, [centre, point]))
                .chain([centre])
        };
        let solution = solver.solve(&Sources::at(centres.flat_map(ball)), progress)?;
        nearest
            .iter_mut()
            .zip(solution.values())
            .for_each(|(nearest, &u)| *nearest = nearest.min(u));
        for (ends, jump) in large_jumps(graph, &numbering.by_node(solution.values()), progress)? {
            jumps
                .entry(ends)
                .and_modify(|largest: &mut f64| *largest = largest.max(jump))
                .or_insert(jump);
        }
        progress.advance(1)?;
    }
    Ok(jumps
        .into_iter()
        .map(|(ends, jump)| Suspect { ends, jump })
        .collect())
}

fn large_jumps(graph: &Graph, u: &[f64], progress: &Progress) -> Result<Vec<([usize; 2], f64)>> {
    let nodes = || (0..graph.len() as u32).into_par_iter();
    let jumps = |node: u32| {
        graph
            .edges_into(node)
            .map(move |(other, _)| (other, (u[node as usize] - u[other as usize]).abs()))
            .filter(|edge| edge.1.is_finite())
    };
    let own_usual = |scratch: &mut Vec<f64>, node: u32| {
        scratch.clear();
        scratch.extend(jumps(node).map(|edge| edge.1));
        progress
            .check()
            .map(|()| quantile(scratch, USUAL).unwrap_or(0.0))
    };
    let own = nodes()
        .map_init(Vec::new, own_usual)
        .collect::<Result<Vec<f64>>>()?;
    // A point at the end of a short cut is pulled out of line, so its neighbours say what is usual there.
    let pooled_usual = |scratch: &mut Vec<f64>, node: u32| {
        scratch.clear();
        scratch.extend(graph.edges_into(node).map(|edge| own[edge.0 as usize]));
        let is_at_source = jumps(node).any(|edge| u[edge.0 as usize] == 0.0)
            && u[node as usize] <= 4.0 * own[node as usize];
        progress.check().map(|()| {
            quantile(scratch, 0.5)
                .filter(|_| !is_at_source)
                .unwrap_or(f64::INFINITY)
        })
    };
    let usual = nodes()
        .map_init(Vec::new, pooled_usual)
        .collect::<Result<Vec<f64>>>()?;
    let large = |node: u32| {
        let usual = &usual;
        jumps(node).filter_map(move |(other, jump)| {
            let pair = [usual[node as usize], usual[other as usize]];
            let jump = jump / pair[0].min(pair[1]);
            let [a, b] = [node, other].map(|node| graph.numbering().point(node));
            (jump > THRESHOLD && jump.is_finite() && pair[0].max(pair[1]).is_finite())
                .then_some(([a.min(b), a.max(b)], jump))
        })
    };
    Ok(nodes().flat_map_iter(large).collect())
}

/// Lets off the mildest suspects that are needed to keep everything connected.
fn spare_bridges(graph: &Graph, suspects: &mut Vec<Suspect>, progress: &Progress) -> Result<()> {
    if suspects.is_empty() {
        return Ok(());
    }
    let parts = graph
        .without_edges(
            &suspects
                .iter()
                .map(|suspect| suspect.ends)
                .collect::<Vec<_>>(),
        )
        .find_components(progress)?;
    let mut parents: Vec<u32> = (0..parts.count() as u32).collect();
    suspects.sort_by(|a, b| a.jump.total_cmp(&b.jump));
    suspects.retain(|suspect| {
        let [a, b] = suspect
            .ends
            .map(|point| root(&mut parents, parts.of(point) as u32));
        parents[a as usize] = b;
        a == b
    });
    Ok(())
}

//! Positions to show points at when their own coordinates cannot be drawn.

use crate::cloud::pca;
use crate::graph::{Graph, Numbering, Rows};
use crate::numeric::{Stream, finite_range, generator};
use crate::solve::{EdgeCost, Method, Solver, Sources};
use crate::{Progress, Result};
use glam::Vec3A;
use ndarray::Array2;
use rand::RngExt;
use rand_pcg::Pcg64;

/// How many points hops are counted from.
const PIVOTS: usize = 24;
/// In hops. It parts points that are the same number of hops from every pivot.
const HOP_JITTER: f64 = 0.6;

/// The neighbour layout has as many epochs as make this many visits to nodes, within these bounds.
const NODE_VISITS: usize = 14_000_000;
const FEWEST_EPOCHS: usize = 60;
const MOST_EPOCHS: usize = 500;
/// The start is scaled to this deviation along its first axis, and then jittered.
const START_DEVIATION: f64 = 4.0;
const START_JITTER: f32 = 0.01;
const PULLS_PER_VISIT: usize = 3;
const PUSHES_PER_PULL: usize = 4;
/// As a share of the gap. Both ends move, so at this they meet.
const STRONGEST_PULL: f32 = 0.5;
/// Added to a squared gap, so that the push between close points is finite.
const PUSH_SOFTENING: f32 = 0.05;
const NODES_BETWEEN_CHECKS: usize = 16_384;

/// Principal components of the hop counts to a few spread-out points: a layout for a graph without
/// coordinates.
pub(crate) fn from_hops(
    graph: &Graph,
    dimensions: usize,
    progress: &Progress,
) -> Result<Array2<f64>> {
    let unweighted = undirected_and_unweighted(graph)?;
    let solver = Solver::new(&unweighted, Method::Dijkstra(EdgeCost::InverseWeight))?;
    let mut table = Array2::zeros((graph.len(), PIVOTS));
    let mut to_nearest_pivot = vec![f64::INFINITY; graph.len()];
    // The first point of the largest part.
    let mut pivot = graph.find_components(progress)?.members()[0][0];
    let mut random = generator(0, Stream::Projection);
    progress.begin("Laying out the graph", PIVOTS)?;
    for mut column in table.columns_mut() {
        let hops = solver.solve(&Sources::at([pivot]), progress)?.into_values();
        let [_, most_hops] = finite_range(hops.iter().copied()).unwrap_or_default();
        for (point, &hops) in hops.iter().enumerate() {
            // Unreached points go one hop beyond the rest.
            column[point] = hops.min(most_hops + 1.0) + HOP_JITTER * random.random::<f64>();
            to_nearest_pivot[point] = to_nearest_pivot[point].min(hops);
        }
        pivot = furthest_reached(&to_nearest_pivot).unwrap_or(pivot);
        progress.advance(1)?;
    }
    pca::components(table.view(), dimensions, progress)
}

fn undirected_and_unweighted(graph: &Graph) -> Result<Graph> {
    let both_ways = graph
        .edges()
        .flat_map(|(from, to, _)| [(from, to, 1.0), (to, from, 1.0)]);
    let merged = Graph::from_edges(graph.len(), both_ways)?;
    // An edge that already ran both ways now has weight 2.
    let unweighted = merged.edges().map(|(from, to, _)| (from, to, 1.0));
    Graph::from_edges(graph.len(), unweighted)
}

fn furthest_reached(distances: &[f64]) -> Option<usize> {
    (0..distances.len())
        .filter(|&point| distances[point].is_finite())
        .max_by(|&a, &b| distances[a].total_cmp(&distances[b]))
}

/// Moves `start`, of two or three columns, so that neighbours attract and random pairs repel, which
/// separates clusters.
///
/// This is negative sampling on a Cauchy kernel, as in UMAP and LargeVis. It runs on one thread, so
/// it is repeatable.
pub(crate) fn from_neighbours(
    graph: &Graph,
    start: &Array2<f64>,
    progress: &Progress,
) -> Result<Array2<f64>> {
    let epochs = (NODE_VISITS / graph.len()).clamp(FEWEST_EPOCHS, MOST_EPOCHS);
    let rows = graph.incoming();
    let running_weights = running_weights(rows);
    let mut random = generator(0, Stream::Projection);
    let mut positions = start_positions(start, graph.numbering(), &mut random);
    progress.begin("Laying out the neighbours", epochs)?;
    for epoch in 0..epochs {
        let rate = 1.0 - epoch as f32 / epochs as f32;
        for node in 0..graph.len() {
            if node % NODES_BETWEEN_CHECKS == 0 {
                progress.check()?;
            }
            let span = rows.span(node as u32);
            let neighbours = &rows.targets[span.clone()];
            let weights = &running_weights[span];
            visit(&mut positions, node, neighbours, weights, rate, &mut random);
        }
        progress.advance(1)?;
    }
    Ok(Array2::from_shape_fn(start.dim(), |(point, axis)| {
        let node = graph.numbering().node(point);
        f64::from(positions[node as usize][axis])
    }))
}

/// Beside the rows' targets: each node's running total of weight, for drawing a neighbour in
/// proportion.
fn running_weights(rows: &Rows) -> Vec<f32> {
    let mut running_weights = Vec::with_capacity(rows.targets.len());
    for node in 0..rows.len() as u32 {
        let mut total = 0.0;
        for (_, weight) in rows.row(node) {
            total += weight as f32;
            running_weights.push(total);
        }
    }
    running_weights
}

/// Pulls `node` together with a few of its neighbours, and pushes it from some random nodes.
#[inline]
fn visit(
    positions: &mut [Vec3A],
    node: usize,
    neighbours: &[u32],
    running_weights: &[f32],
    rate: f32,
    random: &mut Pcg64,
) {
    let Some(&total_weight) = running_weights.last() else {
        return;
    };
    let mut here = positions[node];
    for _ in 0..PULLS_PER_VISIT {
        let drawn = random.random::<f32>() * total_weight;
        let place = running_weights.iter().filter(|&&sum| sum < drawn).count();
        let neighbour = &mut positions[neighbours[place] as usize];
        let pull = attraction(here - *neighbour, rate);
        *neighbour += pull;

        let mut push = Vec3A::ZERO;
        for _ in 0..PUSHES_PER_PULL {
            let other = random_below(positions.len(), random);
            push += repulsion(here - positions[other]);
        }
        here += rate * push - pull;
    }
    positions[node] = here;
}

/// In node order. A start of two columns stays flat.
fn start_positions(start: &Array2<f64>, numbering: &Numbering, random: &mut Pcg64) -> Vec<Vec3A> {
    let scale = START_DEVIATION / start.column(0).std(0.0).max(f64::MIN_POSITIVE);
    let mut positions = vec![Vec3A::ZERO; numbering.len()];
    for (position, node) in positions.iter_mut().zip(0..) {
        for axis in 0..3 {
            if let Some(value) = start.get((numbering.point(node), axis)) {
                position[axis] = (value * scale) as f32 + START_JITTER * random.random::<f32>();
            }
        }
    }
    positions
}

/// The gradient of `−ln q` for the Cauchy kernel `q = 1 / (1 + gap²)`, times the rate.
#[inline]
fn attraction(gap: Vec3A, rate: f32) -> Vec3A {
    gap * (rate * 2.0 / (1.0 + gap.length_squared())).min(STRONGEST_PULL)
}

/// The gradient of `ln(1 − q)`, softened.
#[inline]
fn repulsion(gap: Vec3A) -> Vec3A {
    let squared = gap.length_squared();
    gap * (2.0 / ((PUSH_SOFTENING + squared) * (1.0 + squared)))
}

/// Scales 32 random bits to the range, which takes one draw and no division.
#[inline]
fn random_below(len: usize, random: &mut Pcg64) -> usize {
    ((u64::from(random.random::<u32>()) * len as u64) >> u32::BITS) as usize
}

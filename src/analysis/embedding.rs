//! Positions to show points at when their own coordinates cannot be drawn.

use crate::cloud::pca;
use crate::graph::Graph;
use crate::numeric::{Stream, generator};
use crate::solve::{EdgeCost, Method, Solver, Sources};
use crate::{Progress, Result};
use ndarray::Array2;
use rand::RngExt;

/// Principal components of the hop counts to a few spread-out points: a layout for a graph without coordinates.
pub(crate) fn from_hops(
    graph: &Graph,
    dimensions: usize,
    progress: &Progress,
) -> Result<Array2<f64>> {
    const PIVOTS: usize = 24;
    let both_ways = Graph::from_edges(
        graph.len(),
        graph
            .edges()
            .flat_map(|(from, to, _)| [(from, to, 1.0), (to, from, 1.0)]),
    )?;
    let hops = Graph::from_edges(
        graph.len(),
        both_ways.edges().map(|(from, to, _)| (from, to, 1.0)),
    )?;
    let solver = Solver::new(&hops, Method::Dijkstra(EdgeCost::InverseWeight))?;
    let (mut table, mut nearest) = (
        Array2::zeros((graph.len(), PIVOTS)),
        vec![f64::INFINITY; graph.len()],
    );
    let mut pivot = graph.find_components(progress)?.members()[0][0];
    let mut random = generator(0, Stream::Projection);
    progress.begin("Laying out the graph", PIVOTS)?;
    for mut column in table.columns_mut() {
        let distances = solver.solve(&Sources::at([pivot]), progress)?.into_values();
        let beyond = crate::numeric::finite_range(distances.iter().copied())
            .map_or(0.0, |range| range[1])
            + 1.0;
        for ((slot, nearest), distance) in column.iter_mut().zip(&mut nearest).zip(distances) {
            // The jitter parts points that are the same number of hops from every pivot.
            (*slot, *nearest) = (
                distance.min(beyond) + 0.6 * random.random::<f64>(),
                nearest.min(distance),
            );
        }
        pivot = (0..graph.len())
            .filter(|&point| nearest[point].is_finite())
            .max_by(|&a, &b| nearest[a].total_cmp(&nearest[b]))
            .unwrap_or(pivot);
        progress.advance(1)?;
    }
    pca::components(table.view(), dimensions, progress)
}

/// Moves `start`, of two or three columns, so that neighbours attract and random pairs repel, which separates clusters.
///
/// This is negative sampling on a Cauchy kernel, as in UMAP and LargeVis. It runs on one thread, so it is repeatable.
pub(crate) fn from_neighbours(
    graph: &Graph,
    start: &Array2<f64>,
    progress: &Progress,
) -> Result<Array2<f64>> {
    const REPELLED: usize = 4;
    let (numbering, len) = (graph.numbering(), graph.len());
    let epochs = (14_000_000 / len).clamp(60, 500);
    let spread = 4.0 / start.column(0).std(0.0).max(f64::MIN_POSITIVE);
    let mut random = generator(0, Stream::Projection);
    let mut placed = |point: usize, axis: usize| {
        start.get((point, axis)).map_or(0.0, |value| {
            (value * spread) as f32 + 0.01 * random.random::<f32>()
        })
    };
    let mut positions: Vec<glam::Vec3A> = (0..len as u32)
        .map(|node| {
            glam::Vec3A::from_array([0, 1, 2].map(|axis| placed(numbering.point(node), axis)))
        })
        .collect();
    let rows = graph.incoming();
    // Each node's running total of weight, for drawing a neighbour in proportion.
    let mut totals = Vec::with_capacity(rows.targets.len());
    (0..len as u32).for_each(|node| {
        totals.extend(rows.row(node).scan(0.0, |total, edge| {
            *total += edge.1 as f32;
            Some(*total)
        }))
    });
    progress.begin("Laying out the neighbours", epochs)?;
    for epoch in 0..epochs {
        let rate = 1.0 - epoch as f32 / epochs as f32;
        for node in 0..len {
            if node % 16_384 == 0 {
                progress.check()?;
            }
            let span = rows.span(node as u32);
            let Some(&total) = totals[span.clone()].last() else {
                continue;
            };
            let mut here = positions[node];
            for _ in 0..3 {
                let drawn = random.random::<f32>() * total;
                let other = rows.targets[span.start
                    + totals[span.clone()]
                        .iter()
                        .filter(|&&total| total < drawn)
                        .count()] as usize;
                let apart = here - positions[other];
                let pull = apart * (rate * 2.0 / (1.0 + apart.length_squared())).min(0.5);
                positions[other] += pull;
                let pushes = (0..REPELLED).map(|_| {
                    let apart = here
                        - positions
                            [((u64::from(random.random::<u32>()) * len as u64) >> 32) as usize];
                    let squared = apart.length_squared();
                    apart * (2.0 / ((0.05 + squared) * (1.0 + squared)))
                });
                here += rate * pushes.sum::<glam::Vec3A>() - pull;
            }
            positions[node] = here;
        }
        progress.advance(1)?;
    }
    Ok(Array2::from_shape_fn(start.dim(), |(point, axis)| {
        f64::from(positions[numbering.node(point) as usize][axis])
    }))
}

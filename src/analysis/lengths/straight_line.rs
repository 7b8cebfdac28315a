//! What holds of every length on a surface: a stray or a copy has that of its nearest surface point,
//! and none is below the straight line.

use super::starts::{Starts, position};
use crate::graph::{Graph, Locator, SurfaceMap, distance, node_blocks, position_of};
use crate::solve::Solution;
use crate::{Progress, Result};
use rayon::prelude::*;
use std::ops::Range;

/// How many nodes one parallel task takes.
const BLOCK: usize = 4096;

/// Gives strays and copies their values. `values` are in point order.
pub(super) fn spread_from_the_surface(graph: &Graph, surface_map: &SurfaceMap, values: &mut [f64]) {
    let numbering = graph.numbering();
    for one in &surface_map.strays_and_copies {
        values[numbering.point(one.node)] = values[numbering.point(one.nearest)];
    }
}

/// The points whose length is below their distance through space from the nearest source, each with
/// that. Smoothing the noise away, and the p-eikonal average, can each fall a little short of it.
pub(super) struct StraightLines(Vec<(usize, f64)>);

impl StraightLines {
    pub(super) fn new(
        graph: &Graph,
        starts: &Starts,
        solution: &Solution,
        progress: &Progress,
    ) -> Result<Self> {
        let points = graph.coordinates()?;
        let numbering = graph.numbering();
        // A rim may pass nearer than any of its points.
        if starts.is_rim {
            return Ok(Self(Vec::new()));
        }
        let positions = starts.all().into_iter().map(|start| position(graph, start));
        let positions = positions.collect::<Result<Vec<_>>>()?;
        let locator = Locator::new(0..positions.len() as u32, |start| positions[start as usize]);
        let straight = |node: u32| {
            let here = position_of(points, node);
            graph.straight_length(match positions[..] {
                [only] => only.distance(here),
                _ => locator
                    .nearest(here)
                    .map_or(0.0, |nearest| nearest.distance),
            })
        };
        let mut is_reached = vec![false; graph.len()];
        for &node in solution.order() {
            is_reached[node as usize] = true;
        }
        let in_block = |nodes: Range<u32>| {
            progress.check()?;
            // A loop of their own lets the processor wait for many scattered values at once.
            let nodes = Vec::from_iter(nodes.filter(|&node| is_reached[node as usize]));
            let value_at = |&node: &u32| solution.values()[numbering.point(node)];
            let values = Vec::from_iter(nodes.iter().map(value_at));
            let mut short = Vec::new();
            for (node, value) in nodes.into_iter().zip(values) {
                let straight = straight(node);
                // A copy of a source is at 0, even where that is a stray and the surface is further on.
                if value < straight || straight == 0.0 {
                    short.push((numbering.point(node), straight));
                }
            }
            Ok(short)
        };
        let blocks = node_blocks(graph.len(), BLOCK).map(in_block);
        Ok(Self(blocks.collect::<Result<Vec<_>>>()?.concat()))
    }

    pub(super) fn raise(&self, values: &mut [f64]) {
        for &(point, straight) in &self.0 {
            values[point] = straight;
        }
    }

    /// Whether one falls short by an edge that claims to be far shorter than the
    /// straight line between its ends, as a wrong one may. Dijkstra believes it.
    pub(super) fn are_beaten_by_an_edge(&self, graph: &Graph) -> Result<bool> {
        /// Smoothing moves no point nearly so far, in the longest edges that it has.
        const IMPOSSIBLE: f64 = 2.0;
        let points = graph.coordinates()?;
        let mut too_near = self.0.iter().filter(|&&(_, straight)| straight > 0.0);
        Ok(too_near.any(|&(point, _)| {
            let node = graph.numbering().node(point);
            let mut longest: f64 = 0.0;
            let mut furthest: f64 = 0.0;
            // A stray's edge has no length, however far off it lies.
            for (other, length) in graph.lengths_from(node).filter(|&(_, length)| length > 0.0) {
                longest = longest.max(length);
                furthest = furthest.max(distance(points, node, other));
            }
            furthest > IMPOSSIBLE * longest
        }))
    }
}

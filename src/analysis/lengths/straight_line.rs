//! What holds of every length on a surface: a stray or a copy has that of its nearest surface point,
//! and none is below the straight line.

use super::starts::{Starts, position};
use crate::graph::{Graph, Locator, SurfaceMap, distance, position_of};
use crate::{Progress, Result};
use rayon::prelude::*;

/// Gives strays and copies their values. `values` are in point order.
pub(super) fn spread_from_the_surface(graph: &Graph, surface_map: &SurfaceMap, values: &mut [f64]) {
    let numbering = graph.numbering();
    for one in &surface_map.strays_and_copies {
        values[numbering.point(one.node)] = values[numbering.point(one.nearest)];
    }
}

/// Each point's distance through space from the nearest source. Smoothing the noise away, and the
/// p-eikonal average, can each fall a little short of it.
pub(super) struct StraightLines(Vec<f64>);

impl StraightLines {
    pub(super) fn new(graph: &Graph, starts: &Starts, progress: &Progress) -> Result<Self> {
        let points = graph.coordinates()?;
        let numbering = graph.numbering();
        // A rim may pass nearer than any of its points.
        if starts.is_rim {
            return Ok(Self(Vec::new()));
        }
        let positions = starts.all().into_iter().map(|start| position(graph, start));
        let positions = positions.collect::<Result<Vec<_>>>()?;
        let locator = Locator::new(0..positions.len() as u32, |start| positions[start as usize]);
        let length = |point: usize| {
            progress.check()?;
            let nearest = locator.nearest(position_of(points, numbering.node(point)));
            Ok(nearest.map_or(0.0, |nearest| graph.straight_length(nearest.distance)))
        };
        let lengths = (0..graph.len()).into_par_iter().map(length);
        lengths.collect::<Result<_>>().map(Self)
    }

    pub(super) fn raise(&self, values: &mut [f64]) {
        for (value, &straight) in values.iter_mut().zip(&self.0) {
            // A copy of a source is at 0, even where that is a stray and the surface is further on.
            *value = if straight == 0.0 {
                0.0
            } else {
                value.max(straight)
            };
        }
    }

    /// Whether `values` fall short of them by an edge that claims to be far shorter than the
    /// straight line between its ends, as a wrong one may. Dijkstra believes it.
    pub(super) fn are_beaten_by_an_edge(&self, graph: &Graph, values: &[f64]) -> Result<bool> {
        /// Smoothing moves no point nearly so far, in the longest edges that it has.
        const IMPOSSIBLE: f64 = 2.0;
        let points = graph.coordinates()?;
        let mut too_near = (0..self.0.len()).filter(|&point| values[point] < self.0[point]);
        Ok(too_near.any(|point| {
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

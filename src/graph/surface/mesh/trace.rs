//! Where an edge of a mesh's graph runs over the triangles.

use super::unfold::{Crossing, Unfolding};
use crate::graph::Graph;

/// A place on the straight line between two points.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Waypoint {
    pub(crate) ends: [usize; 2],
    /// From 0 at the first to 1 at the second.
    pub(crate) share: f64,
}

impl Waypoint {
    pub(crate) fn at(point: usize) -> Self {
        Self {
            ends: [point; 2],
            share: 0.0,
        }
    }
}

impl Graph {
    /// Where the edge between two points crosses sides of triangles, in order. None unless the
    /// graph is that of a mesh.
    pub(crate) fn crossings(&self, from: usize, to: usize) -> Vec<Waypoint> {
        let Some(mesh) = self.mesh() else {
            return Vec::new();
        };
        let numbering = self.numbering();
        let [from, to] = [from, to].map(|point| numbering.node(point));
        let Some(length) = self.length_between(from, to) else {
            return Vec::new();
        };
        // Either end may be the one that saw the other by the shortest line.
        let mut unfolding = Unfolding::default();
        let forwards = unfolding.trace_back(mesh, to, from, length);
        let crossings = forwards.or_else(|| {
            let backwards = unfolding.trace_back(mesh, from, to, length)?;
            Some(backwards.into_iter().rev().collect())
        });
        let waypoint = |crossing: Crossing| Waypoint {
            ends: crossing.ends.map(|node| numbering.point(node)),
            share: crossing.share,
        };
        crossings.into_iter().flatten().map(waypoint).collect()
    }
}

//! Closing the seams of a mesh, where one vertex is listed several times.

use super::precision::Precision;
use super::topology::Mesh;
use crate::graph::UnionFind;
use crate::graph::surface::locator::Locator;
use crate::{Progress, Result};
use glam::DVec3;
use rayon::prelude::*;

/// For each node, the first at exactly its position.
pub(super) fn first_copies(positions: &[DVec3]) -> Vec<u32> {
    // Adding 0 makes −0 the same as 0.
    let bits = |position: &DVec3| (*position + 0.0).to_array().map(f64::to_bits);
    let mut sorted: Vec<_> = positions.iter().map(bits).zip(0..).collect();
    sorted.par_sort_unstable();
    let mut firsts = vec![0; positions.len()];
    for copies in sorted.chunk_by(|a, b| a.0 == b.0) {
        for &(_, node) in copies {
            firsts[node as usize] = copies[0].1;
        }
    }
    firsts
}

/// The vertices on a mesh's boundary, where it may have been meant to go on.
pub(super) struct OpenVertices {
    nodes: Vec<u32>,
    pub(super) locator: Locator,
    /// For each node, how far it may be from what it was meant to meet.
    pub(super) slack: Vec<f64>,
}

impl OpenVertices {
    /// `None` if the mesh is closed.
    pub(super) fn of(mesh: &Mesh) -> Option<Self> {
        let mut slack = vec![f64::INFINITY; mesh.positions.len()];
        // However coarse the numbers, no side may shrink to nothing.
        for side in mesh.boundary() {
            for node in mesh.ends(side) {
                slack[node as usize] = slack[node as usize].min(mesh.length(side) / 4.0);
            }
        }
        let is_open = |&node: &u32| slack[node as usize].is_finite();
        let nodes: Vec<u32> = (0..slack.len() as u32).filter(is_open).collect();
        nodes.first()?;
        let precision = Precision::of(&mesh.positions);
        for &node in &nodes {
            slack[node as usize] = slack[node as usize].min(precision.at(mesh.position(node)));
        }
        Some(Self {
            locator: Locator::new(nodes.iter().copied(), |node| mesh.position(node)),
            nodes,
            slack,
        })
    }

    /// For each node, one that stands for all that differ from it only by rounding. `None` if none do.
    pub(super) fn near_copies(&self, mesh: &Mesh, progress: &Progress) -> Result<Option<Vec<u32>>> {
        let mut groups = UnionFind::new(self.slack.len());
        let mut has_copies = false;
        for &node in &self.nodes {
            progress.check()?;
            let here = mesh.position(node);
            for other in self.locator.within(here, self.slack[node as usize]) {
                if here.distance(mesh.position(other)) <= self.slack[other as usize] {
                    has_copies |= groups.join([node, other]).is_some();
                }
            }
        }
        let nodes = 0..self.slack.len() as u32;
        Ok(has_copies.then(|| nodes.map(|node| groups.root(node)).collect()))
    }
}

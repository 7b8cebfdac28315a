//! Closing the seams of a mesh, where one vertex is listed several times.

use crate::graph::Space;
use crate::{Progress, Result};
use glam::DVec3;

/// Vertices this close, as a share of the mesh's size, differ only by single-precision rounding.
const SAME_PLACE: f64 = 2e-7;

/// For each node, the one that stands for all at its place.
pub(super) fn weld(space: &Space, positions: &[DVec3], progress: &Progress) -> Result<Vec<u32>> {
    let mut kept: Vec<u32> = (0..positions.len() as u32).collect();
    if positions.len() < 2 {
        return Ok(kept);
    }
    let tolerance = SAME_PLACE * bulk_size(positions);
    let nearest = space.nearest(1, progress)?;
    for node in 0..positions.len() {
        let has_twin = nearest.squared_reach[node] <= tolerance * tolerance;
        if has_twin && kept[node] as usize == node {
            let point = space.numbering.point(node as u32);
            for (twin, _) in space.ball(point, tolerance, progress)? {
                let twin = space.numbering.node(twin) as usize;
                if twin > node {
                    kept[twin] = node as u32;
                }
            }
        }
    }
    Ok(kept)
}

/// Twice the median distance between far-apart nodes, which one wild vertex does not change.
fn bulk_size(positions: &[DVec3]) -> f64 {
    let half = positions.len() / 2;
    let across = |node: usize| positions[node].distance(positions[node + half]);
    let sample = crate::numeric::some_indices(half, 1000);
    let mut distances: Vec<f64> = sample.into_iter().map(across).collect();
    2.0 * crate::numeric::quantile(&mut distances, 0.5).unwrap_or(0.0)
}

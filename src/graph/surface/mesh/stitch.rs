//! Joining patches that meet where a vertex of one lies on a side of another.

use super::topology::Mesh;
use super::weld::OpenVertices;
use crate::graph::UnionFind;
use crate::{Progress, Result};
use rayon::prelude::*;

/// The triangles, each split at the open vertices that lie on its sides, and how many such there
/// are. `None` if there is none.
pub(super) fn stitched(
    mesh: &Mesh,
    open: &OpenVertices,
    progress: &Progress,
) -> Result<Option<(Vec<[u32; 3]>, usize)>> {
    let sides = 0..mesh.side_count() as u32;
    let mut pieces = UnionFind::new(mesh.positions.len());
    for side in sides.clone() {
        pieces.join(mesh.ends(side));
    }
    let piece_of: Vec<u32> = (0..mesh.positions.len() as u32)
        .map(|node| pieces.root(node))
        .collect();
    let piece_at = |side: u32| piece_of[mesh.ends(side)[0] as usize];
    let is_in_pieces = sides.clone().any(|side| piece_at(side) != piece_at(0));
    // A side between two triangles can lack only what another piece brings.
    let lacking = |side: u32| {
        progress.check()?;
        let is_open = mesh.is_on_the_boundary(side);
        let mut nodes = if is_open || is_in_pieces {
            vertices_on(side, mesh, open)
        } else {
            Vec::new()
        };
        nodes.retain(|&node| is_open || piece_of[node as usize] != piece_at(side));
        Ok(nodes)
    };
    let on_sides: Vec<Vec<u32>> = sides.into_par_iter().map(lacking).collect::<Result<_>>()?;
    let count = on_sides.iter().map(Vec::len).sum();
    if count == 0 {
        return Ok(None);
    }
    let mut triangles = Vec::new();
    for (first, &nodes) in (0..).step_by(3).zip(mesh.triangles()) {
        let on = |corner: u32| &on_sides[mesh.side_facing(first + corner) as usize][..];
        let backwards: Vec<u32> = on(1).iter().rev().copied().collect();
        split(nodes, [on(2), on(0), &backwards], &mut triangles);
    }
    Ok(Some((triangles, count)))
}

/// From its lower end on, and without the corners of its own triangles.
fn vertices_on(side: u32, mesh: &Mesh, open: &OpenVertices) -> Vec<u32> {
    /// With the side's two ends, enough to show how far the next look may be.
    const LOOKED_AT: usize = 4;
    let [low, high] = mesh.ends(side).map(|node| mesh.position(node));
    let length = mesh.length(side);
    let mut found = Vec::new();
    let mut along = 0.0;
    while along < length {
        let near = open
            .locator
            .several_nearest(low.lerp(high, along / length), LOOKED_AT);
        for node in near.iter().map(|nearest| nearest.node) {
            let place = mesh.flat(side, mesh.position(node));
            let slack = open.slack[node as usize];
            let is_own = mesh
                .corners_facing_side(side)
                .any(|corner| mesh.node(corner) == node);
            if place.y <= slack && slack < place.x && place.x < length - slack && !is_own {
                found.push((place.x, node));
            }
        }
        let Some(furthest) = near.get(LOOKED_AT - 1) else {
            break;
        };
        along += furthest.distance.max(f64::from(f32::EPSILON) * length);
    }
    found.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    found.dedup();
    found.into_iter().map(|(_, node)| node).collect()
}

/// `on` holds the nodes from each corner to the next.
fn split([a, b, c]: [u32; 3], on: [&[u32]; 3], triangles: &mut Vec<[u32; 3]>) {
    match on {
        [[], [], []] => triangles.push([a, b, c]),
        [[], second, third] => split([b, c, a], [second, third, &[]], triangles),
        [first, second, third] => {
            let half = first.len() / 2;
            split([a, first[half], c], [&first[..half], &[], third], triangles);
            split(
                [first[half], b, c],
                [&first[half + 1..], second, &[]],
                triangles,
            );
        }
    }
}

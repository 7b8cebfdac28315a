//! On a mesh, few vertices need not mean a narrow place: its triangles may be large.

use super::backbone::Backbone;
use super::ball::Narrows;
use super::judge::STEPS_PER_WIDTH;
use super::ways_round::way_round;
use crate::graph::{Graph, Mesh};
use std::collections::BTreeSet;

/// A neck, with all the edges that cross it.
pub(super) type Crossed = (Narrows, Vec<[u32; 2]>);

/// Leaves in `necks` those that are narrow on the faces themselves, or hold an edge that is no part
/// of the mesh. The others are opened.
pub(super) fn keep_narrow_ones(
    graph: &Graph,
    mesh: &Mesh,
    backbone: &mut Backbone,
    necks: &mut Vec<Crossed>,
) {
    // Each that is opened may give others a short way round.
    loop {
        let before = necks.len();
        necks.retain(|(neck, crossing)| {
            let is_a_neck = neck
                .edges
                .iter()
                .any(|&ends| is_too_short(graph, mesh, backbone, ends))
                || is_narrow(mesh, backbone, neck, crossing);
            if !is_a_neck {
                neck.edges.iter().for_each(|&ends| backbone.open(ends));
            }
            is_a_neck
        });
        if necks.len() == before {
            return;
        }
    }
}

/// No way over the faces is shorter than the straight line.
fn is_too_short(graph: &Graph, mesh: &Mesh, backbone: &Backbone, [a, b]: [u32; 2]) -> bool {
    /// Of a length that is stored in single precision.
    const ROUNDING: f64 = 1e-4;
    let straight = graph.straight_length(mesh.position(a).distance(mesh.position(b)));
    backbone
        .length([a, b])
        .is_some_and(|length| length < (1.0 - ROUNDING) * straight)
}

/// Whether the way round is much longer than the sides that would be laid open by cutting it.
fn is_narrow(mesh: &Mesh, backbone: &Backbone, neck: &Narrows, crossing: &[[u32; 2]]) -> bool {
    let cut_sides = crossing.iter().filter_map(|&ends| mesh.side_between(ends));
    let corners = cut_sides.flat_map(|side| mesh.corners_facing_side(side));
    let lost: BTreeSet<u32> = corners.map(|corner| corner / 3).collect();
    let leads_on = |&side: &u32| {
        mesh.corners_facing_side(side)
            .any(|corner| !lost.contains(&(corner / 3)))
    };
    let laid_open: f64 = lost
        .iter()
        .flat_map(|&triangle| 3 * triangle..3 * triangle + 3)
        .map(|corner| mesh.side_facing(corner))
        .filter(leads_on)
        .map(|side| mesh.length(side))
        .sum();
    let has_a_long_way_round = |&ends: &[u32; 2]| {
        mesh.side_between(ends).is_some()
            && way_round(backbone, ends, STEPS_PER_WIDTH * laid_open).is_none()
    };
    neck.edges.iter().any(has_a_long_way_round)
}

//! From faces to a graph.

use super::topology::Mesh;
use super::unfold::{Sight, Unfolding};
use super::weld::weld;
use crate::graph::surface::assemble::{Chooser, Plan, Way};
use crate::graph::surface::choices::Choices;
use crate::graph::surface::locator::{Locator, positions};
use crate::graph::surface::pieces::{bridge_all, pieces_of};
use crate::graph::surface_map::{Bearing, StrayOrCopy, SurfaceMap};
use crate::graph::{Graph, Space};
use crate::{Progress, Result, limits};
use glam::{DVec2, DVec3};
use std::cell::LazyCell;
use std::f32::consts::TAU;
use std::sync::Arc;

/// About what a vertex's edges take, while they are found and when they are finished.
const BYTES_PER_VERTEX: f64 = 1400.0;
/// The detour that a chain of edges may make at worst, as a share of the length. The mean is
/// several times less.
const TOLERANCE: f64 = 0.005;
/// With more vertices a mesh gets fewer edges and no weights, to save time and memory.
const LARGE_MESH: usize = 200_000;
const LARGE_MESH_TOLERANCE: f64 = 0.1;
/// A vertex's reach, in its mean sides.
const REACH: f64 = 2.0;
/// The bearings that a sight can hold.
const COMPASS_POINTS: usize = 4096;

/// A [`Sight`] in twelve bytes, since there are tens for each vertex.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct PackedSight {
    length: f64,
    bearing: u16,
    return_bearing: u16,
}

impl PackedSight {
    fn new(sight: Sight) -> Self {
        let compass_point = |angle: f32| {
            let point = angle * (COMPASS_POINTS as f32 / TAU) + 0.5;
            (point as usize % COMPASS_POINTS) as u16
        };
        Self {
            length: sight.length,
            bearing: compass_point(sight.bearing),
            return_bearing: compass_point(sight.return_bearing),
        }
    }
}

/// `faces` name points of `space`, which must have two or three coordinates.
/// `None` if no face has three corners at different places.
pub(in crate::graph) fn graph_of_faces(
    space: &Space,
    faces: &[[u32; 3]],
    until_connected: bool,
    progress: &Progress,
) -> Result<Option<Graph>> {
    let len = space.len();
    let remedy = "simplify the mesh, or join its points by the k nearest";
    limits::fit_in_memory(BYTES_PER_VERTEX * len as f64, "following the faces", remedy)?;
    let positions = positions(&space.coordinates);
    let kept = weld(space, &positions, progress)?;
    progress.begin("Unfolding the faces", len)?;
    let node_of = |point: u32| kept[space.numbering.node(point as usize) as usize];
    let triangles = faces.iter().map(|face| face.map(node_of)).collect();
    let is_large = len > LARGE_MESH;
    let tolerance = if is_large {
        LARGE_MESH_TOLERANCE
    } else {
        TOLERANCE
    };
    let mesh = Arc::new(Mesh::new(positions, triangles, tolerance, progress)?);
    let used: Vec<u32> = (0..len as u32)
        .filter(|&node| !mesh.corners_of(node).is_empty())
        .collect();
    if used.is_empty() {
        return Ok(None);
    }
    let reaches = (!is_large).then(|| reaches(&mesh));
    let choices = Choices::new(len, progress, |node, unfolding: &mut Unfolding, row| {
        for &(other, sight) in unfolding.look(&mesh, node) {
            row.push(other, PackedSight::new(sight));
        }
    })?;
    let mut bridges = Vec::new();
    if until_connected {
        let pieces = pieces_of(&choices, progress)?;
        bridges = bridge_all(pieces, &used, &mesh.positions, progress)?;
    }
    let surface_map = SurfaceMap {
        dimension: 2,
        strays_and_copies: strays_and_copies(&mesh, &kept, &used),
        mesh: Some(mesh.clone()),
        ..SurfaceMap::default()
    };
    let plan = Plan {
        choices,
        bridges,
        surface_map,
        reaches,
    };
    let compass = compass();
    let graph = plan.assemble(space, progress, |choices, from, to, chooser| {
        way(choices, &mesh.positions, &compass, [from, to], chooser)
    })?;
    Ok(Some(graph))
}

/// The longest edges wind round limbs, where they say little of the front at their ends. So the
/// p-eikonal equation hears mostly those within each vertex's reach.
fn reaches(mesh: &Mesh) -> Vec<f64> {
    let reach = |node: u32| {
        let here = mesh.positions[node as usize];
        let mut sum = 0.0;
        for end in mesh.corners_facing(node) {
            sum += here.distance(mesh.position(end));
        }
        REACH * sum / (2 * mesh.corners_of(node).len().max(1)) as f64
    };
    (0..mesh.positions.len() as u32).map(reach).collect()
}

/// Repeats of a vertex go to the one that is kept, and a vertex of no face to the nearest of one.
fn strays_and_copies(mesh: &Mesh, kept: &[u32], used: &[u32]) -> Vec<StrayOrCopy> {
    let position = |node: u32| mesh.positions[node as usize];
    let locator = LazyCell::new(|| Locator::new(used.iter().copied(), position));
    let mut found = Vec::new();
    for (node, &twin) in (0..).zip(kept) {
        let is_stray = mesh.corners_of(twin).is_empty();
        let mut nearest = twin;
        if is_stray && let Some(vertex) = locator.nearest(position(node)) {
            nearest = vertex.node;
        }
        if nearest != node {
            found.push(StrayOrCopy {
                node,
                nearest,
                is_stray,
            });
        }
    }
    found
}

fn compass() -> Vec<Bearing> {
    let bearing = |point: usize| {
        let angle = std::f64::consts::TAU * point as f64 / COMPASS_POINTS as f64;
        Bearing::towards(DVec2::new(libm::cos(angle), libm::sin(angle)))
    };
    (0..COMPASS_POINTS).map(bearing).collect()
}

#[inline]
fn way(
    choices: &Choices<PackedSight>,
    positions: &[DVec3],
    compass: &[Bearing],
    [from, to]: [u32; 2],
    chooser: Chooser,
) -> Way {
    match chooser {
        Chooser::Start(slot) => {
            let sight = choices.notes_of(from)[slot as usize];
            let mut length = sight.length;
            // Two vertices can see each other by different lines, or by one with other rounding.
            if let Ok(back) = choices.of(to).binary_search(&from) {
                length = length.min(choices.notes_of(to)[back].length);
            }
            Way {
                length,
                bearing: compass[usize::from(sight.bearing)],
            }
        }
        Chooser::End(slot) => {
            let sight = choices.notes_of(to)[slot as usize];
            Way {
                length: sight.length,
                bearing: compass[usize::from(sight.return_bearing)],
            }
        }
        Chooser::Bridge | Chooser::StrayOrCopy => Way::straight(positions, from, to),
    }
}

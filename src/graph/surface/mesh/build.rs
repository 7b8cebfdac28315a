//! From faces to a graph: the triangles' sides, and the straight way across each two that share one.

use super::stitch::stitched;
use super::topology::Mesh;
use super::weld::{OpenVertices, first_copies};
use crate::graph::surface::assemble::{Chooser, Plan, Way};
use crate::graph::surface::choices::Choices;
use crate::graph::surface::locator::{Locator, positions};
use crate::graph::surface::pieces::{bridge_all, pieces_of};
use crate::graph::surface_map::{StrayOrCopy, SurfaceMap};
use crate::graph::{Graph, GraphOptions, Space};
use crate::{Progress, Result, limits};
use std::cell::LazyCell;
use std::sync::Arc;

/// About what a vertex takes, with its edges and the lengths by both methods.
const BYTES_PER_VERTEX: f64 = 1800.0;

/// `faces` name points of `space`, which must have two or three coordinates.
/// `None` if no face has three corners at different places.
pub(in crate::graph) fn graph_of_faces(
    space: &Space,
    faces: &[[u32; 3]],
    options: &GraphOptions,
    progress: &Progress,
) -> Result<Option<Graph>> {
    let len = space.len();
    let remedy = "simplify the mesh, or join its points by the k nearest";
    limits::fit_in_memory(BYTES_PER_VERTEX * len as f64, "following the faces", remedy)?;
    progress.begin("Joining the faces", len)?;
    let (mesh, kept) = mended(space, faces, options.keep_seams, progress)?;
    let mesh = Arc::new(mesh);
    let used: Vec<u32> = (0..len as u32)
        .filter(|&node| !mesh.corners_of(node).is_empty())
        .collect();
    if used.is_empty() {
        return Ok(None);
    }
    let choices = Choices::new(len, progress, |node, edges: &mut Vec<(u32, f64)>, row| {
        find_edges(&mesh, node, edges);
        for &(other, length) in edges.iter() {
            row.push(other, length);
        }
    })?;
    let mut bridges = Vec::new();
    if options.until_connected {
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
        are_mutual: true,
        bridges,
        surface_map,
    };
    let graph = plan.assemble(
        space,
        progress,
        |choices, from, to, chooser| match chooser {
            Chooser::Start(slot) => Way {
                length: choices.notes_of(from)[slot as usize],
                ..Way::default()
            },
            _ => Way::straight(&mesh.positions, from, to),
        },
    )?;
    Ok(Some(graph))
}

/// The mesh, and for each node the one that stands for it there.
fn mended(
    space: &Space,
    faces: &[[u32; 3]],
    keeps_seams: bool,
    progress: &Progress,
) -> Result<(Mesh, Vec<u32>)> {
    let mesh_of = |triangles| Mesh::new(positions(&space.coordinates), triangles, progress);
    let node_of = |point: u32| space.numbering.node(point as usize);
    let welded_by = |kept: &[u32]| {
        let corners = |face: &[u32; 3]| face.map(|point| kept[node_of(point) as usize]);
        mesh_of(faces.iter().map(corners).collect())
    };
    if keeps_seams {
        let themselves = Vec::from_iter(0..space.len() as u32);
        return Ok((welded_by(&themselves)?, themselves));
    }
    let mut kept = first_copies(&positions(&space.coordinates));
    let mut mesh = welded_by(&kept)?;
    let mut open = OpenVertices::of(&mesh);
    if let Some(vertices) = &open
        && let Some(near) = vertices.near_copies(&mesh, progress)?
    {
        kept.iter_mut()
            .for_each(|node| *node = near[*node as usize]);
        mesh = welded_by(&kept)?;
        open = OpenVertices::of(&mesh);
    }
    if let Some(vertices) = &open
        && let Some((triangles, count)) = stitched(&mesh, vertices, progress)?
    {
        mesh = mesh_of(triangles)?;
        mesh.stitched = count;
    }
    let moved = |&(node, &kept): &(u32, &u32)| node != kept;
    mesh.welded = (0..).zip(&kept).filter(moved).count();
    Ok((mesh, kept))
}

/// In increasing order of their other ends. Each has the same length from there.
fn find_edges(mesh: &Mesh, node: u32, edges: &mut Vec<(u32, f64)>) {
    edges.clear();
    for &corner in mesh.corners_of(node) {
        let [a, b] = mesh.corners_beside(corner);
        for (end, facing) in [(a, b), (b, a)] {
            edges.push((mesh.node(end), mesh.length(mesh.side_facing(facing))));
        }
        if let Some(opposite) = mesh.opposite(corner) {
            let [here, there] =
                [corner.min(opposite), corner.max(opposite)].map(|corner| mesh.apex(corner));
            let crossing = here.x + (there.x - here.x) * (here.y / (here.y + there.y));
            if 0.0 < crossing && crossing < mesh.length(mesh.side_facing(corner)) {
                edges.push((mesh.node(opposite), here.distance(there.with_y(-there.y))));
            }
        }
    }
    edges.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    edges.dedup_by_key(|&mut (other, _)| other);
}

/// Repeats of a vertex go to the one that is kept, and a vertex of no face to the nearest of one.
fn strays_and_copies(mesh: &Mesh, kept: &[u32], used: &[u32]) -> Vec<StrayOrCopy> {
    let position = |node: u32| mesh.position(node);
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

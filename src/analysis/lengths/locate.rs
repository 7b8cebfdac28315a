//! Where on the surface a clicked or typed place is.

use crate::cloud::Cloud;
use crate::graph::{Graph, Waypoint, nearest_offer};
use glam::DVec3;
use rayon::prelude::*;

/// A place is far from the surface beyond this share of the cloud's size, or the length of the edges there.
const FAR: f64 = 0.01;
/// So many of a point's neighbours span the surface around it.
const MOST_SPANNING: usize = 64;
/// A place that is this near to a point, as a share of the edges there, is that point.
const ROUNDING: f64 = 1e-9;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Located {
    pub(crate) at: Waypoint,
    /// How far the place had to be moved, if that is far.
    pub(crate) moved: Option<f64>,
}

/// `place` has the first two or three coordinates, as the file has them.
pub(crate) fn nearest_point(cloud: &Cloud, place: &[f64]) -> usize {
    let offset = offsets_from(cloud, place);
    // Squares are not negative, so their bits are in the same order as they are.
    let ranked = |point: usize| (offset(point).length_squared().to_bits(), point);
    let nearest = (0..cloud.len()).into_par_iter().map(ranked).min();
    nearest.map_or(0, |(_, point)| point)
}

/// The nearest place on a mesh's faces; or else on the triangles between the nearest point of the
/// surface and its neighbours in `graph`.
pub(crate) fn locate(cloud: &Cloud, graph: &Graph, place: &[f64]) -> Located {
    let offset = &offsets_from(cloud, place);
    let numbering = graph.numbering();
    let gap = |at: &Waypoint| at.blend(offset).length();
    let point = nearest_point(cloud, place);
    let centre = graph.nearest_on_surface(numbering.node(point));
    let (fan, mut by_node) = (triangles_around(graph, centre), Vec::new());
    let triangles = graph.mesh().map_or(&fan[..], |mesh| mesh.triangles());
    let offset_at = |node: u32| offset(numbering.point(node));
    if graph.mesh().is_some() {
        by_node.par_extend((0..graph.len() as u32).into_par_iter().map(offset_at));
    }
    let to_corners = |triangle: usize| {
        let kept = |node: u32| by_node.get(node as usize).copied();
        triangles[triangle].map(|node| kept(node).unwrap_or_else(|| offset_at(node)))
    };
    let found = nearest_offer(DVec3::ZERO, triangles.len(), to_corners, |triangle| {
        let corners = triangles[triangle].map(|node| numbering.point(node));
        let at = Waypoint::nearest_in(corners, to_corners(triangle), DVec3::ZERO);
        Some((gap(&at), at))
    });
    let mut at = found.unwrap_or(Waypoint::at(point));
    let edge = mean_edge(graph, numbering.node(at.main_corner()), offset);
    if gap(&Waypoint::at(point)) <= ROUNDING * edge {
        at = Waypoint::at(point);
    }
    let moved = gap(&at);
    let is_small_beside_it = |point: usize| FAR * offset(point).distance(offset(0)) < moved;
    let is_far = moved > edge || (0..cloud.len()).all(is_small_beside_it);
    Located {
        at,
        moved: is_far.then_some(moved),
    }
}

fn triangles_around(graph: &Graph, centre: u32) -> Vec<[u32; 3]> {
    let neighbours = graph.outgoing().row(centre).map(|(node, _)| node);
    let on_surface = neighbours.filter(|&node| graph.nearest_on_surface(node) == node);
    let nodes = Vec::from_iter(on_surface.take(MOST_SPANNING).chain([centre]));
    let with_later = |place: usize| {
        let first = nodes[place];
        nodes[place..]
            .iter()
            .map(move |&second| [centre, first, second])
    };
    (0..nodes.len()).flat_map(with_later).collect()
}

fn mean_edge(graph: &Graph, node: u32, offset: impl Fn(usize) -> DVec3) -> f64 {
    let position = |node: u32| offset(graph.numbering().point(node));
    let row = graph.outgoing().row(node);
    let count = row.len().max(1) as f64;
    row.map(|(other, _)| position(other).distance(position(node)))
        .sum::<f64>()
        / count
}

/// From `place` to each point, along the axes that both have. Degrees become metres.
fn offsets_from(cloud: &Cloud, place: &[f64]) -> impl Fn(usize) -> DVec3 + Sync {
    const METRES_PER_DEGREE: f64 = 111_195.0;
    let [east, north] = [0, 1].map(|axis| cloud.frame.axis_of_place(axis));
    let mut scale = DVec3::ONE;
    if cloud.frame.is_in_degrees {
        scale = DVec3::new(METRES_PER_DEGREE, METRES_PER_DEGREE, 1.0);
        scale[east] *= place[north].to_radians().cos();
    }
    move |point: usize| {
        let mut offset = DVec3::ZERO;
        for (axis, (own, wanted)) in cloud.written_point(point).iter().zip(place).enumerate() {
            offset[axis] = own - wanted;
        }
        if cloud.frame.is_in_degrees {
            offset[east] -= 360.0 * (offset[east] / 360.0).round();
        }
        offset * scale
    }
}

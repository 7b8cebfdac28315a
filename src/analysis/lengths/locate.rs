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
    shortest(&offsets_from(cloud, place))
}

fn shortest(offsets: &[DVec3]) -> usize {
    let squared = |point: usize| offsets[point].length_squared();
    let nearest = (0..offsets.len()).min_by(|&a, &b| squared(a).total_cmp(&squared(b)));
    nearest.unwrap_or(0)
}

/// The nearest place on a mesh's faces; or else on the triangles between the nearest point of the
/// surface and its neighbours in `graph`.
pub(crate) fn locate(cloud: &Cloud, graph: &Graph, place: &[f64]) -> Located {
    let offsets = offsets_from(cloud, place);
    let offset = |point: usize| offsets[point];
    let numbering = graph.numbering();
    let gap = |at: &Waypoint| at.blend(offset).length();
    let point = shortest(&offsets);
    let centre = graph.nearest_on_surface(numbering.node(point));
    let fan;
    let triangles = match graph.mesh() {
        Some(mesh) => mesh.triangles(),
        None => {
            fan = triangles_around(graph, centre);
            &fan
        }
    };
    let by_node = numbering.by_node(&offsets);
    let to_corners = |triangle: usize| {
        let [a, b, c] = triangles[triangle];
        [
            by_node[a as usize],
            by_node[b as usize],
            by_node[c as usize],
        ]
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
    let reach = (0..cloud.len())
        .map(|point| (offset(point) - offset(0)).length())
        .fold(0.0, f64::max);
    let moved = gap(&at);
    Located {
        at,
        moved: (moved > edge.min(FAR * reach)).then_some(moved),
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
fn offsets_from(cloud: &Cloud, place: &[f64]) -> Vec<DVec3> {
    const METRES_PER_DEGREE: f64 = 111_195.0;
    let [east, north] = [0, 1].map(|axis| cloud.frame.axis_of_place(axis));
    let mut scale = DVec3::ONE;
    if cloud.frame.is_in_degrees {
        scale = DVec3::new(METRES_PER_DEGREE, METRES_PER_DEGREE, 1.0);
        scale[east] *= place[north].to_radians().cos();
    }
    let to_point = |point: usize| {
        let mut offset = DVec3::ZERO;
        for (axis, (own, wanted)) in cloud.written_point(point).iter().zip(place).enumerate() {
            offset[axis] = own - wanted;
        }
        if cloud.frame.is_in_degrees {
            offset[east] -= 360.0 * (offset[east] / 360.0).round();
        }
        offset * scale
    };
    (0..cloud.len()).into_par_iter().map(to_point).collect()
}

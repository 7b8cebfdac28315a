//! A surface as triangles: a mesh's own, or those through a bare cloud.

use super::station::Station;
use crate::analysis::lengths::bareness_doubt;
use crate::cloud::Cloud;
use crate::graph::{FinerFaces, Graph, Mesh, Waypoint, mesh_of_points, nearest_offer};
use crate::words::percent;
use crate::{Progress, Result};
use glam::DVec3;
use std::sync::Arc;

pub(crate) struct Tiling {
    pub(super) mesh: Arc<Mesh>,
    /// Its nodes are the first of the mesh.
    pub(super) graph: Graph,
    /// Where each further node lies among those.
    places: Vec<Waypoint>,
    /// The sides that have one triangle.
    pub(super) rim: Vec<u32>,
}

impl Tiling {
    /// Along the edges of `graph`; or why those follow no surface.
    pub(crate) fn of(graph: &Graph, progress: &Progress) -> Result<Result<Self, &'static str>> {
        let mesh = match (graph.mesh(), graph.surface_map()) {
            (Some(mesh), _) => without_cut_faces(mesh, graph, progress)?,
            (_, Some(map)) if map.dimension == 2 => Arc::new(mesh_of_points(graph, map, progress)?),
            (_, Some(map)) if map.is_solid() => {
                return Ok(Err("the points fill a solid, and are no surface"));
            }
            _ => return Ok(Err("the points lie along a curve, and are no surface")),
        };
        if mesh.triangles().is_empty() {
            return Ok(Err("the points are too few to make a surface"));
        }
        Ok(Ok(Self::new(mesh, graph, Vec::new())))
    }

    fn new(mesh: Arc<Mesh>, graph: &Graph, places: Vec<Waypoint>) -> Self {
        Self {
            rim: mesh.boundary().collect(),
            mesh,
            graph: graph.clone(),
            places,
        }
    }

    /// `None` if no triangle is large.
    pub(crate) fn finer(&self, progress: &Progress) -> Result<Option<Self>> {
        let mesh = &self.mesh;
        let corners = || {
            mesh.triangles()
                .as_flattened()
                .iter()
                .map(|&node| mesh.position(node))
        };
        let diagonal =
            corners().fold(DVec3::MIN, DVec3::max) - corners().fold(DVec3::MAX, DVec3::min);
        let Some(finer) = FinerFaces::of(
            mesh.positions.clone(),
            mesh.triangles(),
            diagonal.length() / 2.0,
        ) else {
            return Ok(None);
        };
        let mesh = Mesh::new(finer.positions, finer.triangles, progress)?;
        Ok(Some(Self::new(Arc::new(mesh), &self.graph, finer.places)))
    }

    pub(crate) fn triangle_count(&self) -> usize {
        self.mesh.triangles().len()
    }

    pub(super) fn is_of_points(&self) -> bool {
        self.graph.mesh().is_none()
    }

    /// Among the cloud's points.
    pub(super) fn waypoint(&self, node: u32) -> Waypoint {
        let mut place = match (node as usize).checked_sub(self.graph.len()) {
            Some(further) => self.places[further],
            None => Waypoint::at(node as usize),
        };
        place.corners = place
            .corners
            .map(|node| self.graph.numbering().point(node as u32));
        place
    }

    pub(super) fn station(&self, cloud: &Cloud, node: u32) -> Station {
        Station::at(cloud, self.waypoint(node)).moved_to(self.mesh.position(node), cloud)
    }

    /// At this `share` of the way from the side's lower end.
    pub(super) fn station_on(&self, cloud: &Cloud, side: u32, share: f64) -> Station {
        let [low, high] = self.mesh.ends(side).map(|node| self.station(cloud, node));
        low.towards(high, share)
    }

    #[inline(always)]
    pub(super) fn corners(&self, triangle: u32) -> [DVec3; 3] {
        let [a, b, c] = self.mesh.nodes_of(triangle);
        [
            self.mesh.position(a),
            self.mesh.position(b),
            self.mesh.position(c),
        ]
    }

    /// As long as the triangle's area, and of either sign.
    pub(super) fn normal(&self, triangle: u32) -> DVec3 {
        let [a, b, c] = self.corners(triangle);
        (b - a).cross(c - a) / 2.0
    }

    /// Of the places that the triangles offer, the nearest to `target`, and its triangle.
    pub(super) fn nearest(
        &self,
        target: DVec3,
        offer: impl Fn(u32) -> Option<DVec3> + Sync,
    ) -> Option<(u32, DVec3)> {
        let corners = |triangle: usize| self.corners(triangle as u32);
        nearest_offer(target, self.triangle_count(), corners, |triangle| {
            let place = offer(triangle as u32)?;
            Some((place.distance(target), (triangle as u32, place)))
        })
    }

    /// A sentence that says so, if the surface is not to be trusted at these `points`.
    pub(super) fn doubt(&self, what: &str, points: impl Iterator<Item = usize>) -> Option<String> {
        /// Noise of a third of the spacing makes a tenth of the points unclear.
        const MOST_UNCLEAR: f64 = 0.2;
        let unclear = &self.graph.surface_map()?.unclear;
        let (mut all, mut in_doubt) = (0.0, 0.0);
        for point in points {
            all += 1.0;
            in_doubt += f64::from(
                unclear
                    .binary_search(&self.graph.numbering().node(point))
                    .is_ok(),
            );
        }
        let reason = bareness_doubt(&self.graph).or_else(|| {
            let share = percent(in_doubt / all);
            (in_doubt > MOST_UNCLEAR * all).then(|| {
                format!(
                    "for {share} of it the points are too rough to be one sheet, or sheets touch"
                )
            })
        })?;
        Some(format!("This {what} is doubtful: {reason}"))
    }
}

/// A face goes with any of its sides that `graph` has lost, as in a neck that is cut.
fn without_cut_faces(mesh: &Arc<Mesh>, graph: &Graph, progress: &Progress) -> Result<Arc<Mesh>> {
    let are_whole = graph.whole_triangles().cloned().unwrap_or_default();
    if !are_whole.contains(&false) {
        return Ok(mesh.clone());
    }
    let triangles = mesh.triangles().iter().zip(are_whole.iter().copied());
    let whole = triangles.filter_map(|(&triangle, is_whole)| is_whole.then_some(triangle));
    Mesh::new(mesh.positions.clone(), whole.collect(), progress).map(Arc::new)
}

//! The length to any place on a mesh, and the path from there.

use super::march::FaceQuestion;
use super::side::{ROUNDING, Sides};
use crate::graph::{Graph, Mesh, Waypoint};
use crate::solve::Sources;
use glam::DVec3;
use std::collections::HashSet;
use std::sync::Arc;

#[derive(Debug)]
pub(crate) struct FaceLengths {
    graph: Graph,
    mesh: Arc<Mesh>,
    /// For each triangle.
    are_open: Arc<[bool]>,
    pub(super) tolerance: f64,
    pub(super) sides: Sides,
    /// In node order.
    pub(crate) values: Vec<f64>,
    sources: Sources,
    /// The sources inside triangles.
    pub(super) places: Vec<(u32, DVec3)>,
    from_rim: bool,
}

/// A place on the way back to a source.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Stop {
    Vertex(u32),
    /// A side, and how far along it.
    OnSide(u32, f64),
    InTriangle(u32, DVec3),
}

/// One straight step towards a source.
#[derive(Clone, Copy)]
struct Step {
    /// Of the whole way.
    length: f64,
    to: Stop,
    through: Option<u32>,
}

impl FaceLengths {
    pub(super) fn unsolved(question: &FaceQuestion<'_>, tolerance: f64) -> Self {
        let FaceQuestion { graph, mesh, .. } = *question;
        let in_triangle = |&place: &Waypoint| mesh.triangle_at(graph, place);
        Self {
            graph: graph.clone(),
            mesh: mesh.clone(),
            are_open: graph.whole_triangles().cloned().unwrap_or_default(),
            tolerance,
            sides: Sides::new(mesh.side_count()),
            values: vec![f64::INFINITY; graph.len()],
            sources: question.sources.clone(),
            places: question.places.iter().filter_map(in_triangle).collect(),
            from_rim: question.from_rim,
        }
    }

    /// Whether the triangle of `corner` can be crossed.
    #[inline(always)]
    pub(super) fn is_open(&self, corner: u32) -> bool {
        self.are_open[corner as usize / 3]
    }

    pub(crate) fn bytes(&self) -> usize {
        self.sides.bytes()
    }

    /// `None` unless the place is a point, or lies between the corners of a triangle.
    pub(crate) fn at(&self, place: Waypoint) -> Option<f64> {
        Some(match self.stop_at(place)? {
            Stop::Vertex(node) => self.values[node as usize],
            stop => self
                .best_step(stop, |_| true)
                .map_or(f64::INFINITY, |step| step.length),
        })
    }

    /// From `start` back to a source, with every place where it turns or crosses a side. Empty if no
    /// source reaches it.
    pub(crate) fn path(&self, start: Waypoint) -> Vec<Waypoint> {
        let is_reached = self.at(start).is_some_and(f64::is_finite);
        let mut stops = Vec::from_iter(self.stop_at(start).filter(|_| is_reached));
        // A shortest path meets each of these once. Merged beams may disagree a little, and copies of
        // a vertex tie, so this keeps it from going in a circle. It backs out of a dead end.
        let (mut triangles, mut nodes) = (HashSet::new(), HashSet::new());
        while let Some(&stop) = stops.last().filter(|&&stop| !self.is_a_source(stop)) {
            if let Stop::Vertex(node) = stop {
                nodes.insert(node);
            }
            let is_new = |step: &Step| match step.to {
                Stop::Vertex(node) => !nodes.contains(&node),
                Stop::OnSide(..) => !triangles.contains(&step.through),
                Stop::InTriangle(..) => true,
            };
            match self.best_step(stop, is_new) {
                Some(step) => {
                    triangles.insert(step.through);
                    stops.push(step.to);
                }
                None => stops.truncate(stops.len() - 1),
            }
        }
        let later = stops.iter().skip(1).map(|&stop| self.waypoint(stop));
        Vec::from_iter(stops.first().map(|_| start).into_iter().chain(later))
    }

    fn stop_at(&self, place: Waypoint) -> Option<Stop> {
        if let Some(point) = place.as_point() {
            return Some(Stop::Vertex(self.graph.numbering().node(point)));
        }
        let (triangle, position) = self.mesh.triangle_at(&self.graph, place)?;
        Some(Stop::InTriangle(triangle, position))
    }

    fn waypoint(&self, stop: Stop) -> Waypoint {
        let point = |node: u32| self.graph.numbering().point(node);
        match stop {
            Stop::Vertex(node) => Waypoint::at(point(node)),
            Stop::OnSide(side, along) => Waypoint::between(
                self.mesh.ends(side).map(point),
                along / self.mesh.length(side),
            ),
            Stop::InTriangle(triangle, position) => {
                let nodes = self.mesh.nodes_of(triangle);
                Waypoint::nearest_in(
                    nodes.map(point),
                    nodes.map(|node| self.mesh.position(node)),
                    position,
                )
            }
        }
    }

    fn is_a_source(&self, stop: Stop) -> bool {
        match stop {
            Stop::Vertex(node) => self.sources.contains(self.graph.numbering().point(node)),
            Stop::OnSide(side, _) => self.from_rim && self.mesh.is_on_the_boundary(side),
            Stop::InTriangle(triangle, position) => self.places.contains(&(triangle, position)),
        }
    }

    fn best_step(&self, from: Stop, is_allowed: impl Fn(&Step) -> bool) -> Option<Step> {
        let mesh = &*self.mesh;
        let mut best: Option<Step> = None;
        let mut consider = |step: Step| {
            let least = best.map_or(f64::INFINITY, |best| best.length * (1.0 - ROUNDING));
            if step.length < least && is_allowed(&step) {
                best = Some(step);
            }
        };
        match from {
            Stop::InTriangle(triangle, position) => {
                self.steps_in(triangle, from, position, &mut consider)
            }
            Stop::OnSide(side, along) => {
                let [low, high] = mesh.ends(side).map(|node| mesh.position(node));
                let position = low.lerp(high, along / mesh.length(side));
                for corner in mesh
                    .corners_facing_side(side)
                    .filter(|&corner| self.is_open(corner))
                {
                    self.steps_in(corner / 3, from, position, &mut consider);
                }
            }
            Stop::Vertex(node) => {
                for &corner in mesh
                    .corners_of(node)
                    .iter()
                    .filter(|&&corner| self.is_open(corner))
                {
                    self.steps_in(corner / 3, from, mesh.position(node), &mut consider);
                }
                // An edge that only repeats a way over the faces may seem shorter by the tolerance.
                for (other, length) in self.graph.lengths_from(node) {
                    consider(Step {
                        length: (self.values[other as usize] + length) * (1.0 + self.tolerance),
                        to: Stop::Vertex(other),
                        through: None,
                    });
                }
            }
        }
        best
    }

    /// From a stop at this `position` in a triangle: to a source in it, its corners, and each beam on
    /// the sides that the stop is not on. Of equal steps, the first is the one to take.
    fn steps_in(
        &self,
        triangle: u32,
        from: Stop,
        position: DVec3,
        consider: &mut impl FnMut(Step),
    ) {
        let mesh = &*self.mesh;
        let mut step = |length: f64, to: Stop| {
            consider(Step {
                length,
                to,
                through: Some(triangle),
            })
        };
        for &(_, source) in self.places.iter().filter(|place| place.0 == triangle) {
            step(
                position.distance(source),
                Stop::InTriangle(triangle, source),
            );
        }
        for node in mesh.nodes_of(triangle) {
            let length = self.values[node as usize] + position.distance(mesh.position(node));
            step(length, Stop::Vertex(node));
        }
        for side in (3 * triangle..3 * triangle + 3).map(|corner| mesh.side_facing(corner)) {
            let holds_the_stop = match from {
                Stop::Vertex(node) => mesh.ends(side).contains(&node),
                Stop::OnSide(own, _) => own == side,
                Stop::InTriangle(..) => false,
            };
            if holds_the_stop {
                continue;
            }
            let here = mesh.flat(side, position);
            for beam in self.sides.beams(side) {
                let along = beam.crossing_towards(here).max(beam.start).min(beam.end);
                let length = beam.at(along) + here.distance((along, 0.0).into());
                step(length, Stop::OnSide(side, along));
            }
        }
    }
}

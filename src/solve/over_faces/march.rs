//! Passing beams from side to side, and values from vertex to vertex, nearest first.

use super::beam::{Beam, STRAIGHT};
use super::lengths::FaceLengths;
use super::side::ROUNDING;
use crate::graph::{Graph, Mesh, Waypoint};
use crate::solve::front::{Front, Settled};
use crate::solve::queue::{Entry, Queue};
use crate::solve::{Solution, Sources};
use crate::{Error, Progress, Result};
use glam::DVec2;
use std::ops::ControlFlow;
use std::sync::Arc;

/// The most that merging may change a length by, as a share. The mean is over ten times less.
const TOLERANCE: f64 = 1e-3;
/// The same for the one length to a goal.
const TOLERANCE_TO_A_GOAL: f64 = 1e-5;
const STEPS_PER_REPORT: usize = 1024;

/// Where lengths over a mesh start.
pub(crate) struct FaceQuestion<'a> {
    /// It follows `mesh`. A triangle that lacks one of its sides here cannot be crossed.
    pub(crate) graph: &'a Graph,
    pub(crate) mesh: &'a Arc<Mesh>,
    pub(crate) sources: Sources,
    /// Further sources, inside triangles.
    pub(crate) places: &'a [Waypoint],
    /// The whole of each side on the boundary is a source too.
    pub(crate) from_rim: bool,
    /// Nothing further away is solved.
    pub(crate) limit: f64,
    /// With one, nothing is solved that cannot lie on the way there.
    pub(crate) aim: Option<Aim>,
}

#[derive(Clone, Copy)]
pub(crate) struct Aim {
    pub(crate) goal: Waypoint,
    /// A vertex beside the goal.
    pub(crate) node: u32,
    /// From any place on the way to the goal, the length so far and the straight line to `node` add
    /// up to less than this.
    pub(crate) longest: f64,
}

impl FaceQuestion<'_> {
    /// The lengths at the vertices, and everywhere. `watch` may see a value before its last digits
    /// are final.
    pub(crate) fn solve(
        self,
        progress: &Progress,
        watch: &mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
    ) -> Result<(Solution, FaceLengths)> {
        let numbering = self.graph.numbering();
        let mut march = March::new(&self);
        let mut settled = Settled {
            nodes: Vec::new(),
            values: Vec::new(),
        };
        let mut is_settled = vec![false; self.graph.len()];
        while let Some(first) = march.queue.first() {
            let at_goal = self.aim.and_then(|aim| march.found.at(aim.goal));
            if first.key > at_goal.unwrap_or(self.limit) {
                break;
            }
            let reported = settled.nodes.len();
            for _ in 0..STEPS_PER_REPORT {
                if let Some(node) = march.step()
                    && !std::mem::replace(&mut is_settled[node as usize], true)
                {
                    settled.nodes.push(node);
                    settled.values.push(march.found.values[node as usize]);
                }
            }
            progress.check()?;
            if watch(&Front {
                numbering,
                settled: &settled,
                reported,
            })
            .is_break()
            {
                return Err(Error::Cancelled);
            }
        }
        for (value, &node) in settled.values.iter_mut().zip(&settled.nodes) {
            *value = march.found.values[node as usize];
        }
        Ok((
            Solution::new(numbering, &self.sources, settled),
            march.found,
        ))
    }
}

struct March<'a> {
    graph: &'a Graph,
    mesh: &'a Mesh,
    aim: Option<Aim>,
    found: FaceLengths,
    /// The most that merging may have changed each node's value.
    errors: Vec<f64>,
    /// The nodes, and after them the sides that have beams to pass on.
    queue: Queue,
    scratch: Vec<Beam>,
    /// The beams that are being passed on, and what they become on the next side.
    passing: Vec<Beam>,
    images: Vec<Beam>,
}

impl<'a> March<'a> {
    fn new(question: &FaceQuestion<'a>) -> Self {
        let FaceQuestion { graph, mesh, .. } = *question;
        let tolerance = question.aim.map_or(TOLERANCE, |_| TOLERANCE_TO_A_GOAL);
        let mut march = Self {
            graph,
            mesh,
            aim: question.aim,
            found: FaceLengths::unsolved(question, tolerance),
            errors: vec![0.0; graph.len()],
            queue: Queue::new(graph.len() + mesh.side_count()),
            scratch: Vec::new(),
            passing: Vec::new(),
            images: Vec::new(),
        };
        for &(point, value) in &question.sources.list {
            march.reach(graph.numbering().node(point), value, 0.0);
        }
        for (triangle, position) in march.found.places.clone() {
            for corner in 3 * triangle..3 * triangle + 3 {
                let origin = mesh.flat(mesh.side_facing(corner), position);
                march.shine(corner, origin, 0.0, 0.0);
            }
        }
        if question.from_rim {
            for side in mesh.boundary() {
                let radius = STRAIGHT * mesh.length(side);
                let origin = DVec2::new(mesh.length(side) / 2.0, radius);
                march.offer(side, Beam::across(mesh.length(side), origin, -radius));
            }
        }
        march
    }

    /// Takes the nearest node or side, and returns it if it is a node.
    #[inline]
    fn step(&mut self) -> Option<u32> {
        let Entry { node: first, key } = self.queue.first()?;
        self.queue.remove_first();
        match first.checked_sub(self.graph.len() as u32) {
            Some(side) if self.is_astray(side, key) => {}
            Some(side) => self.pass_on(side),
            None if self.to_spare(first, key) < 0.0 => {}
            None => self.leave(first),
        }
        ((first as usize) < self.graph.len()).then_some(first)
    }

    /// How much longer a way through `node` could be, and still be of use.
    #[inline(always)]
    fn to_spare(&self, node: u32, so_far: f64) -> f64 {
        self.aim.map_or(f64::INFINITY, |aim| {
            let [here, there] = [node, aim.node].map(|node| self.mesh.position(node));
            aim.longest - so_far - here.distance(there)
        })
    }

    /// Whether no way through `side` is of use.
    #[inline(always)]
    fn is_astray(&self, side: u32, so_far: f64) -> bool {
        self.aim.is_some() && {
            let [low, high] = self.mesh.ends(side).map(|end| self.to_spare(end, so_far));
            low + high + self.mesh.length(side) < 0.0
        }
    }

    #[inline(always)]
    fn reach(&mut self, node: u32, value: f64, error: f64) {
        let own = &mut self.found.values[node as usize];
        if value < *own * (1.0 - ROUNDING) {
            *own = value;
            self.errors[node as usize] = error;
            self.queue.lower(node, value);
        }
    }

    /// A path may turn at any vertex, or go on by any edge. Beams that do not turn there are never
    /// longer, so this lasts only in the vertex's shadow.
    fn leave(&mut self, node: u32) {
        let (value, error) = (self.found.values[node as usize], self.errors[node as usize]);
        for (other, length) in self.graph.lengths_from(node) {
            self.reach(other, value + length, error);
        }
        for &corner in self.mesh.corners_of(node) {
            self.shine(corner, self.mesh.apex(corner), value, error);
        }
    }

    /// From `origin`, in the triangle of `corner`, on to the side that this faces.
    #[inline(always)]
    fn shine(&mut self, corner: u32, origin: DVec2, value: f64, error: f64) {
        if self.found.is_open(corner) {
            let side = self.mesh.side_facing(corner);
            let beam = Beam::across(self.mesh.length(side), origin, value);
            self.offer(
                side,
                Beam {
                    error,
                    behind: corner,
                    ..beam
                },
            );
        }
    }

    #[inline(always)]
    fn offer(&mut self, side: u32, beam: Beam) {
        let [low, high] = self.mesh.ends(side);
        let length = self.mesh.length(side);
        let (first, last) = (beam.at(beam.start), beam.at(beam.end));
        let beats = |node: u32, way: f64, own: f64| {
            self.found.values[node as usize] + way < own * (1.0 - ROUNDING)
        };
        if beam.end <= beam.start
            || beats(low, beam.end, last)
            || beats(high, length - beam.start, first)
        {
            return;
        }
        self.reach(low, first + beam.start, beam.error);
        self.reach(high, last + (length - beam.end), beam.error);
        if let Some(least) = self.found.sides.reach(side).offer(beam, &mut self.scratch) {
            self.queue
                .lower_at_most_to(self.graph.len() as u32 + side, least);
        }
    }

    fn pass_on(&mut self, side: u32) {
        let beams = self.found.sides.reach(side);
        beams.merge(self.found.tolerance);
        self.passing.clear();
        self.passing.extend_from_slice(&beams.0);
        beams.0.iter_mut().for_each(|beam| beam.is_passed_on = true);
        for apex in self.mesh.corners_facing_side(side) {
            let enters = |beam: &Beam| !beam.is_passed_on && beam.behind != apex;
            if self.found.is_open(apex) && self.passing.iter().any(enters) {
                self.cross(side, apex);
            }
        }
    }

    /// Takes the passing beams through the triangle of `apex`, to its other two sides.
    fn cross(&mut self, side: u32, apex: u32) {
        let mesh = self.mesh;
        let length = mesh.length(side);
        let mut ahead = mesh.apex(apex);
        let [low, high] = mesh.corners_beside(apex);
        for (pivot, behind) in [(low, high), (high, low)] {
            let exit = mesh.side_facing(behind);
            let exit_length = mesh.length(exit);
            self.find_images(apex, ahead, exit_length);
            for place in 0..self.images.len() {
                let mut image = Beam {
                    behind,
                    ..self.images[place]
                };
                if mesh.node(apex) < mesh.node(pivot) {
                    image = image.mirrored(exit_length);
                }
                if !image.is_passed_on {
                    self.offer(exit, image);
                }
            }
            // The second exit is the first, as seen from the side's other end.
            ahead.x = length - ahead.x;
            self.passing.reverse();
            for beam in &mut self.passing {
                *beam = beam.mirrored(length);
            }
        }
    }

    /// Of the passing beams, on the side from the lower end to `ahead`.
    #[inline(always)]
    fn find_images(&mut self, apex: u32, ahead: DVec2, length: f64) {
        self.images.clear();
        let mut last_end = f64::NAN;
        for beam in self.passing.iter().filter(|beam| beam.behind != apex) {
            let Some(mut image) = beam.onto(ahead, length) else {
                continue;
            };
            if beam.start == last_end
                && let Some(last) = self.images.last_mut()
            {
                last.close_gap_to(&mut image, self.found.tolerance);
            }
            last_end = beam.end;
            self.images.push(image);
        }
    }
}

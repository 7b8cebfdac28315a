//! Which triangles meet.
//!
//! A *corner* is `3 · triangle + place`, and *faces* the triangle's side that is opposite to it.

use crate::graph::rows::NodeGroups;
use crate::graph::{Graph, Waypoint};
use crate::{Progress, Result};
use glam::{DVec2, DVec3};
use rayon::prelude::*;

pub(crate) struct Mesh {
    pub(crate) positions: Vec<DVec3>,
    /// The node at each corner, in increasing order within a triangle.
    nodes: Vec<u32>,
    corners_of_nodes: NodeGroups<u32>,
    /// For each corner, the side that it faces, and the next corner that does, round in a ring.
    facing: Vec<(u32, u32)>,
    sides: Vec<Side>,
    /// How many vertices were joined to another at their place, and how many to a side.
    pub(crate) welded: usize,
    pub(crate) stitched: usize,
}

struct Side {
    /// The lower first.
    ends: [u32; 2],
    length: f64,
    /// One that faces it.
    corner: u32,
}

impl std::fmt::Debug for Mesh {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Mesh of {} triangles", self.nodes.len() / 3)
    }
}

impl Mesh {
    /// Triangles with a repeated corner, and repeats of a triangle, are left out.
    pub(crate) fn new(
        positions: Vec<DVec3>,
        mut triangles: Vec<[u32; 3]>,
        progress: &Progress,
    ) -> Result<Self> {
        // Nothing here depends on which way round a triangle is listed.
        for triangle in &mut triangles {
            triangle.sort_unstable();
        }
        triangles.retain(|[a, b, c]| a != b && b != c);
        triangles.par_sort_unstable();
        triangles.dedup();
        progress.check()?;
        let nodes = triangles.into_flattened();
        let mut mesh = Self {
            corners_of_nodes: NodeGroups::new(positions.len(), nodes.iter().copied().zip(0..)),
            positions,
            facing: vec![(0, 0); nodes.len()],
            sides: Vec::with_capacity(nodes.len() / 2),
            nodes,
            welded: 0,
            stitched: 0,
        };
        mesh.find_sides(progress)?;
        Ok(mesh)
    }

    /// Each side is found among the corners of its lower node.
    fn find_sides(&mut self, progress: &Progress) -> Result<()> {
        let mut found = Vec::new();
        for node in 0..self.positions.len() as u32 {
            progress.check()?;
            found.clear();
            for &corner in self.corners_of(node) {
                let [a, b] = self.corners_beside(corner);
                found.extend([(self.node(a), b), (self.node(b), a)]);
            }
            found.retain(|&(other_end, _)| other_end > node);
            found.sort_unstable();
            for ring in found.chunk_by(|(a, _), (b, _)| a == b) {
                for (&(_, corner), &(_, next)) in ring.iter().zip(ring.iter().cycle().skip(1)) {
                    self.facing[corner as usize] = (self.sides.len() as u32, next);
                }
                let (other_end, corner) = ring[0];
                self.sides.push(Side {
                    ends: [node, other_end],
                    length: self.position(node).distance(self.position(other_end)),
                    corner,
                });
            }
        }
        Ok(())
    }

    pub(crate) fn triangles(&self) -> &[[u32; 3]] {
        self.nodes.as_chunks().0
    }

    pub(crate) fn nodes_of(&self, triangle: u32) -> [u32; 3] {
        self.triangles()[triangle as usize]
    }

    #[inline(always)]
    pub(crate) fn node(&self, corner: u32) -> u32 {
        self.nodes[corner as usize]
    }

    #[inline(always)]
    pub(crate) fn position(&self, node: u32) -> DVec3 {
        self.positions[node as usize]
    }

    pub(crate) fn corners_of(&self, node: u32) -> &[u32] {
        self.corners_of_nodes.of(node)
    }

    /// Those at the lower and the higher end of the side that `corner` faces.
    #[inline(always)]
    pub(crate) fn corners_beside(&self, corner: u32) -> [u32; 2] {
        let place = corner % 3;
        let first = corner - place;
        [
            first + u32::from(place == 0),
            first + 2 - u32::from(place == 2),
        ]
    }

    pub(crate) fn side_count(&self) -> usize {
        self.sides.len()
    }

    #[inline(always)]
    pub(crate) fn side_facing(&self, corner: u32) -> u32 {
        self.facing[corner as usize].0
    }

    /// One for each triangle at this side.
    #[inline(always)]
    pub(crate) fn corners_facing_side(&self, side: u32) -> impl Iterator<Item = u32> {
        let first = self.sides[side as usize].corner;
        let next =
            move |&corner: &u32| Some(self.facing[corner as usize].1).filter(|&next| next != first);
        std::iter::successors(Some(first), next)
    }

    /// The corner on the other side of the one that `corner` faces, if just two triangles meet there.
    #[inline(always)]
    pub(crate) fn opposite(&self, corner: u32) -> Option<u32> {
        let (_, next) = self.facing[corner as usize];
        (next != corner && self.facing[next as usize].1 == corner).then_some(next)
    }

    #[inline(always)]
    pub(crate) fn ends(&self, side: u32) -> [u32; 2] {
        self.sides[side as usize].ends
    }

    #[inline(always)]
    pub(crate) fn length(&self, side: u32) -> f64 {
        self.sides[side as usize].length
    }

    /// How far a position is along a side from its lower end, and how far from its line.
    #[inline(always)]
    pub(crate) fn flat(&self, side: u32, position: DVec3) -> DVec2 {
        let [low, high] = self.ends(side).map(|node| self.position(node));
        let along = (high - low) / self.length(side).max(f64::MIN_POSITIVE);
        let offset = position - low;
        DVec2::new(along.dot(offset), along.cross(offset).length())
    }

    /// Where a corner lies, measured from the side that it faces.
    #[inline(always)]
    pub(crate) fn apex(&self, corner: u32) -> DVec2 {
        self.flat(self.side_facing(corner), self.position(self.node(corner)))
    }

    pub(crate) fn is_on_the_boundary(&self, side: u32) -> bool {
        let corner = self.sides[side as usize].corner;
        self.facing[corner as usize].1 == corner
    }

    /// The sides that have one triangle.
    pub(crate) fn boundary(&self) -> impl Iterator<Item = u32> {
        (0..self.sides.len() as u32).filter(|&side| self.is_on_the_boundary(side))
    }

    /// The other two corners of each triangle at `node`.
    pub(super) fn corners_around(&self, node: u32) -> impl Iterator<Item = u32> {
        let corners = self.corners_of(node).iter();
        corners.flat_map(|&corner| self.corners_beside(corner))
    }

    /// `None` unless a triangle has both nodes as corners.
    pub(crate) fn side_between(&self, mut ends: [u32; 2]) -> Option<u32> {
        ends.sort_by_key(|&node| self.corners_of(node).len());
        self.corners_around(ends[0])
            .map(|corner| self.side_facing(corner))
            .find(|&side| self.ends(side).contains(&ends[1]))
    }

    /// Whether exactly two triangles meet at each side that ends at `node`.
    pub(crate) fn surrounds(&self, node: u32) -> bool {
        self.corners_around(node)
            .all(|corner| self.opposite(corner).is_some())
    }

    /// Whether each triangle has all its sides among the edges of `graph`, which may have lost some.
    pub(in crate::graph) fn triangles_in(&self, graph: &Graph) -> Vec<bool> {
        let mut is_whole = vec![true; self.triangles().len()];
        let mut last_reached_from = vec![u32::MAX; self.positions.len()];
        for node in 0..self.positions.len() as u32 {
            for (other, _) in graph.outgoing().row(node) {
                last_reached_from[other as usize] = node;
            }
            for corner in self.corners_around(node) {
                is_whole[corner as usize / 3] &=
                    last_reached_from[self.node(corner) as usize] == node;
            }
        }
        is_whole
    }

    /// The triangle that has the corners of `place`, and its position. `graph` follows this mesh.
    pub(crate) fn triangle_at(&self, graph: &Graph, place: Waypoint) -> Option<(u32, DVec3)> {
        let node = |point: usize| graph.nearest_on_surface(graph.numbering().node(point));
        let mut nodes = place.corners.map(node);
        nodes.sort_unstable();
        let triangle = self.triangles().binary_search(&nodes).ok()?;
        Some((
            triangle as u32,
            place.blend(|point| self.position(node(point))),
        ))
    }
}

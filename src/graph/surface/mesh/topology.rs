//! Which triangles meet, and how they lie around each vertex.
//!
//! A *corner* is `3 · triangle + place`. It also names the triangle's side that is opposite to it.

use crate::graph::rows::NodeGroups;
use crate::{Progress, Result};
use glam::DVec3;
use rayon::prelude::*;
use std::f64::consts::TAU;

pub(crate) struct Mesh {
    pub(super) positions: Vec<DVec3>,
    /// The detour that a chain of the graph's edges may make at worst, as a share of the length.
    pub(super) tolerance: f64,
    /// The node at each corner.
    nodes: Vec<u32>,
    corners_of_nodes: NodeGroups<u32>,
    /// The next corner that is opposite to the same edge, round in a ring; itself on a boundary.
    across: Vec<u32>,
    sectors: Vec<Sector>,
}

/// Where a corner lies on the compass of its vertex.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sector {
    /// The bearing of the edge to the next corner, in radians.
    start: f32,
    /// How far the bearing turns for each radian towards the previous corner.
    turn: f32,
}

impl Sector {
    /// Of the direction that lies `angle` inside the corner from the edge to the next.
    #[inline]
    pub(super) fn bearing(self, angle: f32) -> f32 {
        self.start + self.turn * angle
    }
}

#[inline(always)]
pub(super) fn next(corner: u32) -> u32 {
    if corner % 3 == 2 {
        corner - 2
    } else {
        corner + 1
    }
}

#[inline(always)]
pub(super) fn previous(corner: u32) -> u32 {
    next(next(corner))
}

impl std::fmt::Debug for Mesh {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "Mesh of {} triangles", self.nodes.len() / 3)
    }
}

impl Mesh {
    /// Triangles with a repeated corner, and repeats of a triangle, are left out.
    pub(super) fn new(
        positions: Vec<DVec3>,
        mut triangles: Vec<[u32; 3]>,
        tolerance: f64,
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
            tolerance,
            across: Vec::new(),
            sectors: Vec::new(),
            nodes,
        };
        mesh.across = mesh.find_across(progress)?;
        mesh.sectors = mesh.find_sectors(progress)?;
        Ok(mesh)
    }

    #[inline(always)]
    pub(super) fn node(&self, corner: u32) -> u32 {
        self.nodes[corner as usize]
    }

    #[inline(always)]
    pub(super) fn position(&self, corner: u32) -> DVec3 {
        self.positions[self.node(corner) as usize]
    }

    pub(super) fn corners_of(&self, node: u32) -> &[u32] {
        self.corners_of_nodes.of(node)
    }

    #[inline(always)]
    pub(super) fn across(&self, corner: u32) -> u32 {
        self.across[corner as usize]
    }

    /// The other two corners of each triangle at `node`.
    pub(super) fn corners_facing(&self, node: u32) -> impl Iterator<Item = u32> {
        let corners = self.corners_of(node).iter();
        corners.flat_map(|&corner| [next(corner), previous(corner)])
    }

    /// Whether a triangle has both nodes as corners.
    pub(crate) fn has_side(&self, [a, b]: [u32; 2]) -> bool {
        self.corners_facing(a).any(|other| self.node(other) == b)
    }

    /// Whether exactly two triangles meet at each side that ends at `node`.
    pub(crate) fn surrounds(&self, node: u32) -> bool {
        let mut sides = self.corners_facing(node);
        sides.all(|side| self.across(side) != side && self.across(self.across(side)) == side)
    }

    #[inline(always)]
    pub(super) fn sector(&self, corner: u32) -> Sector {
        self.sectors[corner as usize]
    }

    pub(super) fn angle(&self, corner: u32) -> f32 {
        let to_next = self.position(next(corner)) - self.position(corner);
        let to_previous = self.position(previous(corner)) - self.position(corner);
        let aside = to_next.cross(to_previous).length();
        libm::atan2(aside, to_next.dot(to_previous)) as f32
    }

    /// Each edge is found among the corners of its lower node.
    fn find_across(&self, progress: &Progress) -> Result<Vec<u32>> {
        let mut across: Vec<u32> = (0..self.nodes.len() as u32).collect();
        let mut sides = Vec::new();
        for node in 0..self.positions.len() as u32 {
            progress.check()?;
            sides.clear();
            for &corner in self.corners_of(node) {
                sides.push((self.node(next(corner)), previous(corner)));
                sides.push((self.node(previous(corner)), next(corner)));
            }
            sides.retain(|&(other_end, _)| other_end > node);
            sides.sort_unstable();
            for ring in sides.chunk_by(|(a, _), (b, _)| a == b) {
                for (place, &(_, opposite)) in ring.iter().enumerate() {
                    let (_, following) = ring[(place + 1) % ring.len()];
                    across[opposite as usize] = following;
                }
            }
        }
        Ok(across)
    }

    fn find_sectors(&self, progress: &Progress) -> Result<Vec<Sector>> {
        let corners = (0..self.nodes.len() as u32).into_par_iter();
        let angles: Vec<f32> = corners.map(|corner| self.angle(corner)).collect();
        let mut sectors = vec![Sector::default(); self.nodes.len()];
        for node in 0..self.positions.len() as u32 {
            progress.check()?;
            self.lay_out_fans(node, &angles, &mut sectors);
        }
        Ok(sectors)
    }

    /// Lays the corners of `node` side by side, from a boundary if there is one. A closed fan is
    /// stretched to a full turn.
    fn lay_out_fans(&self, node: u32, angles: &[f32], sectors: &mut [Sector]) {
        let corners = self.corners_of(node);
        let mut total = 0.0;
        let mut is_open = false;
        for &corner in corners {
            // The edge to the next corner is opposite to the previous one, and the other way round.
            for (opposite, is_forward) in [(previous(corner), true), (next(corner), false)] {
                if self.across(opposite) == opposite {
                    is_open = true;
                    total = self.lay_out_fan(corner, is_forward, total, angles, sectors);
                }
            }
        }
        for &corner in corners {
            total = self.lay_out_fan(corner, true, total, angles, sectors);
        }
        let full_turn = TAU as f32;
        if total > full_turn || (!is_open && total > 0.0) {
            for &corner in corners {
                sectors[corner as usize].start *= full_turn / total;
                sectors[corner as usize].turn *= full_turn / total;
            }
        }
    }

    /// Goes round from `corner` until it meets one that is laid out, and gives the bearing there.
    /// Forward is from the edge to the next corner towards the edge to the previous one.
    fn lay_out_fan(
        &self,
        mut corner: u32,
        mut is_forward: bool,
        mut bearing: f32,
        angles: &[f32],
        sectors: &mut [Sector],
    ) -> f32 {
        let node = self.node(corner);
        while sectors[corner as usize].turn == 0.0 {
            let end = bearing + angles[corner as usize];
            let (start, turn, exit) = match is_forward {
                true => (bearing, 1.0, next(corner)),
                false => (end, -1.0, previous(corner)),
            };
            sectors[corner as usize] = Sector { start, turn };
            bearing = end;
            let apex = self.across(exit);
            is_forward = self.node(next(apex)) == node;
            corner = if is_forward {
                next(apex)
            } else {
                previous(apex)
            };
        }
        bearing
    }
}

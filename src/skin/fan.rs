//! One disc: the Delaunay triangles around a point, in its own plane.

use super::planes::Plane;
use crate::graph::{Spoke, circle_radius, delaunay_ring};
use glam::{DVec2, DVec3};

/// A neighbour that rises from the plane by more than this share of its distance is on another
/// sheet. Noise may add this share of the spacing.
const STEEPEST: f64 = 0.6;
const NOISE: f64 = 0.25;

#[derive(Default)]
pub(super) struct Fan {
    /// The far side of each triangle, going round to the left.
    pub(super) sides: Vec<[u32; 2]>,
    /// Of the largest circle through a triangle.
    pub(super) widest_circle: f64,
    pub(super) gaps: Vec<Gap>,
}

/// Where a fan is open, as at the surface's edge.
#[derive(Clone, Copy)]
pub(super) struct Gap {
    pub(super) ends: [u32; 2],
    /// Along the plane, out of the surface.
    pub(super) outwards: DVec3,
    /// Of the points around it.
    pub(super) spacing: f64,
}

impl Fan {
    /// Leaves out the triangles whose circle has a radius over `widest`.
    pub(super) fn new(
        plane: &Plane,
        near: impl Iterator<Item = (u32, DVec3)>,
        widest: f64,
    ) -> Self {
        let (east, north) = plane.normal.any_orthonormal_pair();
        let mut candidates = Vec::with_capacity(near.size_hint().1.unwrap_or(0));
        for (vertex, position) in near {
            let offset = position - plane.centre;
            let place = DVec2::new(offset.dot(east), offset.dot(north));
            let highest = STEEPEST * offset.length() + NOISE * plane.spacing;
            if place != DVec2::ZERO && offset.dot(plane.normal).abs() <= highest {
                candidates.push(Spoke { vertex, place });
            }
        }
        let ring = delaunay_ring(&candidates);
        let mut fan = Self::default();
        let mut kept = Vec::with_capacity(ring.len());
        for (place, &from) in ring.iter().enumerate() {
            let to = ring[(place + 1) % ring.len()];
            let radius = circle_radius(from.place, to.place);
            if from.place.perp_dot(to.place) > 0.0 && radius <= widest {
                fan.sides.push([from.vertex, to.vertex]);
                fan.widest_circle = fan.widest_circle.max(radius);
                kept.push([from, to]);
            }
        }
        for (place, &[_, last]) in kept.iter().enumerate() {
            let [next, _] = kept[(place + 1) % kept.len()];
            if last.vertex != next.vertex {
                let middle = last.place.normalize().perp() - next.place.normalize().perp();
                fan.gaps.push(Gap {
                    ends: [last.vertex, next.vertex],
                    outwards: (east * middle.x + north * middle.y).normalize_or_zero(),
                    spacing: plane.spacing,
                });
            }
        }
        fan
    }

    pub(super) fn is_closed(&self) -> bool {
        self.gaps.is_empty() && !self.sides.is_empty()
    }
}

//! One disc: the Delaunay triangles around a point, in its own plane.

use super::planes::Plane;
use glam::{DVec2, DVec3};

/// A neighbour that rises from the plane by more than this share of its distance is on another
/// sheet. Noise may add this share of the spacing.
const STEEPEST: f64 = 0.6;
const NOISE: f64 = 0.25;

#[derive(Clone, Copy)]
struct Candidate {
    vertex: u32,
    /// From the disc's centre, in its plane.
    place: DVec2,
}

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
                candidates.push(Candidate { vertex, place });
            }
        }
        let ring = ring(&candidates);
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

/// The centre's Delaunay neighbours, going round to the left.
fn ring(candidates: &[Candidate]) -> Vec<Candidate> {
    let squared = |candidate: &&Candidate| candidate.place.length_squared();
    let nearest = candidates
        .iter()
        .min_by(|a, b| squared(a).total_cmp(&squared(b)));
    let Some(&nearest) = nearest else {
        return Vec::new();
    };
    let mut ring = vec![nearest];
    let is_in =
        |ring: &[Candidate], new: Candidate| ring.iter().any(|old| old.vertex == new.vertex);
    while let Some(next) = next_around(candidates, ring[ring.len() - 1].place, 1.0) {
        if is_in(&ring, next) {
            return ring;
        }
        ring.push(next);
    }
    // The ring is open, so the rest of it lies to the right.
    while let Some(next) = next_around(candidates, ring[0].place, -1.0)
        && !is_in(&ring, next)
    {
        ring.insert(0, next);
    }
    ring
}

/// The candidate on the left (`side` 1) or right (−1) of `from` whose circle through the centre and
/// `from` holds no other: the one that sees those two at the widest angle.
fn next_around(candidates: &[Candidate], from: DVec2, side: f64) -> Option<Candidate> {
    /// Less of a turn than this is rounding, between points on one line.
    const LEAST_TURN: f64 = 1e-4;
    let mut best = None;
    let mut least_cotangent = f64::INFINITY;
    for &candidate in candidates {
        let turn = side * from.perp_dot(candidate.place);
        if turn > LEAST_TURN * from.length_squared() {
            let cotangent = candidate.place.dot(candidate.place - from) / turn;
            if cotangent < least_cotangent {
                least_cotangent = cotangent;
                best = Some(candidate);
            }
        }
    }
    best
}

/// Of the circle through the origin and two places.
fn circle_radius(a: DVec2, b: DVec2) -> f64 {
    let squared_sides = a.length_squared() * b.length_squared() * a.distance_squared(b);
    squared_sides.sqrt() / (2.0 * a.perp_dot(b).abs())
}

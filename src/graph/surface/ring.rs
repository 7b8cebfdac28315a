//! The Delaunay triangles around one point, in its own plane.

use glam::DVec2;

/// The way from the centre to a point near it.
#[derive(Clone, Copy)]
pub(crate) struct Spoke {
    pub(crate) vertex: u32,
    pub(crate) place: DVec2,
}

/// The centre's Delaunay neighbours, going round to the left.
pub(crate) fn delaunay_ring(candidates: &[Spoke]) -> Vec<Spoke> {
    let squared = |candidate: &&Spoke| candidate.place.length_squared();
    let nearest = candidates
        .iter()
        .min_by(|a, b| squared(a).total_cmp(&squared(b)));
    let Some(&nearest) = nearest else {
        return Vec::new();
    };
    let mut ring = vec![nearest];
    let is_in = |ring: &[Spoke], new: Spoke| ring.iter().any(|old| old.vertex == new.vertex);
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
fn next_around(candidates: &[Spoke], from: DVec2, side: f64) -> Option<Spoke> {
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
pub(crate) fn circle_radius(a: DVec2, b: DVec2) -> f64 {
    let squared_sides = a.length_squared() * b.length_squared() * a.distance_squared(b);
    squared_sides.sqrt() / (2.0 * a.perp_dot(b).abs())
}

//! Cutting polygons into triangles.

use glam::{DVec2, DVec3};

/// Cutting ears takes quadratic time or worse, so a polygon with more corners becomes a fan.
pub(crate) const MOST_CORNERS: usize = 10_000;

/// Adds triangles that cover the polygon, which need not be convex or quite flat.
pub(crate) fn triangulate(
    polygon: &[u32],
    position: impl Fn(u32) -> DVec3,
    triangles: &mut Vec<[u32; 3]>,
) {
    let mut corners = polygon.to_vec();
    if (4..=MOST_CORNERS).contains(&corners.len()) {
        let mut places = flattened(&corners, position);
        let mut tip = 1;
        while corners.len() > 3
            && let Some(ear) = next_ear(&places, tip)
        {
            triangles.push(around(&corners, ear));
            corners.remove(ear);
            places.remove(ear);
            tip = ear;
        }
    }
    for place in 2..corners.len() {
        triangles.push([corners[0], corners[place - 1], corners[place]]);
    }
}

/// The corners in the polygon's own plane, going round to the left.
fn flattened(corners: &[u32], position: impl Fn(u32) -> DVec3) -> Vec<DVec2> {
    let origin = position(corners[0]);
    let offsets: Vec<DVec3> = corners
        .iter()
        .map(|&corner| position(corner) - origin)
        .collect();
    let area: DVec3 = offsets.windows(2).map(|side| side[0].cross(side[1])).sum();
    let normal = area.normalize_or(DVec3::Z);
    let east = normal.any_orthonormal_vector();
    let north = normal.cross(east);
    let flat = |offset: &DVec3| DVec2::new(offset.dot(east), offset.dot(north));
    offsets.iter().map(flat).collect()
}

fn around<T: Copy>(ring: &[T], place: usize) -> [T; 3] {
    [place + ring.len() - 1, place, place + 1].map(|place| ring[place % ring.len()])
}

/// The first corner from `start` on that is convex, and whose triangle holds no other corner.
fn next_ear(places: &[DVec2], start: usize) -> Option<usize> {
    let is_ear = |&tip: &usize| {
        let [a, b, c] = around(places, tip);
        let is_left_of =
            |from: DVec2, to: DVec2, place: DVec2| (to - from).perp_dot(place - from) >= 0.0;
        let is_inside = |&place: &DVec2| {
            ![a, b, c].contains(&place)
                && is_left_of(a, b, place)
                && is_left_of(b, c, place)
                && is_left_of(c, a, place)
        };
        (b - a).perp_dot(c - b) > 0.0 && !places.iter().any(is_inside)
    };
    let tips = (0..places.len()).map(|step| (start + step) % places.len());
    tips.into_iter().find(is_ear)
}

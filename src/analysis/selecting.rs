//! Which points of a cloud lie in an outline or a piece, and which stay when it is thinned.

use crate::cloud::Cloud;
use crate::error::ensure;
use crate::graph::{Components, GraphOptions, Metric, Space, build_mesh_graph, position_of};
use crate::{Progress, Result};
use glam::{DVec2, DVec3, I64Vec3};
use std::collections::HashMap;

/// By the even-odd rule.
pub(crate) fn encloses(outline: &[[f64; 2]], place: DVec2) -> bool {
    let mut is_inside = false;
    for (&a, &b) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let [a, b] = [a, b].map(DVec2::from);
        let spans_place = (a.y > place.y) != (b.y > place.y);
        if spans_place && place.x < a.x + (b.x - a.x) * (place.y - a.y) / (b.y - a.y) {
            is_inside = !is_inside;
        }
    }
    is_inside
}

/// Those of the graph that lengths are measured on by default.
pub(crate) fn pieces(cloud: &Cloud, progress: &Progress) -> Result<Components> {
    let space = Space::new(cloud.points(), Metric::Euclidean, progress)?;
    let options = GraphOptions::default().for_lengths(cloud.dimensions(), None);
    Ok(build_mesh_graph(&space, cloud.faces(), &options, progress)?.components)
}

/// Each point, in order, that is at least `spacing` from all that were taken before it. So no two
/// are closer, and every other point is within `spacing` of one. Takes linear time.
pub(crate) fn thinned(cloud: &Cloud, spacing: f64, progress: &Progress) -> Result<Vec<usize>> {
    ensure!(
        spacing > 0.0 && spacing.is_finite(),
        "the spacing must be a number above 0, not {spacing}"
    );
    ensure!(
        (1..=3).contains(&cloud.dimensions()),
        "only points of up to three coordinates can be thinned"
    );
    progress.begin("Thinning", cloud.len())?;
    let origin = position_of(&cloud.points, 0);
    // In cells two spacings wide, a ball touches at most eight.
    let mut cells: HashMap<I64Vec3, Vec<DVec3>> = HashMap::new();
    let cell_of = |place: DVec3| (place / (2.0 * spacing)).floor().as_i64vec3();
    let mut kept = Vec::new();
    for point in 0..cloud.len() {
        progress.advance(1)?;
        let place = position_of(&cloud.points, point as u32) - origin;
        let is_crowded = |cell: I64Vec3| {
            let mut taken = cells.get(&cell).into_iter().flatten();
            taken.any(|other| other.distance_squared(place) < spacing * spacing)
        };
        let corner = |bits: u8| {
            let signs = [1, 2, 4].map(|bit| if bits & bit == 0 { -1.0 } else { 1.0 });
            cell_of(place + spacing * DVec3::from(signs))
        };
        if !is_crowded(cell_of(place)) && !(0..8).map(corner).any(is_crowded) {
            cells.entry(cell_of(place)).or_default().push(place);
            kept.push(point);
        }
    }
    Ok(kept)
}

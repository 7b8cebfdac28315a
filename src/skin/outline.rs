//! Straightening the edge of a surface, which a random sample leaves ragged.

use super::fan::Gap;
use glam::DVec3;

const PASSES: usize = 60;
/// In local spacings.
const FURTHEST_MOVE: f64 = 1.2;

/// Moves each vertex that lies in a dent out to the line between its two neighbours. None moves
/// inwards, so no point is left outside.
pub(super) fn fill_dents(positions: &mut [DVec3], edge: &[(usize, Gap)]) {
    let mut moved = vec![0.0; edge.len()];
    for _ in 0..PASSES {
        for (&(vertex, gap), moved) in edge.iter().zip(&mut moved) {
            let here = positions[vertex];
            let [a, b] = gap.ends.map(|end| positions[end as usize]);
            let share = (here - a).dot(b - a) / a.distance_squared(b);
            if !(0.0..=1.0).contains(&share) {
                continue;
            }
            let depth = (a.lerp(b, share) - here).dot(gap.outwards);
            let step = depth.min(FURTHEST_MOVE * gap.spacing - *moved).max(0.0);
            positions[vertex] += gap.outwards * step;
            *moved += step;
        }
    }
}

//! The triangle that comes nearest to a place.

use glam::DVec3;
use rayon::prelude::*;

/// Fixed, so that ties fall the same way with any number of threads.
const BLOCK: usize = 16_384;

/// Of the places that `count` triangles offer, the nearest to `target`. `offer` gives a place in the
/// triangle, after its distance from there.
pub(crate) fn nearest_offer<T: Send>(
    target: DVec3,
    count: usize,
    corners: impl Fn(usize) -> [DVec3; 3] + Sync,
    offer: impl Fn(usize) -> Option<(f64, T)> + Sync,
) -> Option<T> {
    let in_block = |block: usize| {
        let (mut least, mut nearest) = (f64::INFINITY, None);
        for triangle in (block * BLOCK..count).take(BLOCK) {
            let [a, b, c] = corners(triangle);
            let [low, high] = [a.min(b).min(c), a.max(b).max(c)];
            let to_its_box = (low - target).max(target - high).max_element();
            if to_its_box < least
                && let Some((gap, place)) = offer(triangle).filter(|(gap, _)| *gap < least)
            {
                (least, nearest) = (gap, Some(place));
            }
        }
        Some((least, nearest?))
    };
    let blocks = (0..count.div_ceil(BLOCK)).into_par_iter();
    let nearest = blocks
        .filter_map(in_block)
        .min_by(|a, b| a.0.total_cmp(&b.0));
    nearest.map(|(_, place)| place)
}

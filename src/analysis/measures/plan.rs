//! How often a surface lies over itself, seen from above.

use crate::numeric::finite_range;
use glam::DVec2;
use rayon::prelude::*;

const MOST_LINES: f64 = 2000.0;
const FEWEST_LINES: f64 = 100.0;
/// Of all triangles with all lines.
const MOST_CROSSINGS: f64 = 4e6;

/// The area that the triangles cover, as a share of the sum of their own. It is found along parallel
/// lines, and is exactly 1 where none overlap.
pub(super) fn covered_share(triangles: &[[DVec2; 3]]) -> f64 {
    let span = |triangle: &[DVec2; 3]| {
        finite_range(triangle.iter().map(|corner| corner.y)).unwrap_or_default()
    };
    let [bottom, top] = finite_range(triangles.iter().flat_map(span)).unwrap_or_default();
    let per_line: f64 = triangles
        .iter()
        .map(span)
        .map(|[low, high]| (high - low) / (top - bottom))
        .sum();
    if !per_line.is_normal() {
        return 1.0;
    }
    let count = (MOST_CROSSINGS / per_line)
        .clamp(FEWEST_LINES, MOST_LINES)
        .floor();
    let step = (top - bottom) / count;
    let mut lines = vec![Vec::new(); count as usize];
    for triangle in triangles {
        let [first, end] = span(triangle).map(|y| ((y - bottom) / step - 0.5).ceil() as usize);
        for (line, stretches) in lines.iter_mut().enumerate().take(end).skip(first) {
            stretches.extend(stretch(triangle, bottom + (line as f64 + 0.5) * step));
        }
    }
    let lengths: Vec<DVec2> = lines.into_par_iter().map(covered_and_summed).collect();
    let total: DVec2 = lengths.iter().sum();
    if total.y > 0.0 {
        total.x / total.y
    } else {
        1.0
    }
}

fn stretch(&[a, b, c]: &[DVec2; 3], y: f64) -> Option<[f64; 2]> {
    let crossing = |(from, to): (DVec2, DVec2)| {
        ((from.y > y) != (to.y > y))
            .then(|| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y))
    };
    finite_range([(a, b), (b, c), (c, a)].into_iter().filter_map(crossing))
}

fn covered_and_summed(mut stretches: Vec<[f64; 2]>) -> DVec2 {
    stretches.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    let mut lengths = DVec2::ZERO;
    let mut reached = f64::NEG_INFINITY;
    for [start, end] in stretches {
        lengths += DVec2::new((end - start.max(reached)).max(0.0), end - start);
        reached = reached.max(end);
    }
    lengths
}

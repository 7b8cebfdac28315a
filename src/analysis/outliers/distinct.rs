//! A cloud's places, each once, with neighbours close in memory.

use crate::graph::position_of;
use crate::numeric::{BITS_PER_AXIS, z_order};
use glam::DVec3;
use ndarray::ArcArray2;
use rayon::prelude::*;

/// One point at each place, and each point's place among those.
pub(super) fn distinct_places(points: &ArcArray2<f64>) -> (Vec<usize>, Vec<usize>) {
    // Adding zero turns −0 into 0.
    let position = |point: usize| position_of(points, point as u32) + 0.0;
    let all = || (0..points.nrows()).map(position);
    let low = all().fold(DVec3::INFINITY, DVec3::min);
    let size = (all().fold(DVec3::NEG_INFINITY, DVec3::max) - low).max_element();
    let entry = |point: usize| {
        let place = position(point);
        let key = curve_key((place - low) / size);
        (key, place.to_array().map(f64::to_bits), point)
    };
    let mut sorted: Vec<_> = (0..points.nrows()).into_par_iter().map(entry).collect();
    sorted.par_sort_unstable();
    let mut firsts = Vec::new();
    let mut place_of = vec![0; points.nrows()];
    for copies in sorted.chunk_by(|a, b| a.1 == b.1) {
        for &(.., point) in copies {
            place_of[point] = firsts.len();
        }
        firsts.push(copies[0].2);
    }
    (firsts, place_of)
}

/// The place along Morton's curve through the unit cube.
fn curve_key(shares: DVec3) -> u64 {
    let cell = (shares * f64::from((1 << BITS_PER_AXIS) - 1)).as_u64vec3();
    z_order([cell.z, cell.y, cell.x])
}

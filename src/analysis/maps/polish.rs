//! Moving each point of a map to where its distances from the landmarks miss the lengths least.
//!
//! Classical scaling fits squared lengths, so slight errors in long ones widen a long sheet by far more.

use super::scaling::Landmark;
use crate::numeric::squared_distance;
use crate::{Progress, Result};
use ndarray::Array2;
use rayon::prelude::*;

const PASSES: usize = 10;

/// In each pass every landmark proposes the place in a point's direction that is at the right length,
/// and the point goes to the mean of those. `map` has a row for each of the `points`.
pub(super) fn polish(
    map: Array2<f64>,
    points: &[usize],
    landmarks: &[Landmark<'_>],
    progress: &Progress,
) -> Result<Array2<f64>> {
    let (shape, components) = (map.raw_dim(), map.ncols());
    let mut places = Vec::from_iter(map);
    for _ in 0..PASSES {
        progress.check()?;
        let place_of =
            |landmark: &Landmark<'_>| places[landmark.row * components..][..components].to_vec();
        let starts = Vec::from_iter(landmarks.iter().map(place_of));
        let improve = |moves: &mut Vec<f64>, (place, &point): (&mut [f64], &usize)| {
            for (landmark, start) in landmarks.iter().zip(&starts) {
                let gap = squared_distance(place, start).sqrt();
                let offsets = place.iter().zip(start).map(|(here, there)| here - there);
                let growth = if gap > 0.0 {
                    landmark.lengths[point] / gap - 1.0
                } else {
                    0.0
                };
                for (moved, offset) in moves.iter_mut().zip(offsets) {
                    *moved += growth * offset;
                }
            }
            for (value, moved) in place.iter_mut().zip(moves) {
                *value += std::mem::take(moved) / landmarks.len() as f64;
            }
        };
        let rows = places.par_chunks_mut(components).zip(points);
        rows.for_each_init(|| vec![0.0; components], improve);
    }
    Ok(Array2::from_shape_fn(shape, |(row, axis)| {
        places[row * components + axis]
    }))
}

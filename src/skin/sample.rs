//! The points that get a disc, ready for neighbour search.

use crate::graph::{Metric, Space};
use crate::numeric::{BITS_PER_AXIS, z_order};
use crate::{Progress, Result};
use glam::{DVec3, Vec3};
use ndarray::Array2;
use rayon::prelude::*;

/// About one for each pixel of a pane. A larger cloud is thinned evenly.
const MOST_DISCS: usize = 100_000;
/// In the cloud's radii. Points further out are strays, and get no disc.
const FURTHEST: f32 = 4.0;

pub(super) struct Sample {
    /// In an order that keeps neighbours close. No two are at one place.
    pub(super) points: Vec<u32>,
    pub(super) positions: Vec<DVec3>,
    pub(super) space: Space,
    pub(super) far_points: Vec<u32>,
    pub(super) is_thinned: bool,
}

impl Sample {
    /// `None` if there is no point near the cloud's centre.
    pub(super) fn new(positions: &[[f32; 3]], progress: &Progress) -> Result<Option<Self>> {
        let is_near =
            |&point: &u32| Vec3::from(positions[point as usize]).abs().max_element() < FURTHEST;
        let (near, far_points): (Vec<u32>, Vec<u32>) =
            (0..positions.len() as u32).partition(is_near);
        if near.is_empty() {
            return Ok(None);
        }
        let keyed = |&point: &u32| (curve_key(positions[point as usize]), point);
        let mut along_curve: Vec<(u64, u32)> = near.par_iter().map(keyed).collect();
        along_curve.par_sort_unstable();
        along_curve.dedup_by_key(|(key, _)| *key);
        progress.check()?;

        let distinct = along_curve.len();
        let kept = distinct.min(MOST_DISCS);
        let point_at = |step: usize| along_curve[step * distinct / kept].1;
        let points: Vec<u32> = (0..kept).map(point_at).collect();
        let position_of = |&point: &u32| Vec3::from(positions[point as usize]).as_dvec3();
        let positions: Vec<DVec3> = points.iter().map(position_of).collect();
        let rows = Array2::from_shape_fn((kept, 3), |(row, axis)| positions[row][axis]);
        Ok(Some(Self {
            space: Space::new(rows, Metric::Euclidean, progress)?,
            points,
            positions,
            far_points,
            is_thinned: kept < distinct,
        }))
    }
}

/// The place along a Z-order curve.
fn curve_key(position: [f32; 3]) -> u64 {
    z_order(position.map(|value| {
        let share = f64::from(value / FURTHEST).midpoint(1.0);
        (share * f64::from(1 << BITS_PER_AXIS)) as u64
    }))
}

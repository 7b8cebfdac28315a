//! Which way up a cloud is, and from which side it is first seen.

use crate::cloud::{Cloud, Shape};
use crate::graph::position_of;
use crate::numeric::{finite_range, some_indices};
use crate::scene::Up;
use glam::{DMat3, DVec3, IVec2};
use std::collections::HashSet;

const SAMPLE: usize = 4000;
/// Degrees around the vertical, and above the horizon.
const FROM_ABOVE: [f32; 2] = [-25.0, 35.0];
pub(super) const FROM_THE_FRONT: [f32; 2] = [-12.0, 12.0];

/// How a cloud is seen until the user chooses.
pub(super) struct UsualView {
    pub(super) up: Up,
    pub(super) side: [f32; 2],
}

impl UsualView {
    pub(super) fn of_shape(shape: Shape) -> Self {
        let side = match shape {
            Shape::SwissRoll => [34.0, 20.0],
            Shape::HalfSphere => [0.0, 36.0],
            Shape::Horseshoe => [0.0, 50.0],
            _ => [-60.0, 27.0],
        };
        Self { up: Up::Z, side }
    }

    /// Surveys and low, wide scenes have z up; modelled and scanned objects mostly y.
    pub(super) fn by_proportions(cloud: &Cloud) -> Self {
        let (up, side) = match Sample::of(cloud, SAMPLE / 2).is_a_survey() {
            true => (Up::Z, FROM_ABOVE),
            false => (Up::Y, FROM_THE_FRONT),
        };
        Self { up, side }
    }

    /// Few formats say which way is up, so the points are asked as well.
    pub(super) fn of_file(cloud: &Cloud, chosen: Option<Up>) -> Self {
        let sample = Sample::of(cloud, SAMPLE);
        let up = chosen.unwrap_or_else(|| {
            if cloud.frame.is_z_up {
                Up::Z
            } else if cloud.frame.is_scan && cloud.faces().is_empty() && sample.is_before_a_camera()
            {
                Up::MinusY
            } else if sample.is_a_survey() || sample.stands_on_z() {
                Up::Z
            } else {
                Up::Y
            }
        });
        let usual = if up == Up::Z {
            FROM_ABOVE
        } else {
            FROM_THE_FRONT
        };
        Self {
            up,
            side: sample.side_that_shows_it(up, usual),
        }
    }
}

struct Sample {
    points: Vec<DVec3>,
    low: DVec3,
    extent: DVec3,
}

impl Sample {
    fn of(cloud: &Cloud, size: usize) -> Self {
        let position = |point: usize| position_of(&cloud.points, point as u32);
        let points: Vec<DVec3> = some_indices(cloud.len(), size)
            .into_iter()
            .map(position)
            .collect();
        let ranges = [0, 1, 2]
            .map(|axis| finite_range(points.iter().map(|point| point[axis])).unwrap_or_default());
        Self {
            points,
            low: ranges.map(|[low, _]| low).into(),
            extent: ranges.map(|[low, high]| high - low).into(),
        }
    }

    fn is_a_survey(&self) -> bool {
        let DVec3 { x, y, z } = self.extent;
        self.low.x.abs() > 100.0 * x.max(y) || z < 0.5 * x.min(y)
    }

    /// A depth camera looks along z from the origin, with y down, and sees a little to each side.
    fn is_before_a_camera(&self) -> bool {
        const WIDEST_TANGENT: f64 = 1.0;
        /// In the cloud's sizes. What is further is a site above sea level.
        const FURTHEST: f64 = 20.0;
        let is_in_view =
            |point: &DVec3| point.x.abs().max(point.y.abs()) < WIDEST_TANGENT * point.z;
        let distance = self.low.z / self.extent.max_element();
        (0.2..FURTHEST).contains(&distance) && self.points.iter().all(is_in_view)
    }

    /// Whether a floor or a base lies across z, and none as large across y.
    fn stands_on_z(&self) -> bool {
        const THICKNESS: f64 = 0.02;
        const LEAST_SHARE: f64 = 0.05;
        let share_at_bottom = |axis: usize| {
            let top = self.low[axis] + THICKNESS * self.extent[axis];
            self.points
                .iter()
                .filter(|point| point[axis] <= top)
                .count() as f64
                / self.points.len() as f64
        };
        share_at_bottom(2) > LEAST_SHARE.max(1.5 * share_at_bottom(1))
    }

    /// `usual`, unless the cloud is edge-on from there and covers much more from another side.
    fn side_that_shows_it(&self, up: Up, usual: [f32; 2]) -> [f32; 2] {
        const CLEAR_GAIN: f64 = 1.4;
        let [yaw, pitch] = usual;
        let mut best = (usual, CLEAR_GAIN * self.cover(up, usual));
        for side in [0.0, 45.0, -45.0, 90.0]
            .into_iter()
            .flat_map(|turn| [[yaw + turn, pitch], [yaw + turn, 50.0]])
        {
            let cover = self.cover(up, side);
            if cover > best.1 {
                best = (side, cover);
            }
        }
        best.0
    }

    /// How many cells of a coarse grid the points fall in, seen from there.
    fn cover(&self, up: Up, [yaw, pitch]: [f32; 2]) -> f64 {
        const CELLS_ACROSS: f64 = 24.0;
        let tilt = DMat3::from_rotation_x(f64::from(pitch - 90.0).to_radians());
        let view =
            tilt * DMat3::from_rotation_z(f64::from(-yaw).to_radians()) * up.world_from_cloud();
        let cell_of = |point: &DVec3| {
            let seen = view * (*point - self.low) * CELLS_ACROSS / self.extent.length();
            seen.truncate().floor().as_ivec2()
        };
        self.points
            .iter()
            .map(cell_of)
            .collect::<HashSet<IVec2>>()
            .len() as f64
    }
}

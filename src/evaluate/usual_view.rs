//! Which way up a cloud is, and from which side it is first seen.

use super::geometry::bounds;
use super::scene_stages::SceneStages;
use crate::cloud::{Cloud, Shape};
use crate::graph::position_of;
use crate::numeric::some_indices;
use crate::scene::Up;
use glam::{DMat3, DVec2, DVec3, IVec2};
use std::collections::HashSet;

const SAMPLE: usize = 4000;
/// Degrees around the vertical, and above the horizon.
const FROM_ABOVE: [f32; 2] = [-25.0, 35.0];
const FROM_THE_FRONT: [f32; 2] = [-12.0, 12.0];

/// Which way is up, and the side that is seen until the user chooses. They go by the whole cloud, so
/// that cropping never turns it.
pub(super) fn usual_view(stages: &SceneStages<'_>, is_projected: bool) -> (Up, [f32; 2]) {
    let display = &stages.scene.display;
    let whole = stages.data.whole_cloud();
    let (up, side) = match stages.scene.data.input.as_shape() {
        Some(Shape::SwissRoll) => (Up::Z, [34.0, 20.0]),
        Some(Shape::HalfSphere) => (Up::Z, [0.0, 36.0]),
        Some(Shape::Horseshoe) => (Up::Z, [0.0, 50.0]),
        Some(_) => (Up::Z, [-60.0, 27.0]),
        None if whole.frame.globe.is_some() => (Up::Y, [0.0, 0.0]),
        None if is_projected || stages.task.is_standardised() => (Up::Y, FROM_THE_FRONT),
        None if display.up_by_proportions => by_proportions(whole),
        None => of_file(whole, display.up),
    };
    (display.up.unwrap_or(up), side)
}

/// Surveys and low, wide scenes have z up; modelled and scanned objects mostly y.
fn by_proportions(cloud: &Cloud) -> (Up, [f32; 2]) {
    match Sample::of(cloud, SAMPLE / 2).is_a_survey() {
        true => (Up::Z, FROM_ABOVE),
        false => (Up::Y, FROM_THE_FRONT),
    }
}

/// Few formats say which way is up, so the points are asked as well.
fn of_file(cloud: &Cloud, chosen: Option<Up>) -> (Up, [f32; 2]) {
    let sample = Sample::of(cloud, SAMPLE);
    let is_a_raw_scan = cloud.frame.is_scan && cloud.faces().is_empty();
    let up = match chosen {
        Some(up) => up,
        None if cloud.frame.is_z_up => Up::Z,
        None if is_a_raw_scan && sample.is_before_a_camera() => Up::MinusY,
        None if sample.is_a_flat_figure() => Up::Y,
        None if sample.is_a_survey() || sample.stands_on_z() => Up::Z,
        None => Up::Y,
    };
    let usual = match up {
        Up::Z => FROM_ABOVE,
        _ => FROM_THE_FRONT,
    };
    (up, sample.side_that_shows_it(up, usual))
}

pub(super) fn is_a_flat_figure(cloud: &Cloud) -> bool {
    cloud.dimensions() == 3 && !cloud.frame.is_z_up && Sample::of(cloud, SAMPLE).is_a_flat_figure()
}

struct Sample {
    points: Vec<DVec3>,
    low: DVec3,
    extent: DVec3,
}

impl Sample {
    fn of(cloud: &Cloud, size: usize) -> Self {
        let position = |point: usize| position_of(&cloud.points, point as u32);
        let sampled = some_indices(cloud.len(), size);
        let points: Vec<DVec3> = sampled.into_iter().map(position).collect();
        let [low, high] = bounds(|| points.iter().copied());
        Self {
            points,
            low,
            extent: high - low,
        }
    }

    fn is_a_survey(&self) -> bool {
        self.is_far_from_the_origin() || self.is_thin_along_z()
    }

    fn is_far_from_the_origin(&self) -> bool {
        self.low.x.abs() > 100.0 * self.extent.x.max(self.extent.y)
    }

    fn is_thin_along_z(&self) -> bool {
        self.extent.z < 0.5 * self.extent.x.min(self.extent.y)
    }

    /// A body with its arms out is as thin along z as land is. But land fills its rectangle, or lies
    /// on a floor.
    fn is_a_flat_figure(&self) -> bool {
        const CELLS_ACROSS: f64 = 16.0;
        const FULLEST: f64 = 0.55;
        /// Its height, as a share of its width.
        const LOWEST: f64 = 0.75;
        let cell_of = |point: &DVec3| {
            let shares = ((*point - self.low) / self.extent).truncate();
            (shares * CELLS_ACROSS)
                .min(DVec2::splat(CELLS_ACROSS - 1.0))
                .as_ivec2()
        };
        let cells: HashSet<IVec2> = self.points.iter().map(cell_of).collect();
        self.is_thin_along_z()
            && self.extent.y > LOWEST * self.extent.x
            && (cells.len() as f64) < FULLEST * CELLS_ACROSS.powi(2)
            && !self.is_far_from_the_origin()
            && !self.stands_on_z()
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
            let at_bottom = self.points.iter().filter(|point| point[axis] <= top);
            at_bottom.count() as f64 / self.points.len() as f64
        };
        share_at_bottom(2) > LEAST_SHARE.max(1.5 * share_at_bottom(1))
    }

    /// `usual`, unless the cloud is edge-on from there and covers much more from another side.
    fn side_that_shows_it(&self, up: Up, usual: [f32; 2]) -> [f32; 2] {
        const CLEAR_GAIN: f64 = 1.4;
        let [yaw, pitch] = usual;
        let mut best = (usual, CLEAR_GAIN * self.cover(up, usual));
        for turn in [0.0, 45.0, -45.0, 90.0] {
            for side in [[yaw + turn, pitch], [yaw + turn, 50.0]] {
                let cover = self.cover(up, side);
                if cover > best.1 {
                    best = (side, cover);
                }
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
        let cells: HashSet<IVec2> = self.points.iter().map(cell_of).collect();
        cells.len() as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use ndarray::Array2;

    /// The cells of a grid that are `inside`, with a front and a back that bulge along z.
    fn slab(inside: impl Fn(f64, f64) -> bool) -> Cloud {
        let mut points = Vec::new();
        for step in 0..20_000 {
            let [x, y] = [step % 141, step / 141].map(|cell| f64::from(cell) / 141.0);
            let side = f64::from(step % 2) - 0.5;
            if inside(x, y) {
                points.push([x, y, 0.2 * side * (3.0 * x).sin() * (3.0 * y).sin()]);
            }
        }
        Cloud::new(Array2::from(points)).unwrap()
    }

    #[test]
    fn a_body_with_its_arms_out_stands_on_y_and_land_lies_on_z() {
        let body = slab(|x, y| (x - 0.5).abs() < 0.12 || (y - 0.8).abs() < 0.05);
        assert_eq!(of_file(&body, None).0, Up::Y);
        for land in [
            slab(|_, _| true),
            slab(|x, y| (x - 0.5).hypot(y - 0.5) < 0.5),
        ] {
            assert_eq!(of_file(&land, None).0, Up::Z);
        }
    }
}

//! How near a drawn pane is at each place, so that lines and markers can go behind it.

use super::camera::ProjectedPoint;
use glam::Vec2;

#[derive(Default)]
pub(crate) struct DepthMap {
    width: usize,
    height: usize,
    /// Row by row from the top; very low where nothing is drawn.
    nearness: Vec<f32>,
}

impl DepthMap {
    pub(super) fn new(width: usize, nearness: Vec<f32>) -> Self {
        Self {
            width,
            height: nearness.len() / width.max(1),
            nearness,
        }
    }

    /// How far `point` is behind what is drawn, in the cloud's radii, for a pane of this size.
    /// The furthest sample beside it counts, so that a slope does not hide what lies on it.
    pub(crate) fn depth_of(&self, point: &ProjectedPoint, pane_size: Vec2) -> f32 {
        let size = Vec2::new(self.width as f32, self.height as f32);
        let place = point.place / pane_size * size - 0.5;
        if place.min_element() < 0.0 || place.cmpge(size - 1.0).any() {
            return 0.0;
        }
        let slot = place.y as usize * self.width + place.x as usize;
        let around = [0, 1, self.width, self.width + 1].map(|step| self.nearness[slot + step]);
        around.into_iter().fold(f32::MAX, f32::min) - point.nearness
    }
}

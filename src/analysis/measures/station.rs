//! A place on a line, as it is measured and as its file would have it.

use crate::cloud::Cloud;
use crate::graph::{Waypoint, position_of};
use glam::DVec3;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Station {
    pub(crate) position: DVec3,
    /// In the file's order, padded with zeros.
    pub(crate) written: DVec3,
    /// One that is near it.
    pub(crate) point: usize,
}

impl Station {
    pub(crate) fn at(cloud: &Cloud, place: Waypoint) -> Self {
        let written = cloud.frame.written.as_ref().unwrap_or(&cloud.points);
        Self {
            position: place.blend(|point| position_of(&cloud.points, point as u32)),
            written: place.blend(|point| position_of(written, point as u32)),
            point: place.main_corner(),
        }
    }

    /// By as little as smoothing moves a point. Degrees are left as they are.
    pub(super) fn moved_to(mut self, position: DVec3, cloud: &Cloud) -> Self {
        if !cloud.frame.is_in_degrees {
            self.written += (position - self.position) / cloud.units_per_file_unit();
        }
        Self { position, ..self }
    }

    pub(super) fn towards(self, other: Self, share: f64) -> Self {
        Self {
            position: self.position + share * (other.position - self.position),
            written: self.written + share * (other.written - self.written),
            point: if share < 0.5 { self.point } else { other.point },
        }
    }
}

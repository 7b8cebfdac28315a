//! Which way is up, and the heights that follow from that.

use super::points::Cloud;
use super::units::metres_in;
use glam::{DMat3, DVec3};
use serde::{Deserialize, Serialize};

/// The axis that points up.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Up {
    /// The first coordinate.
    X,
    /// The second, as in most modelled objects.
    Y,
    /// The third, as in surveys.
    #[default]
    Z,
    /// As cameras have it, and so much of photogrammetry.
    #[serde(rename = "-y")]
    MinusY,
}

impl Up {
    /// Turns this axis to z.
    pub(crate) fn world_from_cloud(self) -> DMat3 {
        let [x, y, z] = [DVec3::X, DVec3::Y, DVec3::Z];
        match self {
            Self::X => DMat3::from_cols(z, x, y),
            Self::Y => DMat3::from_cols(x, z, -y),
            Self::Z => DMat3::IDENTITY,
            Self::MinusY => DMat3::from_cols(x, -z, y),
        }
    }

    pub(crate) fn direction(self) -> DVec3 {
        self.world_from_cloud().row(2)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::X => "x",
            Self::Y => "y",
            Self::Z => "z",
            Self::MinusY => "-y",
        }
    }
}

impl Cloud {
    /// In the cloud's unit. On the Earth it is the file's height, whatever `up` says.
    pub(crate) fn height(&self, point: usize, up: Up) -> f64 {
        if !self.frame.is_in_degrees {
            let along = self.point(point).iter().zip(up.direction().to_array());
            return along.map(|(coordinate, share)| coordinate * share).sum();
        }
        let size = |unit: Option<&str>| unit.and_then(metres_in).unwrap_or(1.0);
        let written = self.written_point(point).get(2).copied().unwrap_or(0.0);
        written * size(self.frame.height_unit.as_deref()) / size(self.unit())
    }
}

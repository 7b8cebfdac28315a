//! A pane drawn as a surface.

use super::tints::Tint;
use crate::skin::Skin;
use std::sync::Arc;

/// How high a raised surface is, in the cloud's radii.
const SURFACE_HEIGHT: f32 = 1.15;
/// Heights are cut off here, where 1 is the top.
const GREATEST_HEIGHT: f32 = 1.3;
/// The height that stays in the cloud's plane.
const LEVEL_HEIGHT: f32 = 0.4;

#[derive(Clone)]
pub(crate) struct Surface {
    pub(crate) skin: Arc<Skin>,
    /// One for each of the skin's vertices.
    pub(crate) tints: Arc<Vec<Tint>>,
    /// Those of the vertices that come after the points, where the skin is finer than they are.
    pub(crate) inner_shades: Arc<Vec<f32>>,
    /// Whether it is a flat cloud, raised to the height of its result.
    pub(crate) is_raised: bool,
    /// Raised or unrolled, so that it is not where the geometry's skin is.
    pub(crate) is_moved: bool,
    /// Closer than this the points are drawn instead, since the skin lacks some of them.
    pub(crate) closest_zoom: f32,
}

impl Surface {
    /// With no tints yet.
    pub(super) fn new(skin: Arc<Skin>) -> Self {
        Self {
            skin,
            tints: Arc::default(),
            inner_shades: Arc::default(),
            is_raised: false,
            is_moved: false,
            closest_zoom: f32::INFINITY,
        }
    }
}

/// Where a flat position is raised to for this height, of which 1 is the top.
pub(super) fn z_of(height: f32) -> f32 {
    let height = if height.is_finite() {
        height.clamp(0.0, GREATEST_HEIGHT)
    } else {
        0.0
    };
    SURFACE_HEIGHT * (height - LEVEL_HEIGHT)
}

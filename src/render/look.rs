//! The lighting and the points' size, which both renderers share.

use super::Projector;
use crate::scene::Display;
use crate::view::{Rgb, View};

/// Towards the light, in view space: from the upper left, over the viewer's shoulder.
pub(super) const LIGHT_IN_VIEW: [f32; 3] = [-0.4, 0.5, 0.768];
/// A point's brightness is `1 + this · (normal·light − light.z)`, so its centre has exactly the
/// colour bar's colour.
pub(super) const POINT_RELIEF: f32 = 0.22;
/// A surface's brightness is `1 + this · (|normal·light| − NEUTRAL_FACING)`.
pub(super) const SURFACE_RELIEF: f32 = 0.55;
pub(super) const NEUTRAL_FACING: f32 = 0.85;
/// Eye-dome lighting divides the brightness by `1 + this · slope`, for the mean slope up to nearer
/// neighbouring pixels.
pub(super) const EYE_DOME_STRENGTH: f32 = 0.16;
pub(super) const EYE_DOME_STEEPEST: f32 = 9.0;
/// Points with a colour of their own, such as sources, are this much nearer, to win among equals.
pub(super) const OWN_COLOUR_LEAD: f32 = 1e-4;

/// In point radii.
const EYE_DOME_REACH: f32 = 1.2;
/// The limits on the user's factor.
const SMALLEST_POINT_SIZE: f32 = 0.05;
const LARGEST_POINT_SIZE: f32 = 10.0;
const SMALLEST_RADIUS_IN_PIXELS: f32 = 0.75;
/// Points grow less than the cloud by this power of the zoom, so zooming in spreads them apart.
const ZOOM_SHRINKING: f32 = 0.4;
const PENDING_ON_DARK: Rgb = [66, 70, 80];
const PENDING_ON_LIGHT: Rgb = [216, 219, 225];

/// How a pane is drawn, apart from the camera.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Look {
    /// In the cloud's radii.
    pub(crate) point_radius: f32,
    pub(crate) eye_dome: bool,
    /// Shades above this are not reached yet, and are drawn in `pending`.
    pub(crate) reveal: f32,
    pub(crate) pending: Rgb,
}

impl Look {
    /// Shows everything that has been solved.
    pub(crate) const REVEAL_ALL: f32 = 1e8;

    pub(crate) fn new(view: &View, display: &Display, is_dark: bool) -> Self {
        let point_size = display
            .point_size
            .clamp(SMALLEST_POINT_SIZE, LARGEST_POINT_SIZE);
        let has_surface = view.panes().any(|pane| pane.surface.is_some());
        Self {
            point_radius: view.framing.point_radius * point_size,
            eye_dome: display.eye_dome && !view.framing.is_flat && !has_surface,
            reveal: Self::REVEAL_ALL,
            pending: if is_dark {
                PENDING_ON_DARK
            } else {
                PENDING_ON_LIGHT
            },
        }
    }

    /// A point's radius in pixels, at the cloud's centre.
    pub(crate) fn radius_in_pixels(&self, projector: &Projector) -> f32 {
        let shrinking = projector.zoom.max(1.0).powf(ZOOM_SHRINKING);
        (self.point_radius * projector.scale / shrinking).max(SMALLEST_RADIUS_IN_PIXELS)
    }

    /// How far eye-dome lighting looks, in whole pixels; 0 when it is off.
    pub(super) fn eye_dome_reach(&self, projector: &Projector) -> usize {
        if !self.eye_dome {
            return 0;
        }
        let reach = EYE_DOME_REACH * self.radius_in_pixels(projector);
        reach.round().max(1.0) as usize
    }
}

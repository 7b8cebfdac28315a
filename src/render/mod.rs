//! Drawing a pane's points or surface: with OpenGL for the window, and in software for figures.
//!
//! A figure must need no display or driver, be the same on every machine, and be made off the UI thread
//! at any size. Both renderers take their camera, colours and lighting from here, and a test holds their pictures together.

mod camera;
#[cfg(feature = "gui")]
pub(crate) mod gl;
pub(crate) mod raster;

pub(crate) use camera::Projector;

use crate::view::{Pane, Rgb};

/// Towards the light, in view space: from the upper left, over the viewer's shoulder.
const LIGHT: [f32; 3] = [-0.4, 0.5, 0.768];
/// A point's brightness is `1 + this · (normal·light − light.z)`, so its centre has exactly the colour bar's colour.
const POINT_RELIEF: f32 = 0.22;
/// A surface's brightness is `1 + this · (|normal·light| − 0.85)`.
const SURFACE_RELIEF: f32 = 0.55;
/// Eye-dome lighting divides the brightness by `1 + this · slope`, for the mean slope up to nearer neighbouring pixels.
const EYE_DOME_STRENGTH: f32 = 0.16;
const EYE_DOME_STEEPEST: f32 = 9.0;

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

    pub(crate) fn new(
        view: &crate::view::View,
        display: &crate::scene::Display,
        is_dark: bool,
    ) -> Self {
        Self {
            point_radius: view.framing.point_radius * display.point_size.clamp(0.05, 10.0),
            eye_dome: display.eye_dome
                && !view.framing.is_flat
                && view.panes().all(|pane| pane.surface.is_none()),
            reveal: Self::REVEAL_ALL,
            pending: if is_dark {
                [66, 70, 80]
            } else {
                [216, 219, 225]
            },
        }
    }

    /// A point's radius in pixels, at the cloud's centre. Zooming in spreads the points faster than it grows them.
    pub(crate) fn radius_in_pixels(&self, projector: &Projector) -> f32 {
        (self.point_radius * projector.scale / projector.zoom.max(1.0).powf(0.4)).max(0.75)
    }

    /// How far eye-dome lighting looks, in whole pixels.
    fn eye_dome_reach(&self, projector: &Projector) -> f32 {
        (1.2 * self.radius_in_pixels(projector)).round().max(1.0)
    }
}

fn palette_of(pane: &Pane) -> Vec<Rgb> {
    pane.scale
        .as_ref()
        .map_or_else(Vec::new, |scale| scale.palette())
}

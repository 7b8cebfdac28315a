//! The lighting and the points' size, which both renderers share.

use super::Projector;
use crate::scene::Display;
use crate::view::{Pane, Rgb, Surface, View};

/// Towards the light, in view space: from the upper left, over the viewer's shoulder.
pub(super) const LIGHT_IN_VIEW: [f32; 3] = [-0.4, 0.5, 0.768];
/// Half way between that and the eye, where a highlight is.
pub(super) const GLINT_IN_VIEW: [f32; 3] = [-0.213, 0.266, 0.94];
/// A point's brightness is `1 + this · (normal·light − light.z)`, so its centre has the colour
/// bar's colour.
const FLAT_POINT_RELIEF: f32 = 0.22;
const BALL_RELIEF: f32 = 0.3;
/// A surface's brightness is `1 + this · (normal·light − NEUTRAL_FACING)`.
const SURFACE_RELIEF: f32 = 0.3;
pub(super) const NEUTRAL_FACING: f32 = 0.62;
/// How much white a highlight has.
const SURFACE_GLOSS: f32 = 0.1;
const BALL_GLOSS: f32 = 0.2;
/// How much darker a point is one cloud radius further off, and lighter one nearer.
const FAR_SHADOW: f32 = 0.15;
/// How much darker a place is that sees no sky.
const SOFT_SHADOW: f32 = 0.24;
/// Eye-dome lighting divides the brightness by `1 + this · slope`, for the mean slope up to nearer
/// neighbouring pixels.
pub(super) const EYE_DOME_STRENGTH: f32 = 0.08;
pub(super) const EYE_DOME_STEEPEST: f32 = 9.0;
/// A surface has an outline where its slope changes by this much from one side to the other.
pub(super) const OUTLINE_BEND: f32 = 14.0;
/// A dark surface gets a light outline and a light one a dark, so either shows on any background.
pub(super) const OUTLINE_CONTRAST: f32 = 0.55;
/// In the units that text is sized in.
const OUTLINE_WIDTH: f32 = 0.6;
pub(super) const ISOLINE_WIDTH: f32 = 0.8;
/// Isolines that are fewer widths apart than this fade out.
pub(super) const CLOSEST_ISOLINES: f32 = 4.0;
/// How far an isoline is from the colour under it, towards black or white.
pub(super) const ISOLINE_CONTRAST: f32 = 0.4;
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
/// The points beside a surface are smaller, since they need not cover anything.
const LOOSE_POINT_SIZE: f32 = 0.7;
const PENDING_ON_DARK: Rgb = [66, 70, 80];
const PENDING_ON_LIGHT: Rgb = [216, 219, 225];

/// How a pane is drawn, apart from the camera.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Look {
    /// In the cloud's radii.
    pub(crate) point_radius: f32,
    /// A flat cloud is not lit, so that it has exactly the bar's colours.
    pub(super) is_flat: bool,
    pub(super) has_depth_cues: bool,
    /// Left out of a draft, to save time.
    pub(super) has_outline: bool,
    /// Shades above this are not reached yet, and are drawn in `pending`.
    pub(crate) reveal: f32,
    pub(super) pending: Rgb,
}

/// How strongly a surface or a point is lit.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Lighting {
    pub(super) relief: f32,
    pub(super) gloss: f32,
    pub(super) shadow: f32,
}

/// What is drawn from the finished picture's depths, by looking so many samples to each side.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum DepthCue {
    None,
    EyeDome(usize),
    Outline(usize),
}

impl DepthCue {
    pub(super) fn reach(self) -> usize {
        match self {
            Self::None => 0,
            Self::EyeDome(reach) | Self::Outline(reach) => reach,
        }
    }
}

impl Look {
    /// Shows everything that has been solved.
    pub(crate) const REVEAL_ALL: f32 = 1e8;

    pub(crate) fn new(view: &View, display: &Display, is_dark: bool) -> Self {
        let point_size = display
            .point_size
            .clamp(SMALLEST_POINT_SIZE, LARGEST_POINT_SIZE);
        Self {
            point_radius: view.framing.point_radius * point_size,
            is_flat: view.framing.is_flat,
            has_depth_cues: display.eye_dome && !view.framing.is_flat,
            has_outline: true,
            reveal: Self::REVEAL_ALL,
            pending: if is_dark {
                PENDING_ON_DARK
            } else {
                PENDING_ON_LIGHT
            },
        }
    }

    /// A point's radius in pixels, at the cloud's centre.
    pub(crate) fn radius_in_pixels(&self, pane: &Pane, projector: &Projector) -> f32 {
        let shrinking = projector.zoom.max(1.0).powf(ZOOM_SHRINKING);
        let size = match shown_surface(pane, projector) {
            Some(_) => LOOSE_POINT_SIZE,
            None => 1.0,
        };
        (size * self.point_radius * projector.scale / shrinking).max(SMALLEST_RADIUS_IN_PIXELS)
    }

    pub(super) fn point_lighting(&self) -> Lighting {
        if self.is_flat {
            return Lighting {
                relief: FLAT_POINT_RELIEF,
                ..Lighting::default()
            };
        }
        Lighting {
            relief: BALL_RELIEF,
            gloss: BALL_GLOSS,
            shadow: if self.has_depth_cues { FAR_SHADOW } else { 0.0 },
        }
    }

    pub(super) fn surface_lighting(&self) -> Lighting {
        if self.is_flat {
            return Lighting::default();
        }
        Lighting {
            relief: SURFACE_RELIEF,
            gloss: SURFACE_GLOSS,
            shadow: if self.has_depth_cues {
                SOFT_SHADOW
            } else {
                0.0
            },
        }
    }

    pub(super) fn depth_cue(&self, pane: &Pane, projector: &Projector) -> DepthCue {
        let whole = |reach: f32| reach.round().max(1.0) as usize;
        let is_surface = shown_surface(pane, projector).is_some();
        if !self.has_depth_cues || (is_surface && !self.has_outline) {
            DepthCue::None
        } else if is_surface {
            DepthCue::Outline(whole(OUTLINE_WIDTH * projector.magnification))
        } else {
            let reach = EYE_DOME_REACH * self.radius_in_pixels(pane, projector);
            DepthCue::EyeDome(whole(reach))
        }
    }
}

/// `None` where the pane is drawn as points.
pub(crate) fn shown_surface<'a>(pane: &'a Pane, projector: &Projector) -> Option<&'a Surface> {
    let surface = pane.surface.as_ref()?;
    (projector.zoom <= surface.closest_zoom).then_some(surface)
}

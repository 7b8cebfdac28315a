//! A few kinds of vector mark, in coordinates that run right and down.

use crate::view::{Picture, Rgb};
use crate::words::inert;
use glam::Vec2;
use std::sync::Arc;

pub(crate) use super::fonts::{FONTS, text_width};

pub(crate) const TITLE_SIZE: f32 = 15.0;
pub(crate) const LABEL_SIZE: f32 = 12.0;
pub(crate) const TICK_SIZE: f32 = 11.0;

/// The width of the widest of these ticks' texts.
pub(crate) fn widest_tick(ticks: &[(f64, String)]) -> f32 {
    let widths = ticks.iter().map(|(_, text)| text_width(text, TICK_SIZE));
    widths.fold(0.0, f32::max)
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Rect {
    pub(crate) min: Vec2,
    pub(crate) max: Vec2,
}

impl Rect {
    pub(crate) fn new(min: Vec2, size: Vec2) -> Self {
        Self {
            min,
            max: min + size.max(Vec2::ZERO),
        }
    }

    pub(crate) fn size(&self) -> Vec2 {
        self.max - self.min
    }

    pub(crate) fn centre(&self) -> Vec2 {
        self.min.midpoint(self.max)
    }

    /// The place within it that is nearest to this one.
    pub(crate) fn nearest(&self, place: Vec2) -> Vec2 {
        place.max(self.min).min(self.max)
    }

    pub(crate) fn holds(&self, place: Vec2) -> bool {
        self.nearest(place) == place
    }

    pub(crate) fn shrunk(&self, by: f32) -> Self {
        Self::new(self.min + by, self.size() - 2.0 * by)
    }

    /// A strip of this height, and the rest below it.
    pub(crate) fn cut_top(&self, height: f32) -> (Self, Self) {
        let y = (self.min.y + height).clamp(self.min.y, self.max.y);
        let top = Self {
            min: self.min,
            max: self.max.with_y(y),
        };
        let bottom = Self {
            min: self.min.with_y(y),
            max: self.max,
        };
        (top, bottom)
    }

    /// The rest, and a strip of this height below it.
    pub(crate) fn cut_bottom(&self, height: f32) -> (Self, Self) {
        self.cut_top(self.size().y - height)
    }

    /// One cell of an even grid.
    pub(crate) fn cell(&self, [columns, rows]: [usize; 2], [column, row]: [usize; 2]) -> Self {
        let size = self.size() / Vec2::new(columns as f32, rows as f32);
        Self::new(self.min + size * Vec2::new(column as f32, row as f32), size)
    }

    /// Clockwise from the top left.
    pub(crate) fn corners(&self) -> Vec<Vec2> {
        vec![
            self.min,
            self.min.with_x(self.max.x),
            self.max,
            self.min.with_y(self.max.y),
        ]
    }
}

/// Red, green, blue and opacity.
pub(crate) type Rgba = [u8; 4];

pub(super) const CLEAR: Rgba = [0; 4];

pub(crate) fn with_opacity([red, green, blue]: Rgb, opacity: f32) -> Rgba {
    [red, green, blue, (255.0 * opacity) as u8]
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Stroke {
    pub(crate) width: f32,
    pub(crate) colour: Rgba,
}

impl Stroke {
    pub(crate) const NONE: Self = Self {
        width: 0.0,
        colour: CLEAR,
    };

    pub(crate) fn solid(width: f32, colour: Rgb) -> Self {
        Self {
            width,
            colour: with_opacity(colour, 1.0),
        }
    }
}

/// Which part of a text lies at its place. Its middle height always does.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and reading upwards.
    Upright,
}

#[derive(Debug, Clone)]
pub(crate) enum Mark {
    Line {
        points: Vec<Vec2>,
        stroke: Stroke,
        dashed: bool,
    },
    /// In the window, every corner must be in sight of the corners' mean, as in a star.
    Polygon {
        corners: Vec<Vec2>,
        fill: Rgba,
        stroke: Stroke,
    },
    Circle {
        centre: Vec2,
        radius: f32,
        fill: Rgba,
        stroke: Stroke,
    },
    Text {
        place: Vec2,
        text: String,
        size: f32,
        colour: Rgb,
        anchor: Anchor,
    },
    /// Colours side by side, from left to right.
    Ramp {
        area: Rect,
        colours: Vec<Rgb>,
    },
    /// Drawn with sharp pixels.
    Picture {
        area: Rect,
        picture: Arc<Picture>,
    },
    Clipped {
        area: Rect,
        marks: Vec<Mark>,
    },
}

impl Mark {
    pub(crate) fn line(points: Vec<Vec2>, stroke: Stroke) -> Self {
        Self::Line {
            points,
            stroke,
            dashed: false,
        }
    }

    pub(super) fn circle(centre: Vec2, radius: f32, fill: Rgba, stroke: Stroke) -> Self {
        Self::Circle {
            centre,
            radius,
            fill,
            stroke,
        }
    }

    /// A polygon with no outline.
    pub(super) fn filled(corners: Vec<Vec2>, fill: Rgba) -> Self {
        Self::Polygon {
            corners,
            fill,
            stroke: Stroke::NONE,
        }
    }

    /// Small, faint text, as on a tick.
    pub(super) fn small_text(place: Vec2, text: &str, anchor: Anchor, style: &Style) -> Self {
        Self::text(place, text, TICK_SIZE, style.faint_ink, anchor)
    }

    /// Text as on an axis or in a legend.
    pub(super) fn label(place: Vec2, text: &str, anchor: Anchor, style: &Style) -> Self {
        Self::text(place, text, LABEL_SIZE, style.ink, anchor)
    }

    pub(crate) fn text(place: Vec2, text: &str, size: f32, colour: Rgb, anchor: Anchor) -> Self {
        Self::Text {
            place,
            text: inert(text),
            size,
            colour,
            anchor,
        }
    }
}

/// A legend or a caption, at the bottom of an area.
#[derive(Default)]
pub(super) struct Footer {
    /// How much of the area it takes.
    pub(super) height: f32,
    pub(super) marks: Vec<Mark>,
}

/// The colours of everything but data.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Style {
    pub(crate) paper: Rgb,
    pub(crate) ink: Rgb,
    pub(crate) faint_ink: Rgb,
    pub(crate) grid: Rgb,
    pub(crate) good: Rgb,
    pub(crate) bad: Rgb,
}

impl Style {
    const DARK: Self = Self {
        paper: [20, 22, 27],
        ink: [232, 234, 238],
        faint_ink: [160, 166, 178],
        grid: [48, 52, 61],
        good: [96, 212, 150],
        bad: [255, 126, 112],
    };
    const LIGHT: Self = Self {
        paper: [255; 3],
        ink: [24, 27, 33],
        faint_ink: [88, 95, 107],
        grid: [228, 231, 236],
        good: [14, 124, 72],
        bad: [200, 44, 36],
    };

    pub(crate) fn new(is_dark: bool) -> Self {
        if is_dark { Self::DARK } else { Self::LIGHT }
    }
}

//! The shapes of markers, on a cloud and in a legend.

use crate::figure::ink::{CLEAR, Mark, Rgba, Stroke, Style, with_opacity};
use crate::view::{Rgb, Symbol};
use glam::Vec2;
use std::f32::consts::TAU;

/// Outlines what must show on any colour.
const CASING: Rgb = [16, 18, 22];
const WHITE: Rgb = [255; 3];

const DOT_RADIUS: f32 = 4.6;
const RING_RADIUS: f32 = 6.0;
const CIRCLED_RADIUS: f32 = 3.9;
const EDGE_END_RADIUS: f32 = 1.7;
const LANDING_RADIUS: f32 = 3.0;
const LINE_SAMPLE_REACH: f32 = 8.0;

// The widths of strokes.
const CASING_WIDTH: f32 = 3.6;
const PATH_WIDTH: f32 = 1.9;
const RING_WIDTH: f32 = 1.8;
const EDGE_SAMPLE_WIDTH: f32 = 1.1;
const LEADER_WIDTH: f32 = 1.0;
const LANDING_OUTLINE_WIDTH: f32 = 0.9;
const CIRCLED_WIDTH: f32 = 0.9;
const DOT_OUTLINE_WIDTH: f32 = 1.2;
const POLYGON_OUTLINE_WIDTH: f32 = 1.1;
const POLYGON_HALO_WIDTH: f32 = 3.0;

const STAR: Polygon = Polygon {
    corners: 10,
    radii: &[9.0, 4.0],
    turn: 0.0,
};
const SQUARE: Polygon = Polygon {
    corners: 4,
    radii: &[7.0],
    turn: 0.125,
};
const TRIANGLE: Polygon = Polygon {
    corners: 3,
    radii: &[8.0],
    turn: 0.0,
};
const DIAMOND: Polygon = Polygon {
    corners: 4,
    radii: &[7.0],
    turn: 0.0,
};

/// Corners at even angles around a centre.
struct Polygon {
    corners: usize,
    /// The corners take these in turn.
    radii: &'static [f32],
    /// From straight up to the first corner, in whole turns.
    turn: f32,
}

impl Polygon {
    fn draw(&self, centre: Vec2, colour: Rgb, size: f32) -> Vec<Mark> {
        let mut corners = Vec::new();
        for (index, radius) in (0..self.corners).zip(self.radii.iter().cycle()) {
            let turns_from_x_axis = index as f32 / self.corners as f32 - 0.25 + self.turn;
            corners.push(centre + size * radius * Vec2::from_angle(TAU * turns_from_x_axis));
        }
        let halo = Mark::Polygon {
            corners: corners.clone(),
            fill: CLEAR,
            stroke: Stroke::solid(POLYGON_HALO_WIDTH, WHITE),
        };
        let body = Mark::Polygon {
            corners,
            fill: with_opacity(colour, 1.0),
            stroke: Stroke::solid(POLYGON_OUTLINE_WIDTH, CASING),
        };
        vec![halo, body]
    }
}

/// A marker at `size` times its usual size.
pub(crate) fn symbol(
    symbol: Symbol,
    centre: Vec2,
    colour: Rgb,
    size: f32,
    style: &Style,
) -> Vec<Mark> {
    let circle = |radius: f32, fill: Rgba, stroke: Stroke| Mark::Circle {
        centre,
        radius: radius * size,
        fill,
        stroke,
    };
    match symbol {
        Symbol::Dot => {
            let outline = Stroke::solid(DOT_OUTLINE_WIDTH, WHITE);
            vec![circle(DOT_RADIUS, with_opacity(colour, 1.0), outline)]
        }
        Symbol::Ring => vec![
            circle(RING_RADIUS, CLEAR, Stroke::solid(CASING_WIDTH, CASING)),
            circle(RING_RADIUS, CLEAR, Stroke::solid(RING_WIDTH, colour)),
        ],
        Symbol::Circled => {
            let outline = Stroke::solid(CIRCLED_WIDTH, style.ink);
            vec![circle(CIRCLED_RADIUS, CLEAR, outline)]
        }
        Symbol::Star => STAR.draw(centre, colour, size),
        Symbol::Square => SQUARE.draw(centre, colour, size),
        Symbol::Triangle => TRIANGLE.draw(centre, colour, size),
        Symbol::Diamond => DIAMOND.draw(centre, colour, size),
        Symbol::Edge | Symbol::ShortCut => {
            // The dot at its end takes room from the text.
            let ends = line_sample(centre - Vec2::X * LANDING_RADIUS);
            let last_end = if symbol == Symbol::Edge {
                edge_end
            } else {
                landing
            };
            vec![
                Mark::line(ends.clone(), Stroke::solid(EDGE_SAMPLE_WIDTH, colour)),
                edge_end(ends[0], colour, 1.0),
                last_end(ends[1], colour, 1.1),
            ]
        }
        Symbol::Path => path(line_sample(centre), colour),
    }
}

pub(super) fn edge_end(centre: Vec2, colour: Rgb, size: f32) -> Mark {
    Mark::Circle {
        centre,
        radius: EDGE_END_RADIUS * size,
        fill: with_opacity(colour, 1.0),
        stroke: Stroke::NONE,
    }
}

/// The end at which a short cut comes out.
pub(super) fn landing(centre: Vec2, colour: Rgb, size: f32) -> Mark {
    Mark::Circle {
        centre,
        radius: LANDING_RADIUS * size,
        fill: with_opacity(colour, 1.0),
        stroke: Stroke::solid(LANDING_OUTLINE_WIDTH * size, WHITE),
    }
}

/// From where a marker belongs to where it was moved.
pub(super) fn leader(from: Vec2, to: Vec2) -> [Mark; 3] {
    [
        Mark::line(vec![from, to], Stroke::solid(POLYGON_HALO_WIDTH, WHITE)),
        Mark::line(vec![from, to], Stroke::solid(LEADER_WIDTH, CASING)),
        edge_end(from, CASING, 1.0),
    ]
}

/// The marks of a line or a marker, made more transparent.
pub(super) fn faded(mut marks: Vec<Mark>, opacity: f32) -> Vec<Mark> {
    let fade = |[.., own]: &mut Rgba| *own = (f32::from(*own) * opacity) as u8;
    for mark in &mut marks {
        match mark {
            Mark::Line { stroke, .. } => fade(&mut stroke.colour),
            Mark::Polygon { fill, stroke, .. } | Mark::Circle { fill, stroke, .. } => {
                fade(fill);
                fade(&mut stroke.colour);
            }
            _ => {}
        }
    }
    marks
}

/// A thick line in its casing.
pub(super) fn path(points: Vec<Vec2>, colour: Rgb) -> Vec<Mark> {
    vec![
        Mark::line(points.clone(), Stroke::solid(CASING_WIDTH, CASING)),
        Mark::line(points, Stroke::solid(PATH_WIDTH, colour)),
    ]
}

/// The ends of the short piece that stands for a line in a legend.
pub(crate) fn line_sample(centre: Vec2) -> Vec<Vec2> {
    let reach = Vec2::X * LINE_SAMPLE_REACH;
    vec![centre - reach, centre + reach]
}

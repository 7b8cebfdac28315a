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

// The distances of a polygon's corners from its centre.
const STAR: &[f32] = [[9.0, 4.0]; 5].as_flattened();
const SQUARE: &[f32] = &[7.0; 4];
const TRIANGLE: &[f32] = &[8.0; 3];

/// Corners at even angles. `turn` is from straight up to the first, in whole turns.
fn polygon(radii: &[f32], turn: f32, centre: Vec2, colour: Rgb, size: f32) -> Vec<Mark> {
    let mut corners = Vec::new();
    for (index, radius) in radii.iter().enumerate() {
        let turns_from_x_axis = index as f32 / radii.len() as f32 - 0.25 + turn;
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

/// A marker at `size` times its usual size.
pub(crate) fn symbol(
    symbol: Symbol,
    centre: Vec2,
    colour: Rgb,
    size: f32,
    style: &Style,
) -> Vec<Mark> {
    let circle = |radius: f32, fill, stroke| Mark::circle(centre, radius * size, fill, stroke);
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
        Symbol::Star => polygon(STAR, 0.0, centre, colour, size),
        Symbol::Square => polygon(SQUARE, 0.125, centre, colour, size),
        Symbol::Triangle => polygon(TRIANGLE, 0.0, centre, colour, size),
        Symbol::Diamond => polygon(SQUARE, 0.0, centre, colour, size),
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
        Symbol::Dashes => dashes(line_sample(centre), colour),
        Symbol::Blank => Vec::new(),
    }
}

pub(super) fn edge_end(centre: Vec2, colour: Rgb, size: f32) -> Mark {
    let fill = with_opacity(colour, 1.0);
    Mark::circle(centre, EDGE_END_RADIUS * size, fill, Stroke::NONE)
}

/// The end at which a short cut comes out.
pub(super) fn landing(centre: Vec2, colour: Rgb, size: f32) -> Mark {
    let fill = with_opacity(colour, 1.0);
    let outline = Stroke::solid(LANDING_OUTLINE_WIDTH * size, WHITE);
    Mark::circle(centre, LANDING_RADIUS * size, fill, outline)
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

/// The same in dashes, on a thinner casing.
pub(super) fn dashes(points: Vec<Vec2>, colour: Rgb) -> Vec<Mark> {
    let casing = Mark::line(points.clone(), Stroke::solid(PATH_WIDTH, CASING));
    let dashes = Mark::Line {
        points,
        stroke: Stroke::solid(PATH_WIDTH, colour),
        dashed: true,
    };
    vec![casing, dashes]
}

/// The ends of the short piece that stands for a line in a legend.
pub(crate) fn line_sample(centre: Vec2) -> Vec<Vec2> {
    let reach = Vec2::X * LINE_SAMPLE_REACH;
    vec![centre - reach, centre + reach]
}

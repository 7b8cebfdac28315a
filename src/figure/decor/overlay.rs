//! A pane's lines and markers.

use super::symbols::{path, symbol};
use crate::figure::ink::{Mark, Rect, Stroke, Style, with_opacity};
use crate::render::Projector;
use crate::view::{Pane, Rgb, Symbol};
use glam::Vec2;

const EDGE_WIDTH: f32 = 0.9;
/// Many edges are drawn fainter, so that the cloud shows through: their opacity is this over the
/// root of their number, within limits.
const EDGE_INK: f32 = 5.0;
const LEAST_EDGE_OPACITY: f32 = 0.18;
const MOST_EDGE_OPACITY: f32 = 0.75;
/// Markers shrink in a pane whose shorter side is less than this, down to a limit.
const SIDE_FOR_FULL_MARKERS: f32 = 300.0;
const SMALLEST_MARKER: f32 = 0.7;
const WIDTH_FOR_FULL_CIRCLES: f32 = 420.0;

/// The pane's lines and markers, on top of the cloud.
pub(crate) fn overlay(pane: &Pane, projector: &Projector, area: Rect, style: &Style) -> Mark {
    let place_of = |position: [f32; 3]| {
        let in_pane = projector.pane_from_world(position)?;
        Some(area.min + in_pane.place)
    };
    let mut marks = Vec::new();
    for line in &pane.lines {
        let positions = line.points.iter().map(|&point| pane.position_of(point));
        let places = positions.filter_map(place_of).collect();
        match line.symbol {
            Symbol::Path => marks.extend(path(places, line.colour)),
            _ => marks.push(edge(places, line.colour, pane.lines.len())),
        }
    }
    for marker in &pane.markers {
        if let Some(place) = place_of(pane.positions[marker.point]) {
            let size = marker_size(marker.symbol, area);
            marks.extend(symbol(marker.symbol, place, marker.colour, size, style));
        }
    }
    Mark::Clipped { area, marks }
}

fn edge(ends: Vec<Vec2>, colour: Rgb, lines_in_pane: usize) -> Mark {
    let opacity = EDGE_INK / (lines_in_pane as f32).sqrt();
    let stroke = Stroke {
        width: EDGE_WIDTH,
        colour: with_opacity(colour, opacity.clamp(LEAST_EDGE_OPACITY, MOST_EDGE_OPACITY)),
    };
    Mark::line(ends, stroke)
}

fn marker_size(symbol: Symbol, area: Rect) -> f32 {
    // A circle hugs its point, and points shrink with the pane.
    if symbol == Symbol::Circled {
        (area.size().x / WIDTH_FOR_FULL_CIRCLES).min(1.0)
    } else {
        (area.size().min_element() / SIDE_FOR_FULL_MARKERS).clamp(SMALLEST_MARKER, 1.0)
    }
}

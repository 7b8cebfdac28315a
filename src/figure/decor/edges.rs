//! Added edges, and those of necks: a line that is faint and dashed where it is hidden, and a dot at each end in sight.

use super::sight::Sight;
use super::symbols::{edge_end, landing};
use crate::figure::ink::{Mark, Stroke, with_opacity};
use crate::view::{ADDED_EDGE, Line, Symbol};

const WIDTH: f32 = 0.9;
/// Beside short cuts, the edges that did no harm step back to this share of the width and opacity.
const HARMLESS_SHARE: f32 = 0.55;
/// Many edges are drawn fainter and with smaller ends, so that the cloud shows through: by this
/// over the root of their number, within limits.
const INK: f32 = 7.0;
const LEAST_OPACITY: f32 = 0.2;
const MOST_OPACITY: f32 = 0.9;
const SMALLEST_END: f32 = 0.45;
/// As a share of the opacity in sight.
const HIDDEN_OPACITY: f32 = 0.5;

pub(super) fn edges(lines: &[&Line], sight: &Sight<'_>) -> Vec<Mark> {
    let ink = INK / (lines.len() as f32).sqrt();
    let usual_opacity = ink.clamp(LEAST_OPACITY, MOST_OPACITY);
    let end_size = sight.marker_size() * ink.clamp(SMALLEST_END, 1.0);
    let mut marks = Vec::new();
    let mut ends = Vec::new();
    for line in lines {
        let is_harmless = sight.pane.fades_harmless_edges
            && line.symbol == Symbol::Edge
            && line.colour == ADDED_EDGE;
        let share = if is_harmless { HARMLESS_SHARE } else { 1.0 };
        let is_followed = add_ends(line, sight, share.sqrt() * end_size, &mut ends);
        for run in sight.runs(
            &Vec::from_iter(line.points.iter().map(|&at| sight.pane.position_of(at))),
            true,
        ) {
            let opacity = match run.is_hidden {
                false => share * usual_opacity,
                true if is_followed && !is_harmless => {
                    HIDDEN_OPACITY * usual_opacity * usual_opacity
                }
                true => continue,
            };
            let stroke = Stroke {
                width: share * WIDTH,
                colour: with_opacity(line.colour, opacity),
            };
            marks.push(Mark::Line {
                points: run.places,
                stroke,
                dashed: run.is_hidden,
            });
        }
    }
    // The ends go over all lines.
    marks.extend(ends);
    marks
}

/// Adds those in sight, and returns whether the edge is followed from one to where it is hidden.
fn add_ends(line: &Line, sight: &Sight<'_>, size: f32, ends: &mut Vec<Mark>) -> bool {
    let mut is_followed = false;
    for (end, &waypoint) in line.points.iter().enumerate() {
        if let Some(spot) = sight.spot(sight.pane.position_of(waypoint))
            && !spot.is_hidden
        {
            let is_landing = line.symbol == Symbol::ShortCut && end == 1;
            // A short cut is followed from its crater, and any other edge from either end.
            is_followed |= is_landing || line.symbol != Symbol::ShortCut;
            let draw = if is_landing { landing } else { edge_end };
            ends.push(draw(spot.place, line.colour, size));
        }
    }
    is_followed
}

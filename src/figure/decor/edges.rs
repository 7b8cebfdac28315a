//! Added edges, and those of necks: a line that is faint and dashed where it is hidden, and a dot at each end in sight.

use super::sight::Sight;
use super::symbols::{edge_end, landing};
use crate::figure::ink::{Mark, Stroke, with_opacity};
use crate::view::{Line, Symbol};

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

#[derive(Clone, Copy)]
pub(super) struct EdgeInk {
    width: f32,
    /// Of the hidden part; 0 leaves it out.
    hidden_opacity: f32,
    opacity: f32,
    end_size: f32,
}

impl EdgeInk {
    pub(super) fn for_count(edges: usize, marker_size: f32) -> Self {
        let share = INK / (edges as f32).sqrt();
        let opacity = share.clamp(LEAST_OPACITY, MOST_OPACITY);
        Self {
            width: WIDTH,
            opacity,
            hidden_opacity: HIDDEN_OPACITY * opacity * opacity,
            end_size: marker_size * share.clamp(SMALLEST_END, 1.0),
        }
    }

    pub(super) fn for_harmless_edges(self) -> Self {
        Self {
            width: HARMLESS_SHARE * self.width,
            opacity: HARMLESS_SHARE * self.opacity,
            hidden_opacity: 0.0,
            end_size: HARMLESS_SHARE.sqrt() * self.end_size,
        }
    }
}

/// The ends go over all lines.
#[derive(Default)]
pub(super) struct DrawnEdge {
    pub(super) line: Vec<Mark>,
    pub(super) ends: Vec<Mark>,
}

pub(super) fn edge(line: &Line, sight: &Sight<'_>, ink: &EdgeInk) -> DrawnEdge {
    let mut drawn = DrawnEdge::default();
    let mut shows_hidden_part = false;
    for (end, &waypoint) in line.points.iter().enumerate() {
        let position = sight.pane.position_of(waypoint);
        if let Some(spot) = sight.spot(position, sight.leeway_on_cloud())
            && !spot.is_hidden
        {
            let is_landing = line.symbol == Symbol::ShortCut && end == 1;
            // A short cut is followed from its crater, and any other edge from either end.
            shows_hidden_part |= is_landing || line.symbol != Symbol::ShortCut;
            let draw = if is_landing { landing } else { edge_end };
            drawn.ends.push(draw(spot.place, line.colour, ink.end_size));
        }
    }
    for run in sight.runs(line, sight.leeway_of_edges()) {
        let opacity = match run.is_hidden {
            false => ink.opacity,
            true if shows_hidden_part && ink.hidden_opacity > 0.0 => ink.hidden_opacity,
            true => continue,
        };
        let stroke = Stroke {
            width: ink.width,
            colour: with_opacity(line.colour, opacity),
        };
        drawn.line.push(Mark::Line {
            points: run.places,
            stroke,
            dashed: run.is_hidden,
        });
    }
    drawn
}

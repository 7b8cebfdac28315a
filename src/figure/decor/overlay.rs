//! A pane's lines and markers, which go faint where the cloud is in front of them.

use super::edges::edges;
use super::markers::markers;
use super::ruler::{axis_marker, scale_bar};
use super::sight::Sight;
use super::symbols::{dashes, faded, path};
use super::tags::{Pointed, tags};
use crate::figure::ink::{Mark, Rect, Style};
use crate::render::{DepthMap, Projector};
use crate::view::{Pane, Symbol};

/// Of the hidden part of a path. Through a solid cloud, that is most of it.
const OPACITY_BEHIND_SURFACE: f32 = 0.3;
const OPACITY_AMONG_POINTS: f32 = 0.6;

pub(crate) fn overlay(
    pane: &Pane,
    projector: &Projector,
    depths: &DepthMap,
    area: Rect,
    pointed: &Pointed,
    style: &Style,
) -> Mark {
    let sight = Sight {
        pane,
        projector,
        depths,
        area,
    };
    let others = Vec::from_iter(pane.lines.iter().filter(|line| line.symbol != Symbol::Path));
    let mut marks = edges(&others, &sight);
    for curve in pane.paths() {
        let draw = if curve.is_dashed { dashes } else { path };
        for run in sight.runs(&curve.positions, false) {
            let opacity = match run.is_hidden {
                false => 1.0,
                true if sight.shows_surface() => OPACITY_BEHIND_SURFACE,
                true => OPACITY_AMONG_POINTS,
            };
            marks.extend(faded(draw(run.places, curve.colour), opacity));
        }
    }
    marks.extend(markers(&sight, style));
    if let Some(ruler) = &pane.ruler {
        marks.extend(scale_bar(ruler, &sight, style));
        marks.extend(axis_marker(ruler, &sight, style));
    }
    marks.extend(tags(&sight, pointed, style));
    Mark::Clipped { area, marks }
}

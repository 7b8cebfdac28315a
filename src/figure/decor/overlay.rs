//! A pane's lines and markers, which go faint where the cloud is in front of them.

use super::edges::{EdgeInk, edge};
use super::markers::markers;
use super::ruler::ruler;
use super::sight::Sight;
use super::symbols::{faded, path};
use super::tags::tags;
use crate::figure::ink::{Mark, Rect, Style};
use crate::render::{DepthMap, Projector};
use crate::view::{ADDED_EDGE, Line, Pane, Symbol};

/// Of the hidden part of a path. Through a solid cloud, that is most of it.
const OPACITY_BEHIND_SURFACE: f32 = 0.3;
const OPACITY_AMONG_POINTS: f32 = 0.6;

pub(crate) fn overlay(
    pane: &Pane,
    projector: &Projector,
    depths: &DepthMap,
    area: Rect,
    style: &Style,
) -> Mark {
    let sight = Sight {
        pane,
        projector,
        depths,
        area,
    };
    let (paths, edges): (Vec<&Line>, Vec<&Line>) = pane
        .lines
        .iter()
        .partition(|line| line.symbol == Symbol::Path);
    let ink = EdgeInk::for_count(edges.len(), sight.marker_size());
    let mut marks = Vec::new();
    let mut ends = Vec::new();
    let has_short_cuts = edges.iter().any(|line| line.symbol == Symbol::ShortCut);
    for line in edges {
        let is_harmless =
            has_short_cuts && line.symbol == Symbol::Edge && line.colour == ADDED_EDGE;
        let own_ink = if is_harmless {
            ink.for_harmless_edges()
        } else {
            ink
        };
        let drawn = edge(line, &sight, &own_ink);
        marks.extend(drawn.line);
        ends.extend(drawn.ends);
    }
    marks.extend(ends);
    let hidden_opacity = if sight.shows_surface() {
        OPACITY_BEHIND_SURFACE
    } else {
        OPACITY_AMONG_POINTS
    };
    for line in paths {
        for run in sight.runs(line, sight.leeway_on_cloud()) {
            let drawn = path(run.places, line.colour);
            marks.extend(if run.is_hidden {
                faded(drawn, hidden_opacity)
            } else {
                drawn
            });
        }
    }
    marks.extend(markers(&sight, style));
    if let Some(scale) = &pane.ruler {
        marks.extend(ruler(scale, &sight, style));
    }
    marks.extend(tags(&sight, style));
    Mark::Clipped { area, marks }
}

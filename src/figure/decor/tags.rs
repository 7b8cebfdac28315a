//! The texts beside measurements, each on a plate that keeps it legible over the cloud.

use super::sight::{Sight, Spot};
use super::symbols::leader;
use crate::figure::ink::{
    Anchor, LABEL_SIZE, Mark, Rect, Rgba, Stroke, Style, TICK_SIZE, text_width, with_opacity,
};
use glam::Vec2;

const PADDING: Vec2 = Vec2::new(6.0, 3.0);
const LINE_HEIGHT: f32 = 14.0;
/// From the path to the plate.
const RISE: f32 = 14.0;
const PLATE_OPACITY: f32 = 0.85;
const FRAME_WIDTH: f32 = 0.6;
/// Places above and below the path that are tried in turn.
const MOST_TRIES: usize = 8;

pub(super) fn plate_colour(style: &Style) -> Rgba {
    with_opacity(style.paper, PLATE_OPACITY)
}

pub(super) fn tags(sight: &Sight<'_>, style: &Style) -> Vec<Mark> {
    let mut leaders = Vec::new();
    let mut marks = Vec::new();
    let mut taken = Vec::new();
    for tag in &sight.pane.tags {
        let spot = sight.spot(tag.at);
        let is_in_pane = |spot: &Spot| sight.area.nearest(spot.place) == spot.place;
        let Some(Spot { place, .. }) = spot.filter(is_in_pane) else {
            continue;
        };
        let width = text_width(&tag.text, LABEL_SIZE).max(text_width(&tag.detail, TICK_SIZE));
        let size = Vec2::new(width, 2.0 * LINE_HEIGHT) + 2.0 * PADDING;
        let area = free_area(place, size, &taken, sight.area);
        taken.push(area);
        leaders.extend(leader(place, area.nearest(place)));
        let half_line = Vec2::Y * LINE_HEIGHT / 2.0;
        let [upper, lower] = [area.centre() - half_line, area.centre() + half_line];
        marks.extend([
            Mark::Polygon {
                corners: area.corners(),
                fill: plate_colour(style),
                stroke: Stroke::solid(FRAME_WIDTH, style.faint_ink),
            },
            Mark::label(upper, &tag.text, Anchor::Middle, style),
            Mark::small_text(lower, &tag.detail, Anchor::Middle, style),
        ]);
    }
    leaders.extend(marks);
    leaders
}

/// Near `place`, within `pane`, and if possible over none of those taken.
fn free_area(place: Vec2, size: Vec2, taken: &[Rect], pane: Rect) -> Rect {
    let tried = |attempt: usize| {
        let away = RISE + size.y * (0.5 + 1.1 * (attempt / 2) as f32);
        let side = if attempt.is_multiple_of(2) { -1.0 } else { 1.0 };
        let corner = place + Vec2::Y * side * away - size / 2.0;
        Rect::new(corner.min(pane.max - size).max(pane.min), size)
    };
    let overlap = |a: &Rect, b: &Rect| a.min.cmplt(b.max).all() && b.min.cmplt(a.max).all();
    let is_free = |area: &Rect| !taken.iter().any(|other| overlap(area, other));
    (0..MOST_TRIES).map(tried).find(is_free).unwrap_or(tried(0))
}

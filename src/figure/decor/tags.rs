//! The texts beside measurements and named rows, each on a plate that keeps it legible over the cloud.

use super::sight::Sight;
use super::symbols::leader;
use crate::figure::ink::{
    Anchor, LABEL_SIZE, Mark, Rect, Rgba, Stroke, Style, TICK_SIZE, text_width, with_opacity,
};
use crate::view::Tag;
use glam::Vec2;
use std::f32::consts::TAU;

const PADDING: Vec2 = Vec2::new(6.0, 3.0);
const NAME_PADDING: Vec2 = Vec2::new(4.0, 1.0);
const LINE_HEIGHT: f32 = 14.0;
const PLATE_OPACITY: f32 = 0.85;
const NAME_LEADER_WIDTH: f32 = 0.8;
const FRAME_WIDTH: f32 = 0.6;
/// A plate is tried at these gaps from its place, in so many directions.
const GAPS: [f32; 4] = [14.0, 32.0, 56.0, 90.0];
const DIRECTIONS: usize = 12;
/// What a plate leaves free around itself.
const CLEARANCE: f32 = 4.0;
/// A path is avoided by places along it, which are this far apart but no more than so many a step.
const PATH_STEP: f32 = 6.0;
const MOST_STEPS: f32 = 400.0;

/// What the window adds around the pointer.
#[derive(Default)]
pub(crate) struct Pointed {
    pub(crate) names: Vec<Tag>,
    /// Where its card covers the pane.
    pub(crate) card: Option<Rect>,
}

pub(super) fn plate_colour(style: &Style) -> Rgba {
    with_opacity(style.paper, PLATE_OPACITY)
}

pub(super) fn tags(sight: &Sight<'_>, pointed: &Pointed, style: &Style) -> Vec<Mark> {
    let own = &sight.pane.tags;
    if own.is_empty() && pointed.names.is_empty() {
        return Vec::new();
    }
    let mut room = Room {
        pane: sight.area,
        plates: Vec::new(),
        places: places_on_paths(sight),
    };
    let mut leaders = Vec::new();
    let mut plates = Vec::new();
    let mut add = |tags: Vec<&Tag>, room: &mut Room| {
        let place_of =
            |tag: &Tag| Some(sight.spot(tag.at)?.place).filter(|&place| sight.area.holds(place));
        room.places
            .extend(tags.iter().filter_map(|tag| place_of(tag)));
        for tag in tags {
            let Some(place) = place_of(tag) else { continue };
            let area = room.take(place, size_of(tag));
            let ends = [place, area.nearest(place)];
            match tag.detail.is_empty() {
                true => leaders.push(Mark::line(
                    ends.to_vec(),
                    Stroke::solid(NAME_LEADER_WIDTH, style.ink),
                )),
                false => leaders.extend(leader(ends[0], ends[1])),
            }
            plates.extend(plate(tag, area, style));
        }
    };
    // The pane's own come first, so that they stay where they are while the pointer moves.
    add(own.iter().collect(), &mut room);
    room.plates.extend(pointed.card);
    let is_new = |name: &&Tag| own.iter().all(|tag| tag.at != name.at);
    add(pointed.names.iter().filter(is_new).collect(), &mut room);
    leaders.extend(plates);
    leaders
}

fn size_of(tag: &Tag) -> Vec2 {
    if tag.detail.is_empty() {
        return Vec2::new(text_width(&tag.text, TICK_SIZE), LINE_HEIGHT) + 2.0 * NAME_PADDING;
    }
    let width = text_width(&tag.text, LABEL_SIZE).max(text_width(&tag.detail, TICK_SIZE));
    Vec2::new(width, 2.0 * LINE_HEIGHT) + 2.0 * PADDING
}

fn plate(tag: &Tag, area: Rect, style: &Style) -> Vec<Mark> {
    let plate = Mark::Polygon {
        corners: area.corners(),
        fill: plate_colour(style),
        stroke: Stroke::solid(FRAME_WIDTH, style.faint_ink),
    };
    let middle = area.centre();
    if tag.detail.is_empty() {
        return vec![
            plate,
            Mark::text(middle, &tag.text, TICK_SIZE, style.ink, Anchor::Middle),
        ];
    }
    let half_line = Vec2::Y * LINE_HEIGHT / 2.0;
    vec![
        plate,
        Mark::label(middle - half_line, &tag.text, Anchor::Middle, style),
        Mark::small_text(middle + half_line, &tag.detail, Anchor::Middle, style),
    ]
}

fn places_on_paths(sight: &Sight<'_>) -> Vec<Vec2> {
    let mut places = Vec::new();
    for path in sight.pane.paths() {
        let spots = path
            .positions
            .iter()
            .filter_map(|&position| sight.spot(position));
        for &[from, to] in Vec::from_iter(spots.map(|spot| spot.place)).array_windows() {
            let steps = (from.distance(to) / PATH_STEP).clamp(1.0, MOST_STEPS) as usize;
            places.extend((0..=steps).map(|step| from.lerp(to, step as f32 / steps as f32)));
        }
    }
    // A girth on a dense scan has many corners to a pixel.
    places.dedup_by(|next, last| next.distance(*last) < PATH_STEP / 2.0);
    places
}

/// A pane, and what a plate should not cover in it.
struct Room {
    pane: Rect,
    plates: Vec<Rect>,
    places: Vec<Vec2>,
}

impl Room {
    /// The area nearest to `place` that covers the fewest plates, and then the least of the paths.
    fn take(&mut self, place: Vec2, size: Vec2) -> Rect {
        let tried = |attempt: usize| {
            let turn = TAU * (attempt % DIRECTIONS) as f32 / DIRECTIONS as f32;
            let direction = Vec2::from_angle(turn).rotate(Vec2::NEG_Y);
            let to_the_edge = (size / 2.0 / direction.abs()).min_element();
            let corner =
                place + direction * (GAPS[attempt / DIRECTIONS] + to_the_edge) - size / 2.0;
            Rect::new(corner.min(self.pane.max - size).max(self.pane.min), size)
        };
        let covered = |area: &Rect| {
            let area = area.shrunk(-CLEARANCE);
            let overlaps =
                |other: &&Rect| area.min.cmplt(other.max).all() && other.min.cmplt(area.max).all();
            let plates = self.plates.iter().filter(overlaps).count();
            (
                plates,
                self.places
                    .iter()
                    .filter(|&&place| area.holds(place))
                    .count(),
            )
        };
        let best = (0..GAPS.len() * DIRECTIONS).map(tried).min_by_key(covered);
        let area = best.unwrap_or_else(|| tried(0));
        self.plates.push(area);
        area
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plates_cover_neither_a_path_in_any_direction_nor_each_other() {
        let middle = Vec2::splat(250.0);
        for degrees in (0..180).step_by(5) {
            let along = Vec2::from_angle((degrees as f32).to_radians());
            let path = Vec::from_iter((-200..200).map(|step| middle + along * step as f32));
            let mut room = Room {
                pane: Rect::new(Vec2::ZERO, Vec2::splat(500.0)),
                plates: Vec::new(),
                places: path.clone(),
            };
            let [first, second] = [(); 2].map(|()| room.take(middle, Vec2::new(110.0, 34.0)));
            assert!(
                !path
                    .iter()
                    .any(|&place| first.holds(place) || second.holds(place)),
                "{degrees}"
            );
            assert!(
                !second.corners().iter().any(|&corner| first.holds(corner)),
                "{degrees}"
            );
        }
    }
}

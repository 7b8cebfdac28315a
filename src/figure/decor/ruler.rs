//! A scale bar and an axis marker, in a pane's lower corners.

use super::sight::Sight;
use super::tags::plate_colour;
use crate::figure::ink::{Anchor, Mark, Rect, Stroke, Style, TICK_SIZE, text_width};
use crate::view::{Rgb, Ruler, length_text, round_step};
use glam::Vec2;

const INSET: f32 = 8.0;
/// The bar is the first round length that is longer than this share of the pane, or this many units.
const SHORTEST_SHARE: f32 = 0.1;
const SHORTEST: f32 = 50.0;
const END_HEIGHT: f32 = 4.0;
const STROKE_WIDTH: f32 = 1.3;
const AXIS_LENGTH: f32 = 18.0;
const AXIS_NAME_GAP: f32 = 7.0;
const LINE_HEIGHT: f32 = 14.0;
/// An axis that points this nearly at the eye is left out.
const SHORTEST_AXIS: f32 = 0.25;
const AXIS_COLOURS: [Rgb; 3] = [[224, 76, 70], [56, 164, 84], [66, 133, 235]];

/// In perspective it is true at the depth of the cloud's centre.
pub(super) fn scale_bar(ruler: &Ruler, sight: &Sight<'_>, style: &Style) -> Vec<Mark> {
    let Some(cloud_radius) = ruler.cloud_radius else {
        return Vec::new();
    };
    let per_unit = f64::from(sight.projector.scale) / cloud_radius;
    let shortest = SHORTEST.min(SHORTEST_SHARE * sight.area.size().x);
    let length = round_step(f64::from(shortest) / per_unit);
    let text = length_text(length, ruler.unit.as_deref());
    let width = (length * per_unit) as f32;
    let room = Vec2::new(
        width.max(text_width(&text, TICK_SIZE)),
        END_HEIGHT + TICK_SIZE + 3.0,
    );
    let area = Rect::new(sight.area.max - INSET - room, room);
    let [left, right] =
        [-0.5, 0.5].map(|side| Vec2::new(area.centre().x + side * width, area.max.y));
    let up = Vec2::Y * END_HEIGHT;
    let above = Vec2::new(area.centre().x, area.min.y + TICK_SIZE / 2.0);
    vec![
        Mark::filled(area.shrunk(-4.0).corners(), plate_colour(style)),
        Mark::line(
            vec![left - up, left, right, right - up],
            Stroke::solid(STROKE_WIDTH, style.ink),
        ),
        Mark::text(above, &text, TICK_SIZE, style.ink, Anchor::Middle),
    ]
}

/// Long names would cross the arrows, so they stand beside them, in their colours.
pub(super) fn axis_marker(ruler: &Ruler, sight: &Sight<'_>, style: &Style) -> Vec<Mark> {
    if ruler.axes.is_empty() {
        return Vec::new();
    }
    let are_short = ruler.axes.iter().all(|(name, _)| name.len() <= 2);
    let reach = AXIS_LENGTH + if are_short { 2.0 * AXIS_NAME_GAP } else { 4.0 };
    let origin = Vec2::new(sight.area.min.x + reach, sight.area.max.y - reach);
    let mut marks = vec![Mark::circle(
        origin,
        reach,
        plate_colour(style),
        Stroke::NONE,
    )];
    for (place, ((name, axis), colour)) in ruler.axes.iter().zip(AXIS_COLOURS).enumerate() {
        let direction = sight.projector.direction_in_pane(*axis);
        let tip = origin + AXIS_LENGTH * direction;
        if direction.length() > SHORTEST_AXIS {
            marks.push(Mark::line(
                vec![origin, tip],
                Stroke::solid(STROKE_WIDTH, colour),
            ));
        }
        if !are_short {
            let line = place as f32 - (ruler.axes.len() - 1) as f32 / 2.0;
            let start = origin + Vec2::new(reach, line * LINE_HEIGHT);
            let size = Vec2::new(text_width(name, TICK_SIZE) + 4.0, LINE_HEIGHT);
            let plate = Rect::new(start - Vec2::new(2.0, LINE_HEIGHT / 2.0), size);
            marks.push(Mark::filled(plate.corners(), plate_colour(style)));
            marks.push(Mark::text(start, name, TICK_SIZE, colour, Anchor::Start));
        } else if direction.length() > SHORTEST_AXIS {
            let beyond = tip + AXIS_NAME_GAP * direction.normalize();
            marks.push(Mark::text(beyond, name, TICK_SIZE, colour, Anchor::Middle));
        }
    }
    marks
}

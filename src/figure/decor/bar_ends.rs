//! The pointers above a colour bar that say where each solution's values end.

use crate::figure::ink::{Anchor, Mark, Rect, Style, TICK_SIZE, text_width, with_opacity};
use crate::view::{RangeEnd, Scale};
use crate::words::significant;
use glam::Vec2;

pub(super) const HEIGHT: f32 = 17.0;
const POINTER_SIZE: Vec2 = Vec2::new(3.2, 5.0);
const TEXT_RISE: f32 = 12.5;
const TEXT_GAP: f32 = 10.0;
/// A text may end this far left of its pointer, to make room for the next.
const FURTHEST_SHIFT: f32 = 50.0;
/// Ends that are less than this share of the bar apart get one pointer.
const SAME_PLACE: f64 = 0.02;

/// More pointers than this have room for their names only.
const MOST_SPELLED_OUT: usize = 2;

struct Pointer {
    value: f64,
    name: String,
    /// The name and the value.
    text: String,
}

/// The texts stay within `area`, and shrink to names where they would not fit.
pub(super) fn draw(
    ends: &[&RangeEnd],
    scale: &Scale,
    bar: Rect,
    area: Rect,
    style: &Style,
) -> Vec<Mark> {
    let pointers = pointers(ends, scale);
    let x_of = |pointer: &Pointer| bar.min.x + bar.size().x * scale.shade(pointer.value).min(1.0);
    let placed = |text_of: fn(&Pointer) -> &str| {
        let texts = pointers
            .iter()
            .map(|pointer| (x_of(pointer), text_of(pointer)));
        side_by_side(texts, bar.min.y - TEXT_RISE, area, style)
    };
    let mut marks = placed(|pointer| &pointer.text);
    if marks.len() < pointers.len() || pointers.len() > MOST_SPELLED_OUT {
        marks = placed(|pointer| &pointer.name);
    }
    for pointer in &pointers {
        let tip = Vec2::new(x_of(pointer), bar.min.y - 0.5);
        let corners = vec![
            tip,
            tip - POINTER_SIZE,
            tip - POINTER_SIZE * Vec2::new(-1.0, 1.0),
        ];
        marks.push(Mark::filled(corners, with_opacity(style.ink, 1.0)));
    }
    marks
}

/// Each text over its x, or as near as the next allows. One with no room is left out.
fn side_by_side<'a>(
    texts: impl DoubleEndedIterator<Item = (f32, &'a str)>,
    y: f32,
    area: Rect,
    style: &Style,
) -> Vec<Mark> {
    let mut marks = Vec::new();
    let mut free_up_to = area.max.x;
    for (x, text) in texts.rev() {
        let width = text_width(text, TICK_SIZE);
        let right = (x + width / 2.0).max(area.min.x + width).min(free_up_to);
        if right - width >= area.min.x - 1.0 && right >= x - FURTHEST_SHIFT {
            marks.push(Mark::small_text(
                Vec2::new(right, y),
                text,
                Anchor::End,
                style,
            ));
            free_up_to = right - width - TEXT_GAP;
        }
    }
    marks
}

/// From left to right.
fn pointers(ends: &[&RangeEnd], scale: &Scale) -> Vec<Pointer> {
    let mut ends = ends.to_vec();
    ends.sort_by(|a, b| a.value.total_cmp(&b.value));
    let [low, high] = scale.range;
    let are_together = |a: &&RangeEnd, b: &&RangeEnd| b.value - a.value < SAME_PLACE * (high - low);
    let groups = ends.chunk_by(are_together);
    groups.map(|group| Pointer::of(group, &ends)).collect()
}

impl Pointer {
    /// For a group of ends that lie together, named so as to tell them from the rest of `all`.
    fn of(group: &[&RangeEnd], all: &[&RangeEnd]) -> Self {
        let first = group[0];
        let namesakes =
            |ends: &[&RangeEnd]| ends.iter().filter(|end| end.name == first.name).count();
        let has_one_name = namesakes(group) == group.len();
        let name = match all {
            _ if has_one_name && namesakes(all) > group.len() => {
                format!("{}, {}", first.name, first.method)
            }
            _ if has_one_name => first.name.clone(),
            _ if group.len() < all.len() => "in the other cases".to_owned(),
            [_, _] => "either way".to_owned(),
            _ => "in all cases".to_owned(),
        };
        let value = group[group.len() - 1].value;
        let text = format!("up to {} {name}", significant(value, 3));
        Self { value, name, text }
    }
}

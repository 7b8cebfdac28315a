//! A colour bar with its ticks and label.

use crate::figure::ink::{Anchor, Mark, Rect, Stroke, Style, widest_tick};
use crate::view::{Scale, ticks};
use crate::words::shortened;
use glam::Vec2;

/// The bar takes this share of its area's width, up to a limit.
const WIDTH_SHARE: f32 = 0.8;
const WIDEST: f32 = 280.0;
const THICKNESS: f32 = 9.0;
const TOP_MARGIN: f32 = 5.0;

// From the bar's lower edge.
const TICK_LENGTH: f32 = 3.0;
const TICK_TEXT_OFFSET: f32 = 10.5;
const LABEL_OFFSET: f32 = 25.0;

const TICK_WIDTH: f32 = 0.8;
const TICK_TEXT_GAP: f32 = 14.0;
/// So many ticks are measured to find how many fit, within limits.
const TRIAL_TICKS: usize = 6;
const FEWEST_TICKS: usize = 3;
const MOST_TICKS: usize = 7;
/// In characters.
const LONGEST_LABEL: usize = 50;

/// A horizontal bar in the middle of `area`, with its ticks and then its label below.
pub(crate) fn colour_bar(scale: &Scale, area: Rect, style: &Style) -> Vec<Mark> {
    let width = (WIDTH_SHARE * area.size().x).min(WIDEST);
    let corner = Vec2::new(area.centre().x - width / 2.0, area.min.y + TOP_MARGIN);
    let bar = Rect::new(corner, Vec2::new(width, THICKNESS));
    let mut marks = vec![Mark::Ramp {
        area: bar,
        colours: scale.palette(),
    }];
    let stroke = Stroke::solid(TICK_WIDTH, style.faint_ink);
    for (value, text) in ticks(scale.range, ticks_that_fit(scale, width)) {
        let root = Vec2::new(bar.min.x + width * scale.shade(value), bar.max.y);
        let tip = root + Vec2::Y * TICK_LENGTH;
        let below = root + Vec2::Y * TICK_TEXT_OFFSET;
        marks.push(Mark::line(vec![root, tip], stroke));
        marks.push(Mark::small_text(below, &text, Anchor::Middle, style));
    }
    let label = shortened(&scale.label, LONGEST_LABEL);
    let place = Vec2::new(bar.centre().x, bar.max.y + LABEL_OFFSET);
    marks.push(Mark::small_text(place, &label, Anchor::Middle, style));
    marks
}

fn ticks_that_fit(scale: &Scale, width: f32) -> usize {
    let room_per_tick = widest_tick(&ticks(scale.range, TRIAL_TICKS)) + TICK_TEXT_GAP;
    ((width / room_per_tick) as usize + 1).clamp(FEWEST_TICKS, MOST_TICKS)
}

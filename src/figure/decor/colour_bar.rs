//! A colour bar with its ticks and label.

use super::bar_ends;
use crate::figure::ink::{Anchor, Mark, Rect, Stroke, Style, TICK_SIZE, text_width, widest_tick};
use crate::render::isoline_on;
use crate::view::{Contours, RangeEnd, Scale, colour_of, ticks};
use crate::words::shortened;
use glam::Vec2;

/// The bar takes this share of its area's width, up to a limit.
const WIDTH_SHARE: f32 = 0.8;
const WIDEST: f32 = 280.0;
/// With its ticks and label.
const HEIGHT: f32 = 48.0;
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
const LONGEST_LABEL: usize = 60;

/// A horizontal bar, with the ends of ranges above it, and its ticks and then its label below.
pub(crate) struct ColourBar<'a> {
    pub(crate) scale: &'a Scale,
    pub(crate) ends: Vec<&'a RangeEnd>,
}

impl ColourBar<'_> {
    pub(crate) const GREATEST_HEIGHT: f32 = HEIGHT + bar_ends::HEIGHT;

    pub(crate) fn height(&self) -> f32 {
        if self.ends.is_empty() {
            HEIGHT
        } else {
            Self::GREATEST_HEIGHT
        }
    }

    /// In the middle of the bottom of `area`.
    pub(crate) fn draw(&self, area: Rect, style: &Style) -> Vec<Mark> {
        let scale = self.scale;
        let width = (WIDTH_SHARE * area.size().x).min(WIDEST);
        let corner = Vec2::new(
            area.centre().x - width / 2.0,
            area.max.y - HEIGHT + TOP_MARGIN,
        );
        let bar = Rect::new(corner, Vec2::new(width, THICKNESS));
        let mut marks = ramp(scale, bar);
        marks.extend(bar_ends::draw(&self.ends, scale, bar, area, style));
        let stroke = Stroke::solid(TICK_WIDTH, style.faint_ink);
        for (value, text) in ticks(scale.range, ticks_that_fit(scale, width)) {
            let root = Vec2::new(bar.min.x + width * scale.shade(value), bar.max.y);
            let tip = root + Vec2::Y * TICK_LENGTH;
            let below = root + Vec2::Y * TICK_TEXT_OFFSET;
            marks.push(Mark::line(vec![root, tip], stroke));
            marks.push(Mark::small_text(below, &text, Anchor::Middle, style));
        }
        let label = shortened(&scale.label, LONGEST_LABEL);
        let size = TICK_SIZE * (area.size().x / text_width(&label, TICK_SIZE)).min(1.0);
        let place = Vec2::new(bar.centre().x, bar.max.y + LABEL_OFFSET);
        marks.push(Mark::text(
            place,
            &label,
            size,
            style.faint_ink,
            Anchor::Middle,
        ));
        marks
    }
}

/// The colours, with the isolines where they are on the surface.
fn ramp(scale: &Scale, bar: Rect) -> Vec<Mark> {
    let palette = scale.palette();
    let mut marks = vec![Mark::Ramp {
        area: bar,
        colours: palette.clone(),
    }];
    for shade in scale.contours().into_iter().flat_map(Contours::shades) {
        let x = bar.min.x + bar.size().x * shade;
        let ends = vec![bar.min.with_x(x), bar.max.with_x(x)];
        let stroke = Stroke::solid(TICK_WIDTH, isoline_on(colour_of(shade, &palette)));
        marks.push(Mark::line(ends, stroke));
    }
    marks
}

fn ticks_that_fit(scale: &Scale, width: f32) -> usize {
    let room_per_tick = widest_tick(&ticks(scale.range, TRIAL_TICKS)) + TICK_TEXT_GAP;
    ((width / room_per_tick) as usize + 1).clamp(FEWEST_TICKS, MOST_TICKS)
}

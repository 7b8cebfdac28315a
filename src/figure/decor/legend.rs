//! Legends: texts that each follow a sample, in centred lines.

use super::symbols::symbol;
use crate::figure::ink::{Anchor, Footer, LABEL_SIZE, Mark, Rect, Style, text_width};
use crate::view::{LegendEntry, Symbol};
use crate::words::shortened;
use glam::Vec2;

const LINE_HEIGHT: f32 = 19.0;
const TOP_MARGIN: f32 = 4.0;
pub(in crate::figure) const ONE_LINE_OF_LEGEND: f32 = LINE_HEIGHT + TOP_MARGIN;
/// From an item's left to the centre of its sample, and to its text.
const SAMPLE_OFFSET: f32 = 9.0;
const TEXT_OFFSET: f32 = 22.0;
const ITEM_GAP: f32 = 14.0;
/// In characters.
const LONGEST_TEXT: usize = 44;
/// As multiples of a marker's size on a cloud.
const SMALL_SYMBOL_SIZE: f32 = 1.1;
const LARGE_SYMBOL_SIZE: f32 = 0.8;

struct Item {
    index: usize,
    text: String,
    /// With its sample, and the gap after it.
    width: f32,
}

pub(in crate::figure) fn symbol_legend(
    entries: &[LegendEntry],
    area: Rect,
    style: &Style,
) -> Footer {
    let texts = entries.iter().map(|entry| entry.text.as_str());
    legend(texts, area, style, |index, centre| {
        let entry = &entries[index];
        let size = match entry.symbol {
            Symbol::Dot | Symbol::Circled => SMALL_SYMBOL_SIZE,
            _ => LARGE_SYMBOL_SIZE,
        };
        symbol(entry.symbol, centre, entry.colour, size, style)
    })
}

/// `draw_sample` is given a text's index and the centre of its sample.
pub(in crate::figure) fn legend<'a>(
    texts: impl Iterator<Item = &'a str>,
    area: Rect,
    style: &Style,
    draw_sample: impl Fn(usize, Vec2) -> Vec<Mark>,
) -> Footer {
    let lines = break_into_lines(texts, area.size().x);
    if lines.is_empty() {
        return Footer::default();
    }
    let height = lines.len() as f32 * LINE_HEIGHT;
    let mut marks = Vec::new();
    for (row, line) in lines.iter().enumerate() {
        let mut place = Vec2::new(
            area.centre().x - (width_of(line) - ITEM_GAP) / 2.0,
            area.max.y - height + (row as f32 + 0.5) * LINE_HEIGHT,
        );
        for item in line {
            let text_start = place + Vec2::X * TEXT_OFFSET;
            marks.extend(draw_sample(item.index, place + Vec2::X * SAMPLE_OFFSET));
            marks.push(Mark::label(text_start, &item.text, Anchor::Start, style));
            place.x += item.width;
        }
    }
    Footer {
        height: height + TOP_MARGIN,
        marks,
    }
}

fn break_into_lines<'a>(texts: impl Iterator<Item = &'a str>, room: f32) -> Vec<Vec<Item>> {
    let mut lines: Vec<Vec<Item>> = Vec::new();
    for (index, text) in texts.enumerate() {
        let text = shortened(text, LONGEST_TEXT);
        let width = TEXT_OFFSET + text_width(&text, LABEL_SIZE) + ITEM_GAP;
        let item = Item { index, text, width };
        match lines.last_mut() {
            // The last item of a line needs no gap after it.
            Some(line) if width_of(line) + width <= room + ITEM_GAP => line.push(item),
            _ => lines.push(vec![item]),
        }
    }
    lines
}

fn width_of(line: &[Item]) -> f32 {
    line.iter().map(|item| item.width).sum()
}

//! The small print under a view, in centred lines.

use crate::figure::ink::{Anchor, Footer, Mark, Rect, Style, TICK_SIZE, text_width};
use glam::Vec2;

const LINE_HEIGHT: f32 = 15.0;

pub(in crate::figure) fn caption(text: &str, area: Rect, style: &Style) -> Footer {
    let fewest = lines(text, area.size().x).len();
    // Lines of about equal length, rather than a last word alone.
    let even_width = 1.1 * text_width(text, TICK_SIZE) / fewest.max(1) as f32;
    let mut chosen = lines(text, even_width.min(area.size().x));
    if chosen.len() > fewest {
        chosen = lines(text, area.size().x);
    }
    let height = chosen.len() as f32 * LINE_HEIGHT;
    let mut marks = Vec::new();
    for (row, line) in chosen.iter().enumerate() {
        let y = area.max.y - height + (row as f32 + 0.5) * LINE_HEIGHT;
        let place = Vec2::new(area.centre().x, y);
        marks.push(Mark::small_text(place, line, Anchor::Middle, style));
    }
    Footer { height, marks }
}

fn lines(text: &str, room: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if text_width(&format!("{line} {word}"), TICK_SIZE) <= room => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

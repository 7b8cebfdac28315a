//! The headline above a view and the small print under it, in centred lines.

use crate::figure::ink::{Anchor, Footer, Mark, Rect, Style, TICK_SIZE, TITLE_SIZE, text_width};
use glam::Vec2;

const LINE_HEIGHT: f32 = 15.0;
const HEADLINE_SIZE: f32 = TITLE_SIZE + 1.0;
const HEADLINE_HEIGHT: f32 = 23.0;

pub(in crate::figure) fn caption(text: &str, area: Rect, style: &Style) -> Footer {
    let lines = even_lines(text, TICK_SIZE, area.size().x);
    let height = lines.len() as f32 * LINE_HEIGHT;
    let mut marks = Vec::new();
    for (row, line) in lines.iter().enumerate() {
        let y = area.max.y - height + (row as f32 + 0.5) * LINE_HEIGHT;
        let place = Vec2::new(area.centre().x, y);
        marks.push(Mark::small_text(place, line, Anchor::Middle, style));
    }
    Footer { height, marks }
}

/// At the top of `area`. Returns its marks, and the rest of the area.
pub(in crate::figure) fn headline(text: &str, area: Rect, style: &Style) -> (Vec<Mark>, Rect) {
    let mut marks = Vec::new();
    let mut rest = area;
    for line in even_lines(text, HEADLINE_SIZE, area.size().x) {
        let (row, below) = rest.cut_top(HEADLINE_HEIGHT);
        marks.push(Mark::text(
            row.centre(),
            &line,
            HEADLINE_SIZE,
            style.ink,
            Anchor::Middle,
        ));
        rest = below;
    }
    (marks, rest)
}

/// Lines of about equal length, rather than a last word alone.
fn even_lines(text: &str, size: f32, room: f32) -> Vec<String> {
    let fewest = lines(text, size, room);
    let even_width = 1.1 * text_width(text, size) / fewest.len().max(1) as f32;
    let even = lines(text, size, even_width.min(room));
    if even.len() > fewest.len() {
        fewest
    } else {
        even
    }
}

fn lines(text: &str, size: f32, room: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if text_width(&format!("{line} {word}"), size) <= room => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

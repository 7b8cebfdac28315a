//! The titles above the panels, and the remarks that follow them.

use super::ink::{Anchor, Mark, Style, TITLE_SIZE, text_width};
use glam::Vec2;

const SEPARATOR: &str = " · ";
/// Headings up to this many times too wide for one line shrink; wider ones take two lines.
const MOST_SQUEEZED: f32 = 1.1;
/// In a grid of more cells than this, the text is at most this share of its usual size.
const MOST_CELLS_AT_FULL_SIZE: usize = 4;
const CROWDED_SIZE: f32 = 0.93;

// As shares of the title's size.
const SECOND_LINE_SIZE: f32 = 0.88;
const FIRST_LINE_DROP: f32 = 0.9;
const LINE_SPACING: f32 = 1.25;
const HEIGHT_OF_ONE_LINE: f32 = 1.9;
const HEIGHT_OF_TWO_LINES: f32 = 3.0;

pub(super) struct Heading {
    pub(super) title: String,
    pub(super) remark: String,
    /// Whether the remark is good news, where it is either.
    pub(super) is_good: Option<bool>,
}

impl Heading {
    fn in_one_line(&self) -> String {
        if self.remark.is_empty() {
            self.title.clone()
        } else {
            format!("{}{SEPARATOR}{}", self.title, self.remark)
        }
    }
}

/// All headings share one size and one number of lines, or the panels would not align.
pub(super) struct HeadingFormat {
    size: f32,
    has_two_lines: bool,
}

impl HeadingFormat {
    /// The format in which every heading fits `width`, in a grid of so many `cells`.
    pub(super) fn fitting(headings: &[Heading], width: f32, cells: usize) -> Self {
        let one_line_width = widest(headings.iter().map(Heading::in_one_line));
        let has_remarks = headings.iter().any(|heading| !heading.remark.is_empty());
        let has_two_lines = has_remarks && one_line_width > MOST_SQUEEZED * width;
        let needed_width = if has_two_lines {
            let titles = widest(headings.iter().map(|heading| &heading.title));
            let remarks = widest(headings.iter().map(|heading| &heading.remark));
            titles.max(SECOND_LINE_SIZE * remarks)
        } else {
            one_line_width
        };
        let largest = if cells > MOST_CELLS_AT_FULL_SIZE {
            CROWDED_SIZE
        } else {
            1.0
        };
        Self {
            size: TITLE_SIZE * (width / needed_width).min(largest),
            has_two_lines,
        }
    }

    pub(super) fn height(&self) -> f32 {
        if self.has_two_lines {
            self.size * HEIGHT_OF_TWO_LINES
        } else {
            self.size * HEIGHT_OF_ONE_LINE
        }
    }

    pub(super) fn draw(&self, heading: &Heading, top_centre: Vec2, style: &Style) -> Vec<Mark> {
        let Heading { title, remark, .. } = heading;
        let size = self.size;
        let middle = top_centre + Vec2::Y * (FIRST_LINE_DROP * size);
        let remark_colour = match heading.is_good {
            Some(true) => style.good,
            Some(false) => style.bad,
            None => style.faint_ink,
        };
        if self.has_two_lines || remark.is_empty() {
            let below = middle + Vec2::Y * LINE_SPACING * size;
            let remark_size = SECOND_LINE_SIZE * size;
            return vec![
                Mark::text(middle, title, size, style.ink, Anchor::Middle),
                Mark::text(below, remark, remark_size, remark_colour, Anchor::Middle),
            ];
        }
        let joint = middle + Vec2::X * (text_width(title, size) - text_width(remark, size)) / 2.0;
        let half_gap = Vec2::X * text_width(SEPARATOR, size) / 2.0;
        let dot = SEPARATOR.trim();
        vec![
            Mark::text(joint - half_gap, title, size, style.ink, Anchor::End),
            Mark::text(joint, dot, size, style.faint_ink, Anchor::Middle),
            Mark::text(joint + half_gap, remark, size, remark_colour, Anchor::Start),
        ]
    }
}

/// At the usual size of a title, and at least 1.
fn widest(texts: impl Iterator<Item = impl AsRef<str>>) -> f32 {
    let widths = texts.map(|text| text_width(text.as_ref(), TITLE_SIZE));
    widths.fold(1.0, f32::max)
}

//! Where a view's panels go, with their titles above, their colour bars below and one legend under all.

use super::decor;
use super::ink::{Anchor, Mark, Rect, Style, TITLE_SIZE, text_width};
use crate::view::{Scale, View};
use glam::Vec2;

/// Between two panels.
pub(super) const GAP: f32 = 12.0;
const BAR_HEIGHT: f32 = 48.0;
const SEPARATOR: &str = " · ";

/// Which parts to draw.
pub(crate) struct Parts<'a> {
    pub(crate) titles: bool,
    /// In place of the panels' own, where not empty.
    pub(crate) own_titles: &'a [String],
    pub(crate) letters: bool,
    pub(crate) colour_bars: bool,
    pub(crate) legend: bool,
}

impl Parts<'_> {
    pub(crate) const USUAL: Self = Self {
        titles: true,
        own_titles: &[],
        letters: false,
        colour_bars: true,
        legend: true,
    };

    fn heading(&self, view: &View, place: usize) -> (String, String) {
        let (title, remark) = match self
            .own_titles
            .get(place)
            .filter(|title| !title.trim().is_empty())
        {
            _ if !self.titles => ("", ""),
            Some(own) => (own.as_str(), ""),
            None => view.panels[place].heading(),
        };
        let letter = if self.letters {
            format!("({}) ", char::from(b'a' + (place % 26) as u8))
        } else {
            String::new()
        };
        (letter + title, remark.to_owned())
    }
}

pub(crate) struct Layout {
    /// One per panel, all of one size.
    pub(crate) bodies: Vec<Rect>,
    pub(crate) marks: Vec<Mark>,
}

impl Layout {
    pub(crate) fn new(view: &View, area: Rect, parts: &Parts<'_>, style: &Style) -> Self {
        let (columns, rows) = (view.columns.max(1), view.rows());
        let (legend_height, mut marks) = if parts.legend {
            decor::legend(&view.legend, area, style)
        } else {
            (0.0, Vec::new())
        };
        let width = (area.size().x / columns as f32 - GAP).max(1.0);
        let headings: Vec<(String, String)> = (0..view.panels.len())
            .map(|place| parts.heading(view, place))
            .collect();
        // All titles share one size and one number of lines, or the panels would not align.
        let widest = |text: &dyn Fn(&(String, String)) -> String| {
            headings
                .iter()
                .map(|heading| text_width(&text(heading), TITLE_SIZE))
                .fold(1.0, f32::max)
        };
        let in_one_line = widest(&|(title, remark)| {
            [title.as_str(), remark].join(if remark.is_empty() { "" } else { SEPARATOR })
        });
        let two_lines =
            in_one_line > 1.1 * width && headings.iter().any(|heading| !heading.1.is_empty());
        let needed = if two_lines {
            widest(&|heading| heading.0.clone()).max(0.88 * widest(&|heading| heading.1.clone()))
        } else {
            in_one_line
        };
        let size = TITLE_SIZE * (width / needed).min(if columns * rows > 4 { 0.93 } else { 1.0 });
        let title_height = if parts.titles || parts.letters {
            size * if two_lines { 3.0 } else { 1.9 }
        } else {
            0.0
        };

        // A pane leaves its colour bar to the one below, and shares it with those beside it, where they are the same.
        let scale = |place: usize| -> Option<&Scale> {
            view.panels
                .get(place)?
                .pane()?
                .scale
                .as_ref()
                .filter(|_| parts.colour_bars)
        };
        let bar = |place: usize| scale(place).filter(|&own| scale(place + columns) != Some(own));
        let has_bars =
            |row: usize| (row * columns..(row + 1) * columns).any(|place| bar(place).is_some());
        let fixed = legend_height
            + rows as f32 * title_height
            + (0..rows).filter(|&row| has_bars(row)).count() as f32 * BAR_HEIGHT;
        let body_size = Vec2::new(width, ((area.size().y - fixed) / rows as f32).max(1.0));
        let (mut bodies, mut top) = (Vec::new(), area.min.y);
        for (row, panels) in view.panels.chunks(columns).enumerate() {
            let left = |column: usize| area.min.x + GAP / 2.0 + column as f32 * (width + GAP);
            for (column, panel) in panels.iter().enumerate() {
                let (title, remark) = &headings[row * columns + column];
                let remark_colour =
                    panel
                        .pane()
                        .and_then(|pane| pane.is_good)
                        .map_or(style.faint_ink, |is_good| {
                            if is_good { style.good } else { style.bad }
                        });
                let middle = Vec2::new(left(column) + width / 2.0, top + 0.9 * size);
                if two_lines || remark.is_empty() {
                    marks.push(Mark::text(middle, title, size, style.ink, Anchor::Middle));
                    marks.push(Mark::text(
                        middle + Vec2::Y * 1.25 * size,
                        remark,
                        0.88 * size,
                        remark_colour,
                        Anchor::Middle,
                    ));
                } else {
                    let joint = middle
                        + Vec2::X * (text_width(title, size) - text_width(remark, size)) / 2.0;
                    let half_gap = Vec2::X * text_width(SEPARATOR, size) / 2.0;
                    marks.push(Mark::text(
                        joint - half_gap,
                        title,
                        size,
                        style.ink,
                        Anchor::End,
                    ));
                    marks.push(Mark::text(
                        joint,
                        SEPARATOR.trim(),
                        size,
                        style.faint_ink,
                        Anchor::Middle,
                    ));
                    marks.push(Mark::text(
                        joint + half_gap,
                        remark,
                        size,
                        remark_colour,
                        Anchor::Start,
                    ));
                }
                bodies.push(Rect::new(
                    Vec2::new(left(column), top + title_height),
                    body_size,
                ));
            }
            top += title_height + body_size.y;
            let places: Vec<usize> = (0..panels.len()).collect();
            for shared in places.chunk_by(|&a, &b| bar(row * columns + a) == bar(row * columns + b))
            {
                let Some(scale) = bar(row * columns + shared[0]) else {
                    continue;
                };
                let span = Rect::new(
                    Vec2::new(left(shared[0]), top),
                    Vec2::new(shared.len() as f32 * (width + GAP) - GAP, BAR_HEIGHT),
                );
                marks.extend(decor::colour_bar(scale, span, style));
            }
            top += if has_bars(row) { BAR_HEIGHT } else { 0.0 };
        }
        marks.retain(|mark| !matches!(mark, Mark::Text { text, .. } if text.is_empty()));
        Self { bodies, marks }
    }
}

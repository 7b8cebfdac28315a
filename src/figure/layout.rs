//! Where a view's panels go, with their titles above, their colour bars below, and one legend and
//! caption under all.

use super::decor::{ColourBar, ONE_LINE_OF_LEGEND, caption, headline, symbol_legend};
use super::headings::{Heading, HeadingFormat};
use super::ink::{Mark, Rect, Style};
use crate::view::{Panel, View};
use glam::Vec2;
use std::ops::Range;

/// Between two panels.
pub(super) const GAP: f32 = 12.0;

/// Which parts to draw.
pub(crate) struct Parts<'a> {
    pub(crate) headline: bool,
    pub(crate) titles: bool,
    /// In place of the panels' own, where not empty.
    pub(crate) own_titles: &'a [String],
    pub(crate) letters: bool,
    pub(crate) colour_bars: bool,
    pub(crate) legend: bool,
    pub(crate) caption: bool,
    /// Room is kept for a legend and for a bar's pointers, so that the panes do not move when they come.
    pub(crate) is_steady: bool,
}

impl Parts<'_> {
    /// The window has a headline of its own, whose tooltip is the caption.
    pub(crate) const IN_THE_WINDOW: Self = Self {
        headline: false,
        titles: true,
        own_titles: &[],
        letters: false,
        colour_bars: true,
        legend: true,
        caption: false,
        is_steady: true,
    };

    fn heading(&self, index: usize, panel: &Panel) -> Heading {
        let (title, remark) = match self.own_titles.get(index) {
            _ if !self.titles => ("", ""),
            Some(own) if !own.trim().is_empty() => (own.as_str(), ""),
            _ => panel.heading(),
        };
        let title = if self.letters {
            let letter = char::from(b'a' + (index % 26) as u8);
            format!("({letter}) {title}")
        } else {
            title.to_owned()
        };
        Heading {
            title,
            remark: remark.to_owned(),
            is_good: panel.pane().and_then(|pane| pane.is_good),
        }
    }
}

pub(crate) struct Layout {
    /// One per panel, all of one size.
    pub(crate) bodies: Vec<Rect>,
    pub(crate) marks: Vec<Mark>,
}

impl Layout {
    pub(crate) fn new(view: &View, area: Rect, parts: &Parts<'_>, style: &Style) -> Self {
        // Equal columns, with a gap between them and half a gap at each side.
        let columns = view.columns.max(1);
        let width = (area.size().x / columns as f32 - GAP).max(1.0);
        let left_of = |column: usize| area.min.x + GAP / 2.0 + column as f32 * (width + GAP);
        let rows = view.rows();

        let finding = if parts.headline {
            &view.headline.finding[..]
        } else {
            ""
        };
        let (mut marks, area) = headline(finding, area, style);
        let caption_text = if parts.caption { &view.caption[..] } else { "" };
        let legend_entries = if parts.legend { &view.legend[..] } else { &[] };
        let caption = caption(caption_text, area, style);
        let (area, _) = area.cut_bottom(caption.height);
        let legend = symbol_legend(legend_entries, area, style);
        let heading_of = |(index, panel)| parts.heading(index, panel);
        let headings: Vec<Heading> = view.panels.iter().enumerate().map(heading_of).collect();
        let format = HeadingFormat::fitting(&headings, width, columns * rows);
        let has_headings = parts.titles || parts.letters;
        let heading_height = if has_headings { format.height() } else { 0.0 };
        let bars_of = |row: usize| match parts.colour_bars {
            true => bars_under(view, row, columns),
            false => Vec::new(),
        };

        let is_steady = parts.is_steady && view.panes().next().is_some();
        let height_of = |bars: &[(Range<usize>, ColourBar<'_>)]| match bars {
            [_, ..] if is_steady && view.panels.len() > 1 => ColourBar::GREATEST_HEIGHT,
            _ => bars.iter().map(|(_, bar)| bar.height()).fold(0.0, f32::max),
        };
        let bars_height: f32 = (0..rows).map(|row| height_of(&bars_of(row))).sum();
        let least_for_legend = if is_steady { ONE_LINE_OF_LEGEND } else { 0.0 };
        let fixed_height =
            legend.height.max(least_for_legend) + rows as f32 * heading_height + bars_height;
        let body_height = ((area.size().y - fixed_height) / rows as f32).max(1.0);
        let body_size = Vec2::new(width, body_height);

        let mut bodies = Vec::new();
        marks.extend(legend.marks);
        marks.extend(caption.marks);
        let mut top = area.min.y;
        for (row, headings) in headings.chunks(columns).enumerate() {
            for (column, heading) in headings.iter().enumerate() {
                let left = left_of(column);
                marks.extend(format.draw(heading, Vec2::new(left + width / 2.0, top), style));
                bodies.push(Rect::new(Vec2::new(left, top + heading_height), body_size));
            }
            top += heading_height + body_height;
            let bars = bars_of(row);
            for (span, bar) in &bars {
                let corner = Vec2::new(left_of(span.start), top);
                let size = Vec2::new(span.len() as f32 * (width + GAP) - GAP, height_of(&bars));
                marks.extend(bar.draw(Rect::new(corner, size), style));
            }
            top += height_of(&bars);
        }
        marks.retain(|mark| !matches!(mark, Mark::Text { text, .. } if text.is_empty()));
        Self { bodies, marks }
    }
}

/// The colour bars under a row, each with the columns that it spans. Where panes have the same, one
/// leaves its own to the one below, and those side by side share it.
fn bars_under(view: &View, row: usize, columns: usize) -> Vec<(Range<usize>, ColourBar<'_>)> {
    let pane_at = |index: usize| view.panels.get(index)?.pane();
    let scale_of = |index: usize| pane_at(index)?.scale.as_ref();
    let mut bars: Vec<(Range<usize>, ColourBar<'_>)> = Vec::new();
    for column in 0..columns {
        let index = row * columns + column;
        let below = scale_of(index + columns);
        let Some(scale) = scale_of(index).filter(|&scale| Some(scale) != below) else {
            continue;
        };
        let upwards = (0..=index).rev().step_by(columns);
        let served = upwards.take_while(|&other| scale_of(other) == Some(scale));
        let ends = served.filter_map(pane_at).flat_map(|pane| &pane.range_ends);
        let ends: Vec<_> = ends.collect();
        match bars.last_mut() {
            Some((span, bar)) if span.end == column && bar.scale == scale => {
                span.end += 1;
                bar.ends.extend(ends);
            }
            _ => bars.push((column..column + 1, ColourBar { scale, ends })),
        }
    }
    bars
}

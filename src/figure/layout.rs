//! Where a view's panels go, with their titles above, their colour bars below and one legend under
//! all.

use super::decor::{self, Legend};
use super::headings::{Heading, HeadingFormat};
use super::ink::{Mark, Rect, Style};
use crate::view::{Panel, Scale, View};
use glam::Vec2;

/// Between two panels.
pub(super) const GAP: f32 = 12.0;
/// Of a colour bar with its ticks and label.
const BAR_HEIGHT: f32 = 48.0;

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

    fn headings(&self, view: &View) -> Vec<Heading> {
        let panels = view.panels.iter().enumerate();
        panels
            .map(|(index, panel)| self.heading(index, panel))
            .collect()
    }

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

    fn heading_height(&self, format: &HeadingFormat) -> f32 {
        if self.titles || self.letters {
            format.height()
        } else {
            0.0
        }
    }

    fn legend(&self, view: &View, area: Rect, style: &Style) -> Legend {
        if self.legend {
            Legend::of_entries(&view.legend, area, style)
        } else {
            Legend::default()
        }
    }

    /// The colour bar to draw under each panel. A pane leaves its own to the one below, where they
    /// are the same.
    fn bars<'v>(&self, view: &'v View, columns: usize) -> Vec<Option<&'v Scale>> {
        let scale_of = |index: usize| view.panels.get(index)?.pane()?.scale.as_ref();
        let mut bars = vec![None; view.panels.len()];
        for (index, bar) in bars.iter_mut().enumerate() {
            if self.colour_bars && scale_of(index) != scale_of(index + columns) {
                *bar = scale_of(index);
            }
        }
        bars
    }
}

/// Equal columns across an area, with a gap between them and half a gap at each side.
struct Columns {
    count: usize,
    width: f32,
    first_left: f32,
}

impl Columns {
    fn across(area: Rect, count: usize) -> Self {
        Self {
            count,
            width: (area.size().x / count as f32 - GAP).max(1.0),
            first_left: area.min.x + GAP / 2.0,
        }
    }

    fn left(&self, column: usize) -> f32 {
        self.first_left + column as f32 * (self.width + GAP)
    }

    fn width_of(&self, columns: usize) -> f32 {
        columns as f32 * (self.width + GAP) - GAP
    }
}

pub(crate) struct Layout {
    /// One per panel, all of one size.
    pub(crate) bodies: Vec<Rect>,
    pub(crate) marks: Vec<Mark>,
}

impl Layout {
    pub(crate) fn new(view: &View, area: Rect, parts: &Parts<'_>, style: &Style) -> Self {
        let columns = Columns::across(area, view.columns.max(1));
        let rows = view.rows();
        let legend = parts.legend(view, area, style);
        let headings = parts.headings(view);
        let format = HeadingFormat::fitting(&headings, columns.width, columns.count * rows);
        let heading_height = parts.heading_height(&format);
        let bars = parts.bars(view, columns.count);

        let bar_rows = bars.chunks(columns.count).filter(|row| has_bar(row));
        let fixed_height =
            legend.height + rows as f32 * heading_height + bar_rows.count() as f32 * BAR_HEIGHT;
        let body_height = ((area.size().y - fixed_height) / rows as f32).max(1.0);
        let body_size = Vec2::new(columns.width, body_height);

        let mut bodies = Vec::new();
        let mut marks = legend.marks;
        let mut top = area.min.y;
        let heading_rows = headings.chunks(columns.count);
        for (headings, bars) in heading_rows.zip(bars.chunks(columns.count)) {
            for (column, heading) in headings.iter().enumerate() {
                let left = columns.left(column);
                let top_centre = Vec2::new(left + columns.width / 2.0, top);
                marks.extend(format.draw(heading, top_centre, style));
                bodies.push(Rect::new(Vec2::new(left, top + heading_height), body_size));
            }
            top += heading_height + body_height;
            if has_bar(bars) {
                marks.extend(row_of_bars(bars, &columns, top, style));
                top += BAR_HEIGHT;
            }
        }
        marks.retain(|mark| !matches!(mark, Mark::Text { text, .. } if text.is_empty()));
        Self { bodies, marks }
    }
}

fn has_bar(row: &[Option<&Scale>]) -> bool {
    row.iter().any(Option::is_some)
}

/// Panes side by side share a colour bar, where theirs are the same.
fn row_of_bars(bars: &[Option<&Scale>], columns: &Columns, top: f32, style: &Style) -> Vec<Mark> {
    let mut marks = Vec::new();
    let mut column = 0;
    for shared in bars.chunk_by(|a, b| a == b) {
        if let Some(scale) = shared[0] {
            let corner = Vec2::new(columns.left(column), top);
            let size = Vec2::new(columns.width_of(shared.len()), BAR_HEIGHT);
            marks.extend(decor::colour_bar(scale, Rect::new(corner, size), style));
        }
        column += shared.len();
    }
    marks
}

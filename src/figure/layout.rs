//! Where a view's panels go, with their titles above, their colour bars below, and one legend and
//! caption under all.

use super::decor::{Caption, ColourBar, Legend};
use super::headings::{Heading, HeadingFormat};
use super::ink::{Mark, Rect, Style};
use crate::view::{Panel, View};
use glam::Vec2;

/// Between two panels.
pub(super) const GAP: f32 = 12.0;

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

    fn caption(&self, view: &View, area: Rect, style: &Style) -> Caption {
        if self.legend {
            Caption::new(&view.caption, area, style)
        } else {
            Caption::default()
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
    fn bars<'v>(&self, view: &'v View, columns: usize) -> Vec<Option<ColourBar<'v>>> {
        let pane_at = |index: usize| view.panels.get(index)?.pane();
        let scale_of = |index: usize| pane_at(index)?.scale.as_ref();
        let bar_under = |index: usize| {
            let scale =
                scale_of(index).filter(|&scale| Some(scale) != scale_of(index + columns))?;
            let upwards = (0..=index).rev().step_by(columns);
            let served = upwards.take_while(|&other| scale_of(other) == Some(scale));
            let ends = served
                .filter_map(pane_at)
                .flat_map(|pane| &pane.range_ends)
                .collect();
            self.colour_bars.then_some(ColourBar { scale, ends })
        };
        (0..view.panels.len()).map(bar_under).collect()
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
        let caption = parts.caption(view, area, style);
        let (area, _) = area.cut_bottom(caption.height);
        let legend = parts.legend(view, area, style);
        let headings = parts.headings(view);
        let format = HeadingFormat::fitting(&headings, columns.width, columns.count * rows);
        let heading_height = parts.heading_height(&format);
        let bars = parts.bars(view, columns.count);

        let bars_height: f32 = bars.chunks(columns.count).map(height_of).sum();
        let fixed_height = legend.height + rows as f32 * heading_height + bars_height;
        let body_height = ((area.size().y - fixed_height) / rows as f32).max(1.0);
        let body_size = Vec2::new(columns.width, body_height);

        let mut bodies = Vec::new();
        let mut marks = legend.marks;
        marks.extend(caption.marks);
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
            marks.extend(row_of_bars(bars, &columns, top, style));
            top += height_of(bars);
        }
        marks.retain(|mark| !matches!(mark, Mark::Text { text, .. } if text.is_empty()));
        Self { bodies, marks }
    }
}

fn height_of(row: &[Option<ColourBar<'_>>]) -> f32 {
    row.iter()
        .flatten()
        .map(ColourBar::height)
        .fold(0.0, f32::max)
}

/// Panes side by side share a colour bar, where theirs are the same.
fn row_of_bars(
    bars: &[Option<ColourBar<'_>>],
    columns: &Columns,
    top: f32,
    style: &Style,
) -> Vec<Mark> {
    let are_same = |a: &Option<ColourBar<'_>>, b: &Option<ColourBar<'_>>| {
        a.as_ref().map(|bar| bar.scale) == b.as_ref().map(|bar| bar.scale)
    };
    let mut marks = Vec::new();
    let mut column = 0;
    for shared in bars.chunk_by(are_same) {
        if let Some(first) = &shared[0] {
            let ends = shared
                .iter()
                .flatten()
                .flat_map(|bar| bar.ends.iter().copied());
            let bar = ColourBar {
                scale: first.scale,
                ends: ends.collect(),
            };
            let corner = Vec2::new(columns.left(column), top);
            let size = Vec2::new(columns.width_of(shared.len()), height_of(bars));
            marks.extend(bar.draw(Rect::new(corner, size), style));
        }
        column += shared.len();
    }
    marks
}

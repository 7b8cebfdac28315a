//! A view: a grid of panels, with the legend and the framing that they share.

use super::{Chart, Gallery, LegendEntry, Pane};
use glam::{Mat3, Vec3};

#[derive(Clone)]
pub(crate) enum Panel {
    Cloud(Pane),
    Chart(Chart),
    Gallery(Gallery),
}

impl Panel {
    pub(crate) fn pane(&self) -> Option<&Pane> {
        match self {
            Self::Cloud(pane) => Some(pane),
            Self::Chart(_) | Self::Gallery(_) => None,
        }
    }

    /// The title and what follows it.
    pub(crate) fn heading(&self) -> (&str, &str) {
        match self {
            Self::Cloud(pane) => (&pane.title, &pane.remark),
            Self::Chart(chart) => (&chart.title, ""),
            Self::Gallery(gallery) => (&gallery.title, ""),
        }
    }

    /// A copy for a grid. A pane's remark names its column, unless its title does.
    fn in_column(&self, heading: &str) -> Self {
        let mut panel = self.clone();
        if let Self::Cloud(pane) = &mut panel
            && !pane.title.contains(heading)
        {
            pane.remark = if pane.remark.is_empty() {
                heading.to_owned()
            } else {
                format!("{heading}, {}", pane.remark)
            };
        }
        panel
    }
}

/// What the camera needs to know to frame all panes alike.
#[derive(Debug, Clone, Default)]
pub(crate) struct Framing {
    pub(crate) outline: Vec<[f32; 3]>,
    /// Seen straight on, and never turned.
    pub(crate) is_flat: bool,
    /// Yaw and pitch, in degrees.
    pub(crate) best_side: [f32; 2],
    pub(crate) point_radius: f32,
}

/// To right, up and towards the eye. The angles are in degrees.
pub(crate) fn view_from_world([yaw, pitch]: [f32; 2]) -> Mat3 {
    let (sin_yaw, cos_yaw) = yaw.to_radians().sin_cos();
    let (sin_pitch, cos_pitch) = pitch.to_radians().sin_cos();
    let right = Vec3::new(cos_yaw, sin_yaw, 0.0);
    let back = Vec3::new(sin_yaw * cos_pitch, -cos_yaw * cos_pitch, sin_pitch);
    let world_from_view = Mat3::from_cols(right, back.cross(right), back);
    world_from_view.transpose()
}

/// What a view shows, in one sentence.
#[derive(Debug, Clone, Default)]
pub(crate) struct Headline {
    pub(crate) finding: String,
    /// What to try next, which only the window says.
    pub(crate) invitation: &'static str,
}

impl Headline {
    pub(super) fn new(finding: impl Into<String>) -> Self {
        Self::inviting(finding, "")
    }

    pub(super) fn inviting(finding: impl Into<String>, invitation: &'static str) -> Self {
        Self {
            finding: finding.into(),
            invitation,
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct View {
    /// Empty in a preview.
    pub(crate) headline: Headline,
    /// Row by row.
    pub(crate) panels: Vec<Panel>,
    pub(crate) columns: usize,
    /// Small charts below the panels.
    pub(crate) plots: Vec<Chart>,
    pub(crate) legend: Vec<LegendEntry>,
    /// What the findings in the titles mean; may be empty.
    pub(crate) caption: String,
    pub(crate) framing: Framing,
    /// The panes are coloured by distance, so revealing them by colour replays the fronts.
    pub(crate) can_replay: bool,
}

impl View {
    pub(crate) fn of_charts(charts: &[Chart]) -> Self {
        Self {
            panels: charts.iter().cloned().map(Panel::Chart).collect(),
            columns: charts.len(),
            ..Self::default()
        }
    }

    /// Each view's panels become a column under its heading.
    pub(crate) fn grid(columns: &[(&str, &Self)]) -> Self {
        let mut grid = Self {
            columns: columns.len(),
            can_replay: columns.iter().all(|(_, view)| view.can_replay),
            ..Self::default()
        };
        for (_, view) in columns {
            let mut new_entries = view.legend.clone();
            new_entries.retain(|entry| !grid.legend.contains(entry));
            grid.legend.extend(new_entries);
            // The last framing, widened to hold what the others held.
            let mut outline = std::mem::take(&mut grid.framing.outline);
            outline.extend(&view.framing.outline);
            grid.framing = Framing {
                outline,
                ..view.framing
            };
            if !view.caption.is_empty() {
                grid.caption.clone_from(&view.caption);
            }
        }
        if let Some((heading, last)) = columns.last() {
            grid.headline = Headline::new(format!("{} ({heading})", last.headline.finding));
        }
        let rows = columns.iter().map(|(_, view)| view.panels.len()).min();
        for row in 0..rows.unwrap_or(0) {
            for (heading, view) in columns {
                grid.panels.push(view.panels[row].in_column(heading));
            }
        }
        grid
    }

    /// A grid over p in which a method that has no p is drawn once, ahead of the others.
    pub(crate) fn grid_over_p(columns: &[(&str, &Self)]) -> Self {
        /// More panels than this take two rows.
        const MOST_IN_ONE_ROW: usize = 4;
        let mut grid = Self::grid(columns);
        let Some(&(heading, first)) = columns.first() else {
            return grid;
        };
        let lacks_heading = |pane: &Pane| !pane.title.contains(heading);
        let has_no_p = |panel: &&Panel| panel.pane().is_some_and(lacks_heading);
        let mut panels: Vec<Panel> = first.panels.iter().filter(has_no_p).cloned().collect();
        if panels.is_empty() {
            return grid;
        }
        for (row, panel) in grid.panels.chunks(columns.len()).zip(&first.panels) {
            if !has_no_p(&panel) {
                panels.extend_from_slice(row);
            }
        }
        let rows = if panels.len() > MOST_IN_ONE_ROW { 2 } else { 1 };
        grid.columns = panels.len().div_ceil(rows);
        grid.panels = panels;
        grid
    }

    pub(crate) fn panes(&self) -> impl Iterator<Item = &Pane> {
        self.panels.iter().filter_map(Panel::pane)
    }

    pub(super) fn panes_mut(&mut self) -> impl Iterator<Item = &mut Pane> {
        self.panels.iter_mut().filter_map(|panel| match panel {
            Panel::Cloud(pane) => Some(pane),
            Panel::Chart(_) | Panel::Gallery(_) => None,
        })
    }

    pub(crate) fn rows(&self) -> usize {
        self.panels.len().div_ceil(self.columns.max(1)).max(1)
    }
}

//! What is to be drawn, in a form that the window and the figures share.

mod axis;
mod chart;
mod classify;
mod colours;
mod compare;
mod depth;
mod gallery;
mod pane;
mod picture;

pub(crate) use axis::{Axis, tick_text, ticks};
pub(crate) use chart::{Chart, Kind, Series};
pub(crate) use colours::*;
pub(crate) use compare::mean_error;
pub(crate) use gallery::Gallery;
pub(crate) use pane::{Pane, Scale, Surface, Symbol, ViewBuilder};
pub(crate) use picture::Picture;

#[derive(Clone)]
pub(crate) enum Panel {
    Cloud(Pane),
    Chart(Chart),
    Gallery(Gallery),
}

impl Panel {
    pub(crate) fn pane(&self) -> Option<&Pane> {
        if let Self::Cloud(pane) = self {
            Some(pane)
        } else {
            None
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
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct LegendEntry {
    pub(crate) symbol: Symbol,
    pub(crate) colour: Rgb,
    pub(crate) text: String,
}

/// What the camera needs to know to frame all panes alike.
#[derive(Debug, Clone, Default)]
pub(crate) struct Framing {
    pub(crate) outline: Vec<[f32; 3]>,
    /// Seen straight on, and never turned.
    pub(crate) is_flat: bool,
    pub(crate) best_side: [f32; 2],
    pub(crate) point_radius: f32,
}

#[derive(Clone, Default)]
pub(crate) struct View {
    /// Row by row.
    pub(crate) panels: Vec<Panel>,
    pub(crate) columns: usize,
    /// Small charts below the panels.
    pub(crate) plots: Vec<Chart>,
    pub(crate) legend: Vec<LegendEntry>,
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

    pub(crate) fn panes(&self) -> impl Iterator<Item = &Pane> {
        self.panels.iter().filter_map(Panel::pane)
    }

    pub(crate) fn rows(&self) -> usize {
        self.panels.len().div_ceil(self.columns.max(1)).max(1)
    }

    /// Each view's panels become a column under its heading.
    pub(crate) fn grid(columns: &[(&str, &Self)]) -> Self {
        let mut grid = Self {
            columns: columns.len(),
            can_replay: true,
            ..Self::default()
        };
        for (_, view) in columns {
            let new: Vec<LegendEntry> = view
                .legend
                .iter()
                .filter(|entry| !grid.legend.contains(entry))
                .cloned()
                .collect();
            grid.legend.extend(new);
            grid.framing = Framing {
                outline: [&grid.framing.outline[..], &view.framing.outline].concat(),
                ..view.framing
            };
            grid.can_replay &= view.can_replay;
        }
        for row in 0..columns
            .iter()
            .map(|column| column.1.panels.len())
            .min()
            .unwrap_or(0)
        {
            for (heading, view) in columns {
                let mut panel = view.panels[row].clone();
                if let Panel::Cloud(pane) = &mut panel
                    && !pane.title.contains(heading)
                {
                    pane.remark = if pane.remark.is_empty() {
                        (*heading).to_owned()
                    } else {
                        format!("{heading}, {}", pane.remark)
                    };
                }
                grid.panels.push(panel);
            }
        }
        grid
    }
}

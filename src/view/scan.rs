//! What a scan adds to a picture: its own look before anything is solved, measurements, and a scale.

use super::pane::{Line, Ruler, Tag};
use super::scale::bulk_range;
use super::{LegendEntry, MEASURED, Pane, ROUND_NECKS, Symbol, View, ViewBuilder};
use crate::evaluate::Measured;
use crate::graph::Waypoint;
use crate::words::{shortened, significant};
use glam::{DVec3, Vec3};

const LONGEST_TITLE: usize = 60;
const LONGEST_NAME: usize = 24;
const LENGTH_DIGITS: usize = 4;
/// The share of the heights that lies beyond each end of their bar.
const HEIGHT_EXTREMES: f64 = 0.005;

/// Such as `12.35 m`.
pub(crate) fn length_text(length: f64, unit: Option<&str>) -> String {
    let number = significant(length, LENGTH_DIGITS);
    match unit {
        Some(unit) => format!("{number} {unit}"),
        None => number,
    }
}

impl ViewBuilder<'_> {
    pub(super) fn unit(&self) -> Option<&str> {
        self.scene.data.unit_of(self.cloud)
    }

    /// One pane, in the file's colours or else by height, unless the user chose a column.
    pub(super) fn unsolved(&self) -> View {
        let title = shortened(&self.scene.data.input.title(), LONGEST_TITLE);
        let mut legend = Vec::new();
        let pane =
            self.input_pane(&title, &mut legend)
                .unwrap_or_else(|| match &self.cloud.colours {
                    Some(colours) if self.cloud.has_telling_colours() => {
                        self.painted_pane(&title, colours.iter().copied())
                    }
                    _ => self.pane_of_heights(&title),
                });
        self.view(vec![pane], 1, legend)
    }

    fn pane_of_heights(&self, title: &str) -> Pane {
        let geometry = self.geometry;
        let axis = if geometry.is_flat { 1 } else { 2 };
        let middle = (geometry.turn * geometry.centre)[axis];
        let height = |position: &[f32; 3]| middle + geometry.radius * f64::from(position[axis]);
        let heights: Vec<f64> = geometry.positions.iter().map(height).collect();
        let label = format!("Height, in {}", self.length_unit());
        let scale = self.scale(&label, bulk_range(&heights, HEIGHT_EXTREMES));
        self.scaled_pane(title, heights.into_iter(), scale)
    }

    /// `None` where lengths in the picture mean nothing, or the user wants no scale.
    pub(super) fn ruler(&self, pane: &Pane) -> Option<Ruler> {
        let has_scale = self.cloud.frame.is_scan || self.unit().is_some();
        if !has_scale
            || !self.scene.display.scale_bar
            || self.geometry.is_projected
            || self.scene.standardises(self.cloud)
            || pane.is_raised()
        {
            return None;
        }
        let names = if self.cloud.frame.is_in_degrees {
            ["E", "N", "up"]
        } else {
            ["x", "y", "z"]
        };
        let direction =
            |axis: usize| -> Vec3 { (self.geometry.turn * DVec3::AXES[axis]).as_vec3() };
        Some(Ruler {
            cloud_radius: self.geometry.radius,
            unit: self.unit().map(str::to_owned),
            axes: [0, 1, 2].map(|axis| (names[axis], direction(axis))),
        })
    }

    /// On every pane. The text is on the first, to leave the others clear.
    pub(super) fn add_measurements(&self, view: &mut View, measurements: &[Measured]) {
        for (place, pane) in view.panes_mut().enumerate() {
            for measured in measurements {
                draw_measurement(pane, measured);
                if place == 0 {
                    pane.tags.extend(self.tag(pane, measured));
                }
            }
        }
        let mut explain = |colour, meaning| {
            let entry = LegendEntry::new(Symbol::Path, colour, meaning);
            view.legend.push(entry);
        };
        if measurements.iter().any(|measured| measured.lengths.is_ok()) {
            explain(MEASURED, "Length along the surface, by Dijkstra");
        }
        let goes_round = |measured: &Measured| !measured.path_round.is_empty();
        if measurements.iter().any(goes_round) {
            explain(ROUND_NECKS, "The way round the neck");
        }
    }

    fn tag(&self, pane: &Pane, measured: &Measured) -> Option<Tag> {
        let lengths = measured.lengths.ok()?;
        let name = shortened(&measured.wanted.name, LONGEST_NAME);
        let separator = if name.is_empty() { "" } else { ": " };
        let doubt = if measured.caveat().is_some() {
            ", doubtful"
        } else {
            ""
        };
        let length = length_text(lengths.along_surface, self.unit());
        let detail = match lengths.round_necks {
            Some(round) => format!("round the neck {}", length_text(round, self.unit())),
            None => format!("straight {}", length_text(lengths.straight, self.unit())),
        };
        Some(Tag {
            // Paths tend to cross in their middles.
            at: a_third_along(pane, &measured.path)?,
            text: format!("{name}{separator}{length}{doubt}"),
            detail,
        })
    }
}

/// Over large faces a path has few waypoints, so the place may lie between two.
fn a_third_along(pane: &Pane, path: &[Waypoint]) -> Option<[f32; 3]> {
    let position = |at: &Waypoint| Vec3::from(pane.position_of(*at));
    let steps = || {
        path.array_windows()
            .map(|ends: &[Waypoint; 2]| ends.each_ref().map(position))
    };
    let mut to_go = steps().map(|[from, to]| from.distance(to)).sum::<f32>() / 3.0;
    for [from, to] in steps() {
        if to_go < from.distance(to) {
            return Some(from.move_towards(to, to_go).into());
        }
        to_go -= from.distance(to);
    }
    Some(position(path.first()?).into())
}

fn draw_measurement(pane: &mut Pane, measured: &Measured) {
    for (path, colour) in [
        (&measured.path_round, ROUND_NECKS),
        (&measured.path, MEASURED),
    ] {
        let mut points: Vec<Waypoint> = path.clone();
        points.dedup();
        if points.len() > 1 {
            pane.lines.push(Line {
                points,
                symbol: Symbol::Path,
                colour,
            });
        }
    }
    for &stop in &measured.stops {
        pane.mark(stop, Symbol::Ring, MEASURED);
    }
}

//! What a scan adds to a picture: its own look before anything is solved, measurements, and a scale.

use super::column_plots::histogram_of;
use super::pane::{Line, Ruler, Tag};
use super::{LegendEntry, MEASURED, Pane, ROUND_NECKS, Symbol, View, ViewBuilder};
use crate::evaluate::Measured;
use crate::graph::Waypoint;
use crate::scene::Colouring;
use crate::words::{shortened, significant};
use glam::{DVec3, Vec3};

const LONGEST_TITLE: usize = 60;
const LONGEST_NAME: usize = 24;
const LENGTH_DIGITS: usize = 4;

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

    /// One pane, and a histogram of the column that it is coloured by, or else of its heights.
    pub(super) fn unsolved(&self) -> View {
        let title = shortened(&self.scene.data.input.title(), LONGEST_TITLE);
        let mut legend = Vec::new();
        let pane = self
            .input_pane(&title, &mut legend)
            .or_else(|| self.pane_by(&self.own_colouring(), &title, &mut legend))
            .unwrap_or_else(|| self.plain_pane(&title));
        let column = match &self.scene.display.colouring {
            Colouring::Field(name) => self.cloud.column(name),
            _ => None,
        };
        let histogram = match column
            .as_ref()
            .and_then(|column| Some((column.name(), column.numbers()?)))
        {
            Some((name, numbers)) => histogram_of(name, numbers),
            None => {
                let (label, heights) = self.heights();
                histogram_of(&label, &heights)
            }
        };
        View {
            plots: vec![histogram],
            ..self.view(vec![pane], 1, legend)
        }
    }

    pub(crate) fn has_a_scale(&self) -> bool {
        let is_of_places =
            !self.geometry.is_projected && !self.scene.standardises_the_map(self.cloud);
        is_of_places && (self.cloud.frame.is_scan || self.unit().is_some())
    }

    /// `None` where the axes have no names and lengths mean nothing, or the user wants neither.
    pub(super) fn ruler(&self, pane: &Pane) -> Option<Ruler> {
        let geometry = self.geometry;
        let names = match &geometry.axis_names[..] {
            _ if !self.scene.display.scale_bar || pane.is_raised() => return None,
            [] if !self.has_a_scale() => return None,
            [] if self.cloud.frame.is_in_degrees => vec!["E", "N", "up"],
            [] => vec!["x", "y", "z"],
            names => names.iter().map(String::as_str).collect(),
        };
        let axis = |(name, axis): (&str, DVec3)| {
            let direction = (geometry.turn * axis).normalize_or_zero();
            (shortened(name, LONGEST_NAME), direction.as_vec3())
        };
        Some(Ruler {
            cloud_radius: self.has_a_scale().then_some(geometry.radius),
            unit: self.unit().map(str::to_owned),
            axes: names.into_iter().zip(DVec3::AXES).map(axis).collect(),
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

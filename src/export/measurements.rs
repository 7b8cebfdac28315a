//! The table of measurements.

use super::results::write_table;
use crate::Result;
use crate::analysis::RouteLeg;
use crate::evaluate::{LoadedData, Measured, MeasuredArea, MeasuredGirth, Measures};
use crate::graph::Waypoint;
use crate::scene::{Item, Scene};
use std::collections::HashMap;
use std::path::Path;

const COLUMNS: [&str; 25] = [
    "name",
    "length",
    "straight",
    "p_eikonal",
    "unit",
    "rows",
    "doubt",
    "round_necks",
    "kind",
    "horizontal",
    "rise",
    "steepest_slope",
    "legs",
    "tape",
    "gap_share",
    "area",
    "plan_area",
    "points",
    "x",
    "y",
    "z",
    "end_x",
    "end_y",
    "end_z",
    "up",
];

/// By their columns. The others stay empty.
#[derive(Default)]
struct Cells(HashMap<&'static str, String>);

pub(crate) fn write_measurements(
    scene: &Scene,
    data: &LoadedData,
    measures: &Measures,
    path: &Path,
) -> Result<()> {
    let line = |item: Item| {
        let mut cells = Cells::default();
        cells.text("name", measures.name(item));
        cells.text("unit", scene.data.unit_of(data.cloud()).unwrap_or_default());
        cells.text("doubt", &measures.doubt(item).unwrap_or_default());
        cells.text("up", scene.up().name());
        match item {
            Item::Path(place) => cells.add_path(&measures.paths[place], data),
            Item::Girth(place) => cells.add_girth(&measures.girths[place], data),
            Item::Area(place) => cells.add_area(&measures.areas[place]),
        }
        Vec::from(COLUMNS.map(|column| cells.0.remove(column).unwrap_or_default()))
    };
    write_table(scene, &COLUMNS, scene.items().map(line).collect(), path)
}

impl Cells {
    fn text(&mut self, column: &'static str, text: &str) {
        self.0.insert(column, text.to_owned());
    }

    fn number(&mut self, column: &'static str, number: f64) {
        if number.is_finite() {
            self.0.insert(column, number.to_string());
        }
    }

    fn list(&mut self, column: &'static str, values: impl Iterator<Item: ToString>) {
        self.0.insert(
            column,
            Vec::from_iter(values.map(|value| value.to_string())).join(" "),
        );
    }

    fn place(&mut self, columns: [&'static str; 3], at: Waypoint, data: &LoadedData) {
        let coordinates = data.coordinates_of(at);
        for (axis, column) in columns
            .into_iter()
            .enumerate()
            .filter(|_| coordinates.len() <= 3)
        {
            let coordinate = coordinates.get(data.cloud().frame.axis_of_place(axis));
            self.number(column, coordinate.copied().unwrap_or(f64::NAN));
        }
    }

    fn add_path(&mut self, measured: &Measured, data: &LoadedData) {
        self.text("kind", "path");
        self.list("rows", measured.wanted.rows.iter());
        let (Ok(found), &[start, .., end]) = (measured.lengths, &measured.stops[..]) else {
            return;
        };
        let total = RouteLeg::total(&measured.each);
        self.number("length", found.along_surface);
        self.number("straight", found.straight);
        self.number("p_eikonal", found.p_eikonal);
        self.number("round_necks", found.round_necks.unwrap_or(f64::NAN));
        self.number("horizontal", total.horizontal);
        self.number("rise", total.rise);
        self.number("steepest_slope", total.steepest_slope);
        self.list("legs", measured.each.iter().map(|leg| leg.length));
        self.place(["x", "y", "z"], start, data);
        self.place(["end_x", "end_y", "end_z"], end, data);
    }

    fn add_girth(&mut self, measured: &MeasuredGirth, data: &LoadedData) {
        self.text("kind", "girth");
        self.text("rows", &measured.wanted.row.to_string());
        let (Ok(found), Some(at)) = (&measured.found, measured.at) else {
            return;
        };
        self.number("length", found.length());
        self.number("tape", found.tape());
        self.number("gap_share", found.gap_share());
        self.number("area", found.area());
        self.place(["x", "y", "z"], at, data);
    }

    fn add_area(&mut self, measured: &MeasuredArea) {
        self.text("kind", "area");
        let Ok(found) = &measured.found else { return };
        self.number("area", found.area());
        self.number("plan_area", found.plan_area());
        self.number("points", found.point_count() as f64);
    }
}

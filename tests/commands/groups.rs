//! A table of three well separated classes, whose rows take turns.

use crate::desk::{Desk, csv_column};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::Value;

pub const ROWS: usize = 150;
pub const CLASSES: [&str; 3] = ["B", "T", "M"];

/// `line` is given each row's number and its four values. The last is noise.
pub fn table(header: &str, line: impl Fn(usize, [f64; 4]) -> String) -> String {
    let mut random = Pcg64::seed_from_u64(1);
    let mut text = format!("{header}\n");
    for row in 0..ROWS {
        let values =
            [0, 1, 2, 3].map(|axis| random.random::<f64>() + 3.0 * f64::from(axis == row % 3));
        text += &(line(row, values) + "\n");
    }
    text
}

pub fn joined(values: [f64; 4]) -> String {
    values.map(|value| value.to_string()).join(",")
}

/// The share of `out.csv`'s labels that are the rows' `classes`.
pub fn share_right(desk: &Desk, classes: [&str; 3]) -> f64 {
    let labels = csv_column(&desk.path("out.csv"), "label");
    let right = labels
        .iter()
        .zip(classes.iter().cycle())
        .filter(|(found, class)| found == *class);
    right.count() as f64 / ROWS as f64
}

pub fn warns_of(report: &Value, part: &str) -> bool {
    let mut warnings = report["warnings"].as_array().unwrap().iter();
    warnings.any(|warning| warning.as_str().unwrap().contains(part))
}

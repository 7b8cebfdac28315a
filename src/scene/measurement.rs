//! A length that the user asked for.

use serde::{Deserialize, Serialize};

/// A length to find: between two rows, or along a route through more.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Measurement {
    pub(crate) name: String,
    /// One alone is a measurement that has only been begun.
    pub(crate) rows: Vec<usize>,
    /// Beside the rows: where a stop really is, if its row is only the nearest point.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) places: Vec<Option<Vec<f64>>>,
}

impl Measurement {
    /// Named by the first number that none of the `others` has.
    pub(crate) fn after(others: &[Self], rows: Vec<usize>) -> Self {
        let mut names = (1..).map(|number| format!("M{number}"));
        let name = names.find(|name| others.iter().all(|other| other.name != *name));
        Self {
            name: name.unwrap_or_default(),
            rows,
            places: Vec::new(),
        }
    }

    pub(crate) fn place(&self, stop: usize) -> Option<&Vec<f64>> {
        self.places.get(stop)?.as_ref()
    }

    /// Unless that is where it ends already.
    pub(crate) fn go_on_to(&mut self, row: usize, place: Option<Vec<f64>>) {
        let stops = self.rows.len();
        if self.rows.last() == Some(&row) && self.place(stops - 1) == place.as_ref() {
            return;
        }
        self.rows.push(row);
        if place.is_some() {
            self.places.resize(stops, None);
            self.places.push(place);
        }
    }
}

//! The lengths, girths and areas that the user asked for.

use crate::analysis::GirthPlane;
use crate::task::Selection;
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
        Self {
            name: free_name('M', others.iter().map(|other| &other.name)),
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
        self.move_stop(stops, row, place);
    }

    pub(crate) fn move_stop(&mut self, stop: usize, row: usize, place: Option<Vec<f64>>) {
        self.rows[stop] = row;
        if place.is_some() || stop < self.places.len() {
            self.places.resize(self.places.len().max(stop + 1), None);
            self.places[stop] = place;
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GirthChoice {
    pub(crate) name: String,
    pub(crate) row: usize,
    /// Where it really is, if its row is only the nearest point.
    pub(crate) place: Option<Vec<f64>>,
    /// Its slide is in the file's unit.
    #[serde(default)]
    pub(crate) plane: GirthPlane,
}

impl GirthChoice {
    pub(crate) fn after(others: &[Self], row: usize, place: Option<Vec<f64>>) -> Self {
        Self {
            name: free_name('G', others.iter().map(|other| &other.name)),
            row,
            place,
            plane: GirthPlane::default(),
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct AreaChoice {
    pub(crate) name: String,
    /// `None` for all that is kept.
    pub(crate) part: Option<Selection>,
}

impl AreaChoice {
    pub(crate) fn after(others: &[Self], part: Option<Selection>) -> Self {
        Self {
            name: free_name('A', others.iter().map(|other| &other.name)),
            part,
        }
    }
}

/// A line of the table of measurements, by its place among those of its kind.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Item {
    Path(usize),
    Girth(usize),
    Area(usize),
}

/// A place of a measurement that can be dragged.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Handle {
    pub(crate) item: Item,
    pub(crate) stop: usize,
}

fn free_name<'a>(letter: char, taken: impl Iterator<Item = &'a String> + Clone) -> String {
    let mut names = (1..).map(|number| format!("{letter}{number}"));
    names
        .find(|name| taken.clone().all(|other| other != name))
        .unwrap_or_default()
}

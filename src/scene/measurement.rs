//! A length that the user asked for.

use serde::{Deserialize, Serialize};

/// A length to find: between two rows, or along a route through more.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Measurement {
    pub(crate) name: String,
    /// One alone is a measurement that has only been begun.
    pub(crate) rows: Vec<usize>,
}

impl Measurement {
    /// Named by the first number that none of the `others` has.
    pub(crate) fn after(others: &[Self], rows: Vec<usize>) -> Self {
        let mut names = (1..).map(|number| format!("M{number}"));
        let name = names.find(|name| others.iter().all(|other| other.name != *name));
        Self {
            name: name.unwrap_or_default(),
            rows,
        }
    }
}

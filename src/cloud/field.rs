//! Per-point values other than coordinates.

use super::labels::Labels;

/// A named column with one value per point: numbers or text.
#[derive(Debug, Clone, PartialEq)]
pub struct Field {
    pub(crate) name: String,
    pub(crate) values: Values,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Values {
    /// NaN stands for an empty cell.
    Numbers(Vec<f64>),
    Text(Labels),
}

impl Field {
    /// A column of numbers, where NaN means "no value".
    pub fn from_numbers(name: impl Into<String>, numbers: Vec<f64>) -> Self {
        Self {
            name: name.into(),
            values: Values::Numbers(numbers),
        }
    }

    /// A column of class names.
    pub fn from_labels(name: impl Into<String>, labels: Labels) -> Self {
        Self {
            name: name.into(),
            values: Values::Text(labels),
        }
    }

    /// The column's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The values, unless the column holds text.
    pub fn numbers(&self) -> Option<&[f64]> {
        match &self.values {
            Values::Numbers(numbers) => Some(numbers),
            Values::Text(_) => None,
        }
    }

    /// The column read as classes: each distinct text or number is one.
    pub fn to_labels(&self) -> Labels {
        match &self.values {
            Values::Text(labels) => labels.clone(),
            Values::Numbers(numbers) => {
                Labels::from_names(numbers.iter().map(|&number| number_text(number)))
            }
        }
    }

    pub(crate) fn len(&self) -> usize {
        match &self.values {
            Values::Numbers(numbers) => numbers.len(),
            Values::Text(labels) => labels.codes.len(),
        }
    }

    pub(crate) fn text(&self, index: usize) -> String {
        match &self.values {
            Values::Numbers(numbers) => number_text(numbers[index]),
            Values::Text(labels) => labels.name_at(index).to_owned(),
        }
    }

    /// The values at `indices`, in that order.
    pub(crate) fn select(&self, indices: impl Iterator<Item = usize>) -> Self {
        let values = match &self.values {
            Values::Numbers(numbers) => {
                Values::Numbers(indices.map(|index| numbers[index]).collect())
            }
            Values::Text(labels) => Values::Text(Labels::from_names(
                indices.map(|index| labels.name_at(index)),
            )),
        };
        Self {
            name: self.name.clone(),
            values,
        }
    }
}

fn number_text(number: f64) -> String {
    if number.is_nan() {
        String::new()
    } else {
        // Adding zero turns −0 into 0.
        (number + 0.0).to_string()
    }
}

//! Per-point values other than coordinates.

use std::collections::HashMap;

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
        (number + 0.0).to_string()
    }
}

/// A class, or none, for each point.
///
/// ```
/// use peikonal::cloud::Labels;
///
/// let labels = Labels::from_names(["dog", "", "cat", "dog"]);
/// assert_eq!(labels.names(), ["cat", "dog"]);
/// assert_eq!(labels.iter().collect::<Vec<_>>(), [Some(1), None, Some(0), Some(1)]);
/// ```
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Labels {
    pub(crate) names: Vec<String>,
    /// An index into `names`, or [`Labels::NONE`].
    pub(crate) codes: Vec<u32>,
}

impl Labels {
    pub(crate) const NONE: u32 = u32::MAX;

    /// One name per point; an empty name means unlabelled. Classes are sorted: numbers by value, then text.
    pub fn from_names<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> Self {
        let mut builder = LabelsBuilder::default();
        names
            .into_iter()
            .for_each(|name| builder.push(name.as_ref()));
        builder.finish()
    }

    /// The names of the classes, indexed by class.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The class of one point.
    ///
    /// # Panics
    /// If there is no such point.
    pub fn class(&self, index: usize) -> Option<usize> {
        let code = self.codes[index];
        (code != Self::NONE).then_some(code as usize)
    }

    /// The class of every point, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<usize>> + '_ {
        (0..self.codes.len()).map(|index| self.class(index))
    }

    /// The points of each class.
    pub fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.names.len()];
        for (index, class) in self.iter().enumerate() {
            if let Some(class) = class {
                members[class].push(index);
            }
        }
        members
    }

    pub(crate) fn name_at(&self, index: usize) -> &str {
        self.class(index).map_or("", |class| &self.names[class])
    }

    /// The same labels numbered by `names`. A class that is not among them becomes unlabelled.
    pub(crate) fn renumbered(&self, names: &[String]) -> Self {
        let places: HashMap<&String, u32> = names.iter().zip(0..).collect();
        let new_code: Vec<u32> = self
            .names
            .iter()
            .map(|name| places.get(name).copied().unwrap_or(Self::NONE))
            .collect();
        let codes = self
            .iter()
            .map(|class| class.map_or(Self::NONE, |class| new_code[class]))
            .collect();
        Self {
            names: names.to_vec(),
            codes,
        }
    }
}

#[derive(Default)]
struct LabelsBuilder {
    code_of: HashMap<String, u32>,
    labels: Labels,
}

impl LabelsBuilder {
    fn push(&mut self, name: &str) {
        let code = match self.code_of.get(name) {
            Some(&code) => code,
            None if name.is_empty() => Labels::NONE,
            None => {
                let code = self.labels.names.len() as u32;
                self.code_of.insert(name.to_owned(), code);
                self.labels.names.push(name.to_owned());
                code
            }
        };
        self.labels.codes.push(code);
    }

    fn finish(self) -> Labels {
        let value = |name: &str| {
            name.parse::<f64>()
                .ok()
                .filter(|value| value.is_finite())
                .unwrap_or(f64::INFINITY)
        };
        let mut sorted: Vec<(f64, &String)> = self
            .labels
            .names
            .iter()
            .map(|name| (value(name), name))
            .collect();
        sorted.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| a.1.cmp(b.1)));
        self.labels.renumbered(
            &sorted
                .into_iter()
                .map(|(_, name)| name.clone())
                .collect::<Vec<_>>(),
        )
    }
}

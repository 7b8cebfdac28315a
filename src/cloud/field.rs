//! Per-point values other than coordinates.

use super::labels::Labels;
use super::numbers::Numbers;
use std::borrow::Cow;

/// A named column with one value per point: numbers or text.
#[derive(Debug, Clone, PartialEq)]
pub struct Field {
    pub(crate) name: String,
    pub(crate) values: Values,
    /// The cells that their value does not spell as the file did, such as `007` or `NA`, by point.
    pub(crate) spellings: Vec<(usize, String)>,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Values {
    Numbers(Numbers),
    Text(Labels),
}

impl Field {
    /// A column of numbers, where NaN means "no value".
    pub fn from_numbers(name: impl Into<String>, numbers: Vec<f64>) -> Self {
        Self::of_stored(name, Numbers::Wide(numbers))
    }

    pub(crate) fn of_stored(name: impl Into<String>, numbers: Numbers) -> Self {
        Self {
            name: name.into(),
            values: Values::Numbers(numbers),
            spellings: Vec::new(),
        }
    }

    /// A column of class names.
    pub fn from_labels(name: impl Into<String>, labels: Labels) -> Self {
        Self {
            name: name.into(),
            values: Values::Text(labels),
            spellings: Vec::new(),
        }
    }

    /// The column's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The values, unless the column holds text.
    pub fn numbers(&self) -> Option<&[f64]> {
        self.stored().map(Numbers::as_slice)
    }

    /// The same, without widening them.
    pub(crate) fn stored(&self) -> Option<&Numbers> {
        match &self.values {
            Values::Numbers(numbers) => Some(numbers),
            Values::Text(_) => None,
        }
    }

    pub(crate) fn is_text(&self) -> bool {
        self.stored().is_none()
    }

    /// The column read as classes: each distinct text or number is one.
    pub fn to_labels(&self) -> Labels {
        match &self.values {
            Values::Text(labels) => labels.clone(),
            Values::Numbers(Numbers::Small(numbers, _)) => classes_of(numbers),
            Values::Numbers(numbers) => Labels::from_names(numbers.iter().map(number_text)),
        }
    }

    pub(crate) fn len(&self) -> usize {
        match &self.values {
            Values::Numbers(numbers) => numbers.len(),
            Values::Text(labels) => labels.codes.len(),
        }
    }

    /// How many different texts it holds; none if it holds numbers.
    pub(crate) fn text_count(&self) -> usize {
        match &self.values {
            Values::Numbers(_) => 0,
            Values::Text(labels) => labels.names.len(),
        }
    }

    pub(crate) fn text(&self, index: usize) -> String {
        match &self.values {
            Values::Numbers(numbers) => number_text(numbers.at(index)),
            Values::Text(labels) => labels.name_at(index).to_owned(),
        }
    }

    /// The cell as the file spelled it, which a name or a key needs.
    pub(crate) fn as_written(&self, index: usize) -> Cow<'_, str> {
        match (self.spelling(index), &self.values) {
            (Some(spelling), _) => Cow::Borrowed(spelling),
            (None, Values::Numbers(numbers)) => Cow::Owned(number_text(numbers.at(index))),
            (None, Values::Text(labels)) => Cow::Borrowed(labels.name_at(index)),
        }
    }

    pub(crate) fn spelling(&self, index: usize) -> Option<&str> {
        let place = self.spellings.binary_search_by_key(&index, |cell| cell.0);
        Some(&self.spellings[place.ok()?].1)
    }

    /// The same column as text, if its values would lose how the file spelled them.
    pub(crate) fn respelled(&self) -> Self {
        if self.spellings.is_empty() {
            return self.clone();
        }
        let cells = (0..self.len()).map(|index| self.as_written(index));
        Self::of_names(self.name(), cells)
    }

    /// A column of text, in which nothing is taken for a number or a gap.
    pub(crate) fn of_names<S: AsRef<str>>(name: &str, names: impl IntoIterator<Item = S>) -> Self {
        Self::from_labels(name, Labels::from_names(names))
    }

    /// Numbers, if every cell that is not empty spells one.
    pub(crate) fn of_cells(name: String, cells: Labels) -> Self {
        let numbers: Result<Vec<f64>, _> = cells.names.iter().map(|cell| cell.parse()).collect();
        let Ok(numbers) = numbers else {
            return Self::from_labels(name, cells);
        };
        let number = |class: Option<usize>| class.map_or(f64::NAN, |class| numbers[class]);
        Self::from_numbers(name, cells.iter().map(number).collect())
    }

    /// The values at `indices`, in that order.
    pub(crate) fn select(&self, indices: impl Iterator<Item = usize> + Clone) -> Self {
        let places = indices.clone().enumerate();
        let spellings = places
            .filter_map(|(place, index)| Some((place, self.spelling(index)?.to_owned())))
            .collect();
        let values = match &self.values {
            Values::Numbers(numbers) => Values::Numbers(numbers.select(indices)),
            Values::Text(labels) => Values::Text(Labels::from_names(
                indices.map(|index| labels.name_at(index)),
            )),
        };
        Self {
            name: self.name.clone(),
            values,
            spellings,
        }
    }
}

/// Spells each different number once.
fn classes_of(numbers: &[u16]) -> Labels {
    let mut code_of = vec![Labels::NONE; 1 << u16::BITS];
    for &number in numbers {
        code_of[usize::from(number)] = 0;
    }
    let mut names = Vec::new();
    let present = code_of
        .iter_mut()
        .enumerate()
        .filter(|(_, code)| **code == 0);
    for (number, code) in present {
        *code = names.len() as u32;
        names.push(number.to_string());
    }
    let codes = numbers.iter().map(|&number| code_of[usize::from(number)]);
    Labels {
        codes: codes.collect(),
        names,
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_numbers_are_like_any_others() {
        let numbers = [10, 2, 0, 65_535, 2];
        let small = Field::of_stored("a", Numbers::small(numbers.to_vec()));
        let wide = Field::from_numbers("a", numbers.map(f64::from).to_vec());
        assert_eq!(small.to_labels(), wide.to_labels());
        assert_eq!(small.select(2..4), wide.select(2..4));
        assert_eq!(small.numbers(), wide.numbers());
    }
}

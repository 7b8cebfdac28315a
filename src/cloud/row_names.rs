//! The names of rows: barcodes, words or the nodes of a network.

use super::field::Field;
use super::points::Cloud;
use crate::words::{composed, shortened};

const LONGEST_SHOWN_NAME: usize = 30;

impl Cloud {
    pub(crate) fn name_field(&self) -> Option<&Field> {
        Some(&self.fields[self.names?])
    }

    /// Adds a field, which names the rows.
    pub(crate) fn name_rows(&mut self, field: Field) {
        self.names = Some(self.fields.len());
        self.fields.push(field);
    }

    pub(crate) fn name_of(&self, point: usize) -> Option<String> {
        let name = self.name_field()?.as_written(point);
        (!name.is_empty()).then(|| name.into_owned())
    }

    /// `row 17`, or the row's name if it has one.
    pub(crate) fn called(&self, point: usize) -> String {
        match self.name_of(point) {
            Some(name) => shortened(&name, LONGEST_SHOWN_NAME),
            None => format!("row {}", self.row(point)),
        }
    }

    /// `row 17`, and the row's name if it has one.
    pub(crate) fn row_and_name(&self, point: usize) -> String {
        let row = self.row(point);
        match self.name_of(point) {
            Some(_) => format!("row {row} ({})", self.called(point)),
            None => format!("row {row}"),
        }
    }

    /// In any letter case, if none matches exactly.
    pub(crate) fn points_named(&self, name: &str) -> Vec<usize> {
        let wanted = composed(name);
        let exact = self.points_whose_name(|own| composed(own) == wanted);
        if !exact.is_empty() {
            return exact;
        }
        let wanted = wanted.to_lowercase();
        self.points_whose_name(|own| composed(own).to_lowercase() == wanted)
    }

    /// The points whose names hold `text` in any letter case, the shortest names first.
    pub(crate) fn search_names(&self, text: &str) -> Vec<usize> {
        let wanted = composed(text).to_lowercase();
        let mut found =
            self.points_whose_name(|own| composed(own).to_lowercase().contains(&wanted));
        found.sort_by_cached_key(|&point| self.name_of(point).map(|name| name.len()));
        found
    }

    fn points_whose_name(&self, fits: impl Fn(&str) -> bool) -> Vec<usize> {
        let Some(names) = self.name_field() else {
            return Vec::new();
        };
        (0..self.len())
            .filter(|&point| fits(&names.as_written(point)))
            .collect()
    }
}

//! A cloud's coordinates and fields, taken alike as named columns.

use super::field::Field;
use super::points::Cloud;
use std::borrow::Cow;

impl Cloud {
    /// The field of this name, or else the coordinate as the file has it.
    pub(crate) fn column(&self, name: &str) -> Option<Cow<'_, Field>> {
        if let Some(field) = self.field(name) {
            return Some(Cow::Borrowed(field));
        }
        let axis = self.written_names().iter().position(|own| own == name)?;
        let values = (0..self.len()).map(|point| self.written_point(point)[axis]);
        Some(Cow::Owned(Field::from_numbers(name, values.collect())))
    }
}

//! Columns of text as coordinates: one for each value, which is 1 in the rows that have it.

use super::field::Field;
use super::points::Cloud;
use ndarray::{Array2, s};

impl Cloud {
    /// With further coordinates for these of its fields. An empty cell gets each value's share of
    /// the rows.
    pub(crate) fn with_categories(mut self, fields: &[usize]) -> Self {
        if fields.is_empty() {
            return self;
        }
        let frame = &mut self.frame;
        frame.written.get_or_insert_with(|| self.points.clone());
        let names = &mut self.coordinate_names;
        frame.written_names.get_or_insert_with(|| names.clone());
        let categories = Vec::from_iter(fields.iter().map(|&field| self.fields[field].to_labels()));
        let mut axis = self.points.ncols();
        let added: usize = categories.iter().map(|labels| labels.names().len()).sum();
        let mut points = Array2::zeros((self.points.nrows(), axis + added));
        points.slice_mut(s![.., ..axis]).assign(&self.points);
        for (&field, labels) in fields.iter().zip(categories) {
            let filled = labels.iter().flatten().count() as f64;
            for (value, name) in labels.names().iter().enumerate() {
                let share =
                    labels.iter().flatten().filter(|&own| own == value).count() as f64 / filled;
                for (cell, own) in points.column_mut(axis).into_iter().zip(labels.iter()) {
                    *cell = own.map_or(share, |own| f64::from(own == value));
                }
                names.push(format!("{}={name}", self.fields[field].name()));
                frame.categories.push(field);
                axis += 1;
            }
        }
        self.points = points.into_shared();
        self
    }

    /// The coordinates that are numbers in the file. They come first.
    pub(crate) fn measured_axes(&self) -> usize {
        self.dimensions() - self.frame.categories.len()
    }

    /// The column of text that this coordinate stands for, if it does.
    pub(crate) fn category_of(&self, axis: usize) -> Option<&Field> {
        let place = axis.checked_sub(self.measured_axes())?;
        Some(&self.fields[self.frame.categories[place]])
    }
}

//! The rows and columns that go into a file, whatever its format.

use crate::Progress;
use crate::cloud::{Cloud, Field, Labels};
use std::collections::HashSet;
use std::io;
use std::ops::Range;

const ROWS_PER_REPORT: usize = 4096;
const INDEX_NAME: &str = "index";
/// What stands for "no class" where classes are written as numbers.
const UNLABELLED: f64 = -1.0;

/// What goes into a file, one row per point.
pub(crate) struct Rows<'a> {
    pub(crate) cloud: &'a Cloud,
    pub(crate) fields: Vec<&'a Field>,
    /// Start with the point's row in its input file.
    pub(crate) indexed: bool,
    /// Otherwise coordinates are left out when there are more than three.
    pub(crate) all_coordinates: bool,
    pub(crate) only: Option<&'a [usize]>,
    pub(crate) colours: Option<&'a [[u8; 3]]>,
    /// Of lengths, for a format that can name it.
    pub(crate) unit: Option<&'a str>,
    /// For PLY, where the cloud's own coordinates are no position.
    pub(crate) positions: Option<&'a [[f32; 3]]>,
}

pub(super) struct Column<'a> {
    pub(super) name: String,
    pub(super) values: Values<'a>,
    /// Where they are from, unless they are the index or a coordinate.
    pub(super) field: Option<&'a Field>,
}

pub(super) enum Values<'a> {
    Index,
    Coordinate(usize),
    Numbers(&'a [f64]),
    Text(Labels),
}

impl Rows<'_> {
    pub(super) fn len(&self) -> usize {
        self.only.map_or(self.cloud.len(), <[usize]>::len)
    }

    /// Calls `write` with the point of each row, in order.
    pub(super) fn each_point(
        &self,
        progress: &Progress,
        mut write: impl FnMut(usize) -> io::Result<()>,
    ) -> io::Result<()> {
        for row in 0..self.len() {
            if row % ROWS_PER_REPORT == 0 {
                progress.reach(row)?;
            }
            write(self.only.map_or(row, |only| only[row]))?;
        }
        Ok(())
    }

    /// The columns of a format that has no place of its own for a position.
    pub(super) fn table_columns(&self) -> Vec<Column<'_>> {
        let dimensions = self.cloud.written_names().len();
        let has_coordinates = self.all_coordinates || dimensions <= 3;
        self.columns(if has_coordinates { 0..dimensions } else { 0..0 })
    }

    /// The index, the coordinates along `axes` and the fields, each under a name of its own.
    pub(super) fn columns(&self, axes: Range<usize>) -> Vec<Column<'_>> {
        let mut columns = Vec::new();
        let mut add = |name: &str, values, field| {
            columns.push(Column {
                name: name.to_owned(),
                values,
                field,
            });
        };
        if self.indexed {
            add(INDEX_NAME, Values::Index, None);
        }
        for axis in axes {
            let name = &self.cloud.written_names()[axis];
            add(name, Values::Coordinate(axis), None);
        }
        for &field in &self.fields {
            let values = match field.numbers() {
                Some(numbers) => Values::Numbers(numbers),
                None => Values::Text(field.to_labels()),
            };
            add(&field.name, values, Some(field));
        }
        self.rename_clashes(&mut columns);
        columns
    }

    /// The index and the results keep their names, so a clash renames the earlier column.
    fn rename_clashes(&self, columns: &mut [Column<'_>]) {
        let mut taken = HashSet::new();
        if self.indexed {
            taken.insert(INDEX_NAME.to_owned());
        }
        for column in columns[usize::from(self.indexed)..].iter_mut().rev() {
            while !taken.insert(column.name.clone()) {
                column.name.insert_str(0, "input_");
            }
        }
    }

    /// A column's value at a point; for text, the number of its class.
    pub(super) fn number(&self, column: &Column<'_>, point: usize) -> f64 {
        match &column.values {
            Values::Index => self.cloud.row(point) as f64,
            Values::Coordinate(axis) if self.cloud.is_filled(point, *axis) => f64::NAN,
            Values::Coordinate(axis) => self.cloud.written_point(point)[*axis],
            Values::Numbers(numbers) => numbers[point],
            Values::Text(labels) => labels.class(point).map_or(UNLABELLED, |class| class as f64),
        }
    }
}

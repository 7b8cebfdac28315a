//! A table whose columns all have names, and what their values look like.

use crate::io::table::Table;
use crate::words::quoted;
use std::collections::HashSet;

/// How every warning about a guess ends.
pub(super) const ADVICE: &str = "choose the columns (--columns) if that is wrong";
/// Whole numbers up to this may be counts or ids.
pub(super) const LARGEST_COUNT: f64 = 1e9;

/// Clashes of names are warned of until the table has this many warnings.
const MOST_WARNINGS: usize = 8;
/// Fewer rows could count 0, 1, 2 by chance.
const LEAST_COUNTED_ROWS: usize = 4;

pub(super) struct NamedTable {
    /// Each column has a name that no other has.
    pub(super) table: Table,
    /// The plain form of the names that the file gave, which may be empty or alike.
    pub(super) plain_names: Vec<String>,
    pub(super) has_header: bool,
    /// As a scene of version 4 did: names count for more than values, and a height is no coordinate.
    pub(super) uses_earlier_rules: bool,
}

impl NamedTable {
    pub(super) fn new(mut table: Table, uses_earlier_rules: bool) -> Self {
        let plain_names = table.plain_names();
        let has_header = table.has_header();
        name_every_column(&mut table);
        Self {
            table,
            plain_names,
            has_header,
            uses_earlier_rules,
        }
    }

    pub(super) fn width(&self) -> usize {
        self.plain_names.len()
    }

    pub(super) fn name(&self, column: usize) -> &str {
        self.table.columns[column].name()
    }

    pub(super) fn quoted_name(&self, column: usize) -> String {
        quoted(self.name(column))
    }

    /// The column's numbers, without its empty cells and text.
    pub(super) fn values(&self, column: usize) -> impl Iterator<Item = f64> {
        let numbers = self.table.columns[column].each_number();
        numbers.filter(|value| !value.is_nan())
    }

    /// Whether all values are whole numbers from −1 to `largest`.
    pub(super) fn is_whole(&self, column: usize, largest: f64) -> bool {
        self.values(column)
            .all(|value| value.fract() == 0.0 && (-1.0..=largest).contains(&value))
    }

    /// Whether the values count up from 0 or from 1.
    pub(super) fn counts_rows(&self, column: usize) -> bool {
        let Some(first) = self.values(column).next() else {
            return false;
        };
        let mut values = self.values(column).enumerate();
        self.table.rows() >= LEAST_COUNTED_ROWS
            && (first == 0.0 || first == 1.0)
            && values.all(|(row, value)| value == first + row as f64)
    }
}

fn name_every_column(table: &mut Table) {
    let mut taken = HashSet::new();
    for (number, column) in (1..).zip(&mut table.columns) {
        let name = &mut column.field.name;
        if name.is_empty() {
            *name = format!("column {number}");
        }
        while !taken.insert(name.clone()) {
            let new_name = format!("{name} {number}");
            if table.warnings.len() < MOST_WARNINGS {
                table.warnings.push(format!(
                    "two columns are named {}; the later one is called \"{new_name}\" here",
                    quoted(name)
                ));
            }
            *name = new_name;
        }
    }
}

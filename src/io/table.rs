//! Columns as a file holds them, before any is chosen as a coordinate.

use super::names::plain_name;
use super::options::ReadOptions;
use super::polygons::Polygons;
use super::survey::Survey;
use crate::cloud::{Field, Numbers};
use crate::{Result, limits};

/// A number is held twice: in its column, and in the cloud that is made from it.
const BYTES_PER_CELL: f64 = 16.0;
const PREVIEW_ROWS: usize = 8;
const PREVIEW_COLUMNS: usize = 64;

#[derive(Debug)]
pub(super) struct Column {
    pub(super) field: Field,
    /// For a column of numbers with some text in it: the numbers, with NaN for the text.
    pub(super) numbers_among_text: Option<Vec<f64>>,
}

impl Column {
    pub(super) fn of_numbers(name: String, numbers: Vec<f64>) -> Self {
        Field::from_numbers(name, numbers).into()
    }

    pub(super) fn name(&self) -> &str {
        self.field.name()
    }

    pub(super) fn numbers(&self) -> Option<&[f64]> {
        self.numbers_among_text.as_deref().or(self.field.numbers())
    }

    pub(super) fn holds_numbers(&self) -> bool {
        self.numbers_among_text.is_some() || !self.field.is_text()
    }

    /// Its [`numbers`](Self::numbers) one by one, without widening them.
    pub(super) fn each_number(&self) -> impl Iterator<Item = f64> + '_ {
        let among_text = self.numbers_among_text.iter().flatten().copied();
        let own = self
            .field
            .stored()
            .filter(|_| self.numbers_among_text.is_none());
        among_text.chain(own.into_iter().flat_map(Numbers::iter))
    }
}

impl From<Field> for Column {
    fn from(field: Field) -> Self {
        Self {
            field,
            numbers_among_text: None,
        }
    }
}

/// Which way a file says that its edges run.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Direction {
    OneWay,
    BothWays,
    /// Both ways, between two sets of nodes that are each numbered from 1.
    BetweenTwoSets,
    Unstated,
}

#[derive(Debug, Default)]
pub(super) struct Table {
    /// All of one length. A column without a name in the file has an empty one here.
    pub(super) columns: Vec<Column>,
    /// The format says that the first three numbers of a row are a position.
    pub(super) is_scan: bool,
    /// The format says that this many first columns are the coordinates.
    pub(super) coordinates: Option<usize>,
    /// The line that each row starts on, for a text file.
    pub(super) lines: Vec<u32>,
    /// All those of a workbook.
    pub(super) sheets: Vec<String>,
    /// The rows that the file marks as deleted, in order.
    pub(super) withheld: Vec<usize>,
    /// Set if the file itself says that its rows are edges.
    pub(super) edges: Option<Direction>,
    pub(super) polygons: Polygons,
    pub(super) survey: Box<Survey>,
    pub(super) warnings: Vec<String>,
    pub(super) decided: Box<ReadOptions>,
}

impl Table {
    /// A scan's columns of numbers.
    pub(super) fn of_scan<S: Into<String>>(
        columns: impl IntoIterator<Item = (S, Vec<f64>)>,
    ) -> Self {
        let column = |(name, numbers): (S, Vec<f64>)| Column::of_numbers(name.into(), numbers);
        Self {
            columns: columns.into_iter().map(column).collect(),
            is_scan: true,
            ..Self::default()
        }
    }

    pub(super) fn rows(&self) -> usize {
        self.columns.first().map_or(0, |column| column.field.len())
    }

    /// The column's cell in each row, as text.
    pub(super) fn texts(&self, column: &Column) -> impl Iterator<Item = String> {
        (0..self.rows()).map(|row| column.field.text(row))
    }

    pub(super) fn has_header(&self) -> bool {
        self.columns.iter().any(|column| !column.name().is_empty())
    }

    /// The [`plain_name`] of each column.
    pub(super) fn plain_names(&self) -> Vec<String> {
        self.columns
            .iter()
            .map(|column| plain_name(column.name()))
            .collect()
    }

    /// Where a row is, as someone with the file open would look for it.
    pub(super) fn place(&self, row: usize) -> String {
        match self.lines.get(row) {
            Some(line) => format!("line {line}"),
            None => format!("row {row}"),
        }
    }
}

/// Refuses a table past the limits, before it is allocated.
pub(super) fn check_shape(rows: u64, columns: u64) -> Result<()> {
    limits::at_most(rows, limits::POINTS, "points")?;
    limits::at_most(columns, limits::COLUMNS, "columns")?;
    let bytes = rows as f64 * columns as f64 * BYTES_PER_CELL;
    limits::fit_in_memory(bytes, "this table", "use fewer rows or columns")
}

/// Empty columns, each with room for `rows` numbers.
pub(super) fn empty_columns(columns: usize, rows: usize) -> Vec<Vec<f64>> {
    (0..columns).map(|_| Vec::with_capacity(rows)).collect()
}

/// Adds `numbers` as a row, with NaN for those that it lacks.
#[inline]
pub(super) fn push_row(columns: &mut [Vec<f64>], numbers: &[f64]) {
    for (place, column) in columns.iter_mut().enumerate() {
        column.push(numbers.get(place).copied().unwrap_or(f64::NAN));
    }
}

/// The top of a table, for showing what was read.
#[derive(Debug, Clone, Default)]
pub(crate) struct Preview {
    /// Every column, in the file's order, and whether it can be a coordinate.
    pub(crate) columns: Vec<(String, bool)>,
    /// The first cells of the first columns, column by column.
    pub(crate) cells: Vec<Vec<String>>,
    pub(crate) is_text: bool,
    pub(crate) sheets: Vec<String>,
}

impl Preview {
    pub(super) fn of(table: &Table) -> Self {
        let heading = |column: &Column| (column.name().to_owned(), column.holds_numbers());
        let top = |column: &Column| table.texts(column).take(PREVIEW_ROWS).collect();
        let first_columns = table.columns.iter().take(PREVIEW_COLUMNS);
        Self {
            columns: table.columns.iter().map(heading).collect(),
            cells: first_columns.map(top).collect(),
            is_text: !table.lines.is_empty(),
            sheets: table.sheets.clone(),
        }
    }
}

//! A label file as plain cells. A table's reader tells rows from headers by their numbers, of which
//! such a file may have few or none.

use crate::Progress;
use crate::io::formats::{self, idx, npy, workbook};
use crate::io::options::ReadOptions;
use crate::io::read_error::ReadResult;
use crate::io::reader::Contents;
use crate::io::table::{Column, Table};
use crate::io::text::{self, Records};

/// In the order that they are tried.
const SEPARATORS: [char; 5] = ['\t', ';', ',', '|', ' '];

#[derive(Default)]
pub(super) struct Cells {
    /// All of one width. The first may be a header.
    pub(super) rows: Vec<Vec<String>>,
    /// The line of each row.
    pub(super) lines: Vec<u32>,
}

pub(super) fn is_binary(bytes: &[u8]) -> bool {
    bytes.starts_with(npy::MAGIC)
        || bytes.starts_with(b"PK")
        || idx::is_idx(bytes)
        || workbook::is_workbook(bytes)
}

/// As a table, whatever the format.
pub(super) fn table_in(bytes: Vec<u8>, extension: &str, progress: &Progress) -> ReadResult<Table> {
    match formats::parse(bytes, extension, &ReadOptions::default(), progress)? {
        Contents::Table(table) => Ok(table),
        Contents::Dataset(dataset) => Ok(Table {
            columns: dataset.cloud.fields.into_iter().map(Column::from).collect(),
            ..Table::default()
        }),
    }
}

impl Cells {
    /// Empty if the file has a single column.
    pub(super) fn of(bytes: &[u8], extension: &str, progress: &Progress) -> ReadResult<Self> {
        if is_binary(bytes) {
            let table = table_in(bytes.to_vec(), extension, progress)?;
            return Ok(Self::of_table(&table));
        }
        let text = text::decode(bytes, None)?.text;
        for separator in SEPARATORS {
            progress.check()?;
            if text.contains(separator)
                && let Ok(cells) = Self::split(&text, separator)
                && 2 * cells.rows.iter().filter(|row| row.len() > 1).count() > cells.rows.len()
            {
                return Ok(cells.squared(text.starts_with('"')));
            }
        }
        Ok(Self::default())
    }

    fn of_table(table: &Table) -> Self {
        let columns = || table.columns.iter();
        let mut cells = Self::default();
        cells.push(1, columns().map(Column::name));
        for row in 0..table.rows() {
            let line = table.lines.get(row).copied().unwrap_or(row as u32 + 1);
            cells.push(line, columns().map(|column| column.field.as_written(row)));
        }
        cells
    }

    fn push(&mut self, line: u32, row: impl Iterator<Item = impl Into<String>>) {
        self.rows.push(row.map(Into::into).collect());
        self.lines.push(line);
    }

    fn split(text: &str, separator: char) -> ReadResult<Self> {
        let mut records = Records::new(text, separator);
        let mut cells = Self::default();
        let mut row = Vec::new();
        while let Some(line) = records.next_line()? {
            records.split(line, &mut row)?;
            cells.push(line.number, row.drain(..));
        }
        Ok(cells)
    }

    /// With every row as wide as most are.
    fn squared(mut self, is_quoted: bool) -> Self {
        const SAMPLE: usize = 50;
        let mut widths: Vec<usize> = self.rows.iter().take(SAMPLE).map(Vec::len).collect();
        widths.sort_unstable();
        let width = widths[widths.len() / 2].max(2);
        // R gives the column of row names no name.
        if self.rows[0].len() + 1 == width && (width > 2 || is_quoted) {
            self.rows[0].insert(0, String::new());
        }
        for row in &mut self.rows {
            row.resize(width, String::new());
        }
        self
    }

    pub(super) fn width(&self) -> usize {
        self.rows.first().map_or(0, Vec::len)
    }

    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| row[column].as_str())
    }
}

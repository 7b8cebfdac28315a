//! Turning rows of cells into columns of numbers and text.

use super::layout::Layout;
use crate::cloud::{Field, Labels};
use crate::io::number::{Cell, is_a_code, without_text_mark};
use crate::io::table::{Column, Table, empty_columns};
use crate::words::{counted, quoted};
use crate::{Progress, Result};
use std::borrow::Cow;

/// Of a column's cells.
const MOST_TEXT_IN_ACCOUNTS: f64 = 0.1;

/// How often something odd happened, and where first.
#[derive(Default)]
struct Oddity {
    times: usize,
    first_line: u32,
    /// Quoted for a message.
    first_cell: String,
}

impl Oddity {
    fn note(&mut self, line: u32, cell: &str) {
        if self.times == 0 {
            self.first_line = line;
            self.first_cell = quoted(cell);
        }
        self.times += 1;
    }
}

/// A cell that is neither a number nor missing.
#[derive(Clone)]
struct TextCell<'a> {
    row: usize,
    text: Cow<'a, str>,
}

/// The rows that have been read so far.
pub(super) struct Body<'a> {
    layout: &'a Layout,
    /// By column, with NaN for a cell that is text or missing.
    numbers: Vec<Vec<f64>>,
    texts: Vec<Vec<TextCell<'a>>>,
    /// The cells that were read as accountants write numbers.
    accounts: Vec<Vec<TextCell<'a>>>,
    /// The cells that are no text, but may be names: `007`, or `NA` and `1E5` among words.
    spellings: Vec<Vec<(usize, String)>>,
    /// The line that each row starts on.
    lines: Vec<u32>,
    /// The sum of the count lines, if the file has them.
    pub(super) promised_rows: Option<u64>,
    short_rows: Oddity,
    long_rows: Oddity,
    ambiguous_marks: Oddity,
}

impl<'a> Body<'a> {
    pub(super) fn new(layout: &'a Layout, rows: usize) -> Self {
        Self {
            layout,
            numbers: empty_columns(layout.width, rows),
            texts: vec![Vec::new(); layout.width],
            accounts: vec![Vec::new(); layout.width],
            spellings: vec![Vec::new(); layout.width],
            lines: Vec::with_capacity(rows),
            promised_rows: layout.start.count_line,
            short_rows: Oddity::default(),
            long_rows: Oddity::default(),
            ambiguous_marks: Oddity::default(),
        }
    }

    pub(super) fn rows(&self) -> usize {
        self.lines.len()
    }

    /// Adds a row, and leaves `cells` empty.
    pub(super) fn push(&mut self, line: u32, cells: &mut Vec<Cow<'a, str>>) {
        self.fit_to_width(line, cells);
        let point_groups_thousands = self.layout.decimal_comma == Some(true);
        for (column, cell) in cells.drain(..).enumerate() {
            if is_a_code(&cell) || self.is_odd_among_words(column, &cell) {
                self.spellings[column].push((self.lines.len(), cell.to_string()));
            }
            // Nearly every cell is a plain number, which is far quicker to read than a `Cell`.
            let number = match cell.parse::<f64>() {
                Ok(number) if !(point_groups_thousands && cell.contains('.')) => number,
                _ => self.read_unusual_cell(line, column, cell),
            };
            self.numbers[column].push(number);
        }
        self.lines.push(line);
    }

    #[inline]
    fn is_odd_among_words(&self, column: usize, cell: &str) -> bool {
        self.layout.pattern.numeric.get(column) == Some(&false)
            && !cell.is_empty()
            && Cell::read(cell, self.layout.reads_accounts) != Cell::Text
    }

    fn fit_to_width(&mut self, line: u32, cells: &mut Vec<Cow<'a, str>>) {
        let width = self.layout.width;
        let is_content = |cell: &&Cow<'a, str>| !cell.is_empty() && !cell.starts_with('#');
        if cells.len() < self.layout.pattern.usual_width {
            self.short_rows.note(line, "");
        } else if let Some(extra) = cells.iter().skip(width).find(is_content) {
            self.long_rows.note(line, extra);
            if self.layout.pattern.separator == ',' && self.has_text_for_a_number(cells) {
                // A comma in unquoted text has pushed the numbers along, so none can be trusted.
                cells.clear();
            }
        }
        cells.resize(width, Cow::Borrowed(""));
    }

    fn has_text_for_a_number(&self, cells: &[Cow<'_, str>]) -> bool {
        let mut columns = cells.iter().zip(&self.layout.pattern.numeric);
        columns.any(|(cell, &is_numeric)| {
            is_numeric && Cell::read(cell, self.layout.reads_accounts) == Cell::Text
        })
    }

    /// Keeps the cell if it is text, and returns its number or NaN.
    fn read_unusual_cell(&mut self, line: u32, column: usize, cell: Cow<'a, str>) -> f64 {
        let decimal_comma = self.layout.decimal_comma;
        let row = self.rows();
        let mut reading = Cell::of(&cell);
        if reading == Cell::Text && self.layout.reads_accounts {
            reading = Cell::of_account(&cell);
            if reading.is_number() {
                self.accounts[column].push(TextCell {
                    row,
                    text: cell.clone(),
                });
            }
        }
        match reading {
            Cell::Either { comma, .. } if decimal_comma != Some(comma) => {
                self.ambiguous_marks.note(line, &cell);
            }
            Cell::Text => self.texts[column].push(TextCell { row, text: cell }),
            _ => {}
        }
        reading.value(decimal_comma).unwrap_or(f64::NAN)
    }

    /// Leaves out the columns that have neither a name nor any content.
    pub(super) fn into_table(mut self, progress: &Progress) -> Result<Table> {
        self.take_back_accounts_among_text();
        let mut table = Table {
            warnings: self.warnings(),
            lines: self.lines,
            ..Table::default()
        };
        let names = &self.layout.start.names;
        let columns = self.numbers.into_iter().zip(self.texts).zip(self.spellings);
        for (place, ((numbers, texts), mut spellings)) in columns.enumerate() {
            progress.check()?;
            let name = names.get(place).cloned().unwrap_or_default();
            let mut column = if !texts.is_empty() {
                text_column(name, numbers, &texts, progress)?
            } else if !name.is_empty() || numbers.iter().any(|number| !number.is_nan()) {
                Column::of_numbers(name, numbers)
            } else {
                continue;
            };
            let is_text = column.field.is_text();
            spellings.retain(|(_, cell)| is_text || is_a_code(cell));
            column.field.spellings = spellings;
            table.columns.push(column);
        }
        Ok(table)
    }

    /// Beside `1990-1999`, `2000-` is a class too.
    fn take_back_accounts_among_text(&mut self) {
        for (column, accounts) in self.accounts.iter_mut().enumerate() {
            let texts = &mut self.texts[column];
            if texts.len() as f64 > MOST_TEXT_IN_ACCOUNTS * self.lines.len() as f64 {
                for cell in accounts.drain(..) {
                    self.numbers[column][cell.row] = f64::NAN;
                    texts.push(cell);
                }
                texts.sort_by_key(|cell| cell.row);
            }
        }
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.short_rows.times > 0 {
            warnings.push(format!(
                "{} had fewer cells than the rest, first on line {}; \
                 the missing cells were taken to be the last ones",
                counted(self.short_rows.times, "row"),
                self.short_rows.first_line
            ));
        }
        if self.long_rows.times > 0 {
            warnings.push(format!(
                "{} had more cells than the rest, first on line {} ({}); \
                 the extra cells were left out",
                counted(self.long_rows.times, "row"),
                self.long_rows.first_line,
                self.long_rows.first_cell
            ));
        }
        if self.ambiguous_marks.times > 0 && !self.layout.decimal_was_given {
            let taken = match self.layout.decimal_comma {
                Some(_) => "to group thousands, as other cells use the other mark",
                None => "as a decimal comma",
            };
            warnings.push(format!(
                "line {}: the mark in {} could be decimal or group thousands, \
                 and was taken {taken}; set the decimal mark (--decimal) if that is wrong",
                self.ambiguous_marks.first_line, self.ambiguous_marks.first_cell
            ));
        }
        let accounts = self.accounts.iter().flatten();
        if let Some(first) = accounts.clone().min_by_key(|cell| cell.row) {
            warnings.push(format!(
                "read {} such as {} on line {} as accountants write numbers, with brackets or \
                 a last minus for a negative; say if they are text (--accounting no)",
                counted(accounts.count(), "cell"),
                quoted(&first.text),
                self.lines[first.row]
            ));
        }
        warnings
    }
}

/// A column with any text in it is classes. It keeps its numbers too if they are half or more.
fn text_column(
    name: String,
    numbers: Vec<f64>,
    texts: &[TextCell<'_>],
    progress: &Progress,
) -> Result<Column> {
    let mut later_texts = texts.iter().peekable();
    let cells = numbers.iter().enumerate().map(|(row, number)| {
        match later_texts.next_if(|cell| cell.row == row) {
            Some(cell) => Cow::Borrowed(without_text_mark(&cell.text)),
            None if number.is_nan() => Cow::Borrowed(""),
            None => Cow::Owned(number.to_string()),
        }
    });
    let field = Field::from_labels(name, Labels::from_column(cells, progress)?);
    let number_count = numbers.iter().filter(|number| !number.is_nan()).count();
    Ok(Column {
        field,
        numbers_among_text: (number_count >= texts.len()).then_some(numbers),
    })
}

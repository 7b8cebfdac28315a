//! Tables in text: CSV, TSV, XYZ, ASC, PTS and their like.

mod decode;
mod layout;
mod records;

pub(super) use decode::decode;
pub(super) use records::{Records, lines};

use super::ReadOptions;
use super::number::{Cell, without_text_mark};
use super::table::{Column, Table, check_shape};
use crate::cloud::{Field, Labels};
use crate::error::ensure;
use crate::words::{count, counted, quoted};
use crate::{Progress, Result};
use layout::Layout;
use std::borrow::Cow;

pub(super) fn parse(
    text: &str,
    extension: &str,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<Table> {
    progress.begin("Reading rows", text.len())?;
    let layout = Layout::find(text, options)?;
    let line_ends = [b'\n', b'\r'].map(|end| memchr::memchr_iter(end, text.as_bytes()).count());
    let (most_rows, _) = check_shape(
        line_ends[0].max(line_ends[1]) as u64 + 1,
        layout.width as u64,
    )?;
    let mut body = Body::new(&layout, most_rows.min(text.len() / layout.width + 1));
    let mut records = Records::new(text, layout.separator);
    records.skip_to_line(layout.first_line);
    records.empty_row =
        (layout.separator == ' ' && layout.width > 1).then(|| " ".repeat(layout.width - 1));
    let (mut cells, mut promised) = (Vec::new(), layout.count_line.unwrap_or(0));
    while let Some((number, line)) = records.next_line()? {
        if records::is_comment(line) && !layout.may_be_a_row(line) {
            continue;
        }
        records.split(number, line, &mut cells)?;
        if let Some(more) = layout.count_line.and(layout::stated_count(&cells)) {
            promised = promised.saturating_add(more);
            continue;
        }
        if layout.separator == ' '
            && cells.len() < layout.width
            && line.split(' ').count() == layout.width
        {
            // Single spaces as the separator, with an empty cell between two of them.
            cells = line
                .split(' ')
                .map(|cell| Cow::Borrowed(cell.trim_matches('"')))
                .collect();
        }
        body.push(number, &mut cells);
        if body.lines.len().is_multiple_of(256) {
            progress.reach(records.offset())?;
        }
    }
    let mut table = body.finish(progress)?;
    table.is_scan = matches!(extension, "xyz" | "pts" | "asc" | "xyzn" | "xyzrgb");
    if layout.count_line.is_some() && promised != table.rows() as u64 {
        let mismatch = format!(
            "the count line promises {} points and the file holds {}",
            count(promised),
            count(table.rows())
        );
        ensure!(
            extension != "pts" || promised < table.rows() as u64,
            "{mismatch}; it was cut short, so copy or export it again"
        );
        table.warnings.push(mismatch);
    }
    table.warnings.extend(layout.warnings);
    Ok(table)
}

/// How often something odd happened, and where first.
#[derive(Default)]
struct Oddity {
    times: usize,
    first: Option<(u32, String)>,
}

impl Oddity {
    fn note(&mut self, line: u32, cell: &str) {
        self.times += 1;
        self.first.get_or_insert_with(|| (line, quoted(cell)));
    }
}

struct Body<'a, 'l> {
    layout: &'l Layout,
    numbers: Vec<Vec<f64>>,
    /// The row and content of each cell that is not a number.
    texts: Vec<Vec<(u32, Cow<'a, str>)>>,
    lines: Vec<u32>,
    short: Oddity,
    long: Oddity,
    ambiguous: Oddity,
}

impl<'a, 'l> Body<'a, 'l> {
    fn new(layout: &'l Layout, rows: usize) -> Self {
        Self {
            layout,
            numbers: (0..layout.width)
                .map(|_| Vec::with_capacity(rows))
                .collect(),
            texts: vec![Vec::new(); layout.width],
            lines: Vec::with_capacity(rows),
            short: Oddity::default(),
            long: Oddity::default(),
            ambiguous: Oddity::default(),
        }
    }

    fn push(&mut self, line: u32, cells: &mut Vec<Cow<'a, str>>) {
        let (width, row) = (self.layout.width, self.lines.len() as u32);
        if cells.len() < self.layout.usual_width {
            self.short.note(line, "");
        } else if let Some(extra) = cells
            .iter()
            .skip(width)
            .find(|cell| !cell.is_empty() && !cell.starts_with('#'))
        {
            self.long.note(line, extra);
            if self.layout.separator == ','
                && cells[..width]
                    .iter()
                    .zip(&self.layout.numeric)
                    .any(|(cell, &numeric)| numeric && Cell::of(cell) == Cell::Text)
            {
                // A comma inside unquoted text has pushed the numbers along, so none can be trusted.
                cells.clear();
            }
        }
        cells.resize(width, Cow::Borrowed(""));
        self.lines.push(line);
        for (column, cell) in cells.drain(..).enumerate() {
            let plain = cell
                .parse::<f64>()
                .ok()
                .filter(|_| self.layout.decimal_comma != Some(true) || !cell.contains('.'));
            let number = plain.unwrap_or_else(|| {
                let reading = Cell::of(&cell);
                if matches!(reading, Cell::Either { comma, .. } if self.layout.decimal_comma != Some(comma)) {
                    self.ambiguous.note(line, &cell);
                }
                self.texts[column].extend((reading == Cell::Text).then_some((row, cell)));
                reading.value(self.layout.decimal_comma).unwrap_or(f64::NAN)
            });
            self.numbers[column].push(number);
        }
    }

    fn finish(self, progress: &Progress) -> Result<Table> {
        let mut table = Table {
            lines: self.lines,
            ..Table::default()
        };
        for (index, (numbers, texts)) in self.numbers.into_iter().zip(self.texts).enumerate() {
            progress.check()?;
            let name = self.layout.names.get(index).cloned().unwrap_or_default();
            if !name.is_empty()
                || !texts.is_empty()
                || numbers.iter().any(|number| !number.is_nan())
            {
                table.columns.push(column(name, numbers, &texts));
            }
        }
        if let Some((line, _)) = self.short.first {
            table.warnings.push(format!("{} had fewer cells than the rest, first on line {line}; the missing cells were taken to be the last ones", counted(self.short.times, "row")));
        }
        if let Some((line, cell)) = self.long.first {
            table.warnings.push(format!(
                "{} had more cells than the rest, first on line {line} ({cell}); the extra cells were left out",
                counted(self.long.times, "row")
            ));
        }
        if let Some((line, cell)) = self
            .ambiguous
            .first
            .filter(|_| !self.layout.decimal_was_given)
        {
            let taken = if self.layout.decimal_comma.is_some() {
                "to group thousands, as other cells use the other mark"
            } else {
                "as a decimal comma"
            };
            table.warnings.push(format!("line {line}: the mark in {cell} could be decimal or group thousands, and was taken {taken}; set the decimal mark (--decimal) if that is wrong"));
        }
        Ok(table)
    }
}

fn column(name: String, numbers: Vec<f64>, texts: &[(u32, Cow<'_, str>)]) -> Column {
    if texts.is_empty() {
        return Column::of_numbers(name, numbers);
    }
    let mut rest = texts.iter().peekable();
    let cells =
        numbers
            .iter()
            .zip(0..)
            .map(|(number, row)| match rest.next_if(|text| text.0 == row) {
                Some((_, text)) => Cow::Borrowed(without_text_mark(text)),
                None if number.is_nan() => Cow::Borrowed(""),
                None => Cow::Owned(number.to_string()),
            });
    let field = Field::from_labels(name, Labels::from_names(cells));
    let mostly_numbers = numbers.iter().filter(|number| !number.is_nan()).count() >= texts.len();
    Column {
        field,
        numbers_among_text: mostly_numbers.then_some(numbers),
    }
}

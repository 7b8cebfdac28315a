//! Finding a text table's separator, decimal mark, header and first row from its top lines.

use super::pattern::RowPattern;
use super::sample::{SampleLine, likely_rows, top_lines};
use super::separator;
use super::start::Start;
use crate::io::number::Cell;
use crate::io::options::ReadOptions;
use crate::io::read_error::ReadResult;

pub(super) struct Layout {
    pub(super) pattern: RowPattern,
    /// `None` while no cell has shown which mark is the decimal one.
    pub(super) decimal_comma: Option<bool>,
    pub(super) decimal_was_given: bool,
    pub(super) reads_accounts: bool,
    pub(super) start: Start,
    /// The number of columns, which may be more than most rows have cells.
    pub(super) width: usize,
}

impl Layout {
    pub(super) fn find(text: &str, options: &ReadOptions) -> ReadResult<Self> {
        let separator = separator::choose(text, options.separator)?;
        let sample = top_lines(text, separator)?;
        let rows = likely_rows(&sample);
        let pattern = RowPattern::of(&sample, separator);
        let after_declaration = match &sample[..] {
            [_, rest @ ..] if separator::declared(text).is_some() => rest,
            all => all,
        };
        let mut start = Start::find(after_declaration, &pattern, options);
        let width = width(&rows, &start).max(pattern.usual_width);
        let decimal_comma = options.decimal_comma.or_else(|| has_decimal_comma(&rows));
        if separator == ';'
            && decimal_comma.is_none()
            && let Some(cell) = first_ambiguous_point(&rows)
        {
            start.warnings.push(format!(
                "the point in \"{cell}\" could be decimal or group thousands, \
                 and was taken as decimal; set the decimal mark (--decimal) if that is wrong"
            ));
        }
        Ok(Self {
            pattern,
            decimal_comma,
            decimal_was_given: options.decimal_comma.is_some(),
            reads_accounts: options.accounting != Some(false),
            start,
            width,
        })
    }
}

/// The header's width. Without one the widest row's, so that rows with a cell more than most, such
/// as a label on some, keep it.
fn width(rows: &[&SampleLine<'_>], start: &Start) -> usize {
    if !start.names.is_empty() {
        return start.names.len();
    }
    let body = rows.iter().filter(|line| line.number >= start.first_line);
    let widths = body.map(|line| line.cells.iter().take_while(|cell| **cell != "#").count());
    widths.max().unwrap_or(0)
}

/// By a vote of the cells that show their decimal mark; `None` if none does.
fn has_decimal_comma(rows: &[&SampleLine<'_>]) -> Option<bool> {
    let mut commas = 0;
    let mut points = 0;
    for cell in rows.iter().flat_map(|line| &line.readings) {
        match cell {
            Cell::Marked { comma: true, .. } => commas += 1,
            Cell::Marked { comma: false, .. } => points += 1,
            _ => {}
        }
    }
    (commas + points > 0).then_some(commas > points)
}

/// The first cell like `1.234`.
fn first_ambiguous_point<'s>(rows: &[&'s SampleLine<'_>]) -> Option<&'s str> {
    for line in rows {
        for (cell, reading) in line.cells.iter().zip(&line.readings) {
            if matches!(reading, Cell::Either { comma: false, .. }) {
                return Some(cell);
            }
        }
    }
    None
}

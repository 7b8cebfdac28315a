//! What most rows look like, and whether a line is one of them.

use super::sample::{SampleLine, likely_rows};
use crate::io::number::Cell;
use crate::io::text::without_comment_mark;
use std::collections::BTreeMap;

pub(super) struct RowPattern {
    pub(super) separator: char,
    /// The number of cells in most rows; at least 1.
    pub(super) usual_width: usize,
    /// Which of those cells hold numbers.
    pub(super) numeric: Vec<bool>,
}

/// How many of some cells hold a number, and how many hold text.
pub(super) struct Tally {
    pub(super) numbers: usize,
    pub(super) texts: usize,
}

impl Tally {
    fn of(cells: impl Iterator<Item = Cell> + Clone) -> Self {
        Self {
            numbers: cells.clone().filter(|cell| cell.is_number()).count(),
            texts: cells.filter(|&cell| cell == Cell::Text).count(),
        }
    }
}

impl RowPattern {
    pub(super) fn of(sample: &[SampleLine<'_>], separator: char) -> Self {
        let rows = likely_rows(sample);
        let last_width = sample.last().map_or(1, SampleLine::width);
        let usual_width = commonest_width(&rows).unwrap_or(last_width).max(1);
        Self {
            separator,
            usual_width,
            numeric: (0..usual_width)
                .map(|column| is_numeric(&rows, column))
                .collect(),
        }
    }

    /// The line's cells in the numeric columns.
    pub(super) fn tally(&self, line: &SampleLine<'_>) -> Tally {
        let cells = line.readings.iter().zip(&self.numeric);
        Tally::of(cells.filter_map(|(&cell, &is_numeric)| is_numeric.then_some(cell)))
    }

    pub(super) fn numeric_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.usual_width).filter(|&column| self.numeric[column])
    }

    pub(super) fn is_row(&self, line: &SampleLine<'_>) -> bool {
        let tally = self.tally(line);
        // A row reaches at least to the second column of numbers, where there is one.
        let last_needed = self.numeric_columns().take(2).last().unwrap_or(0);
        tally.numbers > tally.texts
            && line.width() > last_needed
            && (!line.is_comment() || self.may_be_a_row(line.text))
    }

    /// A row whose coordinates are missing or spoilt still counts, where a line of units does not.
    pub(super) fn is_spoilt_row(&self, line: &SampleLine<'_>) -> bool {
        let tally = self.tally(line);
        line.width() == self.usual_width && !line.is_comment() && tally.texts <= tally.numbers
    }

    /// Whether a line that starts like a comment is a row whose first cell is text, such as a
    /// `#RRGGBB` colour.
    pub(super) fn may_be_a_row(&self, text: &str) -> bool {
        let touches_its_mark =
            without_comment_mark(text).is_some_and(|rest| !rest.starts_with(' '));
        if self.numeric[0] || !touches_its_mark {
            return false;
        }
        let line = SampleLine::alone(text, self.separator);
        line.width() == self.usual_width
            && line.readings[0] == Cell::Text
            && self.tally(&line).texts == 0
    }
}

/// Of equally common widths, the largest.
fn commonest_width(rows: &[&SampleLine<'_>]) -> Option<usize> {
    let mut counts = BTreeMap::new();
    for line in rows {
        *counts.entry(line.width()).or_insert(0) += 1;
    }
    counts.keys().copied().max_by_key(|width| counts[width])
}

fn is_numeric(rows: &[&SampleLine<'_>], column: usize) -> bool {
    let cell = |line: &&SampleLine<'_>| line.readings.get(column).copied();
    // The first line may be a header, unless it is the only one.
    let body = if rows.len() > 1 { &rows[1..] } else { rows };
    let tally = Tally::of(body.iter().filter_map(cell));
    tally.numbers >= tally.texts && rows.iter().filter_map(cell).any(Cell::is_number)
}

//! The top lines of a text, split into cells, from which its layout is found.

use crate::io::number::Cell;
use crate::io::read_error::ReadResult;
use crate::io::text::{Line, Records, is_comment};
use std::borrow::Cow;

/// The sample ends after this many lines that are no comments, or this many lines of any sort.
const MOST_ROWS: usize = 400;
const MOST_LINES: usize = 50 * MOST_ROWS;
/// It also ends after this many bytes, once it has a few rows.
const MOST_BYTES: usize = 1 << 18;
const LEAST_ROWS: usize = 4;

pub(super) struct SampleLine<'a> {
    pub(super) number: u32,
    pub(super) text: &'a str,
    pub(super) cells: Vec<Cow<'a, str>>,
    pub(super) readings: Vec<Cell>,
}

impl<'a> SampleLine<'a> {
    fn new(line: Line<'a>, cells: Vec<Cow<'a, str>>) -> Self {
        Self {
            number: line.number,
            text: line.text,
            readings: cells.iter().map(|cell| Cell::read(cell, true)).collect(),
            cells,
        }
    }

    /// Splits `text` without the lines around it, and so gives it no number.
    pub(super) fn alone(text: &'a str, separator: char) -> Self {
        let line = Line { number: 0, text };
        let mut cells = Vec::new();
        // A title may hold a stray quote; it then has no cells.
        if Records::new("", separator).split(line, &mut cells).is_err() {
            cells.clear();
        }
        Self::new(line, cells)
    }

    pub(super) fn width(&self) -> usize {
        self.cells.len()
    }

    pub(super) fn is_comment(&self) -> bool {
        is_comment(self.text)
    }

    pub(super) fn number_count(&self) -> usize {
        self.readings.iter().filter(|cell| cell.is_number()).count()
    }
}

pub(super) fn top_lines(text: &str, separator: char) -> ReadResult<Vec<SampleLine<'_>>> {
    let mut records = Records::new(text, separator);
    let mut sample = Vec::new();
    let mut rows = 0;
    while rows < MOST_ROWS
        && sample.len() < MOST_LINES
        && (rows < LEAST_ROWS || records.offset() < MOST_BYTES)
    {
        let Some(line) = records.next_line()? else {
            break;
        };
        let mut split = SampleLine::alone(line.text, separator);
        split.number = line.number;
        if !split.is_comment() {
            rows += 1;
            // Its quote may close on a later line.
            if split.cells.is_empty() {
                let mut cells = Vec::new();
                records.split(line, &mut cells)?;
                split = SampleLine::new(line, cells);
            }
        }
        sample.push(split);
    }
    Ok(sample)
}

/// The lines that hold a number and are no comment, unless all such lines start like one.
pub(super) fn likely_rows<'s, 'a>(sample: &'s [SampleLine<'a>]) -> Vec<&'s SampleLine<'a>> {
    let with_numbers = sample.iter().filter(|line| line.number_count() > 0);
    let (commented, plain): (Vec<_>, Vec<_>) = with_numbers.partition(|line| line.is_comment());
    if plain.is_empty() { commented } else { plain }
}

/// The number on a line that holds nothing else.
pub(super) fn stated_count(cells: &[Cow<'_, str>]) -> Option<u64> {
    match cells {
        [only] => only.parse().ok(),
        _ => None,
    }
}

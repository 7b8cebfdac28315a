//! From lines to cells.
//!
//! The `csv` crate does not split on runs of white space, does not see a quote after a space, and
//! lets an unclosed quote swallow the rest of a file without a word. People's files have all three.

use super::lines::{Line, take_line};
use crate::io::read_error::{ReadError, ReadResult, bad_format};
use crate::words::count;
use crate::{ErrorKind, limits};
use std::borrow::Cow;

/// A quote that stays open for this many lines is taken to be unclosed.
const MOST_QUOTED_LINES: u32 = 100;
const BYTE_ORDER_MARK: char = '\u{feff}';
const ZERO_WIDTH_SPACE: char = '\u{200b}';

pub(in crate::io) struct Records<'a> {
    /// The text after the last line read.
    rest: &'a str,
    total_bytes: usize,
    /// ASCII. A space stands for any run of spaces and tabs.
    separator: u8,
    line_number: u32,
    /// A line of exactly this is a row of empty cells, although it looks blank.
    pub(in crate::io) empty_row: Option<String>,
}

impl<'a> Records<'a> {
    pub(in crate::io) fn new(text: &'a str, separator: char) -> Self {
        Self {
            rest: text,
            total_bytes: text.len(),
            separator: separator as u8,
            line_number: 0,
            empty_row: None,
        }
    }

    /// How many bytes have been read.
    pub(in crate::io) fn offset(&self) -> usize {
        self.total_bytes - self.rest.len()
    }

    pub(in crate::io) fn skip_to_line(&mut self, number: u32) {
        while self.line_number + 1 < number && self.raw_line().is_some() {}
    }

    fn raw_line(&mut self) -> Option<&'a str> {
        self.line_number = self.line_number.saturating_add(1);
        take_line(&mut self.rest)
    }

    /// The next line that is not blank.
    pub(in crate::io) fn next_line(&mut self) -> ReadResult<Option<Line<'a>>> {
        while let Some(text) = self.raw_line() {
            let number = self.line_number;
            if text.len() > limits::LINE_BYTES {
                let limit = limits::LINE_BYTES >> 20;
                let excess = format!("is longer than the limit of {limit} MiB");
                return Err(too_large(number, &excess));
            }
            if !trim(text).is_empty() || self.is_row_of_empty_cells(text) {
                return Ok(Some(Line { number, text }));
            }
        }
        Ok(None)
    }

    fn is_row_of_empty_cells(&self, blank_line: &str) -> bool {
        (self.separator == b'\t' && blank_line.contains('\t'))
            || self.empty_row.as_deref() == Some(blank_line)
    }

    /// Splits the line that was just read into trimmed cells. A quoted cell may take further lines.
    pub(in crate::io) fn split(
        &mut self,
        line: Line<'a>,
        cells: &mut Vec<Cow<'a, str>>,
    ) -> ReadResult<()> {
        cells.clear();
        // This runs for every cell of a file, so it looks at bytes and copies only quoted text.
        let separator = self.separator;
        let is_padding = |byte: &u8| *byte == b' ' || (*byte == b'\t' && separator != b'\t');
        let ends_cell = |byte: u8| byte == separator || (separator == b' ' && byte == b'\t');
        let cell_end = |text: &str| text.bytes().position(ends_cell).unwrap_or(text.len());
        let mut rest = line.text;
        loop {
            rest = &rest[rest.bytes().take_while(is_padding).count()..];
            if separator == b' ' && rest.is_empty() {
                return Ok(());
            }
            let end;
            if let Some(inside) = rest.strip_prefix('"') {
                let (content, after) = self.quoted_cell(line.number, inside)?;
                rest = after;
                end = cell_end(rest);
                cells.push(with_tail(content, &rest[..end]));
            } else {
                end = cell_end(rest);
                cells.push(Cow::Borrowed(trim(&rest[..end])));
            }
            if cells.len() > limits::COLUMNS {
                let limit = count(limits::COLUMNS);
                let excess = format!("has more than the limit of {limit} columns");
                return Err(too_large(line.number, &excess));
            }
            let Some(after) = rest.get(end + 1..) else {
                return Ok(());
            };
            rest = after;
        }
    }

    /// Reads from `inside` a quote that opened on `first_line` to where it closes. Returns the
    /// content, and what follows the closing quote on its line.
    fn quoted_cell(
        &mut self,
        first_line: u32,
        mut inside: &'a str,
    ) -> ReadResult<(Cow<'a, str>, &'a str)> {
        let mut earlier = String::new();
        loop {
            let Some((part, after)) = inside.split_once('"') else {
                earlier.extend([inside, "\n"]);
                inside = match self.raw_line() {
                    Some(next) if self.line_number - first_line < MOST_QUOTED_LINES => next,
                    _ => return Err(unclosed_quote(first_line)),
                };
                continue;
            };
            if let Some(after_doubled_quote) = after.strip_prefix('"') {
                earlier.extend([part, "\""]);
                inside = after_doubled_quote;
                continue;
            }
            // A quote in the middle of a cell on a later line belongs to another row.
            if self.line_number > first_line && !self.is_at_end_of_cell(after) {
                return Err(unclosed_quote(first_line));
            }
            let content = if earlier.is_empty() {
                Cow::Borrowed(part)
            } else {
                Cow::Owned(earlier + part)
            };
            return Ok((content, after));
        }
    }

    fn is_at_end_of_cell(&self, rest: &str) -> bool {
        trim(rest).is_empty() || rest.starts_with([self.separator as char, ' '])
    }
}

fn trim(cell: &str) -> &str {
    let is_blank = |c: char| c.is_whitespace() || c == BYTE_ORDER_MARK || c == ZERO_WIDTH_SPACE;
    match cell.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => cell,
        _ => cell.trim_matches(is_blank),
    }
}

/// A quoted cell with whatever stands between its closing quote and the separator, trimmed.
#[inline]
fn with_tail<'a>(content: Cow<'a, str>, tail: &str) -> Cow<'a, str> {
    match content {
        Cow::Borrowed(content) if trim(tail).is_empty() => Cow::Borrowed(trim(content)),
        _ => Cow::Owned(trim(&format!("{content}{tail}")).to_owned()),
    }
}

fn unclosed_quote(line: u32) -> ReadError {
    bad_format!("line {line}: a quote is opened and not closed; close it, or remove it")
}

fn too_large(line: u32, excess: &str) -> ReadError {
    let problem = format!("line {line} {excess}; put one point on each line");
    ReadError::new(ErrorKind::TooLarge, problem)
}

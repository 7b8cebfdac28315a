//! From text to lines and cells.
//!
//! The `csv` crate does not split on runs of white space, does not see a quote after a space, and
//! lets an unclosed quote swallow the rest of a file without a word. People's files have all three.

use crate::error::{ensure, invalid};
use crate::io::number::SPREADSHEET_ERRORS;
use crate::{Result, limits};
use std::borrow::Cow;

/// The first line of `text`, and where the next starts. A line ends with LF, CRLF, CR, or the CR CR LF of a doubly converted file.
fn first_line(text: &str) -> (&str, usize) {
    let Some(end) = memchr::memchr2(b'\n', b'\r', text.as_bytes()) else {
        return (text, text.len());
    };
    let ending = match text.as_bytes()[end..] {
        [b'\r', b'\r', b'\n', ..] => 3,
        [b'\r', b'\n', ..] => 2,
        _ => 1,
    };
    (&text[..end], end + ending)
}

/// Every line, blank ones too, with its number from 1.
pub(in crate::io) fn lines(mut text: &str) -> impl Iterator<Item = (u32, &str)> + Clone {
    let lines = std::iter::from_fn(move || {
        let (line, next) = first_line(text);
        text = &text[next..];
        (next > 0).then_some(line)
    });
    (1..=u32::MAX).zip(lines)
}

pub(super) fn is_comment(line: &str) -> bool {
    without_comment_mark(line).is_some()
}

pub(super) fn without_comment_mark(line: &str) -> Option<&str> {
    let line = line.trim_start_matches([' ', '\t']);
    // A spreadsheet's error in the first cell makes a bad row, not a comment.
    let is_marked = line.starts_with(['#', '%']) || line.starts_with("//");
    (is_marked
        && !SPREADSHEET_ERRORS
            .iter()
            .any(|error| line.starts_with(error)))
    .then(|| line.trim_start_matches(['#', '%', '/']))
}

fn trim(cell: &str) -> &str {
    match cell.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => cell,
        _ => cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')),
    }
}

pub(in crate::io) struct Records<'a> {
    text: &'a str,
    /// ASCII. A space stands for any run of spaces and tabs.
    separator: u8,
    offset: usize,
    line_number: u32,
    /// A line of exactly this is a row of empty cells, although it looks blank.
    pub(super) empty_row: Option<String>,
}

impl<'a> Records<'a> {
    pub(in crate::io) fn new(text: &'a str, separator: char) -> Self {
        Self {
            text,
            separator: separator as u8,
            offset: 0,
            line_number: 0,
            empty_row: None,
        }
    }

    pub(in crate::io) fn offset(&self) -> usize {
        self.offset
    }

    pub(super) fn skip_to_line(&mut self, number: u32) {
        while self.line_number + 1 < number && self.raw_line().is_some() {}
    }

    fn raw_line(&mut self) -> Option<&'a str> {
        let (line, next) = first_line(&self.text[self.offset..]);
        self.offset += next;
        self.line_number = self.line_number.saturating_add(1);
        (next > 0).then_some(line)
    }

    /// The next line that is not blank, and its number.
    pub(in crate::io) fn next_line(&mut self) -> Result<Option<(u32, &'a str)>> {
        while let Some(line) = self.raw_line() {
            let (number, limit) = (self.line_number, limits::LINE_BYTES);
            ensure!(
                line.len() <= limit,
                "line {number} is longer than the limit of {} MiB; put one point on each line",
                limit >> 20
            );
            if !trim(line).is_empty()
                || (self.separator == b'\t' && line.contains('\t'))
                || self.empty_row.as_deref() == Some(line)
            {
                return Ok(Some((number, line)));
            }
        }
        Ok(None)
    }

    /// Splits the line that was just read into trimmed cells. A quoted cell may take further lines.
    pub(in crate::io) fn split(
        &mut self,
        number: u32,
        line: &'a str,
        cells: &mut Vec<Cow<'a, str>>,
    ) -> Result<()> {
        cells.clear();
        let separator = self.separator;
        let is_padding = |byte: u8| byte == b' ' || (byte == b'\t' && separator != b'\t');
        let ends_cell = |byte: u8| byte == separator || (separator == b' ' && byte == b'\t');
        let mut rest = line;
        loop {
            rest = &rest[rest.bytes().take_while(|&byte| is_padding(byte)).count()..];
            if separator == b' ' && rest.is_empty() {
                return Ok(());
            }
            let mut quoted = None;
            if let Some(inside) = rest.strip_prefix('"') {
                let (content, after) = self.quoted(number, inside)?;
                (quoted, rest) = (Some(content), after);
            }
            let end = rest.bytes().position(ends_cell).unwrap_or(rest.len());
            cells.push(match (quoted, trim(&rest[..end])) {
                (None, plain) => Cow::Borrowed(plain),
                (Some(Cow::Borrowed(content)), "") => Cow::Borrowed(trim(content)),
                (Some(content), _) => {
                    Cow::Owned(trim(&format!("{content}{}", &rest[..end])).to_owned())
                }
            });
            ensure!(
                cells.len() <= limits::COLUMNS,
                "line {number} has more than the limit of {} columns; put one point on each line",
                crate::words::count(limits::COLUMNS)
            );
            let Some(after) = rest.get(end + 1..) else {
                return Ok(());
            };
            rest = after;
        }
    }

    /// The content up to the closing quote, and the rest of the line that it is on.
    fn quoted(&mut self, number: u32, mut inside: &'a str) -> Result<(Cow<'a, str>, &'a str)> {
        const MOST_LINES: u32 = 100;
        let unclosed =
            || invalid!("line {number}: a quote is opened and not closed; close it, or remove it");
        let mut content = String::new();
        loop {
            match inside.split_once('"') {
                Some((part, after)) if after.starts_with('"') => {
                    content.extend([part, "\""]);
                    inside = &after[1..];
                }
                // A quote in the middle of a cell on a later line belongs to another row.
                Some((_, after))
                    if self.line_number > number
                        && trim(after).bytes().next().is_some()
                        && !after.starts_with([self.separator as char, ' ']) =>
                {
                    return Err(unclosed());
                }
                Some((part, after)) if content.is_empty() => {
                    return Ok((Cow::Borrowed(part), after));
                }
                Some((part, after)) => return Ok((Cow::Owned(content + part), after)),
                None => {
                    content.extend([inside, "\n"]);
                    inside = self
                        .raw_line()
                        .filter(|_| self.line_number - number < MOST_LINES)
                        .ok_or_else(unclosed)?;
                }
            }
        }
    }
}

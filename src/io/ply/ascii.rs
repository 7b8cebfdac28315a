//! The body of an ASCII PLY file.

use super::header::{Element, Header};
use crate::error::{ensure, invalid};
use crate::io::number::Cell;
use crate::io::text::lines;
use crate::words::{count, quoted};
use crate::{Progress, Result};
use std::str::SplitAsciiWhitespace;

/// Fills `columns` from the element at `vertex`, and returns warnings.
pub(super) fn read(
    header: &Header,
    vertex: usize,
    body: &[u8],
    columns: &mut [Vec<f64>],
    progress: &Progress,
) -> Result<Vec<String>> {
    let text = String::from_utf8_lossy(body);
    let is_data = |line: &str| {
        !line.trim_ascii().is_empty() && !line.trim_ascii_start().starts_with("comment")
    };
    let lines = lines(text.trim_end_matches(['\0', '\u{1a}']))
        .filter(|line| is_data(line.1))
        .map(|(number, line)| (number.saturating_add(header.lines), line));
    let promised = header.elements[vertex].rows;
    let with_values = || {
        header.elements[..=vertex]
            .iter()
            .filter(|element| !element.properties.is_empty())
    };
    let needed_rows = with_values().fold(0u64, |sum, element| sum.saturating_add(element.rows));
    // With fewer lines than rows, rows share lines; otherwise each starts its own, and a missing value shows.
    let shared_lines = (lines.clone().take(needed_rows as usize).count() as u64) < needed_rows;
    let mut words = Words {
        lines,
        line: 0,
        rest: "".split_ascii_whitespace(),
        promised,
    };
    let mut overlong = None;
    for element in with_values() {
        let is_vertex = std::ptr::eq(element, &header.elements[vertex]);
        for row in 0..element.rows {
            let first_line = words.row(element, if is_vertex { columns } else { &mut [] })?;
            if !shared_lines && words.rest.next().is_some() {
                ensure!(
                    words.line == first_line,
                    "line {first_line} has too few values for the header's {}; fix it, or export the file again",
                    quoted(&element.name)
                );
                overlong = overlong.or(Some(first_line));
                words.rest = "".split_ascii_whitespace();
            }
            if row % 4096 == 0 {
                progress.reach(row as usize)?;
            }
        }
    }
    let mut warnings = Vec::from_iter(overlong.map(|line| {
        format!(
            "line {line} has more values than the header declares; the extra ones were left out"
        )
    }));
    let later_rows = header.elements[vertex + 1..]
        .iter()
        .fold(0u64, |sum, element| sum.saturating_add(element.rows));
    let later_lines = words.lines.count() as u64;
    if !shared_lines && later_lines != later_rows {
        let (later_lines, later_rows) = (count(later_lines), count(later_rows));
        warnings.push(format!("after the points come {later_lines} lines where the header declares {later_rows}; only the {} declared points were read", count(promised)));
    }
    Ok(warnings)
}

struct Words<'a, L> {
    lines: L,
    line: u32,
    rest: SplitAsciiWhitespace<'a>,
    promised: u64,
}

impl<'a, L: Iterator<Item = (u32, &'a str)>> Words<'a, L> {
    fn number(&mut self) -> Result<f64> {
        let word = loop {
            if let Some(word) = self.rest.next() {
                break word;
            }
            let (number, line) = self.lines.next().ok_or_else(|| {
                super::cut_short(
                    self.promised,
                    &format!("the data ends on line {}", self.line),
                )
            })?;
            (self.line, self.rest) = (number, line.split_ascii_whitespace());
        };
        word.parse().or_else(|_| match Cell::of(word) {
            Cell::Text => Err(invalid!(
                "line {}: {} is not a number; fix it, or export the file again",
                self.line,
                quoted(word)
            )),
            cell => Ok(cell.value(None).unwrap_or(f64::NAN)),
        })
    }

    /// Reads one row into `columns`, if there are any, and returns the line that it starts on.
    fn row(&mut self, element: &Element, columns: &mut [Vec<f64>]) -> Result<u32> {
        let (mut columns, mut first_line) = (columns.iter_mut(), None);
        for property in &element.properties {
            let value = self.number()?;
            first_line = first_line.or(Some(self.line));
            if property.count.is_some() {
                ensure!(
                    value >= 0.0 && value.fract() == 0.0,
                    "line {}: a list cannot have {value} items; export the file again",
                    self.line
                );
                (0..value as u64).try_for_each(|_| self.number().map(drop))?;
            } else if let Some(column) = columns.next() {
                column.push(value);
            }
        }
        Ok(first_line.unwrap_or(self.line))
    }
}

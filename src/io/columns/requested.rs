//! The coordinate columns that a caller asks for.

use crate::ErrorKind;
use crate::io::read_error::{ReadError, ReadResult};
use crate::io::table::{Column, Table};
use crate::words::{listed, quoted};
use std::ops::Range;

/// Each of `wanted` is a name, a number from 1, or a range such as `5-8`.
pub(super) fn find(table: &Table, wanted: &[String]) -> ReadResult<Vec<usize>> {
    if wanted.is_empty() {
        let problem = "no coordinate column was chosen; name at least one";
        return Err(ReadError::new(ErrorKind::InvalidInput, problem));
    }
    let mut chosen = Vec::new();
    for name in wanted.iter().map(|name| name.trim()) {
        if let Some(column) = by_name(table, name) {
            chosen.push(column);
        } else if let Some(columns) = by_numbers(table, name) {
            chosen.extend(columns);
        } else {
            let problem = format!(
                "has no column {}; use a number from 1, or one of: {}",
                quoted(name),
                listed(table.columns.iter().map(Column::name))
            );
            return Err(ReadError::new(ErrorKind::InvalidInput, problem));
        }
    }
    Ok(chosen)
}

/// The reverse of [`find`], in ranges. The sign keeps a number from being taken for a name.
pub(super) fn spelled(columns: &[usize]) -> Vec<String> {
    let runs = columns.chunk_by(|column, next| column + 1 == *next);
    runs.map(|run| format!("+{}-{}", run[0] + 1, run[0] + run.len()))
        .collect()
}

/// In any letter case, if none matches exactly.
fn by_name(table: &Table, name: &str) -> Option<usize> {
    let names = || table.columns.iter().map(Column::name);
    let exact = names().position(|other| other == name);
    exact.or_else(|| names().position(|other| other.eq_ignore_ascii_case(name)))
}

fn by_numbers(table: &Table, numbers: &str) -> Option<Range<usize>> {
    let (first, last) = numbers.split_once('-').unwrap_or((numbers, numbers));
    let first: usize = first.parse().ok()?;
    let last: usize = last.parse().ok()?;
    if first == 0 || first > last || last > table.columns.len() {
        return None;
    }
    Some(first - 1..last)
}

//! Which column names the rows.

use super::bookkeeping::holds_amounts;
use super::named_table::NamedTable;
use super::requested;
use crate::io::names::{is_among, words_of};
use crate::io::read_error::ReadResult;

const NAME_WORDS: &str = "name names word token barcode barcodes id";
/// The share of a column's cells that must differ. Towns share names, and are still named by them.
const MOSTLY: f64 = 0.8;
const LEAST_ROWS: usize = 3;

/// The column that the caller names, unless that is `none`.
pub(super) fn requested(named: &NamedTable, wanted: Option<&str>) -> ReadResult<Option<usize>> {
    match wanted {
        None | Some("none") => Ok(None),
        Some(wanted) => Ok(Some(
            requested::find(&named.table, &[wanted.to_owned()])?[0],
        )),
    }
}

/// Of the `free` columns of text that differs from row to row, one that is called a name, or else
/// the first.
pub(super) fn guess(named: &NamedTable, free: &[usize]) -> Option<usize> {
    let mut candidates = free.to_vec();
    candidates.retain(|&column| may_be_names(named, column) && !holds_amounts(named, column));
    let is_called_a_name = |&column: &usize| {
        let words = words_of(named.name(column));
        named.plain_names[column].is_empty()
            || words.last().is_some_and(|word| is_among(word, NAME_WORDS))
    };
    let called = candidates.iter().copied().find(is_called_a_name);
    called.or(candidates.first().copied())
}

fn may_be_names(named: &NamedTable, column: usize) -> bool {
    let column = &named.table.columns[column];
    let rows = named.table.rows();
    !column.holds_numbers()
        && rows >= LEAST_ROWS
        && 2 * column.field.text_count() > rows
        && !is_a_stamp_or_a_colour(&column.field.text(0))
        && (column.field.text_count() + column.field.spellings.len()) as f64 >= MOSTLY * rows as f64
}

fn is_a_stamp_or_a_colour(cell: &str) -> bool {
    let is_of_a_stamp = |letter: char| letter.is_ascii_digit() || "-/:.+ TZ".contains(letter);
    let is_a_stamp =
        cell.chars().all(is_of_a_stamp) && cell.matches(['-', '/', ':', '.']).count() > 1;
    is_a_stamp || (cell.starts_with('#') && cell.len() == "#RRGGBB".len())
}

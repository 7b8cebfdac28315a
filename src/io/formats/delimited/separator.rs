//! Finding what separates the cells.

use super::sample::{SampleLine, likely_rows, top_lines};
use crate::ErrorKind;
use crate::io::number::Cell;
use crate::io::read_error::{ReadError, ReadResult};
use crate::io::text::lines;

/// In the order that they are tried. Spaces are what is left.
const CANDIDATES: [char; 4] = ['\t', ';', '|', ','];
/// A separator that cannot split the text may still be right if it is in this many first lines.
const SEARCHED_LINES: usize = 5;

/// What Excel's `sep=` line names, if the text starts with one.
pub(super) fn declared(text: &str) -> Option<char> {
    let first = lines(text).next()?.text;
    first.trim_matches('"').strip_prefix("sep=")?.chars().next()
}

/// The separator that the caller has `given`, or the text declares, or else the one that fits.
pub(super) fn choose(text: &str, given: Option<char>) -> ReadResult<char> {
    let separator = given.or(declared(text)).unwrap_or_else(|| guess(text));
    if separator.is_ascii() && !matches!(separator, '"' | '\n' | '\r') {
        return Ok(separator);
    }
    let kind = match given {
        Some(_) => ErrorKind::InvalidInput,
        None => ErrorKind::BadFormat,
    };
    let problem =
        format!("{separator:?} cannot separate cells; use a comma, semicolon, tab, bar or space");
    Err(ReadError::new(kind, problem))
}

fn guess(text: &str) -> char {
    // A wrong separator can fail to split at all; the right one's error comes later, when the
    // table is read.
    let spaced = top_lines(text, ' ').unwrap_or_default();
    let spaced_rows = likely_rows(&spaced);
    let mut fallback = None;
    for separator in CANDIDATES {
        let Ok(sample) = top_lines(text, separator) else {
            let mut top = lines(text).take(SEARCHED_LINES);
            if top.any(|line| line.text.contains(separator)) {
                fallback.get_or_insert(separator);
            }
            continue;
        };
        let rows = likely_rows(&sample);
        let split_rows = rows.iter().filter(|line| line.width() > 1).count();
        if 2 * split_rows >= rows.len().max(spaced_rows.len()).max(1) {
            let spaces_are_better = match separator {
                '\t' => {
                    let is_padding = !are_equally_wide(&rows) && are_equally_wide(&spaced_rows);
                    is_padding || spaces_free_stuck_numbers(separator, &rows, &spaced_rows)
                }
                ',' => {
                    spaces_free_stuck_numbers(separator, &rows, &spaced_rows)
                        || is_one_column_with_decimal_commas(&sample[0], &rows)
                }
                _ => false,
            };
            return if spaces_are_better { ' ' } else { separator };
        }
        let splits_only_text =
            rows.is_empty() && sample.last().is_some_and(|line| line.width() > 1);
        // Cells such as `34.5 N` show their numbers only between spaces, which split them unevenly.
        let is_even = |lines: &[SampleLine<'_>]| are_equally_wide(&Vec::from_iter(lines));
        if splits_only_text && is_even(&sample) && !is_even(&spaced) {
            return separator;
        }
        if splits_only_text {
            fallback.get_or_insert(separator);
        }
    }
    match fallback {
        Some(separator) if spaced_rows.is_empty() => separator,
        _ => ' ',
    }
}

fn are_equally_wide(rows: &[&SampleLine<'_>]) -> bool {
    rows.windows(2)
        .all(|pair| pair[0].width() == pair[1].width())
}

/// `1,5 2,5` split at commas, or `1 2<tab>3`, leaves numbers stuck together.
fn spaces_free_stuck_numbers(
    separator: char,
    rows: &[&SampleLine<'_>],
    spaced_rows: &[&SampleLine<'_>],
) -> bool {
    let is_split = |line: &&SampleLine<'_>| line.number_count() > 1 || line.width() == 1;
    rows.iter().any(|line| has_stuck_numbers(line, separator))
        && 2 * number_count(spaced_rows) > number_count(rows)
        && spaced_rows.iter().all(is_split)
}

fn number_count(rows: &[&SampleLine<'_>]) -> usize {
    rows.iter().map(|line| line.number_count()).sum()
}

fn has_stuck_numbers(line: &SampleLine<'_>, separator: char) -> bool {
    let mut cells = line.cells.iter().zip(&line.readings);
    cells.any(|(cell, reading)| {
        (separator == ',' || !reading.is_number()) && is_several_numbers(cell)
    })
}

fn is_several_numbers(cell: &str) -> bool {
    let mut pieces = cell.split_whitespace();
    pieces.clone().count() > 1 && pieces.all(|piece| Cell::of(piece).is_number())
}

/// One name, above lines that are one number each and of which only some have a comma.
fn is_one_column_with_decimal_commas(first: &SampleLine<'_>, rows: &[&SampleLine<'_>]) -> bool {
    let is_one_name =
        first.readings == [Cell::Text] && !first.is_comment() && !first.text.contains(' ');
    let is_number = |line: &&SampleLine<'_>| line.width() <= 2 && Cell::of(line.text).is_number();
    is_one_name && rows.iter().all(is_number) && !are_equally_wide(rows)
}

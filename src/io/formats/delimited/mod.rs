//! Tables in text: CSV, TSV, XYZ, ASC, PTS and their like.

mod accounts;
mod body;
mod header;
mod layout;
mod pattern;
mod sample;
mod separator;
mod start;

use crate::Progress;
use crate::io::glimpse;
use crate::io::read_error::{ReadResult, ensure_format};
use crate::io::reader::RawFile;
use crate::io::table::{Direction, Table, check_shape};
use crate::io::text::{Records, is_comment, lines};
use crate::words::count;
use body::Body;
use layout::Layout;
use sample::stated_count;
use std::borrow::Cow;

const SCAN_EXTENSIONS: [&str; 5] = ["xyz", "pts", "asc", "xyzn", "xyzrgb"];
const ROWS_PER_REPORT: usize = 256;

pub(super) fn parse(input: &RawFile<'_>) -> ReadResult<Table> {
    let decoded = input.decoded()?;
    let text = &decoded.text;
    input.progress.begin("Reading rows", text.len())?;
    let layout = Layout::find(text, input.options)?;
    let body = read_rows(text, &layout, input.progress)?;
    let promised_rows = body.promised_rows;
    let mut table = body.into_table(input.progress)?;
    table.is_scan = SCAN_EXTENSIONS.contains(&input.extension);
    table.edges = edges_in(text, input.extension);
    if layout.reads_accounts && !table.is_scan {
        accounts::tidy(&mut table, layout.decimal_comma);
    }
    if let Some(promised) = promised_rows {
        check_count(&mut table, promised, input.extension)?;
    }
    table.decided.separator = Some(layout.pattern.separator);
    table.decided.decimal_comma = layout.decimal_comma;
    table.decided.header = Some(!layout.start.names.is_empty());
    table.warnings.extend(layout.start.warnings);
    table.warnings.extend(decoded.warning.clone());
    Ok(table)
}

pub(super) fn glimpse(input: &RawFile<'_>) -> ReadResult<Option<Table>> {
    /// They hold the header, and show the layout.
    const FIRST_LINES: usize = 100;
    let is_text = SCAN_EXTENSIONS.contains(&input.extension)
        || ["csv", "tsv", "txt"].contains(&input.extension);
    if !is_text || input.bytes.len() < glimpse::FEWEST_BYTES {
        return Ok(None);
    }
    let first = input.bytes.split_inclusive(|&byte| byte == b'\n');
    let lines = first
        .take(FIRST_LINES)
        .chain(glimpse::some_lines(input.bytes));
    let text = Vec::from_iter(lines).concat();
    if text.len() > glimpse::FEWEST_BYTES / 4 {
        return Ok(None);
    }
    // A PTS file would be refused for holding fewer points than it says.
    let extension = input.extension.replace("pts", "xyz");
    parse(&RawFile::new(
        &text,
        &extension,
        input.options,
        input.progress,
    ))
    .map(Some)
}

/// From the comments at the top of KONECT's and SNAP's files, or from networkx's extension.
fn edges_in(text: &str, extension: &str) -> Option<Direction> {
    let mut comments = lines(text).take_while(|line| is_comment(line.text));
    let stated = comments.find_map(|line| {
        let comment = line.text.to_lowercase().replace([':', '.', ','], " ");
        match Vec::from_iter(comment.split_whitespace().take(3))[..] {
            ["%", "sym", ..] | ["#", "undirected"] | ["#", "undirected", "graph" | "network"] => {
                Some(Direction::BothWays)
            }
            ["%", "asym", ..] | ["#", "directed"] | ["#", "directed", "graph" | "network"] => {
                Some(Direction::OneWay)
            }
            ["%", "bip", ..] => Some(Direction::BetweenTwoSets),
            _ => None,
        }
    });
    stated.or((extension == "edgelist").then_some(Direction::Unstated))
}

pub(in crate::io) fn has_header_of_numbers(table: &Table) -> bool {
    let mut guesses = table.warnings.iter();
    guesses.any(|guess| guess.contains(start::HEADER_OF_NUMBERS))
}

fn read_rows<'a>(text: &'a str, layout: &'a Layout, progress: &Progress) -> ReadResult<Body<'a>> {
    let is_spaced = layout.pattern.separator == ' ';
    let mut body = Body::new(layout, most_rows(text, layout.width)?);
    let mut records = Records::new(text, layout.pattern.separator);
    records.skip_to_line(layout.start.first_line);
    if is_spaced && layout.width > 1 {
        records.empty_row = Some(" ".repeat(layout.width - 1));
    }
    let mut cells = Vec::new();
    while let Some(line) = records.next_line()? {
        if is_comment(line.text) && !layout.pattern.may_be_a_row(line.text) {
            continue;
        }
        records.split(line, &mut cells)?;
        // A file that starts with a count line may have one before each further block of rows.
        if let Some(promised) = &mut body.promised_rows
            && let Some(more) = stated_count(&cells)
        {
            *promised = promised.saturating_add(more);
            continue;
        }
        if is_spaced && cells.len() < layout.width && line.text.split(' ').count() == layout.width {
            // Single spaces as the separator, with an empty cell between two of them.
            let unquoted = line.text.split(' ').map(|cell| cell.trim_matches('"'));
            cells = unquoted.map(Cow::Borrowed).collect();
        }
        body.push(line.number, &mut cells);
        if body.rows().is_multiple_of(ROWS_PER_REPORT) {
            progress.reach(records.offset())?;
        }
    }
    Ok(body)
}

/// How many rows to make room for, if so many are within the limits.
fn most_rows(text: &str, width: usize) -> ReadResult<usize> {
    let occurrences = |byte| memchr::memchr_iter(byte, text.as_bytes()).count();
    let lines = occurrences(b'\n').max(occurrences(b'\r')) + 1;
    check_shape(lines as u64, width as u64)?;
    Ok(lines.min(text.len() / width + 1))
}

/// Fewer rows than promised are an error in a PTS file; any other mismatch is a warning.
fn check_count(table: &mut Table, promised: u64, extension: &str) -> ReadResult<()> {
    let rows = table.rows() as u64;
    if promised == rows {
        return Ok(());
    }
    let mismatch = format!(
        "the count line promises {} points and the file holds {}",
        count(promised),
        count(rows)
    );
    ensure_format!(
        extension != "pts" || promised < rows,
        "{mismatch}; it was cut short, so copy or export it again"
    );
    table.warnings.push(mismatch);
    Ok(())
}

//! Excel and OpenDocument workbooks.
//!
//! A sheet has titles, units and gaps just as a CSV file has, so it is spelled out as text, one line
//! for each of its rows, and read as that.

mod formulas;
mod merged;

use super::delimited;
use crate::io::bytes::check_size;
use crate::io::names::named_position;
use crate::io::number::Cell;
use crate::io::options::ReadOptions;
use crate::io::read_error::{ReadError, ReadResult, bad_format, decoded_by};
use crate::io::reader::{Contents, RawFile, Reader};
use crate::io::table::Table;
use crate::words::{listed, quoted};
use crate::{ErrorKind, Progress};
use calamine::{Data, Range, Reader as _, SheetType, SheetVisible, Sheets};
use std::fmt::Write;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use zip::ZipArchive;

pub(super) const READER: Reader = Reader {
    recognises: |input| is_workbook(input.bytes),
    parse,
};

/// How the files of Excel before 2007 start, and those with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
const MAIN_PARTS: [&str; 3] = ["xl/workbook.xml", "xl/workbook.bin", "content.xml"];

pub(in crate::io) fn is_workbook(bytes: &[u8]) -> bool {
    let has_main_part = |zip: ZipArchive<_>| {
        MAIN_PARTS
            .iter()
            .any(|part| zip.index_for_name(part).is_some())
    };
    bytes.starts_with(COMPOUND_FILE)
        || (bytes.starts_with(b"PK")
            && ZipArchive::new(Cursor::new(bytes)).is_ok_and(has_main_part))
}

type Book<'a> = Sheets<Watched<'a>>;

/// The file's bytes, which run dry on cancelling.
#[derive(Clone)]
struct Watched<'a> {
    bytes: Cursor<&'a [u8]>,
    progress: &'a Progress,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.progress.reach(self.bytes.position() as usize)?;
        self.bytes.read(buffer)
    }
}

impl Seek for Watched<'_> {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(place)
    }
}

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    let progress = input.progress;
    if let Ok(zip) = ZipArchive::new(Cursor::new(input.bytes)) {
        check_size(u64::try_from(zip.decompressed_size().unwrap_or(0)).unwrap_or(u64::MAX))?;
    }
    progress.begin("Reading the workbook", input.bytes.len())?;
    let file = Watched {
        bytes: Cursor::new(input.bytes),
        progress,
    };
    let opened = decoded_by(|| calamine::open_workbook_auto_from_rs(file));
    progress.check()?;
    let mut book = opened.map_err(|_| {
        bad_format!("is no workbook that can be read, or has a password; save it again without one, or as CSV")
    })?;
    let names = book.sheet_names();
    let (name, mut cells) = match &input.options.sheet {
        Some(wanted) => {
            let name = sheet_called(wanted, &names)?;
            (name.clone(), read_sheet(&mut book, name, progress)?)
        }
        None => fullest_sheet(&mut book, progress)?,
    };
    let uncalculated = decoded_by(|| {
        let columns = formulas::clear_uncalculated(&mut cells, &mut book, input.bytes, &name);
        merged::fill_rows(&mut cells, &mut book, input.bytes, &name);
        progress.check().map(|()| columns)
    });
    progress.check()?;
    let name = quoted(&name);
    let table =
        as_table(&cells, input).and_then(|table| with_a_word_on(&uncalculated?, table, input));
    let mut table = table.map_err(|error| error.at(format!("sheet {name}")))?;
    if names.len() > 1 && input.options.sheet.is_none() {
        table.warnings.push(format!(
            "of its {} sheets, {name} holds the most numbers and was read; \
             choose another (--sheet) if that is wrong",
            names.len()
        ));
    }
    table.sheets = names;
    Ok(Contents::Table(table))
}

/// A column of `uncalculated` formulas is an error if a place needs it, and otherwise a warning.
fn with_a_word_on(
    uncalculated: &[String],
    mut table: Table,
    input: &RawFile<'_>,
) -> ReadResult<Table> {
    if uncalculated.is_empty() {
        return Ok(table);
    }
    let problem = format!(
        "the formulas in {} were never calculated, so those cells are empty; \
         open the workbook in a spreadsheet, and save it again",
        listed(uncalculated.iter().map(|name| quoted(name)))
    );
    let is_lost = |&axis: &usize| {
        let column = &table.columns[axis];
        uncalculated.iter().any(|name| name == column.name())
            && table.texts(column).all(|cell| cell.is_empty())
    };
    if input.options.columns.is_none() && named_position(&table.plain_names()).iter().any(is_lost) {
        return Err(bad_format!("{problem}"));
    }
    table.warnings.push(problem);
    Ok(table)
}

fn sheet_called<'a>(wanted: &str, names: &'a [String]) -> ReadResult<&'a String> {
    let exact = names.iter().find(|name| *name == wanted);
    let lower_case = wanted.to_lowercase();
    let in_any_case = || names.iter().find(|name| name.to_lowercase() == lower_case);
    let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    exact
        .or_else(in_any_case)
        .or_else(by_number)
        .ok_or_else(|| {
            let (wanted, names) = (quoted(wanted), listed(names));
            let problem = format!("has no sheet {wanted}; use a number from 1, or one of: {names}");
            ReadError::new(ErrorKind::InvalidInput, problem)
        })
}

fn read_sheet(book: &mut Book<'_>, name: &str, progress: &Progress) -> ReadResult<Range<Data>> {
    let cells = decoded_by(|| book.worksheet_range(name));
    progress.check()?;
    cells
}

/// Of the sheets that are not hidden, the first with the most numbers, or else the most cells.
fn fullest_sheet(book: &mut Book<'_>, progress: &Progress) -> ReadResult<(String, Range<Data>)> {
    let mut fullest = None;
    let mut most = (0, 0);
    for listed in book.sheets_metadata().to_vec() {
        if listed.typ != SheetType::WorkSheet || listed.visible != SheetVisible::Visible {
            continue;
        }
        let sheet = read_sheet(book, &listed.name, progress)?;
        let cells = || sheet.used_cells();
        let numbers = cells().filter(|(.., cell)| matches!(cell, Data::Int(_) | Data::Float(_)));
        let size = (numbers.count(), cells().count());
        if size > most {
            most = size;
            fullest = Some((listed.name, sheet));
        }
    }
    fullest.ok_or_else(|| {
        bad_format!("its sheets are empty or hidden; fill one, or name it (--sheet)")
    })
}

fn as_table(cells: &Range<Data>, input: &RawFile<'_>) -> ReadResult<Table> {
    // The mark matters only for numbers that are stored as text.
    let (decimal_comma, doubt) = match input.options.decimal_comma {
        Some(said) => (said, None),
        None if input.options.guesses_as_in_version_4 => (false, None),
        None => has_decimal_comma(cells),
    };
    let (first_row, _) = cells.start().unwrap_or_default();
    let mut text = "\n".repeat(first_row as usize);
    for row in cells.rows() {
        input.progress.check()?;
        if row.iter().any(|cell| *cell != Data::Empty) {
            for cell in row {
                spell(cell, decimal_comma, &mut text).ok();
                text.push('\t');
            }
            text.pop();
        }
        text.push('\n');
    }
    let options = ReadOptions {
        separator: Some('\t'),
        decimal_comma: Some(decimal_comma),
        encoding: Some("utf-8".to_owned()),
        ..input.options.clone()
    };
    let mut table = delimited::parse(&RawFile::new(text.as_bytes(), "", &options, input.progress))?;
    table.warnings.extend(doubt);
    Ok(table)
}

/// By a vote of the numbers that are stored as text; with a warning if all of those could go either way.
fn has_decimal_comma(cells: &Range<Data>) -> (bool, Option<String>) {
    let (mut commas, mut points, mut unclear) = (0, 0, None);
    for (.., cell) in cells.used_cells() {
        let Data::String(text) = cell else { continue };
        match Cell::read(text.trim(), true) {
            Cell::Marked { comma: true, .. } => commas += 1,
            Cell::Marked { comma: false, .. } => points += 1,
            Cell::Either { comma: true, .. } => unclear = unclear.or(Some(text)),
            _ => {}
        }
    }
    let doubt = unclear.filter(|_| commas + points == 0).map(|text| {
        format!(
            "the comma in {} could be decimal or group thousands, and was taken as decimal; \
             set the decimal mark (--decimal) if that is wrong",
            quoted(text)
        )
    });
    (commas > points || doubt.is_some(), doubt)
}

fn spell(cell: &Data, decimal_comma: bool, text: &mut String) -> std::fmt::Result {
    match cell {
        Data::Empty => Ok(()),
        Data::Float(number) if decimal_comma => {
            text.write_str(&number.to_string().replace('.', ","))
        }
        Data::String(words) => {
            let on_one_line = words.replace(char::is_control, " ");
            write!(text, "\"{}\"", on_one_line.replace('"', "\"\""))
        }
        Data::DateTime(stamp) if stamp.is_datetime() => {
            let (year, month, day, hour, minute, second, _) = stamp.to_ymd_hms_milli();
            write!(text, "{year:04}-{month:02}-{day:02}")?;
            match [hour, minute, second] {
                [0, 0, 0] => Ok(()),
                _ => write!(text, " {hour:02}:{minute:02}:{second:02}"),
            }
        }
        Data::DateTime(duration) => {
            let seconds = (duration.as_f64() * 86_400.0).round() as i64;
            let (hours, minutes) = (seconds / 3600, seconds / 60 % 60);
            write!(text, "{hours}:{minutes:02}:{:02}", seconds % 60)
        }
        Data::Error(_) => text.write_str("#N/A"),
        other => write!(text, "{other}"),
    }
}

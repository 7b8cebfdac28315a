//! PLY, in ASCII and both binary orders.
//!
//! The parser is our own because real writers stray from the grammar that the PLY crates hold to:
//! header lines that end in a bare CR, a `bool` type, comments that are not UTF-8.

mod ascii;
mod binary;
mod element;
mod header;

use crate::Progress;
use crate::cloud::UNITS;
use crate::io::glimpse;
use crate::io::projection::Projection;
use crate::io::read_error::{ReadResult, ensure_format};
use crate::io::reader::{Contents, RawFile, Reader};
use crate::io::survey::{DEGREES, Survey};
use crate::io::table::{Table, check_shape, empty_columns, push_row};
use crate::io::text::decode;
use crate::numeric::some_indices;
use crate::words::count;
use element::{Element, Property};
use header::Header;

pub(super) const READER: Reader = Reader {
    recognises: |input| has_magic(input.bytes) || input.bytes.starts_with(UTF16_MAGIC),
    parse,
};

/// As a Windows shell saves redirected text.
const UTF16_MAGIC: &[u8] = b"\xff\xfep\0l\0y\0";
const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

fn has_magic(bytes: &[u8]) -> bool {
    let start = bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes);
    let Some((magic, rest)) = start.trim_ascii_start().split_at_checked(3) else {
        return false;
    };
    magic.eq_ignore_ascii_case(b"ply") && rest.first().is_none_or(u8::is_ascii_whitespace)
}

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    if input.bytes.starts_with(UTF16_MAGIC) {
        return read(decode(input.bytes, None)?.text.as_bytes(), input.progress);
    }
    read(input.bytes, input.progress)
}

/// One column for each property of the vertices that is not a list, and the faces.
fn read(bytes: &[u8], progress: &Progress) -> ReadResult<Contents> {
    let header = Header::parse(bytes)?;
    let body = &bytes[header.body_start..];
    let properties = header.vertices().properties.iter();
    let scalars = properties.filter(|property| !property.is_list());
    let names: Vec<&String> = scalars.map(|property| &property.name).collect();
    let rows = checked_rows(&header, body, names.len())?;
    progress.begin("Reading points", rows)?;
    let mut numbers = empty_columns(names.len(), rows);
    let (polygons, warnings) = match header.is_ascii() {
        true => ascii::read(&header, body, &mut numbers, progress)?,
        false => binary::read(&header, body, &mut numbers, progress)?,
    };
    let columns = Table::of_scan(names.into_iter().zip(numbers));
    Ok(Contents::Table(Table {
        polygons,
        survey: Box::new(survey(&bytes[..header.body_start])),
        warnings: [warnings, header.warnings].concat(),
        ..columns
    }))
}

pub(super) fn glimpse(bytes: &[u8]) -> ReadResult<Option<Table>> {
    let header = Header::parse(bytes)?;
    let (vertices, body) = (header.vertices(), &bytes[header.body_start..]);
    let has_rows = |elements: &[Element]| elements.iter().any(|element| element.rows > 0);
    // Only these rows can be found without reading all before them.
    if vertices.rows < glimpse::FEWEST_POINTS
        || has_rows(header.before_vertices())
        || vertices.properties.iter().any(Property::is_list)
        || (header.is_ascii() && has_rows(header.after_vertices()))
    {
        return Ok(None);
    }
    let rows = checked_rows(&header, body, vertices.properties.len())?;
    let mut columns = empty_columns(vertices.properties.len(), 0);
    if header.is_ascii() {
        for line in glimpse::some_lines(body).map(String::from_utf8_lossy) {
            let numbers = line.split_whitespace().map_while(|word| word.parse().ok());
            push_row(&mut columns, &Vec::from_iter(numbers));
        }
    } else {
        let picked = some_indices(rows, glimpse::POINTS);
        binary::read_some(vertices, body, &picked, &mut columns);
    }
    let names = vertices.properties.iter().map(|property| &property.name);
    Ok(Some(Table {
        survey: Box::new(survey(&bytes[..header.body_start])),
        ..Table::of_scan(names.zip(columns))
    }))
}

/// From the comments that name the units in our own files.
fn survey(header: &[u8]) -> Survey {
    let header = String::from_utf8_lossy(header);
    let after = |start: &str| header.lines().find_map(|line| line.strip_prefix(start));
    let size_of = |unit: &str| Some(UNITS.iter().find(|(name, ..)| *name == unit)?.2);
    let unit = after("comment unit ");
    Survey {
        is_in_degrees: unit.map(|unit| unit == DEGREES),
        unit: unit.filter(|&unit| unit != DEGREES).map(str::to_owned),
        across: unit.and_then(size_of),
        upwards: after("comment height unit ").and_then(size_of),
        projection: after("comment projection ")
            .and_then(|text| Projection::of_text(&text.to_uppercase())),
        ..Survey::default()
    }
}

/// The number of vertices, once it is known that the body and the memory can hold them.
fn checked_rows(header: &Header, body: &[u8], columns: usize) -> ReadResult<usize> {
    let vertices = header.vertices();
    ensure_format!(
        vertices.rows > 0 && columns > 0,
        "the header declares no points; export the file again"
    );
    let least_row_bytes = match header.is_ascii() {
        true => vertices.properties.len(),
        false => vertices.least_row_bytes(),
    };
    if vertices.rows > (body.len() / least_row_bytes) as u64 {
        return Err(header.cut_short(&format!("only {} bytes follow it", count(body.len()))));
    }
    check_shape(vertices.rows, columns as u64)?;
    Ok(vertices.rows as usize)
}

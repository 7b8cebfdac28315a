//! Writing NPY. Bare coordinates make a plain array; anything else a structured one with the
//! CSV's columns.

use super::rows::{Column, Rows, Values};
use crate::Progress;
use crate::io::formats::npy::MAGIC;
use std::io::{self, Write};
use std::mem::discriminant;

/// Version 1 has two bytes for the header's length. This leaves room for the padding.
const LONGEST_VERSION_1_HEADER: usize = 65_000;
/// NumPy refuses a header of over 10,000 bytes. This leaves room for the rest of it.
const LONGEST_MEMBERS: usize = 9_850;
/// The data starts on a multiple of this.
const ALIGNMENT: usize = 64;

pub(super) fn write(rows: &Rows<'_>, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    let columns = rows.table_columns();
    let widths: Vec<usize> = columns.iter().map(text_width).collect();
    write_header(&description(rows, &columns), out)?;
    rows.each_point(progress, |point| {
        for (column, &width) in columns.iter().zip(&widths) {
            match &column.values {
                Values::Index => out.write_all(&(rows.cloud.row(point) as i64).to_le_bytes())?,
                Values::Text(labels) => write_padded(labels.name_at(point), width, out)?,
                _ => out.write_all(&rows.number(column, point).to_le_bytes())?,
            }
        }
        Ok(())
    })
}

/// The characters that each cell of a text column takes; 0 for numbers.
fn text_width(column: &Column<'_>) -> usize {
    let Values::Text(labels) = &column.values else {
        return 0;
    };
    let lengths = labels.names().iter().map(|name| name.chars().count());
    lengths.fold(1, usize::max)
}

/// The Python dictionary that gives the array's type and shape.
fn description(rows: &Rows<'_>, columns: &[Column<'_>]) -> String {
    if rows.indexed || !rows.fields.is_empty() {
        let mut members: String = columns.iter().map(member).collect();
        if members.len() > LONGEST_MEMBERS {
            members = grouped_members(columns);
        }
        dictionary(&format!("[{members}]"), &format!("{},", rows.len()))
    } else {
        matrix_description(rows.len(), columns.len())
    }
}

pub(super) fn matrix_description(height: usize, width: usize) -> String {
    dictionary("'<f8'", &format!("{height}, {width}"))
}

fn dictionary(kind: &str, shape: &str) -> String {
    format!("{{'descr': {kind}, 'fortran_order': False, 'shape': ({shape}), }}")
}

/// With the coordinates as one member, and likewise each long run of other numbers. The last few,
/// which are the results, keep their names. The bytes of a row are the same either way.
fn grouped_members(columns: &[Column<'_>]) -> String {
    const FEW: usize = 8;
    let is_alike = |a: &Column<'_>, b: &Column<'_>| {
        let holds_doubles = matches!(a.values, Values::Coordinate(_) | Values::Numbers(_));
        holds_doubles && discriminant(&a.values) == discriminant(&b.values)
    };
    let mut members = String::new();
    for run in columns.chunk_by(is_alike) {
        let (name, grouped) = match run[0].values {
            Values::Coordinate(_) => ("coordinates".to_owned(), run.len()),
            _ => (
                format!("{} onwards", escaped(&run[0].name)),
                run.len().saturating_sub(FEW),
            ),
        };
        let grouped = if grouped > FEW { grouped } else { 0 };
        if grouped > 0 {
            members += &format!("('{name}', '<f8', ({grouped},)), ");
        }
        members.extend(run[grouped..].iter().map(member));
    }
    members
}

fn member(column: &Column<'_>) -> String {
    let name = escaped(&column.name);
    match column.values {
        Values::Index => format!("('{name}', '<i8'), "),
        Values::Text(_) => format!("('{name}', '<U{}'), ", text_width(column)),
        _ => format!("('{name}', '<f8'), "),
    }
}

/// As the inside of a Python string, in ASCII.
fn escaped(name: &str) -> String {
    let mut escaped = String::new();
    for character in name.chars() {
        if character.is_ascii_alphanumeric() || " _-.:".contains(character) {
            escaped.push(character);
        } else {
            escaped.push_str(&format!("\\U{:08x}", u32::from(character)));
        }
    }
    escaped
}

pub(super) fn write_header(description: &str, out: &mut dyn Write) -> io::Result<()> {
    let is_short = description.len() < LONGEST_VERSION_1_HEADER;
    let version = if is_short { [1, 0] } else { [2, 0] };
    let length_bytes = if is_short { 2 } else { 4 };
    let start = MAGIC.len() + version.len() + length_bytes;
    let unpadded_end = start + description.len() + "\n".len();
    let end = unpadded_end.next_multiple_of(ALIGNMENT);
    out.write_all(MAGIC)?;
    out.write_all(&version)?;
    out.write_all(&((end - start) as u32).to_le_bytes()[..length_bytes])?;
    writeln!(out, "{description}{}", " ".repeat(end - unpadded_end))
}

/// As `width` characters of UTF-32.
fn write_padded(text: &str, width: usize, out: &mut dyn Write) -> io::Result<()> {
    for character in text.chars().chain(std::iter::repeat('\0')).take(width) {
        out.write_all(&u32::from(character).to_le_bytes())?;
    }
    Ok(())
}

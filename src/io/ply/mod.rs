//! PLY, in ASCII and both binary orders.
//!
//! The parser is our own because real writers stray from the grammar that the PLY crates hold to:
//! header lines that end in a bare CR, a `bool` type, comments that are not UTF-8.

mod ascii;
mod binary;
mod header;

use super::table::{Column, Table, check_shape};
use crate::error::{ensure, invalid};
use crate::words::{count, listed};
use crate::{Error, Progress, Result};
use header::Header;

pub(super) fn is_ply(bytes: &[u8]) -> bool {
    let start = bytes
        .strip_prefix(b"\xef\xbb\xbf")
        .unwrap_or(bytes)
        .trim_ascii_start();
    start
        .get(..3)
        .is_some_and(|magic| magic.eq_ignore_ascii_case(b"ply"))
        && start.get(3).is_none_or(u8::is_ascii_whitespace)
}

pub(super) fn parse(bytes: &[u8], progress: &Progress) -> Result<Table> {
    let mut header = Header::parse(bytes)?;
    let has_x = |element: &header::Element| {
        element
            .properties
            .iter()
            .any(|property| property.name.eq_ignore_ascii_case("x"))
    };
    let named = header
        .elements
        .iter()
        .position(|element| element.name.eq_ignore_ascii_case("vertex"));
    let vertex = named
        .or_else(|| header.elements.iter().position(has_x))
        .ok_or_else(|| {
            invalid!(
                "has no \"vertex\" element, only: {}; export the points again",
                listed(header.elements.iter().map(|element| &element.name))
            )
        })?;
    let element = &header.elements[vertex];
    let names: Vec<String> = element
        .properties
        .iter()
        .filter(|property| property.count.is_none())
        .map(|property| property.name.clone())
        .collect();
    ensure!(
        element.rows > 0 && !names.is_empty(),
        "the header declares no points; export the file again"
    );
    let body = &bytes[header.body_start..];
    let least_row_bytes = if header.is_ascii {
        element.properties.len()
    } else {
        element.least_row_bytes()
    };
    if element.rows > (body.len() / least_row_bytes) as u64 {
        return Err(cut_short(
            element.rows,
            &format!("only {} bytes follow it", count(body.len())),
        ));
    }
    let (rows, _) = check_shape(element.rows, names.len() as u64)?;
    progress.begin("Reading points", rows)?;
    let mut columns: Vec<Vec<f64>> = names.iter().map(|_| Vec::with_capacity(rows)).collect();
    let read = if header.is_ascii {
        ascii::read
    } else {
        binary::read
    };
    let mut warnings = read(&header, vertex, body, &mut columns, progress)?;
    warnings.append(&mut header.warnings);
    let columns = names
        .into_iter()
        .zip(columns)
        .map(|(name, numbers)| Column::of_numbers(name, numbers))
        .collect();
    Ok(Table {
        columns,
        is_scan: true,
        warnings,
        ..Table::default()
    })
}

fn cut_short(promised: u64, found: &str) -> Error {
    invalid!(
        "the header promises {} points but {found}; the file was cut short, so copy or export it again",
        count(promised)
    )
}

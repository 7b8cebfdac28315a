//! The body of a binary PLY file.

use super::header::{Element, Header};
use crate::error::ensure;
use crate::words::{count, quoted};
use crate::{Progress, Result};

/// Fills `columns` from the element at `vertex`, and returns warnings.
pub(super) fn read(
    header: &Header,
    vertex: usize,
    mut body: &[u8],
    columns: &mut [Vec<f64>],
    progress: &Progress,
) -> Result<Vec<String>> {
    let leftover = |body: &[u8]| {
        header
            .elements
            .iter()
            .try_fold(body, |rest, element| walk(element, rest, |_, _| {}))
            .map(<[u8]>::len)
    };
    // After a header of CR lines, an LF is data unless the sizes say otherwise.
    if header.line_ending == b"\r"
        && body.starts_with(b"\n")
        && leftover(body) != Some(0)
        && leftover(&body[1..]) == Some(0)
    {
        body = &body[1..];
    }
    let left = leftover(body);
    if header.line_ending == b"\r\n" && left != Some(0) {
        let doubled = memchr::memmem::find_iter(body, b"\r\n").count();
        let converted = doubled > 0
            && doubled == memchr::memchr_iter(b'\n', body).count()
            && !(doubled == 1 && body.ends_with(b"\r\n"));
        ensure!(
            !converted,
            "its line endings were converted as if it were text, which damages binary data; copy it again in binary mode"
        );
    }
    let promised = header.elements[vertex].rows;
    let start = header.elements[..vertex]
        .iter()
        .try_fold(body, |rest, element| walk(element, rest, |_, _| {}));
    let mut rest = start.ok_or_else(|| super::cut_short(promised, "the file ends before them"))?;
    const BATCH: u64 = 16_384;
    for first in (0..promised).step_by(BATCH as usize) {
        let rows = BATCH.min(promised - first);
        let after = walk_rows(&header.elements[vertex], rows, rest, |column, value| {
            columns[column].push(value)
        });
        rest = after.ok_or_else(|| {
            super::cut_short(
                promised,
                &format!("holds {}", count(columns[columns.len() - 1].len())),
            )
        })?;
        progress.advance(rows as usize)?;
    }
    let later = header.elements[vertex + 1..]
        .iter()
        .map(|element| quoted(&element.name))
        .collect::<Vec<_>>()
        .join(", ");
    Ok(match left {
        None => vec![format!(
            "the file ends inside {later}; the points before that are whole"
        )],
        Some(left) if !body[body.len() - left..].trim_ascii().is_empty() => {
            vec![format!(
                "{} bytes follow what the header declares; if the picture looks wrong, the header does not match the data",
                count(left)
            )]
        }
        Some(_) => Vec::new(),
    })
}

/// What follows a whole element; `None` if the bytes run out.
fn walk<'a>(element: &Element, bytes: &'a [u8], take: impl FnMut(usize, f64)) -> Option<&'a [u8]> {
    if element.has_lists() {
        return walk_rows(element, element.rows, bytes, take);
    }
    bytes.get(
        usize::try_from(element.rows)
            .ok()?
            .checked_mul(element.least_row_bytes())?..,
    )
}

/// Gives `take` the scalars of `rows` rows with their column, and returns what follows.
fn walk_rows<'a>(
    element: &Element,
    rows: u64,
    mut bytes: &'a [u8],
    mut take: impl FnMut(usize, f64),
) -> Option<&'a [u8]> {
    for _ in 0..rows {
        let mut column = 0;
        for property in &element.properties {
            let scalar = property.count.unwrap_or(property.value);
            let value = scalar.read(bytes.split_off(..scalar.size)?);
            if property.count.is_some() {
                let items = (value >= 0.0).then_some(value as usize)?;
                bytes = bytes.get(items.checked_mul(property.value.size)?..)?;
            } else {
                take(column, value);
                column += 1;
            }
        }
    }
    Some(bytes)
}

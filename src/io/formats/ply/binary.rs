//! The body of a binary PLY file.

use super::element::{Element, Property, up_to_last_faces};
use super::header::Header;
use crate::Progress;
use crate::io::polygons::Polygons;
use crate::io::read_error::{ReadResult, ensure_format};
use crate::words::{count, quoted};

const ROWS_PER_REPORT: u64 = 16_384;

/// Fills `columns` from the vertices, and returns the faces and warnings.
pub(super) fn read(
    header: &Header,
    body: &[u8],
    columns: &mut [Vec<f64>],
    progress: &Progress,
) -> ReadResult<(Polygons, Vec<String>)> {
    let body = without_stray_line_feed(header, body);
    let leftover = skip(&header.elements, body);
    let fits_exactly = leftover.is_some_and(<[u8]>::is_empty);
    ensure_format!(
        fits_exactly || header.line_ending != b"\r\n" || !has_converted_line_endings(body),
        "its line endings were converted as if it were text, which damages binary data; \
         copy it again in binary mode"
    );
    read_vertices(header, body, columns, progress)?;
    let mut warnings = leftover_warnings(header, leftover);
    let elements = up_to_last_faces(&header.elements);
    // Part of a mesh's faces would give wrong lengths, where its points alone give rough ones.
    if leftover.is_none() && skip(elements, body).is_none() {
        warnings.push("the faces are cut short, and were left out; export the file again".into());
        return Ok((Polygons::default(), warnings));
    }
    Ok((read_faces(elements, body, progress)?, warnings))
}

/// Adds the `picked` rows to `columns`. `body` starts with all the `vertices`, which have no lists.
pub(super) fn read_some(
    vertices: &Element,
    body: &[u8],
    picked: &[usize],
    columns: &mut [Vec<f64>],
) {
    for row in picked {
        let bytes = &body[row * vertices.least_row_bytes()..];
        let store = |column: usize, value| columns[column].push(value);
        walk_rows(vertices, 1, bytes, store, |_, _| {});
    }
}

/// After a header of CR lines, an LF is data unless the sizes say otherwise.
fn without_stray_line_feed<'a>(header: &Header, body: &'a [u8]) -> &'a [u8] {
    let fits_exactly = |bytes| skip(&header.elements, bytes).is_some_and(<[u8]>::is_empty);
    if header.line_ending == b"\r"
        && let Some(rest) = body.strip_prefix(b"\n")
        && !fits_exactly(body)
        && fits_exactly(rest)
    {
        return rest;
    }
    body
}

/// Whether every LF has a CR before it, other than in one line ending after the data.
fn has_converted_line_endings(body: &[u8]) -> bool {
    let pairs = memchr::memmem::find_iter(body, b"\r\n").count();
    let line_feeds = memchr::memchr_iter(b'\n', body).count();
    let is_only_at_end = pairs == 1 && body.ends_with(b"\r\n");
    pairs > 0 && pairs == line_feeds && !is_only_at_end
}

fn read_vertices(
    header: &Header,
    body: &[u8],
    columns: &mut [Vec<f64>],
    progress: &Progress,
) -> ReadResult<()> {
    let vertices = header.vertices();
    let mut rest = skip(header.before_vertices(), body)
        .ok_or_else(|| header.cut_short("the file ends before them"))?;
    for first in (0..vertices.rows).step_by(ROWS_PER_REPORT as usize) {
        let rows = ROWS_PER_REPORT.min(vertices.rows - first);
        let store = |column: usize, value| columns[column].push(value);
        let Some(after) = walk_rows(vertices, rows, rest, store, |_, _| {}) else {
            let whole_rows = columns.last().map_or(0, Vec::len);
            return Err(header.cut_short(&format!("holds {}", count(whole_rows))));
        };
        rest = after;
        progress.advance(rows as usize)?;
    }
    Ok(())
}

/// `bytes` must hold all the elements.
fn read_faces(elements: &[Element], mut bytes: &[u8], progress: &Progress) -> ReadResult<Polygons> {
    let mut polygons = Polygons::default();
    for element in elements {
        let Some(list) = element.face_list() else {
            bytes = skip(std::slice::from_ref(element), bytes).unwrap_or_default();
            continue;
        };
        let scalar = element.properties[list.property].value;
        let mut take_list = |property: usize, items: &[u8]| {
            if property == list.property {
                let corners = items.chunks_exact(scalar.size);
                list.add(corners.map(|item| scalar.read(item)), &mut polygons);
            }
        };
        for first in (0..element.rows).step_by(ROWS_PER_REPORT as usize) {
            let rows = ROWS_PER_REPORT.min(element.rows - first);
            bytes = walk_rows(element, rows, bytes, |_, _| {}, &mut take_list).unwrap_or_default();
            progress.check()?;
        }
    }
    Ok(polygons)
}

/// `leftover` follows the last element, and is `None` if the bytes ran out before that.
fn leftover_warnings(header: &Header, leftover: Option<&[u8]>) -> Vec<String> {
    match leftover {
        None => {
            let later = header.after_vertices().iter();
            let names: Vec<String> = later.map(|element| quoted(&element.name)).collect();
            vec![format!(
                "the file ends inside {}; the points before that are whole",
                names.join(", ")
            )]
        }
        Some(bytes) if bytes.trim_ascii().is_empty() => Vec::new(),
        Some(bytes) => vec![format!(
            "{} bytes follow what the header declares; \
             if the picture looks wrong, the header does not match the data",
            count(bytes.len())
        )],
    }
}

/// What follows these whole elements; `None` if the bytes run out.
fn skip<'a>(elements: &[Element], mut bytes: &'a [u8]) -> Option<&'a [u8]> {
    for element in elements {
        if element.properties.iter().any(Property::is_list) {
            bytes = walk_rows(element, element.rows, bytes, |_, _| {}, |_, _| {})?;
        } else {
            let rows = usize::try_from(element.rows).ok()?;
            bytes = bytes.get(rows.checked_mul(element.least_row_bytes())?..)?;
        }
    }
    Some(bytes)
}

/// Gives `take` the scalars of `rows` rows with their column, and `take_list` each list's bytes
/// with its property. Returns what follows.
fn walk_rows<'a>(
    element: &Element,
    rows: u64,
    mut bytes: &'a [u8],
    mut take: impl FnMut(usize, f64),
    mut take_list: impl FnMut(usize, &[u8]),
) -> Option<&'a [u8]> {
    for _ in 0..rows {
        let mut column = 0;
        for (place, property) in element.properties.iter().enumerate() {
            let scalar = property.first_scalar();
            let value = scalar.read(bytes.split_off(..scalar.size)?);
            if property.is_list() {
                let items = (value >= 0.0).then_some(value as usize)?;
                let size = items.checked_mul(property.value.size)?;
                take_list(place, bytes.split_off(..size)?);
            } else {
                take(column, value);
                column += 1;
            }
        }
    }
    Some(bytes)
}

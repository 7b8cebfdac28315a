//! Which array of an archive holds the points, and which others are their fields.

use super::archive::{Archive, NamedArray};
use crate::Progress;
use crate::io::columns;
use crate::io::dataset::Dataset;
use crate::io::links::Links;
use crate::io::names::is_class_name;
use crate::io::options::ReadOptions;
use crate::io::read_error::{ReadError, ReadResult, bad_format, ensure_format};
use crate::io::reader::Contents;
use crate::io::table::Table;
use crate::words::{listed, quoted};

/// The surest first.
const POINT_NAMES: &str = "data points xyz vertices verts coords positions x features embeddings";
/// How the names start of arrays that are no points, however large.
const ATTRIBUTE_PREFIXES: [&str; 3] = ["normal", "colo", "face"];
/// A wider array does not become fields.
const MOST_FIELD_COLUMNS: usize = 4;

/// `links` are the stored neighbours that were taken out of `archive`.
pub(super) fn read(
    mut archive: Archive<'_>,
    links: Option<Links>,
    progress: &Progress,
) -> ReadResult<Contents> {
    let Some(place) = find_points(&archive.arrays, links.is_some()) else {
        let rows = links.as_ref().ok_or_else(|| no_array(&archive))?.len();
        let extras = extras(&archive, rows, None, progress)?;
        return Ok(finish(Dataset::without_coordinates(rows), extras, links));
    };
    let NamedArray { name, array } = archive.arrays.remove(place);
    let extras = extras(&archive, array.rows(), Some(name), progress)?;
    if let Some(shape) = array.image_shape() {
        let dataset = array.images(shape)?.into_dataset()?;
        return Ok(finish(dataset, extras, links));
    }
    let mut table = Table {
        columns: array.columns(name, progress)?,
        warnings: extras.warnings,
        ..Table::default()
    };
    ensure_format!(
        table.rows() == array.rows() || extras.columns.is_empty(),
        "{} has shape {:?}; save it with one row per point",
        quoted(name),
        array.shape
    );
    if array.shape.len() > 1 {
        table.coordinates = Some(table.columns.len());
    }
    table.columns.extend(extras.columns);
    if links.is_none() {
        return Ok(Contents::Table(table));
    }
    let dataset = columns::into_dataset(table, &ReadOptions::default(), progress)?;
    Ok(finish(dataset, Table::default(), links))
}

fn no_array(archive: &Archive<'_>) -> ReadError {
    match archive.unread.first() {
        Some(error) => error.clone(),
        None => bad_format!(
            "is a zip archive with no NumPy array in it; unpack it, or save a spreadsheet as CSV"
        ),
    }
}

/// The array with a name for points, or else the largest.
fn find_points(arrays: &[NamedArray<'_>], has_links: bool) -> Option<usize> {
    let has_columns = |named: &NamedArray<'_>| named.array.shape.len() > 1;
    for name in POINT_NAMES.split(' ') {
        let found = arrays
            .iter()
            .position(|named| named.name.eq_ignore_ascii_case(name) && has_columns(named));
        if found.is_some() {
            return found;
        }
    }
    // Reversed, so that the first of equals wins.
    let largest = (0..arrays.len()).rev().max_by_key(|&place| {
        let NamedArray { name, array } = &arrays[place];
        let starts_with = |prefix: &&str| name.starts_with(prefix);
        (!ATTRIBUTE_PREFIXES.iter().any(starts_with), array.len())
    })?;
    // Beside stored neighbours, a single column is a field.
    (!has_links || has_columns(&arrays[largest])).then_some(largest)
}

/// Columns from the arrays that have a few values for each of `rows`, and warnings for the rest.
fn extras(
    archive: &Archive<'_>,
    rows: usize,
    points_name: Option<&str>,
    progress: &Progress,
) -> ReadResult<Table> {
    let mut extras = Table::default();
    let mut left_out = Vec::new();
    for NamedArray { name, array } in &archive.arrays {
        let is_narrow = array.shape.len() <= 2 && array.len() <= MOST_FIELD_COLUMNS * rows;
        if array.rows() == rows && is_narrow {
            extras.columns.extend(array.columns(name, progress)?);
        } else {
            left_out.push(name);
        }
    }
    for problem in &archive.unread {
        extras.warnings.push(format!("left out {problem}"));
    }
    if let Some(name) = points_name
        && !left_out.is_empty()
    {
        extras.warnings.push(format!(
            "the points were taken from {}; left out: {}",
            quoted(name),
            listed(left_out)
        ));
    }
    Ok(extras)
}

fn finish(mut dataset: Dataset, extras: Table, links: Option<Links>) -> Contents {
    let fields = &mut dataset.cloud.fields;
    fields.extend(extras.columns.into_iter().map(|column| column.field));
    let classes = fields.iter().find(|field| is_class_name(&field.name));
    dataset.label_column = classes.map(|field| field.name.clone());
    dataset.warnings.extend(extras.warnings);
    dataset.links = links;
    dataset.into()
}

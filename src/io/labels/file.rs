//! From a file to a label for each point.

use super::cells::{Cells, table_in};
use super::{by_name, by_position};
use crate::cloud::{Field, Labels};
use crate::io::bytes::{extension, read_file, unpacked};
use crate::io::dataset::Dataset;
use crate::io::fingerprint::Fingerprint;
use crate::io::formats::npy;
use crate::io::read_error::{ReadResult, ensure_format};
use crate::{Progress, Result};
use serde::{Deserialize, Serialize};
use std::path::Path;

/// How a file's labels find their rows.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Join {
    /// By name, if the file names rows.
    #[default]
    Auto,
    Name,
    /// In order, or by row numbers.
    Position,
}

pub(crate) struct LabelFile {
    pub(crate) labels: Labels,
    pub(crate) fingerprint: Fingerprint,
    /// How the rows were matched, unless there was only one way.
    pub(crate) note: Option<String>,
}

/// A label for each point of `data`, from a file with one per data row, or with rows of a name or
/// an index and a label.
pub(crate) fn read_labels(
    path: &Path,
    data: &Dataset,
    join: Join,
    progress: &Progress,
) -> Result<LabelFile> {
    let bytes = read_file(path, progress)?;
    labels_in(bytes, path, data, join, progress)
}

fn labels_in(
    bytes: Vec<u8>,
    path: &Path,
    data: &Dataset,
    join: Join,
    progress: &Progress,
) -> Result<LabelFile> {
    let fingerprint = Fingerprint::of(&bytes);
    let (by_point, note) = names_by_point(bytes, &extension(path), data, join, progress)
        .map_err(|error| error.in_file(path))?;
    Ok(LabelFile {
        labels: Labels::from_column(by_point.into_iter(), progress)?,
        fingerprint,
        note,
    })
}

pub(crate) struct FieldFile {
    pub(crate) field: Field,
    pub(crate) fingerprint: Fingerprint,
    pub(crate) note: Option<String>,
}

/// As [`read_labels`], for a column that may hold measurements.
pub(crate) fn read_field(
    path: &Path,
    name: String,
    data: &Dataset,
    join: Join,
    progress: &Progress,
) -> Result<FieldFile> {
    let bytes = read_file(path, progress)?;
    if join != Join::Name
        && let Some(numbers) = plain_numbers(&bytes, data, progress)
    {
        return Ok(FieldFile {
            field: Field::from_numbers(name, numbers),
            fingerprint: Fingerprint::of(&bytes),
            note: None,
        });
    }
    let found = labels_in(bytes, path, data, join, progress)?;
    Ok(FieldFile {
        field: Field::of_cells(name, found.labels),
        fingerprint: found.fingerprint,
        note: found.note,
    })
}

/// Each point's number, if this is an array of one for each row. Going by way of text takes seconds.
fn plain_numbers(bytes: &[u8], data: &Dataset, progress: &Progress) -> Option<Vec<f64>> {
    if !bytes.starts_with(npy::MAGIC) {
        return None;
    }
    let table = table_in(bytes.to_vec(), "npy", progress).ok()?;
    let [column] = &table.columns[..] else {
        return None;
    };
    let by_row = column.field.numbers()?;
    if table.has_header() || by_row.len() != data.row_count() {
        return None;
    }
    let number_of = |point| by_row[data.cloud.row(point)];
    Some((0..data.cloud.len()).map(number_of).collect())
}

fn names_by_point(
    bytes: Vec<u8>,
    extension: &str,
    data: &Dataset,
    join: Join,
    progress: &Progress,
) -> ReadResult<(Vec<String>, Option<String>)> {
    let bytes = unpacked(bytes, progress)?;
    let mut note = None;
    if join != Join::Position {
        let cells = Cells::of(&bytes, extension, progress)?;
        if let Some((names, note)) = by_name::join(&cells, &data.cloud, progress)? {
            return Ok((names, Some(note)));
        }
        ensure_format!(
            join == Join::Auto,
            "no column of it names the rows; add one, or match by position (--join position)"
        );
        note = by_name::unmatched_names(&cells, &data.cloud)?;
    }
    let names = by_position::names_by_point(bytes, extension, data, progress)?;
    Ok((names, note))
}

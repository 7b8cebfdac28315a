//! Features that come in a file of their own, and which point each of its rows belongs to.

use super::dataset::Dataset;
use super::fingerprint::Fingerprint;
use super::options::ReadOptions;
use super::path_names::{Pairing, pair_by_path};
use super::read::read;
use super::read_error::{ReadResult, bad_format, ensure_format};
use crate::cloud::{Cloud, Field};
use crate::words::{count, counted, quoted};
use crate::{Progress, Result};
use ndarray::Axis;
use std::path::Path;

pub(crate) struct AttachedFeatures {
    /// Without the points that the file has no row for.
    pub(crate) dataset: Dataset,
    pub(crate) fingerprint: Fingerprint,
    /// What had to be guessed.
    pub(crate) notes: Vec<String>,
    /// Why the results may not be of the points that were meant.
    pub(crate) cautions: Vec<String>,
}

/// `data`, with the coordinates of any table or array as its points' features.
pub(crate) fn attach_features(
    path: &Path,
    data: &Dataset,
    progress: &Progress,
) -> Result<AttachedFeatures> {
    let options = ReadOptions {
        fill_empty_cells: Some(false),
        ..ReadOptions::default()
    };
    let file = read(path, &options, progress)?;
    let (partners, column) = partners(&file, data).map_err(|error| error.in_file(path))?;
    progress.check()?;
    let kept = Vec::from_iter((0..partners.len()).filter(|&point| partners[point].is_some()));
    let mut dataset = match kept.len() < partners.len() {
        true => data.with_part(data.cloud.subset(&kept)),
        false => data.clone(),
    };
    let mut cautions = Vec::from_iter(missing_rows(&data.cloud, &partners));
    let rows = Vec::from_iter(partners.into_iter().flatten());
    let features = file.cloud.points.select(Axis(0), &rows);
    dataset.cloud = dataset.cloud.with_features(features)?;

    let how = match (column, data.cloud.name_of(0)) {
        (Some(column), _) => {
            let (left, all) = (count(kept.len()), counted(data.cloud.len(), "point"));
            format!("by {}, for {left} of the {all}", quoted(column.name()))
        }
        (None, first_name) => {
            cautions.extend(first_name.map(|name| {
                format!(
                    "names no rows, so they were taken in the points' order, from {} on; \
                     add a column of names to be sure",
                    quoted(&name)
                )
            }));
            "to the rows in order".to_owned()
        }
    };
    let width = counted(file.cloud.dimensions(), "feature");
    let mut notes = vec![format!("{width} were matched {how}")];
    // The options that such a warning advises are for the points' own file.
    let fact = |warning: &String| warning.split("; ").next().unwrap_or_default().to_owned();
    notes.extend(file.warnings.iter().map(fact));
    Ok(AttachedFeatures {
        dataset,
        fingerprint: file.fingerprint,
        notes,
        cautions,
    })
}

fn missing_rows(cloud: &Cloud, partners: &Pairing) -> Option<String> {
    let first = partners.iter().position(Option::is_none)?;
    let missing = partners.iter().filter(|partner| partner.is_none()).count();
    Some(format!(
        "has no features for {}, first {}; such points are left out until it has",
        counted(missing, "point"),
        cloud.row_and_name(first)
    ))
}

/// For each point of `data`, its point in `file`, of which there is at least one; and the column that names them.
fn partners<'a>(file: &'a Dataset, data: &Dataset) -> ReadResult<(Pairing, Option<&'a Field>)> {
    ensure_format!(
        file.cloud.dimensions() > 0,
        "holds a network and no features; choose a file with a row of numbers for each point"
    );
    if let Some(own_names) = data.cloud.name_field()
        && let Some((pairing, column)) = by_name(&file.cloud, own_names)?
    {
        return Ok((pairing, Some(column)));
    }
    Ok((in_order(file, data)?, None))
}

/// By the column that names the most points. `None` if the file names no rows.
fn by_name<'a>(file: &'a Cloud, own_names: &Field) -> ReadResult<Option<(Pairing, &'a Field)>> {
    let matched = |pairing: &Pairing| pairing.iter().flatten().count();
    let mut best: Option<(Pairing, &Field)> = None;
    for column in file.fields() {
        let pairing = match pair_by_path(own_names, column) {
            Err(error) if file.name_field() == Some(column) => return Err(error),
            // A column of classes may well repeat a picture's name.
            other => other.unwrap_or_default(),
        };
        // A column that counts the rows is not meant to name `7.jpg`.
        let fits = column.is_text() || matched(&pairing) == column.len() && !counts_rows(column);
        if fits && matched(&pairing) > best.as_ref().map_or(0, |(best, _)| matched(best)) {
            best = Some((pairing, column));
        }
    }
    match (best, file.name_of(0)) {
        (None, Some(example)) => Err(bad_format!(
            "none of its names, such as {}, is among the rows', such as {}; \
             choose the features of these points, or save them in order and without names",
            quoted(&example),
            quoted(&own_names.as_written(0))
        )),
        (best, _) => Ok(best),
    }
}

fn counts_rows(column: &Field) -> bool {
    let counts_from = |first: usize| {
        (0..column.len()).all(|row| column.as_written(row) == (first + row).to_string())
    };
    counts_from(0) || counts_from(1)
}

/// The file may have a row for each that was skipped in `data`, or not.
fn in_order(file: &Dataset, data: &Dataset) -> ReadResult<Pairing> {
    let (rows, cloud) = (file.row_count(), &data.cloud);
    ensure_format!(
        rows == cloud.len() || rows == data.row_count(),
        "has {}, for {}; give each point one row, or add a column of their names",
        counted(rows, "row"),
        counted(cloud.len(), "point")
    );
    let row_for = |point: usize| match rows == cloud.len() {
        true => point,
        false => cloud.row(point),
    };
    let pairing =
        Pairing::from_iter((0..cloud.len()).map(|point| file.cloud.index_of_row(row_for(point))));
    ensure_format!(
        pairing.iter().any(Option::is_some),
        "has no numbers for any of the points; make the features again"
    );
    Ok(pairing)
}

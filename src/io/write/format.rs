//! Choosing a writer by the file's extension.

use super::atomic::write_atomically;
use super::rows::Rows;
use super::{csv, las, npy, ply};
use crate::cloud::{Cloud, Field};
use crate::error::ensure;
use crate::io::dataset::Dataset;
use crate::{Error, Progress, Result};
use std::path::Path;

/// Writes a cloud's coordinates and fields, and `results` after them, in the format that the
/// extension names: `csv`, `ply`, `npy`, `las` or `laz`. The file appears whole or not at all.
///
/// ```
/// use peikonal::{Progress, cloud::{Cloud, Field}, io};
///
/// let cloud = Cloud::new(ndarray::array![[0.0, 0.1], [2.0, 3.0]])?;
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("result.csv");
/// let u = Field::from_numbers("u", vec![0.0, f64::INFINITY]);
/// io::write(&path, &cloud, &[u], &Progress::new())?;
/// assert_eq!(std::fs::read_to_string(path)?, "x,y,u\n0,0.1,0\n2,3,inf\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Of the kind [`InvalidInput`](crate::ErrorKind::InvalidInput) if the extension is another or a
/// result's length is not the cloud's, [`NotFound`](crate::ErrorKind::NotFound) if the folder does
/// not exist, and [`Unwritable`](crate::ErrorKind::Unwritable) if the file cannot be written; and
/// on cancelling.
pub fn write(
    path: impl AsRef<Path>,
    cloud: &Cloud,
    results: &[Field],
    progress: &Progress,
) -> Result<()> {
    ensure!(
        results.iter().all(|field| field.len() == cloud.len()),
        "every result needs one value per point"
    );
    whole_cloud(cloud, results).write_points(path.as_ref(), progress)
}

/// The points with every field. Once some are gone, each also has its row in the file.
pub(crate) fn write_points(
    path: &Path,
    dataset: &Dataset,
    unit: Option<&str>,
    progress: &Progress,
) -> Result<()> {
    let rows = Rows {
        indexed: dataset.removed_rows > 0,
        unit,
        ..whole_cloud(dataset.cloud(), &[])
    };
    rows.write_points(path, progress)
}

fn whole_cloud<'a>(cloud: &'a Cloud, results: &'a [Field]) -> Rows<'a> {
    Rows {
        cloud,
        fields: cloud.fields.iter().chain(results).collect(),
        indexed: false,
        all_coordinates: true,
        only: None,
        colours: cloud.colours.as_deref(),
        unit: cloud.unit(),
        positions: None,
    }
}

/// `None` unless the name is that of a LAS or a LAZ file.
fn is_compressed_las(path: &Path) -> Option<bool> {
    match path.extension()?.to_ascii_lowercase().to_str()? {
        "las" => Some(false),
        "laz" => Some(true),
        _ => None,
    }
}

pub(crate) fn check_name_for_points(path: &Path) -> Result<()> {
    if is_compressed_las(path).is_none() && Format::of(path).is_err() {
        return Err(Error::file(
            path,
            "the name must end in .csv, .ply or .npy, or .las or .laz",
        ));
    }
    Ok(())
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Csv,
    Ply,
    Npy,
}

impl Format {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        match extension.to_lowercase().as_str() {
            "csv" => Ok(Self::Csv),
            "ply" => Ok(Self::Ply),
            "npy" => Ok(Self::Npy),
            _ => Err(Error::file(path, "the name must end in .csv, .ply or .npy")),
        }
    }
}

impl Rows<'_> {
    fn write_points(&self, path: &Path, progress: &Progress) -> Result<()> {
        check_name_for_points(path)?;
        let Some(is_compressed) = is_compressed_las(path) else {
            return self.write(path, progress);
        };
        progress.begin("Writing", self.len())?;
        write_atomically(path, |out| las::write(self, is_compressed, out, progress))
    }

    pub(crate) fn write(&self, path: &Path, progress: &Progress) -> Result<()> {
        let format = Format::of(path)?;
        progress.begin("Writing", self.len())?;
        write_atomically(path, |out| match format {
            Format::Csv => csv::write(self, out, progress),
            Format::Ply => ply::write(self, out, progress),
            Format::Npy => npy::write(self, out, progress),
        })
    }
}

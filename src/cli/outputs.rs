//! The files named with `--output`, and what goes in each.

use super::failure::Failure;
use crate::figure::FigureFormat;
use crate::io::{self, Format};
use crate::scene::{Scene, Tab, file};
use crate::{Error, ErrorKind};
use std::path::Path;

#[derive(Clone, Copy)]
pub(super) enum OutputKind {
    Numbers,
    Measurements,
    Paths,
    Isolines,
    Figure,
    Scene,
}

/// Refuses a missing folder, a folder in the file's place, and the scene's own input.
pub(super) fn check_place(path: &Path, scene: &Scene) -> Result<(), Failure> {
    if path.is_dir() {
        let problem = "cannot be written: it is a folder; choose another name";
        return Err(Error::file_of_kind(ErrorKind::Unwritable, path, problem).into());
    }
    if let Some(folder) = path.parent()
        && !folder.as_os_str().is_empty()
        && !folder.is_dir()
    {
        let problem = "cannot be written: its folder does not exist; create it first";
        return Err(Error::file_of_kind(ErrorKind::NotFound, path, problem).into());
    }
    Ok(file::refuse_to_overwrite_input(scene, path)?)
}

impl OutputKind {
    /// Refuses a name of no known kind.
    pub(super) fn of(path: &Path, tab: Tab) -> Result<Self, Failure> {
        // A study's numbers are a table, not one value per point.
        let only_csv = tab == Tab::Studies;
        if let Ok(format) = Format::of(path)
            && (format == Format::Csv || !only_csv)
        {
            return Ok(Self::Numbers);
        }
        if FigureFormat::of(path).is_ok() {
            return Ok(Self::Figure);
        }
        if io::extension(path) == file::EXTENSION {
            return Ok(Self::Scene);
        }
        let numbers = if only_csv {
            ".csv"
        } else {
            ".csv, .ply or .npy"
        };
        Err(Failure::Usage(format!(
            "{}: the name must end in {numbers} for numbers, \
             .png, .svg, .pdf or .gif for a figure, or .peikonal",
            path.display()
        )))
    }
}

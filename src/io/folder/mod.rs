//! A folder as one labelled set of images.

mod batches;
mod pictures;

use super::dataset::Dataset;
use super::options::ReadOptions;
use super::read_error::{ReadResult, ensure_format};
use crate::{Error, ErrorKind, Progress, Result};
use std::io;
use std::path::{Path, PathBuf};

const DEEPEST_FOLDER: usize = 4;

pub(super) fn read(
    folder: &Path,
    options: &ReadOptions,
    progress: &Progress,
) -> ReadResult<Dataset> {
    let mut files = Vec::new();
    list_files(folder, 0, &mut files)?;
    if let Some(dataset) = batches::read(&files, options, progress)? {
        return Ok(dataset);
    }
    files.retain(|path| pictures::is_picture(path));
    ensure_format!(
        !files.is_empty(),
        "this folder holds no PNG or JPEG images, IDX files or CIFAR-10 batches; \
         open a file inside it"
    );
    pictures::read(folder, &files, progress)
}

/// Adds the files under `folder`, in order of name, without hidden ones.
fn list_files(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> Result<()> {
    let entries = visible_entries(folder).map_err(|error| {
        let problem = format!("cannot be listed ({error}); check its permissions");
        Error::file_of_kind(ErrorKind::Unreadable, folder, problem)
    })?;
    for path in entries {
        if path.is_file() {
            files.push(path);
        } else if path.is_dir() && depth < DEEPEST_FOLDER {
            list_files(&path, depth + 1, files)?;
        }
    }
    Ok(())
}

fn visible_entries(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = Vec::new();
    for entry in std::fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name();
        if !name.as_encoded_bytes().starts_with(b".") && name != "__MACOSX" {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}

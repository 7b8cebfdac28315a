//! A set of images that comes in a few files of many each: IDX files, or CIFAR-10's batches.

use crate::io::bytes::{extension, lower_case_name, read_file, unpacked};
use crate::io::dataset::Dataset;
use crate::io::fingerprint::Fingerprint;
use crate::io::formats::{cifar, idx};
use crate::io::images::Images;
use crate::io::options::ReadOptions;
use crate::io::read_error::ReadResult;
use crate::{Progress, Result};
use std::path::{Path, PathBuf};

/// All the batches among `files` as one dataset; `None` if there are none.
pub(super) fn read(
    files: &[PathBuf],
    options: &ReadOptions,
    progress: &Progress,
) -> ReadResult<Option<Dataset>> {
    let mut batches = in_reading_order(files, is_idx_images);
    let are_idx = !batches.is_empty();
    if !are_idx {
        batches = in_reading_order(files, is_cifar_batch);
    }
    let [first, rest @ ..] = &batches[..] else {
        return Ok(None);
    };
    let mut fingerprint = Fingerprint::default();
    let mut load = |path: &Path| {
        let bytes = read_file(path, progress)?;
        fingerprint = fingerprint.and(&bytes);
        unpacked(bytes, progress).map_err(|error| error.in_file(path))
    };
    let parse = if are_idx { idx::images } else { cifar::images };
    let mut read_batch = |path: &Path| -> Result<Images> {
        let mut images = parse(&load(path)?).map_err(|error| error.in_file(path))?;
        if are_idx && let Some(path) = find_idx_labels(files, path) {
            let labels = idx::labels(&load(path)?, images.len());
            images.labels = labels.map_err(|error| error.in_file(path))?;
        }
        Ok(images)
    };
    let mut images = read_batch(first)?;
    let mut spans = vec![(0, images.pixels.len())];
    for batch in rest {
        let more = read_batch(batch)?;
        // Kaggle's MNIST has each file twice, under two names.
        let is_a_copy = |&(start, end): &(usize, usize)| images.pixels[start..end] == more.pixels;
        if !options.takes_sets_as_stored && spans.iter().any(is_a_copy) {
            continue;
        }
        spans.push((images.pixels.len(), images.pixels.len() + more.pixels.len()));
        images.append(more).map_err(|error| error.in_file(batch))?;
    }
    let mut dataset = images.into_dataset()?;
    dataset.fingerprint = fingerprint;
    Ok(Some(dataset))
}

fn is_idx_images(path: &Path) -> bool {
    let name = lower_case_name(path);
    name.contains("images") && name.contains("idx")
}

fn is_cifar_batch(path: &Path) -> bool {
    lower_case_name(path).contains("batch") && extension(path) == "bin"
}

/// Training images come first, as in the published order; an unpacked copy hides its archive.
fn in_reading_order(files: &[PathBuf], is_wanted: fn(&Path) -> bool) -> Vec<&Path> {
    let is_hidden =
        |path: &Path| lower_case_name(path).ends_with(".gz") && path.with_extension("").is_file();
    let mut found: Vec<&Path> = files.iter().map(PathBuf::as_path).collect();
    found.retain(|path| is_wanted(path) && !is_hidden(path));
    found.sort_by_key(|path| !lower_case_name(path).contains("train"));
    found
}

/// `train-labels-idx1-ubyte` beside `train-images-idx3-ubyte`, either of them gzipped or not.
fn find_idx_labels<'a>(files: &'a [PathBuf], images: &Path) -> Option<&'a Path> {
    let unpacked_name = |path: &Path| lower_case_name(path).trim_end_matches(".gz").to_owned();
    let wanted = unpacked_name(images)
        .replace("images", "labels")
        .replace("idx3", "idx1");
    let mut paths = files.iter().map(PathBuf::as_path);
    paths.find(|path| path.parent() == images.parent() && unpacked_name(path) == wanted)
}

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

struct Batch<'a> {
    images: &'a Path,
    parse: fn(&[u8]) -> ReadResult<Images>,
    /// An IDX file of labels.
    labels: Option<&'a Path>,
}

/// All the batches among `files` as one dataset; `None` if there are none.
pub(super) fn read(
    files: &[PathBuf],
    options: &ReadOptions,
    progress: &Progress,
) -> ReadResult<Option<Dataset>> {
    let batches = find_batches(files);
    let [first, rest @ ..] = &batches[..] else {
        return Ok(None);
    };
    let mut loader = Loader {
        fingerprint: Fingerprint::default(),
        progress,
    };
    let mut images = loader.read_batch(first)?;
    let mut spans = vec![(0, images.pixels.len())];
    for batch in rest {
        let more = loader.read_batch(batch)?;
        // Kaggle's MNIST has each file twice, under two names.
        let is_a_copy = |&(start, end): &(usize, usize)| images.pixels[start..end] == more.pixels;
        if !options.takes_sets_as_stored && spans.iter().any(is_a_copy) {
            continue;
        }
        spans.push((images.pixels.len(), images.pixels.len() + more.pixels.len()));
        images
            .append(more)
            .map_err(|error| error.in_file(batch.images))?;
    }
    let mut dataset = images.into_dataset()?;
    dataset.fingerprint = loader.fingerprint;
    Ok(Some(dataset))
}

/// The IDX files, or if there are none, CIFAR-10's.
fn find_batches(files: &[PathBuf]) -> Vec<Batch<'_>> {
    let mut batches = Vec::new();
    for images in in_reading_order(files, is_idx_images) {
        batches.push(Batch {
            images,
            parse: idx::images,
            labels: find_idx_labels(files, images),
        });
    }
    if batches.is_empty() {
        for images in in_reading_order(files, is_cifar_batch) {
            batches.push(Batch {
                images,
                parse: cifar::images,
                labels: None,
            });
        }
    }
    batches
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

/// Reads files, and keeps one fingerprint of them all.
struct Loader<'a> {
    fingerprint: Fingerprint,
    progress: &'a Progress,
}

impl Loader<'_> {
    fn read_batch(&mut self, batch: &Batch<'_>) -> Result<Images> {
        let mut images = self.read(batch.images, batch.parse)?;
        if let Some(path) = batch.labels {
            images.labels = self.read(path, |bytes| idx::labels(bytes, images.len()))?;
        }
        Ok(images)
    }

    fn read<T>(&mut self, path: &Path, parse: impl Fn(&[u8]) -> ReadResult<T>) -> Result<T> {
        let bytes = read_file(path, self.progress)?;
        self.fingerprint = self.fingerprint.and(&bytes);
        unpacked(bytes, self.progress)
            .and_then(|bytes| parse(&bytes))
            .map_err(|error| error.in_file(path))
    }
}

//! From a path or from bytes to a dataset.

use super::bytes::{extension, read_file};
use super::dataset::Dataset;
use super::fingerprint::Fingerprint;
use super::links::Links;
use super::options::ReadOptions;
use super::read_error::ReadResult;
use super::reader::Contents;
use super::{columns, folder, formats, network, text};
use crate::cloud::Cloud;
use crate::{Progress, Result};
use std::path::Path;

/// Reads a point cloud, a graph or an image set, from a file or a folder. The format is found from
/// the content.
///
/// ```
/// use peikonal::{Progress, io};
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("scan.csv");
/// std::fs::write(&path, "name;Y;X\nfirst;1,5;2\nsecond;;3\n")?;
/// let data = io::read(&path, &io::ReadOptions::default(), &Progress::new())?;
/// assert_eq!(data.cloud().point(0), [2.0, 1.5]);
/// assert_eq!(data.skipped_rows(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::File`](crate::Error::File), naming the place and the remedy, for anything that cannot
/// be read whole; and on cancelling. Its [`kind`](crate::Error::kind) is `NotFound`, `Unreadable`,
/// `BadFormat`, `TooLarge`, or `InvalidInput` for `options` that name a column, an encoding or a
/// separator that cannot be.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions, progress: &Progress) -> Result<Dataset> {
    let path = path.as_ref();
    if path.is_dir() {
        return folder::read(path, options, progress).map_err(|error| error.in_file(path));
    }
    let bytes = read_file(path, progress)?;
    let fingerprint = Fingerprint::of(&bytes);
    let mut dataset = parse_dataset(bytes, &extension(path), options, progress)
        .map_err(|error| error.in_file(path))?;
    dataset.fingerprint = fingerprint;
    Ok(dataset)
}

/// Reads the content of a file that is already in memory. `extension`, such as `"xyz"`, settles
/// what the content cannot, and may be empty.
///
/// # Errors
/// With the messages of [`read`], without the file's name. The bytes are an argument here, so bad
/// ones give [`Error::Invalid`](crate::Error::Invalid), whose [`kind`](crate::Error::kind) is
/// `InvalidInput` and never `BadFormat`. A table or graph that is too large as a whole gives
/// [`Error::TooLarge`](crate::Error::TooLarge); one line, edge or archived array past a limit, or
/// more than 16 GiB unpacked, gives `Error::Invalid` too. [`read`] tells all of these apart.
pub fn parse(
    bytes: Vec<u8>,
    extension: &str,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<Dataset> {
    parse_dataset(bytes, extension, options, progress).map_err(|error| error.without_file())
}

fn parse_dataset(
    bytes: Vec<u8>,
    extension: &str,
    options: &ReadOptions,
    progress: &Progress,
) -> ReadResult<Dataset> {
    let table = match formats::parse(bytes, extension, options, progress)? {
        Contents::Table(table) => table,
        Contents::Dataset(dataset) => return Ok(*dataset),
    };
    match network::opened_directly(&table, extension, options, progress)? {
        Some(network) => Ok(network),
        None => columns::into_dataset(table, options, progress),
    }
}

pub(crate) struct EdgeFile {
    pub(crate) links: Links,
    pub(crate) fingerprint: Fingerprint,
    pub(crate) warnings: Vec<String>,
}

/// Reads a file as the edges of a graph on `cloud`, whatever its columns are called. Of the
/// `options`, only those about edges apply.
pub(crate) fn read_links(
    path: &Path,
    cloud: &Cloud,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<EdgeFile> {
    let bytes = read_file(path, progress)?;
    let fingerprint = Fingerprint::of(&bytes);
    let options = ReadOptions {
        costs: options.costs,
        undirected: options.undirected,
        ..ReadOptions::default()
    };
    let mut warnings = Vec::new();
    let links = formats::parse(bytes, &extension(path), &options, progress).and_then(|contents| {
        match contents {
            Contents::Table(table) => {
                network::given_to_a_cloud(&table, cloud, &options, &mut warnings, progress)
            }
            Contents::Dataset(dataset) => dataset.links.ok_or_else(network::edges::no_edges),
        }
    });
    Ok(EdgeFile {
        links: links.map_err(|error| error.in_file(path))?,
        fingerprint,
        warnings,
    })
}

/// Text in whatever encoding an editor saved it.
pub(crate) fn decode_text(bytes: &[u8]) -> Result<String> {
    let decoded = text::decode(bytes, None).map_err(|error| error.without_file())?;
    Ok(decoded.text.into_owned())
}

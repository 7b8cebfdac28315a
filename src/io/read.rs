//! From a path or from bytes to a dataset.

use super::bytes::{extension, read_file};
use super::dataset::Dataset;
use super::fingerprint::Fingerprint;
use super::links::Links;
use super::options::ReadOptions;
use super::read_error::ReadResult;
use super::reader::{Contents, RawFile};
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
    read_watched(path.as_ref(), options, progress, None)
}

/// Like [`read`]. Of a large scan, `show` is first given a thin sample.
pub(crate) fn read_watched(
    path: &Path,
    options: &ReadOptions,
    progress: &Progress,
    show: Option<&dyn Fn(Dataset)>,
) -> Result<Dataset> {
    if path.is_dir() {
        return folder::read(path, options, progress).map_err(|error| error.in_file(path));
    }
    let bytes = read_file(path, progress)?;
    // Whatever is wrong with the sample, reading the whole will say.
    if let Some(show) = show
        && let Ok(Some(sample)) = glimpse(&bytes, &extension(path), options, &progress.quiet())
    {
        show(sample);
    }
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

fn glimpse(
    bytes: &[u8],
    extension: &str,
    options: &ReadOptions,
    progress: &Progress,
) -> ReadResult<Option<Dataset>> {
    let Some(table) = formats::glimpse(&RawFile::new(bytes, extension, options, progress))? else {
        return Ok(None);
    };
    if network::opened_directly(&table, extension, options, progress)?.is_some() {
        return Ok(None);
    }
    let sample = columns::into_dataset(table, options, progress)?;
    Ok((2..=3)
        .contains(&sample.cloud.dimensions())
        .then_some(sample))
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::io::glimpse::{FEWEST_POINTS, POINTS};
    use ndarray::Array2;
    use std::cell::RefCell;

    #[test]
    fn a_large_scan_is_first_shown_by_points_from_all_over_it() {
        const SIDE: usize = 1500;
        const { assert!((SIDE * SIDE) as u64 > FEWEST_POINTS) };
        let height = |x: f64, y: f64| (x + 2.0 * y) / 8.0;
        let place = |point: usize| [point % SIDE, point / SIDE].map(|step| 1e6 + step as f64 / 8.0);
        let points = Array2::from_shape_fn((SIDE * SIDE, 3), |(point, axis)| {
            let [x, y] = place(point);
            [x, y, height(x, y)][axis]
        });
        let cloud = Cloud::new(points).unwrap();
        let (folder, progress) = (tempfile::tempdir().unwrap(), Progress::new());
        for name in ["in.ply", "in.las", "in.laz", "in.csv"] {
            let path = folder.path().join(name);
            crate::io::write(&path, &cloud, &[], &progress).unwrap();
            let shown = RefCell::new(None);
            let show = |sample: Dataset| drop(shown.replace(Some(sample.cloud)));
            let whole = read_watched(&path, &ReadOptions::default(), &progress, Some(&show));
            assert_eq!(whole.unwrap().cloud.len(), cloud.len());

            let sample = shown.take().expect(name);
            assert!((POINTS / 2..=2 * POINTS).contains(&sample.len()), "{name}");
            for point in sample.points.rows() {
                assert!(
                    (point[2] - height(point[0], point[1])).abs() < 1e-2,
                    "{name}"
                );
            }
            let [_, low, high] = sample.centroid_and_bounds(Cloud::point);
            assert!(
                (0..2).all(|axis| high[axis] - low[axis] > 0.9 * SIDE as f64 / 8.0),
                "{name}"
            );
        }
    }
}

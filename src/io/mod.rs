//! Reading and writing files. `docs/formats.md` says what each format may hold.

mod bytes;
mod columns;
mod edges;
mod folder;
mod images;
mod label_file;
mod npy;
mod npz;
mod number;
mod ply;
mod scalar;
mod table;
mod text;
mod write;

pub(crate) use bytes::{Fingerprint, extension, read_file, write_atomically};
pub(crate) use edges::Links;
pub(crate) use label_file::read_labels;
pub(crate) use table::Preview;
pub use write::write;
pub(crate) use write::{Format, Rows, write_csv_table};

use crate::cloud::Cloud;
use crate::error::{ensure, invalid};
use crate::graph::{Graph, Kernel};
use crate::{Progress, Result};
use serde::{Deserialize, Serialize};
use std::path::Path;
use table::Table;

/// Overrides for what is otherwise found from a file's content.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The coordinate columns, by name or by number from 1; `5-8` is a range.
    pub columns: Option<Vec<String>>,
    /// What separates the cells of a text file. A space stands for any run of white space.
    pub separator: Option<char>,
    /// Whether a text file's decimal mark is a comma.
    pub decimal_comma: Option<bool>,
    /// Whether a text file has a line of column names.
    pub header: Option<bool>,
    /// The encoding of a text file, such as `windows-1251`.
    pub encoding: Option<String>,
}

/// What a file held.
#[derive(Debug, Clone)]
pub struct Dataset {
    pub(crate) cloud: Cloud,
    pub(crate) warnings: Vec<String>,
    pub(crate) skipped_rows: usize,
    /// The field that most likely holds classes.
    pub(crate) label_column: Option<String>,
    pub(crate) links: Option<Links>,
    pub(crate) preview: Preview,
    pub(crate) fingerprint: Fingerprint,
}

impl Dataset {
    /// The points. A graph file without positions gives points with no coordinates.
    pub fn cloud(&self) -> &Cloud {
        &self.cloud
    }

    /// What was odd or had to be guessed, one sentence each.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// How many data rows had no usable coordinates.
    pub fn skipped_rows(&self) -> usize {
        self.skipped_rows
    }

    /// The graph, if the file held edges or stored neighbours.
    ///
    /// # Errors
    /// If the edges do not fit the points, or on cancelling.
    pub fn graph(&self, progress: &Progress) -> Result<Option<Graph>> {
        self.links
            .as_ref()
            .map(|links| {
                links.graph(
                    &self.cloud,
                    self.row_count(),
                    None,
                    Kernel::Gaussian,
                    progress,
                )
            })
            .transpose()
    }

    pub(crate) fn row_count(&self) -> usize {
        self.cloud.len() + self.skipped_rows
    }

    pub(crate) fn of_cloud(cloud: Cloud) -> Self {
        Self {
            label_column: cloud.fields.first().map(|field| field.name.clone()),
            preview: Preview::default(),
            cloud,
            warnings: Vec::new(),
            skipped_rows: 0,
            links: None,
            fingerprint: Fingerprint::default(),
        }
    }
}

/// Reads a point cloud, a graph or an image set, from a file or a folder. The format is found from the content.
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
/// [`Error::File`](crate::Error::File), naming the place and the remedy, for anything that cannot be read whole.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions, progress: &Progress) -> Result<Dataset> {
    let path = path.as_ref();
    if path.is_dir() {
        return folder::read(path, progress).map_err(|error| error.in_file(path));
    }
    let bytes = read_file(path, progress)?;
    let fingerprint = Fingerprint::default().and(&bytes);
    let dataset =
        parse(bytes, &extension(path), options, progress).map_err(|error| error.in_file(path))?;
    Ok(Dataset {
        fingerprint,
        ..dataset
    })
}

/// Reads the content of a file that is already in memory. `extension`, such as `"xyz"`, settles
/// what the content cannot, and may be empty.
///
/// # Errors
/// As [`read`], without the file's name.
pub fn parse(
    bytes: Vec<u8>,
    extension: &str,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<Dataset> {
    match contents(bytes, extension, options, progress)? {
        Contents::Table(table)
            if options.columns.is_none() && edges::is_edge_list(&table, extension) =>
        {
            edges::from_table(&table, true)
        }
        Contents::Table(table) => columns::into_dataset(table, options, progress),
        Contents::Ready(dataset) => Ok(*dataset),
    }
}

/// Reads a file as the edges of a graph, whatever its columns are called.
pub(crate) fn read_links(path: &Path, progress: &Progress) -> Result<(Links, Fingerprint)> {
    let bytes = read_file(path, progress)?;
    let fingerprint = Fingerprint::default().and(&bytes);
    let links =
        contents(bytes, &extension(path), &ReadOptions::default(), progress).and_then(|contents| {
            match contents {
                Contents::Table(table) => Ok(edges::from_table(&table, false)?.links),
                Contents::Ready(dataset) => Ok(dataset.links),
            }
        });
    let links = links.and_then(|links| {
        links.ok_or_else(|| invalid!("holds no edges; give rows of from, to and weight"))
    });
    Ok((links.map_err(|error| error.in_file(path))?, fingerprint))
}

/// Text in whatever encoding an editor saved it.
pub(crate) fn decode_text(bytes: &[u8]) -> Result<String> {
    Ok(text::decode(bytes, None)?.0.into_owned())
}

enum Contents {
    /// Columns, of which the coordinates are yet to be chosen.
    Table(Table),
    Ready(Box<Dataset>),
}

impl From<Dataset> for Contents {
    fn from(dataset: Dataset) -> Self {
        Self::Ready(Box::new(dataset))
    }
}

fn contents(
    bytes: Vec<u8>,
    extension: &str,
    options: &ReadOptions,
    progress: &Progress,
) -> Result<Contents> {
    let bytes = bytes::unpacked(bytes, progress)?;
    ensure!(
        !bytes.trim_ascii().is_empty(),
        "the file is empty; export it again"
    );
    if ply::is_ply(&bytes) {
        return ply::parse(&bytes, progress).map(Contents::Table);
    }
    // As a Windows shell saves redirected text.
    if bytes.starts_with(b"\xff\xfep\0l\0y\0") {
        return ply::parse(text::decode(&bytes, None)?.0.as_bytes(), progress).map(Contents::Table);
    }
    if bytes.starts_with(npy::MAGIC) {
        return npy::Array::parse(&bytes)?.into_contents(progress);
    }
    if bytes.starts_with(b"PK\x03\x04") {
        return npz::parse(&bytes, progress);
    }
    if images::is_idx(&bytes) {
        return images::idx_array(&bytes)?.into_contents(progress);
    }
    if extension == "bin" && images::is_cifar(&bytes) {
        return Ok(images::cifar(&bytes)?.into_dataset()?.into());
    }
    ensure!(
        extension != "ply",
        "does not start with \"ply\", so it is not a PLY file; export it again, or give it its true extension"
    );
    ensure!(
        !matches!(extension, "npy" | "npz"),
        "is not a NumPy file; save it again with numpy.save"
    );
    refuse_other_formats(&bytes, extension)?;
    let (text, note) = text::decode(&bytes, options.encoding.as_deref())?;
    if edges::is_matrix_market(&text) {
        return edges::matrix_market(&text, progress).map(Contents::from);
    }
    let mut table = text::parse(&text, extension, options, progress)?;
    table.warnings.extend(note);
    Ok(Contents::Table(table))
}

/// Names the formats that people are likely to try, some of which would otherwise pass as a table of the wrong numbers.
fn refuse_other_formats(bytes: &[u8], extension: &str) -> Result<()> {
    const EXPORT: &str = "export it as PLY or CSV, for example from CloudCompare or MeshLab";
    let (kind, remedy) = match (bytes.trim_ascii_start(), extension) {
        ([b'L', b'A', b'S', b'F', ..], _) => ("a LAS or LAZ file", EXPORT),
        ([0x89, b'P', b'N', b'G', ..] | [0xff, 0xd8, 0xff, ..], _) => {
            ("one image", "open the folder that holds the images")
        }
        ([0x89, b'H', b'D', b'F', ..], _) | (_, "mat" | "pkl" | "pt" | "parquet") => {
            ("a format that is not read", "save the array as NPY or CSV")
        }
        ([0xd0, 0xcf, 0x11, 0xe0, ..], _) => ("a spreadsheet", "save it as CSV"),
        ([b'%', b'P', b'D', b'F', ..], _) => ("a PDF document", "open a CSV, PLY or NPY file"),
        ([b'<', b'!' | b'?' | b'h' | b's', ..], _) => (
            "a web page or XML",
            "if it was downloaded, fetch the raw file",
        ),
        ([b'{', ..], _) | (_, "json") => ("JSON", "save the points as CSV"),
        (_, "obj" | "off" | "stl" | "pcd" | "ptx" | "vtk" | "e57" | "glb" | "gltf") => {
            ("a format that is not read", EXPORT)
        }
        _ => return Ok(()),
    };
    Err(invalid!("this is {kind}; {remedy}"))
}

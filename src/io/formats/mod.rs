//! The formats that are read, one file or folder each.
//!
//! To add one, write a module with a [`Reader`] and name it in [`READERS`]. It gives either a
//! table, whose coordinates, colours and classes are then chosen as for any other, or a finished
//! dataset. Gzip, the file's name in errors, and the fingerprint are seen to outside it.

pub(super) mod cifar;
mod delimited;
mod e57;
pub(super) mod idx;
mod las;
mod matrix_market;
mod networkx;
pub(super) mod npy;
mod npz;
mod obj;
mod off;
mod pcd;
mod ply;
mod stl;
mod unsupported;
mod word_vectors;
pub(super) mod workbook;

use super::bytes::unpacked;
pub(super) use delimited::has_header_of_numbers;

use super::options::ReadOptions;
use super::read_error::{ReadResult, ensure_format};
use super::reader::{Contents, RawFile, Reader};
use super::table::Table;
use crate::Progress;
use std::sync::Arc;

/// The first that recognises a file reads it, and what none does is taken as a table in text.
const READERS: &[Reader] = &[
    ply::READER,
    npy::READER,
    workbook::READER,
    npz::READER,
    las::READER,
    e57::READER,
    pcd::READER,
    stl::READER,
    off::READER,
    obj::READER,
    idx::READER,
    cifar::READER,
    word_vectors::READER,
    // A new format goes above this line, which refuses the well-known ones that are left.
    unsupported::READER,
    matrix_market::READER,
    networkx::READER,
];

/// Reads `bytes`, gzipped or not, in whichever format they are.
pub(super) fn parse(
    bytes: Vec<u8>,
    extension: &str,
    options: &ReadOptions,
    progress: &Progress,
) -> ReadResult<Contents> {
    let bytes = unpacked(bytes, progress)?;
    ensure_format!(
        !bytes.trim_ascii().is_empty(),
        "the file is empty; export it again"
    );
    let input = RawFile::new(&bytes, extension, options, progress);
    let mut contents = match READERS.iter().find(|reader| (reader.recognises)(&input)) {
        Some(reader) => (reader.parse)(&input)?,
        None => Contents::Table(delimited::parse(&input)?),
    };
    drop(input);
    // A LAS file that is written from it takes over its records.
    if let Contents::Table(table) = &mut contents
        && las::has_magic(&bytes)
    {
        table.survey.las_file = Some(Arc::new(bytes));
    }
    Ok(contents)
}

/// A [sample](super::glimpse) of a large scan, if its format lets one be taken quickly.
pub(super) fn glimpse(input: &RawFile<'_>) -> ReadResult<Option<Table>> {
    if (ply::READER.recognises)(input) {
        ply::glimpse(input.bytes)
    } else if las::has_magic(input.bytes) {
        las::glimpse(input)
    } else {
        delimited::glimpse(input)
    }
}

//! What the reader of a format is given, and what it gives back.

use super::dataset::Dataset;
use super::options::ReadOptions;
use super::read_error::{ReadError, ReadResult};
use super::table::Table;
use super::text::{Decoded, decode};
use crate::Progress;
use std::cell::OnceCell;

/// How one format is told from the others, and read.
pub(super) struct Reader {
    pub(super) recognises: fn(&RawFile<'_>) -> bool,
    pub(super) parse: fn(&RawFile<'_>) -> ReadResult<Contents>,
}

/// A whole file in memory, unpacked if it was gzipped.
pub(super) struct RawFile<'a> {
    pub(super) bytes: &'a [u8],
    /// Without the dot; it may be empty.
    pub(super) extension: &'a str,
    pub(super) options: &'a ReadOptions,
    pub(super) progress: &'a Progress,
    decoded: OnceCell<ReadResult<Decoded<'a>>>,
}

impl<'a> RawFile<'a> {
    pub(super) fn new(
        bytes: &'a [u8],
        extension: &'a str,
        options: &'a ReadOptions,
        progress: &'a Progress,
    ) -> Self {
        Self {
            bytes,
            extension,
            options,
            progress,
            decoded: OnceCell::new(),
        }
    }

    /// The bytes as text. They are decoded once, however many readers look.
    pub(super) fn decoded(&self) -> ReadResult<&Decoded<'a>> {
        let encoding = self.options.encoding.as_deref();
        let decoded = self.decoded.get_or_init(|| decode(self.bytes, encoding));
        decoded.as_ref().map_err(ReadError::clone)
    }
}

pub(super) enum Contents {
    /// Columns, of which the coordinates are yet to be chosen.
    Table(Table),
    Dataset(Box<Dataset>),
}

impl From<Dataset> for Contents {
    fn from(dataset: Dataset) -> Self {
        Self::Dataset(Box::new(dataset))
    }
}

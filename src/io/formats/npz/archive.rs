//! The arrays in a zip file.

use crate::Progress;
use crate::io::array::Array;
use crate::io::bytes::{check_size, read_all};
use crate::io::formats::npy;
use crate::io::read_error::{ReadError, ReadResult, bad_format};
use crate::words::quoted;
use std::io::Cursor;
use zip::ZipArchive;
use zip::result::ZipError;

pub(super) struct NpyFile {
    /// Without `.npy`.
    pub(super) name: String,
    pub(super) bytes: Vec<u8>,
}

pub(super) struct NamedArray<'a> {
    pub(super) name: &'a str,
    pub(super) array: Array<'a>,
}

pub(super) struct Archive<'a> {
    pub(super) arrays: Vec<NamedArray<'a>>,
    /// Why each of the other NPY files could not be read.
    pub(super) unread: Vec<ReadError>,
}

impl<'a> Archive<'a> {
    pub(super) fn of(files: &'a [NpyFile]) -> Self {
        let mut arrays = Vec::new();
        let mut unread = Vec::new();
        for NpyFile { name, bytes } in files {
            match npy::array(bytes) {
                Ok(array) => arrays.push(NamedArray { name, array }),
                Err(error) => unread.push(error.at(quoted(name))),
            }
        }
        Self { arrays, unread }
    }

    pub(super) fn get(&self, name: &str) -> Option<&Array<'a>> {
        let found = self.arrays.iter().find(|named| named.name == name)?;
        Some(&found.array)
    }
}

pub(super) fn unzip(bytes: &[u8], progress: &Progress) -> ReadResult<Vec<NpyFile>> {
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let stated_size = zip.decompressed_size().unwrap_or(0);
    let stated_size = u64::try_from(stated_size).unwrap_or(u64::MAX);
    check_size(stated_size)?;
    progress.begin("Unpacking", stated_size as usize)?;
    let mut files = Vec::new();
    let mut unpacked_size = 0;
    for index in 0..zip.len() {
        let file = zip.by_index(index).map_err(damaged)?;
        let name = match file.name().map_err(damaged)?.strip_suffix(".npy") {
            Some(name) => name.to_owned(),
            None => continue,
        };
        let bytes = read_all(file, 0, progress)?;
        unpacked_size += bytes.len() as u64;
        check_size(unpacked_size)?;
        files.push(NpyFile { name, bytes });
    }
    Ok(files)
}

fn damaged(error: ZipError) -> ReadError {
    bad_format!("the archive is damaged ({error}); copy or save it again")
}

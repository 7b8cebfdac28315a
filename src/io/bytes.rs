//! Getting whole files into memory.

use super::read_error::{ReadError, ReadResult};
use crate::{Error, ErrorKind, Progress, Result, limits};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];
const BYTES_PER_REPORT: u64 = 4 << 20;
/// How often content of unknown size is held against the limit and the free memory.
const BYTES_PER_SIZE_CHECK: usize = 256 << 20;

pub(super) fn lower_case_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    name.to_string_lossy().to_lowercase()
}

/// In lower case, and looking past `.gz`.
pub(crate) fn extension(path: &Path) -> String {
    let name = lower_case_name(path);
    match name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.') {
        Some((_, extension)) => extension.to_owned(),
        None => String::new(),
    }
}

pub(crate) fn read_file(path: &Path, progress: &Progress) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(|error| cannot_open(path, &error))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    progress.begin("Reading the file", size as usize)?;
    read_all(file, size, progress).map_err(|error| error.in_file(path))
}

fn cannot_open(path: &Path, error: &io::Error) -> Error {
    if error.kind() == io::ErrorKind::NotFound {
        let problem = "no such file; check the name and the folder";
        Error::file_of_kind(ErrorKind::NotFound, path, problem)
    } else {
        let problem = format!("cannot be opened ({error}); check its permissions");
        Error::file_of_kind(ErrorKind::Unreadable, path, problem)
    }
}

/// Reads to the end, within the limit. Room is made for `known_size` bytes at once.
pub(super) fn read_all(
    mut reader: impl Read,
    known_size: u64,
    progress: &Progress,
) -> ReadResult<Vec<u8>> {
    check_size(known_size)?;
    let mut bytes = Vec::new();
    // An archive may overstate the size.
    bytes.try_reserve_exact(known_size as usize + 1).ok();
    loop {
        let step = reader
            .by_ref()
            .take(BYTES_PER_REPORT)
            .read_to_end(&mut bytes);
        let step = step.map_err(|error| stopped_after(bytes.len(), &error))?;
        if step == 0 {
            return Ok(bytes);
        }
        if bytes.len() as u64 > known_size && bytes.len() % BYTES_PER_SIZE_CHECK < step {
            check_size(bytes.len() as u64 + 1)?;
        }
        progress.advance(step)?;
    }
}

fn stopped_after(bytes: usize, error: &io::Error) -> ReadError {
    // An error that is not the system's is a decompressor's.
    let kind = match error.raw_os_error() {
        Some(_) => ErrorKind::Unreadable,
        None => ErrorKind::BadFormat,
    };
    let problem =
        format!("is damaged or cut short after {bytes} bytes ({error}); copy or export it again");
    ReadError::new(kind, problem)
}

pub(super) fn check_size(bytes: u64) -> ReadResult<()> {
    const REMEDY: &str = "thin it out or split it";
    if bytes > limits::UNPACKED_BYTES {
        let gibibytes = limits::UNPACKED_BYTES >> 30;
        let problem = format!("holds more than the limit of {gibibytes} GiB; {REMEDY}");
        return Err(ReadError::new(ErrorKind::TooLarge, problem));
    }
    Ok(limits::fit_in_memory(bytes as f64, "reading it", REMEDY)?)
}

/// The content of a gzip file; any other bytes as they are.
pub(super) fn unpacked(bytes: Vec<u8>, progress: &Progress) -> ReadResult<Vec<u8>> {
    if !bytes.starts_with(GZIP_MAGIC) {
        return Ok(bytes);
    }
    let stated_size = bytes
        .last_chunk()
        .map_or(0, |&size| u32::from_le_bytes(size));
    progress.begin("Unpacking", stated_size as usize)?;
    read_all(flate2::read::MultiGzDecoder::new(&bytes[..]), 0, progress)
}

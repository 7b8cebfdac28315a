//! Getting whole files into memory, and safely out of it.

use crate::error::{ensure, invalid};
use crate::{Error, Progress, Result, limits};
use std::fs::File;
use std::io::{BufWriter, ErrorKind, Read, Write};
use std::path::Path;

/// Enough to notice that a file has changed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Fingerprint {
    bytes: u64,
    crc32: u32,
}

impl Fingerprint {
    /// The fingerprint of what came before, followed by `bytes`.
    pub(crate) fn and(self, bytes: &[u8]) -> Self {
        let mut hasher = crc32fast::Hasher::new_with_initial(self.crc32);
        hasher.update(bytes);
        Self {
            bytes: self.bytes + bytes.len() as u64,
            crc32: hasher.finalize(),
        }
    }
}

/// In lower case, and looking past `.gz`.
pub(crate) fn extension(path: &Path) -> String {
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    name.strip_suffix(".gz")
        .unwrap_or(&name)
        .rsplit_once('.')
        .map_or("", |parts| parts.1)
        .to_owned()
}

pub(crate) fn read_file(path: &Path, progress: &Progress) -> Result<Vec<u8>> {
    let file = File::open(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => Error::file(path, "no such file; check the name and the folder"),
        _ => Error::file(
            path,
            format!("cannot be opened ({error}); check its permissions"),
        ),
    })?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    progress.begin("Reading the file", size as usize)?;
    read_all(file, size, progress).map_err(|error| error.in_file(path))
}

/// Reads to the end, within the limit. Room is made for `certain` bytes at once.
pub(super) fn read_all(
    mut reader: impl Read,
    certain: u64,
    progress: &Progress,
) -> Result<Vec<u8>> {
    const STEP: u64 = 4 << 20;
    check_size(certain)?;
    let mut bytes = Vec::with_capacity(certain as usize + 1);
    loop {
        let step = reader.by_ref().take(STEP).read_to_end(&mut bytes);
        let step = step.map_err(|error| {
            invalid!(
                "is damaged or cut short after {} bytes ({error}); copy or export it again",
                bytes.len()
            )
        })?;
        if step == 0 {
            return Ok(bytes);
        }
        if bytes.len() as u64 > certain && bytes.len() % (256 << 20) < step {
            check_size(bytes.len() as u64 + 1)?;
        }
        progress.advance(step)?;
    }
}

pub(super) fn check_size(bytes: u64) -> Result<()> {
    let limit = limits::UNPACKED_BYTES;
    ensure!(
        bytes <= limit,
        "holds more than the limit of {} GiB; thin it out or split it",
        limit >> 30
    );
    limits::fit_in_memory(bytes as f64, "reading it", "thin it out or split it")
}

/// The content of a gzip file; any other bytes as they are.
pub(super) fn unpacked(bytes: Vec<u8>, progress: &Progress) -> Result<Vec<u8>> {
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes);
    }
    let stated_size = bytes
        .last_chunk()
        .map_or(0, |&size| u32::from_le_bytes(size));
    progress.begin("Unpacking", stated_size as usize)?;
    read_all(flate2::read::MultiGzDecoder::new(&bytes[..]), 0, progress)
}

/// Writes beside `path` and then renames, so that a failure leaves what was there and no half of a file.
pub(crate) fn write_atomically(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> std::io::Result<()>,
) -> Result<()> {
    let failed = |error: std::io::Error| match error.downcast::<Error>() {
        Ok(own) => own.in_file(path),
        Err(error) if error.kind() == ErrorKind::NotFound => Error::file(
            path,
            "cannot be written: its folder does not exist; create it first",
        ),
        Err(error) => Error::file(
            path,
            format!("cannot be written ({}); choose another place", error.kind()),
        ),
    };
    // Through a link, the file that it points to is replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let existing = target.metadata().ok();
    if existing
        .as_ref()
        .is_some_and(|old| !old.is_file() || old.permissions().readonly())
    {
        return Err(Error::file(
            path,
            "is a folder, a device or a read-only file; choose another name",
        ));
    }
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    // `create_new` gives the permissions of any new file, where a temporary one would be private.
    let temporary = tempfile::Builder::new()
        .prefix(".peikonal-")
        .make_in(folder, |path| File::create_new(path))
        .map_err(failed)?;
    let mut writer = BufWriter::with_capacity(1 << 16, temporary.as_file());
    fill(&mut writer)
        .and_then(|()| writer.flush())
        .map_err(failed)?;
    drop(writer);
    if let Some(old) = existing {
        temporary
            .as_file()
            .set_permissions(old.permissions())
            .map_err(failed)?;
    }
    temporary.as_file().sync_all().map_err(failed)?;
    temporary
        .persist(&target)
        .map(drop)
        .map_err(|error| failed(error.error))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result.csv");
        std::fs::write(&path, "old").unwrap();
        let outcome = write_atomically(&path, |out| {
            out.write_all(&[b'x'; 100_000])?;
            Err(std::io::Error::other(Error::Cancelled))
        });
        assert_eq!(outcome, Err(Error::Cancelled));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

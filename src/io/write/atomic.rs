//! Writing a file whole or not at all.

use crate::{Error, ErrorKind, Result};
use std::fs::{File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

const BUFFER_BYTES: usize = 1 << 16;

/// The hidden files that were begun. One that is finished or given up has gone from its place.
static BEGUN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn begun() -> MutexGuard<'static, Vec<PathBuf>> {
    BEGUN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a program that is about to end. No file is begun for as long as the result is held.
pub(crate) fn remove_unfinished_files() -> impl Sized {
    let begun = begun();
    for path in begun.iter() {
        std::fs::remove_file(path).ok();
    }
    begun
}

/// Writes beside `path` and then renames, so that a failure leaves what was there and no half of
/// a file.
pub(crate) fn write_atomically(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    // Through a link, the file that it points to is replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let existing = target.metadata().ok();
    if let Some(old) = &existing
        && (!old.is_file() || old.permissions().readonly())
    {
        return Err(Error::file_of_kind(
            ErrorKind::Unwritable,
            path,
            "is a folder, a device or a read-only file; choose another name",
        ));
    }
    replace(&target, existing, fill).map_err(|error| explain(error, path))
}

pub(crate) fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if !folder.as_os_str().is_empty() => folder,
        _ => Path::new("."),
    }
}

fn replace(
    target: &Path,
    existing: Option<Metadata>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut begun = begun();
    begun.retain(|path| path.exists());
    // `create_new` gives the permissions of any new file, where a temporary one would be private.
    let temporary = tempfile::Builder::new()
        .prefix(".peikonal-")
        .make_in(folder_of(target), |path| File::create_new(path))?;
    begun.push(temporary.path().to_owned());
    drop(begun);
    let file = temporary.as_file();
    let mut writer = BufWriter::with_capacity(BUFFER_BYTES, file);
    fill(&mut writer)?;
    writer.flush()?;
    drop(writer);
    if let Some(old) = existing {
        file.set_permissions(old.permissions())?;
    }
    match file.sync_all() {
        Err(error) if !is_unsupported(&error) => return Err(error),
        _ => {}
    }
    temporary.persist(target)?;
    Ok(())
}

/// Network shares and some other file systems cannot be asked to put a file on the disk.
fn is_unsupported(error: &io::Error) -> bool {
    /// ENOTTY and ENOTSUP, which Rust gives no kind there.
    const ON_MACOS: [i32; 2] = [25, 45];
    let is_on_macos = |code| cfg!(target_os = "macos") && ON_MACOS.contains(&code);
    [io::ErrorKind::Unsupported, io::ErrorKind::InvalidInput].contains(&error.kind())
        || error.raw_os_error().is_some_and(is_on_macos)
}

/// One of our own errors comes out as itself, and the system's gets a remedy.
fn explain(error: io::Error, path: &Path) -> Error {
    match error.downcast::<Error>() {
        Ok(own) => own.in_file(path),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Error::file_of_kind(
            ErrorKind::NotFound,
            path,
            "cannot be written: its folder does not exist; create it first",
        ),
        Err(error) => {
            // What follows the system's words is its number, and perhaps the hidden file's name.
            let text = error.to_string();
            let reason = text
                .split(" (os error")
                .next()
                .unwrap_or_default()
                .trim_end_matches('.')
                .to_lowercase();
            // Windows replaces no file that another program has open, and says only "access denied".
            let remedy = match cfg!(windows) && path.exists() {
                true => "close it in any other program, or choose another place",
                false => "choose another place",
            };
            let problem = format!("cannot be written ({reason}); {remedy}");
            Error::file_of_kind(ErrorKind::Unwritable, path, problem)
        }
    }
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
            Err(io::Error::other(Error::Cancelled))
        });
        assert_eq!(outcome, Err(Error::Cancelled));
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(windows)]
    #[test]
    fn a_file_that_another_program_holds_is_kept() {
        use std::os::windows::fs::OpenOptionsExt;
        const OTHERS_MAY_READ: u32 = 1;
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result.csv");
        std::fs::write(&path, "old").unwrap();
        let mut options = File::options();
        let _held = (options.read(true).share_mode(OTHERS_MAY_READ).open(&path)).unwrap();
        let error = write_atomically(&path, |out| out.write_all(b"new")).unwrap_err();
        assert!(error.to_string().contains("close it"), "{error}");
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_failure_while_writing_keeps_its_kind() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("result.csv");
        let kind_of = |error| write_atomically(&path, |_| Err(error)).unwrap_err().kind();
        let too_large = Error::TooLarge("too many".to_owned());
        assert_eq!(kind_of(io::Error::from(too_large)), ErrorKind::TooLarge);
        assert_eq!(
            kind_of(io::ErrorKind::StorageFull.into()),
            ErrorKind::Unwritable
        );
    }
}

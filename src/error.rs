//! The one error type of the crate.

use std::path::{Path, PathBuf};

/// Why a call did not finish. The message names the place and, where there is one, the remedy.
///
/// Match on [`kind`](Self::kind) to tell one cause from another.
///
/// ```
/// use peikonal::{ErrorKind, Progress, io};
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("missing.ply");
/// let error = io::read(&path, &io::ReadOptions::default(), &Progress::new()).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::NotFound);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// [`Progress::cancel`](crate::Progress::cancel) was called.
    #[error("cancelled")]
    Cancelled,
    /// A file could not be read, understood or written.
    #[error("{}: {problem}", path.display())]
    #[non_exhaustive]
    File {
        /// The file.
        path: PathBuf,
        /// What is wrong, and where in the file.
        problem: String,
        /// The cause, as [`Error::kind`] gives it.
        kind: ErrorKind,
    },
    /// An argument or the data cannot be used.
    #[error("{0}")]
    Invalid(String),
    /// The work would pass a stated limit or not fit in memory, and was not started.
    #[error("{0}")]
    TooLarge(String),
}

/// The cause of an [`Error`], for a program to act on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, or the folder to write one in, does not exist.
    NotFound,
    /// A file or folder cannot be opened or read, as for want of permission.
    Unreadable,
    /// A file cannot be written, as when it is read-only or the disk is full.
    Unwritable,
    /// What a file or folder holds is damaged, cut short, or of a format that is not read.
    BadFormat,
    /// An argument, an option, or data given in memory cannot be used.
    InvalidInput,
    /// The data or the work is past a stated limit, or would not fit in memory.
    TooLarge,
    /// [`Progress::cancel`](crate::Progress::cancel) was called.
    Cancelled,
}

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// The cause. A file that is past a limit gives [`ErrorKind::TooLarge`], for example,
    /// although the variant is [`Error::File`].
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Cancelled => ErrorKind::Cancelled,
            Self::File { kind, .. } => *kind,
            Self::Invalid(_) => ErrorKind::InvalidInput,
            Self::TooLarge(_) => ErrorKind::TooLarge,
        }
    }

    /// Refuses a path that the caller should not have given, such as one with the wrong extension.
    pub(crate) fn file(path: &Path, problem: impl Into<String>) -> Self {
        Self::file_of_kind(ErrorKind::InvalidInput, path, problem)
    }

    pub(crate) fn file_of_kind(kind: ErrorKind, path: &Path, problem: impl Into<String>) -> Self {
        Self::File {
            path: path.to_owned(),
            problem: problem.into(),
            kind,
        }
    }

    /// Names the file that a complaint is about, unless it names one already. The kind stays.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        let kind = self.kind();
        match self {
            Self::Invalid(problem) | Self::TooLarge(problem) => {
                Self::file_of_kind(kind, path, problem)
            }
            other => other,
        }
    }
}

/// An [`Error::Invalid`] from format arguments.
macro_rules! invalid {
    ($($message:tt)*) => { $crate::Error::Invalid(format!($($message)*)) };
}

/// Returns an [`Error::Invalid`] unless the condition holds.
/// NaN fails any comparison, and so is refused.
macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::invalid!($($message)*));
        }
    };
}

pub(crate) use {ensure, invalid};

/// Lets a failure pass through code that writes, and come out of `downcast` as itself.
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        Self::other(error)
    }
}

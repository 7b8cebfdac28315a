//! The one error type of the crate.

use std::path::{Path, PathBuf};

/// Why a call did not finish. The message names the place and, where there is one, the remedy.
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
    },
    /// An argument or the data cannot be used.
    #[error("{0}")]
    Invalid(String),
    /// The work would pass a stated limit or not fit in memory, and was not started.
    #[error("{0}")]
    TooLarge(String),
}

/// A result with this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    pub(crate) fn file(path: &Path, problem: impl Into<String>) -> Self {
        Self::File {
            path: path.to_owned(),
            problem: problem.into(),
        }
    }

    /// Names the file that a parser's complaint is about.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        match self {
            Self::Invalid(problem) | Self::TooLarge(problem) => Self::file(path, problem),
            other => other,
        }
    }
}

/// An [`Error::Invalid`] from format arguments.
macro_rules! invalid {
    ($($message:tt)*) => { $crate::Error::Invalid(format!($($message)*)) };
}

/// Returns an [`Error::Invalid`] unless the condition holds. NaN fails any comparison, and so is refused.
macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::error::invalid!($($message)*));
        }
    };
}

pub(crate) use {ensure, invalid};

/// Lets a failure pass through code that writes, and come out as itself.
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        Self::other(error)
    }
}

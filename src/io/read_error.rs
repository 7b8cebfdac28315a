//! Why reading failed, while the file's name is not yet known.

use crate::words::count;
use crate::{Error, ErrorKind};
use std::fmt::{self, Display};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

/// An [`Error`] with its cause. Of `Error`'s variants only `File` has room for a kind, and a
/// parser sees bytes and no path, so the kind travels here until [`in_file`](Self::in_file).
#[derive(Debug, Clone)]
pub(crate) struct ReadError {
    error: Error,
    kind: ErrorKind,
}

pub(super) type ReadResult<T> = Result<T, ReadError>;

impl ReadError {
    pub(super) fn new(kind: ErrorKind, problem: impl Into<String>) -> Self {
        Self {
            error: Error::Invalid(problem.into()),
            kind,
        }
    }

    /// Puts a place in the file, such as a line, before the message. The kind stays.
    pub(super) fn at(self, place: impl Display) -> Self {
        match &self.error {
            Error::Invalid(problem) | Error::TooLarge(problem) => {
                Self::new(self.kind, format!("{place}: {problem}"))
            }
            _ => self,
        }
    }

    pub(super) fn on_line(self, line: u32) -> Self {
        self.at(format!("line {line}"))
    }

    /// Names the file, unless one is named already. The kind stays.
    pub(crate) fn in_file(self, path: &Path) -> Error {
        match self.error {
            Error::Invalid(problem) | Error::TooLarge(problem) => {
                Error::file_of_kind(self.kind, path, problem)
            }
            other => other,
        }
    }

    /// For bytes that came from no file. Only the variant is left to tell the kind.
    pub(super) fn without_file(self) -> Error {
        self.error
    }
}

/// Data that cannot be used is the file's fault when the file gave it.
impl From<Error> for ReadError {
    fn from(error: Error) -> Self {
        let kind = match error {
            Error::Invalid(_) => ErrorKind::BadFormat,
            _ => error.kind(),
        };
        Self { error, kind }
    }
}

impl Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.fmt(formatter)
    }
}

/// A [`ReadError`] of the kind `BadFormat`, from format arguments.
macro_rules! bad_format {
    ($($message:tt)*) => {
        $crate::io::read_error::ReadError::new($crate::ErrorKind::BadFormat, format!($($message)*))
    };
}

/// Returns a [`bad_format!`] unless the condition holds.
/// NaN fails any comparison, and so is refused.
macro_rules! ensure_format {
    ($condition:expr, $($message:tt)*) => {
        let holds: bool = $condition;
        if !holds {
            return Err($crate::io::read_error::bad_format!($($message)*));
        }
    };
}

pub(super) use {bad_format, ensure_format};

pub(super) fn cut_short(what: &str) -> ReadError {
    bad_format!("is cut short or damaged: {what}; copy or export it again")
}

/// `found` is how many of these `things` the file holds.
pub(super) fn too_few(things: &str, declared: u64, found: String) -> ReadError {
    let declared = count(declared);
    cut_short(&format!(
        "its header declares {declared} {things}, and it holds {found}"
    ))
}

pub(super) fn too_few_points(declared: u64, room: u64) -> ReadError {
    too_few("points", declared, format!("at most {}", count(room)))
}

/// Runs another crate's decoder, which may panic on damaged data where it should fail.
pub(super) fn decoded_by<T, E: Display>(decode: impl FnOnce() -> Result<T, E>) -> ReadResult<T> {
    match catch_unwind(AssertUnwindSafe(decode)) {
        Ok(Ok(decoded)) => Ok(decoded),
        Ok(Err(error)) => Err(cut_short(&format!("it cannot be decoded ({error})"))),
        Err(_) => Err(cut_short("it cannot be decoded")),
    }
}

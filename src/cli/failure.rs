//! Why the program stops, and with which exit status.

use crate::Error;

pub(super) enum Failure {
    /// The call itself is wrong.
    Usage(String),
    /// The input cannot be used.
    Input(Error),
}

impl Failure {
    pub(super) fn usage(message: impl ToString) -> Self {
        Self::Usage(message.to_string())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

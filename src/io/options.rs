//! What a caller can say about how to read a file.

use serde::{Deserialize, Serialize};

/// Overrides for what is otherwise found from a file's content.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The coordinate columns, by name or by number from 1; `5-8` is a range.
    pub columns: Option<Vec<String>>,
    /// What separates the cells of a text file. A space stands for any run of white space.
    pub separator: Option<char>,
    /// Whether a text file's decimal mark is a comma.
    pub decimal_comma: Option<bool>,
    /// Whether a text file has a line of column names.
    pub header: Option<bool>,
    /// The encoding of a text file, such as `windows-1251`.
    pub encoding: Option<String>,
    /// Whether a scan's x and y are longitude and latitude.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degrees: Option<bool>,
}

//! From bytes to text, lines and cells, for every format that is text.

mod decode;
mod lines;
mod records;
mod words;

pub(super) use decode::{Decoded, END_PADDING, decode, utf32};
pub(super) use lines::{Line, is_comment, lines, without_comment_mark};
pub(super) use records::Records;
pub(super) use words::{number_on, numbers_on, statements};

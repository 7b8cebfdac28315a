//! From text to lines, and which of them are comments.

use crate::io::number::SPREADSHEET_ERRORS;

/// A line without its ending.
#[derive(Clone, Copy)]
pub(in crate::io) struct Line<'a> {
    /// From 1.
    pub(in crate::io) number: u32,
    pub(in crate::io) text: &'a str,
}

/// Takes the first line off `rest`.
/// A line ends with LF, CRLF, CR, or the CR CR LF of a doubly converted file.
#[inline]
pub(super) fn take_line<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let text = *rest;
    if text.is_empty() {
        return None;
    }
    let end = memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len());
    let ending = match text.as_bytes()[end..] {
        [] => 0,
        [b'\r', b'\r', b'\n', ..] => 3,
        [b'\r', b'\n', ..] => 2,
        _ => 1,
    };
    *rest = &text[end + ending..];
    Some(&text[..end])
}

/// Every line, blank ones too.
pub(in crate::io) fn lines(mut text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let texts = std::iter::from_fn(move || take_line(&mut text));
    (1..=u32::MAX)
        .zip(texts)
        .map(|(number, text)| Line { number, text })
}

pub(in crate::io) fn is_comment(line: &str) -> bool {
    without_comment_mark(line).is_some()
}

/// What a comment says; `None` if the line is no comment.
pub(in crate::io) fn without_comment_mark(line: &str) -> Option<&str> {
    let line = line.trim_start_matches([' ', '\t']);
    let is_marked = line.starts_with(['#', '%']) || line.starts_with("//");
    // A spreadsheet's error in the first cell makes a bad row, not a comment.
    let is_error = |error: &&str| line.starts_with(error);
    if !is_marked || SPREADSHEET_ERRORS.iter().any(is_error) {
        return None;
    }
    Some(line.trim_start_matches(['#', '%', '/']))
}

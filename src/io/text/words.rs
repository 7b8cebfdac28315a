//! Lines of numbers between spaces, as meshes and PCD have them.

use super::lines::{Line, lines};
use crate::io::number::Cell;
use crate::io::read_error::{ReadResult, bad_format};
use crate::words::quoted;

/// The lines that say something, each without what follows a `#`.
pub(in crate::io) fn statements(text: &str) -> impl Iterator<Item = Line<'_>> {
    let bare = lines(text).map(|line| Line {
        text: line.text.split('#').next().unwrap_or_default().trim(),
        ..line
    });
    bare.filter(|line| !line.text.is_empty())
}

/// Also with the decimal comma that some programs take from their user's language.
#[inline]
pub(in crate::io) fn number_on(line: u32, word: &str) -> ReadResult<f64> {
    if let Ok(number) = word.parse() {
        return Ok(number);
    }
    match Cell::of(word) {
        Cell::Missing => Ok(f64::NAN),
        cell => cell.value(None).ok_or_else(|| {
            let word = quoted(word);
            bad_format!("line {line}: {word} is not a number; fix it, or export the file again")
        }),
    }
}

pub(in crate::io) fn numbers_on<'a>(
    line: u32,
    words: impl Iterator<Item = &'a str>,
) -> ReadResult<Vec<f64>> {
    words.map(|word| number_on(line, word)).collect()
}

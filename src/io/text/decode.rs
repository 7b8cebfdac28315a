//! From bytes to text.

use crate::ErrorKind;
use crate::io::read_error::{ReadError, ReadResult, ensure_format};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::borrow::Cow;

/// What some programs put after the text: zeros, or DOS's end-of-file mark.
pub(in crate::io) const END_PADDING: [char; 2] = ['\0', '\u{1a}'];

/// An encoding is guessed from this many lines, and from this many bytes of a line or of the start.
const SAMPLED_LINES: usize = 2000;
const SAMPLED_BYTES: usize = 4096;
/// Text is UTF-8 if it has more than this many valid characters beyond ASCII per invalid byte.
const CHARACTERS_PER_STRAY_BYTE: usize = 3;

pub(in crate::io) struct Decoded<'a> {
    pub(in crate::io) text: Cow<'a, str>,
    /// Set if the encoding had to be guessed, or some bytes do not fit it.
    pub(in crate::io) warning: Option<String>,
}

/// `encoding` is the caller's name for it, which a byte order mark overrides.
pub(in crate::io) fn decode<'a>(
    bytes: &'a [u8],
    encoding: Option<&str>,
) -> ReadResult<Decoded<'a>> {
    let given = encoding.map(encoding_named).transpose()?;
    // `encoding_rs` has no UTF-32.
    let (mut text, warning) = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => (utf32(rest, false).into(), None),
        [0, 0, 0xfe, 0xff, rest @ ..] => (utf32(rest, true).into(), None),
        _ => decode_other(bytes, given),
    };
    match &mut text {
        Cow::Borrowed(text) => *text = text.trim_end_matches(END_PADDING),
        Cow::Owned(text) => text.truncate(text.trim_end_matches(END_PADDING).len()),
    }
    ensure_format!(
        memchr::memchr(0, text.as_bytes()).is_none(),
        "holds binary data of no known format; give a CSV, PLY, NPY or IDX file"
    );
    Ok(Decoded { text, warning })
}

fn encoding_named(name: &str) -> ReadResult<&'static Encoding> {
    Encoding::for_label(name.as_bytes()).ok_or_else(|| {
        let problem = format!(
            "the encoding \"{name}\" is not known; try utf-8, utf-16, windows-1252 or shift_jis"
        );
        ReadError::new(ErrorKind::InvalidInput, problem)
    })
}

pub(in crate::io) fn utf32(bytes: &[u8], big_endian: bool) -> String {
    let character = |&unit: &[u8; 4]| {
        let code = if big_endian {
            u32::from_be_bytes(unit)
        } else {
            u32::from_le_bytes(unit)
        };
        char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
    };
    let (units, _) = bytes.as_chunks();
    units.iter().map(character).collect()
}

/// The text, and a warning.
fn decode_other<'a>(
    bytes: &'a [u8],
    given: Option<&'static Encoding>,
) -> (Cow<'a, str>, Option<String>) {
    let marked = Encoding::for_bom(bytes).map(|(marked, _)| marked);
    let known = marked
        .or(given)
        .or_else(|| unmarked_utf16(bytes))
        .or_else(|| is_mostly_utf8(bytes).then_some(UTF_8));
    let encoding = known.unwrap_or_else(|| guess_encoding(bytes));
    let (text, _, is_damaged) = encoding.decode(bytes);
    let name = encoding.name();
    let warning = if known.is_none() {
        Some(format!(
            "the text is not UTF-8 and was read as {name}; \
             if names look wrong, set the encoding (--encoding)"
        ))
    } else if is_damaged {
        Some(format!(
            "some bytes are not valid {name} and show as \u{fffd}; set the encoding (--encoding)"
        ))
    } else {
        None
    };
    (text, warning)
}

/// A stray byte must not turn every accent of a UTF-8 file into two wrong letters.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    if std::str::from_utf8(bytes).is_ok() {
        return true;
    }
    let mut beyond_ascii = 0;
    let mut stray_bytes = 0;
    for chunk in bytes.utf8_chunks() {
        beyond_ascii += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray_bytes += chunk.invalid().len();
    }
    beyond_ascii > CHARACTERS_PER_STRAY_BYTE * stray_bytes
}

/// Digits in UTF-16 have a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let (units, _) = bytes[..bytes.len().min(SAMPLED_BYTES)].as_chunks::<2>();
    let is_mostly_ascii = |zero: usize| {
        let is_ascii = |unit: &&[u8; 2]| unit[zero] == 0 && unit[1 - zero].is_ascii_graphic();
        2 * units.iter().filter(is_ascii).count() > units.len()
    };
    if is_mostly_ascii(1) {
        Some(UTF_16LE)
    } else if is_mostly_ascii(0) {
        Some(UTF_16BE)
    } else {
        None
    }
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    let lines = bytes.split_inclusive(|&byte| byte == b'\n');
    for line in lines.filter(|line| !line.is_ascii()).take(SAMPLED_LINES) {
        detector.feed(&line[..line.len().min(SAMPLED_BYTES)], false);
    }
    detector.guess(None, chardetng::Utf8Detection::Deny)
}

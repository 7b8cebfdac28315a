//! From bytes to text.

use crate::Result;
use crate::error::{ensure, invalid};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::borrow::Cow;

/// The text, and a warning if its encoding had to be guessed.
pub(in crate::io) fn decode<'a>(
    bytes: &'a [u8],
    given: Option<&str>,
) -> Result<(Cow<'a, str>, Option<String>)> {
    let given = given
        .map(|name| {
            Encoding::for_label(name.as_bytes()).ok_or_else(|| {
                invalid!("the encoding \"{name}\" is not known; try utf-8, utf-16, windows-1252 or shift_jis")
            })
        })
        .transpose()?;
    let (text, warning) = match bytes {
        [0xff, 0xfe, 0, 0, rest @ ..] => (utf32(rest, u32::from_le_bytes), None),
        [0, 0, 0xfe, 0xff, rest @ ..] => (utf32(rest, u32::from_be_bytes), None),
        _ => {
            let marked = Encoding::for_bom(bytes).map(|found| found.0);
            let known = marked
                .or(given)
                .or_else(|| unmarked_utf16(bytes))
                .or(is_mostly_utf8(bytes).then_some(UTF_8));
            let encoding = known.unwrap_or_else(|| guess(bytes));
            let (text, _, damaged) = encoding.decode(bytes);
            let name = encoding.name();
            let warning = match known {
                None => Some(format!(
                    "the text is not UTF-8 and was read as {name}; if names look wrong, set the encoding (--encoding)"
                )),
                Some(_) => damaged.then(|| {
                    format!("some bytes are not valid {name} and show as \u{fffd}; set the encoding (--encoding)")
                }),
            };
            (text, warning)
        }
    };
    let padding = ['\0', '\u{1a}'];
    let text = match text {
        Cow::Borrowed(text) => Cow::Borrowed(text.trim_end_matches(padding)),
        Cow::Owned(mut text) => {
            text.truncate(text.trim_end_matches(padding).len());
            Cow::Owned(text)
        }
    };
    ensure!(
        memchr::memchr(0, text.as_bytes()).is_none(),
        "holds binary data of no known format; give a CSV, PLY, NPY or IDX file"
    );
    Ok((text, warning))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    bytes
        .as_chunks()
        .0
        .iter()
        .map(|&bytes| char::from_u32(unit(bytes)).unwrap_or('\u{fffd}'))
        .collect::<String>()
        .into()
}

/// A stray byte must not turn every accent of a UTF-8 file into two wrong letters.
fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let balance = |chunk: std::str::Utf8Chunk<'_>| {
        chunk.valid().chars().filter(|c| !c.is_ascii()).count() as i64
            - 3 * chunk.invalid().len() as i64
    };
    std::str::from_utf8(bytes).is_ok() || bytes.utf8_chunks().map(balance).sum::<i64>() > 0
}

/// Digits in UTF-16 have a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(4096)].as_chunks::<2>().0;
    let mostly = |zero: usize| {
        2 * pairs
            .iter()
            .filter(|pair| pair[zero] == 0 && pair[1 - zero].is_ascii_graphic())
            .count()
            > pairs.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(zero, _)| mostly(zero))
        .map(|found| found.1)
}

fn guess(bytes: &[u8]) -> &'static Encoding {
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    for line in bytes
        .split_inclusive(|&byte| byte == b'\n')
        .filter(|line| !line.is_ascii())
        .take(2000)
    {
        detector.feed(&line[..line.len().min(4096)], false);
    }
    detector.guess(None, chardetng::Utf8Detection::Deny)
}

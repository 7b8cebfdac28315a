//! Numbers and names as people read them.

use std::borrow::Cow;
use unicode_normalization::UnicodeNormalization;

/// How many characters of a name or a cell a message shows.
const LONGEST_NAME: usize = 40;
/// How many names a list shows.
const LONGEST_LIST: usize = 12;
/// Numbers of these sizes are written without an exponent.
const PLAIN_SIZES: std::ops::Range<f64> = 1e-4..1e7;

/// `12345` as `12,345`.
pub(crate) fn count(number: impl ToString) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (place, digit) in digits.chars().enumerate() {
        if place > 0 && (digits.len() - place).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 point`, `2 points`, `3 classes`.
pub(crate) fn counted(number: usize, noun: &str) -> String {
    let ending = match number {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", count(number))
}

/// Of a graph in so many `pieces`. One piece need not be reached from everywhere, if edges run one way.
pub(crate) fn connectedness(pieces: usize, is_undirected: bool) -> String {
    match (pieces, is_undirected) {
        (1, true) => "connected".to_owned(),
        (1, false) => "in one piece, with edges that run one way".to_owned(),
        _ => counted(pieces, "piece"),
    }
}

/// `value` rounded to `digits` significant digits.
pub(crate) fn round_to(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// At most `digits` significant digits, with an exponent only where it is shorter.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    // Adding zero turns −0 into 0.
    let rounded = round_to(value, digits) + 0.0;
    if rounded != 0.0 && !PLAIN_SIZES.contains(&rounded.abs()) {
        format!("{rounded:e}")
    } else {
        rounded.to_string()
    }
}

/// A share as a percentage: `73%`, `1.3%`, `0.04%`.
pub(crate) fn percent(share: f64) -> String {
    let value = share * 100.0;
    // Each bound is the least value that rounds to 10.0, 0.10 or 0.01.
    match value.abs() {
        size if size == 0.0 || size >= 9.95 => format!("{value:.0}%"),
        size if size >= 0.095 => format!("{value:.1}%"),
        size if size >= 0.005 => format!("{value:.2}%"),
        _ => "under 0.01%".to_owned(),
    }
}

/// A control character, a line break, or a mark that turns the direction of writing.
pub(crate) fn acts_on_other_text(letter: char) -> bool {
    letter.is_control()
        || matches!(letter, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// With a space for each character that would act on a terminal, or on the text beside it.
pub(crate) fn inert(text: &str) -> String {
    text.replace(acts_on_other_text, " ")
}

/// Text from a file, cut to `longest` characters and made [`inert`].
pub(crate) fn shortened(text: &str, longest: usize) -> String {
    let mut short = inert(&String::from_iter(text.chars().take(longest)));
    if text.chars().nth(longest).is_some() {
        short.push('…');
    }
    short
}

/// Without outer spaces, in Unicode's composed form and with no full-width letters, so that names
/// which look alike are equal.
pub(crate) fn composed(text: &str) -> Cow<'_, str> {
    let text = text.trim();
    if text.is_ascii() {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().map(narrowed).collect())
    }
}

fn narrowed(letter: char) -> char {
    match letter {
        '！'..='～' => char::from((letter as u32 - '！' as u32) as u8 + b'!'),
        _ => letter,
    }
}

/// Text from a file, quoted for a message.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text, LONGEST_NAME))
}

/// The first few names, and how many more there are.
pub(crate) fn listed<S: AsRef<str>>(names: impl IntoIterator<Item = S>) -> String {
    let mut names = names.into_iter();
    let first: Vec<String> = names
        .by_ref()
        .take(LONGEST_LIST)
        .map(|name| shortened(name.as_ref(), LONGEST_NAME))
        .collect();
    match names.count() {
        0 => first.join(", "),
        more => format!("{} and {} more", first.join(", "), count(more)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_naturally() {
        assert_eq!(count(999), "999");
        assert_eq!(count(1000), "1,000");
        assert_eq!(count(1_234_567), "1,234,567");
        assert_eq!(counted(1, "point"), "1 point");
        assert_eq!(counted(2, "class"), "2 classes");
        assert_eq!(significant(0.30000000004, 3), "0.3");
        assert_eq!(significant(1.234e-9, 2), "1.2e-9");
        assert_eq!(significant(-0.0, 2), "0");
        assert_eq!(percent(0.731), "73%");
        assert_eq!(percent(0.0132), "1.3%");
        assert_eq!(percent(0.0), "0%");
        assert_eq!(percent(1e-6), "under 0.01%");
    }
}

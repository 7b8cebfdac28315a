//! Numbers as people and programs spell them.

use crate::words::composed;

pub(super) const SPREADSHEET_ERRORS: [&str; 8] = [
    "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#SPILL!",
];
const MISSING: [&str; 10] = [
    "",
    "na",
    "n/a",
    "nan",
    "-nan",
    "nan(ind)",
    "-nan(ind)",
    "null",
    "<na>",
    "1.#qnan",
];
const MINUS_SIGN: char = '\u{2212}';
const CURRENCIES: [char; 5] = ['$', '€', '£', '¥', '₹'];
/// What may stand between groups of three digits.
const GROUP_MARKS: [char; 8] = [
    '.', ',', ' ', '\'', '\u{2019}', '\u{a0}', '\u{202f}', '\u{2009}',
];
/// How a cell starts that a spreadsheet runs as a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Cell {
    Number(f64),
    /// A number whose spelling shows the decimal mark, or suggests one:
    /// `1,5`, `1.234,5`, `1,234.5`.
    Marked {
        value: f64,
        comma: bool,
    },
    /// `1,234` or `1.234`: the mark is either the decimal one or groups thousands.
    Either {
        decimal: f64,
        grouped: f64,
        comma: bool,
    },
    Missing,
    Text,
}

impl Cell {
    /// Reads a trimmed cell.
    pub(super) fn of(cell: &str) -> Self {
        let mut missing = MISSING.iter().chain(&SPREADSHEET_ERRORS);
        if missing.any(|spelling| cell.eq_ignore_ascii_case(spelling)) {
            return Self::Missing;
        }
        match cell.strip_prefix(['-', MINUS_SIGN]) {
            Some(body) => Self::with_sign(-1.0, body),
            None => Self::with_sign(1.0, cell.strip_prefix('+').unwrap_or(cell)),
        }
    }

    /// Also reads a cell as accountants write it, if `accounts` says so.
    pub(super) fn read(cell: &str, accounts: bool) -> Self {
        match Self::of(cell) {
            Self::Text if accounts => Self::of_account(cell),
            reading => reading,
        }
    }

    /// `(1.5)` and `1.5-` are negative, a currency's sign is passed over, and `$ -` is zero.
    pub(super) fn of_account(cell: &str) -> Self {
        let cell = &*composed(cell);
        let bare = without_currency(cell);
        let bracketed = bare
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        let negative = bracketed
            .or_else(|| bare.strip_suffix(['-', MINUS_SIGN]))
            .or_else(|| bare.strip_prefix(['-', MINUS_SIGN]));
        match negative {
            Some("") if bare.len() < cell.len() => Self::Number(0.0),
            Some(body) => Self::with_sign(-1.0, without_currency(body)),
            None => Self::with_sign(1.0, bare),
        }
    }

    /// Reads the `body` that follows a sign, under each decimal mark.
    fn with_sign(sign: f64, body: &str) -> Self {
        if body.eq_ignore_ascii_case("inf") || body.eq_ignore_ascii_case("infinity") {
            return Self::Number(sign * f64::INFINITY);
        }
        if !body.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',') {
            return Self::Text;
        }
        let with_point = unsigned(body, '.').map(|value| sign * value);
        let with_comma = unsigned(body, ',').map(|value| sign * value);
        match (with_point, with_comma) {
            (Some(value), Some(_)) if !body.contains(['.', ',']) => Self::Number(value),
            (Some(with_point), Some(with_comma)) => {
                let comma = body.contains(',');
                Self::Either {
                    decimal: if comma { with_comma } else { with_point },
                    grouped: if comma { with_point } else { with_comma },
                    comma,
                }
            }
            (Some(value), None) | (None, Some(value)) => Self::Marked {
                value,
                comma: with_comma.is_some(),
            },
            (None, None) => Self::Text,
        }
    }

    pub(super) fn is_number(self) -> bool {
        !matches!(self, Self::Missing | Self::Text)
    }

    /// The value under the file's decimal mark.
    /// If that is unknown, any mark is taken as the decimal one.
    pub(super) fn value(self, decimal_comma: Option<bool>) -> Option<f64> {
        match self {
            Self::Number(value) | Self::Marked { value, .. } => Some(value),
            Self::Either { grouped, comma, .. } if decimal_comma == Some(!comma) => Some(grouped),
            Self::Either { decimal, .. } => Some(decimal),
            Self::Missing | Self::Text => None,
        }
    }
}

fn without_currency(cell: &str) -> &str {
    cell.trim_matches(|c: char| CURRENCIES.contains(&c) || c.is_whitespace())
}

/// Whether a double would lose how a whole number is spelled: its leading zeros or last digits.
#[inline]
pub(super) fn is_a_code(cell: &str) -> bool {
    const MOST_EXACT_DIGITS: usize = 15;
    let is_at_risk = cell.len() > MOST_EXACT_DIGITS || (cell.len() > 1 && cell.starts_with('0'));
    is_at_risk && cell.bytes().all(|byte| byte.is_ascii_digit())
}

/// An unsigned number with this decimal mark, whose whole part may be grouped in thousands.
fn unsigned(body: &str, mark: char) -> Option<f64> {
    let (mantissa, exponent) = split_exponent(body).unwrap_or((body, "0"));
    let (whole, fraction) = match mantissa.split_once(mark) {
        Some((_, "")) if mark == ',' => return None,
        Some(parts) => parts,
        None => (mantissa, ""),
    };
    let has_exponent = mantissa.len() < body.len();
    let whole = ungrouped(whole, has_exponent)?;
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    if !is_digits(&whole) || !is_digits(fraction) || whole.len() + fraction.len() == 0 {
        return None;
    }
    let exponent = exponent.replace(MINUS_SIGN, "-");
    format!("{whole}.{fraction}e{exponent}").parse().ok()
}

/// What stands before and after the letter of an exponent.
fn split_exponent(body: &str) -> Option<(&str, &str)> {
    // Fortran writes exponents with a D, and always with a sign.
    let fortran = body
        .split_once(['d', 'D'])
        .filter(|(_, exponent)| exponent.starts_with(['+', '-']));
    body.split_once(['e', 'E']).or(fortran)
}

/// A whole part without the marks between its thousands; `None` if they are out of place.
fn ungrouped(whole: &str, has_exponent: bool) -> Option<String> {
    let mut groups = whole.split(GROUP_MARKS);
    let mut joined = groups.next()?.to_owned();
    let may_have_groups =
        (1..=3).contains(&joined.len()) && !joined.starts_with('0') && !has_exponent;
    for group in groups {
        if !may_have_groups || group.len() != 3 {
            return None;
        }
        joined.push_str(group);
    }
    Some(joined)
}

/// Whether a spreadsheet would run this text as a formula, or take its first character as the mark
/// against that.
pub(super) fn needs_text_mark(text: &str) -> bool {
    let unmarked = text.trim_start_matches('\'').trim_start_matches(' ');
    unmarked.starts_with(FORMULA_STARTS) && !text.parse::<f64>().is_ok_and(f64::is_finite)
}

/// Takes off the apostrophe that keeps a formula as text.
pub(super) fn without_text_mark(text: &str) -> &str {
    text.strip_prefix('\'')
        .filter(|rest| needs_text_mark(rest))
        .unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_give_their_value() {
        let cases = [
            ("1,5", 1.5),
            ("-0,125", -0.125),
            ("1.234,5", 1234.5),
            ("1,234.5", 1234.5),
            ("1 234 567,5", 1_234_567.5),
            ("1'234.5", 1234.5),
            ("\u{2212}2.5", -2.5),
            ("+.5", 0.5),
            ("1.5D+02", 150.0),
            ("1,5E-1", 0.15),
            ("1,234,567", 1_234_567.0),
            ("1,234e2", 123.4),
            ("5.", 5.0),
        ];
        for (text, value) in cases {
            assert_eq!(Cell::of(text).value(None), Some(value), "{text}");
        }
        for text in [
            "1,",
            "1.2.3",
            "12 34",
            "3D",
            "2d5",
            "0x10",
            "1e",
            "--1",
            ".",
            "2024-01-05",
            "5%",
            "1,23,4",
        ] {
            assert_eq!(Cell::of(text), Cell::Text, "{text}");
        }
    }

    #[test]
    fn accountants_spellings_give_their_value() {
        let cases = [
            ("(1.5)", -1.5),
            ("1.5-", -1.5),
            ("$ (1,234.50)", -1234.5),
            ("($2.25)", -2.25),
            ("-$2.25", -2.25),
            ("1.234,5- €", -1234.5),
            ("$ -", 0.0),
            ("£7", 7.0),
            ("－１２．５", -12.5),
        ];
        for (text, value) in cases {
            assert_eq!(Cell::read(text, true).value(None), Some(value), "{text}");
            assert_eq!(Cell::read(text, false), Cell::Text, "{text}");
        }
        for text in ["-", "()", "(m)", "(-1)", "-1-", "(1", "1-2", "$", "(1, 2)"] {
            assert_eq!(Cell::read(text, true), Cell::Text, "{text}");
        }
    }

    #[test]
    fn three_digits_after_a_mark_follow_the_file() {
        assert_eq!(Cell::of("1,234").value(Some(true)), Some(1.234));
        assert_eq!(Cell::of("1,234").value(Some(false)), Some(1234.0));
        assert_eq!(Cell::of("1.234").value(Some(true)), Some(1234.0));
        assert_eq!(Cell::of("1.234").value(Some(false)), Some(1.234));
    }
}

//! Numbers as people and programs spell them.

pub(super) const SPREADSHEET_ERRORS: [&str; 8] = [
    "#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#SPILL!",
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Cell {
    Number(f64),
    /// A number whose spelling shows the decimal mark, or suggests one: `1,5`, `1.234,5`, `1,234.5`.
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
        if MISSING
            .iter()
            .chain(&SPREADSHEET_ERRORS)
            .any(|missing| cell.eq_ignore_ascii_case(missing))
        {
            return Self::Missing;
        }
        let (sign, body) = match cell.strip_prefix(['-', '\u{2212}']) {
            Some(body) => (-1.0, body),
            None => (1.0, cell.strip_prefix('+').unwrap_or(cell)),
        };
        if body.eq_ignore_ascii_case("inf") || body.eq_ignore_ascii_case("infinity") {
            return Self::Number(sign * f64::INFINITY);
        }
        if !body.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',') {
            return Self::Text;
        }
        match [read(body, '.'), read(body, ',')].map(|value| value.map(|value| sign * value)) {
            [Some(value), Some(_)] if !body.contains(['.', ',']) => Self::Number(value),
            [Some(grouped), Some(decimal)] if body.contains(',') => Self::Either {
                decimal,
                grouped,
                comma: true,
            },
            [Some(decimal), Some(grouped)] => Self::Either {
                decimal,
                grouped,
                comma: false,
            },
            [Some(value), None] => Self::Marked {
                value,
                comma: false,
            },
            [None, Some(value)] => Self::Marked { value, comma: true },
            [None, None] => Self::Text,
        }
    }

    pub(super) fn is_number(self) -> bool {
        !matches!(self, Self::Missing | Self::Text)
    }

    /// The value under the file's decimal mark; if that is unknown, any mark is taken as the decimal one.
    pub(super) fn value(self, decimal_comma: Option<bool>) -> Option<f64> {
        match self {
            Self::Number(value) | Self::Marked { value, .. } => Some(value),
            Self::Either { grouped, comma, .. } if decimal_comma == Some(!comma) => Some(grouped),
            Self::Either { decimal, .. } => Some(decimal),
            Self::Missing | Self::Text => None,
        }
    }
}

/// An unsigned number with this decimal mark, whose whole part may be grouped in thousands.
fn read(body: &str, mark: char) -> Option<f64> {
    // Fortran writes exponents with a D, and always with a sign.
    let fortran = body
        .split_once(['d', 'D'])
        .filter(|parts| parts.1.starts_with(['+', '-']));
    let (mantissa, exponent) = body
        .split_once(['e', 'E'])
        .or(fortran)
        .unwrap_or((body, "0"));
    let (whole, fraction) = match mantissa.split_once(mark) {
        Some((_, "")) if mark == ',' => return None,
        Some(parts) => parts,
        None => (mantissa, ""),
    };
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.split([
        '.', ',', ' ', '\'', '\u{2019}', '\u{a0}', '\u{202f}', '\u{2009}',
    ]);
    let mut joined = groups.next()?.to_owned();
    let may_lead =
        (1..=3).contains(&joined.len()) && !joined.starts_with('0') && mantissa.len() == body.len();
    for group in groups {
        if !may_lead || group.len() != 3 {
            return None;
        }
        joined.push_str(group);
    }
    if !digits(&joined) || !digits(fraction) || joined.len() + fraction.len() == 0 {
        return None;
    }
    format!("{joined}.{fraction}e{}", exponent.replace('\u{2212}', "-"))
        .parse()
        .ok()
}

/// Whether a spreadsheet would run this text as a formula, or take its first character as the mark against that.
pub(super) fn needs_text_mark(text: &str) -> bool {
    let formula = text
        .trim_start_matches('\'')
        .trim_start_matches(' ')
        .starts_with(['=', '+', '-', '@', '\t', '\r']);
    formula && !text.parse::<f64>().is_ok_and(f64::is_finite)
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
    fn three_digits_after_a_mark_follow_the_file() {
        assert_eq!(
            [Some(true), Some(false)].map(|comma| Cell::of("1,234").value(comma)),
            [Some(1.234), Some(1234.0)]
        );
        assert_eq!(
            [Some(true), Some(false)].map(|comma| Cell::of("1.234").value(comma)),
            [Some(1234.0), Some(1.234)]
        );
    }
}

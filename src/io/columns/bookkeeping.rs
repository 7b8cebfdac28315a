//! Columns of numbers that measure nothing: record numbers, clocks, dates and class codes.

use super::named_table::NamedTable;
use crate::io::names::{CLASS_WORDS, is_among, words_of};
use crate::numeric::{finite_range, mean_and_deviation, quantile};
use std::collections::HashSet;

/// As the last word of a name, these make any whole numbers a key.
const KEY_WORDS: &str = "id ids uid idx zip zipcode postcode fips subject patient participant";
/// These do if the numbers also differ from row to row.
const SERIAL_WORDS: &str =
    "no nr num number index serial record sample case obs observation code key";
/// As any word of a name.
const STAMP_WORDS: &str = "timestamp datetime date unixtime unix epoch utc gpstime";
/// These may also be a time that was measured, which does not run in step with the rows.
const TIME_WORDS: &str = "time t ts seconds elapsed frame step tick clock";
/// Each part of a date, with its least and greatest value.
const DATE_PARTS: [(&str, [f64; 2]); 7] = [
    ("year", [1000.0, 2200.0]),
    ("yr", [0.0, 2200.0]),
    ("month", [0.0, 12.0]),
    ("day", [0.0, 366.0]),
    ("weekday", [0.0, 7.0]),
    ("hour", [0.0, 24.0]),
    ("minute", [0.0, 60.0]),
];
/// Seconds since 1970, from 1995 to 2049.
const UNIX_SECONDS: [f64; 2] = [8e8, 2.5e9];
/// In fewer rows, values could be in order or all differ by chance.
const LEAST_ROWS: usize = 12;
/// A few records may have been entered twice.
const MOSTLY: f64 = 0.9;
/// Measurements that should have met this often by chance, and never did, are serial numbers.
const TELLING_REPEATS: f64 = 10.0;
const MOST_CODES: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Bookkeeping {
    RecordNumbers,
    Clock,
    Dates,
    Classes,
    /// Named for classes, but with too many values for that.
    Target,
    MostlyEmpty,
    MixedUnits,
}

impl Bookkeeping {
    pub(super) fn in_words(self) -> &'static str {
        match self {
            Self::RecordNumbers => "record numbers",
            Self::Clock => "a clock",
            Self::Dates => "dates",
            Self::Classes => "class codes",
            Self::Target => "a target",
            Self::MostlyEmpty => "mostly empty",
            Self::MixedUnits => "text, with several units",
        }
    }
}

pub(super) fn by_name(named: &NamedTable, column: usize) -> Option<Bookkeeping> {
    let words = words_of(named.name(column));
    // In capitals it is a gas.
    let last = words
        .last()
        .filter(|_| named.name(column) != "NO")?
        .as_str();
    let has_word = |list: &str| words.iter().any(|word| is_among(word, list));
    let is_whole = || named.is_whole(column, f64::MAX);
    let is_date_part = |&(part, range): &(&str, [f64; 2])| {
        let is_named = last == part && (words.len() == 1 || part == "year");
        is_named && is_whole() && lies_within(named, column, range)
    };
    if DATE_PARTS.iter().any(is_date_part) || has_word("date") {
        Some(Bookkeeping::Dates)
    } else if has_word(STAMP_WORDS)
        || (has_word(TIME_WORDS)
            && (runs_with_the_rows(named, column) || is_unix_time(named, column)))
    {
        Some(Bookkeeping::Clock)
    } else if is_whole()
        && (is_among(last, KEY_WORDS)
            || (is_among(last, SERIAL_WORDS) && mostly_differ(named, column)))
    {
        Some(Bookkeeping::RecordNumbers)
    } else {
        let kind = (is_among(last, CLASS_WORDS) && is_whole())
            .then(|| classes_or_target(named, column))?;
        // With hundreds of values, `air_quality` is a measurement.
        let measures = kind == Bookkeeping::Target && !is_among(last, "code target");
        (!measures || named.uses_earlier_rules).then_some(kind)
    }
}

/// Whether whole numbers look like keys: they run with the rows, or differ where measurements would repeat.
pub(super) fn are_keys(named: &NamedTable, column: usize) -> bool {
    const LEAST_LONG_KEY: f64 = 10_000.0;
    let are_long = || named.values(column).all(|value| value >= LEAST_LONG_KEY);
    runs_with_the_rows(named, column) || never_repeats(named, column) || are_long()
}

/// Whether a few small whole numbers are more like classes than counts: the rows are sorted by them, or
/// shared out evenly; or they tell much about the other `columns`, and do not tail off as counts do.
pub(super) fn are_like_classes(named: &NamedTable, column: usize, columns: &[usize]) -> bool {
    /// The means of the classes differ this many times as much as by chance.
    const TELLING: f64 = 8.0;
    const TAIL: f64 = 0.25;
    let codes = named.table.columns[column].field.to_labels();
    let members = codes.members();
    let changes = steps(named, column).filter(|&step| step != 0.0).count();
    let sizes = Vec::from_iter(members.iter().map(|rows| rows.len() as f64));
    let [smallest, largest] = finite_range(sizes.iter().copied()).unwrap_or_default();
    let are_arranged = changes < 2 * members.len() || largest - smallest <= 1.0;
    if named.uses_earlier_rules || members.len() == 2 || are_arranged {
        return true;
    }
    let tails_off = matches!(sizes[..], [_, .., third, second, last]
        if last < TAIL * largest && last.max(second) < third);
    let tells_of = |&other: &usize| {
        let numbers = named.table.columns[other].numbers().unwrap_or_default();
        let (mean, deviation) = mean_and_deviation(&Vec::from_iter(named.values(other)));
        let explained = |rows: &Vec<usize>| {
            let offsets = rows.iter().map(|&row| (numbers[row] - mean) / deviation);
            offsets
                .filter(|offset| offset.is_finite())
                .sum::<f64>()
                .powi(2)
                / rows.len() as f64
        };
        other != column
            && members.iter().map(explained).sum::<f64>() > TELLING * (members.len() - 1) as f64
    };
    !tails_off && columns.iter().any(tells_of)
}

/// Clocks and dates, which no place or measurement looks like.
pub(super) fn by_calendar(named: &NamedTable, column: usize) -> Option<Bookkeeping> {
    if named.table.rows() < LEAST_ROWS {
        return None;
    }
    if named.values(column).all(is_a_date) {
        return Some(Bookkeeping::Dates);
    }
    // Three whole numbers of that size may be a place in millimetres, and named ones money.
    let is_stamp = || !named.has_header && named.width() > 3 && named.is_whole(column, f64::MAX);
    let is_clock = is_unix_time(named, column) && (is_stamp() || runs_with_the_rows(named, column));
    is_clock.then_some(Bookkeeping::Clock)
}

/// Whether the one at `place` among `columns` counts the rows in some way.
pub(super) fn by_counting(
    named: &NamedTable,
    columns: &[usize],
    place: usize,
) -> Option<Bookkeeping> {
    if named.table.rows() < LEAST_ROWS {
        return None;
    }
    let column = columns[place];
    let is_first = place == 0;
    if !named.is_whole(column, f64::MAX) {
        return (is_first && !named.has_header && ticks_evenly(named, column))
            .then_some(Bookkeeping::Clock);
    }
    // A table may be sorted by a measurement, so under a name the steps must be even too.
    let rises = || {
        steps(named, column).all(|step| step > 0.0)
            && (!named.has_header || ticks_evenly(named, column))
    };
    // Between other columns, such numbers are more likely ranks.
    let is_at_an_end = is_first || place + 1 == columns.len();
    let is_serial = (is_first && rises())
        || (is_at_an_end && never_repeats(named, column))
        || (is_first && !named.has_header && dwarfs(named, column, &columns[1..]));
    is_serial.then_some(Bookkeeping::RecordNumbers)
}

/// The last or the first of `columns`, if it holds a few codes and no other is like it.
pub(super) fn class_codes(named: &NamedTable, columns: &[usize]) -> Option<usize> {
    let count = |&column: &usize| distinct_up_to(named, column, 2 * MOST_CODES);
    let counts: Vec<usize> = columns.iter().map(count).collect();
    let is_codes = |&end: &usize| {
        let codes = counts[end];
        let stands_out = (0..counts.len()).all(|other| other == end || counts[other] >= 2 * codes);
        // With a name, 4, 6 and 8 are more likely cylinders, and `sensor 7` one of a kind.
        let name = named.name(columns[end]);
        let fits_its_name = !named.has_header
            || (named.is_whole(columns[end], codes as f64) && !name.ends_with(char::is_numeric));
        (2..=MOST_CODES).contains(&codes)
            && stands_out
            && fits_its_name
            && named.is_whole(columns[end], 99.0)
            && ((!named.has_header && columns.len() == 4)
                || are_like_classes(named, columns[end], columns))
    };
    let end = [columns.len() - 1, 0].into_iter().find(is_codes)?;
    Some(columns[end])
}

/// What a column is that is named for classes.
pub(super) fn classes_or_target(named: &NamedTable, column: usize) -> Bookkeeping {
    const MOST_CLASSES: usize = 100;
    match distinct_up_to(named, column, MOST_CLASSES + 1) {
        ..=MOST_CLASSES => Bookkeeping::Classes,
        _ => Bookkeeping::Target,
    }
}

/// Whether a column of text starts with cells such as `5.4 kg` and `230 g`.
pub(super) fn holds_amounts(named: &NamedTable, column: usize) -> bool {
    const SAMPLE: usize = 20;
    let is_an_amount = |cell: String| {
        let parts = cell.split_once(' ');
        parts.is_some_and(|(number, unit)| number.parse::<f64>().is_ok() && !unit.contains(' '))
    };
    let column = &named.table.columns[column];
    !column.holds_numbers() && named.table.texts(column).take(SAMPLE).all(is_an_amount)
}

fn is_unix_time(named: &NamedTable, column: usize) -> bool {
    let is_counted_in =
        |ticks: f64| lies_within(named, column, UNIX_SECONDS.map(|end| end * ticks));
    [1.0, 1e3, 1e6, 1e9].into_iter().any(is_counted_in)
}

fn lies_within(named: &NamedTable, column: usize, [low, high]: [f64; 2]) -> bool {
    named
        .values(column)
        .all(|value| (low..=high).contains(&value))
}

/// Such as 20240131, or 20240131235959.
fn is_a_date(value: f64) -> bool {
    let date = if value > 1e13 { value / 1e6 } else { value } as u64;
    value.fract() == 0.0
        && (1900..=2100).contains(&(date / 10_000))
        && (1..=12).contains(&(date / 100 % 100))
        && (1..=31).contains(&(date % 100))
}

fn steps(named: &NamedTable, column: usize) -> impl Iterator<Item = f64> {
    let pairs = named.values(column).zip(named.values(column).skip(1));
    pairs.map(|(before, after)| after - before)
}

/// A clock may stand still, start again for each trial, or be listed from its end.
fn runs_with_the_rows(named: &NamedTable, column: usize) -> bool {
    let rises = steps(named, column).filter(|&step| step > 0.0).count();
    let falls = steps(named, column).filter(|&step| step < 0.0).count();
    rises + falls >= 3 && rises.max(falls) as f64 >= MOSTLY * (rises + falls) as f64
}

fn ticks_evenly(named: &NamedTable, column: usize) -> bool {
    let tick = steps(named, column).next().unwrap_or(0.0);
    tick > 0.0 && steps(named, column).all(|step| (step / tick - 1.0).abs() < 0.25)
}

/// It stops counting at `most`.
fn distinct_up_to(named: &NamedTable, column: usize, most: usize) -> usize {
    let mut seen = HashSet::new();
    for value in named.values(column) {
        if seen.insert((value + 0.0).to_bits()) && seen.len() >= most {
            break;
        }
    }
    seen.len()
}

pub(super) fn mostly_differ(named: &NamedTable, column: usize) -> bool {
    let enough = (MOSTLY * named.values(column).count() as f64) as usize;
    distinct_up_to(named, column, enough) >= enough
}

fn never_repeats(named: &NamedTable, column: usize) -> bool {
    let mut seen = HashSet::new();
    let is_new = |value: f64| seen.insert(value.to_bits());
    if !named.values(column).all(is_new) {
        return false;
    }
    let [low, high] = finite_range(named.values(column)).unwrap_or_default();
    (seen.len() as f64).powi(2) / (2.0 * (high - low)) >= TELLING_REPEATS
}

fn dwarfs(named: &NamedTable, column: usize, others: &[usize]) -> bool {
    const FACTOR: f64 = 100.0;
    const LEAST_KEY: f64 = 1000.0;
    const SAMPLE: usize = 500;
    let usual_size = |column: usize| {
        let mut sizes: Vec<f64> = named.values(column).take(SAMPLE).map(f64::abs).collect();
        quantile(&mut sizes, 0.5).unwrap_or(0.0)
    };
    let size = usual_size(column);
    let is_dwarfed = |&other: &usize| size >= FACTOR * usual_size(other);
    size >= LEAST_KEY && others.iter().all(is_dwarfed) && mostly_differ(named, column)
}

//! Where the rows start, and what the lines above them say.

use super::header;
use super::pattern::RowPattern;
use super::sample::{SampleLine, stated_count};
use crate::io::names::is_class_name;
use crate::io::number::Cell;
use crate::io::options::ReadOptions;
use std::collections::HashSet;

/// A line that counts 0, 1, 2 … for more cells than this is surely a header.
const LONGEST_COUNTING_POINT: usize = 8;
pub(super) const HEADER_OF_NUMBERS: &str =
    "holds numbers that run like wavelengths, years or ids, and was taken as names";

#[derive(Default)]
pub(super) struct Start {
    /// Empty without a header.
    pub(super) names: Vec<String>,
    pub(super) first_line: u32,
    /// The number of points that a line before the rows states.
    pub(super) count_line: Option<u64>,
    pub(super) warnings: Vec<String>,
}

impl Start {
    pub(super) fn find(
        sample: &[SampleLine<'_>],
        pattern: &RowPattern,
        options: &ReadOptions,
    ) -> Self {
        let first_row = sample.iter().position(|line| pattern.is_row(line));
        let first_row = first_row.unwrap_or(sample.len());
        let header = header::find(sample, first_row, pattern);
        let mut start = Self::default();
        // pandas calls a series 0 when it has no name.
        let is_a_series = sample.first().is_some_and(|line| line.cells == ["", "0"]);
        let lines_above = match (header, options.header) {
            (_, None) if is_a_series => {
                start.names = vec![String::new(), "0".to_owned()];
                1
            }
            (Some(place), None) => start.take_header(sample, place, pattern),
            (Some(place), Some(true)) if !sample[place].is_comment() => {
                start.take_header(sample, place, pattern)
            }
            _ if start.take_row_as_header(&sample[first_row..], options) => first_row + 1,
            _ => first_row - incomplete_rows_at_end(&sample[..first_row], pattern),
        };
        start.first_line = line_number_at(sample, lines_above);
        if pattern.usual_width > 1 {
            let mut above = sample[..lines_above].iter();
            start.count_line = above.find_map(|line| stated_count(&line.cells));
        }
        start.warn_of_title(&sample[..lines_above.min(first_row)], header);
        start
    }

    /// Takes the names from the line at `place`, and returns the place where the rows start.
    fn take_header(
        &mut self,
        sample: &[SampleLine<'_>],
        place: usize,
        pattern: &RowPattern,
    ) -> usize {
        let is_row = |line| pattern.is_row(line) || pattern.is_spoilt_row(line);
        let first_row = (place + 1..sample.len()).find(|&next| is_row(&sample[next]));
        let first_row = first_row.unwrap_or(sample.len());
        self.names = header::names(&sample[place], pattern).unwrap_or_default();
        if self.names.len() + 1 == pattern.usual_width && !sample[place].is_comment() {
            self.place_the_missing_name(&sample[first_row..], pattern);
        }
        first_row
    }

    /// A header that is one name short lacks the first, if that column can be R's row names, and
    /// otherwise the last.
    fn place_the_missing_name(&mut self, lines: &[SampleLine<'_>], pattern: &RowPattern) {
        let width = pattern.usual_width;
        let rows: Vec<&SampleLine<'_>> = lines
            .iter()
            .filter(|line| line.width() == width && !line.is_comment())
            .collect();
        if rows.iter().all(|line| line.cells[width - 1].is_empty()) {
            return;
        }
        let firsts: HashSet<&str> = rows.iter().map(|line| &*line.cells[0]).collect();
        let are_row_names = firsts.len() == rows.len()
            && (!pattern.numeric[0] || firsts.iter().all(|first| first.parse::<u64>().is_ok()));
        let outcome = if are_row_names {
            self.names.insert(0, String::new());
            "first was taken as row names"
        } else {
            "last was left without one"
        };
        self.warnings.push(format!(
            "the header has one name fewer than the rows have cells, and the {outcome}; \
             add the name if that is wrong"
        ));
    }

    /// Takes the names from the first of `rows`, if it is a header after all. Names that are
    /// numbers read like a point: pandas' 0, 1, 2, or wavelengths before a column of classes.
    fn take_row_as_header(&mut self, rows: &[SampleLine<'_>], options: &ReadOptions) -> bool {
        let [first, rest @ ..] = rows else {
            return false;
        };
        let is_header = options.header.unwrap_or_else(|| {
            names_the_classes(first, rest)
                || self.is_pandas_header(first, rest)
                || self.is_header_of_numbers(first, rest)
        });
        if is_header {
            self.names = first.cells.iter().map(|cell| cell.to_string()).collect();
        }
        is_header
    }

    /// Whether `first` counts 0, 1, … as names rather than as a point. A close call is warned of.
    fn is_pandas_header(&mut self, first: &SampleLine<'_>, rest: &[SampleLine<'_>]) -> bool {
        let has_index = first.cells.first().is_some_and(|cell| cell.is_empty());
        let names = &first.cells[usize::from(has_index)..];
        let counting = (0..names.len())
            .take_while(|&place| names[place] == place.to_string())
            .count();
        let others_are_text = names[counting..]
            .iter()
            .all(|cell| Cell::of(cell) == Cell::Text);
        if counting < 2 || rest.is_empty() || !others_are_text {
            return false;
        }
        if has_index || counting > LONGEST_COUNTING_POINT {
            return true;
        }
        let with_fractions = rest.iter().filter(|line| starts_with_fraction(line));
        let is_header = 2 * with_fractions.count() >= rest.len();
        if is_header || counting > 2 {
            let taken = if is_header {
                "names; if it is a point, say that there is no header (--header no)"
            } else {
                "a point; if it is a header, say so (--header yes)"
            };
            self.warnings.push(format!(
                "line {} counts 0, 1, … as pandas' column names do, and was taken as {taken}",
                first.number
            ));
        }
        is_header
    }

    /// Whether `first` is wavelengths, years or a matrix's ids, as names.
    fn is_header_of_numbers(&mut self, first: &SampleLine<'_>, rest: &[SampleLine<'_>]) -> bool {
        const LEAST_ROWS: usize = 3;
        if rest.len() < LEAST_ROWS || first.width() < 2 {
            return false;
        }
        let alike = rest.iter().filter(|line| runs_like_a_scale(line)).count();
        let is_a_scale = runs_like_a_scale(first) && 10 * alike < rest.len();
        let is_header = is_a_scale || names_the_rows_below(first, rest);
        if is_header {
            self.warnings.push(format!(
                "line {} {HEADER_OF_NUMBERS}; if it is a point, say that there is no header (--header no)",
                first.number
            ));
        }
        is_header
    }

    /// Warns of the first line `above` the rows whose numbers are passed over.
    fn warn_of_title(&mut self, above: &[SampleLine<'_>], header: Option<usize>) {
        for (place, line) in above.iter().enumerate() {
            let is_understood =
                Some(place) == header || line.is_comment() || stated_count(&line.cells).is_some();
            if !is_understood && line.number_count() > 0 {
                self.warnings.push(format!(
                    "line {} holds numbers but does not look like the rows below it, \
                     and was taken as a title",
                    line.number
                ));
                return;
            }
        }
    }
}

/// Whether the cells after the first rise or fall throughout: a few in even steps, or many in any.
fn runs_like_a_scale(line: &SampleLine<'_>) -> bool {
    const FEWEST_EVEN_STEPS: usize = 4;
    const FEWEST_STEPS: usize = 9;
    let cells = line.readings.iter().skip(1);
    let numbers: Option<Vec<f64>> = cells.map(|cell| cell.value(None)).collect();
    let numbers = numbers.unwrap_or_default();
    let steps: Vec<f64> = numbers.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let are_years = numbers
        .iter()
        .all(|number| (1800.0..=2100.0).contains(number) && number.fract() == 0.0);
    let is_even = |step: &f64| (step / steps[0] - 1.0).abs() < 1e-6;
    let fewest_steps = match steps.iter().all(is_even) {
        true if are_years => 2,
        true => FEWEST_EVEN_STEPS,
        false => FEWEST_STEPS,
    };
    steps.iter().all(|step| step * steps[0] > 0.0) && steps.len() >= fewest_steps
}

/// Whether `first` repeats the first column, as a matrix's header does.
fn names_the_rows_below(first: &SampleLine<'_>, rest: &[SampleLine<'_>]) -> bool {
    let index = || rest.iter().filter_map(|line| line.cells.first());
    let names = &first.cells[1..];
    let are_distinct = names.iter().collect::<HashSet<_>>().len() == names.len();
    let is_a_corner = first.readings[0] == Cell::Text || first.cells[0].is_empty();
    is_a_corner
        && are_distinct
        && names.len() >= rest.len()
        && names.iter().zip(index()).all(|(name, row)| name == row)
}

/// How many of the last `lines` are rows with nothing in the numeric columns but numbers and gaps.
fn incomplete_rows_at_end(lines: &[SampleLine<'_>], pattern: &RowPattern) -> usize {
    let is_incomplete =
        |line: &&SampleLine<'_>| pattern.is_spoilt_row(line) && pattern.tally(line).texts == 0;
    lines.iter().rev().take_while(is_incomplete).count()
}

/// The number of the line at `place`, or of the line after the sample.
fn line_number_at(sample: &[SampleLine<'_>], place: usize) -> u32 {
    match sample.get(place) {
        Some(line) => line.number,
        None => sample
            .last()
            .map_or(1, |last| last.number.saturating_add(1)),
    }
}

/// Whether `first` has a cell such as `species` that no later line has.
fn names_the_classes(first: &SampleLine<'_>, rest: &[SampleLine<'_>]) -> bool {
    first.cells.iter().any(|cell| {
        cell.len() > 1 && is_class_name(cell) && rest.iter().all(|line| !line.cells.contains(cell))
    })
}

/// Only the first column tells, since an edge list may well start 0 1 2 and have fractions for
/// weights.
fn starts_with_fraction(line: &SampleLine<'_>) -> bool {
    matches!(
        line.readings.first(),
        Some(Cell::Marked { .. } | Cell::Either { .. })
    )
}

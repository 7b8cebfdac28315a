//! Which line of a sample is the header, and the names that it gives.

use super::pattern::RowPattern;
use super::sample::SampleLine;
use crate::io::names::names_a_position;
use crate::io::number::without_text_mark;
use crate::io::text::without_comment_mark;

/// How far down a header that names x and y is looked for, past lines that look like rows.
const SEARCHED_LINES: usize = 50;
/// In characters, for a unit without brackets.
const LONGEST_UNIT: usize = 7;

/// The header's place in `sample`, where `first_row` is that of the first line like a row.
pub(super) fn find(
    sample: &[SampleLine<'_>],
    first_row: usize,
    pattern: &RowPattern,
) -> Option<usize> {
    if let Some(place) = find_named_position(sample, pattern) {
        return Some(place);
    }
    let (commented, plain): (Vec<usize>, Vec<usize>) = (0..first_row)
        .filter(|&place| names(&sample[place], pattern).is_some())
        .partition(|&place| sample[place].is_comment());
    // It is the last such line before the rows, unless that is a line of units right under it.
    match plain[..] {
        [] => commented.last().copied(),
        [first, ..] if first_row == sample.len() => Some(first),
        [.., names, units] if units == names + 1 && gives_units(&sample[units], pattern) => {
            Some(names)
        }
        [.., last] => Some(last),
    }
}

fn find_named_position(sample: &[SampleLine<'_>], pattern: &RowPattern) -> Option<usize> {
    let place = sample.iter().take(SEARCHED_LINES).position(|line| {
        !pattern.is_row(line) && names(line, pattern).is_some_and(|names| names_a_position(&names))
    })?;
    // Lines of metadata can look like rows, but they are not as wide.
    let least_numbers = pattern.usual_width.min(2);
    let has_rows_above = sample[..place]
        .iter()
        .any(|line| pattern.is_row(line) && pattern.tally(line).numbers >= least_numbers);
    (!has_rows_above).then_some(place)
}

/// Whether this, under a line of names, reads like `m, (mm), [kg], -`. Between spaces the line
/// above may be a title of as many words, so there it takes brackets or a repeated unit.
fn gives_units(line: &SampleLine<'_>, pattern: &RowPattern) -> bool {
    let cells = &line.cells;
    let is_bracketed = |cell: &str| cell.starts_with(['(', '[']);
    let is_unit = |cell: &str| cell.chars().count() <= LONGEST_UNIT || is_bracketed(cell);
    let is_unambiguous = pattern.separator != ' '
        || cells.iter().any(|cell| is_bracketed(cell))
        || cells.windows(2).any(|pair| pair[0] == pair[1]);
    is_unambiguous && cells.iter().all(|cell| is_unit(cell))
}

/// The line's cells as column names, if it can be a header.
pub(super) fn names(line: &SampleLine<'_>, pattern: &RowPattern) -> Option<Vec<String>> {
    let is_spaced = pattern.separator == ' ';
    // In `#,x,y` the mark is the name of the row numbers.
    let has_number_column =
        !is_spaced && line.width() == pattern.usual_width && line.cells[0] == "#";
    if !has_number_column && let Some(comment) = without_comment_mark(line.text) {
        // `# x y z` above comma-separated rows is common, and so is the reverse.
        return [pattern.separator, ',', ' ']
            .into_iter()
            .find_map(|separator| {
                commented_names(&SampleLine::alone(comment, separator), pattern)
            });
    }
    match plain_names(line, pattern) {
        None if is_spaced => plain_names(&SampleLine::alone(line.text, ','), pattern),
        names => names,
    }
}

/// A comment may say anything, so it must name every column, or a position.
fn commented_names(line: &SampleLine<'_>, pattern: &RowPattern) -> Option<Vec<String>> {
    let names = cells_as_names(line, pattern)?;
    (names.len() == pattern.usual_width || names_a_position(&names)).then_some(names)
}

fn plain_names(line: &SampleLine<'_>, pattern: &RowPattern) -> Option<Vec<String>> {
    let mut names = cells_as_names(line, pattern)?;
    if names.len() + 1 == pattern.usual_width && line.text.starts_with('"') {
        // R's write.table gives the column of row names no name.
        names.insert(0, String::new());
        return Some(names);
    }
    // Between spaces, a line of another width is more likely a title.
    let is_wide_enough =
        pattern.separator != ' ' && names.len() > 1 && names.len() + 1 >= pattern.usual_width;
    let fits = names.len() == pattern.usual_width || is_wide_enough || names_a_position(&names);
    fits.then_some(names)
}

/// The cells, if they name a position or are mostly text where the rows have numbers.
fn cells_as_names(line: &SampleLine<'_>, pattern: &RowPattern) -> Option<Vec<String>> {
    let names: Vec<String> = line
        .cells
        .iter()
        .map(|cell| without_text_mark(cell).to_owned())
        .collect();
    let tally = pattern.tally(line);
    let numeric = pattern.numeric_columns().count();
    let is_mostly_text = tally.texts > tally.numbers && 2 * tally.texts >= numeric.min(names.len());
    (numeric == 0 || is_mostly_text || names_a_position(&names)).then_some(names)
}

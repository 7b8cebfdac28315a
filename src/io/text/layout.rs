//! Finding a text table's separator, decimal mark, header and first row from its top lines.

use super::records::{Records, is_comment, lines, without_comment_mark};
use crate::Result;
use crate::error::ensure;
use crate::io::ReadOptions;
use crate::io::columns::{is_class_name, names_a_position};
use crate::io::number::{Cell, without_text_mark};
use std::borrow::Cow;
use std::collections::{BTreeMap, HashSet};

const SAMPLE_LINES: usize = 400;
const SAMPLE_BYTES: usize = 1 << 18;

pub(super) struct Layout {
    pub(super) separator: char,
    /// `None` while no cell has shown which mark is the decimal one.
    pub(super) decimal_comma: Option<bool>,
    pub(super) decimal_was_given: bool,
    /// Empty without a header.
    pub(super) names: Vec<String>,
    /// The number of columns, and of cells in most rows.
    pub(super) width: usize,
    pub(super) usual_width: usize,
    pub(super) numeric: Vec<bool>,
    pub(super) first_line: u32,
    /// The number of points that a line before the rows states.
    pub(super) count_line: Option<u64>,
    pub(super) warnings: Vec<String>,
}

/// One line of the sample.
struct Line<'a> {
    number: u32,
    raw: &'a str,
    cells: Vec<Cow<'a, str>>,
    readings: Vec<Cell>,
}

impl<'a> Line<'a> {
    fn new(number: u32, raw: &'a str, cells: Vec<Cow<'a, str>>) -> Self {
        Self {
            number,
            raw,
            readings: cells.iter().map(|cell| Cell::of(cell)).collect(),
            cells,
        }
    }

    fn alone(number: u32, raw: &'a str, separator: char) -> Self {
        let mut cells = Vec::new();
        // A title may hold a stray quote; it then has no cells.
        if Records::new("", separator)
            .split(0, raw, &mut cells)
            .is_err()
        {
            cells.clear();
        }
        Self::new(number, raw, cells)
    }

    fn numbers(&self) -> usize {
        self.readings.iter().filter(|cell| cell.is_number()).count()
    }

    /// Whether this, under a line of names, reads like `m, (mm), [kg], -`. Between spaces the line above
    /// may be a title of as many words, so there it takes brackets or a repeated unit.
    fn gives_units(&self, separator: char) -> bool {
        let is_bracketed = |cell: &Cow<'_, str>| cell.starts_with(['(', '[']);
        let is_plain = separator != ' '
            || self.cells.iter().any(is_bracketed)
            || self.cells.windows(2).any(|pair| pair[0] == pair[1]);
        is_plain
            && self
                .cells
                .iter()
                .all(|cell| cell.chars().count() <= 7 || is_bracketed(cell))
    }

    /// How many of the numeric columns hold a number here, and how many hold text.
    fn tally(&self, numeric: &[bool]) -> (usize, usize) {
        let cells = self
            .readings
            .iter()
            .zip(numeric)
            .filter(|pair| *pair.1)
            .map(|pair| *pair.0);
        cells.fold((0, 0), |(numbers, texts), cell| {
            (
                numbers + usize::from(cell.is_number()),
                texts + usize::from(cell == Cell::Text),
            )
        })
    }
}

impl Layout {
    pub(super) fn find(text: &str, options: &ReadOptions) -> Result<Self> {
        let declared = lines(text)
            .next()
            .and_then(|(_, line)| line.trim_matches('"').strip_prefix("sep=")?.chars().next());
        let separator = match options.separator.or(declared) {
            Some(separator) => separator,
            None => find_separator(text)?,
        };
        ensure!(
            separator.is_ascii() && !matches!(separator, '"' | '\n' | '\r'),
            "{separator:?} cannot separate cells; use a comma, semicolon, tab, bar or space"
        );
        let sample = sample(text, separator)?;
        let rows = rows_of(&sample);
        let usual_width = commonest(rows.iter().map(|line| line.cells.len()))
            .or(sample.last().map(|line| line.cells.len()))
            .unwrap_or(1)
            .max(1);
        let is_numeric = |column: usize| {
            // The first line may be a header, unless it is the only one.
            let cells = rows
                .iter()
                .skip(usize::from(rows.len() > 1))
                .filter_map(|line| line.readings.get(column));
            let balance: i32 = cells
                .map(|&cell| i32::from(cell.is_number()) - i32::from(cell == Cell::Text))
                .sum();
            balance >= 0
                && rows.iter().any(|line| {
                    line.readings
                        .get(column)
                        .is_some_and(|cell| cell.is_number())
                })
        };
        let mut layout = Self {
            separator,
            decimal_comma: options.decimal_comma.or_else(|| find_decimal_mark(&rows)),
            decimal_was_given: options.decimal_comma.is_some(),
            names: Vec::new(),
            width: usual_width,
            usual_width,
            numeric: (0..usual_width).map(is_numeric).collect(),
            first_line: 1,
            count_line: None,
            warnings: Vec::new(),
        };
        layout.find_start(
            &sample[usize::from(declared.is_some()).min(sample.len())..],
            options.header,
        );
        if layout.names.is_empty() {
            // Rows with a cell more than most, such as a label on some, keep it.
            let body = rows.iter().filter(|line| line.number >= layout.first_line);
            layout.width = body
                .map(|line| line.cells.iter().take_while(|cell| **cell != "#").count())
                .fold(usual_width, usize::max);
        }
        let mut cells = rows
            .iter()
            .flat_map(|line| line.cells.iter().zip(&line.readings));
        if let Some((cell, _)) = cells.find(|cell| {
            separator == ';'
                && layout.decimal_comma.is_none()
                && matches!(cell.1, Cell::Either { comma: false, .. })
        }) {
            layout.warnings.push(format!("the point in \"{cell}\" could be decimal or group thousands, and was taken as decimal; set the decimal mark (--decimal) if that is wrong"));
        }
        layout.width = layout.width.max(layout.names.len());
        layout.numeric.resize(layout.width, false);
        Ok(layout)
    }

    /// Whether a line that starts like a comment is a row whose first cell is text, such as a `#RRGGBB` colour.
    pub(super) fn may_be_a_row(&self, line: &str) -> bool {
        let glued = without_comment_mark(line).is_some_and(|rest| !rest.starts_with(' '));
        !self.numeric[0] && glued && {
            let line = Line::alone(0, line, self.separator);
            line.cells.len() == self.usual_width
                && line.readings[0] == Cell::Text
                && line.tally(&self.numeric).1 == 0
        }
    }

    fn is_row(&self, line: &Line<'_>) -> bool {
        let (numbers, texts) = line.tally(&self.numeric);
        let enough = self
            .numeric
            .iter()
            .enumerate()
            .filter(|column| *column.1)
            .take(2)
            .last()
            .map_or(1, |column| column.0 + 1);
        numbers > texts
            && line.cells.len() >= enough
            && (!is_comment(line.raw) || self.may_be_a_row(line.raw))
    }

    /// The line's cells as column names, if it can be a header.
    fn as_header(&self, line: &Line<'_>) -> Option<Vec<String>> {
        // In `#,x,y` the mark is the name of the row numbers.
        let has_number_column =
            self.separator != ' ' && line.cells.len() == self.usual_width && line.cells[0] == "#";
        let uncommented = without_comment_mark(line.raw).filter(|_| !has_number_column);
        let mut readings = Vec::new();
        for separator in [self.separator, ',', ' '] {
            // `# x y z` above comma-separated rows is common, and so is the reverse.
            readings.extend(uncommented.map(|rest| Line::alone(line.number, rest, separator)));
        }
        if uncommented.is_none() {
            readings.push(Line::new(line.number, line.raw, line.cells.clone()));
            readings
                .extend((self.separator == ' ').then(|| Line::alone(line.number, line.raw, ',')));
        }
        readings.into_iter().find_map(|reading| {
            let (numbers, texts) = reading.tally(&self.numeric);
            let mut names: Vec<String> = reading
                .cells
                .iter()
                .map(|cell| without_text_mark(cell).to_owned())
                .collect();
            let numeric = self.numeric.iter().filter(|&&numeric| numeric).count();
            let position = names_a_position(&names);
            let fits = names.len() == self.usual_width
                || (names.len() > 1
                    && (position || (uncommented.is_none() && self.separator != ' ')));
            let reads_as_names = position
                || numeric == 0
                || (texts > numbers && 2 * texts >= numeric.min(names.len()));
            if names.len() + 1 == self.usual_width
                && uncommented.is_none()
                && reads_as_names
                && line.raw.starts_with('"')
            {
                // R's write.table gives the column of row names no name.
                names.insert(0, String::new());
                return Some(names);
            }
            (fits && reads_as_names && (position || names.len() + 1 >= self.usual_width))
                .then_some(names)
        })
    }

    fn find_start(&mut self, sample: &[Line<'_>], has_header: Option<bool>) {
        let named_position = sample.iter().take(50).position(|line| {
            !self.is_row(line)
                && self
                    .as_header(line)
                    .is_some_and(|names| names_a_position(&names))
        });
        let first_row = sample.iter().position(|line| self.is_row(line));
        // Lines of metadata can look like rows, but they are not as wide.
        let named_position = named_position.filter(|&at| {
            !sample[..at].iter().any(|line| {
                self.is_row(line) && line.tally(&self.numeric).0 >= 2.min(self.usual_width)
            })
        });
        let first_row = first_row.unwrap_or(sample.len());
        let above = || {
            sample[..first_row]
                .iter()
                .enumerate()
                .filter(|(_, line)| self.as_header(line).is_some())
        };
        // The header is the last such line before the rows, unless that is a line of units right under it.
        let plain: Vec<usize> = above()
            .filter(|(_, line)| !is_comment(line.raw))
            .map(|found| found.0)
            .collect();
        let plain = match plain[..] {
            [first, ..] if first_row == sample.len() => Some(first),
            [.., names, units]
                if units == names + 1 && sample[units].gives_units(self.separator) =>
            {
                Some(names)
            }
            _ => plain.last().copied(),
        };
        let header = named_position
            .or(plain)
            .or_else(|| above().next_back().map(|found| found.0));
        // A row whose coordinates are missing or spoilt still counts, where a line of units does not.
        let is_spoilt_row = |line: &Line<'_>| {
            line.cells.len() == self.usual_width
                && !is_comment(line.raw)
                && line.tally(&self.numeric).1 <= line.tally(&self.numeric).0
        };
        let mut start = first_row;
        if let Some(at) = header.filter(|&at| {
            has_header != Some(false) && (has_header.is_none() || !is_comment(sample[at].raw))
        }) {
            start = (at + 1..sample.len())
                .find(|&next| self.is_row(&sample[next]) || is_spoilt_row(&sample[next]))
                .unwrap_or(sample.len());
            self.names = self.as_header(&sample[at]).unwrap_or_default();
            if self.names.len() + 1 == self.usual_width && !is_comment(sample[at].raw) {
                self.place_the_missing_name(&sample[start..]);
            }
        } else {
            start -= sample[..first_row]
                .iter()
                .rev()
                .take_while(|line| is_spoilt_row(line) && line.tally(&self.numeric).1 == 0)
                .count();
            if let Some(line) = sample.get(first_row).filter(|_| {
                has_header.unwrap_or_else(|| self.is_numbered_header(&sample[first_row..]))
            }) {
                (self.names, start) = (
                    line.cells.iter().map(|cell| cell.to_string()).collect(),
                    first_row + 1,
                );
            }
        }
        self.first_line = sample.get(start).map_or_else(
            || {
                sample
                    .last()
                    .map_or(1, |line| line.number.saturating_add(1))
            },
            |line| line.number,
        );
        self.count_line = sample[..start]
            .iter()
            .filter(|_| self.usual_width > 1)
            .find_map(|line| stated_count(&line.cells));
        let ignored = sample[..start].iter().enumerate().find(|&(at, line)| {
            Some(at) != header
                && at < first_row
                && !is_comment(line.raw)
                && line.numbers() > 0
                && stated_count(&line.cells).is_none()
        });
        if let Some((_, line)) = ignored {
            self.warnings.push(format!(
                "line {} holds numbers but does not look like the rows below it, and was taken as a title",
                line.number
            ));
        }
    }

    /// A header that is one name short lacks the first, if that column can be R's row names, and otherwise the last.
    fn place_the_missing_name(&mut self, rows: &[Line<'_>]) {
        let rows: Vec<&Line<'_>> = rows
            .iter()
            .filter(|line| line.cells.len() == self.usual_width && !is_comment(line.raw))
            .collect();
        if rows
            .iter()
            .all(|line| line.cells[self.usual_width - 1].is_empty())
        {
            return;
        }
        let firsts: HashSet<&str> = rows.iter().map(|line| &*line.cells[0]).collect();
        let are_row_names = firsts.len() == rows.len()
            && (!self.numeric[0] || firsts.iter().all(|first| first.parse::<u64>().is_ok()));
        if are_row_names {
            self.names.insert(0, String::new());
        }
        let which = if are_row_names {
            "first was taken as row names"
        } else {
            "last was left without one"
        };
        self.warnings.push(format!(
            "the header has one name fewer than the rows have cells, and the {which}; add the name if that is wrong"
        ));
    }

    /// Names that are numbers read like a point: pandas' 0, 1, 2, or wavelengths before a column of classes.
    fn is_numbered_header(&mut self, sample: &[Line<'_>]) -> bool {
        let [first, rest @ ..] = sample else {
            return false;
        };
        if first.cells.iter().any(|cell| {
            cell.len() > 1
                && is_class_name(cell)
                && rest.iter().all(|line| !line.cells.contains(cell))
        }) {
            return true;
        }
        let indexed = first.cells.first().is_some_and(|cell| cell.is_empty());
        let names = &first.cells[usize::from(indexed)..];
        let numbered = names
            .iter()
            .enumerate()
            .take_while(|(place, cell)| **cell == place.to_string())
            .count();
        if numbered < 2
            || rest.is_empty()
            || names[numbered..]
                .iter()
                .any(|cell| Cell::of(cell) != Cell::Text)
        {
            return false;
        }
        // In the first column, since an edge list may well start 0 1 2 and have fractions for weights.
        let has_fractions = |line: &&Line<'_>| {
            line.readings
                .first()
                .is_some_and(|cell| matches!(cell, Cell::Marked { .. } | Cell::Either { .. }))
        };
        let is_header =
            indexed || numbered > 8 || 2 * rest.iter().filter(has_fractions).count() >= rest.len();
        if !indexed && numbered <= 8 && (is_header || numbered > 2) {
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
}

/// The number on a line that holds nothing else.
pub(super) fn stated_count(cells: &[Cow<'_, str>]) -> Option<u64> {
    if let [only] = cells {
        only.parse().ok()
    } else {
        None
    }
}

fn sample(text: &str, separator: char) -> Result<Vec<Line<'_>>> {
    let (mut records, mut sample, mut rows) = (Records::new(text, separator), Vec::new(), 0);
    while rows < SAMPLE_LINES
        && sample.len() < 50 * SAMPLE_LINES
        && (rows < 4 || records.offset() < SAMPLE_BYTES)
    {
        let Some((number, raw)) = records.next_line()? else {
            break;
        };
        let mut line = Line::alone(number, raw, separator);
        if line.cells.is_empty() && !is_comment(raw) {
            let mut cells = Vec::new();
            records.split(number, raw, &mut cells)?;
            line = Line::new(number, raw, cells);
        }
        rows += usize::from(!is_comment(raw));
        sample.push(line);
    }
    Ok(sample)
}

/// The lines that hold a number and are no comment, unless all such lines start like one.
fn rows_of<'s, 'a>(sample: &'s [Line<'a>]) -> Vec<&'s Line<'a>> {
    let (plain, commented): (Vec<_>, Vec<_>) = sample
        .iter()
        .filter(|line| line.numbers() > 0)
        .partition(|line| !is_comment(line.raw));
    if plain.is_empty() { commented } else { plain }
}

/// Of equally common values, the largest.
fn commonest(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_insert(0) += 1);
    counts
        .into_iter()
        .max_by_key(|&(value, times)| (times, value))
        .map(|found| found.0)
}

fn find_separator(text: &str) -> Result<char> {
    // A wrong separator can fail to split at all; the right one's error comes later, when the table is read.
    let spaced = sample(text, ' ').unwrap_or_default();
    let spaced_rows = rows_of(&spaced);
    let numbers = |rows: &[&Line<'_>]| rows.iter().map(|line| line.numbers()).sum::<usize>();
    let is_even = |rows: &[&Line<'_>]| {
        rows.windows(2)
            .all(|pair| pair[0].cells.len() == pair[1].cells.len())
    };
    let mut fallback = None;
    for separator in ['\t', ';', '|', ','] {
        let Ok(sample) = sample(text, separator) else {
            fallback = fallback.or(lines(text)
                .take(5)
                .any(|line| line.1.contains(separator))
                .then_some(separator));
            continue;
        };
        let rows = rows_of(&sample);
        let split = rows.iter().filter(|line| line.cells.len() > 1).count();
        if 2 * split < rows.len().max(spaced_rows.len()).max(1) {
            let only_text = rows.is_empty()
                && spaced_rows.is_empty()
                && sample.last().is_some_and(|line| line.cells.len() > 1);
            fallback = fallback.or(only_text.then_some(separator));
            continue;
        }
        // `1,5 2,5` split at commas, or `1 2<tab>3`, leaves numbers stuck together.
        let is_stuck = |cell: &str| {
            cell.split_whitespace().count() > 1
                && cell
                    .split_whitespace()
                    .all(|piece| Cell::of(piece).is_number())
        };
        let stuck = rows.iter().any(|line| {
            line.cells
                .iter()
                .zip(&line.readings)
                .any(|(cell, reading)| (separator == ',' || !reading.is_number()) && is_stuck(cell))
        });
        let padded = separator == '\t' && !is_even(&rows) && is_even(&spaced_rows);
        let one_name_above = separator == ','
            && sample[0].readings == [Cell::Text]
            && !is_comment(sample[0].raw)
            && !sample[0].raw.contains(' ')
            && rows
                .iter()
                .all(|line| line.cells.len() <= 2 && Cell::of(line.raw).is_number())
            && !is_even(&rows);
        let spaces_fit = matches!(separator, '\t' | ',')
            && stuck
            && 2 * numbers(&spaced_rows) > numbers(&rows)
            && spaced_rows
                .iter()
                .all(|line| line.numbers() > 1 || line.cells.len() == 1 || !stuck);
        return Ok(if padded || spaces_fit || one_name_above {
            ' '
        } else {
            separator
        });
    }
    Ok(fallback.filter(|_| spaced_rows.is_empty()).unwrap_or(' '))
}

fn find_decimal_mark(rows: &[&Line<'_>]) -> Option<bool> {
    let marks = rows
        .iter()
        .flat_map(|line| &line.readings)
        .filter_map(|cell| match cell {
            Cell::Marked { comma, .. } => Some(*comma),
            _ => None,
        });
    let (commas, points) = marks.fold((0, 0), |(commas, points), comma| {
        (commas + usize::from(comma), points + usize::from(!comma))
    });
    (commas + points > 0).then_some(commas > points)
}

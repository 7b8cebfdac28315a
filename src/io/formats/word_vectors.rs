//! The text files of word2vec, fastText and GloVe: on each line a word, and then its numbers.
//!
//! A word may be anything, so no quote, comment mark or digit in it means what it does in a table.

use crate::cloud::Field;
use crate::io::read_error::{ReadResult, bad_format};
use crate::io::reader::{Contents, RawFile, Reader};
use crate::io::table::{Column, Table, check_shape};
use crate::io::text::{Line, lines};
use crate::words::count;
use std::collections::HashSet;

pub(super) const READER: Reader = Reader {
    recognises: |input| Shape::of(input).is_some(),
    parse,
};

const EXTENSIONS: [&str; 4] = ["vec", "w2v", "glove", "emb"];
/// With another extension, narrower lines are read as a table.
const FEWEST_DIMENSIONS: usize = 10;
const SAMPLED_LINES: usize = 40;
const SPACES: [char; 2] = [' ', '\t'];

struct Shape {
    dimensions: usize,
    /// What word2vec's first line says.
    promised_words: Option<usize>,
}

impl Shape {
    fn of(input: &RawFile<'_>) -> Option<Self> {
        let options = input.options;
        if options.separator.is_some() || options.header.is_some() {
            return None;
        }
        let top: Vec<&str> = filled_lines(&input.decoded().ok()?.text)
            .take(SAMPLED_LINES)
            .map(|line| line.text)
            .collect();
        let is_named_so = EXTENSIONS.contains(&input.extension);
        let numbers_after_word = |line: &str| {
            let cells = line.split(SPACES).filter(|cell| !cell.is_empty()).skip(1);
            cells.filter(|cell| cell.parse::<f64>().is_ok()).count()
        };
        if let Some([words, dimensions]) = two_counts(top.first()?)
            && dimensions >= if is_named_so { 2 } else { 4 }
            && numbers_after_word(top.get(1)?) == dimensions
        {
            return Some(Self {
                dimensions,
                promised_words: Some(words),
            });
        }
        let dimensions = numbers_after_word(top[0]);
        let mut words = HashSet::new();
        for line in &top {
            let word = split(line, dimensions, |_, _| {})?;
            // A table's rows may start with several cells of text.
            if word.parse::<f64>().is_err() && !word.contains(SPACES) {
                words.insert(word);
            }
        }
        let is_wide = dimensions >= if is_named_so { 1 } else { FEWEST_DIMENSIONS };
        let has_words = top.len() > 1 && 4 * words.len() >= 3 * top.len();
        // A header such as `name 400 410 420` would pass for a word.
        let starts_with_fractions = top[0].split(SPACES).skip(1).any(|cell| cell.contains('.'));
        (is_wide && has_words && starts_with_fractions).then_some(Self {
            dimensions,
            promised_words: None,
        })
    }
}

fn filled_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    lines(text).filter(|line| !line.text.trim_matches(SPACES).is_empty())
}

fn two_counts(line: &str) -> Option<[usize; 2]> {
    let (first, second) = line.trim().split_once(' ')?;
    Some([first.parse().ok()?, second.parse().ok()?])
}

/// Hands over the last `dimensions` numbers with their axes, and returns the word, which is all
/// that stands before them.
fn split(line: &str, dimensions: usize, mut take: impl FnMut(usize, f64)) -> Option<&str> {
    let mut rest = line;
    for axis in (0..dimensions).rev() {
        let (before, cell) = rest.trim_end_matches(SPACES).rsplit_once(SPACES)?;
        take(axis, cell.parse().ok()?);
        rest = before;
    }
    Some(rest.trim_matches(SPACES))
}

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    let Shape {
        dimensions,
        promised_words,
    } = Shape::of(input).ok_or_else(|| bad_format!("holds no word vectors"))?;
    let decoded = input.decoded()?;
    let rows = || filled_lines(&decoded.text).skip(usize::from(promised_words.is_some()));
    let row_count = rows().count();
    check_shape(row_count as u64, dimensions as u64)?;
    input.progress.begin("Reading words", row_count)?;
    let mut table = Table {
        coordinates: Some(dimensions),
        ..Table::default()
    };
    let mut columns = vec![Vec::new(); dimensions];
    let mut words = Vec::new();
    for line in rows() {
        input.progress.advance(1)?;
        let take = |axis: usize, number: f64| columns[axis].push(number);
        let Some(word) = split(line.text, dimensions, take) else {
            return Err(bad_format!(
                "line {}: is not a word and {dimensions} numbers, as the lines above it are; \
                 the file may be cut short, so copy it again or remove that line",
                line.number
            ));
        };
        words.push(word);
        table.lines.push(line.number);
    }
    for (number, values) in (1..).zip(columns) {
        table
            .columns
            .push(Column::of_numbers(format!("dimension {number}"), values));
    }
    table.columns.push(Field::of_names("word", words).into());
    table.warnings.extend(decoded.warning.clone());
    if let Some(promised) = promised_words.filter(|&promised| promised != row_count) {
        table.warnings.push(format!(
            "the first line promises {} words and the file holds {}",
            count(promised),
            count(row_count)
        ));
    }
    Ok(Contents::Table(table))
}

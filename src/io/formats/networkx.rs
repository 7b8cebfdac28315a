//! networkx's edge lists with a Python dictionary for each edge: `0 1 {'weight': 4}`.

use crate::cloud::{Field, Labels};
use crate::io::read_error::{ReadResult, bad_format};
use crate::io::reader::{Contents, RawFile, Reader};
use crate::io::table::{Column, Direction, Table, check_shape};
use crate::io::text::{Line, is_comment, lines};

pub(super) const READER: Reader = Reader {
    recognises: |input| {
        let first = input
            .decoded()
            .ok()
            .and_then(|decoded| edge_lines(&decoded.text).next());
        first.is_some_and(|line| split(line.text).is_some())
    },
    parse,
};

/// Further attributes that are numbers are passed over.
const MOST_ATTRIBUTES: usize = 16;

fn edge_lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    lines(text).filter(|line| !is_comment(line.text) && !line.text.trim().is_empty())
}

/// The two ends, and the inside of the dictionary.
fn split(line: &str) -> Option<([&str; 2], &str)> {
    let (ends, dictionary) = line.trim().strip_suffix('}')?.split_once('{')?;
    let separator = ends.chars().next_back()?;
    let ends = &ends[..ends.len() - separator.len_utf8()];
    // A grid's nodes are pairs in brackets.
    let between_pairs = ends.find(&format!("){separator}(")).map(|place| place + 1);
    let only_separator = || {
        ends.find(separator)
            .filter(|&place| ends.rfind(separator) == Some(place))
    };
    let middle = between_pairs.or_else(only_separator)?;
    let is_python = dictionary.is_empty() || dictionary.starts_with('\'');
    is_python.then(|| {
        (
            [&ends[..middle], &ends[middle + separator.len_utf8()..]],
            dictionary,
        )
    })
}

/// Those whose values are numbers, which NumPy spells `np.float64(0.5)`.
fn attributes(dictionary: &str) -> impl Iterator<Item = (&str, f64)> {
    dictionary.split(", ").filter_map(|entry| {
        let (name, value) = entry.strip_prefix('\'')?.split_once("': ")?;
        let bare = value
            .strip_prefix("np.")
            .and_then(|call| call.split(['(', ')']).nth(1));
        Some((name, bare.unwrap_or(value).parse().ok()?))
    })
}

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    let text = &input.decoded()?.text;
    let rows = edge_lines(text).count();
    check_shape(rows as u64, 3)?;
    input.progress.begin("Reading edges", rows)?;
    let mut table = Table {
        edges: Some(Direction::Unstated),
        ..Table::default()
    };
    let mut ends = [Vec::new(), Vec::new()];
    let mut values: Vec<(&str, Vec<f64>)> = Vec::new();
    for (row, line) in edge_lines(text).enumerate() {
        let ([from, to], dictionary) = split(line.text).ok_or_else(|| {
            bad_format!("two nodes and a dictionary should be here; if names have spaces, save the list with a tab as its delimiter")
                .on_line(line.number)
        })?;
        ends[0].push(from);
        ends[1].push(to);
        for (name, value) in attributes(dictionary) {
            if values.len() < MOST_ATTRIBUTES && values.iter().all(|(known, _)| *known != name) {
                // As in networkx, an edge without the attribute has 1.
                values.push((name, vec![1.0; rows]));
            }
            if let Some((_, numbers)) = values.iter_mut().find(|(known, _)| *known == name) {
                numbers[row] = value;
            }
        }
        table.lines.push(line.number);
        input.progress.advance(1)?;
    }
    for (name, cells) in ["end", "other end"].into_iter().zip(ends) {
        let cells = Labels::from_column(cells.into_iter(), input.progress)?;
        table
            .columns
            .push(Field::of_cells(name.to_owned(), cells).into());
    }
    let as_column =
        |(name, numbers): (&str, Vec<f64>)| Column::of_numbers(name.to_owned(), numbers);
    table.columns.extend(values.into_iter().map(as_column));
    Ok(Contents::Table(table))
}

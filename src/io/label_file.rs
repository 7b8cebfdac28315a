//! Labels that come in a file of their own.

use super::columns::{is_class_name, plain_name};
use super::number::{Cell, without_text_mark};
use super::table::{Column, Table};
use super::{Contents, Dataset, Fingerprint, ReadOptions, bytes, images, npy, text};
use crate::cloud::Labels;
use crate::error::{ensure, invalid};
use crate::words::count;
use crate::{Progress, Result};
use std::collections::HashSet;
use std::path::Path;

/// A label for each point of `data`, from a file with one per data row, or with rows of index and label.
pub(crate) fn read_labels(
    path: &Path,
    data: &Dataset,
    progress: &Progress,
) -> Result<(Labels, Fingerprint)> {
    let bytes = bytes::read_file(path, progress)?;
    let fingerprint = Fingerprint::default().and(&bytes);
    let by_row = names_by_row(bytes, &bytes::extension(path), data, progress)
        .map_err(|error| error.in_file(path))?;
    Ok((
        Labels::from_names((0..data.cloud.len()).map(|index| &by_row[data.cloud.row(index)])),
        fingerprint,
    ))
}

fn names_by_row(
    bytes: Vec<u8>,
    extension: &str,
    data: &Dataset,
    progress: &Progress,
) -> Result<Vec<String>> {
    let (bytes, rows) = (bytes::unpacked(bytes, progress)?, data.row_count());
    let is_binary =
        bytes.starts_with(npy::MAGIC) || bytes.starts_with(b"PK") || images::is_idx(&bytes);
    if let Some(names) = if is_binary {
        None
    } else {
        one_per_line(&text::decode(&bytes, None)?.0, rows)
    } {
        return check_count(names, rows);
    }
    let is_quoted = bytes.starts_with(b"\"");
    let table = match super::contents(bytes, extension, &ReadOptions::default(), progress)? {
        Contents::Table(table) => table,
        Contents::Ready(other) => Table {
            columns: other.cloud.fields.into_iter().map(Into::into).collect(),
            ..Table::default()
        },
    };
    if let Some(classes) = one_hot(&table) {
        return check_count(classes, rows);
    }
    let named_index = table
        .columns
        .iter()
        .position(|column| matches!(plain_name(column.name()).as_str(), "index" | "row" | "idx"));
    let index = named_index.or((table.columns.len() > 1
        && table.columns[0].numbers().is_some_and(are_distinct_rows))
    .then_some(0));
    let others: Vec<&Column> = table
        .columns
        .iter()
        .enumerate()
        .filter(|column| Some(column.0) != index)
        .map(|column| column.1)
        .collect();
    let texts: Vec<&Column> = others
        .iter()
        .copied()
        .filter(|column| column.field.numbers().is_none())
        .collect();
    let labels = match (
        others
            .iter()
            .find(|column| is_class_name(column.name()) && plain_name(column.name()) != "y"),
        &others[..],
        &texts[..],
    ) {
        (Some(only), ..) | (_, [only], _) | (_, _, [only]) => only,
        _ => {
            return Err(invalid!(
                "it is not clear which column holds the labels; name that one label"
            ));
        }
    };
    let Some(index) = index.and_then(|column| table.columns[column].numbers()) else {
        return check_count(
            (0..table.rows())
                .map(|row| labels.field.text(row))
                .collect(),
            rows,
        );
    };
    // R quotes its row names and counts them from 1; so does any full list that lacks a 0.
    let from_one = !index.contains(&0.0)
        && (index.len() == rows || (is_quoted && table.columns[0].name().is_empty()));
    let mut names = vec![String::new(); rows];
    for (entry, row) in index
        .iter()
        .map(|row| row - f64::from(u8::from(from_one)))
        .enumerate()
    {
        let (place, name) = (table.place(entry), labels.field.text(entry));
        ensure!(
            row >= 0.0 && row < rows as f64 && row.fract() == 0.0,
            "{place}: the first column names row {row}, and the cloud has rows 0 to {}; give its rows, or the labels alone",
            rows - 1
        );
        let slot = &mut names[row as usize];
        ensure!(
            slot.is_empty() || *slot == name,
            "{place}: row {row} is labelled twice, differently; keep one"
        );
        *slot = name;
    }
    Ok(names)
}

fn are_distinct_rows(numbers: &[f64]) -> bool {
    let mut seen = HashSet::new();
    numbers
        .iter()
        .all(|&number| number >= 0.0 && number.fract() == 0.0 && seen.insert(number as u64))
}

/// The place of the 1 in each row, if the table is zeros with at most one 1 a row.
fn one_hot(table: &Table) -> Option<Vec<String>> {
    let columns: Vec<&[f64]> = table
        .columns
        .iter()
        .map(Column::numbers)
        .collect::<Option<_>>()
        .filter(|columns: &Vec<_>| columns.len() > 1 && table.rows() > 2)?;
    let class = |row: usize| match (0..columns.len())
        .filter(|&column| columns[column][row] != 0.0)
        .collect::<Vec<_>>()[..]
    {
        [] => Some(String::new()),
        [only] if columns[only][row] == 1.0 => Some(
            Some(table.columns[only].name())
                .filter(|name| !name.is_empty())
                .map_or_else(|| only.to_string(), str::to_owned),
        ),
        _ => None,
    };
    (0..table.rows()).map(class).collect()
}

/// A single column, in which a blank line is an unlabelled row. `None` if the text has several.
fn one_per_line(text: &str, rows: usize) -> Option<Vec<String>> {
    let mut lines: Vec<&str> = text::lines(text).map(|line| line.1.trim()).collect();
    let filled = || lines.iter().filter(|line| !line.is_empty());
    let is_one_quoted_cell =
        |line: &str| line.starts_with('"') && line.ends_with('"') && line.matches('"').count() == 2;
    let has_columns =
        filled().all(|line| line.contains([',', ';', '\t']) && !is_one_quoted_cell(line));
    let leading_numbers: Option<Vec<f64>> = filled()
        .skip(1)
        .map(|line| line.split_once(' ')?.0.trim_matches('"').parse().ok())
        .collect();
    let are_numbers = filled().all(|line| {
        line.contains(' ')
            && line
                .split_whitespace()
                .all(|word| word.parse::<f64>().is_ok())
    });
    if has_columns
        || are_numbers
        || leading_numbers.is_some_and(|numbers| !numbers.is_empty() && are_distinct_rows(&numbers))
    {
        return None;
    }
    let first = lines.first().copied().unwrap_or_default();
    // pandas names a column 0 when it has no name.
    let may_be_name = first == "0"
        || (first.parse::<f64>().is_err() && !lines[1.min(lines.len())..].contains(&first));
    let has_header = (is_class_name(first) && first.len() > 1)
        || (may_be_name && lines.len() == rows + 1 && !lines[rows].is_empty());
    lines.drain(..usize::from(has_header));
    while lines.len() > rows && lines.pop_if(|last| last.is_empty()).is_some() {}
    let name = |line: &str| match Cell::of(line.trim_matches('"')) {
        Cell::Text => without_text_mark(line.trim_matches('"')).to_owned(),
        cell => cell
            .value(None)
            .map_or(String::new(), |number| number.to_string()),
    };
    Some(lines.into_iter().map(name).collect())
}

fn check_count(names: Vec<String>, rows: usize) -> Result<Vec<String>> {
    ensure!(
        names.len() == rows,
        "holds {} labels for {} rows; give one per row (empty where unknown), or columns named index and label",
        count(names.len()),
        count(rows)
    );
    Ok(names)
}

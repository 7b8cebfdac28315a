//! Labels in the order of the rows, or beside the rows' numbers.

use super::cells::{is_binary, table_in};
use crate::Progress;
use crate::io::dataset::Dataset;
use crate::io::names::{is_class_name, plain_name};
use crate::io::number::{Cell, without_text_mark};
use crate::io::read_error::{ReadError, ReadResult, bad_format, ensure_format};
use crate::io::table::{Column, Table};
use crate::io::text;
use crate::words::count;
use std::collections::{HashMap, HashSet};

pub(super) const INDEX_NAMES: [&str; 3] = ["index", "row", "idx"];

/// A name for each point; an empty one where there is no label.
pub(super) fn names_by_point(
    bytes: Vec<u8>,
    extension: &str,
    data: &Dataset,
    progress: &Progress,
) -> ReadResult<Vec<String>> {
    if !is_binary(&bytes) {
        let text = text::decode(&bytes, None)?.text;
        let used_rows = data.row_count() - data.unused_rows;
        for rows in [used_rows, data.row_count()] {
            match one_per_line(&text, rows) {
                Some(names) if names.len() == rows || rows == data.row_count() => {
                    return in_order(names, data);
                }
                _ => {}
            }
        }
    }
    let is_quoted = bytes.starts_with(b"\"");
    names_in_table(&table_in(bytes, extension, progress)?, data, is_quoted)
}

fn names_in_table(table: &Table, data: &Dataset, is_quoted: bool) -> ReadResult<Vec<String>> {
    if let Some(classes) = one_hot(table) {
        return in_order(classes, data);
    }
    let index = index_column(table);
    let labels = label_column(table, index)?;
    let Some(index) = index.and_then(|column| table.columns[column].numbers()) else {
        return in_order(table.texts(labels).collect(), data);
    };
    let rows = data.row_count();
    // R quotes its row names and counts them from 1; so does any full list that lacks a 0.
    let has_r_row_names = is_quoted && table.columns[0].name().is_empty();
    let counts_from_one = !index.contains(&0.0) && (index.len() == rows || has_r_row_names);
    let first_row = if counts_from_one { 1.0 } else { 0.0 };
    let mut names = HashMap::new();
    for (entry, number) in index.iter().enumerate() {
        let row = number - first_row;
        ensure_format!(
            row >= 0.0 && row < rows as f64 && row.fract() == 0.0,
            "{}: the first column names row {row}, and the cloud has rows 0 to {}; \
             give its rows, or the labels alone",
            table.place(entry),
            rows - 1
        );
        let name = labels.field.text(entry);
        let slot: &mut String = names.entry(row as usize).or_default();
        ensure_format!(
            slot.is_empty() || *slot == name,
            "{}: row {row} is labelled twice, differently; keep one",
            table.place(entry)
        );
        *slot = name;
    }
    let name_of = |point: usize| names.remove(&data.cloud.row(point)).unwrap_or_default();
    Ok((0..data.cloud.len()).map(name_of).collect())
}

/// The column that says which row of the cloud each label is for.
fn index_column(table: &Table) -> Option<usize> {
    let names = table.plain_names();
    let named = names
        .iter()
        .position(|name| INDEX_NAMES.contains(&name.as_str()));
    match &table.columns[..] {
        _ if named.is_some() => named,
        [first, _, ..] if first.numbers().is_some_and(are_distinct_rows) => Some(0),
        _ => None,
    }
}

/// Beside the index: the column named for classes, or the only one, or the only one of text.
fn label_column(table: &Table, index: Option<usize>) -> ReadResult<&Column> {
    let mut candidates: Vec<&Column> = table.columns.iter().collect();
    if let Some(index) = index {
        candidates.remove(index);
    }
    // Names that all differ are no labels, though Gephi calls them so.
    let repeats =
        |column: &&Column| column.field.is_text() && column.field.text_count() < table.rows();
    if candidates.iter().any(repeats) {
        candidates.retain(|column| column.field.text_count() < table.rows());
    }
    for &column in &candidates {
        if is_class_name(column.name()) && plain_name(column.name()) != "y" {
            return Ok(column);
        }
    }
    if candidates.len() > 1 {
        candidates.retain(|column| column.field.is_text());
    }
    match candidates[..] {
        [only] => Ok(only),
        _ => Err(unclear_column()),
    }
}

pub(super) fn unclear_column() -> ReadError {
    bad_format!("it is not clear which column holds the labels; name that one label")
}

fn are_distinct_rows(numbers: &[f64]) -> bool {
    let mut seen = HashSet::new();
    numbers
        .iter()
        .all(|&number| number >= 0.0 && number.fract() == 0.0 && seen.insert(number as u64))
}

/// The column of the 1 in each row, if the table is zeros with at most one 1 a row.
fn one_hot(table: &Table) -> Option<Vec<String>> {
    if table.columns.len() < 2 || table.rows() < 3 {
        return None;
    }
    let mut names = vec![String::new(); table.rows()];
    for (place, column) in table.columns.iter().enumerate() {
        let class = match column.name() {
            "" => place.to_string(),
            name => name.to_owned(),
        };
        for (name, &number) in names.iter_mut().zip(column.numbers()?) {
            if number == 1.0 && name.is_empty() {
                name.clone_from(&class);
            } else if number != 0.0 {
                return None;
            }
        }
    }
    Some(names)
}

/// A single column, in which a blank line is an unlabelled row. `None` if the text has several.
fn one_per_line(text: &str, rows: usize) -> Option<Vec<String>> {
    let mut lines: Vec<&str> = text::lines(text).map(|line| line.text.trim()).collect();
    if has_several_columns(&lines) {
        return None;
    }
    if starts_with_header(&lines, rows) {
        lines.remove(0);
    }
    while lines.len() > rows && lines.last() == Some(&"") {
        lines.pop();
    }
    Some(lines.into_iter().map(name_on_line).collect())
}

fn has_several_columns(lines: &[&str]) -> bool {
    let filled = || lines.iter().copied().filter(|line| !line.is_empty());
    if filled().all(has_separator) || filled().all(is_several_numbers) {
        return true;
    }
    // Row numbers and names between spaces, perhaps under a header.
    let leading: Option<Vec<f64>> = filled().skip(1).map(leading_number).collect();
    leading.is_some_and(|numbers| !numbers.is_empty() && are_distinct_rows(&numbers))
}

fn has_separator(line: &str) -> bool {
    let is_one_quoted_cell =
        line.starts_with('"') && line.ends_with('"') && line.matches('"').count() == 2;
    line.contains([',', ';', '\t']) && !is_one_quoted_cell
}

fn is_several_numbers(line: &str) -> bool {
    let mut words = line.split_whitespace();
    line.contains(' ') && words.all(|word| word.parse::<f64>().is_ok())
}

fn leading_number(line: &str) -> Option<f64> {
    let (first_word, _) = line.split_once(' ')?;
    first_word.trim_matches('"').parse().ok()
}

fn starts_with_header(lines: &[&str], rows: usize) -> bool {
    let [first, rest @ ..] = lines else {
        return false;
    };
    if is_class_name(first) && first.len() > 1 {
        return true;
    }
    // pandas names a column 0 when it has no name.
    let may_be_name = *first == "0" || (first.parse::<f64>().is_err() && !rest.contains(first));
    may_be_name && rest.len() == rows && !lines[rows].is_empty()
}

pub(super) fn name_on_line(line: &str) -> String {
    let cell = line.trim_matches('"');
    match Cell::of(cell) {
        Cell::Text => without_text_mark(cell).to_owned(),
        reading => reading
            .value(None)
            .map_or(String::new(), |number| number.to_string()),
    }
}

/// From one name for each row; or, in a network, for each node number that is used.
fn in_order(mut names: Vec<String>, data: &Dataset) -> ReadResult<Vec<String>> {
    let rows = data.row_count();
    let used_rows = match &data.links {
        Some(links) if data.unused_rows > 0 && names.len() == rows - data.unused_rows => {
            Some(links.used_rows())
        }
        _ => None,
    };
    ensure_format!(
        names.len() == rows || used_rows.is_some(),
        "holds {} labels for {} rows; give one per row (empty where unknown), \
         or columns named index and label",
        count(names.len()),
        count(rows - data.unused_rows)
    );
    let place = |row: usize| match &used_rows {
        Some(used) => used.partition_point(|&other| other < row),
        None => row,
    };
    let name_of = |point: usize| std::mem::take(&mut names[place(data.cloud.row(point))]);
    Ok((0..data.cloud.len()).map(name_of).collect())
}

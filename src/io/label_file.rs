//! Labels that come in a file of their own.

use super::columns::{is_class_name, plain_name};
use super::number::{Cell, without_text_mark};
use super::table::Table;
use super::{Contents, Dataset, Fingerprint, ReadOptions, bytes, images, npy, text};
use crate::cloud::Labels;
use crate::error::{ensure, invalid};
use crate::words::count;
use crate::{Progress, Result};
use std::path::Path;

/// A label for each point of `data`, from a file with one per data row, or with rows of index and label.
pub(crate) fn read_labels(path: &Path, data: &Dataset, progress: &Progress) -> Result<(Labels, Fingerprint)> {
    let bytes = bytes::read_file(path, progress)?;
    let fingerprint = Fingerprint::default().and(&bytes);
    let by_row = names_by_row(bytes, &bytes::extension(path), data, progress).map_err(|error| error.in_file(path))?;
    Ok((Labels::from_names((0..data.cloud.len()).map(|index| &by_row[data.cloud.row(index)])), fingerprint))
}

fn names_by_row(bytes: Vec<u8>, extension: &str, data: &Dataset, progress: &Progress) -> Result<Vec<String>> {
    let (bytes, rows) = (bytes::unpacked(bytes, progress)?, data.row_count());
    let is_binary = bytes.starts_with(npy::MAGIC) || bytes.starts_with(b"PK") || images::is_idx(&bytes);
    if let Some(names) = if is_binary { None } else { one_per_line(&text::decode(&bytes, None)?.0, rows) } {
        return check_count(names, rows);
    }
    let table = match super::contents(bytes, extension, &ReadOptions::default(), progress)? {
        Contents::Table(table) => table,
        Contents::Ready(other) => {
            Table { columns: other.cloud.fields.into_iter().map(Into::into).collect(), ..Table::default() }
        }
    };
    let named = table.columns.iter().find(|column| is_class_name(column.name()) && plain_name(column.name()) != "y");
    let labels =
        named.or(table.columns.last()).ok_or_else(|| invalid!("holds no labels; give one per row of the cloud"))?;
    let index =
        table.columns.iter().find(|column| matches!(plain_name(column.name()).as_str(), "index" | "row" | "idx"));
    let index = index.or(table.columns.first().filter(|_| table.columns.len() == 2 && table.rows() != rows));
    let Some(index) = index.and_then(|column| column.numbers()) else {
        return check_count((0..table.rows()).map(|row| labels.field.text(row)).collect(), rows);
    };
    let mut names = vec![String::new(); rows];
    for (entry, &row) in index.iter().enumerate() {
        let (place, name) = (table.place(entry), labels.field.text(entry));
        ensure!(
            row >= 0.0 && row < rows as f64 && row.fract() == 0.0,
            "{place}: there is no row {row}; the cloud has rows 0 to {}",
            rows - 1
        );
        let slot = &mut names[row as usize];
        ensure!(slot.is_empty() || *slot == name, "{place}: row {row} is labelled twice, differently; keep one");
        *slot = name;
    }
    Ok(names)
}

/// A single column, in which a blank line is an unlabelled row. `None` if the text has several.
fn one_per_line(text: &str, rows: usize) -> Option<Vec<String>> {
    let mut lines: Vec<&str> = text::lines(text).map(|line| line.1.trim()).collect();
    let filled = || lines.iter().filter(|line| !line.is_empty());
    let has_columns = filled().all(|line| {
        line.contains([',', ';', '\t'])
            && !(line.starts_with('"') && line.matches('"').count() == 2 && line.ends_with('"'))
    });
    let spaced_pairs = filled().all(|line| line.split_once(' ').is_some_and(|parts| parts.0.parse::<u64>().is_ok()))
        && lines.len() != rows;
    if has_columns || spaced_pairs {
        return None;
    }
    let named = lines.first().is_some_and(|first| is_class_name(first) && first.len() > 1);
    let has_header = named
        || (lines.len() == rows + 1
            && lines.last().is_some_and(|last| !last.is_empty())
            && !lines[1..].contains(&lines[0])
            && lines[0].parse::<f64>().is_err());
    lines.drain(..usize::from(has_header));
    while lines.len() > rows && lines.pop_if(|last| last.is_empty()).is_some() {}
    let name = |line: &str| match Cell::of(line.trim_matches('"')) {
        Cell::Text => without_text_mark(line.trim_matches('"')).to_owned(),
        cell => cell.value(None).map_or(String::new(), |number| number.to_string()),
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

//! Joining a file's labels to the rows that it names.

use super::by_position::{INDEX_NAMES, name_on_line, unclear_column};
use super::cells::Cells;
use crate::Progress;
use crate::cloud::{Cloud, Field};
use crate::io::names::{CLASS_WORDS, IDS, is_among, is_class_name, plain_name, words_of};
use crate::io::number::without_text_mark;
use crate::io::read_error::{ReadResult, bad_format, ensure_format};
use crate::words::{composed, count, counted, quoted};
use std::collections::{HashMap, HashSet};

/// The share of a column's cells that must differ, for it to tell rows apart.
const MOSTLY: f64 = 0.8;

/// A field of the cloud and a column of the file that hold the same keys.
struct Match<'a> {
    field: &'a Field,
    column: usize,
    /// The first of the file's rows that is no header.
    first_row: usize,
    matched: usize,
}

/// Each point's label, empty where the file has none, and a note of how they were matched.
/// `None` if no column of the file names any row.
pub(super) fn join(
    cells: &Cells,
    cloud: &Cloud,
    progress: &Progress,
) -> ReadResult<Option<(Vec<String>, String)>> {
    let Some(found) = best_match(cells, cloud, progress)? else {
        return Ok(None);
    };
    let label_column = label_column(cells, &found)?;
    let mut labels: HashMap<String, String> = HashMap::new();
    for (row, line) in cells.rows.iter().zip(&cells.lines).skip(found.first_row) {
        progress.check()?;
        let label = name_on_line(&row[label_column]);
        let slot = labels.entry(key(&row[found.column])).or_default();
        ensure_format!(
            slot.is_empty() || label.is_empty() || *slot == label,
            "line {line}: {} is labelled twice, differently; keep one",
            quoted(&row[found.column])
        );
        if slot.is_empty() {
            *slot = label;
        }
    }
    labels.remove("");
    let mut by_point = Vec::with_capacity(cloud.len());
    let mut listed_points = 0;
    for point in 0..cloud.len() {
        progress.check()?;
        let label = labels.get(&key(&found.field.as_written(point)));
        listed_points += usize::from(label.is_some());
        by_point.push(label.cloned().unwrap_or_default());
    }
    let note = format!(
        "joined by {}: {} of its {} matched, for {} of the {}; \
         say if it goes by position (--join position)",
        quoted(found.field.name()),
        count(found.matched),
        counted(cells.rows.len() - found.first_row, "name"),
        count(listed_points),
        counted(cloud.len(), "point")
    );
    Ok(Some((by_point, note)))
}

fn key(cell: &str) -> String {
    composed(without_text_mark(cell)).into_owned()
}

fn best_match<'a>(
    cells: &Cells,
    cloud: &'a Cloud,
    progress: &Progress,
) -> ReadResult<Option<Match<'a>>> {
    let mut best: Option<Match<'a>> = None;
    if cells.width() < 2 {
        return Ok(None);
    }
    for (place, field) in cloud.fields().iter().enumerate() {
        progress.check()?;
        let is_names = cloud.names == Some(place);
        let mut columns: Vec<usize> = (0..cells.width()).collect();
        columns.retain(|&column| {
            is_names
                || are_namesakes(field, column, cells)
                || (column == 0 && may_be_its_key(field, cells))
        });
        if columns.is_empty() {
            continue;
        }
        let mut keys = HashSet::new();
        for point in 0..cloud.len() {
            progress.check()?;
            keys.insert(key(&field.as_written(point)));
        }
        if !is_names && (keys.len() as f64) < MOSTLY * cloud.len() as f64 {
            continue;
        }
        for column in columns {
            let is_known = |cell: &str| !cell.is_empty() && keys.contains(&key(cell));
            let heading = &cells.rows[0][column];
            let first_row = usize::from(!is_known(heading) && !starts_with_a_label(cells, column));
            let matched = cells.column(column).filter(|cell| is_known(cell)).count();
            let entries = cells.rows.len() - first_row;
            // An index without a name may have been counted afresh, so all of it must be there.
            let is_bare_index = !is_names && heading.is_empty();
            let needed = if is_bare_index { entries } else { 1 };
            if matched >= needed.max(1)
                && tells_rows_apart(cells, column)
                && best.as_ref().is_none_or(|best| matched > best.matched)
            {
                best = Some(Match {
                    field,
                    column,
                    first_row,
                    matched,
                });
            }
        }
    }
    Ok(best)
}

/// A column called index gives rows of the cloud, whatever the cloud has under that name.
fn are_namesakes(field: &Field, column: usize, cells: &Cells) -> bool {
    match plain_name(&cells.rows[0][column]).as_str() {
        "" => column == 0 && field.name() == "column 1",
        name => {
            !INDEX_NAMES.contains(&name) && !is_class_name(name) && name == plain_name(field.name())
        }
    }
}

/// Whether the first row's cells beside the `key` column come again below, as a header's do not.
fn starts_with_a_label(cells: &Cells, key: usize) -> bool {
    let (first, below) = (&cells.rows[0], &cells.rows[1..]);
    let recurs = |column: usize| below.iter().any(|row| row[column] == first[column]);
    (0..cells.width()).all(|column| column == key || recurs(column))
}

/// Whether the file's first column, under another name, lists all of a field of ids.
fn may_be_its_key(field: &Field, cells: &Cells) -> bool {
    let heading = plain_name(&cells.rows[0][0]);
    let is_id = words_of(field.name())
        .last()
        .is_some_and(|word| IDS.contains(&word.as_str()));
    if !is_id || heading.is_empty() || INDEX_NAMES.contains(&heading.as_str()) {
        return false;
    }
    let listed: HashSet<String> = cells.column(0).map(key).collect();
    (0..field.len()).all(|point| listed.contains(&key(&field.as_written(point))))
}

fn tells_rows_apart(cells: &Cells, column: usize) -> bool {
    let distinct: HashSet<&str> = cells.column(column).collect();
    2 * distinct.len() > cells.rows.len()
}

/// Beside the names: the only column, or the one named for classes, or the only one of text.
fn label_column(cells: &Cells, found: &Match<'_>) -> ReadResult<usize> {
    let mut candidates: Vec<usize> = (0..cells.width()).collect();
    candidates.retain(|&column| column != found.column);
    // Gephi calls the nodes' names Label.
    let repeats =
        |&column: &usize| cells.column(column).collect::<HashSet<_>>().len() < cells.rows.len();
    if plain_name(&cells.rows[0][found.column]) == "id" && candidates.iter().any(repeats) {
        candidates.retain(repeats);
    }
    let is_named_for_classes = |&column: &usize| {
        let heading = &cells.rows[0][column];
        let last_word = words_of(heading).pop().unwrap_or_default();
        is_class_name(heading) || is_among(&last_word, CLASS_WORDS)
    };
    let is_text = |&column: &usize| {
        let mut labels = cells.column(column).skip(found.first_row).map(name_on_line);
        labels.any(|label| !label.is_empty() && label.parse::<f64>().is_err())
    };
    let is_called_label = |&column: &usize| plain_name(&cells.rows[0][column]) == "label";
    let tests: [&dyn Fn(&usize) -> bool; 4] =
        [&|_| true, &is_called_label, &is_named_for_classes, &is_text];
    for fits in tests {
        if let [only] = candidates.iter().copied().filter(fits).collect::<Vec<_>>()[..] {
            return Ok(only);
        }
    }
    Err(unclear_column())
}

/// For a file that could not be joined. If it has names all the same, that is an error where the
/// cloud has others, and worth a note where it has none.
pub(super) fn unmatched_names(cells: &Cells, cloud: &Cloud) -> ReadResult<Option<String>> {
    const LEAST_ROWS: usize = 4;
    if cells.width() < 2 || cells.rows.len() < LEAST_ROWS {
        return Ok(None);
    }
    let is_text = |cell: &str| !cell.is_empty() && cell.parse::<f64>().is_err();
    let holds_names = |&column: &usize| {
        let texts: HashSet<&str> = cells.column(column).filter(|cell| is_text(cell)).collect();
        texts.len() == cells.rows.len() || texts.len() as f64 > MOSTLY * cells.rows.len() as f64
    };
    let is_index =
        |column: usize| INDEX_NAMES.contains(&plain_name(&cells.rows[0][column]).as_str());
    let is_numbered = (0..cells.width()).any(|column| {
        cells.column(column).skip(1).all(|cell| !is_text(cell)) && (column == 0 || is_index(column))
    });
    let heading = &cells.rows[0][0];
    if is_numbered
        && is_text(heading)
        && !(0..cells.width()).any(is_index)
        && cloud.dimensions() > 0
        && tells_rows_apart(cells, 0)
    {
        return Ok(Some(format!(
            "{} was taken as the rows' numbers; if it holds their ids, choose the points' column of those (--names)",
            quoted(heading)
        )));
    }
    let column = (0..cells.width()).find(holds_names);
    let Some(column) = column.filter(|_| !is_numbered) else {
        return Ok(None);
    };
    let example = quoted(&cells.rows[1][column]);
    match cloud.name_of(0) {
        Some(own) => Err(bad_format!(
            "none of its names, such as {example}, is among the rows', such as {}; \
             spell them alike, or match by position (--join position)",
            quoted(&own)
        )),
        None => Ok(Some(format!(
            "it has names such as {example}, but the points have none, so its labels were taken \
             in order; choose the points' column of names (--names) if they have one"
        ))),
    }
}

//! Columns of text with a few values, such as a kind of fuel.

use super::named_table::NamedTable;
use super::requested;
use crate::io::names::{CLASS_WORDS, is_among, is_class_name, words_of};
use crate::io::options::ReadOptions;
use crate::io::read_error::{ReadResult, ensure_format};
use crate::words::listed;

const MOST_VALUES: usize = 100;

pub(super) fn has_few_texts(named: &NamedTable, column: usize) -> bool {
    let column = &named.table.columns[column];
    let most = (named.table.rows() / 2).clamp(2, MOST_VALUES);
    !column.holds_numbers() && (2..=most).contains(&column.field.text_count())
}

/// Those that the options name as categories, and those among the `columns` that they name as
/// coordinates, which are taken from there.
pub(super) fn requested(
    named: &NamedTable,
    columns: &mut Vec<usize>,
    options: &ReadOptions,
) -> ReadResult<Vec<usize>> {
    let mut chosen = match options.categories.as_deref() {
        None | Some([]) => Vec::new(),
        Some([only]) if only == "none" => Vec::new(),
        Some(wanted) => requested::find(&named.table, wanted)?,
    };
    for &column in &chosen {
        let values = named.table.columns[column].field.to_labels().names().len();
        ensure_format!(
            (1..=MOST_VALUES).contains(&values),
            "column {} has {values} different values, and a category has 1 to {MOST_VALUES}; \
             choose others (--categories)",
            named.quoted_name(column)
        );
    }
    if options.columns.is_some() {
        chosen.extend(
            columns
                .iter()
                .filter(|&&column| has_few_texts(named, column)),
        );
    }
    chosen.sort_unstable();
    chosen.dedup();
    columns.retain(|column| !chosen.contains(column));
    Ok(chosen)
}

/// Of the `free` columns, those that the outlier score takes unasked; and a sentence about the text
/// that was left out. A column that is named for classes is never taken, nor is the only one.
pub(super) fn spare(named: &NamedTable, free: &[usize]) -> (Vec<usize>, Option<String>) {
    let is_named_for_classes = |column: usize| {
        let name = named.name(column);
        let last = words_of(name).pop().unwrap_or_default();
        !named.has_header || is_class_name(name) || is_among(&last, CLASS_WORDS)
    };
    let mut texts = free.to_vec();
    // One that is mostly empty may hold a few given labels.
    let is_filled = |column: usize| {
        let labels = named.table.columns[column].field.to_labels();
        2 * labels.iter().flatten().count() > named.table.rows()
    };
    texts.retain(|&column| has_few_texts(named, column) && is_filled(column));
    let is_alone = texts.len() == 1;
    texts.retain(|&column| !is_named_for_classes(column));
    let names = listed(texts.iter().map(|&column| named.quoted_name(column)));
    let fact = match texts.len() {
        0 => return (texts, None),
        _ if is_alone => format!("the text in {names} was taken as classes, and is no coordinate"),
        _ => format!(
            "the text in {names} is no coordinate, and counts only for outliers, unless it is given as the classes"
        ),
    };
    let warning = format!("{fact}; name the columns of text to measure by (--categories)");
    (if is_alone { Vec::new() } else { texts }, Some(warning))
}

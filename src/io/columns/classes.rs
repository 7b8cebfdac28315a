//! Which of the columns that are no coordinates most likely holds classes.

use super::categories::has_few_texts;
use super::named_table::NamedTable;
use crate::io::names::CLASSES;

/// The largest number that a column named for classes may hold.
const LARGEST_CLASS: f64 = 1e6;

/// Of the `free` columns, one that is named for classes; or else the one that was `guessed` from
/// its numbers; or else one of a few different texts.
pub(super) fn find(named: &NamedTable, free: &[usize], guessed: Option<usize>) -> Option<usize> {
    for name in CLASSES {
        for &column in free {
            if named.plain_names[column] == name && may_be_classes(named, column) {
                return Some(column);
            }
        }
    }
    if guessed.is_some_and(|column| free.contains(&column)) {
        return guessed;
    }
    free.iter()
        .copied()
        .find(|&column| has_few_texts(named, column))
}

fn may_be_classes(named: &NamedTable, column: usize) -> bool {
    let is_text = named.table.columns[column].field.is_text();
    is_text || (named.is_whole(column, LARGEST_CLASS) && named.values(column).next().is_some())
}

//! What a typed word stands for in the data: a row, a column or a file.

use super::failure::Failure;
use super::values;
use crate::evaluate::LoadedData;
use crate::scene::{FileRef, LabelSource};
use std::path::Path;

/// Each of `typed` is a list of rows' numbers or names.
pub(super) fn rows_typed(
    typed: &[String],
    option: &str,
    data: &LoadedData,
) -> Result<Vec<usize>, Failure> {
    let mut rows = Vec::new();
    for list in typed {
        if data.cloud().name_field().is_none()
            && let Some(wanted) = list.split(',').find_map(|word| values::whole(word).err())
        {
            return Err(Failure::usage(format!(
                "invalid value '{list}' for '{option}': {wanted}, since the rows of {} have no names",
                data.name
            )));
        }
        rows.extend(data.rows_typed(list)?);
    }
    Ok(rows)
}

/// A column of that name wins over a file of that name, and both over a column of that number.
pub(super) fn source_typed(word: &str, data: &LoadedData) -> LabelSource {
    let cloud = data.cloud();
    if cloud.field(word).is_some() || cloud.written_names().iter().any(|name| name == word) {
        return LabelSource::Column(word.to_owned());
    }
    if Path::new(word).exists() || word.contains(std::path::is_separator) {
        return LabelSource::File(FileRef::new(word));
    }
    let columns = &data.dataset.preview.columns;
    let numbered = values::counting(word)
        .ok()
        .and_then(|number| columns.get(number - 1));
    LabelSource::Column(numbered.map_or(word, |(name, _)| name).to_owned())
}

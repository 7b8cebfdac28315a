//! Each column's range and classes, found on the worker so that the window need not.

use crate::cloud::{Cloud, Field, Numbers};
use crate::io::is_id_name;
use crate::numeric::finite_range;
use rayon::prelude::*;
use std::collections::HashSet;

/// A column with more different values than this is not one of classes.
const MOST_CLASSES: usize = 64;
const MOST_FIELDS: usize = 100;

pub(crate) struct ColumnSummary {
    pub(crate) name: String,
    /// `None` for text.
    pub(crate) range: Option<[f64; 2]>,
    /// Empty where there would be too many.
    pub(crate) classes: Vec<String>,
}

/// The coordinates, as the file has them, and then the fields. None unless the points are places.
pub(super) fn summaries(cloud: &Cloud) -> Vec<ColumnSummary> {
    if !(1..=3).contains(&cloud.dimensions()) {
        return Vec::new();
    }
    let [_, low, high] = cloud.centroid_and_bounds(Cloud::written_point);
    let of_axis = |(axis, name): (usize, &String)| ColumnSummary {
        name: name.clone(),
        range: Some([low[axis], high[axis]]),
        classes: Vec::new(),
    };
    let axes = cloud.written_names().iter().enumerate();
    let mut all: Vec<_> = axes.map(of_axis).collect();
    all.par_extend(cloud.fields().par_iter().take(MOST_FIELDS).map(of_field));
    all
}

/// The names of the fields, and then of the coordinates, that are worth a colour or a plot: all but
/// pixels, and what only tells the rows apart.
pub(super) fn telling_columns(cloud: &Cloud) -> Vec<String> {
    let names = cloud.name_field().map(Field::name);
    let is_telling = |field: &&Field| Some(field.name()) != names && !holds_ids(field);
    let fields = cloud.fields().iter().filter(is_telling);
    let mut columns = Vec::from_iter(fields.map(|field| field.name().to_owned()));
    if cloud.image.is_none() {
        columns.extend_from_slice(cloud.written_names());
    }
    columns
}

/// An ID that many rows share, such as a scan's `point_source_id`, is a class.
fn holds_ids(field: &Field) -> bool {
    const LOOKED_AT: usize = 1000;
    let Some(numbers) = field.stored() else {
        return field.text_count() > MOST_CLASSES.max(field.len() / 2);
    };
    let distinct = HashSet::<u64>::from_iter(numbers.iter().take(LOOKED_AT).map(f64::to_bits));
    is_id_name(field.name()) && 2 * distinct.len() > numbers.len().min(LOOKED_AT)
}

fn of_field(field: &Field) -> ColumnSummary {
    let numbers = field.stored();
    let mut classes = match numbers {
        Some(numbers) => first_few_values(numbers),
        None => field.to_labels().names().to_vec(),
    };
    if classes.len() > MOST_CLASSES {
        classes.clear();
    }
    ColumnSummary {
        name: field.name().to_owned(),
        range: numbers.and_then(|numbers| finite_range(numbers.iter())),
        classes,
    }
}

/// In order. It stops once there are too many for classes.
fn first_few_values(numbers: &Numbers) -> Vec<String> {
    let mut distinct = Vec::new();
    for number in numbers.iter().filter(|number| number.is_finite()) {
        if distinct.len() > MOST_CLASSES {
            break;
        } else if !distinct.contains(&number) {
            distinct.push(number);
        }
    }
    distinct.sort_by(f64::total_cmp);
    distinct.iter().map(f64::to_string).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_are_left_out_and_all_other_columns_are_offered() {
        let line = |row: usize| {
            format!(
                "{row},u{row},t{row},{},{},{},{}\n",
                row % 3,
                1900 + row,
                row % 9,
                row / 9
            )
        };
        let text = format!(
            "PassengerId,name,ticket,batch_id,year,x,y\n{}",
            String::from_iter((0..200).map(line))
        );
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("in.csv");
        std::fs::write(&path, text).unwrap();
        let dataset = crate::io::read(&path, &Default::default(), &crate::Progress::new()).unwrap();
        assert_eq!(
            telling_columns(dataset.cloud()),
            ["batch_id", "year", "x", "y"]
        );
    }
}

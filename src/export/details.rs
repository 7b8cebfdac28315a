//! The columns that help to read a result: ranks, reasons and margins.

use crate::analysis::{Outliers, reasons_in_words};
use crate::cloud::Field;
use crate::evaluate::{Classification, Results};
use crate::{Progress, Result};
use rayon::prelude::*;

pub(super) const RANK: &str = "rank";

/// `main` is the first column of the results. A PLY file has no room for sentences.
pub(super) fn details(
    results: &Results,
    main: &Field,
    is_ply: bool,
    progress: &Progress,
) -> Result<Vec<Field>> {
    let values = main.numbers().unwrap_or_default();
    let highest_first = || ranks(values.iter().map(|value| -value).collect());
    Ok(match results {
        Results::Compare(_) => vec![ranks(values.to_vec())],
        Results::Outliers(found) if found.has_reasons() && !is_ply => {
            vec![highest_first(), reasons(found, progress)?]
        }
        Results::Outliers(_) | Results::Depth(_) => vec![highest_first()],
        Results::Classify(found) => about_labels(found),
        Results::Unsolved | Results::Study(_) => Vec::new(),
    })
}

/// From 1 for the least. Equal values share the first of their places, and NaN has none.
fn ranks(mut values: Vec<f64>) -> Field {
    let mut sorted = Vec::from_iter(
        values
            .iter()
            .copied()
            .zip(0..)
            .filter(|(value, _)| !value.is_nan()),
    );
    sorted.par_sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let mut rank = 1;
    for equals in sorted.chunk_by(|a, b| a.0 == b.0) {
        for &(_, point) in equals {
            values[point] = rank as f64;
        }
        rank += equals.len();
    }
    Field::from_numbers(RANK, values)
}

fn reasons(found: &Outliers, progress: &Progress) -> Result<Field> {
    let mut texts = vec![String::new(); found.scores().len()];
    for (&point, reasons) in found.points().iter().zip(found.reasons(progress)?) {
        texts[point] = reasons_in_words(&reasons);
    }
    Ok(Field::of_names("why", texts))
}

fn about_labels(found: &Classification) -> Vec<Field> {
    let Some(main) = found.sides.last() else {
        return Vec::new();
    };
    let given = found
        .chosen
        .given
        .iter()
        .map(|class| f64::from(class.is_some()));
    vec![
        Field::from_numbers("margin", main.prediction.margins().to_vec()),
        Field::from_numbers("given", given.collect()),
    ]
}

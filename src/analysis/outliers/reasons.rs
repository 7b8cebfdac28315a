//! What sets a row apart: the columns in which it differs most from the ordinary rows nearest to it.

use crate::cloud::Cloud;
use crate::numeric::{some_indices, squared_distance};
use ndarray::{ArcArray2, Array1, Array2, Axis};

/// A row is compared with the mean of so many, out of a sample of the ordinary rows.
const COMPARED: usize = 10;
const SAMPLE: usize = 1000;
/// A very wide table gets a smaller sample, since the window asks in each frame.
const MOST_SAMPLED_CELLS: usize = 200_000;
const MOST_REASONS: usize = 3;
/// A further column is named if it differs by this share of what the first does.
const NOTABLE: f64 = 0.5;

/// A column that sets an outlier apart. It displays as `mass high`, `price low` or `fuel unusual`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Reason {
    /// The column's name.
    pub column: String,
    /// Its place among the coordinates; `None` for a column of text.
    pub axis: Option<usize>,
    /// How far the row lies above the ordinary rows nearest to it, or below if negative. It is in
    /// the column's standard deviations, unless the columns were left raw.
    pub difference: f64,
}

impl std::fmt::Display for Reason {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let word = match self.axis {
            None => "unusual",
            Some(_) if self.difference > 0.0 => "high",
            Some(_) => "low",
        };
        write!(formatter, "{} {word}", self.column)
    }
}

#[derive(Debug)]
pub(super) struct Explainer {
    points: ArcArray2<f64>,
    divisors: Array1<f64>,
    /// Divided by those.
    ordinary: Array2<f64>,
    /// For each coordinate, with a difference of 0. Those of one column of text are alike.
    columns: Vec<Reason>,
}

impl Explainer {
    pub(super) fn new(cloud: &Cloud, is_standardised: bool, ordinary: &[usize]) -> Self {
        let divisors = match is_standardised {
            true => cloud.moments().divisors(),
            false => Array1::ones(cloud.dimensions()),
        };
        let wanted = (MOST_SAMPLED_CELLS / cloud.dimensions()).clamp(2 * COMPARED, SAMPLE);
        let sample = some_indices(ordinary.len(), wanted).into_iter();
        let sample = Vec::from_iter(sample.map(|place| ordinary[place]));
        let column = |(axis, name): (usize, &String)| {
            let category = cloud.category_of(axis);
            Reason {
                column: category.map_or(name, |field| &field.name).clone(),
                axis: category.is_none().then_some(axis),
                difference: 0.0,
            }
        };
        Self {
            ordinary: cloud.points.select(Axis(0), &sample) / &divisors,
            points: cloud.points(),
            divisors,
            columns: cloud
                .coordinate_names()
                .iter()
                .enumerate()
                .map(column)
                .collect(),
        }
    }

    /// The weightiest first.
    pub(super) fn reasons(&self, point: usize) -> Vec<Reason> {
        let row = (&self.points.row(point) / &self.divisors).to_vec();
        let others = self
            .ordinary
            .as_slice()
            .unwrap_or_default()
            .chunks(row.len());
        let mut gaps = Vec::from_iter(others.map(|other| squared_distance(&row, other)).zip(0..));
        gaps.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let nearest = Vec::from_iter(gaps.iter().take(COMPARED).map(|&(_, other)| other));
        let usual =
            self.ordinary.select(Axis(0), &nearest).sum_axis(Axis(0)) / nearest.len() as f64;
        let mut reasons: Vec<Reason> = Vec::new();
        for ((column, own), usual) in self.columns.iter().zip(row).zip(usual) {
            if column.axis.is_some()
                || reasons
                    .last()
                    .is_none_or(|last| last.column != column.column)
            {
                reasons.push(column.clone());
            }
            if let Some(reason) = reasons.last_mut() {
                reason.difference = match reason.axis {
                    Some(_) => own - usual,
                    None => reason.difference.hypot(own - usual),
                };
            }
        }
        reasons.sort_by(|a, b| b.difference.abs().total_cmp(&a.difference.abs()));
        reasons.truncate(MOST_REASONS);
        let least = NOTABLE * reasons[0].difference.abs();
        reasons.retain(|reason| reason.difference.abs() > least);
        reasons
    }
}

/// Such as `mass high; price low`.
pub(crate) fn reasons_in_words(reasons: &[Reason]) -> String {
    Vec::from_iter(reasons.iter().map(Reason::to_string)).join("; ")
}

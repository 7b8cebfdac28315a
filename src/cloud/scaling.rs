//! Putting columns in unlike units on one scale.

use super::frame::Meaning;
use super::points::Cloud;
use crate::words::quoted;
use ndarray::{ArcArray2, Array1, ArrayView2};
use serde::{Deserialize, Serialize};

/// Whether each column is given a mean of 0 and a deviation of 1 before neighbours are measured.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Scaling {
    /// Only the named columns of a file that are plainly in unlike units. Never an array, places in
    /// space, pixels, principal components or embeddings; and not for lengths, under the angular
    /// metric, or where the options name an ε or a k.
    #[default]
    Auto,
    /// Always.
    Standard,
    /// Never.
    None,
}

impl Scaling {
    /// `suits_the_task` says whether the choice may be left to the data.
    pub(crate) fn applies_to(self, cloud: &Cloud, suits_the_task: bool) -> bool {
        match self {
            Self::Auto => {
                let frame = &cloud.frame;
                suits_the_task && frame.meaning == Meaning::Measures && frame.drowning.is_some()
            }
            Self::Standard => cloud.dimensions() > 0,
            Self::None => false,
        }
    }
}

/// Each column's mean and standard deviation.
#[derive(Debug)]
pub(crate) struct Moments {
    pub(crate) means: Array1<f64>,
    /// 0 for a column that never changes.
    pub(crate) deviations: Array1<f64>,
}

impl Moments {
    pub(crate) fn of(points: ArrayView2<'_, f64>) -> Self {
        // Offsets from one row keep the digits of large values, and leave a constant exactly 0.
        let origin = points.row(0);
        let count = points.nrows() as f64;
        let mut sums = Array1::<f64>::zeros(points.ncols());
        for row in points.rows() {
            ndarray::azip!((sum in &mut sums, &value in row, &first in origin) *sum += value - first);
        }
        let means = &origin + sums / count;
        let mut squares = Array1::<f64>::zeros(points.ncols());
        for row in points.rows() {
            ndarray::azip!((sum in &mut squares, &value in row, &mean in &means) *sum += (value - mean).powi(2));
        }
        Self {
            means,
            deviations: (squares / count).mapv(f64::sqrt),
        }
    }

    /// What each column is divided by.
    pub(crate) fn divisors(&self) -> Array1<f64> {
        let divisor = |deviation: f64| if deviation > 0.0 { deviation } else { 1.0 };
        self.deviations.mapv(divisor)
    }

    pub(crate) fn standardise(&self, points: ArrayView2<'_, f64>) -> ArcArray2<f64> {
        ((&points - &self.means) / self.divisors()).into_shared()
    }
}

impl Cloud {
    pub(crate) fn standardised(&self) -> ArcArray2<f64> {
        Moments::of(self.points.view()).standardise(self.points.view())
    }

    /// Unless a file says otherwise, up to three coordinates are taken for a place.
    pub(crate) fn holds_places(&self) -> bool {
        match self.frame.meaning {
            Meaning::Places => true,
            Meaning::Unnamed => (1..=3).contains(&self.dimensions()),
            Meaning::Components | Meaning::Measures => false,
        }
    }

    /// The quoted name of a column that is on a far larger scale than the others.
    pub(crate) fn drowning_column(&self) -> Option<String> {
        Some(quoted(&self.coordinate_names[self.frame.drowning?]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_constant_column_becomes_zeros_and_the_others_get_a_deviation_of_one() {
        let cloud = Cloud::new(ndarray::array![[0.1, 1e9 + 1.0], [0.1, 1e9 + 7.0]]).unwrap();
        assert_eq!(
            cloud.standardised(),
            ndarray::array![[0.0, -1.0], [0.0, 1.0]]
        );
    }
}

//! Putting columns in unlike units on one scale.

use super::frame::Meaning;
use super::points::Cloud;
use crate::words::quoted;
use ndarray::{ArcArray2, Array1, ArrayView2, Axis, s};
use serde::{Deserialize, Serialize};

/// Whether each column is given a mean of 0 and a deviation of 1 before neighbours are measured.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Scaling {
    /// Only the named columns of a file that are plainly in unlike units, or have categories among them. Never an array, places in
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
                let are_unlike = frame.meaning == Meaning::Measures && frame.drowning.is_some();
                suits_the_task && (are_unlike || !frame.categories.is_empty())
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
    /// The sums are of whole numbers, so that no digit depends on the order of the rows. Among
    /// ratings many rows are equally far apart, and the last digit picks the neighbours.
    pub(crate) fn of(points: ArrayView2<'_, f64>) -> Self {
        const STEPS: f64 = (1u64 << 62) as f64;
        let low = points.fold_axis(Axis(0), f64::MAX, |low, &value| value.min(*low));
        let high = points.fold_axis(Axis(0), f64::MIN, |high, &value| value.max(*high));
        let ranges = high - &low;
        let divisors = ranges.mapv(|range| if range > 0.0 { range } else { 1.0 });
        // Of the offsets from `origin` as shares of the range, or of their squares.
        let mean_from = |origin: &Array1<f64>, is_squared: bool| {
            let mut sums = Array1::<i128>::zeros(points.ncols());
            for row in points.rows() {
                ndarray::azip!((sum in &mut sums, value in row, origin in origin, range in &divisors) {
                    let share = (value - origin) / range;
                    *sum += i128::from((STEPS * if is_squared { share * share } else { share }) as i64);
                });
            }
            sums.mapv(|sum| sum as f64 / STEPS / points.nrows() as f64)
        };
        let means = mean_from(&low, false) * &ranges + low;
        Self {
            deviations: mean_from(&means, true).sqrt() * ranges,
            means,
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
    /// Two values of a category come out two deviations apart, as those of an even yes or no do,
    /// however rare they are.
    pub(crate) fn moments(&self) -> Moments {
        let mut moments = Moments::of(self.points.view());
        let mut of_categories = moments.deviations.slice_mut(s![self.measured_axes()..]);
        of_categories.fill(std::f64::consts::FRAC_1_SQRT_2);
        moments
    }

    pub(crate) fn standardised(&self) -> ArcArray2<f64> {
        self.moments().standardise(self.points.view())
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

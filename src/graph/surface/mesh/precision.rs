//! How far apart two vertices may be written, and still be meant as one.

use crate::numeric::{quantile, some_indices};
use glam::DVec3;

const SAMPLED: usize = 300;
/// Numbers with no more digits than this are round by design, and say nothing of their type.
const ROUND_DIGITS: i32 = 4;
/// A program that works in single precision is out by this share of a model's size.
const SINGLE_ARITHMETIC: f64 = 1e-6;

/// The type of a file's numbers, as their digits show it.
pub(super) struct Precision {
    /// The step between numbers as a share of their power of ten, and the least step of any.
    relative_step: f64,
    least_step: f64,
    is_single: bool,
    size: f64,
}

impl Precision {
    pub(super) fn of(positions: &[DVec3]) -> Self {
        let (mut most_digits, mut last_place, mut is_single) = (0, i32::MAX, true);
        let sample = some_indices(positions.len(), SAMPLED).into_iter();
        for value in sample.flat_map(|node| positions[node].to_array()) {
            let (digits, place) = digits_and_last_place(value);
            most_digits = most_digits.max(digits);
            last_place = last_place.min(place);
            is_single &= (value - f64::from(value as f32)).abs() <= libm::exp10(place.into()) / 2.0;
        }
        let step = |place: i32| {
            if most_digits > ROUND_DIGITS {
                libm::exp10(place.into())
            } else {
                0.0
            }
        };
        Self {
            relative_step: step(1 - most_digits),
            least_step: step(last_place),
            is_single,
            size: bulk_size(positions),
        }
    }

    /// Two steps, since each of three coordinates may be out by one.
    pub(super) fn at(&self, position: DVec3) -> f64 {
        let largest = position.abs().max_element();
        let mut step = self.relative_step * libm::exp10(libm::log10(largest).floor());
        if self.is_single {
            step = step.max(f64::from(f32::EPSILON) * largest);
        }
        f64::max(
            2.0 * step.max(self.least_step),
            SINGLE_ARITHMETIC * self.size,
        )
    }
}

/// Of the shortest decimal that reads as `value`. The last place is a power of ten.
fn digits_and_last_place(value: f64) -> (i32, i32) {
    let text = format!("{value:e}");
    let (digits, exponent) = text.split_once('e').unwrap_or_default();
    let digits = digits
        .matches(|letter: char| letter.is_ascii_digit())
        .count() as i32;
    (digits, exponent.parse().unwrap_or(0) + 1 - digits)
}

/// Twice the median distance between far-apart nodes, which one wild vertex does not change.
fn bulk_size(positions: &[DVec3]) -> f64 {
    let half = positions.len() / 2;
    let across = |node: usize| positions[node].distance(positions[node + half]);
    let mut distances: Vec<f64> = some_indices(half, SAMPLED)
        .into_iter()
        .map(across)
        .collect();
    2.0 * quantile(&mut distances, 0.5).unwrap_or(0.0)
}

//! A chart's axes, and the round values that are marked on them and on colour bars.

use crate::words::{count, round_to, significant};

/// Round values are these times a power of ten.
const ROUND_DIGITS: [f64; 3] = [1.0, 2.0, 5.0];
/// Keeps powers of ten within what an `f64` holds.
const LARGEST_EXPONENT: f64 = 300.0;
/// In steps. A tick at the very end of a range is not lost to rounding.
const END_TOLERANCE: f64 = 1e-9;
/// A step that is round but for rounding does not grow to the next round one.
const STEP_SLACK: f64 = 0.999;
/// Whole numbers in this range are written with their thousands marked.
const GROUPED: std::ops::Range<f64> = 1000.0..1e9;

#[derive(Debug, Clone)]
pub(crate) struct Axis {
    pub(crate) label: String,
    pub(crate) is_log: bool,
    is_whole: bool,
    /// Of the classes at 0, 1, 2 and so on, on an axis of classes.
    names: Vec<String>,
    /// Values to show whether or not a series has them.
    pub(super) include: Vec<f64>,
}

impl Axis {
    pub(crate) fn linear(label: &str) -> Self {
        Self {
            label: label.to_owned(),
            is_log: false,
            is_whole: false,
            names: Vec::new(),
            include: Vec::new(),
        }
    }

    pub(crate) fn log(label: &str) -> Self {
        Self {
            is_log: true,
            ..Self::linear(label)
        }
    }

    /// With ticks at whole numbers only.
    pub(crate) fn whole(label: &str) -> Self {
        Self {
            is_whole: true,
            ..Self::linear(label)
        }
    }

    pub(super) fn of_classes(names: Vec<String>) -> Self {
        Self {
            include: vec![-0.5, names.len() as f64 - 0.5],
            names,
            ..Self::linear("")
        }
    }

    pub(crate) fn text_at(&self, place: f64) -> String {
        match self.names.get(place as usize) {
            Some(name) => name.clone(),
            None => tick_text(self.value(place)),
        }
    }

    pub(crate) fn including(self, values: &[f64]) -> Self {
        Self {
            include: values.to_vec(),
            ..self
        }
    }

    /// Where a value lies along the axis. Not finite for what a log axis cannot show.
    pub(crate) fn place(&self, value: f64) -> f64 {
        if self.is_log { value.log10() } else { value }
    }

    pub(crate) fn value(&self, place: f64) -> f64 {
        if self.is_log {
            10f64.powf(place)
        } else {
            place
        }
    }

    /// Round values between two places, as their places and their text.
    pub(crate) fn ticks(&self, range: [f64; 2], most: usize) -> Vec<(f64, String)> {
        if !self.names.is_empty() {
            return (0..).map(f64::from).zip(self.names.clone()).collect();
        }
        if self.is_log {
            return log_ticks(range, most);
        }
        let mut ticks = ticks(range, most);
        if self.is_whole {
            ticks.retain(|(value, _)| value.fract() == 0.0);
        }
        ticks
    }
}

/// At most `most` round values in the range, and their text.
pub(crate) fn ticks([low, high]: [f64; 2], most: usize) -> Vec<(f64, String)> {
    let most_steps = (most.max(2) - 1) as f64;
    let step = round_step((high - low) / most_steps * STEP_SLACK);
    let first = (low / step - END_TOLERANCE).ceil();
    let mut ticks = Vec::new();
    for index in 0..=most {
        let value = (first + index as f64) * step;
        if value <= high + END_TOLERANCE * step {
            ticks.push((value, tick_text(value)));
        }
    }
    ticks
}

/// Powers of ten, thinned out or with 2 and 5 between them as there is room. The range and the
/// places are logarithms.
fn log_ticks([low, high]: [f64; 2], most: usize) -> Vec<(f64, String)> {
    let decades = high - low;
    let has_room_between = ROUND_DIGITS.len() as f64 * decades <= most as f64;
    let digits: &[f64] = if has_room_between {
        &ROUND_DIGITS
    } else {
        &[1.0]
    };
    let first = low.floor().max(-LARGEST_EXPONENT) as i32;
    let last = high.ceil().min(LARGEST_EXPONENT) as i32;
    let stride = (decades / most as f64) as usize + 1;
    let mut ticks = Vec::new();
    for exponent in (first..=last).step_by(stride) {
        for digit in digits {
            let value = digit * 10f64.powi(exponent);
            let place = value.log10();
            if (low..=high).contains(&place) {
                ticks.push((place, tick_text(value)));
            }
        }
    }
    ticks
}

/// The least of 1, 2, 5, 10, 20 and so on that is at least `rough`.
pub(crate) fn round_step(rough: f64) -> f64 {
    let decade = 10f64.powf(rough.log10().floor());
    ROUND_DIGITS
        .into_iter()
        .map(|digit| digit * decade)
        .find(|&step| step >= rough)
        .unwrap_or(10.0 * decade)
}

fn tick_text(value: f64) -> String {
    let value = round_to(value, 10);
    let text = if GROUPED.contains(&value) && value.fract() == 0.0 {
        count(value)
    } else {
        significant(value, 10)
    };
    text.replace('-', "−")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn texts(ticks: Vec<(f64, String)>) -> Vec<String> {
        ticks.into_iter().map(|(_, text)| text).collect()
    }

    #[test]
    fn ticks_are_round_and_inside_the_range() {
        assert_eq!(texts(ticks([0.0, 0.73], 5)), ["0", "0.2", "0.4", "0.6"]);
        assert_eq!(texts(ticks([-30.0, 30.0], 4)), ["−20", "0", "20"]);
        assert_eq!(
            texts(Axis::log("").ticks([2.9, 4.1], 6)),
            ["1,000", "2,000", "5,000", "10,000"]
        );
    }
}

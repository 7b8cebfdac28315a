//! Plots, apart from how they are drawn.

use super::Rgb;
use crate::numeric::finite_range;
use crate::words::{count, significant};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// With a dot at each point.
    Line,
    Dashed,
    Dots,
    /// A histogram, whose points are the tops of its bars.
    Bars,
}

#[derive(Debug, Clone)]
pub(crate) struct Series {
    pub(crate) name: String,
    pub(crate) colour: Rgb,
    pub(crate) kind: Kind,
    pub(crate) is_in_legend: bool,
    pub(crate) points: Vec<[f64; 2]>,
    /// The low and high y at each point, or nothing.
    pub(crate) spread: Vec<[f64; 2]>,
}

impl Series {
    pub(crate) fn new(name: &str, colour: Rgb, kind: Kind) -> Self {
        Self {
            name: name.to_owned(),
            colour,
            kind,
            is_in_legend: true,
            points: Vec::new(),
            spread: Vec::new(),
        }
    }

    pub(crate) fn push_with_spread(&mut self, point: [f64; 2], spread: [f64; 2]) {
        self.points.push(point);
        self.spread.push(spread);
    }

    /// The percentage of `values` in each of `bins` bins from 0 to 1. A value on a border goes in the lower.
    pub(crate) fn histogram(
        name: &str,
        colour: Rgb,
        bins: usize,
        values: impl Iterator<Item = f64>,
    ) -> Self {
        let mut counts = vec![0.0; bins];
        values
            .filter(|value| value.is_finite())
            .for_each(|value| counts[((value * bins as f64 - 1e-9) as usize).min(bins - 1)] += 1.0);
        let total = counts.iter().sum::<f64>().max(1.0);
        let points = counts
            .iter()
            .enumerate()
            .map(|(bin, count)| [(bin as f64 + 0.5) / bins as f64, 100.0 * count / total])
            .collect();
        Self {
            points,
            ..Self::new(name, colour, Kind::Bars)
        }
    }

    pub(crate) fn bar_width(&self) -> f64 {
        if let [first, second, ..] = self.points[..] {
            second[0] - first[0]
        } else {
            1.0
        }
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Axis {
    pub(crate) label: String,
    pub(crate) is_log: bool,
    is_whole: bool,
    /// Values to show whether or not a series has them.
    include: Vec<f64>,
}

impl Axis {
    pub(crate) fn linear(label: &str) -> Self {
        Self {
            label: label.to_owned(),
            is_log: false,
            is_whole: false,
            include: Vec::new(),
        }
    }

    pub(crate) fn log(label: &str) -> Self {
        Self {
            is_log: true,
            ..Self::linear(label)
        }
    }

    pub(crate) fn whole(label: &str) -> Self {
        Self {
            is_whole: true,
            ..Self::linear(label)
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
    pub(crate) fn ticks(&self, [low, high]: [f64; 2], most: usize) -> Vec<(f64, String)> {
        if !self.is_log {
            return ticks([low, high], most)
                .into_iter()
                .filter(|tick| !self.is_whole || tick.0.fract() == 0.0)
                .collect();
        }
        let digits: &[f64] = if 3.0 * (high - low) <= most as f64 {
            &[1.0, 2.0, 5.0]
        } else {
            &[1.0]
        };
        let decades = (low.floor().max(-300.0) as i32..=high.ceil().min(300.0) as i32)
            .step_by(((high - low) / most as f64) as usize + 1);
        let values =
            decades.flat_map(|decade| digits.iter().map(move |digit| digit * 10f64.powi(decade)));
        values
            .filter(|value| (low..=high).contains(&value.log10()))
            .map(|value| (value.log10(), tick_text(value)))
            .collect()
    }
}

/// At most `most` round values in the range, and their text.
pub(crate) fn ticks([low, high]: [f64; 2], most: usize) -> Vec<(f64, String)> {
    let step = round_step((high - low) / (most.max(2) - 1) as f64 * 0.999);
    let first = (low / step - 1e-9).ceil();
    let values = (0..=most)
        .map(|place| (first + place as f64) * step)
        .filter(|value| *value <= high + 1e-9 * step);
    values.map(|value| (value, tick_text(value))).collect()
}

/// The least of 1, 2, 5, 10, 20 and so on that is at least `rough`.
pub(super) fn round_step(rough: f64) -> f64 {
    let decade = 10f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|digit| digit * decade)
        .find(|&step| step >= rough)
        .unwrap_or(10.0 * decade)
}

pub(crate) fn tick_text(value: f64) -> String {
    let value = crate::words::round_to(value, 10);
    let text = if (1000.0..1e9).contains(&value) && value.fract() == 0.0 {
        count(value)
    } else {
        significant(value, 10)
    };
    text.replace('-', "−")
}

#[derive(Debug, Clone)]
pub(crate) struct Chart {
    pub(crate) title: String,
    pub(crate) axes: [Axis; 2],
    pub(crate) series: Vec<Series>,
}

impl Chart {
    pub(crate) fn new(title: &str, x: Axis, y: Axis) -> Self {
        Self {
            title: title.to_owned(),
            axes: [x, y],
            series: Vec::new(),
        }
    }

    /// The series of this name, which is added if it is new.
    pub(crate) fn series(&mut self, name: &str, colour: Rgb, kind: Kind) -> &mut Series {
        let place = self
            .series
            .iter()
            .position(|series| series.name == name)
            .unwrap_or_else(|| {
                self.series.push(Series::new(name, colour, kind));
                self.series.len() - 1
            });
        &mut self.series[place]
    }

    fn values(&self, axis: usize) -> impl Iterator<Item = f64> + '_ {
        let spreads = self
            .series
            .iter()
            .filter(move |_| axis == 1 && !self.axes[1].is_log)
            .flat_map(|series| series.spread.iter().flatten().copied());
        self.series
            .iter()
            .flat_map(move |series| series.points.iter().map(move |point| point[axis]))
            .chain(spreads)
            .chain(self.axes[axis].include.iter().copied())
    }

    /// The places that an axis runs between, with a margin.
    pub(crate) fn range(&self, axis: usize) -> [f64; 2] {
        let [low, high] = finite_range(self.values(axis).map(|value| self.axes[axis].place(value)))
            .unwrap_or([0.0, 1.0]);
        let margin = if high > low { 0.04 * (high - low) } else { 0.5 };
        [
            if low == 0.0 && !self.axes[axis].is_log {
                low
            } else {
                low - margin
            },
            high + margin,
        ]
    }

    /// A series' points as places, without those that the axes cannot show.
    pub(crate) fn places(&self, series: &Series) -> Vec<[f64; 2]> {
        let places = series
            .points
            .iter()
            .map(|point| [0, 1].map(|axis| self.axes[axis].place(point[axis])));
        places
            .filter(|place| place.iter().all(|value| value.is_finite()))
            .collect()
    }

    /// A series' spread as x, low and high places, kept inside the chart.
    pub(crate) fn band(&self, series: &Series) -> Vec<[f64; 3]> {
        let floor = self.range(1)[0];
        let band = series
            .points
            .iter()
            .zip(&series.spread)
            .filter(|pair| self.axes[1].place(pair.0[1]).is_finite());
        band.map(|(point, spread)| {
            [
                self.axes[0].place(point[0]),
                self.axes[1].place(spread[0]).max(floor),
                self.axes[1].place(spread[1]).min(self.range(1)[1]),
            ]
        })
        .collect()
    }

    pub(crate) fn share_y_range(charts: &mut [Self]) {
        let range = finite_range(charts.iter().flat_map(|chart| chart.values(1)))
            .map_or(Vec::new(), Vec::from);
        charts
            .iter_mut()
            .for_each(|chart| chart.axes[1].include.clone_from(&range));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_inside_the_range() {
        let texts =
            |ticks: Vec<(f64, String)>| ticks.into_iter().map(|tick| tick.1).collect::<Vec<_>>();
        assert_eq!(texts(ticks([0.0, 0.73], 5)), ["0", "0.2", "0.4", "0.6"]);
        assert_eq!(texts(ticks([-30.0, 30.0], 4)), ["−20", "0", "20"]);
        assert_eq!(
            texts(Axis::log("").ticks([2.9, 4.1], 6)),
            ["1,000", "2,000", "5,000", "10,000"]
        );
    }
}

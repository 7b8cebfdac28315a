//! Plots, apart from how they are drawn.

use super::{Axis, Rgb};
use crate::numeric::finite_range;
use glam::{DVec2, Vec3};

/// The place of the vertical axis in [`Chart::axes`] and in a point.
const Y: usize = 1;
/// The room at each end of an axis, as a share of the values' range.
const MARGIN: f64 = 0.04;
/// The room at each end of an axis whose values are all the same.
const MARGIN_OF_ONE_VALUE: f64 = 0.5;
/// In bins. Moves a value on a border into the lower bin.
const BORDER_NUDGE: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    /// With a dot at each point.
    Line,
    /// Without.
    Curve,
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
    /// In places along the axis.
    pub(crate) bar_width: f64,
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
            bar_width: 1.0,
        }
    }

    pub(crate) fn push_with_spread(&mut self, point: [f64; 2], spread: [f64; 2]) {
        self.points.push(point);
        self.spread.push(spread);
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Chart {
    pub(crate) title: String,
    /// x, then y.
    pub(crate) axes: [Axis; 2],
    pub(crate) series: Vec<Series>,
    /// For a profile: where in the panes each point of its series is.
    pub(crate) positions: Vec<[f32; 3]>,
}

impl Chart {
    pub(crate) fn new(title: &str, x: Axis, y: Axis) -> Self {
        Self {
            title: title.to_owned(),
            axes: [x, y],
            series: Vec::new(),
            positions: Vec::new(),
        }
    }

    /// The point of a profile at `x`, and where that is in the panes.
    pub(crate) fn profile_at(&self, x: f64) -> Option<([f64; 2], [f32; 3])> {
        let points = &self.series.first()?.points;
        let after = points
            .partition_point(|point| point[0] < x)
            .min(self.positions.len().checked_sub(1)?);
        let ends = [after.saturating_sub(1), after];
        let [from, to] = ends.map(|end| DVec2::from(points[end]));
        let share = ((x - from.x) / (to.x - from.x).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let [start, end] = ends.map(|end| Vec3::from(self.positions[end]));
        Some((
            from.lerp(to, share).into(),
            start.lerp(end, share as f32).into(),
        ))
    }

    /// An empty chart for [`Self::add_histogram`], whose bins span `range`.
    pub(super) fn histogram(x_label: &str, range: [f64; 2]) -> Self {
        Self::new(
            "Histogram",
            Axis::linear(x_label).including(&range),
            Axis::linear("Points, %").including(&[0.0]),
        )
    }

    /// Adds the percentage of `values` in each of `bins` bins. A value on a border goes in the lower,
    /// and one beyond the range in the outer.
    pub(super) fn add_histogram(
        &mut self,
        name: &str,
        colour: Rgb,
        bins: usize,
        values: impl Iterator<Item = f64>,
    ) {
        let [low, high] = finite_range(self.axes[0].include.iter().copied()).unwrap_or([0.0, 1.0]);
        let width = (high - low) / bins as f64;
        let mut counts = vec![0.0; bins];
        for value in values.filter(|value| value.is_finite()) {
            let bin = ((value - low) / width - BORDER_NUDGE) as usize;
            counts[bin.min(bins - 1)] += 1.0;
        }
        let total = counts.iter().sum::<f64>().max(1.0);
        let mut series = Series::new(name, colour, Kind::Bars);
        series.bar_width = width;
        for (bin, count) in counts.iter().enumerate() {
            let middle = low + (bin as f64 + 0.5) * width;
            series.points.push([middle, 100.0 * count / total]);
        }
        self.series.push(series);
    }

    /// The series of this name, which is added if it is new.
    pub(crate) fn series(&mut self, name: &str, colour: Rgb, kind: Kind) -> &mut Series {
        match self.series.iter().position(|series| series.name == name) {
            Some(index) => &mut self.series[index],
            None => self.series.push_mut(Series::new(name, colour, kind)),
        }
    }

    /// All that an axis must show.
    fn values(&self, axis: usize) -> Vec<f64> {
        let mut values = Vec::new();
        for series in &self.series {
            values.extend(series.points.iter().map(|point| point[axis]));
            if axis == Y && !self.axes[Y].is_log {
                values.extend(series.spread.as_flattened());
            }
        }
        values.extend(&self.axes[axis].include);
        values
    }

    /// The places that an axis runs between, with a margin.
    pub(crate) fn range(&self, axis: usize) -> [f64; 2] {
        let values = self.values(axis);
        let axis = &self.axes[axis];
        let places = values.into_iter().map(|value| axis.place(value));
        let [low, high] = finite_range(places).unwrap_or([0.0, 1.0]);
        let margin = if high > low {
            MARGIN * (high - low)
        } else {
            MARGIN_OF_ONE_VALUE
        };
        let starts_at_zero = low == 0.0 && !axis.is_log;
        let start = if starts_at_zero { low } else { low - margin };
        [start, high + margin]
    }

    /// The place that bars stand on.
    pub(crate) fn bar_base(&self) -> f64 {
        if self.axes[Y].is_log {
            self.range(Y)[0]
        } else {
            0.0
        }
    }

    /// A series' points as places, without those that the axes cannot show.
    pub(crate) fn places(&self, series: &Series) -> Vec<[f64; 2]> {
        let [x_axis, y_axis] = &self.axes;
        series
            .points
            .iter()
            .map(|&[x, y]| [x_axis.place(x), y_axis.place(y)])
            .filter(|[x, y]| x.is_finite() && y.is_finite())
            .collect()
    }

    /// A series' spread as x, low and high places, kept inside the chart.
    pub(crate) fn band(&self, series: &Series) -> Vec<[f64; 3]> {
        let [x_axis, y_axis] = &self.axes;
        let [floor, ceiling] = self.range(Y);
        let mut band = Vec::new();
        for (&[x, y], &[low, high]) in series.points.iter().zip(&series.spread) {
            if y_axis.place(y).is_finite() {
                band.push([
                    x_axis.place(x),
                    y_axis.place(low).max(floor),
                    y_axis.place(high).min(ceiling),
                ]);
            }
        }
        band
    }

    pub(crate) fn share_y_range(charts: &mut [Self]) {
        let range = finite_range(charts.iter().flat_map(|chart| chart.values(Y)));
        for chart in charts {
            chart.axes[Y].include = range.map(Vec::from).unwrap_or_default();
        }
    }
}

//! The small plots below the pictures of distances.

use super::distance_range::{bottom_distance, counts_hops, top_distance};
use super::{Axis, Chart, Kind, Series, ViewBuilder, method_colour};
use crate::evaluate::{Comparison, MethodRuns};
use crate::numeric::some_indices;

const SCATTER_POINTS: usize = 700;
/// The scatter plot leaves out points higher than this many clean ranges.
const SCATTER_CEILING: f64 = 2.0;
const USUAL_BINS: usize = 40;
const MOST_BINS_OF_HOPS: f64 = 60.0;

impl ViewBuilder<'_> {
    pub(super) fn distance_plots(&self, comparison: &Comparison) -> Vec<Chart> {
        let methods = &comparison.runs[..];
        // Lengths share their unit, and so their plots.
        let size = comparison.dimension.map_or(1, |_| methods.len());
        let mut plots = Vec::new();
        if methods[0].change.is_some() {
            plots.push(self.scatter_plot(comparison));
        }
        let mut of_the_column = Vec::new();
        for runs in methods
            .iter()
            .filter(|_| self.scene.display.plotted.is_some())
        {
            let label = format!("By {}, in {}", runs.method.title(), self.name_of(runs.unit));
            let bottom = bottom_distance(runs);
            let on_the_bar = |&u: &f64| {
                if u == 0.0 && bottom > 0.0 {
                    f64::NAN
                } else {
                    u
                }
            };
            of_the_column.extend(self.column_against(
                &Vec::from_iter(runs.shown.field.values().iter().map(on_the_bar)),
                &label,
                runs.method,
            ));
        }
        // There is no room for both kinds.
        if of_the_column.is_empty() {
            plots.extend(methods.chunks(size).map(|alike| self.histogram(alike)));
        }
        plots.extend(of_the_column);
        if comparison.reach().reached == 0 {
            for plot in &mut plots {
                plot.series.clear();
            }
        }
        plots
    }

    /// Such as `Length, in m`.
    fn quantity(&self, runs: &MethodRuns) -> String {
        let name = if self.scene.measures_lengths() {
            "Length"
        } else {
            "Distance"
        };
        format!("{name}, in {}", self.name_of(runs.unit))
    }

    /// Each method against its clean self. Where their units differ, as shares of their ranges.
    fn scatter_plot(&self, comparison: &Comparison) -> Chart {
        let are_lengths = comparison.dimension.is_some();
        let unit = if are_lengths {
            self.length_unit()
        } else {
            "% of the range"
        };
        let title = match self.scene.compare.cuts_all_necks() {
            true => "With necks cut",
            false => "With wrong edges",
        };
        let mut chart = Chart::new(
            title,
            Axis::linear(&format!("Before, in {unit}")).including(&[0.0]),
            Axis::linear("After").including(&[0.0]),
        );
        for runs in &comparison.runs {
            let top = top_distance(runs);
            let factor = if are_lengths { 1.0 } else { 100.0 / top };
            let [clean, shown] = [&runs.clean, &runs.shown].map(|run| run.field.values());
            let mut series =
                Series::new(runs.method.title(), method_colour(runs.method), Kind::Dots);
            for point in some_indices(clean.len(), SCATTER_POINTS) {
                if clean[point] <= top && shown[point] <= SCATTER_CEILING * top {
                    series
                        .points
                        .push([factor * clean[point], factor * shown[point]]);
                }
            }
            chart.series.push(series);
        }
        chart
    }

    /// Of methods that have one unit.
    fn histogram(&self, methods: &[MethodRuns]) -> Chart {
        let top = methods.iter().map(top_distance).fold(0.0, f64::max);
        let mut chart = Chart::histogram(
            &self.quantity(&methods[0]),
            [bottom_distance(&methods[0]), top],
        );
        for runs in methods {
            let values = runs.shown.field.values().iter().copied();
            chart.add_histogram(
                runs.method.title(),
                method_colour(runs.method),
                bin_count(runs),
                values,
            );
        }
        chart
    }
}

fn bin_count(runs: &MethodRuns) -> usize {
    if !counts_hops(runs) {
        return USUAL_BINS;
    }
    // Bins that do not fit a hop count's steps would make a comb of it.
    let hops = top_distance(runs);
    let hops_per_bin = (hops / MOST_BINS_OF_HOPS).ceil();
    (hops / hops_per_bin).round().max(1.0) as usize
}

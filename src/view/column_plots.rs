//! Plots of the file's own columns.

use super::input_colours::are_class_numbers;
use super::scale::bulk_range;
use super::{Axis, Chart, Kind, Series, ViewBuilder, method_colour};
use crate::cloud::Labels;
use crate::numeric::some_indices;
use crate::scene::{MethodName, class_colour};
use crate::words::{count, shortened};

const DOTS: usize = 1500;
const BINS: usize = 60;
/// The share of the values that lies beyond each end of a histogram.
const EXTREMES: f64 = 0.001;
const MOST_CLASSES: usize = 10;
const LONGEST_NAME: usize = 16;
/// The part of its row that a class's dots are spread over.
const STRIP_WIDTH: f64 = 0.6;

impl ViewBuilder<'_> {
    /// The column that the user chose, against each point's result.
    pub(super) fn column_against(
        &self,
        results: &[f64],
        label: &str,
        method: MethodName,
    ) -> Option<Chart> {
        let column = self.cloud.column(self.scene.display.plotted.as_ref()?)?;
        let title = shortened(column.name(), LONGEST_NAME);
        let points = some_indices(results.len(), DOTS).into_iter();
        let Some(numbers) = column
            .numbers()
            .filter(|numbers| !are_class_numbers(numbers))
        else {
            return Some(class_strips(&title, &column.to_labels(), results, label));
        };
        let mut chart = Chart::new(&title, Axis::linear(label), Axis::linear(""));
        let mut dots = Series::new(&title, method_colour(method), Kind::Dots);
        dots.is_in_legend = false;
        dots.points = points
            .map(|point| [results[point], numbers[point]])
            .collect();
        chart.series.push(dots);
        Some(chart)
    }
}

pub(super) fn histogram_of(label: &str, values: &[f64]) -> Chart {
    let mut chart = Chart::histogram(label, bulk_range(values, EXTREMES));
    let colour = method_colour(MethodName::PEikonal);
    chart.add_histogram(label, colour, BINS, values.iter().copied());
    chart.series[0].is_in_legend = false;
    chart
}

/// A row of dots for each of the largest classes.
fn class_strips(title: &str, labels: &Labels, results: &[f64], label: &str) -> Chart {
    let mut classes = Vec::from_iter(labels.members().into_iter().enumerate());
    classes.sort_by_key(|(_, members)| std::cmp::Reverse(members.len()));
    let mut title = title.to_owned();
    if classes.len() > MOST_CLASSES {
        title += &format!(", the largest {MOST_CLASSES} of {}", count(classes.len()));
        classes.truncate(MOST_CLASSES);
    }
    let name = |&(class, _): &(usize, _)| shortened(&labels.names()[class], LONGEST_NAME);
    let rows = Axis::of_classes(classes.iter().rev().map(name).collect());
    let mut chart = Chart::new(&title, Axis::linear(label), rows);
    for (row, (class, members)) in classes.iter().rev().enumerate() {
        let mut dots = Series::new(&labels.names()[*class], class_colour(*class), Kind::Dots);
        dots.is_in_legend = false;
        for (turn, place) in some_indices(members.len(), DOTS / classes.len())
            .into_iter()
            .enumerate()
        {
            let across = (turn as f64 * std::f64::consts::GOLDEN_RATIO).fract() - 0.5;
            dots.points
                .push([results[members[place]], row as f64 + STRIP_WIDTH * across]);
        }
        chart.series.push(dots);
    }
    chart
}

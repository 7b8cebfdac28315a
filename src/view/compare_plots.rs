//! The small plots below the pictures of distances.

use super::distance_range::{counts_hops, top_distance};
use super::{Axis, Chart, Kind, Series, method_colour};
use crate::evaluate::{Comparison, MethodRuns};
use crate::numeric::some_indices;

const SCATTER_POINTS: usize = 700;
/// The scatter plot leaves out points higher than this many clean ranges.
const SCATTER_CEILING: f64 = 2.0;
const USUAL_BINS: usize = 40;
const MOST_BINS_OF_HOPS: f64 = 60.0;

pub(super) fn plots(comparison: &Comparison) -> Vec<Chart> {
    let mut plots = vec![scatter_plot(&comparison.runs), histogram(&comparison.runs)];
    if comparison.reach().reached == 0 {
        for plot in &mut plots {
            plot.series.clear();
        }
    }
    plots
}

/// Each method against its clean self; on an unchanged graph, the last method against the first.
fn scatter_plot(methods: &[MethodRuns]) -> Chart {
    let share_axis = |label: &str| Axis::linear(label).including(&[0.0, 1.0]);
    let is_changed = methods[0].change.is_some();
    let mut chart = if methods.len() == 2 && !is_changed {
        Chart::new(
            "p-eikonal against Dijkstra",
            share_axis("Dijkstra, as a share of its range"),
            share_axis("p-eikonal"),
        )
    } else {
        Chart::new(
            "Corrupted against clean",
            share_axis("Clean distance, as a share of its range"),
            share_axis("Corrupted"),
        )
    };
    if is_changed {
        for runs in methods {
            chart.series.push(shown_against_clean(runs, runs));
        }
    } else {
        let last = &methods[methods.len() - 1];
        chart.series.push(shown_against_clean(last, &methods[0]));
    }
    chart
}

/// The shown distances of `runs` over the clean ones of `reference`, each as a share of its range.
fn shown_against_clean(runs: &MethodRuns, reference: &MethodRuns) -> Series {
    let clean = reference.clean.field.values();
    let clean_top = top_distance(reference);
    let shown = runs.shown.field.values();
    let shown_top = top_distance(runs);
    let colour = method_colour(runs.method);
    let mut series = Series::new(runs.method.title(), colour, Kind::Dots);
    for point in some_indices(clean.len(), SCATTER_POINTS) {
        let x = clean[point] / clean_top;
        let y = shown[point] / shown_top;
        if x <= 1.0 && y <= SCATTER_CEILING {
            series.points.push([x, y]);
        }
    }
    series
}

fn histogram(methods: &[MethodRuns]) -> Chart {
    let mut chart = Chart::histogram("Distance, as a share of the clean range");
    let bins = bin_count(&methods[0]);
    for runs in methods {
        let top = top_distance(runs);
        let shares = runs.shown.field.values().iter().map(|u| u / top);
        chart.add_histogram(runs.method, bins, shares);
    }
    chart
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

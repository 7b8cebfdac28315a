//! The picture of outliers.

use super::{
    ALERT, Axis, Chart, Kind, LegendEntry, Rgb, Series, Symbol, View, ViewBuilder, method_colour,
};
use crate::analysis::Outliers;
use crate::numeric::finite_range;
use crate::scene::MethodName;
use crate::words::{counted, percent, shortened, significant};
use std::collections::BTreeMap;

/// Up to this many outliers also get a marker, which shows through the cloud.
const MOST_MARKED: usize = 300;
const LONGEST_TITLE: usize = 40;
const BINS: usize = 60;
/// The histogram spans at most this factor on either side of the threshold. What lies beyond is in
/// the outer bins.
const WIDEST: f64 = 100.0;
/// Where the axis of counts starts, so that a single point has a bar.
const FLOOR: f64 = 0.5;
const THRESHOLD_COLOUR: Rgb = [140, 140, 150];

/// Such as `120 outliers (1.2%)`.
pub(crate) fn outlier_count(found: &Outliers) -> String {
    let outliers = found.points().len();
    let share = percent(outliers as f64 / found.scores().len() as f64);
    format!("{} ({share})", counted(outliers, "outlier"))
}

impl ViewBuilder<'_> {
    pub(super) fn outliers(&self, found: &Outliers) -> View {
        let title = shortened(&self.scene.data.input.title(), LONGEST_TITLE);
        let mut legend = Vec::new();
        let mut pane = self.input_pane(&title, &mut legend).unwrap_or_else(|| {
            let scale = self.scale(score_label(found), [0.0, found.threshold()]);
            self.scaled_pane(&title, found.scores().iter().copied(), scale)
        });
        pane.paint(found.points().iter().copied(), ALERT);
        if found.points().len() <= MOST_MARKED {
            for &point in found.points() {
                pane.mark(point, Symbol::Dot, ALERT);
            }
        }
        pane.remark = outlier_count(found);
        let text = format!("Outlier: score above {}", significant(found.threshold(), 3));
        legend.push(LegendEntry::dot(ALERT, &text));
        View {
            plots: vec![histogram(found)],
            ..self.view(vec![pane], 1, legend)
        }
    }
}

fn score_label(found: &Outliers) -> &'static str {
    match found.are_spacings {
        true => "Score: spacings off the surface",
        false => "Score: distance from the core",
    }
}

/// Both axes are logarithmic, since outliers are few and far.
fn histogram(found: &Outliers) -> Chart {
    let anchor = found.suggested_threshold();
    let held = |score: f64| score.clamp(anchor / WIDEST, anchor * WIDEST);
    let threshold = held(found.threshold());
    let logs = || found.scores().iter().map(|&score| held(score).ln());
    let [low, high] =
        finite_range(logs().chain([anchor.ln(), anchor.ln() - 1.0])).unwrap_or_default();
    // The threshold is a border between two bins.
    let width = (high - low) / BINS as f64;
    let bin_of = |log: f64| ((log - threshold.ln()) / width).ceil() as i64;
    let mut counts = BTreeMap::new();
    for log in logs() {
        *counts.entry(bin_of(log)).or_insert(0.0) += 1.0;
    }
    let mut kept = Series::new("Kept", method_colour(MethodName::PEikonal), Kind::Bars);
    let mut cut = Series::new("Outliers", ALERT, Kind::Bars);
    for (&bin, &points) in &counts {
        let middle = threshold * ((bin as f64 - 0.5) * width).exp();
        let series = if bin > 0 { &mut cut } else { &mut kept };
        series.bar_width = width / std::f64::consts::LN_10;
        series.points.push([middle, points]);
    }
    let tallest = counts.values().copied().fold(1.0, f64::max);
    let mut line = Series::new("Threshold", THRESHOLD_COLOUR, Kind::Dashed);
    line.points = vec![[threshold, FLOOR], [threshold, tallest]];
    let scores = Axis::log(score_label(found));
    let mut chart = Chart::new("Histogram of the scores", scores, Axis::log("Points"));
    chart.series = vec![kept, cut, line];
    chart
}

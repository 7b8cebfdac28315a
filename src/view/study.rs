//! The pictures of the studies.

use super::{Axis, Chart, Kind, Rgb, Series, View, cones, method_colour};
use crate::analysis::studies::sweeps::{ConvergenceSeries, GapStep, RobustnessStep};
use crate::evaluate::{Measurements, Sweep, TrialRow};
use crate::scene::{MethodName, Scene, class_colour};
use crate::words::{counted, significant};

const REFERENCE_GREY: Rgb = [128; 3];

pub(super) fn view(scene: &Scene, measurements: &Measurements) -> View {
    match measurements {
        Measurements::Robustness { most_edges, steps } => robustness(*most_edges, steps),
        Measurements::TowardsDijkstra(steps) => towards_dijkstra(steps),
        Measurements::Convergence(series) => convergence(scene.p, series),
        Measurements::Cones(found) => cones::view(scene, found),
        Measurements::Trials(rows) => trials(rows),
        Measurements::Sweep(found) => sweep(found),
    }
}

fn robustness(most_edges: usize, steps: &[RobustnessStep]) -> View {
    let chart = |title: &str| {
        let edges = Axis::log("Wrong edges").including(&[1.0, most_edges as f64]);
        Chart::new(title, edges, Axis::log("Relative change, %"))
    };
    let mut whole = chart("Change over the whole cloud");
    let mut worst = chart("The worst point, under the bound (dashed)");
    for step in steps {
        let edges = step.edges as f64;
        let colour = robustness_colour(step.p);
        let name = match step.p {
            Some(p) => format!("p = {p}"),
            None => "Dijkstra".to_owned(),
        };
        let spread = step.change_range.map(|share| 100.0 * share);
        let changes = whole.series(&name, colour, Kind::Line);
        changes.push_with_spread([edges, 100.0 * step.change], spread);
        if step.p.is_some() {
            let changes = worst.series(&name, colour, Kind::Line);
            changes.points.push([edges, 100.0 * step.worst_change]);
            let bounds = worst.series(&format!("bound, {name}"), colour, Kind::Dashed);
            bounds.is_in_legend = false;
            bounds.points.push([edges, 100.0 * step.bound]);
        }
    }
    View::of_charts(&[whole, worst])
}

/// Dijkstra and p = 1 keep their usual colours; p = 2 is green, and p = 4 purple.
fn robustness_colour(p: Option<f64>) -> Rgb {
    match p {
        None => method_colour(MethodName::Dijkstra),
        Some(1.0) => method_colour(MethodName::PEikonal),
        Some(2.0) => class_colour(2),
        Some(_) => class_colour(4),
    }
}

fn towards_dijkstra(steps: &[GapStep]) -> View {
    let gap = Axis::log("Relative gap, %");
    let mut chart = Chart::new("The gap to the graph distance", Axis::log("p"), gap);
    let colour = method_colour(MethodName::PEikonal);
    for step in steps {
        let gaps = chart.series("p-eikonal against Dijkstra", colour, Kind::Line);
        gaps.points.push([step.p, 100.0 * step.gap]);
    }
    View::of_charts(&[chart])
}

fn convergence(p: f64, domains: &[ConvergenceSeries]) -> View {
    let p = significant(p, 3);
    let title = format!("Error against the exact geodesic, p = {p}");
    let mut chart = Chart::new(&title, Axis::log("Points"), Axis::log("Relative error, %"));
    for (place, measured) in domains.iter().enumerate() {
        let mut name = measured.domain.title().to_owned();
        if measured.steps.len() > 1 {
            name += &format!(": rate {:.2} in ε", measured.rate());
        }
        let errors = chart.series(&name, class_colour(place), Kind::Line);
        for step in &measured.steps {
            let spread = [step.error - step.deviation, step.error + step.deviation];
            let point = [step.points as f64, 100.0 * step.error];
            errors.push_with_spread(point, spread.map(|share| 100.0 * share));
        }
    }
    chart.series.push(square_root_rate(domains));
    View::of_charts(&[chart])
}

/// The rate that the theory promises, drawn a little above all that was measured.
fn square_root_rate(domains: &[ConvergenceSeries]) -> Series {
    const START_IN_PERCENT_OF_HIGHEST: f64 = 115.0;
    let first_steps = domains.iter().filter_map(|measured| measured.steps.first());
    let highest = first_steps.map(|step| step.error).fold(0.0, f64::max);
    let start = START_IN_PERCENT_OF_HIGHEST * highest;
    let mut series = Series::new("√ε: rate 0.50", REFERENCE_GREY, Kind::Dashed);
    let steps = &domains[0].steps;
    for step in steps {
        let error = start * (step.epsilon / steps[0].epsilon).sqrt();
        series.points.push([step.points as f64, error]);
    }
    series
}

fn trials(rows: &[TrialRow]) -> View {
    let titles = ["Without priors", "With the true class shares as priors"];
    let mut charts = titles.map(|title| accuracy_chart(title, Axis::whole("Labels per class")));
    for row in rows {
        let chart = &mut charts[usize::from(row.priors)];
        let accuracies = chart.series(row.method.title(), method_colour(row.method), Kind::Line);
        accuracies.push_with_spread([row.per_class as f64, row.mean], spread(row));
    }
    Chart::share_y_range(&mut charts);
    View::of_charts(&charts)
}

fn accuracy_chart(title: &str, x: Axis) -> Chart {
    Chart::new(title, x, Axis::linear("Accuracy, %"))
}

fn spread(row: &TrialRow) -> [f64; 2] {
    let highest = (row.mean + row.deviation).min(100.0);
    [row.mean - row.deviation, highest]
}

/// One chart for each number of labels.
fn sweep(found: &Sweep) -> View {
    let mut rows = found.rows.clone();
    rows.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    rows.sort_by_key(|(_, row)| row.per_class);
    let mut charts = Vec::new();
    for rows in rows.chunk_by(|(_, a), (_, b)| a.per_class == b.per_class) {
        let title = format!("{} a class", counted(rows[0].1.per_class, "label"));
        let mut chart = accuracy_chart(&title, Axis::linear(found.parameter.symbol()));
        for (value, row) in rows {
            let colour = method_colour(row.method);
            let method = row.method.title();
            if row.priors {
                let accuracies = chart.series(&format!("{method} with priors"), colour, Kind::Line);
                accuracies.push_with_spread([*value, row.mean], spread(row));
            } else {
                let accuracies =
                    chart.series(&format!("{method} without priors"), colour, Kind::Dashed);
                accuracies.points.push([*value, row.mean]);
            }
        }
        charts.push(chart);
    }
    Chart::share_y_range(&mut charts);
    View::of_charts(&charts)
}

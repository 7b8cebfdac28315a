//! The report of distances from sources.

use super::contents::Report;
use crate::analysis::mean_error;
use crate::evaluate::{Comparison, MethodRuns};
use crate::numeric::finite_range;
use crate::scene::{Scene, Suspects};
use crate::words::{counted, percent, significant};

pub(super) fn add_distances(
    report: &mut Report,
    scene: &Scene,
    comparison: &Comparison,
    unit: Option<&str>,
) {
    let unreachable = comparison.runs[0].shown.field.solution.unreachable();
    report.json["sources"] = comparison.sources.starts.points.len().into();
    report.json["added_edges"] = comparison.corrupted.added.len().into();
    report.json["unreachable"] = unreachable.into();
    if let Some(dimension) = comparison.dimension {
        report.json["dimension"] = dimension.into();
        report.json["strays"] = comparison.strays.len().into();
        let unit = unit.map(|unit| format!(", in {unit}")).unwrap_or_default();
        let line = match comparison.corrupted.graph.has_stated_lengths() {
            true => format!("Lengths along the file's edges{unit}"),
            false => format!("Lengths along a surface of dimension {dimension}{unit}"),
        };
        report.lines.push(line);
    }
    if let Some(survey) = &comparison.necks
        && scene.compare.suspects != Suspects::Ignore
    {
        let edges = comparison.suspects().len();
        report.json["suspects"] = edges.into();
        let necks = counted(survey.all().count(), "neck");
        report
            .lines
            .push(format!("Found {necks}, with {}", counted(edges, "edge")));
    }
    if let Some(radius) = comparison.up_to {
        report.json["up_to"] = radius.into();
    }
    for runs in comparison.runs.iter().rev() {
        add_method(report, runs, scene.p, comparison);
    }
}

fn add_method(report: &mut Report, runs: &MethodRuns, p: f64, comparison: &Comparison) {
    let method = runs.method;
    let key = method.key();
    let values = runs.shown.field.values();
    let [_, largest] = finite_range(values.iter().copied()).unwrap_or_default();
    let mut line = format!(
        "{}: largest distance {}, in {} ms",
        method.title_at(p),
        significant(largest, 5),
        significant(1000.0 * runs.shown.seconds, 2)
    );
    report.json["seconds"][&key] = runs.shown.seconds.into();
    report.json["relative_change"][&key] = runs.change.unwrap_or(0.0).into();
    if let Some(radius) = comparison.up_to {
        let within = values.len() - runs.shown.field.solution.unreachable();
        report.json["within"][&key] = within.into();
        line += &format!(
            "; {} within {}",
            counted(within, "point"),
            significant(radius, 5)
        );
    }
    if let Some(change) = runs.change
        && comparison.reach().is_telling()
    {
        line += &format!("; changed {}", percent(change));
    }
    if let Some(exact) = comparison.exact() {
        let error = mean_error(values, exact);
        report.json["mean_error"][&key] = error.into();
        line += &format!("; mean error {} against the exact geodesic", percent(error));
    }
    // Beside maps, the source only colours a figure.
    report
        .lines
        .extend(comparison.maps.is_none().then_some(line));
}

//! The report of an evaluated scene: its warnings, its graph, and then its tab's own part.

use super::contents::Report;
use super::depths::add_depths;
use super::distances::add_distances;
use super::labels::add_labels;
use super::maps::add_maps;
use super::measurements::add_measurements;
use super::necks::add_necks;
use super::outliers::add_outliers;
use super::study::add_study;
use crate::evaluate::{Answer, Evaluator, LoadedData, Results};
use crate::scene::Scene;
use crate::warning::is_doubtful;
use crate::words::{connectedness, counted};
use crate::{Progress, Result, Warning};
use serde_json::json;

pub(crate) fn results(
    evaluator: &mut Evaluator,
    scene: &Scene,
    answer: &Answer,
    progress: &Progress,
) -> Result<Report> {
    let (data, results, measurements) = (&answer.data, &answer.results, &answer.measurements);
    let mut report = start(data, &answer.warnings);
    if has_one_graph(scene, results) {
        add_graph(&mut report, data, evaluator, scene, progress)?;
    }
    let unit = scene.data.unit_of(data.cloud());
    match results {
        Results::Unsolved => {}
        Results::Compare(comparison) => add_distances(&mut report, scene, comparison, unit),
        Results::Depth(depths) => add_depths(&mut report, data.cloud(), depths),
        Results::Classify(classification) => add_labels(&mut report, data.cloud(), classification),
        Results::Outliers(found) => {
            add_outliers(&mut report, data, found, scene.standardises(data.cloud()))
        }
        Results::Study(study) => add_study(&mut report, study),
    }
    let has_caveat =
        !measurements.is_empty() && scene.items().any(|item| measurements.doubt(item).is_some());
    report.json["doubtful"] = (has_caveat || is_doubtful(&report.warnings)).into();
    report.json["unit"] = json!(unit);
    if !measurements.is_empty() {
        add_measurements(&mut report, scene, data, measurements);
    }
    report.add_scaling(scene, data.cloud());
    report.json["neighbour_recall"] = json!(answer.neighbour_recall);
    if let Some(necks) = results.necks(measurements) {
        let unit = unit.filter(|_| scene.measures_lengths());
        add_necks(&mut report, &necks, data.cloud(), unit);
    }
    if let Results::Compare(comparison) = results
        && let Some(maps) = &comparison.maps
    {
        add_maps(&mut report, data.cloud(), comparison, maps);
    }
    Ok(report)
}

pub(super) fn start(data: &LoadedData, warnings: &[Warning]) -> Report {
    let mut report = Report {
        warnings: warnings.to_vec(),
        ..Report::default()
    };
    report.json["points"] = data.cloud().len().into();
    report.json["skipped_rows"] = json!(data.dataset.skipped_rows());
    report.json["seconds"]["read"] = data.seconds.into();
    report
}

fn has_one_graph(scene: &Scene, results: &Results) -> bool {
    match results {
        Results::Unsolved => !scene.measurements.is_empty() && scene.measures_lengths(),
        Results::Depth(_) => !scene.depth.by_class,
        Results::Study(_) => scene.study.kind.uses_the_cloud(),
        Results::Compare(_) | Results::Classify(_) => true,
        Results::Outliers(_) => false,
    }
}

pub(super) fn add_graph(
    report: &mut Report,
    data: &LoadedData,
    evaluator: &mut Evaluator,
    scene: &Scene,
    progress: &Progress,
) -> Result<()> {
    let graph = evaluator.graph(scene, progress)?;
    let built = &graph.built;
    let description = built.description();
    let edges = built.graph.edge_count();
    let pieces = built.components.count();
    let connectedness = connectedness(pieces, built.graph.is_undirected());
    report.lines.push(format!(
        "{}: {}; {description}; {}, {connectedness}",
        data.name,
        counted(data.cloud().len(), "point"),
        counted(edges, "edge")
    ));
    report.json["graph"] = description.into();
    report.json["edges"] = edges.into();
    report.json["components"] = pieces.into();
    report.json["seconds"]["graph"] = graph.seconds.into();
    Ok(())
}

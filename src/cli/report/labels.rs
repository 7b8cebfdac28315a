//! The report of predicted labels.

use super::contents::Report;
use crate::cloud::Cloud;
use crate::evaluate::{Classification, LabelRun};
use crate::words::{count, counted, listed, percent};
use serde_json::{Value, json};

pub(super) fn add_labels(report: &mut Report, cloud: &Cloud, classification: &Classification) {
    let given = &classification.chosen.given;
    let labelled = given.iter().flatten().count();
    report.lines.push(format!(
        "{} labelled in {}: {}",
        count(labelled),
        counted(given.names().len(), "class"),
        listed(given.names())
    ));
    report.json["classes"] = json!(given.names());
    report.json["labelled"] = labelled.into();

    let mut results = Vec::new();
    for run in classification.sides.iter().rev() {
        add_run_lines(report, run);
        results.push(run_json(run, cloud));
    }
    // The first method's results also stand at the top level.
    if let Some(Value::Object(first)) = results.first() {
        for (key, value) in first {
            report.json[key] = value.clone();
        }
    }
    report.json["results"] = results.into();
    let seconds: f64 = classification.sides.iter().map(|run| run.seconds).sum();
    report.json["seconds"]["labels"] = seconds.into();
}

fn add_run_lines(report: &mut Report, run: &LabelRun) {
    let method = run.side.method.title();
    let priors = if run.side.priors { " with priors" } else { "" };
    let shares = listed(run.prediction.shares().iter().map(|&share| percent(share)));
    let mut line = format!("{method}{priors}: shares {shares}");
    if let Some(accuracy) = accuracy_in_percent(run) {
        line += &format!("; {accuracy:.1}% right");
    }
    report.lines.push(line);
    if let Some(beta) = &run.clusterability {
        report.lines.push(format!("  {}", beta.in_words()));
    }
}

fn run_json(run: &LabelRun, cloud: &Cloud) -> Value {
    let confusion = run.confusion.as_ref().map(|confusion| {
        json!({
            "classes": confusion.names(),
            "counts": confusion.counts(),
        })
    });
    let beta = run.clusterability.as_ref().map(|beta| {
        json!({
            "largest": beta.largest(),
            "worst_cycle": beta.worst_cycle(),
            "verdict": beta.in_words(),
        })
    });
    json!({
        "method": run.side.method,
        "priors": run.side.priors,
        "shares": run.prediction.shares(),
        "unreached": run.unreached,
        "accuracy": accuracy_in_percent(run),
        "least_certain": run.least_certain.map(|point| cloud.row(point)),
        "confusion": confusion,
        "beta": beta,
    })
}

fn accuracy_in_percent(run: &LabelRun) -> Option<f64> {
    let share = run.confusion.as_ref()?.accuracy()?;
    Some(100.0 * share)
}

//! The report of a study or of trials: its table.

use super::contents::Report;
use crate::evaluate::StudyResult;
use serde_json::Map;

pub(super) fn add_study(report: &mut Report, study: &StudyResult) {
    let mut objects = Vec::new();
    for row in &study.rows {
        let columns = study.columns.iter().map(|&column| column.to_owned());
        objects.push(Map::from_iter(columns.zip(row.iter().cloned())));
    }
    report.json["results"] = objects.into();
    report.add_table(&study.readable());
}

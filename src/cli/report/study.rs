//! The report of a study or of trials: its table.

use super::contents::Report;
use crate::evaluate::StudyResult;
use serde_json::Map;

pub(super) fn add_study(report: &mut Report, study: &StudyResult) {
    let mut objects = Vec::new();
    for row in &study.rows {
        let mut object = Map::new();
        for (&column, cell) in study.columns.iter().zip(row) {
            object.insert(column.to_owned(), cell.clone());
        }
        objects.push(object);
    }
    report.json["results"] = objects.into();
    report.add_table(&study.readable());
}

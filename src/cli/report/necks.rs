//! The report of necks.

use super::contents::Report;
use crate::analysis::{Neck, NeckDecision};
use crate::cloud::Cloud;
use crate::view::length_text;
use crate::words::{counted, significant};
use serde_json::json;

/// The JSON has all.
const MOST_LISTED: usize = 5;
const PLACE_DIGITS: usize = 6;

pub(super) fn add_necks(report: &mut Report, necks: &[&Neck], cloud: &Cloud, unit: Option<&str>) {
    let necks: Vec<Neck> = necks.iter().map(|neck| neck.placed_in(cloud)).collect();
    let entry = |neck: &Neck| {
        json!({
            "place": neck.place,
            "width": neck.width,
            "saves": neck.saves,
            "rows": neck.ends.map(|end| cloud.row(end)),
            "decision": neck.decision,
        })
    };
    report.json["necks"] = necks.iter().map(entry).collect();
    for neck in necks.iter().take(MOST_LISTED) {
        report.lines.push(line(neck, cloud, unit));
    }
    if necks.len() > MOST_LISTED {
        let more = counted(necks.len() - MOST_LISTED, "lesser neck");
        report.lines.push(format!("And {more}, which --json lists"));
    }
}

fn line(neck: &Neck, cloud: &Cloud, unit: Option<&str>) -> String {
    let mut line = format!("Neck at row {}", cloud.row(neck.ends[0]));
    if (1..=3).contains(&neck.place.len()) {
        let spelled = |&value: &f64| significant(value, PLACE_DIGITS);
        let numbers: Vec<String> = neck.place.iter().map(spelled).collect();
        line += &format!(" ({})", numbers.join(", "));
    }
    let decision = match neck.decision {
        NeckDecision::Undecided => "",
        NeckDecision::Cut => "; cut",
        NeckDecision::Real => "; real",
    };
    format!(
        "{line}: {} wide, saves {}{decision}",
        counted(neck.width, "spacing"),
        length_text(neck.saves, unit)
    )
}

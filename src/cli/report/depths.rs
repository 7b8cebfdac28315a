//! The report of medians and depth.

use super::contents::Report;
use crate::cloud::Cloud;
use crate::evaluate::Depths;
use crate::words::{counted, listed};
use serde_json::json;

pub(super) fn add_depths(report: &mut Report, cloud: &Cloud, depths: &Depths) {
    let groups = &depths.main().depth.groups;
    let mut entries = Vec::new();
    let mut largest_size = 0;
    for group in groups {
        let median = cloud.row(group.median());
        let points = group.path_from(group.shallowest());
        let path: Vec<usize> = points.into_iter().map(|point| cloud.row(point)).collect();
        // The whole cloud has no name.
        let subject = match group.name.as_str() {
            "" => "Median".to_owned(),
            class => format!("{class}: median"),
        };
        report.lines.push(format!(
            "{subject} at {}; shallowest at {}, {} away",
            cloud.row_and_name(group.median()),
            cloud.row_and_name(group.shallowest()),
            counted(path.len() - 1, "step")
        ));
        // The first of the largest groups also stands at the top level.
        if group.ranked.len() > largest_size {
            largest_size = group.ranked.len();
            report.json["median"] = median.into();
            report.json["path"] = json!(path);
        }
        entries.push(json!({"class": group.name, "median": median, "path": path}));
    }
    if !groups[0].name.is_empty() {
        report.json["classes"] = entries.into();
    }
    add_other_medians(report, cloud, depths);
}

/// The medians by the other method, and for other α.
fn add_other_medians(report: &mut Report, cloud: &Cloud, depths: &Depths) {
    let other_methods = depths.runs.iter().rev().skip(1);
    let mut entries = Vec::new();
    for run in other_methods.chain(&depths.over_alpha) {
        let groups = run.depth.groups.iter();
        let medians: Vec<usize> = groups.map(|group| cloud.row(group.median())).collect();
        report.lines.push(format!(
            "{}, α = {}: median at row {}",
            run.method.title(),
            run.alpha,
            listed(medians.iter().map(usize::to_string))
        ));
        entries.push(json!({"method": run.method, "alpha": run.alpha, "medians": medians}));
    }
    if !entries.is_empty() {
        report.json["other_medians"] = entries.into();
    }
}

//! The report of medians and depth.

use super::contents::Report;
use crate::cloud::Cloud;
use crate::evaluate::{DepthRun, Depths};
use crate::words::{counted, listed};
use serde_json::json;

/// One class, or the whole cloud, with its points named by their rows.
struct GroupSummary<'a> {
    /// Empty for the whole cloud.
    name: &'a str,
    size: usize,
    median: usize,
    /// These two with their names, for people.
    median_text: String,
    shallowest_text: String,
    /// From the shallowest point to the median.
    path: Vec<usize>,
}

impl GroupSummary<'_> {
    fn line(&self) -> String {
        let subject = if self.name.is_empty() {
            "Median".to_owned()
        } else {
            format!("{}: median", self.name)
        };
        format!(
            "{subject} at {}; shallowest at {}, {} away",
            self.median_text,
            self.shallowest_text,
            counted(self.path.len() - 1, "step")
        )
    }
}

pub(super) fn add_depths(report: &mut Report, cloud: &Cloud, depths: &Depths) {
    let groups = summarise(depths.main(), cloud);
    report.lines.extend(groups.iter().map(GroupSummary::line));
    // Reversed, so that the first of equally large groups wins.
    if let Some(largest) = groups.iter().rev().max_by_key(|group| group.size) {
        report.json["median"] = largest.median.into();
        report.json["path"] = json!(largest.path);
    }
    if !groups[0].name.is_empty() {
        report.json["classes"] = groups
            .iter()
            .map(|group| json!({"class": group.name, "median": group.median, "path": group.path}))
            .collect();
    }
    add_other_medians(report, cloud, depths);
}

fn summarise<'a>(run: &'a DepthRun, cloud: &Cloud) -> Vec<GroupSummary<'a>> {
    let mut summaries = Vec::new();
    for group in &run.depth.groups {
        let path = group.path_from(group.shallowest());
        summaries.push(GroupSummary {
            name: &group.name,
            size: group.ranked.len(),
            median: cloud.row(group.median()),
            median_text: cloud.row_and_name(group.median()),
            shallowest_text: cloud.row_and_name(group.shallowest()),
            path: path.into_iter().map(|point| cloud.row(point)).collect(),
        });
    }
    summaries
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

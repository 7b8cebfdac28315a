//! The report of flat maps.

use super::contents::Report;
use crate::cloud::Cloud;
use crate::evaluate::Comparison;
use crate::numeric::finite_range;
use crate::task::Maps;
use crate::words::{counted, percent, significant};

pub(super) fn add_maps(report: &mut Report, cloud: &Cloud, comparison: &Comparison, maps: &Maps) {
    report.lines.push(format!(
        "Unrolled from {}",
        counted(maps.landmarks.len(), "landmark")
    ));
    report.json["landmarks"] = maps
        .landmarks
        .iter()
        .map(|&point| cloud.row(point))
        .collect();
    for (runs, map) in comparison.runs.iter().zip(&maps.of_methods).rev() {
        let extents = map.coordinates.columns().into_iter().map(|column| {
            let [low, high] = finite_range(column.iter().copied()).unwrap_or_default();
            high - low
        });
        let size = Vec::from_iter(extents);
        let sides = Vec::from_iter(size.iter().map(|&side| significant(side, 4)));
        report.lines.push(format!(
            "{}'s map: {}; its distances miss the lengths by {}",
            runs.method.title(),
            sides.join(" by "),
            percent(map.misfit)
        ));
        report.json["misfit"][runs.method.key()] = map.misfit.into();
        report.json["map_size"][runs.method.key()] = size.into();
    }
}

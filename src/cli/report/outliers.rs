//! The report of outliers.

use super::contents::Report;
use crate::analysis::{Outliers, reasons_in_words};
use crate::evaluate::LoadedData;
use crate::view::outlier_count;
use crate::words::{counted, significant};

const MOST_LISTED: usize = 5;

pub(super) fn add_outliers(
    report: &mut Report,
    data: &LoadedData,
    found: &Outliers,
    is_standardised: bool,
) {
    let cloud = data.cloud();
    let meaning = match (found.are_spacings, is_standardised) {
        (true, _) => {
            "taken as places in space; a score is the distance from the surface, in its spacings"
        }
        (false, true) => {
            "with their columns standardised; a score is the p-eikonal distance from the densest third"
        }
        (false, false) => "as they are; a score is the p-eikonal distance from the densest third",
    };
    report.lines.push(format!(
        "{}: {}, {meaning}",
        data.name,
        counted(cloud.len(), "point")
    ));
    let [threshold, suggested] =
        [found.threshold(), found.suggested_threshold()].map(|score| significant(score, 4));
    report.lines.push(format!(
        "{} above {threshold}; the suggested threshold is {suggested}",
        outlier_count(found)
    ));
    let oddest = found.ranked().iter().copied().take(MOST_LISTED);
    let named = |point: usize| match &found.reasons_for(point)[..] {
        [] => cloud.row_and_name(point),
        reasons => format!(
            "{} ({})",
            cloud.row_and_name(point),
            reasons_in_words(reasons)
        ),
    };
    let names = Vec::from_iter(oddest.clone().map(named));
    report.lines.push(format!("Oddest: {}", names.join(", ")));
    report.json["outliers"] = found.points().len().into();
    report.json["threshold"] = found.threshold().into();
    report.json["suggested_threshold"] = found.suggested_threshold().into();
    report.json["places"] = found.are_spacings.into();
    report.json["oddest"] = oddest.map(|point| cloud.row(point)).collect();
}

//! What the pictures of distances say: the bar's label, each pane's finding, and the caption.

use super::{Pane, ViewBuilder};
use crate::analysis::{Neck, NeckDecision, mean_error};
use crate::cloud::Features;
use crate::evaluate::{Comparison, DistanceUnit, Evaluation, MethodRuns, SourceSet};
use crate::scene::{MethodName, Parameter};
use crate::words::{count, counted, percent};
use crate::{WarningKind, Weight};

/// A change or a mean error below this share is good news.
const GOOD_BELOW: f64 = 0.1;

impl ViewBuilder<'_> {
    /// The unit is not known while a solve is under way.
    pub(super) fn distance_label(&self, sources: &SourceSet, unit: Option<DistanceUnit>) -> String {
        let quantity = if self.scene.measures_lengths() {
            "Length"
        } else {
            "Distance"
        };
        let origin = match sources.anchors.len() {
            0 => "the rim",
            1 => "the source",
            _ => "the nearest source",
        };
        match unit {
            Some(unit) => format!("{quantity} from {origin}, in {}", self.name_of(unit)),
            None => format!("{quantity} from {origin}"),
        }
    }

    pub(super) fn name_of(&self, unit: DistanceUnit) -> &str {
        match unit {
            DistanceUnit::Hops => "hops",
            DistanceUnit::Graph => "graph units",
            DistanceUnit::Length => self.length_unit(),
        }
    }

    pub(super) fn length_unit(&self) -> &str {
        match (self.unit(), self.scene.data.input.as_shape()) {
            _ if self.scene.data.features != Features::Raw => "the features' units",
            _ if self.scene.standardises_the_map(self.cloud) => "standard deviations",
            (Some(unit), _) => unit,
            (None, Some(_)) => "the shape's units",
            (None, None) => "the file's units",
        }
    }

    /// What the findings are measured against.
    pub(super) fn compare_caption(
        &self,
        comparison: &Comparison,
        spans_clean_range: bool,
    ) -> String {
        let reach = comparison.reach();
        let finding = match comparison.exact() {
            _ if !reach.is_telling() => return String::new(),
            Some(_) => "The mean error is against the exact geodesic",
            None if comparison.runs[0].change.is_none() => return String::new(),
            None => "“Changed” is the mean shift from the same method on the clean graph",
        };
        let mut caption = finding.to_owned();
        if reach.reached < reach.others {
            let reached = counted(reach.reached, "point");
            caption += &format!(", over the {reached} that it reaches");
        }
        let edits = self.edits(comparison);
        if !edits.is_empty() {
            caption += &format!(", after {}", edits.join(" and "));
        }
        if spans_clean_range {
            caption += ". The colours span the clean range";
        }
        caption + "."
    }

    /// What was done to the clean graph. In a grid, what differs between columns goes uncounted.
    pub(super) fn edits(&self, comparison: &Comparison) -> Vec<String> {
        let mut edits = Vec::new();
        let added = comparison.corrupted.added.len();
        if self.is_grid_over(Parameter::Corrupt) {
            edits.push("adding wrong edges".to_owned());
        } else if added > 0 {
            edits.push(format!("adding {}", counted(added, "wrong edge")));
        }
        if let Some(survey) = &comparison.necks
            && self.scene.compare.cuts_all_necks()
        {
            let is_cut = |neck: &&Neck| neck.decision == NeckDecision::Cut;
            let cut = survey.all().filter(is_cut).count();
            edits.push(match self.scene.grid() {
                Some(_) => "cutting the necks".to_owned(),
                None => format!("cutting {}", counted(cut, "neck")),
            });
        }
        edits
    }
}

/// The error where the exact distances are known, or else the change from the clean graph; but
/// neither where it would be a mean over almost nothing.
pub(super) fn add_remark(
    pane: &mut Pane,
    comparison: &Comparison,
    runs: &MethodRuns,
    is_clean: bool,
) {
    let reach = comparison.reach();
    let run = if is_clean { &runs.clean } else { &runs.shown };
    if !reach.is_telling() {
        pane.remark = match (reach.reached, reach.others) {
            (_, 0) => "every point is a source".to_owned(),
            (0, _) => "reaches nothing".to_owned(),
            (reached, others) => format!("reaches only {} of {}", count(reached), count(others)),
        };
        pane.is_good = Some(false);
    } else if let Some(exact) = comparison.exact() {
        state_finding(pane, "mean error", mean_error(run.field.values(), exact));
    } else if let Some(change) = runs.change {
        if is_clean {
            pane.remark = "clean".to_owned();
        } else {
            state_finding(pane, "changed", change);
        }
    } else if let Some(necks @ 1..) = comparison.necks.as_ref().map(|survey| survey.in_doubt()) {
        let goes_round = comparison.dimension.is_some() && runs.method == MethodName::PEikonal;
        let way = if goes_round { "round" } else { "through" };
        pane.remark = format!("goes {way} {}", counted(necks, "neck"));
    }
}

/// Necks do not count, since each pane says what it does about those.
pub(super) fn is_doubtful(evaluation: &Evaluation) -> bool {
    let mut warnings = evaluation.warnings.iter();
    warnings.any(|warning| warning.weight() == Weight::Doubt && warning.kind != WarningKind::Necks)
}

pub(super) fn cast_doubt(pane: &mut Pane) {
    if !pane.remark.is_empty() {
        pane.remark += ", ";
    }
    pane.remark += "doubtful";
    pane.is_good = Some(false);
}

fn state_finding(pane: &mut Pane, name: &str, share: f64) {
    pane.remark = format!("{name} {}", percent(share));
    pane.is_good = Some(share < GOOD_BELOW);
}

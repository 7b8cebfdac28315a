//! The sentence above the pictures of distances.

use super::difference::OnOneScale;
use super::distance_range::{counts_hops, top_distance};
use super::{Headline, ViewBuilder};
use crate::evaluate::Comparison;
use crate::scene::MethodName;
use crate::task::{MOST_MISFIT, Maps};
use crate::words::{count, counted, percent};

/// The two methods agree if their mean gap is less than this share.
const AGREEMENT: f64 = 0.05;
/// The two are never said to agree more closely than this.
const LEAST_GAP: f64 = 1e-4;
const TRY_WRONG_EDGES: &str = "Add wrong edges to see which holds.";

impl ViewBuilder<'_> {
    pub(super) fn compare_headline(&self, comparison: &Comparison, is_doubtful: bool) -> Headline {
        let reach = comparison.reach();
        if !reach.is_telling() && comparison.maps.is_none() {
            let [reached, others] = [reach.reached, reach.others].map(count);
            return Headline::new(format!(
                "The source reaches {reached} of {others} other points, too few to compare the methods"
            ));
        }
        let mut headline = match OnOneScale::of(comparison) {
            _ if let Some(maps) = &comparison.maps => self.unrolled_headline(comparison, maps),
            _ if comparison.runs[0].change.is_some() => Headline::new(self.changes(comparison)),
            Some(both) => agreement(comparison, &both),
            None => {
                let quantity = self.distance_label(&comparison.sources, None);
                Headline::new(format!(
                    "{quantity}, by {}",
                    comparison.runs[0].method.title()
                ))
            }
        };
        if is_doubtful {
            headline.finding += match comparison.maps {
                Some(_) => "; the lengths are doubtful",
                None => ", but the distances are doubtful",
            };
            headline.invitation = "";
        }
        headline
    }

    fn unrolled_headline(&self, comparison: &Comparison, maps: &Maps) -> Headline {
        let main = maps.of_methods.len() - 1;
        let [name, other] = [main, 0].map(|place| comparison.runs[place].method.title());
        let [misfit, others] = [main, 0].map(|place| maps.of_methods[place].misfit);
        let [gap, others_gap] = [misfit, others].map(|share| percent(share.max(LEAST_GAP)));
        let crumples = others > MOST_MISFIT.max(2.0 * misfit);
        // Where it is flat already, it is lengths round a bend that cannot be straight.
        let subject = match self.geometry.is_flat && !self.geometry.is_projected() {
            true => "Its lengths",
            false => "It",
        };
        let mut finding = match (misfit <= MOST_MISFIT, crumples) {
            (true, false) => {
                format!("It lies flat: {name}'s map is true to its lengths within {gap}")
            }
            (true, true) => format!(
                "{name} lays it flat within {gap}; {other}'s map crumples, and is {others_gap} off"
            ),
            (false, false) if others <= MOST_MISFIT => {
                format!("{other} lays it flat within {others_gap}; {name}'s map is {gap} off")
            }
            (false, false) => format!("{subject} cannot lie flat: {name}'s map is {gap} off"),
            (false, true) => format!(
                "{subject} cannot lie flat: {name}'s map is {gap} off, and {other}'s crumples to {others_gap}"
            ),
        };
        if maps.pieces > 1 {
            finding += &format!("; its {} pieces lie side by side", count(maps.pieces));
        }
        Headline::new(finding)
    }

    fn changes(&self, comparison: &Comparison) -> String {
        let added = comparison.corrupted.added.len();
        let cause = match self.scene.compare.cuts_all_necks() {
            true => format!("After {},", self.edits(comparison).join(" and ")),
            false => format!("With {},", counted(added, "wrong edge")),
        };
        let short_cuts = comparison.short_cuts().len();
        let mut effects = Vec::new();
        for runs in &comparison.runs {
            let mut effect = runs.method.title().to_owned();
            if runs.method == MethodName::Dijkstra && short_cuts > 0 {
                effect += &format!(" takes {} and", counted(short_cuts, "short cut"));
            }
            let change = percent(runs.change.unwrap_or_default());
            effects.push(format!("{effect} moves by {change}"));
        }
        format!("{cause} {}", effects.join("; "))
    }
}

fn agreement(comparison: &Comparison, both: &OnOneScale<'_>) -> Headline {
    let mean_gap = both.mean_gap();
    let gap = percent(mean_gap.max(LEAST_GAP));
    let verb = if mean_gap < AGREEMENT {
        "agree within"
    } else {
        "differ by"
    };
    let start = if both.is_fitted() {
        "Put on one scale, the"
    } else {
        "The"
    };
    let the_two = format!("{start} two ways to measure {verb} {gap} on average");
    let has_no_neck = comparison
        .necks
        .as_ref()
        .is_some_and(|survey| survey.necks.is_empty());
    match comparison.necks.as_ref().map(|survey| survey.in_doubt()) {
        Some(necks @ 1..) if both.is_fitted() => Headline::inviting(
            format!("Both methods go through {}", counted(necks, "narrow neck")),
            "Cut a false one to go round it.",
        ),
        Some(necks @ 1..) => Headline::new(format!(
            "Dijkstra goes through {} and p-eikonal round: they differ by {gap} on average",
            counted(necks, "narrow neck")
        )),
        Some(0) if has_no_neck => Headline::inviting(
            format!("{the_two}: no short cut was found"),
            TRY_WRONG_EDGES,
        ),
        _ if counts_hops(&comparison.runs[0]) && top_distance(&comparison.runs[0]) <= 1.0 => {
            Headline::new(
                "To Dijkstra nearly all points are one hop away, and only p-eikonal tells them apart",
            )
        }
        _ => Headline::inviting(the_two, TRY_WRONG_EDGES),
    }
}

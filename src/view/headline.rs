//! The sentence above each tab's picture, made from its results.

use super::compare_words::is_doubtful;
use super::{Headline, ViewBuilder};
use crate::analysis::Outliers;
use crate::evaluate::{
    Classification, Depths, Evaluation, LabelRun, Measurements, Measures, Results, TrialRow,
};
use crate::scene::Tab;
use crate::words::{count, counted, percent, significant};

impl ViewBuilder<'_> {
    pub(super) fn headline(&self, evaluation: &Evaluation) -> Headline {
        match &evaluation.results {
            Results::Unsolved => self.bare_headline(&evaluation.measurements),
            Results::Compare(found) => self.compare_headline(found, is_doubtful(evaluation)),
            Results::Depth(depths) => Headline::new(self.medians(depths)),
            Results::Classify(found) => labels(found),
            Results::Outliers(found) => Headline::new(outliers(found)),
            Results::Study(result) => {
                Headline::new(study(&result.measurements).unwrap_or_default())
            }
        }
    }

    fn bare_headline(&self, measures: &Measures) -> Headline {
        let points = counted(self.cloud.len(), "point");
        let mut items = self
            .scene
            .current_item()
            .into_iter()
            .chain(self.scene.items().rev());
        let last = items.find_map(|item| self.measure_sentence(measures, item));
        let invitation = match self.scene.tab {
            Tab::Measure if self.geometry.is_projected() => {
                "Only points in two or three coordinates can be measured."
            }
            Tab::Measure if last.is_some() => "",
            Tab::Measure => "Click two places to measure along the surface.",
            _ => "Click one to compare two ways of measuring from it.",
        };
        Headline::inviting(last.unwrap_or(points), invitation)
    }

    fn medians(&self, depths: &Depths) -> String {
        let classes = depths.main().depth.groups.len();
        if self.scene.depth.by_class {
            let classes = counted(classes, "class");
            return format!("The median is the most central point, here within each of {classes}");
        }
        let mut medians = Vec::new();
        for run in &depths.runs {
            let median = run.depth.groups.first().map(|whole| whole.median());
            medians.extend(median.map(|point| (self.cloud.called(point), run.method.title())));
        }
        let place = match &medians[..] {
            [(first, _), (second, _)] if first == second => format!("{first} by both methods"),
            _ => Vec::from_iter(medians.iter().map(|(name, by)| format!("{name} by {by}")))
                .join(", and "),
        };
        format!("The median, the most central point, is {place}")
    }
}

fn labels(found: &Classification) -> Headline {
    let given = counted(
        found.chosen.given.iter().flatten().count(),
        "labelled point",
    );
    let score = |run: &LabelRun| {
        let accuracy = 100.0 * run.confusion.as_ref()?.accuracy()?;
        let priors = if run.side.priors { " with priors" } else { "" };
        Some(format!(
            "{}{priors} gets {accuracy:.1}% right",
            run.side.method.title()
        ))
    };
    let scores = Vec::from_iter(found.sides.iter().filter_map(|run| score(run)));
    let outcome = match &found.sides[..] {
        [] => {
            return Headline::inviting(
                "No point is labelled yet",
                "Choose a class, and click a point of it.",
            );
        }
        [_] | [_, _] if !scores.is_empty() => scores.join(", and "),
        [left, right] => {
            let [left, right] = [left, right].map(|run| run.prediction.labels());
            let alike = left
                .iter()
                .zip(right.iter())
                .filter(|(a, b)| a == b)
                .count();
            let share = percent(alike as f64 / left.iter().len() as f64);
            format!("the two panes give {share} of the points the same class")
        }
        _ => "the other points take the class that is nearest along the graph".to_owned(),
    };
    Headline::new(format!("From {given}, {outcome}"))
}

fn outliers(found: &Outliers) -> String {
    let [marked, all] = [found.points().len(), found.scores().len()].map(count);
    let threshold = significant(found.threshold(), 3);
    let place = if found.are_spacings {
        "off the surface"
    } else {
        "far from the rest"
    };
    format!("Outliers lie {place}, with a score above {threshold}: {marked} of the {all} points")
}

fn study(measurements: &Measurements) -> Option<String> {
    Some(match measurements {
        Measurements::Robustness { steps, .. } => {
            let most = steps.iter().map(|step| step.edges).max()?;
            let change = |p: Option<f64>| {
                let step = steps
                    .iter()
                    .find(|step| step.edges == most && step.p == p)?;
                Some(percent(step.change))
            };
            let (dijkstra, p_eikonal) = (change(None)?, change(Some(1.0))?);
            let edges = counted(most, "wrong edge");
            format!(
                "With {edges}, Dijkstra moves by {dijkstra}, and p-eikonal at p = 1 by {p_eikonal}"
            )
        }
        Measurements::TowardsDijkstra(steps) => {
            let [first, last] = [steps.first()?, steps.last()?]
                .map(|step| format!("{} at p = {}", percent(step.gap), step.p));
            format!("The gap between p-eikonal and Dijkstra goes from {first} to {last}")
        }
        Measurements::Convergence(series) => {
            let finest = series.iter().filter_map(|measured| measured.steps.last());
            let worst = finest.max_by(|a, b| a.error.total_cmp(&b.error))?;
            let (points, error) = (count(worst.points), percent(worst.error));
            format!(
                "At {points} points, the mean error against the exact distance is at most {error}"
            )
        }
        Measurements::Cones(cones) => {
            let worst = cones
                .runs
                .iter()
                .max_by(|a, b| a.cone.spike.total_cmp(&b.cone.spike))?;
            let (p, epsilon) = (worst.p, significant(worst.epsilon, 3));
            format!(
                "Each should be a plain cone; the source's spike is tallest at p = {p}, ε = {epsilon}"
            )
        }
        Measurements::Trials(rows) => best_trial(rows.iter())?.0,
        Measurements::Sweep(sweep) => {
            let (sentence, place) = best_trial(sweep.rows.iter().map(|(_, row)| row))?;
            format!(
                "{sentence}, at {} = {}",
                sweep.parameter.symbol(),
                sweep.rows[place].0
            )
        }
    })
}

/// A sentence on the best of those with the fewest labels, and its place.
fn best_trial<'a>(rows: impl Iterator<Item = &'a TrialRow> + Clone) -> Option<(String, usize)> {
    let fewest = rows.clone().map(|row| row.per_class).min()?;
    let candidates = rows.enumerate().filter(|(_, row)| row.per_class == fewest);
    let (place, best) = candidates.max_by(|(_, a), (_, b)| a.mean.total_cmp(&b.mean))?;
    let help = if best.priors {
        ", given the true class shares"
    } else {
        ""
    };
    let (labels, method) = (counted(fewest, "label"), best.method.title());
    let sentence = format!(
        "From {labels} a class, {method} does best: {:.1}% right{help}",
        best.mean
    );
    Some((sentence, place))
}

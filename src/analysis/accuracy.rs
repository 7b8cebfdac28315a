//! Judging labels against the true classes.

use super::cycles::least_mean_cycle;
use super::{Prediction, Scores};
use crate::cloud::Labels;

/// How the points that were not given a label were classed. Classes are those of the truth, matched by name.
#[derive(Debug, Clone)]
pub struct Confusion {
    names: Vec<String>,
    counts: Vec<Vec<usize>>,
    mistakes: Vec<usize>,
    judged: usize,
}

impl Confusion {
    /// Compares `prediction` with `truth` at the points that have a true class and are unlabelled in `given`.
    /// A point that no label reached counts as a mistake.
    pub fn new(prediction: &Prediction, given: &Labels, truth: &Labels) -> Self {
        let classes = truth.names.len();
        let predicted = prediction.labels().renumbered(&truth.names);
        let mut confusion = Self {
            names: truth.names.clone(),
            counts: vec![vec![0; classes]; classes],
            mistakes: Vec::new(),
            judged: 0,
        };
        for (point, ((truth, given), predicted)) in truth
            .iter()
            .zip(given.iter())
            .zip(predicted.iter())
            .enumerate()
        {
            let Some(truth) = truth.filter(|_| given.is_none()) else {
                continue;
            };
            confusion.judged += 1;
            confusion
                .mistakes
                .extend((predicted != Some(truth)).then_some(point));
            if let Some(predicted) = predicted {
                confusion.counts[truth][predicted] += 1;
            }
        }
        confusion
    }

    /// The share of judged points that are right; `None` if every point was labelled.
    pub fn accuracy(&self) -> Option<f64> {
        (self.judged > 0).then(|| 1.0 - self.mistakes.len() as f64 / self.judged as f64)
    }

    /// The true classes.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// `counts()[t][p]` points of true class t were labelled p.
    pub fn counts(&self) -> &[Vec<usize>] {
        &self.counts
    }

    /// The judged points that are wrong.
    pub fn mistakes(&self) -> &[usize] {
        &self.mistakes
    }
}

/// Whether these labelled points can give every point its true class.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    /// They do, without priors.
    Right,
    /// They do once the classes are scaled, as priors scale them.
    FixableByPriors,
    /// No scaling gets every point right.
    NotFixable,
}

/// The graph's version of the paper's clusterability.
#[derive(Debug, Clone)]
pub struct Clusterability {
    beta: Vec<Vec<f64>>,
    worst_cycle: f64,
    verdict: Verdict,
}

impl Clusterability {
    /// Judges `scores` against `truth`, whose classes are matched by name.
    pub fn new(scores: &Scores, truth: &Labels) -> Self {
        let classes = scores.names.len();
        // −ln β[i][j], as the edge from j to i.
        let mut leads = vec![vec![f64::INFINITY; classes]; classes];
        let mut hopeless = false;
        for (point, (class, known)) in truth
            .renumbered(&scores.names)
            .iter()
            .zip(truth.iter())
            .enumerate()
            .take(scores.costs[0].len())
        {
            hopeless |= known.is_some()
                && class.is_none_or(|class| scores.costs[class][point] == f64::INFINITY);
            let Some(own) = class else { continue };
            for other in (0..classes).filter(|&other| other != own) {
                leads[own][other] =
                    leads[own][other].min(scores.costs[other][point] - scores.costs[own][point]);
            }
        }
        hopeless |= leads
            .iter()
            .flatten()
            .any(|&lead| lead == f64::NEG_INFINITY);
        let worst_cycle = if hopeless {
            f64::INFINITY
        } else {
            (-least_mean_cycle(&leads)).exp()
        };
        let verdict = match worst_cycle {
            1.0.. => Verdict::NotFixable,
            _ if leads.iter().flatten().all(|&lead| lead > 0.0) => Verdict::Right,
            _ => Verdict::FixableByPriors,
        };
        let beta = (0..classes)
            .map(|i| (0..classes).map(|j| (-leads[j][i]).exp()).collect())
            .collect();
        Self {
            beta,
            worst_cycle,
            verdict,
        }
    }

    /// `beta()[i][j]` is the largest `u_j / u_i` over the points of true class j, and 0 for i = j.
    pub fn beta(&self) -> &[Vec<f64>] {
        &self.beta
    }

    /// The largest β. Below 1, every point is right without priors.
    pub fn largest(&self) -> f64 {
        self.beta.iter().flatten().copied().fold(0.0, f64::max)
    }

    /// The largest geometric mean of β around a cycle of classes. Below 1, some scaling makes every point right.
    pub fn worst_cycle(&self) -> f64 {
        self.worst_cycle
    }

    pub(crate) fn in_words(&self) -> String {
        let beta = if self.largest() < 1e6 {
            format!("= {}", crate::words::significant(self.largest(), 3))
        } else {
            "is unbounded".to_owned()
        };
        let meaning = match self.verdict {
            Verdict::Right => "every point is right without priors",
            Verdict::FixableByPriors => {
                "some points are wrong without priors, and priors can fix them all"
            }
            Verdict::NotFixable => {
                "with these labels the classes overlap, so no priors make every point right"
            }
        };
        format!("β {beta}: {meaning}")
    }

    /// What the two figures come to.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }
}

//! Whether priors could give every point its true class.

use super::cycles::least_mean_cycle;
use super::scores::Scores;
use crate::cloud::Labels;
use crate::words::significant;

/// From here on, β is called unbounded rather than printed.
const UNBOUNDED_BETA: f64 = 1e6;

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
    ///
    /// Both must be for the same points. Costs O(points · classes + classes³).
    ///
    /// ```
    /// use peikonal::analysis::{Classifier, Clusterability, Verdict};
    /// use peikonal::{Progress, cloud::Labels, graph::Graph, solve::{Method, Solver}};
    ///
    /// let chain = Graph::from_edges(4, (0..3).flat_map(|i| [(i, i + 1, 1.0), (i + 1, i, 1.0)]))?;
    /// let classifier = Classifier::Nearest(Solver::new(&chain, Method::PEikonal(1.0))?);
    /// let scores = classifier.scores(&Labels::from_names(["a", "", "", "b"]), &Progress::new())?;
    /// let verdict = |truth| Clusterability::new(&scores, &Labels::from_names(truth)).verdict();
    /// assert_eq!(verdict(["a", "a", "b", "b"]), Verdict::Right);
    /// assert_eq!(verdict(["a", "a", "a", "b"]), Verdict::FixableByPriors);
    /// assert_eq!(verdict(["a", "b", "a", "b"]), Verdict::NotFixable);
    /// # Ok::<(), peikonal::Error>(())
    /// ```
    pub fn new(scores: &Scores, truth: &Labels) -> Self {
        let scored_truth = truth.renumbered(&scores.names);
        let leads = least_leads(scores, &scored_truth);
        let all_leads = || leads.iter().flatten();
        let is_hopeless = misses_a_point(scores, truth, &scored_truth)
            || all_leads().any(|&lead| lead == f64::NEG_INFINITY);
        let worst_cycle = if is_hopeless {
            f64::INFINITY
        } else {
            (-least_mean_cycle(&leads)).exp()
        };
        let verdict = if worst_cycle >= 1.0 {
            Verdict::NotFixable
        } else if all_leads().all(|&lead| lead > 0.0) {
            Verdict::Right
        } else {
            Verdict::FixableByPriors
        };
        let classes = scores.names.len();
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

    /// The largest geometric mean of β around a cycle of classes.
    /// Below 1, some scaling makes every point right.
    pub fn worst_cycle(&self) -> f64 {
        self.worst_cycle
    }

    /// With the figure that it rests on, for a report.
    pub(crate) fn in_words(&self) -> String {
        let beta = if self.largest() < UNBOUNDED_BETA {
            format!("= {}", significant(self.largest(), 3))
        } else {
            "is unbounded".to_owned()
        };
        format!("β {beta}: {}", self.meaning())
    }

    pub(crate) fn meaning(&self) -> &'static str {
        match self.verdict {
            Verdict::Right => "every point is right without priors",
            Verdict::FixableByPriors => {
                "some points are wrong without priors, and priors can fix them all"
            }
            Verdict::NotFixable => {
                "with these labels the classes overlap, so no priors make every point right"
            }
        }
    }

    /// What the two figures come to.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }
}

/// `[own][other]` is the least by which `own` costs less than `other`, over the points of true
/// class `own`. That is `−ln β[other][own]`, read as the edge from `own` to `other`.
fn least_leads(scores: &Scores, scored_truth: &Labels) -> Vec<Vec<f64>> {
    let classes = scores.names.len();
    let mut leads = vec![vec![f64::INFINITY; classes]; classes];
    for (point, class) in scored_truth.iter().enumerate().take(scores.point_count()) {
        let Some(own) = class else { continue };
        for other in (0..classes).filter(|&other| other != own) {
            let lead = scores.costs[other][point] - scores.costs[own][point];
            leads[own][other] = leads[own][other].min(lead);
        }
    }
    leads
}

/// Whether some point's true class has no label, or does not reach it.
/// `scored_truth` is `truth` numbered by the classes of `scores`.
fn misses_a_point(scores: &Scores, truth: &Labels, scored_truth: &Labels) -> bool {
    let len = scores.point_count().min(truth.codes.len());
    (0..len).any(|point| match scored_truth.class(point) {
        Some(class) => scores.costs[class][point] == f64::INFINITY,
        None => truth.class(point).is_some(),
    })
}

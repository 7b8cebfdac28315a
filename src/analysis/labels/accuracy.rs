//! Judging labels against the true classes.

use super::prediction::Prediction;
use crate::cloud::Labels;

/// How the points that were not given a label were classed.
/// Classes are those of the truth, matched by name.
#[derive(Debug, Clone)]
pub struct Confusion {
    names: Vec<String>,
    counts: Vec<Vec<usize>>,
    mistakes: Vec<usize>,
    judged: usize,
}

impl Confusion {
    /// Compares `prediction` with `truth` at the points that have a true class and are unlabelled
    /// in `given`. A point that no label reached counts as a mistake.
    ///
    /// All three must be for the same points. Costs one pass over them.
    ///
    /// ```
    /// use peikonal::analysis::{Classifier, Confusion};
    /// use peikonal::{Progress, cloud::Labels, graph::Graph};
    ///
    /// let chain = Graph::from_edges(4, (0..3).flat_map(|i| [(i, i + 1, 1.0), (i + 1, i, 1.0)]))?;
    /// let given = Labels::from_names(["a", "", "", "b"]);
    /// let prediction = Classifier::Poisson(chain).scores(&given, &Progress::new())?.predict();
    /// let truth = Labels::from_names(["a", "a", "a", "b"]);
    /// let confusion = Confusion::new(&prediction, &given, &truth);
    /// assert_eq!(confusion.accuracy(), Some(0.5));
    /// assert_eq!(confusion.mistakes(), [2]);
    /// # Ok::<(), peikonal::Error>(())
    /// ```
    pub fn new(prediction: &Prediction, given: &Labels, truth: &Labels) -> Self {
        let classes = truth.names.len();
        let predicted = prediction.labels().renumbered(&truth.names);
        let mut confusion = Self {
            names: truth.names.clone(),
            counts: vec![vec![0; classes]; classes],
            mistakes: Vec::new(),
            judged: 0,
        };
        let points = truth.iter().zip(given.iter()).zip(predicted.iter());
        for (point, ((truth, given), predicted)) in points.enumerate() {
            let (Some(truth), None) = (truth, given) else {
                continue;
            };
            confusion.judged += 1;
            if predicted != Some(truth) {
                confusion.mistakes.push(point);
            }
            if let Some(predicted) = predicted {
                confusion.counts[truth][predicted] += 1;
            }
        }
        confusion
    }

    /// The share of judged points that are right; `None` if every point was labelled.
    pub fn accuracy(&self) -> Option<f64> {
        if self.judged == 0 {
            return None;
        }
        Some(1.0 - self.mistakes.len() as f64 / self.judged as f64)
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

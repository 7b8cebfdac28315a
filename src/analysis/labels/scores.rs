//! How well each class suits each point, and the labels that follow.

use super::prediction::Prediction;
use super::priors::{self, normalised_priors};
use crate::cloud::Labels;
use crate::numeric::vectorised;
use crate::{Progress, Result};
use std::sync::Arc;

/// Each class's claim on each point, from which labels are drawn with or without priors.
#[derive(Debug, Clone)]
pub struct Scores {
    pub(super) names: Vec<String>,
    /// The labelled points of each class.
    pub(super) members: Vec<Vec<usize>>,
    /// Per class and point, lower is better: `ln u`, or Poisson's `−v`.
    /// −inf at the class's own labels, +inf where it does not reach.
    pub(super) costs: Vec<Arc<Vec<f64>>>,
}

impl Scores {
    /// The names of the classes, indexed by class: those of the labels that were given.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// One class's score at each point. Higher is better.
    ///
    /// - For [`Classifier::Nearest`](super::Classifier::Nearest) it is `−ln u`, where u is the
    ///   distance from the class's labelled points; so `(-score).exp()` gives u back.
    /// - For [`Classifier::Poisson`](super::Classifier::Poisson) it is the v that solves `L v = b`.
    ///   At a labelled point, b is 1 for this class and 0 for another, less the mean of that over
    ///   the labelled points; elsewhere it is 0. v has mean 0, weighted by degree. Both means are
    ///   taken within each connected part.
    ///
    /// With either, the score is `+inf` at the class's own labelled points, and `−inf` where none
    /// of them reaches. [`predict`](Self::predict) gives each point the first class with the
    /// highest score, and its margin is the lead over the second. Scores are not probabilities,
    /// and priors do not change them.
    ///
    /// ```
    /// use peikonal::analysis::Classifier;
    /// use peikonal::{Progress, cloud::Labels, graph::Graph, solve::{Method, Solver}};
    ///
    /// let chain = Graph::from_edges(4, (0..3).flat_map(|i| [(i, i + 1, 1.0), (i + 1, i, 1.0)]))?;
    /// let classifier = Classifier::Nearest(Solver::new(&chain, Method::PEikonal(1.0))?);
    /// let given = Labels::from_names(["dog", "", "", "cat"]);
    /// let scores = classifier.scores(&given, &Progress::new())?;
    /// assert_eq!(scores.names(), ["cat", "dog"]);
    ///
    /// let cat = scores.of_class(0);
    /// let dog = scores.of_class(1);
    /// assert!(dog[1] > cat[1]);
    /// assert_eq!(cat[3], f64::INFINITY);
    /// // Point 1 is two steps from the cat.
    /// assert!(((-cat[1]).exp() - 2.0).abs() < 1e-12);
    /// # Ok::<(), peikonal::Error>(())
    /// ```
    ///
    /// # Panics
    /// If there is no such class.
    pub fn of_class(&self, class: usize) -> Vec<f64> {
        // Negating would turn a cost of 0 into −0.
        self.costs[class].iter().map(|cost| 0.0 - cost).collect()
    }

    /// Gives each point its best class, in one pass over the scores.
    pub fn predict(&self) -> Prediction {
        self.predict_shifted(&vec![0.0; self.costs.len()])
    }

    /// Scales each class's distances (or shifts Poisson's scores) so that the classes take these
    /// shares of the reached points.
    ///
    /// The shares are met to one point unless ties or separate parts of the graph forbid it;
    /// [`Prediction::shares`] tells what was reached. No equation is solved again: the cost is a
    /// few passes over the scores, and a search over the classes for each point that has to move.
    /// [`Classifier`](super::Classifier) has an example.
    ///
    /// # Errors
    /// Unless there is one positive prior per class, and they sum to 1 within 0.02.
    pub fn predict_with_priors(&self, priors: &[f64], progress: &Progress) -> Result<Prediction> {
        let shares = normalised_priors(priors, &self.names)?;
        let columns: Vec<&[f64]> = self.costs.iter().map(|costs| &costs[..]).collect();
        let shifts = priors::shifts(&columns, &shares, progress)?;
        Ok(self.predict_shifted(&shifts))
    }

    /// Gives each point the class with the least cost plus shift.
    fn predict_shifted(&self, shifts: &[f64]) -> Prediction {
        let len = self.point_count();
        let mut best = vec![f64::INFINITY; len];
        let mut second = vec![f64::INFINITY; len];
        let mut codes = vec![Labels::NONE; len];
        vectorised(
            #[inline(always)]
            || {
                for ((costs, shift), class) in self.costs.iter().zip(shifts).zip(0..) {
                    // No index and no branch, so that the loop vectorises.
                    let points = costs.iter().zip(&mut best).zip(&mut second).zip(&mut codes);
                    for (((cost, best), second), code) in points {
                        let cost = cost + shift;
                        *second = second.min(cost.max(*best));
                        *code = if cost < *best { class } else { *code };
                        *best = best.min(cost);
                    }
                }
            },
        );
        let margins = second
            .iter()
            .zip(best)
            .map(|(second, best)| second - best)
            .collect();
        let labels = Labels {
            names: self.names.clone(),
            codes,
        };
        Prediction { labels, margins }
    }

    pub(crate) fn point_count(&self) -> usize {
        self.costs[0].len()
    }

    /// The costs of the class that has exactly these labelled points, if there is one.
    pub(super) fn costs_from(&self, labelled: &[usize]) -> Option<Arc<Vec<f64>>> {
        let class = self.members.iter().position(|points| points == labelled)?;
        Some(self.costs[class].clone())
    }

    #[cfg(test)]
    pub(crate) fn shares_solve_with(&self, other: &Self, class: usize) -> bool {
        Arc::ptr_eq(&self.costs[class], &other.costs[class])
    }
}

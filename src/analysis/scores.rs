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

    pub(super) fn point_count(&self) -> usize {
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

//! Labels for all points from labels for a few.

use super::{poisson, priors};
use crate::cloud::Labels;
use crate::error::ensure;
use crate::graph::Graph;
use crate::numeric::{ln, vectorised};
use crate::solve::{Solver, Sources};
use crate::words::{count, quoted};
use crate::{Progress, Result, limits};
use rayon::prelude::*;
use std::sync::Arc;

const MOST_CLASSES: usize = 256;

/// A way to spread labels over a graph.
///
/// ```
/// use peikonal::{Progress, analysis::Classifier, cloud::Labels, graph::Graph, solve::{Method, Solver}};
///
/// let chain = Graph::from_edges(4, (0..3).flat_map(|i| [(i, i + 1, 1.0), (i + 1, i, 1.0)]))?;
/// let classifier = Classifier::Nearest(Solver::new(&chain, Method::PEikonal(1.0))?);
/// let scores = classifier.scores(&Labels::from_names(["a", "", "", "b"]), &Progress::new())?;
/// assert_eq!(scores.predict().labels(), &Labels::from_names(["a", "a", "b", "b"]));
/// let skewed = scores.predict_with_priors(&[0.75, 0.25], &Progress::new())?;
/// assert_eq!(skewed.labels(), &Labels::from_names(["a", "a", "a", "b"]));
/// # Ok::<(), peikonal::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Classifier {
    /// Each point takes the class that is nearest by this solver's distance. One solve per class.
    Nearest(Solver),
    /// Poisson learning, by conjugate gradients. The graph must be undirected.
    Poisson(Graph),
}

impl Classifier {
    /// How well each class suits each point, from the labelled points in `given`.
    ///
    /// # Errors
    /// If `given` does not have one entry per point, has no class or over 256, or has a class with no labelled point.
    pub fn scores(&self, given: &Labels, progress: &Progress) -> Result<Scores> {
        self.scores_reusing(given, None, progress)
    }

    /// Like [`Self::scores`], but solves only for classes whose labelled points differ from those of
    /// `earlier`, which must come from this classifier.
    pub(crate) fn scores_reusing(
        &self,
        given: &Labels,
        earlier: Option<&Scores>,
        progress: &Progress,
    ) -> Result<Scores> {
        let (len, classes) = (self.graph().len(), given.names.len());
        ensure!(
            given.codes.len() == len,
            "{} labels were given for {} points",
            count(given.codes.len()),
            count(len)
        );
        ensure!(
            classes > 0,
            "no point is labelled; label at least one point of each class"
        );
        ensure!(
            classes <= MOST_CLASSES,
            "the labels name {} classes, and the limit is {MOST_CLASSES}; is this the right column?",
            count(classes)
        );
        limits::fit_in_memory(
            32.0 * len as f64 * classes as f64,
            "classifying",
            "use fewer points or classes",
        )?;
        let members = given.members();
        for (name, members) in given.names.iter().zip(&members) {
            ensure!(
                !members.is_empty(),
                "the class {} has no labelled point; label one, or remove the class",
                quoted(name)
            );
        }
        let known = |points: &Vec<usize>| {
            earlier.and_then(|earlier| {
                Some(
                    earlier.costs[earlier.members.iter().position(|other| other == points)?]
                        .clone(),
                )
            })
        };
        let costs = match self {
            Self::Poisson(_) if earlier.is_some_and(|earlier| earlier.members == members) => {
                members.iter().filter_map(known).collect()
            }
            Self::Poisson(graph) => poisson::costs(graph, &members, progress)?
                .into_iter()
                .map(Arc::new)
                .collect(),
            Self::Nearest(solver) => {
                progress.begin("Solving for each class", classes)?;
                let solve = |points: &Vec<usize>| -> Result<Arc<Vec<f64>>> {
                    let mut values = solver
                        .solve(&Sources::at(points.iter().copied()), progress)?
                        .into_values();
                    vectorised(
                        #[inline(always)]
                        || {
                            values
                                .iter_mut()
                                .for_each(|u| *u = if *u > f64::MAX { *u } else { ln(*u) })
                        },
                    );
                    // A copy of a labelled point can be at distance 0 too; only the point itself is certain.
                    points
                        .iter()
                        .for_each(|&point| values[point] = f64::NEG_INFINITY);
                    progress.advance(1).map(|()| Arc::new(values))
                };
                members
                    .par_iter()
                    .map(|points| known(points).map_or_else(|| solve(points), Ok))
                    .collect::<Result<_>>()?
            }
        };
        Ok(Scores {
            names: given.names.clone(),
            members,
            costs,
        })
    }

    pub(crate) fn graph(&self) -> &Graph {
        match self {
            Self::Nearest(solver) => solver.graph(),
            Self::Poisson(graph) => graph,
        }
    }
}

/// Each class's claim on each point, from which labels are drawn with or without priors.
#[derive(Debug, Clone)]
pub struct Scores {
    pub(super) names: Vec<String>,
    members: Vec<Vec<usize>>,
    /// Per class and point, lower is better: `ln u`, or Poisson's `−v`. −inf at the class's own labels, +inf where it does not reach.
    pub(super) costs: Vec<Arc<Vec<f64>>>,
}

impl Scores {
    /// Gives each point its best class.
    pub fn predict(&self) -> Prediction {
        self.predict_shifted(&vec![0.0; self.costs.len()])
    }

    /// Scales each class's distances (or shifts Poisson's scores) so that the classes take these shares of the reached points.
    ///
    /// The shares are met to one point unless ties or separate parts of the graph forbid it;
    /// [`Prediction::shares`] tells what was reached.
    ///
    /// # Errors
    /// Unless there is one positive prior per class, and they sum to 1 within 0.02.
    pub fn predict_with_priors(&self, priors: &[f64], progress: &Progress) -> Result<Prediction> {
        let shares = normalised_priors(priors, &self.names)?;
        let columns: Vec<&[f64]> = self.costs.iter().map(|costs| &costs[..]).collect();
        Ok(self.predict_shifted(&priors::shifts(&columns, &shares, progress)?))
    }

    fn predict_shifted(&self, shifts: &[f64]) -> Prediction {
        let len = self.costs[0].len();
        let (mut best, mut second, mut codes) = (
            vec![f64::INFINITY; len],
            vec![f64::INFINITY; len],
            vec![Labels::NONE; len],
        );
        vectorised(
            #[inline(always)]
            || {
                for ((costs, shift), class) in self.costs.iter().zip(shifts).zip(0..) {
                    for (((cost, best), second), code) in
                        costs.iter().zip(&mut best).zip(&mut second).zip(&mut codes)
                    {
                        let cost = cost + shift;
                        *second = second.min(cost.max(*best));
                        *code = if cost < *best { class } else { *code };
                        *best = best.min(cost);
                    }
                }
            },
        );
        Prediction {
            labels: Labels {
                names: self.names.clone(),
                codes,
            },
            margins: second
                .iter()
                .zip(best)
                .map(|(second, best)| second - best)
                .collect(),
        }
    }

    #[cfg(test)]
    pub(crate) fn shares_solve_with(&self, other: &Self, class: usize) -> bool {
        Arc::ptr_eq(&self.costs[class], &other.costs[class])
    }
}

/// The priors scaled to sum to exactly 1, if they fit these classes.
pub(crate) fn normalised_priors(priors: &[f64], names: &[String]) -> Result<Vec<f64>> {
    let classes = crate::words::listed(names);
    ensure!(
        priors.len() == names.len(),
        "{} priors were given for {} classes; give one each, in the order {classes}",
        priors.len(),
        names.len()
    );
    ensure!(
        priors.iter().all(|&prior| prior > 0.0),
        "every prior must be above 0, since every class has a labelled point"
    );
    let total: f64 = priors.iter().sum();
    ensure!(
        (total - 1.0).abs() <= 0.02,
        "the priors sum to {}; give shares that sum to 1, in the order {classes}",
        crate::words::significant(total, 4)
    );
    Ok(priors.iter().map(|prior| prior / total).collect())
}

/// A class for each point that a label reaches.
#[derive(Debug, Clone)]
pub struct Prediction {
    labels: Labels,
    margins: Vec<f64>,
}

impl Prediction {
    /// The classes. Points that no label reaches have none.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// How far each point's best class is ahead of its second: the logarithm of their ratio of distances,
    /// or the difference of Poisson's scores. `+inf` where there is no doubt, NaN where no label reaches.
    pub fn margins(&self) -> &[f64] {
        &self.margins
    }

    /// The point whose label would tell most: one that no label reaches, or else the one with the least margin.
    pub fn least_certain(&self) -> Option<usize> {
        let doubtful = (0..self.margins.len()).filter(|&point| self.margins[point].is_finite());
        self.labels
            .iter()
            .position(|class| class.is_none())
            .or_else(|| doubtful.min_by(|&a, &b| self.margins[a].total_cmp(&self.margins[b])))
    }

    /// How many points no label reaches.
    pub fn unreached(&self) -> usize {
        self.labels.iter().filter(Option::is_none).count()
    }

    /// Each class's share of the reached points.
    pub fn shares(&self) -> Vec<f64> {
        super::class_shares(&self.labels)
    }
}

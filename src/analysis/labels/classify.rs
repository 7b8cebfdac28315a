//! Labels for all points from labels for a few.

use super::poisson;
use super::scores::Scores;
use crate::cloud::Labels;
use crate::error::ensure;
use crate::graph::Graph;
use crate::numeric::{ln, vectorised};
use crate::solve::{EdgeCost, Solver, Sources};
use crate::words::{count, quoted};
use crate::{Progress, Result, limits};
use rayon::prelude::*;
use std::sync::Arc;

const MOST_CLASSES: usize = 256;
/// The memory that is asked for, per point and class.
const BYTES_PER_SCORE: f64 = 32.0;

/// A way to spread labels over a graph.
///
/// ```
/// use peikonal::analysis::Classifier;
/// use peikonal::{Progress, cloud::Labels, graph::Graph, solve::{Method, Solver}};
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
    /// Like `Nearest`, after each class's mean distance is taken off its distances. In a network with
    /// hubs, the class whose labelled point is nearest to a hub would otherwise take all.
    Centred(Solver),
}

impl Classifier {
    /// How well each class suits each point, from the labelled points in `given`.
    ///
    /// [`Nearest`](Self::Nearest) costs one solve per class, on all threads.
    /// [`Poisson`](Self::Poisson) costs one pass over the edges per step of conjugate gradients,
    /// for up to twelve classes at once.
    ///
    /// # Errors
    /// If `given` does not have one entry per point, has no class or over 256, or has a class with
    /// no labelled point; or if Poisson learning meets a directed graph, or does not converge.
    pub fn scores(&self, given: &Labels, progress: &Progress) -> Result<Scores> {
        self.scores_reusing(given, None, progress)
    }

    /// Like [`Self::scores`], but solves only for classes whose labelled points differ from those
    /// of `earlier`, which must come from this classifier.
    pub(crate) fn scores_reusing(
        &self,
        given: &Labels,
        earlier: Option<&Scores>,
        progress: &Progress,
    ) -> Result<Scores> {
        let members = checked_members(given, self.graph().len())?;
        let costs = match self {
            Self::Nearest(solver) => {
                nearest_costs(solver, take_logarithms, &members, earlier, progress)?
            }
            Self::Centred(solver) => {
                nearest_costs(solver, take_off_mean, &members, earlier, progress)?
            }
            // Each class's scores depend on the labels of all, so `earlier` serves only if none changed.
            Self::Poisson(graph) => match earlier {
                Some(earlier) if earlier.members == members => earlier.costs.clone(),
                _ => poisson::costs(graph, &members, progress)?,
            },
        };
        Ok(Scores {
            names: given.names.clone(),
            members,
            costs,
        })
    }

    pub(crate) fn by_distance(solver: Solver, is_centred: bool) -> Self {
        match is_centred {
            true => Self::Centred(solver),
            false => Self::Nearest(solver),
        }
    }

    pub(crate) fn graph(&self) -> &Graph {
        match self {
            Self::Nearest(solver) | Self::Centred(solver) => solver.graph(),
            Self::Poisson(graph) => graph,
        }
    }
}

/// The labelled points of each class, if `given` can be spread over a graph of `len` points.
fn checked_members(given: &Labels, len: usize) -> Result<Vec<Vec<usize>>> {
    let classes = given.names.len();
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
    check_class_count(given)?;
    limits::fit_in_memory(
        BYTES_PER_SCORE * len as f64 * classes as f64,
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
    Ok(members)
}

fn nearest_costs(
    solver: &Solver,
    into_costs: fn(&mut [f64]),
    members: &[Vec<usize>],
    earlier: Option<&Scores>,
    progress: &Progress,
) -> Result<Vec<Arc<Vec<f64>>>> {
    progress.begin("Solving for each class", members.len())?;
    let costs_of_class = |labelled: &Vec<usize>| {
        if let Some(known) = earlier.and_then(|earlier| earlier.costs_from(labelled)) {
            return Ok(known);
        }
        let sources = Sources::at(labelled.iter().copied());
        let mut costs = solver.solve(&sources, progress)?.into_values();
        into_costs(&mut costs);
        // Where equal rows have different labels, the commonest gets their other copies.
        let graph = solver.graph();
        for &point in labelled {
            costs[graph.first_copy(point)] -= 1.0;
        }
        graph.equalise(&mut costs);
        // A copy of a labelled point can be at distance 0 too; only the point itself is certain.
        for &point in labelled {
            costs[point] = f64::NEG_INFINITY;
        }
        progress.advance(1)?;
        Ok(Arc::new(costs))
    };
    members.par_iter().map(costs_of_class).collect()
}

/// Refuses a column of measurements, before anything is done for each of its values.
pub(crate) fn check_class_count(labels: &Labels) -> Result<()> {
    ensure!(
        labels.names.len() <= MOST_CLASSES,
        "the labels name {} classes, and the limit is {MOST_CLASSES}; \
         is this the right column?",
        count(labels.names.len())
    );
    Ok(())
}

/// `ln u`, for u measured from the labelled points of one class.
fn take_logarithms(distances: &mut [f64]) {
    vectorised(
        #[inline(always)]
        || {
            for u in distances {
                *u = if *u > f64::MAX { *u } else { ln(*u) };
            }
        },
    );
}

fn take_off_mean(distances: &mut [f64]) {
    let reached = || distances.iter().filter(|u| u.is_finite());
    let mean = reached().sum::<f64>() / reached().count() as f64;
    for u in distances {
        *u -= mean;
    }
}

/// What Dijkstra pays for an edge when it spreads labels: its length, as in the paper, if it has
/// one.
pub(crate) fn usual_label_cost(graph: &Graph) -> EdgeCost {
    match graph.check_lengths() {
        Ok(()) => EdgeCost::Length,
        Err(_) => EdgeCost::InverseWeight,
    }
}

/// Whether `truth` holds classes, and some of the given ones among them.
pub(crate) fn can_be_compared(given: &Labels, truth: &Labels) -> bool {
    let is_true_class = |name: &String| truth.names().contains(name);
    truth.names().len() <= MOST_CLASSES && given.names().iter().any(is_true_class)
}

//! Labels for all points from labels for a few.

use super::cache::{Stamp, Stamped};
use super::input::Input;
use super::setup::Setup;
use super::stages::Stages;
use crate::analysis::{
    Classifier, Prediction, Scores, equal_shares, missed_priors_warning, normalised_priors,
    unreached_warning, usual_label_cost,
};
use crate::cloud::Labels;
use crate::graph::BuiltGraph;
use crate::solve::{EdgeCost, Method, Solver};
use crate::{Progress, Result};

/// How labels spread over the graph.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum LabelMethod {
    /// To the nearest class by the p-eikonal distance, for this p.
    PEikonal(f64),
    /// To the nearest class by shortest paths. With no cost named it is length, where edges have
    /// one.
    Dijkstra(Option<EdgeCost>),
    /// By Poisson learning, which takes no α.
    Poisson,
}

/// The share of points that each class should get.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Priors {
    /// The same for all.
    Equal,
    /// One per class, in the order of [`Labels::names`], summing to 1.
    Shares(Vec<f64>),
}

/// The options of [`find_labels`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct LabelOptions {
    /// The graph, and what goes into it.
    pub setup: Setup,
    /// By default p-eikonal with p = 1.
    pub method: LabelMethod,
    /// How much cheaper dense places are to cross; by default 1.
    pub alpha: f64,
    /// By default none.
    pub priors: Option<Priors>,
    /// Use [`Classifier::Centred`]; by default not.
    pub centred: bool,
}

impl LabelOptions {
    /// The commands' defaults for this data. They differ from the usual ones on a network with hubs,
    /// where degree is no density: α is 0, and the distances are centred.
    pub fn suiting(input: impl Into<Input>) -> Self {
        let mut options = Self::default();
        if input.into().has_hubs() {
            options.alpha = 0.0;
            options.centred = true;
        }
        options
    }
}

impl Default for LabelOptions {
    fn default() -> Self {
        Self {
            setup: Setup::default(),
            method: LabelMethod::PEikonal(1.0),
            alpha: 1.0,
            priors: None,
            centred: false,
        }
    }
}

/// The outcome of [`find_labels`].
#[derive(Debug, Clone)]
pub struct Labelling {
    scores: Stamped<Scores>,
    prediction: Prediction,
    built: BuiltGraph,
    warnings: Vec<String>,
}

impl Labelling {
    /// Each point's class. Points that no label reaches have none.
    pub fn labels(&self) -> &Labels {
        self.prediction.labels()
    }

    /// The labels with their margins and shares.
    pub fn prediction(&self) -> &Prediction {
        &self.prediction
    }

    /// Each class's claim on each point, before priors.
    pub fn scores(&self) -> &Scores {
        &self.scores
    }

    /// The graph as it was built, before edges were added.
    pub fn graph(&self) -> &BuiltGraph {
        &self.built
    }

    /// What to know before trusting the labels, one sentence each.
    pub fn warnings(&self) -> Vec<String> {
        self.warnings.clone()
    }
}

/// A class for every point from those in `given`, as `peikonal classify --labels` gives.
/// Costs a neighbour search and one solve per class.
///
/// ```
/// use peikonal::{LabelOptions, Progress, cloud::Labels, find_labels};
///
/// let points = ndarray::array![[0.0], [0.1], [0.2], [5.0], [5.1], [5.2]];
/// let given = Labels::from_names(["low", "", "", "", "", "high"]);
/// let found = find_labels(&points, &given, &LabelOptions::default(), &Progress::new())?;
/// assert_eq!(found.labels(), &Labels::from_names(["low", "low", "low", "high", "high", "high"]));
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If a coordinate is not finite, an option is out of range, `given` does not have one entry per
/// point or has no class, or the graph would not fit.
pub fn find_labels(
    input: impl Into<Input>,
    given: &Labels,
    options: &LabelOptions,
    progress: &Progress,
) -> Result<Labelling> {
    input.into().run(&options.setup, progress, |stages| {
        let shares = options.priors.as_ref().map(|priors| priors.shares(given));
        let classifier = stages.classifier(options.method, options.alpha, options.centred)?;
        let scores = stages.scores(&classifier, given)?;
        let shares = shares.transpose()?;
        let prediction = stages.prediction(&scores, shares.as_deref())?;
        let built = stages.graph()?.built.clone();
        let mut warnings = Vec::from_iter(stages.scaling_warning());
        warnings.extend(built.warnings());
        warnings.extend(missed_priors_warning(
            "The method",
            &prediction,
            &shares.unwrap_or_default(),
        ));
        warnings.extend(unreached_warning(prediction.unreached()));
        Ok(Labelling {
            scores,
            prediction,
            built,
            warnings,
        })
    })
}

impl Priors {
    fn shares(&self, given: &Labels) -> Result<Vec<f64>> {
        match self {
            Self::Equal => normalised_priors(&equal_shares(given), given.names()),
            Self::Shares(shares) => normalised_priors(shares, given.names()),
        }
    }
}

pub(crate) struct KeyedClassifier {
    /// Its graph; and unless it is Poisson's, its method, its right side and whether it is centred.
    pub(crate) key: (Stamp, Option<(Method, Stamp, bool)>),
    pub(crate) classifier: Classifier,
}

impl Stages<'_> {
    pub(crate) fn classifier(
        &self,
        method: LabelMethod,
        alpha: f64,
        is_centred: bool,
    ) -> Result<KeyedClassifier> {
        let corrupted = self.corrupted()?;
        let graph = &corrupted.graph;
        let method = match method {
            LabelMethod::PEikonal(p) => Method::PEikonal(p),
            LabelMethod::Dijkstra(cost) => {
                Method::Dijkstra(cost.unwrap_or(usual_label_cost(graph)))
            }
            LabelMethod::Poisson => {
                return Ok(KeyedClassifier {
                    key: (corrupted.stamp, None),
                    classifier: Classifier::Poisson(graph.clone()),
                });
            }
        };
        let right_side = self.right_side(alpha)?;
        let solver = Solver::weighted(graph, method, right_side.as_deref())?;
        Ok(KeyedClassifier {
            key: (
                corrupted.stamp,
                Some((method, right_side.stamp, is_centred)),
            ),
            classifier: Classifier::by_distance(solver, is_centred),
        })
    }

    /// Classes whose labels are those of the classifier's last scores are not solved again.
    pub(crate) fn scores(
        &self,
        keyed: &KeyedClassifier,
        given: &Labels,
    ) -> Result<Stamped<Scores>> {
        let earlier = self.cache.find::<Scores>("scores", &keyed.key);
        let scores = keyed
            .classifier
            .scores_reusing(given, earlier.as_deref(), self.progress)?;
        Ok(self.cache.keep("scores", keyed.key, scores))
    }

    pub(crate) fn prediction(&self, scores: &Scores, priors: Option<&[f64]>) -> Result<Prediction> {
        match priors {
            Some(shares) => scores.predict_with_priors(shares, self.progress),
            None => Ok(scores.predict()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cloud::Shape;

    #[test]
    fn a_new_label_solves_only_its_own_class_again() {
        let moons = Input::from(&Shape::TwoMoons.sample(300, 0.1, 1).unwrap());
        let given =
            |first: [&'static str; 3]| Labels::from_names(first.into_iter().chain([""; 297]));
        let both = moons.run(&Setup::default(), &Progress::new(), |stages| {
            let classifier = stages.classifier(LabelMethod::PEikonal(1.0), 1.0, false)?;
            let before = stages.scores(&classifier, &given(["a", "b", ""]))?;
            Ok((before, stages.scores(&classifier, &given(["a", "b", "b"]))?))
        });
        let (before, after) = both.unwrap();
        assert!(before.shares_solve_with(&after, 0));
        assert!(!before.shares_solve_with(&after, 1));
    }
}

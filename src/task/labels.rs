//! Labels for all points from labels for a few.

use super::cache::{Stamp, Stamped};
use super::input::Input;
use super::setup::Setup;
use super::stages::Stages;
use super::warnings::rounding_warning;
use crate::analysis::{
    Classifier, Prediction, Scores, equal_shares, missed_priors_warning, normalised_priors,
    unreached_warning, usual_label_cost,
};
use crate::cloud::Labels;
use crate::graph::BuiltGraph;
use crate::solve::{EdgeCost, Method, Solver};
use crate::warning::{Remedy, Warning, WarningKind, facts};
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
    /// On a network with hubs, the distances are centred, and `alpha` is 0 while it has its usual
    /// value; by default yes.
    pub adapts_to_hubs: bool,
}

impl LabelOptions {
    /// The defaults that this data gets, written out so that any can be changed. They differ from the
    /// usual ones on a network with hubs, where degree is no density: α is 0, and the distances are
    /// centred.
    pub fn suiting(input: impl Into<Input>) -> Self {
        let hubs = input.into().nodes_among_hubs();
        Self {
            adapts_to_hubs: false,
            ..hubs.map_or_else(Self::default, |_| Self::among_hubs())
        }
    }

    pub(crate) fn among_hubs() -> Self {
        Self {
            alpha: 0.0,
            centred: true,
            ..Self::default()
        }
    }

    /// α, and whether the distances are centred.
    fn adapted_to(&self, input: &Input) -> (f64, bool) {
        let adapted = match self.adapts_to_hubs {
            true => Self::suiting(input),
            false => Self::default(),
        };
        let is_usual = self.alpha == Self::default().alpha;
        let alpha = if is_usual { adapted.alpha } else { self.alpha };
        (alpha, self.centred || adapted.centred)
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
            adapts_to_hubs: true,
        }
    }
}

/// The outcome of [`find_labels`].
#[derive(Debug, Clone)]
pub struct Labelling {
    pub(crate) scores: Stamped<Scores>,
    pub(crate) prediction: Prediction,
    built: BuiltGraph,
    pub(crate) warnings: Vec<Warning>,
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
        facts(&self.warnings)
    }

    /// The same, with their kinds and remedies.
    pub fn typed_warnings(&self) -> &[Warning] {
        &self.warnings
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
    let input = input.into();
    let (alpha, is_centred) = options.adapted_to(&input);
    input.run(&options.setup, progress, |stages| {
        let shares = options.priors.as_ref().map(|priors| priors.shares(given));
        let classifier = stages.classifier(options.method, alpha, is_centred)?;
        let mut found = stages.labels(&classifier, given, shares.transpose()?.as_deref())?;
        found
            .warnings
            .splice(..0, stages.label_warnings(is_centred)?);
        Ok(found)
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
    title: &'static str,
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
        let (title, method) = match method {
            LabelMethod::PEikonal(p) => ("p-eikonal", Method::PEikonal(p)),
            LabelMethod::Dijkstra(cost) => (
                "Dijkstra",
                Method::Dijkstra(cost.unwrap_or(usual_label_cost(graph))),
            ),
            LabelMethod::Poisson => {
                return Ok(KeyedClassifier {
                    key: (corrupted.stamp, None),
                    classifier: Classifier::Poisson(graph.clone()),
                    title: "Poisson",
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
            title,
        })
    }

    /// Classes whose labels are those of the classifier's last scores are not solved again.
    fn scores(&self, keyed: &KeyedClassifier, given: &Labels) -> Result<Stamped<Scores>> {
        let earlier = self.cache.find::<Scores>("scores", &keyed.key);
        let scores = keyed
            .classifier
            .scores_reusing(given, earlier.as_deref(), self.progress)?;
        Ok(self.cache.keep("scores", keyed.key, scores))
    }

    /// [`find_labels`], but for the [`label_warnings`](Self::label_warnings), which all methods share.
    pub(crate) fn labels(
        &self,
        keyed: &KeyedClassifier,
        given: &Labels,
        priors: Option<&[f64]>,
    ) -> Result<Labelling> {
        let scores = self.scores(keyed, given)?;
        let prediction = match priors {
            Some(shares) => scores.predict_with_priors(shares, self.progress)?,
            None => scores.predict(),
        };
        let mut about_labels = Vec::from_iter(given.case_warning());
        about_labels.extend(unreached_warning(prediction.unreached()));
        let about_labels = about_labels.into_iter();
        let mut warnings = Vec::from_iter(about_labels.map(|fact| WarningKind::Labels.says(fact)));
        if prediction.unreached() > 0 && self.has_only_clusters() && self.graph()?.is_of_points {
            let about_the_graph = self.graph_warnings()?.into_iter();
            warnings.splice(
                ..0,
                about_the_graph.filter(|warning| warning.kind == WarningKind::Pieces),
            );
        }
        if let (_, Some((method, ..))) = keyed.key {
            warnings.extend(rounding_warning(
                method,
                &scores.of_class(0),
                keyed.classifier.graph(),
            ));
        }
        let missed = missed_priors_warning(keyed.title, &prediction, priors.unwrap_or_default());
        warnings.extend(missed.map(|fact| WarningKind::Priors.says(fact)));
        Ok(Labelling {
            scores,
            prediction,
            built: self.graph()?.built.clone(),
            warnings,
        })
    }

    pub(crate) fn label_warnings(&self, is_centred: bool) -> Result<Vec<Warning>> {
        let mut warnings = self.column_warnings();
        if is_centred && self.has_hubs()? {
            let fact = "This network has hubs, so each class's distances are centred, \
                        and α is 0 unless set";
            warnings.push(WarningKind::Hubs.says(fact).with(Remedy::NoCentring));
        }
        warnings.extend(self.graph_warnings()?);
        // Clusters that lie apart matter only if one has no label, which the labels then say.
        if self.has_only_clusters() && self.graph()?.is_of_points {
            warnings.retain(|warning| warning.kind != WarningKind::Pieces);
        }
        Ok(warnings)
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

//! The Classify tab: labels for the whole cloud, by each side's method.

use super::budget::Budgeted;
use super::cache::{AMPLE_ROOM, Cache, Stamp, Stamped, stamp_of};
use super::given::GivenLabels;
use super::notice::Notice;
use super::stages::Stages;
use crate::analysis::{
    Classifier, Clusterability, Confusion, Prediction, Scores, can_be_compared, equal_shares,
    missed_priors_warning, normalised_priors, true_shares, unreached_warning, usual_label_cost,
};
use crate::cloud::Labels;
use crate::error::{ensure, invalid};
use crate::io::Join;
use crate::scene::{Given, MethodName, Priors, Side};
use crate::solve::{Method, Solver, check_exponent};
use crate::words::{listed, quoted};
use crate::{Error, Progress, Result};
use std::time::Instant;

/// Each method, with and without priors.
const MOST_SIDES: usize = 2 * MethodName::ALL.len();

#[derive(Clone)]
pub(crate) struct Classification {
    pub(crate) chosen: Stamped<GivenLabels>,
    /// Empty until a point is labelled.
    pub(crate) sides: Vec<Stamped<LabelRun>>,
    /// Why the priors were left out. The window goes on without them, since the user may be
    /// halfway through an edit.
    pub(crate) priors_problem: Option<Error>,
    pub(crate) has_truth: bool,
    classes_without_label: Vec<String>,
}

/// One side's labels, and how they compare with the truth.
pub(crate) struct LabelRun {
    pub(crate) side: Side,
    pub(crate) prediction: Prediction,
    pub(crate) least_certain: Option<usize>,
    pub(crate) unreached: usize,
    /// For the solves and the priors.
    pub(crate) seconds: f64,
    missed_priors: Option<String>,
    pub(crate) confusion: Option<Confusion>,
    pub(crate) clusterability: Option<Clusterability>,
}

impl Classification {
    pub(super) fn notices(&self) -> Vec<Notice> {
        let mut notices = self.chosen.notices.clone();
        notices.extend(self.warnings().into_iter().map(Notice::from));
        notices
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.sides.is_empty() {
            warnings
                .push("No point is labelled yet: choose a class, and click a point of it".into());
        } else if !self.classes_without_label.is_empty() {
            warnings.push(format!(
                "No labelled point in {}, so no point can get that class; label one",
                listed(self.classes_without_label.iter().map(|name| quoted(name)))
            ));
        }
        if let Some(problem) = &self.priors_problem {
            warnings.push(format!("Priors are off: {problem}"));
        }
        let most_unreached = self.sides.iter().map(|run| run.unreached).max();
        warnings.extend(unreached_warning(most_unreached.unwrap_or(0)));
        warnings.extend(
            self.sides
                .iter()
                .filter_map(|run| run.missed_priors.clone()),
        );
        warnings
    }
}

/// What a classifier is made from.
#[derive(Clone, Copy, PartialEq)]
enum ClassifierKey {
    Poisson {
        graph: Stamp,
    },
    Nearest {
        graph: Stamp,
        method: Method,
        right_side: Stamp,
        is_centred: bool,
    },
}

pub(super) struct KeyedClassifier {
    key: ClassifierKey,
    pub(super) classifier: Classifier,
}

impl KeyedClassifier {
    pub(super) fn new(stages: &mut Stages<'_>, name: MethodName) -> Result<Self> {
        let scene = stages.scene;
        let corrupted = stages.corrupted()?;
        let graph = &corrupted.graph;
        if name == MethodName::Poisson {
            return Ok(Self {
                key: ClassifierKey::Poisson {
                    graph: corrupted.stamp,
                },
                classifier: Classifier::Poisson(graph.clone()),
            });
        }
        let edge_cost = scene.classify.edge_cost.unwrap_or(usual_label_cost(graph));
        let method = name.equation(scene.p, edge_cost);
        let right_side = stages.right_side(scene.classify.alpha)?;
        let solver = Solver::weighted(graph, method, right_side.as_deref())?;
        Ok(Self {
            key: ClassifierKey::Nearest {
                graph: corrupted.stamp,
                method,
                right_side: right_side.stamp,
                is_centred: scene.classify.centred,
            },
            classifier: Classifier::by_distance(solver, scene.classify.centred),
        })
    }
}

#[derive(PartialEq)]
struct GivenKey {
    given: Given,
    unlabelled: Option<Vec<String>>,
    join: Join,
    truth: Option<Stamp>,
    seed: u64,
}

#[derive(PartialEq)]
struct RunKey {
    classifier: ClassifierKey,
    given: Stamp,
    priors: Option<Vec<f64>>,
    truth: Option<Stamp>,
}

/// What one side is asked.
struct LabelProblem<'a> {
    method: MethodName,
    classifier: KeyedClassifier,
    chosen: &'a Stamped<GivenLabels>,
    priors: Option<Vec<f64>>,
    truth: &'a Option<Stamped<Labels>>,
}

#[derive(Default)]
pub(super) struct ClassifyTab {
    chosen: Cache<GivenKey, GivenLabels>,
    /// The last scores of each classifier, whose unchanged classes the next ones reuse.
    scores: Cache<ClassifierKey, Scores>,
    runs: Cache<RunKey, LabelRun>,
}

impl ClassifyTab {
    pub(super) fn budgeted(&mut self) -> Vec<&mut dyn Budgeted> {
        vec![&mut self.scores, &mut self.runs]
    }

    pub(super) fn evaluate(&mut self, stages: &mut Stages<'_>) -> Result<Classification> {
        let scene = stages.scene;
        check_exponent(scene.p)?;
        ensure!(
            (1..=MOST_SIDES).contains(&scene.classify.sides.len()),
            "choose one to six methods to classify with"
        );
        let truth = stages.labels(&scene.data.truth)?;
        let chosen = self.chosen(stages, &truth)?;
        let mut found = Classification {
            chosen: chosen.clone(),
            sides: Vec::new(),
            priors_problem: None,
            has_truth: truth.is_some(),
            classes_without_label: chosen.classes_without_label(truth.as_deref()),
        };
        if chosen.given.names().is_empty() {
            return Ok(found);
        }
        for side in &scene.classify.sides {
            let mut priors = None;
            if side.priors {
                match shares(&scene.classify.priors, &chosen.given, truth.as_deref()) {
                    Ok(shares) => priors = Some(shares),
                    Err(problem) => found.priors_problem = Some(problem),
                }
            }
            let problem = LabelProblem {
                method: side.method,
                classifier: KeyedClassifier::new(stages, side.method)?,
                chosen: &chosen,
                priors,
                truth: &truth,
            };
            found.sides.push(self.run(&problem, stages.progress)?);
        }
        Ok(found)
    }

    fn chosen(
        &mut self,
        stages: &mut Stages<'_>,
        truth: &Option<Stamped<Labels>>,
    ) -> Result<Stamped<GivenLabels>> {
        let scene = stages.scene;
        let key = GivenKey {
            given: scene.classify.given.clone(),
            unlabelled: scene.classify.unlabelled.clone(),
            join: scene.data.join,
            truth: stamp_of(truth),
            seed: scene.seed,
        };
        self.chosen
            .get(key, 1, || GivenLabels::of_scene(stages, truth.as_deref()))
    }

    fn run(
        &mut self,
        problem: &LabelProblem<'_>,
        progress: &Progress,
    ) -> Result<Stamped<LabelRun>> {
        let key = RunKey {
            classifier: problem.classifier.key,
            given: problem.chosen.stamp,
            priors: problem.priors.clone(),
            truth: stamp_of(problem.truth),
        };
        if let Some(run) = self.runs.find(&key) {
            return Ok(run);
        }
        let started = Instant::now();
        let given = &problem.chosen.given;
        let scores = self.scores(&problem.classifier, given, progress)?;
        let prediction = match &problem.priors {
            Some(priors) => scores.predict_with_priors(priors, progress)?,
            None => scores.predict(),
        };
        let seconds = started.elapsed().as_secs_f64();
        let run = problem.judge(&scores, prediction, seconds);
        Ok(self.runs.keep(key, run, AMPLE_ROOM))
    }

    fn scores(
        &mut self,
        keyed: &KeyedClassifier,
        given: &Labels,
        progress: &Progress,
    ) -> Result<Stamped<Scores>> {
        let earlier = self.scores.find(&keyed.key);
        let classifier = &keyed.classifier;
        let scores = classifier.scores_reusing(given, earlier.as_deref(), progress)?;
        Ok(self.scores.keep(keyed.key, scores, MethodName::ALL.len()))
    }
}

impl LabelProblem<'_> {
    fn judge(&self, scores: &Scores, prediction: Prediction, seconds: f64) -> LabelRun {
        let given = &self.chosen.given;
        let mut confusion = None;
        let mut clusterability = None;
        if let Some(truth) = self.truth
            && can_be_compared(given, truth)
        {
            confusion = Some(Confusion::new(&prediction, given, truth));
            if let Classifier::Nearest(_) = self.classifier.classifier {
                clusterability = Some(Clusterability::new(scores, truth));
            }
        }
        let priors = self.priors.as_deref().unwrap_or_default();
        LabelRun {
            side: Side {
                method: self.method,
                priors: self.priors.is_some(),
            },
            least_certain: prediction.least_certain(),
            unreached: prediction.unreached(),
            seconds,
            missed_priors: missed_priors_warning(self.method.title(), &prediction, priors),
            confusion,
            clusterability,
            prediction,
        }
    }
}

/// One share for each class of `given`, summing to 1.
fn shares(choice: &Priors, given: &Labels, truth: Option<&Labels>) -> Result<Vec<f64>> {
    let shares = match (choice, truth) {
        (Priors::Equal, _) => equal_shares(given),
        (Priors::Typed(shares), _) => shares.clone(),
        (Priors::Truth, Some(truth)) => true_shares(given, truth)?,
        (Priors::Truth, None) => {
            return Err(invalid!(
                "true priors need the true classes; name their column or file (--truth), \
                 or use equal priors"
            ));
        }
    };
    normalised_priors(&shares, given.names())
}

#[cfg(test)]
mod tests {
    use super::super::data::LoadedData;
    use super::super::stages::SharedCaches;
    use super::*;
    use crate::scene::{Scene, presets};

    #[test]
    fn a_new_label_solves_only_its_own_class_again() {
        let mut scene = presets::named("two-moons-priors").unwrap();
        let progress = Progress::new();
        let data = LoadedData::load(&scene.data.input, &scene.data.read, &progress).unwrap();
        let data = Stamped::new(data);
        let mut caches = SharedCaches::default();
        let mut tab = ClassifyTab::default();
        let mut scores = |scene: &Scene| {
            let mut stages = Stages::new(scene, &progress, &data, &mut caches);
            tab.evaluate(&mut stages).unwrap();
            let keyed = KeyedClassifier::new(&mut stages, MethodName::PEikonal).unwrap();
            tab.scores.find(&keyed.key).unwrap()
        };
        let before = scores(&scene);
        let Given::Clicked(classes) = &mut scene.classify.given else {
            unreachable!()
        };
        classes[1].rows.push(10);
        let after = scores(&scene);
        assert!(before.shares_solve_with(&after, 0));
        assert!(!before.shares_solve_with(&after, 1));
    }
}

//! The Classify tab: labels for the whole cloud, by each side's method.

use super::given::GivenLabels;
use super::notice::Notice;
use super::scene_stages::SceneStages;
use crate::analysis::{
    Classifier, Clusterability, Confusion, Prediction, can_be_compared, equal_shares,
    missed_priors_warning, normalised_priors, true_shares, unreached_warning,
};
use crate::cloud::Labels;
use crate::error::{ensure, invalid};
use crate::scene::{MethodName, Priors, Side};
use crate::solve::check_exponent;
use crate::task::{Footprint, Stamped, Tally, stamp_of};
use crate::words::{listed, quoted};
use crate::{Error, Result};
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

impl Footprint for LabelRun {
    fn add_to(&self, tally: &mut Tally) {
        tally.add::<(u32, f64)>(self.prediction.margins().len());
    }
}

pub(super) fn classify(stages: &mut SceneStages<'_>) -> Result<Classification> {
    let scene = stages.scene;
    let choice = &scene.classify;
    check_exponent(scene.p)?;
    ensure!(
        (1..=MOST_SIDES).contains(&choice.sides.len()),
        "choose one to six methods to classify with"
    );
    let truth = stages.labels(&scene.data.truth)?;
    let given = (choice.given.clone(), choice.unlabelled.clone());
    let key = (given, scene.data.join, stamp_of(&truth), scene.seed);
    let cache = stages.task.cache;
    let chosen = cache.get("given labels", key, || {
        GivenLabels::of_scene(stages, truth.as_deref())
    })?;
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
    for side in &choice.sides {
        let mut priors = None;
        if side.priors {
            match shares(&choice.priors, &chosen.given, truth.as_deref()) {
                Ok(shares) => priors = Some(shares),
                Err(problem) => found.priors_problem = Some(problem),
            }
        }
        found
            .sides
            .push(run(stages, side.method, &chosen, priors, &truth)?);
    }
    Ok(found)
}

fn run(
    stages: &SceneStages<'_>,
    method: MethodName,
    chosen: &Stamped<GivenLabels>,
    priors: Option<Vec<f64>>,
    truth: &Option<Stamped<Labels>>,
) -> Result<Stamped<LabelRun>> {
    let task = &stages.task;
    let keyed = stages.classifier(method)?;
    let key = (keyed.key, chosen.stamp, priors.clone(), stamp_of(truth));
    task.cache.get("labelling", key, || {
        let started = Instant::now();
        let given = &chosen.given;
        let scores = task.scores(&keyed, given)?;
        let prediction = task.prediction(&scores, priors.as_deref())?;
        let seconds = started.elapsed().as_secs_f64();
        let truth = truth
            .as_deref()
            .filter(|truth| can_be_compared(given, truth));
        let is_by_distance = matches!(keyed.classifier, Classifier::Nearest(_));
        let shares = priors.as_deref().unwrap_or_default();
        Ok(LabelRun {
            side: Side {
                method,
                priors: priors.is_some(),
            },
            least_certain: prediction.least_certain(),
            unreached: prediction.unreached(),
            seconds,
            missed_priors: missed_priors_warning(method.title(), &prediction, shares),
            confusion: truth.map(|truth| Confusion::new(&prediction, given, truth)),
            clusterability: truth
                .filter(|_| is_by_distance)
                .map(|truth| Clusterability::new(&scores, truth)),
            prediction,
        })
    })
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

//! The Classify tab: labels for the whole cloud, by each side's method.

use super::given::GivenLabels;
use super::scene_stages::SceneStages;
use crate::analysis::{
    Classifier, Clusterability, Confusion, Prediction, can_be_compared, equal_shares,
    normalised_priors, true_shares,
};
use crate::cloud::Labels;
use crate::error::{ensure, invalid};
use crate::scene::{MethodName, Priors, Side};
use crate::solve::check_exponent;
use crate::task::{Footprint, Stamped, Tally, stamp_of};
use crate::warning::add_new;
use crate::words::{listed, quoted};
use crate::{Error, Result, Warning, WarningKind};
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
    pub(super) warnings: Vec<Warning>,
}

/// One side's labels, and how they compare with the truth.
pub(crate) struct LabelRun {
    pub(crate) side: Side,
    pub(crate) prediction: Prediction,
    pub(crate) least_certain: Option<usize>,
    pub(crate) unreached: usize,
    /// For the solves and the priors.
    pub(crate) seconds: f64,
    warnings: Vec<Warning>,
    pub(crate) confusion: Option<Confusion>,
    pub(crate) clusterability: Option<Clusterability>,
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
        warnings: stages.task.label_warnings(choice.centred)?,
    };
    found.warnings.extend(chosen.warnings.iter().cloned());
    if chosen.given.names().is_empty() {
        let fact = "No point is labelled yet: choose a class, and click a point of it";
        found.warnings.push(WarningKind::Unsolved.says(fact));
        return Ok(found);
    }
    let lacking = chosen.classes_without_label(truth.as_deref());
    if !lacking.is_empty() {
        let names = listed(lacking.iter().map(|name| quoted(name)));
        let fact =
            format!("No labelled point in {names}, so no point can get that class; label one");
        found.warnings.push(WarningKind::Labels.says(fact));
    }
    for side in &choice.sides {
        let mut priors = None;
        if side.priors {
            match shares(&choice.priors, &chosen.given, truth.as_deref()) {
                Ok(shares) => priors = Some(shares),
                Err(problem) => found.priors_problem = Some(problem),
            }
        }
        let run = run(stages, side.method, &chosen, priors, &truth)?;
        add_new(&mut found.warnings, &run.warnings);
        found.sides.push(run);
    }
    if let Some(problem) = &found.priors_problem {
        let fact = format!("Priors are off: {problem}");
        found.warnings.push(WarningKind::Priors.says(fact));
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
        let found = task.labels(&keyed, given, priors.as_deref())?;
        let prediction = found.prediction;
        let seconds = started.elapsed().as_secs_f64();
        let truth = truth
            .as_deref()
            .filter(|truth| can_be_compared(given, truth));
        let is_by_distance = matches!(keyed.classifier, Classifier::Nearest(_));
        Ok(LabelRun {
            side: Side {
                method,
                priors: priors.is_some(),
            },
            least_certain: prediction.least_certain(),
            unreached: prediction.unreached(),
            seconds,
            warnings: found.warnings,
            confusion: truth.map(|truth| Confusion::new(&prediction, given, truth)),
            clusterability: truth
                .filter(|_| is_by_distance)
                .map(|truth| Clusterability::new(&found.scores, truth)),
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

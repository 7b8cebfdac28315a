//! Labels for the whole cloud, by each side's method.

use super::cache::{Cache, Stamp, Stamped};
use super::graph::solver;
use super::{Evaluator, Notice, room_for};
use crate::analysis::{
    Classifier, Clusterability, Confusion, Prediction, Scores, class_shares, draw_labels,
};
use crate::cloud::Labels;
use crate::error::{ensure, invalid};
use crate::scene::{Class, Given, MethodName, Priors, Scene, Side};
use crate::solve::Method;
use crate::view::class_colour;
use crate::words::{counted, listed, percent, quoted};
use crate::{Error, Progress, Result};

/// One side's labels, and how they compare with the truth.
pub(crate) struct LabelRun {
    pub(crate) side: Side,
    pub(crate) prediction: Prediction,
    pub(crate) least_certain: Option<usize>,
    pub(crate) unreached: usize,
    /// For the solves and the priors.
    pub(crate) seconds: f64,
    /// How far the worst class's share is from its prior, where that is more than the search promises.
    missed_priors_by: Option<f64>,
    pub(crate) confusion: Option<Confusion>,
    pub(crate) clusterability: Option<Clusterability>,
}

pub(crate) struct GivenLabels {
    /// Every class, whether or not it has a labelled point yet.
    pub(crate) classes: Vec<Class>,
    /// Of the classes that have one.
    pub(crate) given: Labels,
}

#[derive(Clone)]
pub(crate) struct Classification {
    pub(crate) chosen: Stamped<GivenLabels>,
    /// Empty until a point is labelled.
    pub(crate) sides: Vec<Stamped<LabelRun>>,
    /// Why the priors were left out. The window goes on without them, since the user may be halfway through an edit.
    pub(crate) priors_problem: Option<Error>,
    pub(crate) has_truth: bool,
    classes_without_label: Vec<String>,
}

impl Classification {
    pub(super) fn notices(&self) -> Vec<Notice> {
        let mut texts = Vec::new();
        if self.sides.is_empty() {
            texts.push(
                "No point is labelled yet: choose a class, and click a point of it".to_owned(),
            );
        } else if !self.classes_without_label.is_empty() {
            texts.push(format!(
                "No labelled point in {}, so no point can get that class; label one",
                listed(self.classes_without_label.iter().map(|name| quoted(name)))
            ));
        }
        if self.chosen.given.names().iter().any(|name| name == "-1") {
            texts.push(
                "The label -1 is taken as a class; leave a cell empty to mean unlabelled"
                    .to_owned(),
            );
        }
        texts.extend(
            self.priors_problem
                .iter()
                .map(|problem| format!("Priors are off: {problem}")),
        );
        let unreached = self
            .sides
            .iter()
            .map(|side| side.unreached)
            .max()
            .filter(|&unreached| unreached > 0);
        texts.extend(unreached.map(|unreached| {
            format!(
                "No label reaches {}, left unlabelled; label one of them, or connect the graph",
                counted(unreached, "point")
            )
        }));
        for labelled in &self.sides {
            let name = labelled.side.learner.title();
            texts.extend(labelled.missed_priors_by.map(|miss| {
                format!(
                    "{name} meets the priors only to within {}, as points tie or lie in separate pieces",
                    percent(miss)
                )
            }));
        }
        texts.into_iter().map(Notice::from).collect()
    }
}

/// What a classifier is made from.
type Recipe = (Stamp, Option<(Method, Stamp)>);

/// The classifier, the given labels, the priors and the truth.
type LabelledKey = (Recipe, Stamp, Option<Vec<f64>>, Option<Stamp>);

#[derive(Default)]
pub(super) struct Caches {
    chosen: Cache<(Given, Option<Stamp>, u64), GivenLabels>,
    /// The last scores of each classifier, whose unchanged classes the next ones reuse.
    scores: Cache<Recipe, Scores>,
    labelled: Cache<LabelledKey, LabelRun>,
}

impl Evaluator {
    pub(crate) fn classify(
        &mut self,
        scene: &Scene,
        progress: &Progress,
    ) -> Result<Classification> {
        crate::solve::check_exponent(scene.p)?;
        ensure!(
            (1..=6).contains(&scene.classify.sides.len()),
            "choose one to six methods to classify with"
        );
        let truth = self.labels(scene, &scene.data.truth, progress)?;
        let chosen = self.chosen(scene, truth.as_ref(), progress)?;
        let given = &chosen.given;
        let all_names = chosen
            .classes
            .iter()
            .map(|class| &class.name)
            .chain(truth.iter().flat_map(|truth| truth.names()));
        let mut classes_without_label: Vec<String> = all_names
            .filter(|name| !given.names().contains(name))
            .cloned()
            .collect();
        classes_without_label.sort();
        classes_without_label.dedup();
        let mut found = Classification {
            chosen: chosen.clone(),
            sides: Vec::new(),
            priors_problem: None,
            has_truth: truth.is_some(),
            classes_without_label,
        };
        for &side in scene
            .classify
            .sides
            .iter()
            .filter(|_| !given.names().is_empty())
        {
            let priors = side
                .priors
                .then(|| priors(&scene.classify.priors, given, truth.as_deref()))
                .transpose();
            let priors = priors
                .map_err(|problem| found.priors_problem = Some(problem))
                .ok()
                .flatten();
            let (recipe, classifier) = self.classifier(scene, side.learner, progress)?;
            let (caches, room) = (&mut self.derived.classify, room_for(given.codes.len(), 2));
            let key = (
                recipe,
                chosen.stamp,
                priors.clone(),
                truth.as_ref().map(|truth| truth.stamp),
            );
            let labelled = caches.labelled.get(key, room, || {
                let started = std::time::Instant::now();
                let scores = classifier.scores_reusing(
                    given,
                    caches.scores.find(&recipe).as_deref(),
                    progress,
                )?;
                let scores = caches.scores.keep(recipe, scores, 3);
                let prediction = priors.as_ref().map_or_else(
                    || Ok(scores.predict()),
                    |priors| scores.predict_with_priors(priors, progress),
                )?;
                let (seconds, unreached) =
                    (started.elapsed().as_secs_f64(), prediction.unreached());
                let miss = priors
                    .iter()
                    .flatten()
                    .zip(prediction.shares())
                    .map(|(prior, share)| (prior - share).abs())
                    .fold(0.0, f64::max);
                let truth = truth.as_ref().filter(|truth| {
                    truth.names().len() <= 256
                        && given
                            .names()
                            .iter()
                            .any(|name| truth.names().contains(name))
                });
                Ok(LabelRun {
                    side: Side {
                        priors: priors.is_some(),
                        ..side
                    },
                    least_certain: prediction.least_certain(),
                    unreached,
                    seconds,
                    missed_priors_by: (miss
                        > f64::max(0.001, 1.0 / (given.codes.len() - unreached) as f64))
                    .then_some(miss),
                    confusion: truth.map(|truth| Confusion::new(&prediction, given, truth)),
                    clusterability: truth
                        .filter(|_| side.learner != MethodName::Poisson)
                        .map(|truth| Clusterability::new(&scores, truth)),
                    prediction,
                })
            })?;
            found.sides.push(labelled);
        }
        Ok(found)
    }

    pub(super) fn classifier(
        &mut self,
        scene: &Scene,
        learner: MethodName,
        progress: &Progress,
    ) -> Result<(Recipe, Classifier)> {
        let corrupted = self.corrupted(scene, progress)?;
        if learner == MethodName::Poisson {
            return Ok((
                (corrupted.stamp, None),
                Classifier::Poisson(corrupted.graph.clone()),
            ));
        }
        let (method, right_side) = (
            scene.method(learner, &corrupted.graph),
            self.right_side(scene, scene.classify.alpha, progress)?,
        );
        Ok((
            (corrupted.stamp, Some((method, right_side.stamp))),
            Classifier::Nearest(solver(&corrupted.graph, method, right_side.as_deref())?),
        ))
    }

    fn chosen(
        &mut self,
        scene: &Scene,
        truth: Option<&Stamped<Labels>>,
        progress: &Progress,
    ) -> Result<Stamped<GivenLabels>> {
        let (data, choice) = (self.data(scene, progress)?, &scene.classify.given);
        let from_source = if let Given::From(source) = choice {
            self.labels(scene, source, progress)?
        } else {
            None
        };
        self.derived.classify.chosen.get(
            (choice.clone(), truth.map(|truth| truth.stamp), scene.seed),
            1,
            || {
                let classes_of = |labels: &Labels| -> Vec<Class> {
                    let class = |((place, name), points): ((usize, &String), Vec<usize>)| Class {
                        name: name.clone(),
                        colour: class_colour(place),
                        rows: points
                            .iter()
                            .map(|&point| data.cloud().row(point))
                            .collect(),
                    };
                    labels
                        .names()
                        .iter()
                        .enumerate()
                        .zip(labels.members())
                        .map(class)
                        .collect()
                };
                let classes = match (choice, truth, &from_source) {
                    (Given::Clicked(classes), ..) => classes.clone(),
                    (&Given::Drawn(per_class), Some(truth), _) => {
                        classes_of(&draw_labels(truth, per_class, scene.seed)?)
                    }
                    (_, _, Some(labels)) => classes_of(labels),
                    _ => ["A", "B"]
                        .iter()
                        .zip(0..)
                        .map(|(&name, place)| Class {
                            name: name.to_owned(),
                            colour: class_colour(place),
                            rows: Vec::new(),
                        })
                        .collect(),
                };
                let mut given = Labels {
                    names: Vec::new(),
                    codes: vec![Labels::NONE; data.cloud().len()],
                };
                for class in classes.iter().filter(|class| !class.rows.is_empty()) {
                    for &row in &class.rows {
                        given.codes[data.index_of(row, "labelled row")?] = given.names.len() as u32;
                    }
                    given.names.push(class.name.clone());
                }
                Ok(GivenLabels { classes, given })
            },
        )
    }
}

/// One share for each class of `given`, summing to 1.
fn priors(choice: &Priors, given: &Labels, truth: Option<&Labels>) -> Result<Vec<f64>> {
    let names = given.names();
    let shares = match choice {
        Priors::Equal => vec![1.0 / names.len() as f64; names.len()],
        Priors::Typed(shares) => shares.clone(),
        Priors::Truth => {
            let truth = truth.ok_or_else(|| {
                invalid!("true priors need the true classes; name their column or file (--truth), or use equal priors")
            })?;
            for (name, among, remedy) in truth
                .names()
                .iter()
                .map(|name| (name, names, "has no labelled point; label one"))
                .chain(
                    names
                        .iter()
                        .map(|name| (name, truth.names(), "is not a true class; rename it")),
                )
            {
                ensure!(
                    among.contains(name),
                    "the class {} {remedy}, or use equal priors",
                    quoted(name)
                );
            }
            class_shares(&truth.renumbered(names))
        }
    };
    crate::analysis::normalised_priors(&shares, names)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::presets;

    #[test]
    fn a_new_label_solves_only_its_own_class_again() {
        let (mut scene, mut evaluator, progress) = (
            presets::named("two-moons-priors").unwrap(),
            Evaluator::default(),
            Progress::new(),
        );
        let mut scores = |scene: &Scene| {
            evaluator.classify(scene, &progress).unwrap();
            let recipe = evaluator
                .classifier(scene, MethodName::PEikonal, &progress)
                .unwrap()
                .0;
            evaluator.derived.classify.scores.find(&recipe).unwrap()
        };
        let before = scores(&scene);
        let Given::Clicked(classes) = &mut scene.classify.given else {
            unreachable!()
        };
        classes[1].rows.push(10);
        let after = scores(&scene);
        assert!(before.shares_solve_with(&after, 0) && !before.shares_solve_with(&after, 1));
    }
}

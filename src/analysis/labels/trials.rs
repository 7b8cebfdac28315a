//! Accuracy over many random choices of the labelled points.

use super::accuracy::Confusion;
use super::classify::Classifier;
use super::prediction::class_shares;
use crate::cloud::Labels;
use crate::error::{ensure, invalid};
use crate::numeric::{Stream, generator, mean_and_deviation};
use crate::words::{self, counted, quoted};
use crate::{Progress, Result};
use rand::RngExt;
use rayon::prelude::*;

const MOST_TRIALS: usize = 1_000_000;
/// Trials start a few at a time: a thread that waits for its classes would otherwise start trial
/// upon trial, and hold them all.
const TRIALS_PER_THREAD: usize = 4;

/// The accuracy of one classifier at one number of labels.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct TrialResult {
    /// The place of the classifier in the list that was given.
    pub classifier: usize,
    /// Whether the true class shares were used as priors.
    pub priors: bool,
    /// The number of labelled points in each class.
    pub per_class: usize,
    /// The mean accuracy on unlabelled points, from 0 to 1.
    pub mean: f64,
    /// Its standard deviation over the trials.
    pub deviation: f64,
}

/// Keeps the labels of `per_class` random points of each class, in one pass over the points.
/// The same seed draws the same points.
///
/// ```
/// use peikonal::{analysis::draw_labels, cloud::Labels};
///
/// let truth = Labels::from_names(["a", "a", "a", "b", "b"]);
/// let given = draw_labels(&truth, 1, 7)?;
/// assert_eq!(given.names(), ["a", "b"]);
/// assert_eq!(given.iter().flatten().count(), 2);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If `per_class` is 0, or a class has fewer points.
pub fn draw_labels(truth: &Labels, per_class: usize, seed: u64) -> Result<Labels> {
    ensure!(per_class > 0, "each class needs at least 1 label");
    let mut random = generator(seed, Stream::Labels);
    let mut drawn = Labels {
        names: truth.names.clone(),
        codes: vec![Labels::NONE; truth.codes.len()],
    };
    for ((members, name), class) in truth.members().iter().zip(&truth.names).zip(0..) {
        ensure!(
            members.len() >= per_class,
            "the class {} has {}, too few for {per_class} labels; ask for fewer",
            quoted(name),
            counted(members.len(), "point")
        );
        for place in rand::seq::index::sample(&mut random, members.len(), per_class) {
            drawn.codes[members[place]] = class;
        }
    }
    Ok(drawn)
}

/// Runs every classifier on the same `count` draws of `per_class` labels, on all threads.
/// Returns two results per classifier: without priors, and with the true class shares.
///
/// `truth` must have one entry per point. Each draw costs, for each classifier, one call of
/// [`Classifier::scores`] and one fit of the priors.
///
/// ```
/// use peikonal::analysis::{Classifier, trials};
/// use peikonal::graph::{Graph, Kernel, Metric, Space};
/// use peikonal::solve::{Method, Solver};
/// use peikonal::{Progress, cloud::Shape};
///
/// let progress = Progress::new();
/// let moons = Shape::TwoMoons.sample(300, 0.05, 1)?;
/// let space = Space::new(moons.points(), Metric::Euclidean, &progress)?;
/// let graph = Graph::epsilon_ball(&space, 0.3, Kernel::Gaussian, &progress)?;
/// let classifier = Classifier::Nearest(Solver::new(&graph, Method::PEikonal(1.0))?);
/// let results = trials(&[classifier], &moons.fields()[0].to_labels(), 1, 10, 0, &progress)?;
/// assert!(results[1].priors && results[1].mean > 0.95);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If `count` is 0, a class is too small, no point is left to judge, or a classifier fails.
pub fn trials(
    classifiers: &[Classifier],
    truth: &Labels,
    per_class: usize,
    count: usize,
    seed: u64,
    progress: &Progress,
) -> Result<Vec<TrialResult>> {
    ensure!(
        (1..=MOST_TRIALS).contains(&count),
        "the number of trials must be from 1 to {}, not {count}",
        words::count(MOST_TRIALS)
    );
    let mut random = generator(seed, Stream::Labels);
    let seeds: Vec<u64> = (0..count)
        .map(|_| random.random::<u64>().wrapping_add(per_class as u64))
        .collect();
    let shares = class_shares(truth);
    // Two accuracies for each classifier, in the order of the results.
    let run_trial = |&seed: &u64| -> Result<Vec<f64>> {
        let quiet = progress.quiet();
        let given = draw_labels(truth, per_class, seed)?;
        let mut accuracies = Vec::new();
        for classifier in classifiers {
            let scores = classifier.scores(&given, &quiet)?;
            let with_priors = scores.predict_with_priors(&shares, &quiet)?;
            for prediction in [scores.predict(), with_priors] {
                let accuracy = Confusion::new(&prediction, &given, truth).accuracy();
                accuracies.push(accuracy.ok_or_else(|| {
                    invalid!(
                        "at {per_class} labels a class no point is left to judge; ask for fewer"
                    )
                })?);
            }
            progress.advance(1)?;
        }
        Ok(accuracies)
    };
    progress.begin("Running trials", count * classifiers.len())?;
    let mut runs = Vec::new();
    for seeds in seeds.chunks(TRIALS_PER_THREAD * rayon::current_num_threads()) {
        let batch = seeds.par_iter().map(run_trial);
        runs.extend(batch.collect::<Result<Vec<_>>>()?);
    }
    let summarise = |place: usize| {
        let accuracies: Vec<f64> = runs.iter().map(|run| run[place]).collect();
        let (mean, deviation) = mean_and_deviation(&accuracies);
        TrialResult {
            classifier: place / 2,
            priors: place % 2 == 1,
            per_class,
            mean,
            deviation,
        }
    };
    Ok((0..2 * classifiers.len()).map(summarise).collect())
}

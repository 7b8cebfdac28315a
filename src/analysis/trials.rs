//! Accuracy over many random choices of the labelled points.

use super::{Classifier, Confusion};
use crate::cloud::Labels;
use crate::error::ensure;
use crate::numeric::{Stream, generator, mean_and_deviation};
use crate::words::{counted, quoted};
use crate::{Progress, Result};
use rand::RngExt;
use rayon::prelude::*;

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

/// Keeps the labels of `per_class` random points of each class.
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
        rand::seq::index::sample(&mut random, members.len(), per_class)
            .iter()
            .for_each(|place| drawn.codes[members[place]] = class);
    }
    Ok(drawn)
}

/// Each class's share of the labelled points.
pub(crate) fn class_shares(labels: &Labels) -> Vec<f64> {
    let mut counts = vec![0.0; labels.names.len()];
    labels
        .iter()
        .flatten()
        .for_each(|class| counts[class] += 1.0);
    let total: f64 = counts.iter().sum();
    counts.iter().map(|count| count / total).collect()
}

/// Runs every classifier on the same `count` draws of `per_class` labels, on all threads.
/// Returns two results per classifier: without priors, and with the true class shares.
///
/// ```
/// use peikonal::{Progress, analysis::{Classifier, trials}, cloud::Shape, graph::*, solve::*};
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
        (1..=1_000_000).contains(&count),
        "the number of trials must be from 1 to 1,000,000, not {count}"
    );
    let mut random = generator(seed, Stream::Labels);
    let seeds: Vec<u64> = (0..count)
        .map(|_| random.random::<u64>().wrapping_add(per_class as u64))
        .collect();
    let (priors, quiet) = (class_shares(truth), progress.quiet());
    progress.begin("Running trials", count * classifiers.len())?;
    let run = |&seed: &u64| -> Result<Vec<f64>> {
        let given = draw_labels(truth, per_class, seed)?;
        let mut accuracies = Vec::new();
        for classifier in classifiers {
            let scores = classifier.scores(&given, &quiet)?;
            for prediction in [
                scores.predict(),
                scores.predict_with_priors(&priors, &quiet)?,
            ] {
                let accuracy = Confusion::new(&prediction, &given, truth).accuracy();
                ensure!(
                    accuracy.is_some(),
                    "at {per_class} labels a class no point is left to judge; ask for fewer"
                );
                accuracies.extend(accuracy);
            }
            progress.advance(1)?;
        }
        Ok(accuracies)
    };
    // A few at a time: a thread that waits for its classes would otherwise start trial upon trial, and hold them all.
    let mut runs = Vec::new();
    for seeds in seeds.chunks(4 * rayon::current_num_threads()) {
        runs.extend(seeds.par_iter().map(run).collect::<Result<Vec<_>>>()?);
    }
    let summary = |column: usize| {
        let (mean, deviation) =
            mean_and_deviation(&runs.iter().map(|run| run[column]).collect::<Vec<_>>());
        TrialResult {
            classifier: column / 2,
            priors: column % 2 == 1,
            per_class,
            mean,
            deviation,
        }
    };
    Ok((0..2 * classifiers.len()).map(summary).collect())
}

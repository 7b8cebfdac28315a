//! `peikonal::analysis`.

use super::bounds::{is_data, is_eq, is_value};
use peikonal::analysis::{
    Candidates, Classifier, Clusterability, Confusion, Depth, Prediction, Scores, Suspect,
    TrialResult, Verdict, depth, draw_labels, intrinsic_dimension, lengths, suspect_edges, trials,
};
use peikonal::cloud::Labels;
use peikonal::graph::Graph;
use peikonal::solve::{Solution, Solver};
use peikonal::{Progress, Result};

fn candidates(candidates: Candidates, share: f64, seed: u64) {
    is_value::<Candidates>();
    let _: Candidates = Candidates::All;
    let _: Candidates = Candidates::Sample { share, seed };
    if let Candidates::Sample { share, seed } = candidates {
        let _: f64 = share;
        let _: u64 = seed;
    }
}

fn depths(solver: &Solver, found: &Depth, progress: &Progress) {
    is_data::<Depth>();
    let _: Result<Depth> = depth(solver, Candidates::All, progress);
    let _: &[f64] = found.values();
    let _: usize = found.median();
    let _: &[usize] = found.medians();
    let _: usize = found.shallowest();
    let _: &Solution = found.distances();
}

fn measuring(graph: &Graph, sources: &[usize], p: f64, dimension: usize, progress: &Progress) {
    let _: Result<usize> = intrinsic_dimension(graph);
    let _: Result<Solution> = lengths(graph, sources, p, dimension, progress);
}

fn suspects(graph: &Graph, suspect: Suspect, progress: &Progress) {
    is_value::<Suspect>();
    let _: Result<Vec<Suspect>> = suspect_edges(graph, progress);
    let _: [usize; 2] = suspect.ends;
    let _: f64 = suspect.jump;
}

fn classifiers(classifier: Classifier, given: &Labels, progress: &Progress) {
    is_data::<Classifier>();
    let _: fn(Solver) -> Classifier = Classifier::Nearest;
    let _: fn(Graph) -> Classifier = Classifier::Poisson;
    let _: Result<Scores> = Classifier::scores(&classifier, given, progress);
    match classifier {
        Classifier::Nearest(solver) => {
            let _: Solver = solver;
        }
        Classifier::Poisson(graph) => {
            let _: Graph = graph;
        }
        _ => {}
    }
}

fn scores(scores: &Scores, priors: &[f64], progress: &Progress) {
    is_data::<Scores>();
    let _: Prediction = scores.predict();
    let _: Result<Prediction> = scores.predict_with_priors(priors, progress);
}

fn predictions(prediction: &Prediction) {
    is_data::<Prediction>();
    let _: &Labels = prediction.labels();
    let _: &[f64] = prediction.margins();
    let _: Option<usize> = prediction.least_certain();
    let _: usize = prediction.unreached();
    let _: Vec<f64> = prediction.shares();
}

fn confusions(confusion: &Confusion, prediction: &Prediction, given: &Labels, truth: &Labels) {
    is_data::<Confusion>();
    let _: Confusion = Confusion::new(prediction, given, truth);
    let _: Option<f64> = confusion.accuracy();
    let _: &[String] = confusion.names();
    let _: &[Vec<usize>] = confusion.counts();
    let _: &[usize] = confusion.mistakes();
}

fn clusterability(clusterability: &Clusterability, scores: &Scores, truth: &Labels) {
    is_data::<Clusterability>();
    let _: Clusterability = Clusterability::new(scores, truth);
    let _: &[Vec<f64>] = clusterability.beta();
    let _: f64 = clusterability.largest();
    let _: f64 = clusterability.worst_cycle();
    let _: Verdict = clusterability.verdict();
}

/// Callers match on this without a wildcard, so it can gain no variant.
fn verdicts(verdict: Verdict) {
    is_value::<Verdict>();
    is_eq::<Verdict>();
    match verdict {
        Verdict::Right | Verdict::FixableByPriors | Verdict::NotFixable => {}
    }
}

fn running_trials(all: &[Classifier], truth: &Labels, count: usize, progress: &Progress) {
    let seed: u64 = 0;
    let _: Result<Labels> = draw_labels(truth, count, seed);
    let _: Result<Vec<TrialResult>> = trials(all, truth, count, count, seed, progress);
}

fn trial_results(result: TrialResult) {
    is_value::<TrialResult>();
    let _: usize = result.classifier;
    let _: bool = result.priors;
    let _: usize = result.per_class;
    let _: f64 = result.mean;
    let _: f64 = result.deviation;
}

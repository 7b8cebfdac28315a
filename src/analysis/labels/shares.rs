//! The share of points that each class should get, and whether it did.

use super::prediction::{Prediction, class_shares};
use crate::Result;
use crate::cloud::Labels;
use crate::error::ensure;
use crate::words::{percent, quoted};

/// The search for priors promises to come this near, or to within one point.
const PROMISED_MISS: f64 = 0.001;

pub(crate) fn equal_shares(given: &Labels) -> Vec<f64> {
    let classes = given.names().len();
    vec![1.0 / classes as f64; classes]
}

/// The share of each class of `given` among the true classes, which must be the same classes.
pub(crate) fn true_shares(given: &Labels, truth: &Labels) -> Result<Vec<f64>> {
    for name in truth.names() {
        ensure!(
            given.names().contains(name),
            "the class {} has no labelled point; label one, or use equal priors",
            quoted(name)
        );
    }
    for name in given.names() {
        ensure!(
            truth.names().contains(name),
            "the class {} is not a true class; rename it, or use equal priors",
            quoted(name)
        );
    }
    Ok(class_shares(&truth.renumbered(given.names())))
}

/// A sentence that says so, if a class's share is further from its prior than the search promises.
pub(crate) fn missed_priors_warning(
    method: &str,
    prediction: &Prediction,
    priors: &[f64],
) -> Option<String> {
    let mut worst_miss = 0.0;
    for (prior, share) in priors.iter().zip(prediction.shares()) {
        worst_miss = f64::max(worst_miss, (prior - share).abs());
    }
    let reached = prediction.labels().iter().flatten().count();
    if worst_miss <= PROMISED_MISS.max(1.0 / reached as f64) {
        return None;
    }
    Some(format!(
        "{method} meets the priors only to within {}, as points tie or lie in separate pieces",
        percent(worst_miss)
    ))
}

/// A sentence that says so, if no label reaches some points.
pub(crate) fn unreached_warning(unreached: usize) -> Option<String> {
    if unreached == 0 {
        return None;
    }
    Some(format!(
        "No label reaches {}, left unlabelled; label one of them, or connect the graph",
        crate::words::counted(unreached, "point")
    ))
}

//! The class that each point was given, and how surely.

use crate::cloud::Labels;

/// A class for each point that a label reaches.
#[derive(Debug, Clone)]
pub struct Prediction {
    pub(super) labels: Labels,
    pub(super) margins: Vec<f64>,
}

impl Prediction {
    /// The classes. Points that no label reaches have none.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// How far each point's best class is ahead of its second: the logarithm of their ratio of
    /// distances, or the difference of Poisson's scores. `+inf` where there is no doubt, NaN where
    /// no label reaches.
    pub fn margins(&self) -> &[f64] {
        &self.margins
    }

    /// The point whose label would tell most: one that no label reaches, or else the one with the
    /// least margin.
    pub fn least_certain(&self) -> Option<usize> {
        if let Some(unreached) = self.labels.iter().position(|class| class.is_none()) {
            return Some(unreached);
        }
        (0..self.margins.len())
            .filter(|&point| self.margins[point].is_finite())
            .min_by(|&a, &b| self.margins[a].total_cmp(&self.margins[b]))
    }

    /// How many points no label reaches.
    pub fn unreached(&self) -> usize {
        self.labels.iter().filter(Option::is_none).count()
    }

    /// Each class's share of the reached points.
    pub fn shares(&self) -> Vec<f64> {
        class_shares(&self.labels)
    }
}

/// Each class's share of the labelled points.
pub(crate) fn class_shares(labels: &Labels) -> Vec<f64> {
    let mut counts = vec![0.0; labels.names.len()];
    for class in labels.iter().flatten() {
        counts[class] += 1.0;
    }
    let total: f64 = counts.iter().sum();
    counts.iter().map(|count| count / total).collect()
}

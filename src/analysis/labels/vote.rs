//! Classes for points that come after the cloud, by a vote of their nearest labelled points.

use crate::cloud::Labels;
use crate::error::ensure;
use crate::graph::{Metric, Nearby, Space, gaussian};
use crate::words::count;
use crate::{Progress, Result};
use ndarray::{ArcArray2, Axis};

const VOTERS: usize = 20;

#[derive(Debug)]
pub(crate) struct LabelVote {
    space: Space,
    /// Of the points that have a class, which alone are searched.
    labels: Labels,
}

impl LabelVote {
    pub(crate) fn new(
        points: ArcArray2<f64>,
        labels: &Labels,
        metric: Metric,
        progress: &Progress,
    ) -> Result<Self> {
        ensure!(
            labels.codes.len() == points.nrows(),
            "there are {} labels for {} points; give one for each",
            count(labels.codes.len()),
            count(points.nrows())
        );
        let labelled: Vec<usize> = (0..points.nrows())
            .filter(|&point| labels.class(point).is_some())
            .collect();
        ensure!(
            !labelled.is_empty(),
            "no point has a class; label at least one"
        );
        let voters = points.select(Axis(0), &labelled).into_shared();
        Ok(Self {
            space: Space::new(voters, metric, progress)?,
            labels: Labels {
                names: labels.names.clone(),
                codes: labelled.iter().map(|&point| labels.codes[point]).collect(),
            },
        })
    }

    pub(crate) fn labels(&self, points: ArcArray2<f64>, progress: &Progress) -> Result<Labels> {
        let points = self.space.measured(points)?;
        let winner = |_: usize, nearest: &[Nearby]| self.winner(nearest);
        Ok(Labels {
            names: self.labels.names.clone(),
            codes: self.space.map_nearest(&points, VOTERS, progress, winner)?,
        })
    }

    /// A vote weighs what the graph's edge would, over its length, so that a known point keeps its
    /// class. Of equals, the class with the nearest voter wins.
    fn winner(&self, nearest: &[Nearby]) -> u32 {
        let class_of = |voter: &Nearby| self.labels.codes[voter.point];
        let mut best = class_of(&nearest[0]);
        if nearest[0].distance == 0.0 {
            return best;
        }
        let reach = nearest[nearest.len() - 1].distance;
        let weight =
            |voter: &Nearby| gaussian(voter.distance.powi(2), reach * reach) / voter.distance;
        let weights: Vec<f64> = nearest.iter().map(weight).collect();
        let mut most = 0.0;
        for class in nearest.iter().map(class_of) {
            let votes = nearest
                .iter()
                .zip(&weights)
                .filter(|(voter, _)| class_of(voter) == class);
            let total: f64 = votes.map(|(_, weight)| weight).sum();
            if total > most {
                most = total;
                best = class;
            }
        }
        best
    }
}

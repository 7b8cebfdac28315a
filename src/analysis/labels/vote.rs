//! Classes for points that come after the cloud, by a vote of their nearest labelled points.

use crate::cloud::Labels;
use crate::error::ensure;
use crate::graph::{Metric, Nearby, Space, gaussian};
use crate::words::count;
use crate::{Progress, Result};
use ndarray::{ArcArray2, Array2, Axis};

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
        let winner = |_: usize, nearest: &[Nearby]| {
            let shares = self.shares_among(nearest);
            // Of equals, the class with the nearest voter wins.
            let classes = nearest
                .iter()
                .map(|voter| self.labels.codes[voter.point])
                .rev();
            let best = classes.max_by(|&a, &b| shares[a as usize].total_cmp(&shares[b as usize]));
            best.unwrap_or(Labels::NONE)
        };
        Ok(Labels {
            names: self.labels.names.clone(),
            codes: self.space.map_nearest(&points, VOTERS, progress, winner)?,
        })
    }

    /// A row for each point, and a column for each class.
    pub(crate) fn shares(
        &self,
        points: ArcArray2<f64>,
        progress: &Progress,
    ) -> Result<Array2<f64>> {
        let points = self.space.measured(points)?;
        let shares = |_: usize, nearest: &[Nearby]| self.shares_among(nearest);
        let rows = self.space.map_nearest(&points, VOTERS, progress, shares)?;
        let shape = (rows.len(), self.labels.names.len());
        Ok(Array2::from_shape_fn(shape, |(row, class)| {
            rows[row][class]
        }))
    }

    /// A vote weighs what the graph's edge would, over its length. So at a known point only that
    /// point and its copies count.
    fn shares_among(&self, nearest: &[Nearby]) -> Vec<f64> {
        let reach = nearest[nearest.len() - 1].distance;
        let mut votes = vec![0.0; self.labels.names.len()];
        for voter in nearest {
            votes[self.labels.codes[voter.point] as usize] += match nearest[0].distance {
                0.0 => f64::from(voter.distance == 0.0),
                _ => gaussian(voter.distance.powi(2), reach * reach) / voter.distance,
            };
        }
        let total: f64 = votes.iter().sum();
        votes.iter().map(|vote| vote / total).collect()
    }
}

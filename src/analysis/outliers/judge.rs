//! Scores for points that come after the cloud.

use super::new_places::PlaceJudge;
use super::new_rows::RowJudge;
use super::scores::Scoring;
use crate::cloud::Cloud;
use crate::error::ensure;
use crate::{Progress, Result};
use ndarray::ArcArray2;

pub(crate) enum OutlierJudge {
    Places(Box<PlaceJudge>),
    Rows(Box<RowJudge>),
}

impl OutlierJudge {
    pub(crate) fn new(cloud: &Cloud, scoring: Scoring, progress: &Progress) -> Result<Self> {
        ensure!(
            cloud.len() > 1,
            "new points cannot be judged by a single one"
        );
        if scoring.counts_spacings(cloud) {
            return Ok(Self::Places(Box::new(PlaceJudge::new(cloud, progress)?)));
        }
        let rows = scoring.rows(cloud, progress)?;
        let judge = RowJudge::new(rows, scoring.metric, scoring.neighbours, progress)?;
        Ok(Self::Rows(Box::new(judge)))
    }

    /// `points` are on the scale that the cloud was scored on.
    pub(crate) fn scores(&self, points: ArcArray2<f64>, progress: &Progress) -> Result<Vec<f64>> {
        match self {
            Self::Places(judge) => judge.scores(points, progress),
            Self::Rows(judge) => judge.scores(points, progress),
        }
    }
}

//! The scores of places that were not in the scan, by the same rule as its own.

use super::places::{NEIGHBOURS, ScoredScan, UNEVEN, spacing_from};
use crate::cloud::Cloud;
use crate::error::invalid;
use crate::graph::{Locator, Metric, Nearby, Space, position_of};
use crate::numeric::quantile;
use crate::{Progress, Result};
use glam::DVec3;
use ndarray::ArcArray2;

pub(crate) struct PlaceJudge {
    scored: ScoredScan,
    space: Space,
    core: Locator,
}

impl PlaceJudge {
    pub(super) fn new(cloud: &Cloud, progress: &Progress) -> Result<Self> {
        let scored = ScoredScan::new(cloud, progress)?.ok_or_else(|| {
            invalid!("new points cannot be judged by points that are all at one place")
        })?;
        Ok(Self {
            space: Space::new(scored.scan.places.clone(), Metric::Euclidean, progress)?,
            core: scored.scan.locator(&scored.is_core, 1),
            scored,
        })
    }

    pub(super) fn scores(&self, places: ArcArray2<f64>, progress: &Progress) -> Result<Vec<f64>> {
        let places = self.space.measured(places)?;
        let score =
            |row: usize, nearest: &[Nearby]| self.score(position_of(&places, row as u32), nearest);
        self.space.map_nearest(&places, NEIGHBOURS, progress, score)
    }

    fn score(&self, position: DVec3, nearest: &[Nearby]) -> f64 {
        let scan = &self.scored.scan;
        let closest = nearest[0];
        if closest.distance == 0.0 {
            return self.scored.scores[closest.point];
        }
        let spacing = spacing_from(nearest.iter().map(|other| other.distance));
        let mut around = Vec::from_iter(nearest.iter().map(|other| scan.spacings[other.point]));
        let unevenness = spacing / quantile(&mut around, 0.5).unwrap_or(spacing) / UNEVEN;
        if unevenness <= 1.0 && self.scored.is_core[closest.point] {
            return unevenness;
        }
        scan.spacings_to(self.core.nearest(position))
    }
}

//! The scores of places that were not in the scan, by the same rule as its own.

use super::places::{ScoredScan, copies_among, spacings_to};
use super::scan::{NEIGHBOURS, spacing_from};
use super::surface::UNEVEN;
use crate::cloud::Cloud;
use crate::error::ensure;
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
        let copies = copies_among(cloud);
        ensure!(
            copies.firsts.len() > 1,
            "new points cannot be judged by points that are all at one place"
        );
        let scored = ScoredScan::new(cloud, &copies, progress)?;
        Ok(Self {
            space: Space::new(scored.scan.places.clone(), Metric::Euclidean, progress)?,
            core: scored.scan.locator(&scored.surface.holds, 1),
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
        if unevenness <= 1.0 && self.scored.surface.holds[closest.point] {
            return unevenness;
        }
        spacings_to(scan, &self.scored.surface, self.core.nearest(position))
    }
}

//! Which estimate of density a graph gets.

use super::{BuiltGraph, Density, Space};
use crate::error::ensure;
use crate::{Progress, Result};
use serde::{Deserialize, Serialize};

/// How crowding is measured.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Estimator {
    /// As [`Density::from_neighbours`]; by degree where there are no coordinates and no lists.
    #[default]
    Knn,
    /// As [`Density::from_degree`].
    Degree,
}

/// How density is estimated where α is not 0.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct DensityOptions {
    /// By default, by neighbours.
    pub estimator: Estimator,
    /// Which neighbour's distance counts; by default the 30th.
    pub k: usize,
}

impl Default for DensityOptions {
    fn default() -> Self {
        Self {
            estimator: Estimator::Knn,
            k: 30,
        }
    }
}

impl DensityOptions {
    /// Whether [`Self::estimate`] would search the points, if it had them.
    pub(crate) fn searches_points(&self, built: &BuiltGraph) -> bool {
        self.estimator == Estimator::Knn && built.given_lists.is_none()
    }

    /// By neighbours if they are asked for and to be had, and by degree otherwise.
    pub(crate) fn estimate(
        &self,
        built: &BuiltGraph,
        space: Option<&Space>,
        progress: &Progress,
    ) -> Result<Density> {
        ensure!(self.k > 0, "the density needs at least 1 neighbour");
        Ok(match (self.estimator, &built.given_lists, space) {
            (Estimator::Knn, Some(lists), _) => Density::from_neighbours(&lists.truncated(self.k)),
            (Estimator::Knn, None, Some(space)) => {
                Density::from_reaches(space.reaches(self.k, built.search(), progress)?)
            }
            _ => Density::from_degree(&built.graph),
        })
    }
}

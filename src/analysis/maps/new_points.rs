//! Places on a map for points that come after the cloud.

use crate::cloud::row_of;
use crate::graph::{Metric, Nearby, Space};
use crate::numeric::squared_distance;
use crate::{Progress, Result};
use nalgebra::{DMatrix, DVector};
use ndarray::{ArcArray2, Array1, Array2, Axis};

const NEIGHBOURS: usize = 12;
/// A neighbour that is so many times further off on the map lies on another sheet.
const OTHER_SHEET: f64 = 2.0;
/// Keeps the weights small where the neighbours do not decide them.
const STIFFNESS: f64 = 1e-3;

/// A new point is written as a blend of its neighbours, and gets the same blend of their places.
#[derive(Debug)]
pub(crate) struct MapInterpolator {
    space: Space,
    points: ArcArray2<f64>,
    map: ArcArray2<f64>,
}

impl MapInterpolator {
    /// `map` has a row for each of the `points`.
    pub(crate) fn new(
        points: ArcArray2<f64>,
        map: ArcArray2<f64>,
        metric: Metric,
        progress: &Progress,
    ) -> Result<Self> {
        let space = Space::new(points.clone(), metric, progress)?;
        space.check_len(map.nrows(), "the map")?;
        Ok(Self {
            points: space.measured(points)?,
            space,
            map,
        })
    }

    pub(crate) fn places(
        &self,
        points: ArcArray2<f64>,
        progress: &Progress,
    ) -> Result<Array2<f64>> {
        let points = self.space.measured(points)?;
        let place = |row: usize, nearest: &[Nearby]| self.place(row_of(&points, row), nearest);
        let places = self
            .space
            .map_nearest(&points, NEIGHBOURS, progress, place)?;
        let shape = (places.len(), self.map.ncols());
        Ok(Array2::from_shape_fn(shape, |(row, axis)| {
            places[row][axis]
        }))
    }

    fn place(&self, point: &[f64], nearest: &[Nearby]) -> Array1<f64> {
        let first = nearest[0];
        let is_on_its_sheet = |other: &&Nearby| {
            let [here, there] = [first.point, other.point].map(|point| row_of(&self.map, point));
            squared_distance(here, there).sqrt() <= OTHER_SHEET * (first.distance + other.distance)
        };
        let on_its_sheet = nearest.iter().filter(is_on_its_sheet);
        let used = Vec::from_iter(on_its_sheet.map(|other| other.point));
        let weights = (first.distance > 0.0).then(|| self.weights(point, &used));
        match weights.flatten() {
            Some(weights) => weights.dot(&self.map.select(Axis(0), &used)),
            None => self.map.row(first.point).to_owned(),
        }
    }

    /// They add up to 1, and blend the `used` points as nearly as they can into `point`.
    fn weights(&self, point: &[f64], used: &[usize]) -> Option<Array1<f64>> {
        let offset = |axis: usize, other: usize| self.points[[used[other], axis]] - point[axis];
        let offsets = DMatrix::from_fn(point.len(), used.len(), offset).normalize();
        let products =
            offsets.tr_mul(&offsets) + DMatrix::identity(used.len(), used.len()) * STIFFNESS;
        let weights = products
            .cholesky()?
            .solve(&DVector::repeat(used.len(), 1.0));
        Some(
            weights
                .iter()
                .map(|weight| weight / weights.sum())
                .collect(),
        )
    }
}

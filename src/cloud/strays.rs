//! Stray points, scattered around a generated shape.

use super::field::Field;
use super::labels::Labels;
use super::points::Cloud;
use crate::numeric::{Stream, generator};
use crate::{Result, limits};
use ndarray::Array2;
use rand::RngExt;

impl Cloud {
    /// This cloud followed by `count` unlabelled points, drawn uniformly from its bounding box.
    pub(crate) fn with_strays(mut self, count: usize, seed: u64) -> Result<Self> {
        if count == 0 {
            return Ok(self);
        }
        let total = (self.len() as u64).saturating_add(count as u64);
        let len = limits::at_most(total, limits::POINTS, "points")?;

        let [_, min, max] = self.centroid_and_bounds(Self::point);
        let mut random = generator(seed, Stream::Sampling);
        let coordinate = |(index, axis): (usize, usize)| match self.points.get((index, axis)) {
            Some(&value) => value,
            None => min[axis] + random.random::<f64>() * (max[axis] - min[axis]),
        };
        self.points = Array2::from_shape_fn((len, self.dimensions()), coordinate).into_shared();

        for field in &mut self.fields {
            let mut labels = field.to_labels();
            labels.codes.resize(len, Labels::NONE);
            *field = Field::from_labels(field.name(), labels);
        }
        Ok(self)
    }
}

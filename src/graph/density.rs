//! Density estimates, and the right side that they give.

use super::{Graph, Neighbours};
use crate::Result;
use crate::error::ensure;
use crate::numeric::finite_range;

/// An estimate ρ of how crowded each point's surroundings are.
///
/// ```
/// use peikonal::{Progress, graph::{Density, Metric, Space}};
///
/// let progress = Progress::new();
/// let space = Space::new(ndarray::array![[0.0], [1.0], [5.0]], Metric::Euclidean, &progress)?;
/// let density = Density::from_neighbours(&space.nearest(1, &progress)?);
/// assert_eq!(density.right_side(1.0)?, [0.25, 0.25, 1.0]);
/// # Ok::<(), peikonal::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Density {
    values: Vec<f64>,
}

impl Density {
    /// `ρ = max(d) / d`, where d is the distance to the last neighbour.
    /// Where d is 0, as among copies of a point, the least positive d stands in.
    pub fn from_neighbours(neighbours: &Neighbours) -> Self {
        Self::from_reaches(neighbours.reaches())
    }

    pub(super) fn from_reaches(mut reach: Vec<f64>) -> Self {
        let largest = raise_zeros(&mut reach);
        Self {
            values: reach.iter().map(|reach| largest / reach).collect(),
        }
    }

    /// `ρ = degree / max(degree)`, by the weight that enters each point.
    /// Where none does, the least positive degree stands in.
    pub fn from_degree(graph: &Graph) -> Self {
        let mut degrees = graph.numbering().by_point(&graph.degrees());
        graph.equalise(&mut degrees);
        let largest = raise_zeros(&mut degrees);
        Self {
            values: degrees.iter().map(|degree| degree / largest).collect(),
        }
    }

    /// ρ at each point.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// `f = ρ^(−α)`. A positive α makes crowded places cheap to cross, and a negative α dear.
    ///
    /// # Errors
    /// If α is so large that some f is 0 or infinite.
    pub fn right_side(&self, alpha: f64) -> Result<Vec<f64>> {
        let power = |&density: &f64| libm::pow(density, -alpha);
        let right_side: Vec<f64> = self.values.iter().map(power).collect();
        ensure!(
            alpha.is_finite() && right_side.iter().all(|f| f.is_normal()),
            "α = {alpha} is too extreme for this cloud's densities; use one nearer 0"
        );
        Ok(right_side)
    }
}

/// Raises zeros to the least positive value, and returns the largest.
fn raise_zeros(values: &mut [f64]) -> f64 {
    let positive = values.iter().copied().filter(|&value| value > 0.0);
    let [least, largest] = finite_range(positive).unwrap_or([1.0; 2]);
    for value in values {
        *value = value.max(least);
    }
    largest
}

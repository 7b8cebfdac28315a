//! The slope of a function on a cloud, from a plane fitted around each point.

use crate::cloud::row_of;
use crate::graph::Graph;
use crate::{Progress, Result};
use nalgebra::{DMatrix, DVector, Matrix3, Vector3};
use ndarray::ArcArray2;
use rayon::prelude::*;

/// A fit takes at least this many more points than it has directions.
const SPARE_POINTS: usize = 3;
/// A direction counts only if its spread is above this share of the widest.
const LEAST_SPREAD: f64 = 0.02;
const MOST_BYTES_KEPT: usize = 1 << 30;

/// The planes of a surface of some dimension, within the directions in which each point's
/// neighbours spread most.
#[derive(Debug)]
pub(crate) struct Planes {
    graph: Graph,
    dimension: usize,
    /// For each node, [`Patch::slopes_from_rises`] of all its neighbours; or none at all.
    kept: Vec<DMatrix<f64>>,
}

impl Planes {
    /// Each is fitted when it is asked for.
    pub(super) fn new(graph: &Graph, dimension: usize) -> Self {
        Self {
            graph: graph.clone(),
            dimension,
            kept: Vec::new(),
        }
    }

    /// For many solves. In a wide table a fit costs a hundred times its use, so all are kept if they are few enough.
    pub(super) fn for_reuse(graph: &Graph, dimension: usize, progress: &Progress) -> Result<Self> {
        let mut planes = Self::new(graph, dimension);
        let numbers = graph.edge_count().saturating_mul(dimension);
        if let Ok(points) = graph.coordinates()
            && points.ncols() > 3
            && !graph.has_stated_lengths()
            && numbers < MOST_BYTES_KEPT / size_of::<f64>()
        {
            let fit = |node: u32| {
                progress.check()?;
                Ok(planes
                    .patch(points, node, |_| true)
                    .slopes_from_rises(dimension))
            };
            let nodes = (0..graph.len() as u32).into_par_iter();
            planes.kept = nodes.map(fit).collect::<Result<_>>()?;
        }
        Ok(planes)
    }

    /// That of the plane that fits u best around `node`. `u` is in node order.
    pub(super) fn slope_at(&self, u: &[f64], node: u32) -> Option<f64> {
        let points = self.graph.coordinates().ok()?;
        let patch = self.patch(points, node, |node| u[node].is_finite());
        let count = patch.nodes.len();
        if count < self.dimension + SPARE_POINTS || u[node as usize].is_infinite() {
            return None;
        }
        let rises = patch.nodes.iter().map(|&other| u[other] - u[node as usize]);
        if points.ncols() <= 3 {
            return Some(patch.slope_in_3d(rises, self.dimension));
        }
        let rises = DVector::from_iterator(count, rises);
        Some(match self.kept.get(node as usize) {
            Some(kept) if kept.ncols() == count => (kept * rises).norm(),
            _ => (patch.slopes_from_rises(self.dimension) * rises).norm(),
        })
    }

    fn patch<'a>(
        &self,
        points: &'a ArcArray2<f64>,
        centre: u32,
        counts: impl Fn(usize) -> bool,
    ) -> Patch<'a> {
        let neighbours = self.graph.incoming().row(centre);
        let mut nodes = Vec::with_capacity(neighbours.len() + 1);
        nodes.extend(neighbours.map(|(other, _)| other as usize));
        nodes.push(centre as usize);
        nodes.retain(|&node| counts(node));
        Patch {
            points,
            origin: row_of(points, centre as usize),
            nodes,
        }
    }
}

/// A node and its neighbours.
struct Patch<'a> {
    points: &'a ArcArray2<f64>,
    origin: &'a [f64],
    nodes: Vec<usize>,
}

impl Patch<'_> {
    /// For up to three coordinates, on matrices of fixed size.
    fn slope_in_3d(&self, rises: impl Iterator<Item = f64>, dimension: usize) -> f64 {
        let mut offsets = Vector3::zeros();
        let mut outer_products = Matrix3::zeros();
        let mut offsets_times_rises = Vector3::zeros();
        let mut total_rise = 0.0;
        for (&node, rise) in self.nodes.iter().zip(rises) {
            let point = row_of(self.points, node);
            let offset = Vector3::from_fn(|axis, _| {
                point
                    .get(axis)
                    .map_or(0.0, |value| value - self.origin[axis])
            });
            offsets += offset;
            outer_products += offset * offset.transpose();
            offsets_times_rises += offset * rise;
            total_rise += rise;
        }
        let count = self.nodes.len() as f64;
        let scatter = outer_products - offsets * offsets.transpose() / count;
        let covariance = offsets_times_rises - offsets * total_rise / count;
        let eigen = scatter.symmetric_eigen();
        let (along, spreads) = (
            eigen.eigenvectors.transpose() * covariance,
            eigen.eigenvalues,
        );
        let squared_slope = |axis: usize| along[axis] * along[axis] / spreads[axis] / spreads[axis];
        let axes = widest(spreads.as_slice(), dimension).into_iter();
        axes.map(squared_slope).sum::<f64>().sqrt()
    }

    /// A row for each direction. Times the nodes' rises, it gives the slope along that.
    fn slopes_from_rises(&self, dimension: usize) -> DMatrix<f64> {
        let offsets = self.centred_offsets();
        // Of the two products, which share their eigenvalues, the smaller is used.
        let has_few_coordinates = offsets.ncols() >= offsets.nrows();
        let eigen = match has_few_coordinates {
            true => (&offsets * offsets.transpose()).symmetric_eigen(),
            false => (offsets.transpose() * &offsets).symmetric_eigen(),
        };
        let axes = widest(eigen.eigenvalues.as_slice(), dimension);
        let mut slopes = DMatrix::zeros(axes.len(), offsets.ncols());
        for (mut row, axis) in slopes.row_iter_mut().zip(axes) {
            let (vector, spread) = (
                eigen.eigenvectors.column(axis).transpose(),
                eigen.eigenvalues[axis],
            );
            row += match has_few_coordinates {
                true => vector * &offsets / spread,
                // These are the positions along the direction, over the root of its spread.
                false => vector / spread.sqrt(),
            };
        }
        slopes
    }

    /// One column per node: its position less the mean position.
    fn centred_offsets(&self) -> DMatrix<f64> {
        let offset = |axis: usize, column: usize| {
            self.points[[self.nodes[column], axis]] - self.origin[axis]
        };
        let mut offsets = DMatrix::from_fn(self.origin.len(), self.nodes.len(), offset);
        let mean = offsets.column_mean();
        for mut offset in offsets.column_iter_mut() {
            offset -= &mean;
        }
        offsets
    }
}

/// The places of the `spreads` that count, the widest first.
fn widest(spreads: &[f64], dimension: usize) -> Vec<usize> {
    let mut axes = Vec::from_iter(0..spreads.len());
    axes.sort_by(|&a, &b| spreads[b].total_cmp(&spreads[a]));
    let least = LEAST_SPREAD * spreads[axes[0]];
    axes.truncate(dimension);
    axes.retain(|&axis| spreads[axis] > least);
    axes
}

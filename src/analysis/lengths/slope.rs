//! The slope of a function on a cloud, from a plane fitted around each point.

use crate::cloud::row_of;
use crate::graph::Graph;
use nalgebra::{DMatrix, DVector, Matrix3, Vector3};
use ndarray::ArcArray2;

/// A fit takes at least this many more points than it has directions.
const SPARE_POINTS: usize = 3;
/// A direction counts only if its spread is above this share of the widest.
const LEAST_SPREAD: f64 = 0.02;

/// The slope of the plane that fits u best around `node`, within the `dimension` directions in
/// which the neighbours spread most. `points` and `u` are in node order.
pub(super) fn slope_at(
    graph: &Graph,
    points: &ArcArray2<f64>,
    u: &[f64],
    node: u32,
    dimension: usize,
) -> Option<f64> {
    let patch = Patch {
        graph,
        points,
        u,
        centre: node,
    };
    let count = patch.nodes().count();
    if count < dimension + SPARE_POINTS || u[node as usize].is_infinite() {
        return None;
    }
    let mut directions = if points.ncols() <= 3 {
        patch.directions_in_3d(count)
    } else {
        patch.directions_in_any_dimension(count)
    };
    directions.sort_by(|a, b| b.spread.total_cmp(&a.spread));
    let squared_slope: f64 = directions
        .iter()
        .take(dimension)
        .filter(|direction| direction.spread > LEAST_SPREAD * directions[0].spread)
        .map(|direction| direction.squared_covariance / direction.spread / direction.spread)
        .sum();
    Some(squared_slope.sqrt())
}

/// A principal direction of a patch. Both numbers are sums over its points, not means.
struct Direction {
    /// The variance of the points along it.
    spread: f64,
    /// Of u with the position along it.
    squared_covariance: f64,
}

/// A node and its neighbours, where u is finite.
struct Patch<'a> {
    graph: &'a Graph,
    points: &'a ArcArray2<f64>,
    u: &'a [f64],
    centre: u32,
}

impl Patch<'_> {
    fn nodes(&self) -> impl Iterator<Item = usize> {
        let neighbours = self.graph.incoming().row(self.centre);
        neighbours
            .map(|(other, _)| other as usize)
            .chain([self.centre as usize])
            .filter(|&node| self.u[node].is_finite())
    }

    fn rise_to(&self, node: usize) -> f64 {
        self.u[node] - self.u[self.centre as usize]
    }

    /// For up to three coordinates, on matrices of fixed size. `count` is the number of nodes.
    fn directions_in_3d(&self, count: usize) -> Vec<Direction> {
        let origin = row_of(self.points, self.centre as usize);
        let mut offsets = Vector3::zeros();
        let mut outer_products = Matrix3::zeros();
        let mut offsets_times_rises = Vector3::zeros();
        let mut rises = 0.0;
        for node in self.nodes() {
            let point = row_of(self.points, node);
            let offset = Vector3::from_fn(|axis, _| {
                point.get(axis).map_or(0.0, |value| value - origin[axis])
            });
            let rise = self.rise_to(node);
            offsets += offset;
            outer_products += offset * offset.transpose();
            offsets_times_rises += offset * rise;
            rises += rise;
        }
        let scatter = outer_products - offsets * offsets.transpose() / count as f64;
        let covariance = offsets_times_rises - offsets * rises / count as f64;
        let eigen = scatter.symmetric_eigen();
        let along = eigen.eigenvectors.transpose() * covariance;
        directions(eigen.eigenvalues.as_slice(), along.as_slice())
    }

    fn directions_in_any_dimension(&self, count: usize) -> Vec<Direction> {
        let offsets = self.centred_offsets(count);
        let rises = DVector::from_iterator(count, self.nodes().map(|node| self.rise_to(node)));
        // Of the two products, which share their eigenvalues, the smaller is used.
        if count >= self.points.ncols() {
            let eigen = (&offsets * offsets.transpose()).symmetric_eigen();
            let along = eigen.eigenvectors.transpose() * (&offsets * rises);
            return directions(eigen.eigenvalues.as_slice(), along.as_slice());
        }
        let eigen = (offsets.transpose() * &offsets).symmetric_eigen();
        let along = eigen.eigenvectors.transpose() * rises;
        let mut directions = directions(eigen.eigenvalues.as_slice(), along.as_slice());
        // These eigenvectors are the positions along each direction, over the root of its spread.
        for direction in &mut directions {
            direction.squared_covariance *= direction.spread;
        }
        directions
    }

    /// One column per node: its position less the mean position.
    fn centred_offsets(&self, count: usize) -> DMatrix<f64> {
        let origin = row_of(self.points, self.centre as usize);
        let entries = self.nodes().flat_map(|node| {
            let point = row_of(self.points, node);
            std::iter::zip(point, origin).map(|(value, origin)| value - origin)
        });
        let mut offsets = DMatrix::from_iterator(self.points.ncols(), count, entries);
        let mean = offsets.column_mean();
        for mut offset in offsets.column_iter_mut() {
            offset -= &mean;
        }
        offsets
    }
}

fn directions(spreads: &[f64], covariances: &[f64]) -> Vec<Direction> {
    spreads
        .iter()
        .zip(covariances)
        .map(|(&spread, covariance)| Direction {
            spread,
            squared_covariance: covariance * covariance,
        })
        .collect()
}

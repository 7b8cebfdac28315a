//! The dimension of the surface that a cloud lies on.

use crate::Result;
use crate::graph::Graph;
use crate::numeric::{quantile, some_indices};

const MOST_POINTS: usize = 2000;
const MOST_WITHOUT_COORDINATES: usize = 10;
/// A point's radius is this quantile of its edges' lengths: short of the longest edge, which
/// another point may have chosen.
const RADIUS_QUANTILE: f64 = 0.7;

/// The dimension of the surface that the points lie on, from how their number grows with the
/// radius. It is at least 1, and at most the number of coordinates.
///
/// A graph that follows a surface knows it already. Any other should join each point to its near neighbours. Costs one pass over the edges of at
/// most 2,000 points.
///
/// ```
/// use peikonal::graph::{Graph, Kernel, Metric, Space};
/// use peikonal::{Progress, analysis::intrinsic_dimension, cloud::Shape};
///
/// let progress = Progress::new();
/// let dome = Shape::HalfSphere.sample(2000, 0.0, 1)?;
/// let space = Space::new(dome.points(), Metric::Euclidean, &progress)?;
/// let graph = Graph::epsilon_ball(&space, 0.2, Kernel::Uniform, &progress)?;
/// assert_eq!(intrinsic_dimension(&graph)?, 2);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If its edges have no lengths.
pub fn intrinsic_dimension(graph: &Graph) -> Result<usize> {
    if let Some(surface_map) = graph.surface_map() {
        return Ok(surface_map.dimension);
    }
    graph.check_lengths()?;
    let coordinates = graph
        .coordinates()
        .map_or(MOST_WITHOUT_COORDINATES, |points| points.ncols());
    let mut within_radius = 0;
    let mut within_half = 0;
    for node in some_indices(graph.len(), MOST_POINTS) {
        let edges = graph.outgoing().span(node as u32);
        let mut lengths: Vec<f64> = edges.map(|edge| graph.length(node as u32, edge)).collect();
        lengths.retain(|&length| length > 0.0);
        let radius = quantile(&mut lengths, RADIUS_QUANTILE).unwrap_or(0.0);
        let count_within = |radius: f64| lengths.iter().filter(|&&length| length < radius).count();
        within_radius += count_within(radius);
        within_half += count_within(0.5 * radius);
    }
    // In d dimensions, twice the radius holds 2^d times the points.
    let dimension = (within_radius as f64 / within_half as f64).log2();
    Ok((dimension.round() as usize).clamp(1, coordinates))
}

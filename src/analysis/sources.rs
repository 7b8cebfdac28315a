//! Which points distances are measured from: a ball, the rim, or one end of the cloud.

use crate::cloud::{Cloud, Shape, row_of};
use crate::error::ensure;
use crate::graph::{Components, EdgeRule, Graph, NeighbourSearch, Neighbours, Space};
use crate::numeric::{quantile, squared_distance};
use crate::solve::check_source;
use crate::{Progress, Result};
use ndarray::{ArcArray2, Array2, ArrayView2};
use rayon::prelude::*;

/// The centres and their neighbours in the graph, in increasing order. As sources, they spare the
/// p-eikonal solution the spike that a lone point gives it.
///
/// A centre that is joined to over a quarter of the cloud stays alone, since little would be left
/// to measure.
///
/// ```
/// use peikonal::{analysis::neighbour_ball, graph::Graph};
///
/// let chain = Graph::from_edges(10, (0..9).flat_map(|i| [(i, i + 1, 1.0), (i + 1, i, 1.0)]))?;
/// assert_eq!(neighbour_ball(&chain, &[4])?, [3, 4, 5]);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If a centre is out of range.
pub fn neighbour_ball(graph: &Graph, centres: &[usize]) -> Result<Vec<usize>> {
    check_in_range(centres, graph.len())?;
    let numbering = graph.numbering();
    let mut points = centres.to_vec();
    for &centre in centres {
        let edges = graph.merged_edges_from(numbering.node(graph.first_copy(centre)));
        let mut around: Vec<usize> = edges.map(|(other, _)| numbering.point(other)).collect();
        around.retain(|&point| !graph.is_leaf(point));
        if 4 * around.len() <= graph.size_without_leaves()[0] {
            points.extend(around);
        }
    }
    Ok(in_order(points))
}

/// The centres and all points within `radius` of one, in increasing order.
///
/// # Errors
/// If a centre is out of range, or the radius is negative.
pub fn radius_ball(
    space: &Space,
    centres: &[usize],
    radius: f64,
    progress: &Progress,
) -> Result<Vec<usize>> {
    check_in_range(centres, space.len())?;
    ensure!(
        radius >= 0.0,
        "the source radius must be 0 or more, not {radius}"
    );
    let mut points = centres.to_vec();
    for &centre in centres {
        let ball = space.ball(centre, radius, progress)?;
        points.extend(ball.into_iter().map(|(point, _)| point));
    }
    Ok(in_order(points))
}

pub(crate) fn in_order(mut points: Vec<usize>) -> Vec<usize> {
    points.sort_unstable();
    points.dedup();
    points
}

fn check_in_range(sources: &[usize], len: usize) -> Result<()> {
    sources
        .iter()
        .try_for_each(|&source| check_source(source, len))
}

/// The points on the cloud's boundary, in increasing order: those whose neighbours lie to one side.
/// `space` must have been made from `points`. Costs one search for up to 50 neighbours.
///
/// ```
/// use peikonal::graph::{Metric, Space};
/// use peikonal::{Progress, analysis::rim, cloud::Shape};
///
/// let progress = Progress::new();
/// let points = Shape::Disc.sample(2000, 0.0, 1)?.points();
/// let space = Space::new(points.clone(), Metric::Euclidean, &progress)?;
/// let first = points.row(rim(points.view(), &space, &progress)?[0]);
/// assert!(first.dot(&first).sqrt() > 0.85);
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If there is no such point, as on a closed surface, or `space` has another number of points.
pub fn rim(points: ArrayView2<'_, f64>, space: &Space, progress: &Progress) -> Result<Vec<usize>> {
    space.check_len(points.nrows(), "the array")?;
    let k = (space.len() / 20).clamp(8, 50);
    let neighbours = space.nearest_reusing(k, NeighbourSearch::Exact, progress)?;
    let points = points.as_standard_layout().into_owned().into_shared();
    let leans = leans(&points, &neighbours, progress)?;
    let rim = (0..points.nrows())
        .into_par_iter()
        .filter(|&point| is_one_sided(point, &leans, &neighbours))
        .collect();
    unless_empty(rim)
}

fn unless_empty(rim: Vec<usize>) -> Result<Vec<usize>> {
    ensure!(
        !rim.is_empty(),
        "no rim was found: this cloud looks like a closed surface; choose a source instead"
    );
    Ok(rim)
}

/// Each point's mean direction to its neighbours, which is short where they surround it.
fn leans(
    points: &ArcArray2<f64>,
    neighbours: &Neighbours,
    progress: &Progress,
) -> Result<Array2<f64>> {
    let k = neighbours.k().max(1) as f64;
    let mut leans = Array2::<f64>::zeros(points.dim());
    let values = leans.as_slice_mut().unwrap_or_default();
    let rows = values.par_chunks_mut(points.ncols().max(1)).enumerate();
    rows.try_for_each(|(point, lean)| {
        let here = row_of(points, point);
        for (other, distance) in neighbours.of(point) {
            if distance > 0.0 {
                let there = row_of(points, other);
                for axis in 0..lean.len() {
                    lean[axis] += (there[axis] - here[axis]) / distance / k;
                }
            }
        }
        progress.check()
    })?;
    Ok(leans)
}

/// Chance gives single points a lean too, so the neighbours must lean the same way.
fn is_one_sided(point: usize, leans: &Array2<f64>, neighbours: &Neighbours) -> bool {
    const LEAST_SQUARED_LEAN: f64 = 0.1;
    const LEAST_SHARED_LEAN: f64 = 0.1;
    let own = leans.row(point);
    let squared_lean = own.dot(&own);
    let shared: f64 = neighbours
        .of(point)
        .map(|(other, _)| leans.row(other).dot(&own))
        .sum();
    let mean_shared = shared / neighbours.k().max(1) as f64;
    squared_lean > LEAST_SQUARED_LEAN && mean_shared > LEAST_SHARED_LEAN * squared_lean.sqrt()
}

/// The paper's rim, the points within ε of the true one; `None` unless there is an ε and the shape
/// has a rim.
pub(crate) fn rim_of_shape(
    shape: Shape,
    cloud: &Cloud,
    rule: EdgeRule,
) -> Result<Option<Vec<usize>>> {
    let EdgeRule::Epsilon(epsilon) = rule else {
        return Ok(None);
    };
    let mut rim = Vec::new();
    for point in 0..cloud.len() {
        match shape.distance_to_rim(cloud.point(point)) {
            None => return Ok(None),
            Some(distance) if distance <= epsilon => rim.push(point),
            Some(_) => {}
        }
    }
    unless_empty(rim).map(Some)
}

/// A point of the largest connected part to measure from when none is chosen: a shape's own start,
/// or else one that is far out, but not among the very furthest, which may be strays.
pub(crate) fn one_end(cloud: &Cloud, components: &Components, shape: Option<Shape>) -> usize {
    const FAR_OUT: f64 = 0.98;
    match shape.and_then(Shape::starting_place) {
        Some(start) => point_at_rank(cloud, components, &start[..cloud.dimensions()], 0.0),
        None => {
            let [centroid, ..] = cloud.centroid_and_bounds(Cloud::point);
            point_at_rank(cloud, components, &centroid, FAR_OUT)
        }
    }
}

/// The point of the largest part that this share of the part is nearer to `place` than.
fn point_at_rank(cloud: &Cloud, components: &Components, place: &[f64], share: f64) -> usize {
    let largest_part = || (0..cloud.len()).filter(|&point| components.of(point) == 0);
    let squared_to = |point: usize| squared_distance(cloud.point(point), place);
    let mut squared: Vec<f64> = largest_part().map(squared_to).collect();
    let wanted = quantile(&mut squared, share);
    largest_part()
        .find(|&point| Some(squared_to(point)) == wanted)
        .unwrap_or(0)
}

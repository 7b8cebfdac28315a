//! What holds of every length on a surface: a guest has its host's, and none is below the straight line.

use crate::graph::{Chart, Graph, Locator, position_of};
use crate::{Progress, Result};
use rayon::prelude::*;

/// `values` are in point order.
pub(super) fn share_with_guests(graph: &Graph, chart: &Chart, values: &mut [f64]) {
    let numbering = graph.numbering();
    for guest in &chart.guests {
        values[numbering.point(guest.node)] = values[numbering.point(guest.host)];
    }
}

/// Smoothing the noise away, and the p-eikonal average, can each fall a little short of it.
pub(super) fn raise_to_straight_line(
    graph: &Graph,
    sources: &[usize],
    values: &mut [f64],
    progress: &Progress,
) -> Result<()> {
    let points = graph.coordinates()?;
    let numbering = graph.numbering();
    let source_nodes = sources.iter().map(|&source| numbering.node(source));
    let locator = Locator::new(source_nodes, |node| position_of(points, node));
    values
        .par_iter_mut()
        .enumerate()
        .try_for_each(|(point, value)| {
            if let Some(nearest) = locator.nearest(position_of(points, numbering.node(point))) {
                *value = value.max(nearest.distance);
            }
            progress.check()
        })
}

//! What holds of every length on a surface: a guest has its host's, and none is below the straight line.

use crate::error::ensure;
use crate::graph::{Chart, Graph, Locator, distance, position_of};
use crate::{Progress, Result};
use rayon::prelude::*;

/// The node where a length from `source` enters the surface, and how long it is by then: a stray
/// source is first joined to its host by the straight line.
pub(super) fn entry(graph: &Graph, source: usize) -> Result<(u32, f64)> {
    ensure!(
        source < graph.len(),
        "a source is out of range: the graph has {} points, counted from 0",
        graph.len()
    );
    let node = graph.numbering().node(source);
    let Some(chart) = graph.chart() else {
        return Ok((node, 0.0));
    };
    let host = chart.host_of(node);
    Ok((host, distance(graph.coordinates()?, node, host)))
}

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
                // A copy of a source is at 0, even where that is a stray and has a host further on.
                let is_at_source = nearest.distance == 0.0;
                *value = if is_at_source {
                    0.0
                } else {
                    value.max(graph.straight_length(nearest.distance))
                };
            }
            progress.check()
        })
}

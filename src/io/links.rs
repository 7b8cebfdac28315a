//! The edges that a file gave, and the graph that they make on a cloud.

use crate::cloud::Cloud;
use crate::error::ensure;
use crate::graph::{Graph, Kernel, Neighbours};
use crate::words::count;
use crate::{Progress, Result};
use std::sync::Arc;

const DEFAULT_K: usize = 20;
/// A cost of 0 counts as this share of the largest, so that its weight is finite.
const LEAST_COST: f64 = 1e-12;

/// An edge from one data row to another.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Edge {
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) value: f64,
}

impl Edge {
    /// How many rows there must be for both ends to exist.
    pub(super) fn rows_needed(&self) -> usize {
        self.from.max(self.to) + 1
    }

    pub(super) fn reversed(self) -> Self {
        Self {
            from: self.to,
            to: self.from,
            value: self.value,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum EdgeValues {
    /// Weights. Repeated edges add up.
    Strengths,
    /// Lengths, whose inverses are the weights. Of repeated edges the cheapest counts.
    Costs,
}

/// Edges that a file gave, between data rows.
#[derive(Debug, Clone)]
pub(crate) enum Links {
    Edges {
        len: usize,
        edges: Arc<Vec<Edge>>,
        values: EdgeValues,
    },
    Neighbours(Arc<Neighbours>),
    /// Every other row is a neighbour.
    Distances(Arc<Neighbours>),
    /// A caller's own, between points.
    Graph(Graph),
}

impl Links {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Edges { len, .. } => *len,
            Self::Neighbours(lists) | Self::Distances(lists) => lists.len(),
            Self::Graph(graph) => graph.len(),
        }
    }

    /// The rows that an edge of a list starts or ends at, in order.
    pub(super) fn used_rows(&self) -> Vec<usize> {
        let Self::Edges { edges, .. } = self else {
            return (0..self.len()).collect();
        };
        let mut rows: Vec<usize> = edges.iter().flat_map(|edge| [edge.from, edge.to]).collect();
        rows.sort_unstable();
        rows.dedup();
        rows
    }

    /// How many of the stored neighbours make the graph, unless the caller says.
    pub(super) fn usual_k(&self) -> usize {
        const FEWEST: usize = 3;
        match self {
            // A graph that joins all to all would follow no shape.
            Self::Distances(lists) => (lists.len() / 6).clamp(FEWEST, DEFAULT_K),
            _ => DEFAULT_K,
        }
    }

    /// The graph on `cloud`, which came from `rows` data rows. Edges at a skipped row are dropped
    /// with it. `k` and `kernel` apply to stored neighbours only, whose lists come back too.
    pub(crate) fn graph(
        &self,
        cloud: &Cloud,
        rows: usize,
        k: Option<usize>,
        kernel: Kernel,
        progress: &Progress,
    ) -> Result<(Graph, Option<Arc<Neighbours>>)> {
        match self {
            Self::Neighbours(lists) | Self::Distances(lists) => {
                let lists = lists_among(lists, cloud, rows)?;
                let is_complete = matches!(self, Self::Distances(_));
                ensure!(
                    k.is_none_or(|k| k > 0 && (is_complete || k <= lists.k())),
                    "only 1 to {} neighbours can be taken from the stored ones; \
                     use a k in that range",
                    lists.k()
                );
                let nearest = lists.truncated(k.unwrap_or(self.usual_k()));
                let graph = Graph::k_nearest(&nearest, kernel, progress)?;
                Ok((graph, Some(lists)))
            }
            Self::Edges { len, edges, values } => {
                ensure!(
                    *len <= rows,
                    "the edges name row {}, and the cloud has rows 0 to {}; \
                     edge lists count from 0",
                    len - 1,
                    rows - 1
                );
                progress.begin("Building the graph", 1)?;
                Ok((graph_of_edges(edges, *values, cloud)?, None))
            }
            Self::Graph(graph) => Ok((graph.clone(), None)),
        }
    }
}

/// Lists by row, as lists among the points of `cloud`, which came from `rows` data rows. All are
/// cut to the shortest.
fn lists_among(lists: &Arc<Neighbours>, cloud: &Cloud, rows: usize) -> Result<Arc<Neighbours>> {
    if lists.len() == cloud.len() {
        return Ok(lists.clone());
    }
    ensure!(
        lists.len() == rows,
        "the stored neighbours are for {} points and the cloud has {}; give the matching file",
        count(lists.len()),
        count(cloud.len())
    );
    let list_of = |point: usize| {
        let listed = lists.of(cloud.row(point));
        listed.filter_map(|(row, distance)| Some((cloud.index_of_row(row)? as u32, distance)))
    };
    let points = 0..cloud.len();
    let lengths = points.clone().map(|point| list_of(point).count());
    let k = lengths.min().unwrap_or(0);
    ensure!(
        k > 0,
        "a point is left with none of its stored neighbours; keep more points"
    );
    let (nodes, distances) = points.flat_map(|point| list_of(point).take(k)).unzip();
    Ok(Arc::new(Neighbours::from_lists(k, nodes, distances)))
}

fn graph_of_edges(edges: &[Edge], values: EdgeValues, cloud: &Cloud) -> Result<Graph> {
    let between_points = edges.iter().filter_map(|edge| {
        let from = cloud.index_of_row(edge.from)?;
        let to = cloud.index_of_row(edge.to)?;
        Some((from, to, edge.value))
    });
    let mut graph = match values {
        EdgeValues::Strengths => Graph::from_edges(cloud.len(), between_points)?,
        EdgeValues::Costs => Graph::from_edges(cloud.len(), as_weights(between_points.collect()))?,
    };
    if cloud.dimensions() > 0 {
        graph = graph.with_coordinates(cloud.points())?;
    }
    if values == EdgeValues::Costs {
        graph = graph.with_costs_as_lengths();
    }
    Ok(graph)
}

fn as_weights(mut edges: Vec<(usize, usize, f64)>) -> Vec<(usize, usize, f64)> {
    edges.sort_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(a.2.total_cmp(&b.2)));
    edges.dedup_by_key(|&mut (from, to, _)| (from, to));
    let largest = edges.iter().map(|edge| edge.2).fold(0.0, f64::max);
    let least = if largest > 0.0 {
        LEAST_COST * largest
    } else {
        LEAST_COST
    };
    for (_, _, value) in &mut edges {
        *value = 1.0 / value.max(least);
    }
    edges
}

//! The edges that a file gave, and the graph that they make on a cloud.

use crate::cloud::Cloud;
use crate::error::ensure;
use crate::graph::{Graph, Kernel, Neighbours};
use crate::words::count;
use crate::{Progress, Result};
use std::sync::Arc;

/// How many of the stored neighbours make the graph, unless the caller says.
pub(super) const DEFAULT_K: usize = 20;

/// An edge from one data row to another.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Edge {
    pub(super) from: u32,
    pub(super) to: u32,
    pub(super) weight: f64,
}

impl Edge {
    /// How many rows there must be for both ends to exist.
    pub(super) fn rows_needed(&self) -> u64 {
        u64::from(self.from.max(self.to)) + 1
    }

    pub(super) fn reversed(self) -> Self {
        Self {
            from: self.to,
            to: self.from,
            weight: self.weight,
        }
    }
}

/// Edges that a file gave, between data rows.
#[derive(Debug, Clone)]
pub(crate) enum Links {
    Edges {
        len: usize,
        edges: Arc<Vec<Edge>>,
    },
    Neighbours(Arc<Neighbours>),
    /// A caller's own, between points.
    Graph(Graph),
}

impl Links {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Edges { len, .. } => *len,
            Self::Neighbours(neighbours) => neighbours.len(),
            Self::Graph(graph) => graph.len(),
        }
    }

    /// The graph on `cloud`, which came from `rows` data rows. Edges at a skipped row are dropped
    /// with it. `k` and `kernel` apply to stored neighbours only.
    pub(crate) fn graph(
        &self,
        cloud: &Cloud,
        rows: usize,
        k: Option<usize>,
        kernel: Kernel,
        progress: &Progress,
    ) -> Result<Graph> {
        match self {
            Self::Neighbours(neighbours) => {
                check_neighbours(neighbours, cloud, k)?;
                let nearest = neighbours.truncated(k.unwrap_or(DEFAULT_K));
                Graph::k_nearest(&nearest, kernel, progress)
            }
            Self::Graph(graph) => Ok(graph.clone()),
            Self::Edges { len, edges } => {
                ensure!(
                    *len <= rows,
                    "the edges name row {}, and the cloud has rows 0 to {}; \
                     edge lists count from 0",
                    len - 1,
                    rows - 1
                );
                progress.begin("Building the graph", 1)?;
                graph_of_edges(edges, cloud)
            }
        }
    }
}

fn check_neighbours(neighbours: &Neighbours, cloud: &Cloud, k: Option<usize>) -> Result<()> {
    ensure!(
        neighbours.len() == cloud.len(),
        "the stored neighbours are for {} points and the cloud has {}; give the matching file",
        count(neighbours.len()),
        count(cloud.len())
    );
    ensure!(
        k.is_none_or(|k| (1..=neighbours.k()).contains(&k)),
        "only 1 to {} neighbours can be taken from the stored ones; use a k in that range",
        neighbours.k()
    );
    Ok(())
}

fn graph_of_edges(edges: &[Edge], cloud: &Cloud) -> Result<Graph> {
    let between_points = edges.iter().filter_map(|edge| {
        let from = cloud.index_of_row(edge.from as usize)?;
        let to = cloud.index_of_row(edge.to as usize)?;
        Some((from, to, edge.weight))
    });
    let graph = Graph::from_edges(cloud.len(), between_points)?;
    if cloud.dimensions() == 0 {
        Ok(graph)
    } else {
        graph.with_coordinates(cloud.points())
    }
}

//! Lengths from one source after another, on one graph.

use super::extent::Extent;
use super::field::{DistanceField, Measure};
use super::slope::Planes;
use super::starts::Starts;
use crate::analysis::necks::DecidedGraph;
use crate::graph::Graph;
use crate::solve::{EdgeCost, Method};
use crate::{Progress, Result};
use std::ops::ControlFlow;

pub(crate) struct LengthSolver {
    graph: Graph,
    method: Method,
    dimension: usize,
    planes: Option<Planes>,
}

impl LengthSolver {
    /// On the edges of `decided` that `method` takes.
    pub(crate) fn new(
        decided: &DecidedGraph,
        method: Method,
        dimension: usize,
        progress: &Progress,
    ) -> Result<Self> {
        let (mut graph, mut planes) = (decided.through.clone(), None);
        if DecidedGraph::goes_round(method, true) {
            // Or each solve would merge the added edges again.
            graph = decided.round.merged()?;
            planes = Some(Planes::for_reuse(&graph, dimension, progress)?);
        }
        Ok(Self {
            graph,
            method,
            dimension,
            planes,
        })
    }

    /// Dijkstra's, round the necks.
    pub(crate) fn shortest_round(decided: &DecidedGraph, dimension: usize) -> Self {
        Self {
            graph: decided.round.clone(),
            method: Method::Dijkstra(EdgeCost::Length),
            dimension,
            planes: None,
        }
    }

    /// `shortest` are those of [`Self::shortest_round`] from the same sources, if they are known.
    pub(crate) fn solve(
        &self,
        sources: &[usize],
        shortest: Option<&DistanceField>,
        progress: &Progress,
    ) -> Result<DistanceField> {
        let measure = Measure::Length {
            dimension: self.dimension,
            shortest,
            planes: self.planes.as_ref(),
        };
        DistanceField::solve(
            &self.graph,
            self.method,
            measure,
            &Starts::at(sources.to_vec()),
            Extent::All,
            &progress.quiet(),
            &mut |_| ControlFlow::Continue(()),
        )
    }
}

//! Lengths from one source after another, on one graph.

use super::field::{DistanceField, Measure};
use super::starts::Starts;
use crate::analysis::necks::DecidedGraph;
use crate::graph::Graph;
use crate::solve::{EdgeCost, Method};
use crate::{Progress, Result};
use std::ops::ControlFlow;

#[derive(Debug, Clone)]
pub(crate) struct LengthSolver {
    graph: Graph,
    method: Method,
    dimension: usize,
}

impl LengthSolver {
    /// On the edges of `decided` that `method` takes.
    pub(crate) fn new(decided: &DecidedGraph, method: Method, dimension: usize) -> Result<Self> {
        // Or each solve would merge the added edges again.
        let graph = match DecidedGraph::goes_round(method, true) {
            true => decided.round.merged()?,
            false => decided.through.clone(),
        };
        Ok(Self {
            graph,
            method,
            dimension,
        })
    }

    /// Dijkstra's, round the necks.
    pub(crate) fn shortest_round(decided: &DecidedGraph, dimension: usize) -> Self {
        Self {
            graph: decided.round.clone(),
            method: Method::Dijkstra(EdgeCost::Length),
            dimension,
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
            goal: None,
            shortest,
        };
        DistanceField::solve(
            &self.graph,
            self.method,
            measure,
            &Starts::at(sources.to_vec()),
            &progress.quiet(),
            &mut |_| ControlFlow::Continue(()),
        )
    }
}

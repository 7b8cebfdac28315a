//! A finished graph, with how it was made.

use super::{Components, EdgeRule, Graph, GraphRecipe, Kernel, NeighbourSearch, Neighbours};
use crate::words::{counted, significant};
use crate::{Progress, Result};
use std::sync::Arc;
use std::time::Instant;

/// A graph, how it was made, and its connected parts.
#[derive(Debug, Clone)]
pub struct BuiltGraph {
    pub(crate) graph: Graph,
    pub(crate) recipe: GraphRecipe,
    pub(crate) components: Components,
    /// Neighbour lists that were given, which also give the density.
    pub(crate) given_lists: Option<Arc<Neighbours>>,
    /// Of approximate neighbours, on a sample.
    pub(crate) recall: Option<f64>,
    /// How many single edges were added to connect it.
    pub(crate) bridges: usize,
    /// Points that only stand for node numbers which no edge uses.
    pub(crate) idle_points: usize,
    /// When the edges were ready, before the parts were looked for.
    pub(crate) finished: Instant,
}

impl BuiltGraph {
    pub(crate) fn new(graph: Graph, recipe: GraphRecipe, progress: &Progress) -> Result<Self> {
        Ok(Self {
            finished: Instant::now(),
            components: graph.find_components(progress)?,
            graph,
            recipe,
            given_lists: None,
            recall: None,
            bridges: 0,
            idle_points: 0,
        })
    }

    /// The edges.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The rule and the weights that were in fact used.
    pub fn recipe(&self) -> GraphRecipe {
        self.recipe
    }

    /// The connected parts.
    pub fn components(&self) -> &Components {
        &self.components
    }

    /// If the neighbours are approximate, the share of the true ones that were found for a sample
    /// of the points.
    pub fn neighbour_recall(&self) -> Option<f64> {
        self.recall
    }

    /// The search that found its neighbours, which a density or a wider graph uses too.
    pub(crate) fn search(&self) -> NeighbourSearch {
        match self.recall {
            Some(_) => NeighbourSearch::Approximate,
            None => NeighbourSearch::Exact,
        }
    }

    pub(crate) fn mean_neighbours(&self) -> f64 {
        let [points, edges] = self.graph.size_without_leaves();
        edges as f64 / points as f64
    }

    pub(crate) fn description(&self) -> String {
        let kernel = match self.recipe.kernel {
            Kernel::Uniform => "uniform",
            Kernel::Gaussian => "gaussian",
        };
        let rule = match self.recipe.rule {
            EdgeRule::Epsilon(epsilon) => format!("ε = {}, {kernel}", significant(epsilon, 6)),
            EdgeRule::Nearest(k) => format!("{k} nearest, {kernel}"),
            EdgeRule::Surface
                if self
                    .graph
                    .surface_map()
                    .is_some_and(|surface_map| surface_map.is_parted_by_normals) =>
            {
                "along the surface, whose sides the file's normals tell apart".to_owned()
            }
            EdgeRule::Surface => "along the surface".to_owned(),
            EdgeRule::Faces => "across the faces".to_owned(),
            EdgeRule::Given => "edges from the file".to_owned(),
        };
        match self.bridges {
            0 => rule,
            bridges => format!("{rule}, and {}", counted(bridges, "bridge")),
        }
    }

    /// A sentence that says so, if the graph is in pieces.
    pub(crate) fn pieces_warning(&self) -> Option<String> {
        let pieces = self.components.count() - self.idle_points;
        if pieces < 2 {
            return None;
        }
        let outside = self.graph.len() - self.idle_points - self.components.sizes()[0];
        Some(format!(
            "The graph is in {}, with {} outside the largest",
            counted(pieces, "piece"),
            counted(outside, "point")
        ))
    }
}

//! When a file's own edges serve as the graph.

use super::dataset::Dataset;
use super::links::{EdgeValues, Links};
use crate::graph::{BuiltGraph, EdgeRule, GraphOptions, GraphRecipe, Kernel};
use crate::numeric::mean_and_deviation;
use crate::{Progress, Result};

impl Dataset {
    /// The graph from the file's own edges, unless it has none or the options ask for other ones.
    pub(crate) fn own_graph(
        &self,
        options: &GraphOptions,
        progress: &Progress,
    ) -> Result<Option<BuiltGraph>> {
        let Some(links) = &self.links else {
            return Ok(None);
        };
        let serves = match (options.rule, links) {
            (None | Some(EdgeRule::Given), _) => true,
            (Some(EdgeRule::Nearest(k)), Links::Neighbours(stored)) => {
                k <= stored.k() || self.cloud.dimensions() == 0
            }
            (Some(EdgeRule::Nearest(_)), Links::Distances(_)) => true,
            _ => false,
        };
        if !serves {
            return Ok(None);
        }
        self.graph_from(links, options, progress).map(Some)
    }

    /// The graph that `links`, which may be from another file, make on these points.
    pub(crate) fn graph_from(
        &self,
        links: &Links,
        options: &GraphOptions,
        progress: &Progress,
    ) -> Result<BuiltGraph> {
        let k = match options.rule {
            Some(EdgeRule::Nearest(k)) => Some(k),
            _ => None,
        };
        let kernel = options.kernel.unwrap_or(Kernel::Gaussian);
        let rows = self.row_count();
        let build = |k: Option<usize>| -> Result<BuiltGraph> {
            let (graph, given_lists) = links.graph(&self.cloud, rows, k, kernel, progress)?;
            let rule = match &given_lists {
                Some(lists) => EdgeRule::Nearest(k.unwrap_or(links.usual_k()).min(lists.k())),
                None => EdgeRule::Given,
            };
            Ok(BuiltGraph {
                given_lists,
                idle_points: self.idle_points,
                ..BuiltGraph::new(graph, GraphRecipe { rule, kernel }, progress)?
            })
        };
        let mut built = build(k)?;
        let stored = built.given_lists.as_ref().map_or(0, |lists| lists.k());
        while let EdgeRule::Nearest(k) = built.recipe.rule
            && options.until_connected
            && !options.without_bridges
            && built.components.count() > 1
            && k < stored
        {
            built = build(Some((k * 3 / 2 + 1).min(stored)))?;
        }
        Ok(built)
    }

    /// Whether the file gives costs or distances, rather than places.
    pub(crate) fn has_stated_lengths(&self) -> bool {
        match &self.links {
            Some(Links::Edges { values, .. }) => *values == EdgeValues::Costs,
            links => matches!(links, Some(Links::Distances(_))),
        }
    }

    /// Whether this is a network without positions, in which a few nodes have most of the edges.
    pub(crate) fn has_hubs(&self) -> bool {
        /// Of the numbers of edges at a node: their deviation over their mean. Road maps and
        /// neighbour graphs stay below this, and networks of people or links lie above.
        const UNEVEN: f64 = 0.7;
        let mut degrees = vec![0.0; self.cloud.len()];
        match &self.links {
            _ if self.cloud.dimensions() > 0 => return false,
            Some(Links::Edges { edges, .. }) => {
                let ends = edges.iter().flat_map(|edge| [edge.from, edge.to]);
                for point in ends.filter_map(|row| self.cloud.index_of_row(row)) {
                    degrees[point] += 1.0;
                }
            }
            Some(Links::Graph(graph)) => {
                for point in graph.edges().flat_map(|(from, to, _)| [from, to]) {
                    degrees[point] += 1.0;
                }
            }
            _ => return false,
        }
        degrees.retain(|&degree| degree > 0.0);
        let (mean, deviation) = mean_and_deviation(&degrees);
        deviation > UNEVEN * mean
    }

    /// Whether each class must take its part of the whole graph, rather than get one of its own
    /// points.
    pub(crate) fn classes_share_its_graph(&self, options: &GraphOptions) -> bool {
        let wants_given_edges = matches!(options.rule, None | Some(EdgeRule::Given));
        self.cloud.dimensions() == 0 || (wants_given_edges && self.links.is_some())
    }
}

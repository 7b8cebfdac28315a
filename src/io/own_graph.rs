//! When a file's own edges serve as the graph.

use super::dataset::Dataset;
use super::links::{DEFAULT_K, Links};
use crate::graph::{BuiltGraph, EdgeRule, GraphOptions, GraphRecipe, Kernel};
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
        let kernel = options.kernel.unwrap_or(Kernel::Gaussian);
        let k = match options.rule {
            Some(EdgeRule::Nearest(k)) => Some(k),
            _ => None,
        };
        let graph = links.graph(&self.cloud, self.row_count(), k, kernel, progress)?;
        let mut recipe = GraphRecipe {
            rule: EdgeRule::Given,
            kernel,
        };
        let mut given_lists = None;
        if let Links::Neighbours(stored) = links {
            recipe.rule = EdgeRule::Nearest(k.unwrap_or(DEFAULT_K).min(stored.k()));
            given_lists = Some(stored.clone());
        }
        Ok(BuiltGraph {
            given_lists,
            ..BuiltGraph::new(graph, recipe, progress)?
        })
    }

    /// Whether each class must take its part of the whole graph, rather than get one of its own
    /// points.
    pub(crate) fn classes_share_its_graph(&self, options: &GraphOptions) -> bool {
        let wants_given_edges = matches!(options.rule, None | Some(EdgeRule::Given));
        self.cloud.dimensions() == 0 || (wants_given_edges && self.links.is_some())
    }
}

//! Wrong edges, laid over a graph without copying it.

use super::Graph;
use super::added::AddedEdge;
use crate::error::ensure;
use crate::numeric::{Stream, generator};
use crate::{Result, limits};
use rand::RngExt;

/// `count` pairs of distinct points, drawn uniformly from `len` points.
/// For one seed, a longer list starts with the shorter one. Empty if `len` is below 2.
pub fn random_edges(len: usize, count: usize, seed: u64) -> Vec<[usize; 2]> {
    if len < 2 {
        return Vec::new();
    }
    let mut random = generator(seed, Stream::Corruption);
    let mut pairs = Vec::with_capacity(count);
    for _ in 0..count {
        let first = random.random_range(0..len as u64);
        // One of the other points: the draw skips over `first`.
        let drawn = random.random_range(0..len as u64 - 1);
        let second = drawn + u64::from(drawn >= first);
        pairs.push([first as usize, second as usize]);
    }
    pairs
}

impl Graph {
    /// This graph with `weight` added between each pair of points, in both directions.
    /// The built edges are shared, not copied.
    ///
    /// Where Dijkstra's cost is length, an added edge costs the median length of the built ones:
    /// it stands for two points that were wrongly taken to be neighbours.
    ///
    /// ```
    /// use peikonal::graph::{Graph, random_edges};
    ///
    /// let empty = Graph::from_edges(100, [])?;
    /// assert_eq!(empty.with_added_edges(&random_edges(100, 3, 7), 1.0)?.edge_count(), 6);
    /// # Ok::<(), peikonal::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `weight` is not positive, or a pair is not two distinct points of the graph.
    pub fn with_added_edges(&self, pairs: &[[usize; 2]], weight: f64) -> Result<Self> {
        ensure!(
            weight > 0.0 && weight.is_finite(),
            "the weight of added edges must be above 0, not {weight}"
        );
        limits::at_most(pairs.len() as u64, limits::ADDED_EDGES, "added edges")?;
        let rows = self.outgoing();
        let mut edges = Vec::new();
        for &[a, b] in pairs {
            ensure!(
                a != b && a.max(b) < self.len(),
                "cannot add an edge from {a} to {b} in a graph of {} points",
                self.len()
            );
            let [a, b] = [a, b].map(|point| self.numbering().node(point));
            for [from, to] in [[a, b], [b, a]] {
                let built_weight = rows.find(from, to).map_or(0.0, |edge| rows.weight(edge));
                edges.push(AddedEdge {
                    from,
                    to,
                    weight,
                    built_weight,
                });
            }
        }
        Ok(self.with_added(self.added().with(&edges, self.len())))
    }
}

/// Random wrong edges, to see what withstands them.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Corruption {
    /// How many; by default none.
    pub edges: usize,
    /// The weight of each; by default 1.
    pub weight: f64,
}

impl Default for Corruption {
    fn default() -> Self {
        Self {
            edges: 0,
            weight: 1.0,
        }
    }
}

/// A graph with its added edges.
pub(crate) struct CorruptedGraph {
    pub(crate) graph: Graph,
    pub(crate) added: Vec<[usize; 2]>,
}

impl Corruption {
    pub(crate) fn apply(self, clean: &Graph, seed: u64) -> Result<CorruptedGraph> {
        let count = limits::at_most(self.edges as u64, limits::ADDED_EDGES, "added edges")?;
        let mut added = random_edges(clean.len(), count, seed);
        for end in added.as_flattened_mut() {
            *end = clean.first_copy(*end);
        }
        added.retain(|[a, b]| a != b);
        let graph = clean.with_added_edges(&added, self.weight)?;
        Ok(CorruptedGraph { graph, added })
    }
}

//! Wrong edges, laid over a graph without copying it.

use super::Graph;
use crate::error::ensure;
use crate::numeric::{Stream, generator};
use crate::{Result, limits};
use rand::RngExt;
use std::sync::Arc;

/// `count` pairs of distinct points, drawn uniformly from `len` points.
/// For one seed, a longer list starts with the shorter one. Empty if `len` is below 2.
pub fn random_edges(len: usize, count: usize, seed: u64) -> Vec<[usize; 2]> {
    let mut random = generator(seed, Stream::Corruption);
    let pair = |_| {
        let first = random.random_range(0..len as u64);
        let second = random.random_range(0..len as u64 - 1);
        [
            first as usize,
            (second + u64::from(second >= first)) as usize,
        ]
    };
    (0..if len < 2 { 0 } else { count }).map(pair).collect()
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct AddedEdge {
    from: u32,
    pub(crate) to: u32,
    pub(crate) weight: f64,
    /// The weight of the built edge from `from` to `to` that this one lies on, or 0.
    pub(crate) built_weight: f64,
}

#[derive(Debug, Default)]
pub(crate) struct AddedEdges {
    /// Both directions of each, sorted.
    edges: Vec<AddedEdge>,
    /// One bit per node, so that the many nodes without an added edge cost no search.
    touched: Vec<u64>,
}

impl AddedEdges {
    fn new(sorted: Vec<AddedEdge>, node_count: usize) -> Self {
        let mut touched = vec![0u64; node_count.div_ceil(64)];
        sorted
            .iter()
            .for_each(|edge| touched[edge.from as usize / 64] |= 1 << (edge.from % 64));
        Self {
            edges: sorted,
            touched,
        }
    }

    /// The edges among `nodes`, under a numbering that keeps their order.
    pub(super) fn renumbered(
        &self,
        nodes: impl Iterator<Item = u32>,
        new_node: impl Fn(u32) -> Option<u32>,
        node_count: usize,
    ) -> Self {
        let moved = |edge: &AddedEdge| {
            Some(AddedEdge {
                from: new_node(edge.from)?,
                to: new_node(edge.to)?,
                ..*edge
            })
        };
        Self::new(
            nodes
                .flat_map(|node| self.at(node))
                .filter_map(moved)
                .collect(),
            node_count,
        )
    }

    #[inline(always)]
    pub(crate) fn at(&self, node: u32) -> &[AddedEdge] {
        if self
            .touched
            .get(node as usize / 64)
            .is_none_or(|bits| bits >> (node % 64) & 1 == 0)
        {
            return &[];
        }
        let rest = &self.edges[self.edges.partition_point(|edge| edge.from < node)..];
        &rest[..rest.iter().take_while(|edge| edge.from == node).count()]
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }

    pub(super) fn new_edge_count(&self) -> usize {
        self.edges
            .iter()
            .filter(|edge| edge.built_weight == 0.0)
            .count()
    }

    pub(super) fn without(&self, cut: &[[u32; 2]]) -> Self {
        let kept = self
            .edges
            .iter()
            .filter(|edge| cut.binary_search(&[edge.from, edge.to]).is_err());
        Self {
            edges: kept.copied().collect(),
            touched: self.touched.clone(),
        }
    }
}

impl Graph {
    /// This graph with `weight` added between each pair of points, in both directions. The built edges are shared, not copied.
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
        let mut edges = self.added.edges.clone();
        for &[a, b] in pairs {
            ensure!(
                a != b && a.max(b) < self.len(),
                "cannot add an edge from {a} to {b} in a graph of {} points",
                self.len()
            );
            for [from, to] in
                [[a, b], [b, a]].map(|pair| pair.map(|point| self.numbering().node(point)))
            {
                let built_weight = self
                    .outgoing()
                    .row(from)
                    .find(|edge| edge.0 == to)
                    .map_or(0.0, |edge| edge.1);
                edges.push(AddedEdge {
                    from,
                    to,
                    weight,
                    built_weight,
                });
            }
        }
        edges.sort_by_key(|edge| (edge.from, edge.to));
        edges.dedup_by(|next, kept| {
            let same = (next.from, next.to) == (kept.from, kept.to);
            kept.weight += if same { next.weight } else { 0.0 };
            same
        });
        Ok(Self {
            base: self.base.clone(),
            added: Arc::new(AddedEdges::new(edges, self.len())),
        })
    }
}

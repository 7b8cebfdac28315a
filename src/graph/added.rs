//! Edges that lie over a graph, so that changing them copies nothing of it.

#[derive(Debug, Clone, Copy)]
pub(crate) struct AddedEdge {
    pub(super) from: u32,
    pub(crate) to: u32,
    pub(crate) weight: f64,
    /// The weight of the built edge from `from` to `to` that this one lies on, or 0.
    pub(crate) built_weight: f64,
}

impl AddedEdge {
    /// Whether no built edge lies under this one.
    pub(crate) fn is_new(&self) -> bool {
        self.built_weight == 0.0
    }

    fn ends(&self) -> [u32; 2] {
        [self.from, self.to]
    }
}

/// The weight of the edge that leads to `to`, among those of one node.
#[inline]
pub(super) fn weight_to(edges: &[AddedEdge], to: u32) -> Option<f64> {
    Some(edges.iter().find(|edge| edge.to == to)?.weight)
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
        for edge in &sorted {
            touched[edge.from as usize / 64] |= 1 << (edge.from % 64);
        }
        Self {
            edges: sorted,
            touched,
        }
    }

    /// The edges that leave `node`.
    #[inline(always)]
    pub(crate) fn at(&self, node: u32) -> &[AddedEdge] {
        let word = self.touched.get(node as usize / 64);
        if word.is_none_or(|bits| bits >> (node % 64) & 1 == 0) {
            return &[];
        }
        let first = self.edges.partition_point(|edge| edge.from < node);
        let rest = &self.edges[first..];
        let count = rest.iter().take_while(|edge| edge.from == node).count();
        &rest[..count]
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }

    pub(super) fn new_edge_count(&self) -> usize {
        self.edges.iter().filter(|edge| edge.is_new()).count()
    }

    /// These edges and `more`. Repeated edges add their weights.
    pub(super) fn with(&self, more: &[AddedEdge], node_count: usize) -> Self {
        let mut edges = [&self.edges, more].concat();
        edges.sort_by_key(AddedEdge::ends);
        edges.dedup_by(|next, kept| {
            let is_repeat = next.ends() == kept.ends();
            if is_repeat {
                kept.weight += next.weight;
            }
            is_repeat
        });
        Self::new(edges, node_count)
    }

    /// A copy without the edges in the sorted list `cut`.
    pub(super) fn without(&self, cut: &[[u32; 2]]) -> Self {
        let mut edges = self.edges.clone();
        edges.retain(|edge| cut.binary_search(&edge.ends()).is_err());
        Self {
            edges,
            touched: self.touched.clone(),
        }
    }

    /// The edges among the sorted `nodes`, under a numbering that keeps their order.
    pub(super) fn renumbered(&self, nodes: &[u32], new_node: impl Fn(u32) -> Option<u32>) -> Self {
        let mut edges = Vec::new();
        for edge in nodes.iter().flat_map(|&node| self.at(node)) {
            if let Some(from) = new_node(edge.from)
                && let Some(to) = new_node(edge.to)
            {
                edges.push(AddedEdge { from, to, ..*edge });
            }
        }
        Self::new(edges, nodes.len())
    }
}

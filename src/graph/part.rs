//! The graph on some of the points.

use super::{BuiltEdges, Graph, Numbering, Rows};
use ndarray::Axis;
use std::sync::Arc;

/// The graph on some nodes of a whole, with their places and their share of its surface. Its points
/// are numbered as its nodes are.
pub(crate) struct Part {
    pub(crate) graph: Graph,
    renumbering: Renumbering,
}

/// Some nodes, numbered from 0 in the order that they have.
struct Renumbering {
    old_nodes: Vec<u32>,
    /// Counted from 1, and 0 for those that are left out, which then cost no memory.
    new_nodes: Vec<u32>,
}

impl Renumbering {
    fn new(mut old_nodes: Vec<u32>, among: usize) -> Self {
        old_nodes.sort_unstable();
        let mut new_nodes = vec![0; among];
        for (&old, new) in old_nodes.iter().zip(1..) {
            new_nodes[old as usize] = new;
        }
        Self {
            old_nodes,
            new_nodes,
        }
    }

    #[inline]
    fn new_node(&self, old: u32) -> Option<u32> {
        self.new_nodes[old as usize].checked_sub(1)
    }
}

impl Part {
    /// `whole` must be [merged](Graph::merged), and no mesh.
    pub(crate) fn new(whole: &Graph, nodes: Vec<u32>) -> Self {
        let renumbering = Renumbering::new(nodes, whole.len());
        let old_nodes = &renumbering.old_nodes;
        let mut bearings = Vec::new();
        let all_bearings = whole.surface_map().map(|map| &map.bearings);
        let numbering = Numbering::identity(old_nodes.len());
        let mut edges = whole.edges_among(&renumbering, numbering, |edge| {
            bearings.extend(all_bearings.map(|all| all[edge]));
        });
        edges.surface_map = whole
            .surface_map()
            .map(|map| map.part(bearings, |node| renumbering.new_node(node)));
        if !whole.has_given_lengths() {
            edges.lengths = None;
        }
        if let Ok(points) = whole.coordinates() {
            let rows = Vec::from_iter(old_nodes.iter().map(|&node| node as usize));
            edges.coordinates = Some(points.select(Axis(0), &rows).into_shared());
        }
        Self {
            graph: Graph::from_rows(edges).on_globe(whole.globe()),
            renumbering,
        }
    }

    pub(crate) fn node_in_whole(&self, node: u32) -> u32 {
        self.renumbering.old_nodes[node as usize]
    }

    /// The point that a node of the whole is here, if any.
    pub(crate) fn point_at(&self, node_in_whole: u32) -> Option<usize> {
        Some(self.renumbering.new_node(node_in_whole)? as usize)
    }
}

impl Graph {
    /// The edges among `points`, which are renumbered by their place in that list.
    /// Lengths stay as they are in the whole.
    pub(crate) fn part(&self, points: &[usize]) -> Self {
        // The new nodes keep the order that they have in the whole.
        let node_at = |place: &u32| self.numbering().node(points[*place as usize]);
        let mut places: Vec<u32> = (0..points.len() as u32).collect();
        places.sort_by_cached_key(node_at);
        let kept = Renumbering::new(places.iter().map(node_at).collect(), self.len());
        let edges = self.edges_among(&kept, Numbering::new(places), |_| {});
        let added = (self.added()).renumbered(&kept.old_nodes, |node| kept.new_node(node));
        Self::from_rows(edges).with_added(added)
    }

    /// With their lengths. `on_edge` is given the place of each outgoing edge that is kept.
    fn edges_among(
        &self,
        kept: &Renumbering,
        numbering: Numbering,
        mut on_edge: impl FnMut(usize),
    ) -> BuiltEdges {
        let mut lengths = self.check_lengths().is_ok().then(Vec::new);
        let outgoing = rows_among(self.outgoing(), kept, |from, edge| {
            on_edge(edge);
            if let Some(lengths) = &mut lengths {
                lengths.push(self.length(from, edge));
            }
        });
        let is_directed = !self.is_undirected();
        let incoming = is_directed.then(|| rows_among(self.incoming(), kept, |_, _| {}));
        let mut edges = BuiltEdges::new(Arc::new(numbering), outgoing, incoming);
        edges.lengths = lengths;
        edges
    }
}

fn rows_among(rows: &Rows, kept: &Renumbering, mut on_edge: impl FnMut(u32, usize)) -> Rows {
    let most_edges = kept.old_nodes.iter().map(|&node| rows.span(node).len());
    let mut among = Rows::with_capacity(most_edges.sum(), rows.weights.is_some());
    for &from in &kept.old_nodes {
        for edge in rows.span(from) {
            if let Some(to) = kept.new_node(rows.targets[edge]) {
                among.push(to, rows.weight(edge));
                on_edge(from, edge);
            }
        }
        among.end_row();
    }
    among
}

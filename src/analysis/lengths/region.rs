//! A set of nodes that grows hop by hop.

use crate::graph::{Graph, Waypoint};

/// Some nodes, in the order that they were added.
pub(super) struct Region<'a> {
    graph: &'a Graph,
    pub(super) nodes: Vec<u32>,
    is_inside: Vec<bool>,
    /// The neighbours of so many of the first nodes are inside.
    surrounded: usize,
}

impl<'a> Region<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        Self {
            graph,
            nodes: Vec::new(),
            is_inside: vec![false; graph.len()],
            surrounded: 0,
        }
    }

    pub(super) fn add(&mut self, nodes: impl IntoIterator<Item = u32>) {
        let is_new = |&node: &u32| !std::mem::replace(&mut self.is_inside[node as usize], true);
        self.nodes.extend(nodes.into_iter().filter(is_new));
    }

    pub(super) fn add_band(&mut self, path: &[Waypoint], hops: usize) {
        let numbering = self.graph.numbering();
        let corners = path.iter().flat_map(|place| place.corners);
        self.add(corners.map(|point| numbering.node(point)));
        self.grow(hops);
    }

    /// Gives whether it has grown.
    pub(super) fn grow(&mut self, hops: usize) -> bool {
        let (rows, before) = (self.graph.outgoing(), self.nodes.len());
        for _ in 0..hops {
            let layer = self.surrounded..self.nodes.len();
            self.surrounded = layer.end;
            for place in layer {
                self.add(rows.targets[rows.span(self.nodes[place])].iter().copied());
            }
        }
        self.nodes.len() > before
    }
}

//! What is left of the backbone when its narrow places are closed, and how opening them joins it up.

use super::backbone::Backbone;
use crate::graph::UnionFind;
use crate::{Progress, Result};
use std::collections::{HashMap, HashSet, VecDeque};

/// A piece with this many points is a *body*, rather than a stretch of something thin.
const BODY: usize = 300;

pub(super) struct Pieces {
    /// All that open edges connect.
    connected: UnionFind,
    /// The pieces, which only wide places join.
    pieces: UnionFind,
    /// At their roots, the nodes to which opened edges lead from them.
    links: HashMap<u32, Vec<u32>>,
    /// The opened edges that have not joined pieces yet, with their places' widths, the widest first.
    opened: VecDeque<([u32; 2], usize)>,
}

impl Pieces {
    pub(super) fn of(backbone: &Backbone, progress: &Progress) -> Result<Self> {
        let earlier = |node: u32| {
            let around = backbone.around(node).iter().copied();
            around.filter(move |&other| other < node)
        };
        let pieces = UnionFind::of_graph(backbone.len(), progress, earlier)?;
        Ok(Self {
            connected: pieces.clone(),
            pieces,
            links: HashMap::new(),
            opened: VecDeque::new(),
        })
    }

    pub(super) fn are_connected(&mut self, [a, b]: [u32; 2]) -> bool {
        self.connected.root(a) == self.connected.root(b)
    }

    /// The widest places must be opened first.
    pub(super) fn open(&mut self, [a, b]: [u32; 2], width: usize) {
        self.connected.join([a, b]);
        self.opened.push_back(([a, b], width));
        for [from, to] in [[a, b], [b, a]] {
            let piece = self.pieces.root(from);
            self.links.entry(piece).or_default().push(to);
        }
    }

    pub(super) fn join_where_wider_than(&mut self, width: usize) {
        while let Some((ends, _)) = self.opened.pop_front_if(|&mut (_, own)| own > width) {
            if let Some([kept, merged]) = self.pieces.join(ends) {
                let mut more = self.links.remove(&merged).unwrap_or_default();
                let links = self.links.entry(kept).or_default();
                if more.len() > links.len() {
                    std::mem::swap(links, &mut more);
                }
                links.append(&mut more);
            }
        }
    }

    /// Whether the way between two nodes leads over one body, on which each lies or hangs. If not,
    /// it is thin itself, as on a ring of wire, or takes another narrow road between two islands.
    pub(super) fn are_joined_by_a_body(&mut self, ends: [u32; 2]) -> bool {
        let [a, b] = ends.map(|end| self.pieces.root(end));
        let Some(under_a) = self.bodies_under(a, b) else {
            return false;
        };
        let under_b = self.bodies_under(b, a).unwrap_or_default();
        !under_a.is_disjoint(&under_b)
    }

    /// The bodies to which thin pieces lead from `start`. `None` if they lead to a thin `other`.
    fn bodies_under(&mut self, start: u32, other: u32) -> Option<HashSet<u32>> {
        let mut bodies = HashSet::new();
        let mut seen = HashSet::from([start]);
        let mut queue = VecDeque::from([start]);
        while let Some(piece) = queue.pop_front() {
            if self.pieces.size_around(piece) >= BODY {
                bodies.insert(piece);
                continue;
            }
            if piece == other {
                return None;
            }
            for &node in self.links.get(&piece).into_iter().flatten() {
                let next = self.pieces.root(node);
                if seen.insert(next) {
                    queue.push_back(next);
                }
            }
        }
        Some(bodies)
    }
}

//! The graph of a task that names none. It is mended before anything could warn about it.

use super::stages::Stages;
use crate::Result;
use crate::graph::{
    BuiltGraph, EdgeRule, Graph, Kernel, Space, bridge_pieces, denser_defaults,
    joins_separate_sheets,
};
use std::collections::VecDeque;

/// More pieces than this are worth a warning.
const MOST_BRIDGES: usize = 100;
/// The longer a graph is, the more a short cut saves, and the more neighbours it takes to outvote one.
/// A table that is at most so many hops across has enough.
const FEW_HOPS: usize = 5;

/// Between places, a gap is bridged if it is at most so many times a typical point's reach to its
/// tenth neighbour. What lies further off is another thing.
const WIDEST_GAP: f64 = 10.0;

/// What is solved for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    /// These do best with few neighbours, and a gap between classes is a help.
    Labels,
    /// It needs the graph in one piece.
    Depth,
    /// So do these, and enough neighbours to outvote wrong edges.
    Distances,
}

impl Stages<'_> {
    /// Not where the options name a graph; nor for lengths, which must not cross a gap.
    pub(super) fn is_our_choice(&self) -> bool {
        let options = self.graph_options();
        options.rule.is_none() && !options.keeps_plain_default && !self.measures_lengths()
    }

    /// The numbers of nearest neighbours to try, in place of the plain default.
    pub(super) fn ladder(&self, points: usize) -> Vec<usize> {
        match self.goal {
            Goal::Distances => denser_defaults(points, self.dataset.cloud().dimensions()),
            Goal::Labels | Goal::Depth => Vec::new(),
        }
    }

    /// A scan's pieces are separate things. A table's are only clusters.
    pub(super) fn has_only_clusters(&self) -> bool {
        self.is_our_choice() && !self.dataset.cloud().frame.is_scan
    }

    pub(super) fn is_bridged(&self) -> bool {
        self.has_only_clusters() && self.goal != Goal::Labels
    }

    /// `built` as it is, if it has too many pieces or too wide a gap.
    pub(super) fn with_bridges(&self, space: &Space, built: BuiltGraph) -> Result<BuiltGraph> {
        if built.components.count() > 1 + MOST_BRIDGES {
            return Ok(built);
        }
        let mut longest = f64::INFINITY;
        if self.dataset.cloud().holds_places() {
            longest = WIDEST_GAP * space.radius_holding(10, self.progress)?;
        }
        bridge_pieces(space, built, longest, self.progress)
    }

    pub(super) fn may_have_sheets(&self) -> bool {
        self.measures_places() && !self.is_standardised()
    }

    /// A mesh's own edges are too few to outvote wrong ones, so there the user is left to choose.
    pub(super) fn may_follow_the_surface(&self) -> bool {
        self.is_our_choice()
            && self.setup.graph.kernel != Some(Kernel::Gaussian)
            && self.dataset.cloud().faces().is_empty()
    }

    pub(super) fn chosen_graph(&self, space: &Space) -> Result<BuiltGraph> {
        let mut options = self.graph_options();
        let mut denser = self.ladder(space.distinct_len(self.progress)?).into_iter();
        let built = loop {
            if let Some(k) = denser.next() {
                options.rule = Some(EdgeRule::Nearest(k));
                options.kernel.get_or_insert(Kernel::Uniform);
            }
            let built = self.build(space, &options)?;
            if denser.len() == 0 || is_short(&built) {
                break built;
            }
        };
        if self.may_have_sheets()
            && self.may_follow_the_surface()
            && joins_separate_sheets(&built.graph, self.progress)?
        {
            options.rule = Some(EdgeRule::Surface);
            return self.build(space, &options);
        }
        Ok(built)
    }
}

fn is_short(built: &BuiltGraph) -> bool {
    let (far_end, _) = furthest_from(&built.graph, built.graph.nearest_on_surface(0));
    built.components.count() == 1 && furthest_from(&built.graph, far_end).1 <= FEW_HOPS
}

/// A node that takes the most hops to reach, and how many.
fn furthest_from(graph: &Graph, start: u32) -> (u32, usize) {
    let mut is_seen = vec![false; graph.len()];
    is_seen[start as usize] = true;
    let mut queue = VecDeque::from([(start, 0)]);
    let mut last = (start, 0);
    while let Some((node, hops)) = queue.pop_front() {
        last = (node, hops);
        for (other, _) in graph.outgoing().row(node) {
            let other = graph.nearest_on_surface(other);
            if !std::mem::replace(&mut is_seen[other as usize], true) {
                queue.push_back((other, hops + 1));
            }
        }
    }
    last
}

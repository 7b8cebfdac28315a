//! A graph's equal points.
//!
//! If each copy chose its own k nearest, a row with over k copies would find only itself, and which
//! of them another row found would depend on their order. So one of each group has the neighbours.

use super::copies::{Copies, GraphCopies};
use super::{BuiltEdges, Graph, Rows, Space};
use std::sync::Arc;

impl Graph {
    /// The point that stands for this one and its copies.
    pub(crate) fn first_copy(&self, point: usize) -> usize {
        self.copies()
            .map_or(point, |copies| copies.groups.first_of(point))
    }

    /// Whether this is a copy without neighbours of its own.
    pub(crate) fn is_leaf(&self, point: usize) -> bool {
        self.copies().is_some_and(|copies| copies.are_leaves) && self.first_copy(point) != point
    }

    /// Gives equal points one value: that of the one with neighbours, or else their least.
    pub(crate) fn equalise(&self, values: &mut [f64]) {
        match self.copies() {
            Some(copies) if copies.are_leaves => {
                for point in 0..values.len() {
                    values[point] = values[copies.groups.first_of(point)];
                }
            }
            Some(copies) => copies.groups.level(values),
            None => {}
        }
    }

    /// Notes copies that all have neighbours.
    pub(super) fn with_joined_copies(self, groups: Option<Arc<Copies>>) -> Self {
        self.with_copies(groups.map(|groups| GraphCopies {
            groups,
            are_leaves: false,
        }))
    }

    /// The points that have neighbours of their own, and the edges among them.
    pub(crate) fn size_without_leaves(&self) -> [usize; 2] {
        let leaves = self.copies().filter(|copies| copies.are_leaves);
        let leaves = leaves.map_or(0, |copies| self.len() - copies.groups.firsts.len());
        [
            self.len() - leaves,
            self.edge_count().saturating_sub(2 * leaves),
        ]
    }

    /// From this graph on the `groups`, to one on all points of `space`.
    pub(super) fn with_leaves(&self, groups: &Arc<Copies>, space: &Space) -> Self {
        let (own, numbering) = (self.numbering(), &space.numbering);
        let mut leaves = vec![Vec::new(); groups.firsts.len()];
        for point in (0..space.len()).filter(|&point| groups.first_of(point) != point) {
            leaves[groups.group_of(point)].push(numbering.node(point));
        }
        let mut rows = Rows::empty(self.outgoing().weights.is_some());
        for point in (0..space.len() as u32).map(|node| numbering.point(node)) {
            let group = groups.group_of(point);
            if groups.firsts[group] == point {
                for (other, weight) in self.outgoing().row(own.node(group)) {
                    rows.push(numbering.node(groups.firsts[own.point(other)]), weight);
                }
                for &leaf in &leaves[group] {
                    rows.push(leaf, 1.0);
                }
            } else {
                rows.push(numbering.node(groups.firsts[group]), 1.0);
            }
            rows.end_row();
        }
        let mut edges = BuiltEdges::new(numbering.clone(), rows, None);
        edges.coordinates = Some(space.coordinates.clone());
        Self::from_rows(edges).with_copies(Some(GraphCopies {
            groups: groups.clone(),
            are_leaves: true,
        }))
    }

    /// Notes the copies that were found in following a surface.
    pub(super) fn with_copies_on_its_surface(self) -> Self {
        let listed = self.surface_map().map(|map| &map.strays_and_copies[..]);
        let mut copies = listed
            .unwrap_or_default()
            .iter()
            .filter(|one| !one.is_stray)
            .peekable();
        if copies.peek().is_none() {
            return self;
        }
        let numbering = self.numbering();
        let mut first_of = Vec::from_iter(0..self.len());
        for copy in copies {
            first_of[numbering.point(copy.node)] = numbering.point(copy.nearest);
        }
        let groups = Arc::new(Copies::of_firsts(&first_of));
        self.with_copies(Some(GraphCopies {
            groups,
            are_leaves: true,
        }))
    }
}

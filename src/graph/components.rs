//! The connected parts of a graph.

use super::{Graph, UnionFind};
use crate::{Progress, Result};
use std::cmp::Reverse;

/// Which connected part each point is in, ignoring the direction of edges.
/// Parts are numbered from the largest down; of equal ones, that with the lowest point comes first.
#[derive(Debug, Clone)]
pub struct Components {
    of_point: Vec<u32>,
    sizes: Vec<usize>,
}

impl Components {
    /// The number of parts.
    pub fn count(&self) -> usize {
        self.sizes.len()
    }

    /// The number of points in each part.
    pub fn sizes(&self) -> &[usize] {
        &self.sizes
    }

    /// The part that `point` is in.
    ///
    /// # Panics
    /// If there is no such point.
    pub fn of(&self, point: usize) -> usize {
        self.of_point[point] as usize
    }

    /// The points of each part, in order.
    pub(crate) fn members(&self) -> Vec<Vec<usize>> {
        let room = |&size: &usize| Vec::with_capacity(size);
        let mut members: Vec<Vec<usize>> = self.sizes.iter().map(room).collect();
        for (point, &part) in self.of_point.iter().enumerate() {
            members[part as usize].push(point);
        }
        members
    }
}

impl Graph {
    /// Finds the connected parts in about one pass over the edges.
    pub fn components(&self) -> Components {
        self.find_components(&Progress::new())
            .expect("nobody holds this handle to cancel it")
    }

    pub(crate) fn find_components(&self, progress: &Progress) -> Result<Components> {
        let neighbours = |node| self.edges_into(node).map(|(other, _)| other);
        let mut parts = UnionFind::of_graph(self.len(), progress, neighbours)?;
        let root_of_node = Vec::from_iter((0..self.len() as u32).map(|node| parts.root(node)));
        let root_of_point = self.numbering().by_point(&root_of_node);

        let mut is_seen = vec![false; self.len()];
        let mut roots = root_of_point.clone();
        roots.retain(|&root| !std::mem::replace(&mut is_seen[root as usize], true));
        roots.sort_by_key(|&root| Reverse(parts.size_around(root)));
        let mut part_at_root = vec![0; self.len()];
        for (part, &root) in (0..).zip(&roots) {
            part_at_root[root as usize] = part;
        }
        let part_of = |root: u32| part_at_root[root as usize];
        Ok(Components {
            of_point: root_of_point.into_iter().map(part_of).collect(),
            sizes: roots.iter().map(|&root| parts.size_around(root)).collect(),
        })
    }
}

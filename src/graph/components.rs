//! The connected parts of a graph.

use super::Graph;
use crate::{Progress, Result};
use std::cmp::Reverse;

const NODES_BETWEEN_CANCEL_CHECKS: u32 = 4096;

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
        let mut members: Vec<Vec<usize>> = self
            .sizes
            .iter()
            .map(|&size| Vec::with_capacity(size))
            .collect();
        for (point, &part) in self.of_point.iter().enumerate() {
            members[part as usize].push(point);
        }
        members
    }

    /// Numbers the parts, given the node that represents each point's.
    fn from_roots(root_of_point: &[u32]) -> Self {
        let mut size_at_root = vec![0u32; root_of_point.len()];
        let mut roots = Vec::new();
        for &root in root_of_point {
            let root = root as usize;
            if size_at_root[root] == 0 {
                roots.push(root);
            }
            size_at_root[root] += 1;
        }
        roots.sort_by_key(|&root| Reverse(size_at_root[root]));

        let mut part_at_root = vec![0; root_of_point.len()];
        let mut sizes = Vec::with_capacity(roots.len());
        for (part, &root) in roots.iter().enumerate() {
            part_at_root[root] = part as u32;
            sizes.push(size_at_root[root] as usize);
        }
        let of_point = root_of_point
            .iter()
            .map(|&root| part_at_root[root as usize])
            .collect();
        Self { of_point, sizes }
    }
}

/// The representative of `node`'s set in a union-find forest.
pub(crate) fn root(parents: &mut [u32], mut node: u32) -> u32 {
    while parents[node as usize] != node {
        parents[node as usize] = parents[parents[node as usize] as usize];
        node = parents[node as usize];
    }
    node
}

impl Graph {
    /// Finds the connected parts in about one pass over the edges.
    pub fn components(&self) -> Components {
        self.find_components(&Progress::new())
            .expect("nobody holds this handle to cancel it")
    }

    pub(crate) fn find_components(&self, progress: &Progress) -> Result<Components> {
        let root_of_point = self.numbering().by_point(&self.roots(progress)?);
        Ok(Components::from_roots(&root_of_point))
    }

    /// The node that represents each node's part.
    fn roots(&self, progress: &Progress) -> Result<Vec<u32>> {
        let mut parents: Vec<u32> = (0..self.len() as u32).collect();
        for node in 0..self.len() as u32 {
            if node.is_multiple_of(NODES_BETWEEN_CANCEL_CHECKS) {
                progress.check()?;
            }
            let mut own = root(&mut parents, node);
            for (other, _) in self.edges_into(node) {
                if parents[other as usize] != own {
                    let theirs = root(&mut parents, other);
                    parents[own.max(theirs) as usize] = own.min(theirs);
                    own = own.min(theirs);
                }
            }
        }
        let nodes = 0..self.len() as u32;
        Ok(nodes.map(|node| root(&mut parents, node)).collect())
    }
}

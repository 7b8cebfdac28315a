//! The connected parts of a graph.

use super::Graph;
use crate::{Progress, Result};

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
        self.of_point
            .iter()
            .enumerate()
            .for_each(|(point, &part)| members[part as usize].push(point));
        members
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
        let mut parents: Vec<u32> = (0..self.len() as u32).collect();
        for node in 0..self.len() as u32 {
            if node.is_multiple_of(4096) {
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
        let roots: Vec<u32> = (0..self.len() as u32)
            .map(|node| root(&mut parents, node))
            .collect();
        let roots = self.numbering().by_point(&roots);
        let (mut sizes, mut in_order) = (vec![0u32; self.len()], Vec::new());
        for &root in &roots {
            in_order.extend((sizes[root as usize] == 0).then_some(root as usize));
            sizes[root as usize] += 1;
        }
        in_order.sort_by_key(|&root| std::cmp::Reverse(sizes[root]));
        let mut part_of_root = parents;
        in_order
            .iter()
            .zip(0..)
            .for_each(|(&root, part)| part_of_root[root] = part);
        Ok(Components {
            of_point: roots
                .iter()
                .map(|&root| part_of_root[root as usize])
                .collect(),
            sizes: in_order.iter().map(|&root| sizes[root] as usize).collect(),
        })
    }
}

//! The k nearest of the nodes seen so far.

use std::collections::BinaryHeap;

/// A node at some distance. Ordered by that distance, and then by node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Neighbour {
    /// The bits of squared distances sort as the numbers do.
    squared_bits: u64,
    pub(super) node: u32,
}

impl Neighbour {
    #[inline]
    pub(super) fn new(node: u32, squared: f64) -> Self {
        Self {
            squared_bits: squared.to_bits(),
            node,
        }
    }

    #[inline]
    pub(super) fn squared(self) -> f64 {
        f64::from_bits(self.squared_bits)
    }
}

pub(super) struct NearestHeap {
    k: usize,
    best: BinaryHeap<Neighbour>,
}

impl NearestHeap {
    pub(super) fn new(k: usize) -> Self {
        Self {
            k,
            best: BinaryHeap::with_capacity(k),
        }
    }

    /// The neighbour that a new one must beat, once there are k.
    #[inline]
    pub(super) fn worst(&self) -> Option<Neighbour> {
        if self.best.len() < self.k {
            return None;
        }
        self.best.peek().copied()
    }

    #[inline]
    pub(super) fn insert(&mut self, neighbour: Neighbour) {
        if self.best.len() < self.k {
            self.best.push(neighbour);
        } else if let Some(mut worst) = self.best.peek_mut()
            && neighbour < *worst
        {
            *worst = neighbour;
        }
    }

    /// Empties the heap into the start of the two slices, nearest first.
    pub(super) fn drain_into(&mut self, nodes: &mut [u32], squared: &mut [f64]) {
        while let Some(farthest) = self.best.pop() {
            let place = self.best.len();
            nodes[place] = farthest.node;
            squared[place] = farthest.squared();
        }
    }

    /// Nearest first.
    pub(super) fn into_sorted_vec(self) -> Vec<Neighbour> {
        self.best.into_sorted_vec()
    }
}

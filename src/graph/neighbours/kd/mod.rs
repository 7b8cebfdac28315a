//! Neighbour search in few dimensions.
//!
//! The `kd-tree` crate sorts the points into a tree, each median between its two halves. Its own
//! queries lose ties and the boundary of a ball, and take one point at a time, so the tree is
//! searched here: a leaf's points share one list of candidates, which vector instructions scan.
//! The search trusts only the boxes that it measures itself, never the order.

mod bounds;
mod candidates;
mod packets;
mod queries;
mod shadows;
mod sort;
mod tree;

pub(super) use packets::PacketTree;
pub(super) use shadows::{Shadow, Shadows};
pub(super) use sort::sort_into_tree;
pub(super) use tree::{KdTree, MOST_DIMENSIONS};

//! Graphs from tables: lists of edges, and square tables of distances or weights.

mod ends;
mod list;
mod square;
mod table;

pub(super) mod edges;

pub(super) use table::{given_to_a_cloud, is_plainly_one, opened_directly, ran_one_way};

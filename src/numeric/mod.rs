//! Small numerical tools that several folders share.

mod exp_ln;
mod k_means;
mod panels;
mod random;
mod statistics;
mod vector;
mod z_order;

pub(crate) use exp_ln::{exp, ln};
pub(crate) use k_means::Centres;
pub(crate) use panels::{PANEL_COLUMNS, Panels, Products};
pub(crate) use random::{Stream, generator, some_indices};
pub(crate) use statistics::{finite_range, mean_and_deviation, quantile};
pub(crate) use vector::{
    MASK_BITS, in_pairs, larger, mask_of, prefetch, prefetch_line, set_bits, smaller,
    squared_distance, vectorised,
};
pub(crate) use z_order::{BITS_PER_AXIS, z_order};

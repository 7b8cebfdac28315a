//! Weighted graphs, and how they are made from points.
//!
//! Callers name points by their index. Inside, they are renumbered as *nodes* so that neighbours
//! sit near each other in memory.

mod added;
mod budget;
mod choice;
mod components;
mod corruption;
mod density;
mod density_choice;
mod epsilon_ball;
mod k_nearest;
mod kernel;
mod neighbours;
mod numbering;
mod part;
mod rows;
mod weighted;

pub(crate) use choice::robust_rule;
pub use choice::{
    BuiltGraph, EdgeRule, GraphOptions, GraphRecipe, build_graph, default_graph,
    widen_until_connected,
};
pub use components::Components;
pub(crate) use components::root;
pub(crate) use corruption::CorruptedGraph;
pub use corruption::{Corruption, random_edges};
pub use density::Density;
pub use density_choice::{DensityOptions, Estimator};
pub use kernel::Kernel;
pub use neighbours::{Metric, Neighbours, Space};
pub(crate) use numbering::Numbering;
pub(crate) use rows::Rows;
pub use weighted::Graph;
pub(crate) use weighted::{BuiltEdges, distance};

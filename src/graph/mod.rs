//! Weighted graphs, and how they are made from points.
//!
//! Callers name points by their index. Inside, they are renumbered as *nodes* so that neighbours
//! sit near each other in memory.

mod added;
mod budget;
mod components;
mod corruption;
mod density;
mod epsilon_ball;
mod k_nearest;
mod kernel;
mod neighbours;
mod numbering;
mod part;
mod rows;
mod weighted;

pub use components::Components;
pub(crate) use components::root;
pub use corruption::random_edges;
pub use density::Density;
pub use kernel::Kernel;
pub use neighbours::{Metric, Neighbours, Space};
pub(crate) use numbering::Numbering;
pub(crate) use rows::Rows;
pub use weighted::Graph;
pub(crate) use weighted::{BuiltEdges, distance};

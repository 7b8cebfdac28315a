//! Weighted graphs, and how they are made from points.
//!
//! Callers name points by their index. Inside, they are renumbered as *nodes* so that neighbours
//! sit near each other in memory.

mod added;
mod bridges;
mod budget;
mod built;
mod choice;
mod components;
mod copies;
mod corruption;
mod density;
mod density_choice;
mod epsilon_ball;
mod k_nearest;
mod kernel;
mod leaves;
mod merged;
mod neighbours;
mod numbering;
mod options;
mod part;
mod rows;
mod surface;
mod surface_map;
mod union_find;
mod weighted;

pub(crate) use bridges::bridge_pieces;
pub use built::BuiltGraph;
pub(crate) use choice::{build_cloud_graph, denser_defaults, robust_rule};
pub use choice::{build_graph, build_mesh_graph, default_graph, widen_until_connected};
pub use components::Components;
pub(crate) use copies::Copies;
pub(crate) use corruption::CorruptedGraph;
pub use corruption::{Corruption, random_edges};
pub use density::Density;
pub use density_choice::{DensityOptions, Estimator};
pub use kernel::Kernel;
pub(crate) use kernel::gaussian;
pub use neighbours::{Metric, NeighbourSearch, Neighbours, Space};
pub(crate) use neighbours::{Nearby, recall_warning};
pub(crate) use numbering::Numbering;
pub(crate) use options::are_places;
pub use options::{EdgeRule, GraphOptions, GraphRecipe};
pub(crate) use part::Part;
pub(crate) use rows::{Rows, lower_first, node_blocks};
pub(crate) use surface::{
    FinerFaces, Locator, Mesh, Nearest, SHEETS_JOINED, Spoke, Spread, Tangent, Waypoint,
    circle_radius, delaunay_ring, joins_separate_sheets, mesh_of_points, nearest_offer,
    position_of,
};
pub(crate) use surface_map::SurfaceMap;
pub(crate) use union_find::{UnionFind, root};
use weighted::BuiltEdges;
pub use weighted::Graph;
pub(crate) use weighted::distance;

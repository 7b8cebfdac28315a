//! What is measured on a surface besides lengths: girths, areas, isolines, and a path's heights.

mod area;
mod contour;
mod course;
mod cut;
mod plan;
mod section;
mod shortest_plane;
mod station;
mod tiling;

pub(crate) use area::Patch;
pub(crate) use contour::isolines;
pub use course::RouteLeg;
pub(crate) use course::along;
pub use section::GirthPlane;
pub(crate) use section::Section;
pub(crate) use station::Station;
pub(crate) use tiling::Tiling;

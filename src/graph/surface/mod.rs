//! Graphs that follow a surface, from its faces or from its points alone.
//!
//! Their edges carry a length along the surface; a scan's also have a bearing in it, as on a small flat
//! map around each point. `docs/method.md` explains both constructions.

mod assemble;
mod choices;
mod jumps;
mod locator;
mod mesh;
mod nearest_triangle;
mod pieces;
mod points;
mod ring;
mod waypoint;

pub(crate) use jumps::{SHEETS_JOINED, joins_separate_sheets};
pub(crate) use locator::{Locator, Nearest, position_of};
pub(super) use mesh::graph_of_faces;
pub(crate) use mesh::{FinerFaces, Mesh};
pub(crate) use nearest_triangle::nearest_offer;
pub(super) use points::graph_of_points;
pub(crate) use points::{Spread, Tangent, mesh_of_points};
pub(crate) use ring::{Spoke, circle_radius, delaunay_ring};
pub(crate) use waypoint::Waypoint;

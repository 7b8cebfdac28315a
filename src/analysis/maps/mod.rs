//! Flat maps in which distances are the lengths along the surface.
//!
//! This is landmark Isomap, after de Silva and Tenenbaum: classical scaling places a few spread-out
//! points, and every other point is placed by its lengths to those.

mod flat_map;
mod landmarks;
mod new_points;
mod polish;
mod scaling;
mod side_by_side;

pub(crate) use flat_map::FlatMap;
pub(crate) use landmarks::Landmarks;
pub(crate) use new_points::MapInterpolator;

//! The graph of a bare cloud: near points are joined where the chord lies in the surface.

mod build;
mod curve;
mod facing;
mod orient;
mod sample;
mod sheet;
mod spread;
mod strays;
mod tangent;
mod triangles;

pub(in crate::graph) use build::graph_of_points;
pub(crate) use spread::Spread;
pub(crate) use tangent::Tangent;
pub(crate) use triangles::mesh_of_points;

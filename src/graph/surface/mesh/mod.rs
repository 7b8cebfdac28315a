//! The graph of a mesh: each vertex is joined to those that it sees across unfolded triangles.
//!
//! A shortest path on a mesh is straight wherever its triangles are laid flat, so these edges have
//! exact lengths, and chains of them come close to any path. The idea is the discrete geodesic
//! graph of Wang, Fang, Wu, Xin and He.

mod build;
mod topology;
mod trace;
mod unfold;
mod weld;

pub(in crate::graph) use build::graph_of_faces;
pub(in crate::graph) use topology::Mesh;
pub(crate) use trace::Waypoint;

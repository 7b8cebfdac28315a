//! A mesh: its triangles, the mending of its seams, and its graph.

mod build;
mod finer;
mod precision;
mod stitch;
mod topology;
mod weld;

pub(in crate::graph) use build::graph_of_faces;
pub(crate) use finer::FinerFaces;
pub(crate) use topology::Mesh;

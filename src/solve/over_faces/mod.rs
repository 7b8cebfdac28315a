//! Dijkstra's algorithm on a mesh, where a path may cross the faces as well as follow the edges.
//!
//! A shortest path is straight wherever its triangles are laid flat. So each side of a triangle keeps
//! the beams of straight lines that reach it first, and passes them on, nearest first. That is exact,
//! whatever the triangles' shapes (Mitchell, Mount and Papadimitriou). Merging beams within a
//! tolerance leaves one or two on a side, at any size of mesh (Surazhsky and others).

mod beam;
mod lengths;
mod march;
mod side;

pub(crate) use lengths::FaceLengths;
pub(crate) use march::{Aim, FaceQuestion};

//! The surface that a cloud is drawn as: its own faces, or a disc around each of its points.
//!
//! A point's disc lies in its tangent plane and reaches to its neighbours. It is cut into a fan of
//! triangles whose corners are those neighbours, so discs meet without steps, a value blends across
//! them, and a bare cloud is drawn by the same code as a mesh. No result depends on a skin.

mod discs;
mod draft;
mod fan;
mod finer;
mod links;
mod normals;
mod openness;
mod outline;
mod planes;
mod sample;
mod surface;
mod triangle;
mod tube;

pub(crate) use discs::{Coverage, of_points};
pub(crate) use finer::FinerSkin;
pub(crate) use links::Links;
pub(crate) use surface::Skin;
pub(crate) use triangle::FlatTriangle;

#[cfg(test)]
mod tests;

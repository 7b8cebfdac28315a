//! Drawing a pane's points or surface: with OpenGL for the window, and in software for figures.
//!
//! A figure must need no display or driver, be the same on every machine, and be made off the UI
//! thread at any size. Both renderers take their camera, colours and lighting from here, and a test
//! holds their pictures together.

mod camera;
mod canvas;
mod depth_map;
#[cfg(feature = "gui")]
pub(crate) mod gl;
mod look;
mod pick;
pub(crate) mod raster;
mod shading;

pub(crate) use camera::Projector;
pub(crate) use depth_map::DepthMap;
pub(crate) use look::{Look, shown_surface};
pub(crate) use pick::{pick, pick_on_surface};
pub(crate) use shading::isoline_on;

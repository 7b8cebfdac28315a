//! Drawing a pane's points or surface: with OpenGL for the window, and in software for figures.
//!
//! A figure must need no display or driver, be the same on every machine, and be made off the UI
//! thread at any size. Both renderers take their camera, colours and lighting from here, and a test
//! holds their pictures together.

mod camera;
mod canvas;
#[cfg(feature = "gui")]
pub(crate) mod gl;
mod look;
pub(crate) mod raster;

pub(crate) use camera::Projector;
pub(crate) use look::Look;

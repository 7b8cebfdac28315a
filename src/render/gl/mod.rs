//! The window's renderer, on three-d.
//!
//! Each pane keeps its picture in a texture. A change is drawn at once as a *draft*, from as many
//! points as fit in a frame, or from a coarse copy of its surface. At rest the whole cloud is drawn behind the scenes, smoothed and a
//! part per frame, and then takes the draft's place. So no frame is long, whatever the cloud and
//! the driver.

mod buffers;
mod programs;
mod renderer;

pub(crate) use renderer::Renderer;

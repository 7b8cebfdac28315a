//! Figures: a view's panels with their titles, colour bars and legend, as PNG, SVG, PDF or GIF.
//!
//! Everything but the clouds is laid out once as [`ink`], which the window paints too.

// Marks, which the window shares.
pub(crate) mod chart;
pub(crate) mod decor;
pub(crate) mod fonts;
mod headings;
pub(crate) mod ink;
pub(crate) mod layout;

// From a view to a file.
mod compose;
mod draw;
mod encode;
mod motion;
mod output;
mod size;
mod svg;

pub(crate) use compose::Figure;
pub(crate) use output::{FigureFormat, save};
pub(crate) use size::LARGEST_SIDE;

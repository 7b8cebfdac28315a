//! What is drawn over and around a cloud: markers, lines, colour bars, legends, galleries.

mod colour_bar;
mod gallery;
mod legend;
mod overlay;
mod symbols;

pub(super) use colour_bar::colour_bar;
pub(crate) use gallery::{gallery, gallery_area};
pub(super) use legend::Legend;
pub(crate) use overlay::overlay;
pub(super) use symbols::line_sample;
pub(crate) use symbols::symbol;

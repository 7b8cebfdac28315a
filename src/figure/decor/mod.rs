//! What is drawn over and around a cloud: markers, lines, colour bars, legends, galleries.

mod bar_ends;
mod caption;
mod colour_bar;
mod edges;
mod gallery;
mod legend;
mod markers;
mod overlay;
mod ruler;
mod sight;
mod symbols;
mod tags;

pub(super) use caption::{caption, headline};
pub(super) use colour_bar::ColourBar;
pub(crate) use gallery::{gallery, gallery_area};
pub(super) use legend::{ONE_LINE_OF_LEGEND, legend, symbol_legend};
pub(crate) use overlay::overlay;
pub(super) use symbols::line_sample;
pub(crate) use symbols::symbol;
pub(crate) use tags::Pointed;

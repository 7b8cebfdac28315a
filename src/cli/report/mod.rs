//! What a command says, for people and as JSON. Keys are printed in the order that they are set.

mod contents;
mod depths;
mod distances;
mod info;
mod labels;
mod maps;
mod matrix;
mod measurements;
mod necks;
mod outliers;
mod presets;
mod results;
mod study;

pub(super) use contents::{Report, worded};
pub(super) use info::info;
pub(super) use matrix::matrix;
pub(super) use presets::presets;
pub(super) use results::results;

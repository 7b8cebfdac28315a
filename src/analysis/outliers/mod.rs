//! How odd each point is: how far it lies from the core of its cloud.

mod distinct;
mod places;
mod scores;
mod table;

pub(crate) use scores::Oddness;
pub use scores::{Cut, Outliers};

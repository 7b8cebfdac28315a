//! How odd each point is: how far it lies from the core of its cloud.

mod crowding;
mod distinct;
mod judge;
mod new_places;
mod new_rows;
mod places;
mod scores;
mod table;

pub(crate) use judge::OutlierJudge;
pub(crate) use scores::Scoring;
pub use scores::{Cut, Outliers};

//! How odd each point is: how far it lies from the core of its cloud.

mod crowding;
mod judge;
mod new_places;
mod new_rows;
mod places;
mod reasons;
mod scan;
mod scores;
mod surface;
mod table;

pub(crate) use judge::OutlierJudge;
pub use reasons::Reason;
pub(crate) use reasons::reasons_in_words;
pub(crate) use scores::Scoring;
pub use scores::{Cut, Outliers};

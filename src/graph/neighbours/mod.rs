//! Finding each point's neighbours.

mod blocked;
mod external;
mod heap;
mod kd;
mod lists;
mod search;
mod space;

pub(super) use lists::Lengths;
pub use lists::Neighbours;
pub(super) use search::squared_bound;
pub use space::{Metric, Space};

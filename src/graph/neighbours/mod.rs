//! Finding each point's neighbours.

mod accuracy;
mod approximate;
mod blocked;
mod cells;
mod distinct;
mod external;
mod heap;
mod kd;
mod lists;
mod outside;
mod rough;
mod search;
mod space;
mod walls;

pub use accuracy::NeighbourSearch;
pub(crate) use accuracy::recall_warning;
pub(super) use lists::Lengths;
pub use lists::Neighbours;
pub(crate) use outside::Nearby;
pub(super) use search::squared_bound;
pub use space::{Metric, Space};

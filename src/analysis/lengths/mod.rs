//! Distances from sources, lengths along a surface, and when to doubt them.

mod dimension;
mod doubts;
mod extent;
mod field;
mod front_fit;
mod leg;
mod like_the_shortest;
mod locate;
mod many_sources;
mod nearby;
mod on_a_mesh;
mod on_a_surface;
mod p_eikonal;
mod region;
mod route;
mod slope;
mod starts;
mod straight_line;
mod unclear;

pub use dimension::intrinsic_dimension;
pub(super) use doubts::bareness_doubt;
pub(crate) use doubts::{coarseness_doubt, disagreement_doubt};
pub(crate) use extent::Extent;
pub(crate) use field::{DistanceField, Measure, exact_lengths, mean_error};
pub(crate) use leg::Leg;
pub(crate) use locate::{Located, locate, nearest_point};
pub(crate) use many_sources::LengthSolver;
pub use p_eikonal::lengths;
pub(crate) use starts::Starts;

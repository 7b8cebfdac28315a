//! Distances from sources, lengths along a surface, and when to doubt them.

mod dimension;
mod doubts;
mod field;
mod front_fit;
mod leg;
mod on_a_surface;
mod on_stated_edges;
mod p_eikonal;
mod route;
mod slope;
mod straight_line;

pub use dimension::intrinsic_dimension;
pub(crate) use doubts::{coarseness_doubt, disagreement_doubt};
pub(crate) use field::{DistanceField, Measure, exact_lengths, mean_error};
pub(crate) use leg::Leg;
pub use p_eikonal::lengths;

//! Distances on a graph: the p-eikonal equation, Dijkstra's, and any monotone equation.

mod any_power;
mod front;
mod general;
mod limit;
mod low_power;
mod march;
mod method;
mod over_faces;
mod paths;
mod polynomial;
mod queue;
mod root;
mod rule;
mod running_sums;
mod solution;
mod solver;
mod sources;
mod whole_power;

pub use front::Front;
pub(crate) use front::Settled;
pub use general::{Neighbourhood, SweepOptions, solve_monotone};
pub(crate) use limit::Limit;
pub(crate) use method::check_exponent;
pub use method::{EdgeCost, Method};
pub(crate) use over_faces::{Aim, FaceLengths, FaceQuestion};
pub use solution::Solution;
pub(crate) use solution::relative_change;
pub use solver::Solver;
pub use sources::Sources;
pub(crate) use sources::check_source;

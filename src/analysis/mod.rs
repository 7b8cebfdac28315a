//! What the distances are for: depth, labels, lengths, and finding wrong edges.

mod accuracy;
mod classify;
mod clusterability;
mod conjugate_gradients;
pub(crate) mod convergence;
mod cycles;
mod depth;
pub(crate) mod embedding;
mod intrinsic_dimension;
mod lengths;
mod poisson;
mod prediction;
mod priors;
pub(crate) mod robustness;
mod scores;
mod slope;
mod suspects;
mod trials;

pub use accuracy::Confusion;
pub use classify::Classifier;
pub use clusterability::{Clusterability, Verdict};
pub(crate) use depth::depth_watched;
pub use depth::{Candidates, Depth, depth};
pub use intrinsic_dimension::intrinsic_dimension;
pub use lengths::lengths;
pub(crate) use lengths::lengths_watched;
pub use prediction::Prediction;
pub(crate) use prediction::class_shares;
pub(crate) use priors::normalised_priors;
pub use scores::Scores;
pub use suspects::{Suspect, suspect_edges};
pub use trials::{TrialResult, draw_labels, trials};

//! What the distances are for: depth, labels, lengths, and finding wrong edges.

mod accuracy;
mod classify;
mod conjugate_gradients;
pub(crate) mod convergence;
mod cycles;
mod depth;
pub(crate) mod embedding;
mod intrinsic_dimension;
mod lengths;
mod poisson;
mod priors;
pub(crate) mod robustness;
mod slope;
mod suspects;
mod trials;

pub use accuracy::{Clusterability, Confusion, Verdict};
pub(crate) use classify::normalised_priors;
pub use classify::{Classifier, Prediction, Scores};
pub(crate) use depth::depth_watched;
pub use depth::{Candidates, Depth, depth};
pub use intrinsic_dimension::intrinsic_dimension;
pub use lengths::lengths;
pub(crate) use lengths::lengths_watched;
pub use suspects::{Suspect, suspect_edges};
pub(crate) use trials::class_shares;
pub use trials::{TrialResult, draw_labels, trials};

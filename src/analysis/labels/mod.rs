//! Labels for all points from labels for a few, and how good they are.

mod accuracy;
mod classify;
mod clusterability;
mod coarse_graph;
mod conjugate_gradients;
mod cycles;
mod poisson;
mod prediction;
mod priors;
mod scores;
mod shares;
mod trials;
mod vote;

pub use accuracy::Confusion;
pub use classify::Classifier;
pub(crate) use classify::{can_be_compared, check_class_count, usual_label_cost};
pub use clusterability::{Clusterability, Verdict};
pub use prediction::Prediction;
pub(crate) use priors::normalised_priors;
pub use scores::Scores;
pub(crate) use shares::{equal_shares, missed_priors_warning, true_shares, unreached_warning};
pub use trials::{TrialResult, draw_labels, trials};
pub(crate) use vote::LabelVote;

//! Necks: narrow places with a much longer way round, which is what a short cut is.
//!
//! One search finds wrong edges, ghost points, fused faces and false links alike, since it reads
//! only the graph's edges and their lengths. `docs/necks.md` gives the idea.

mod abreast;
mod backbone;
mod ball;
mod crossing;
mod decisions;
mod flow;
mod judge;
mod narrows;
mod neck;
mod on_a_mesh;
mod pieces;
mod search;
mod shortening;
mod survey;
mod suspects;
#[cfg(test)]
mod tests;
mod ways_round;

pub(crate) use decisions::{DecidedGraph, unmatched_warning};
pub use decisions::{NeckDecision, NeckOptions};
pub use neck::Neck;
pub(crate) use search::{WIDEST_NECK, search_necks};
pub(super) use shortening::Shortening;
pub(crate) use survey::{NeckSurvey, SurveyQuestion};
pub(crate) use suspects::suspects_of;
pub use suspects::{Suspect, suspect_edges};

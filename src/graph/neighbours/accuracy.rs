//! Whether neighbours are found exactly, and how good they are if not.

use super::approximate::RECALL_SAMPLE;
use super::kd::MOST_DIMENSIONS;
use crate::words::count;
use serde::{Deserialize, Serialize};

/// Up to this many points, an exact search takes seconds.
const MOST_POINTS_SEARCHED_EXACTLY: usize = 100_000;
/// With fewer, the samples that tune an approximate search would be the whole cloud.
const FEWEST_POINTS_APPROXIMATED: usize = 2 * RECALL_SAMPLE;

/// How the k nearest are found. Up to 8 dimensions or 2,000 points, an exact search is the faster,
/// and is always used. An ε-ball is always exact.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum NeighbourSearch {
    /// Exact up to 100,000 points, and approximate above.
    #[default]
    Auto,
    /// As [`Space::nearest`](super::Space::nearest).
    Exact,
    /// About 99 in 100 of the true neighbours, and the same ones at any thread count.
    Approximate,
}

impl NeighbourSearch {
    pub(crate) fn approximates(self, points: usize, dimensions: usize) -> bool {
        let most_exact = match self {
            Self::Auto => MOST_POINTS_SEARCHED_EXACTLY,
            Self::Exact => usize::MAX,
            Self::Approximate => FEWEST_POINTS_APPROXIMATED,
        };
        dimensions > MOST_DIMENSIONS && points > most_exact
    }
}

/// A sentence that says that the neighbours are approximate, and how good they are.
pub(crate) fn recall_warning(recall: f64) -> String {
    // Rounded down, so that a miss never reads as 100%.
    let percent = (1000.0 * recall).floor() / 10.0;
    format!(
        "The neighbours are approximate: {percent}% of the true ones were found for a sample of {} points",
        count(RECALL_SAMPLE)
    )
}

#[cfg(test)]
mod tests {
    use super::NeighbourSearch::{Auto, Exact};

    #[test]
    fn only_many_wide_points_are_approximated_unasked() {
        assert!(Auto.approximates(100_001, 9));
        assert!(!Auto.approximates(100_000, 784));
        assert!(!Auto.approximates(10_000_000, 8));
        assert!(!Exact.approximates(10_000_000, 50));
    }
}

//! Weights from lengths.

use crate::numeric::exp;

/// How an edge's weight follows from its length d.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kernel {
    /// Every edge has weight 1.
    Uniform,
    /// `exp(−4 d²/r²)`, where r is ε, or the distance to the k-th neighbour.
    Gaussian,
}

/// The weight under [`Kernel::Gaussian`]. Copies of a point get weight 1 even when the reach is 0.
#[inline(always)]
pub(crate) fn gaussian(squared_length: f64, squared_reach: f64) -> f64 {
    let exponent = if squared_length > 0.0 {
        -4.0 * squared_length / squared_reach
    } else {
        0.0
    };
    exp(exponent)
}

//! The equations that a solver knows.

use crate::Result;
use crate::error::ensure;

/// What Dijkstra pays for an edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum EdgeCost {
    /// `1/w`: the graph eikonal equation.
    #[default]
    InverseWeight,
    /// The distance between the edge's ends.
    Length,
}

/// The equation that holds at every point i that is not a source.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Method {
    /// `Σ_j w[j→i] · max(u_i − u_j, 0)^p = f_i`, for the given p > 0.
    PEikonal(f64),
    /// `u_i = min_j (u_j + f_i · cost[j→i])`.
    Dijkstra(EdgeCost),
}

pub(crate) fn check_exponent(p: f64) -> Result<()> {
    ensure!(
        p > 0.0 && p.is_finite(),
        "p must be a number above 0, not {p}; 1 is the most robust usual choice"
    );
    Ok(())
}

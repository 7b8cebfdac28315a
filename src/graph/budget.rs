//! Refusing a graph that is too large before it is built.

use crate::words::{count, round_to};
use crate::{Error, Result, limits};

/// Refuses a graph of about this many edges if it is past the limit or would not fit.
/// `cause` names the choice that gives so many, and `remedy` the way out.
pub(super) fn check_edge_budget(
    edges: f64,
    bytes_per_edge: f64,
    cause: &str,
    remedy: &str,
) -> Result<()> {
    let rounded = count(round_to(edges, 2) as u64);
    let what = format!("{cause} gives about {rounded} edges, which");
    if edges > limits::EDGES as f64 {
        let limit = count(limits::EDGES);
        return Err(Error::TooLarge(format!(
            "{what} would not fit: the limit is {limit}; {remedy}"
        )));
    }
    limits::fit_in_memory(edges * bytes_per_edge, &what, remedy)
}

//! The range over which a method's distances are shown, in panes and plots alike.

use super::scale::bulk_range;
use crate::evaluate::{DistanceUnit, MethodRuns};
use crate::numeric::finite_range;

/// The share of the points that is left out, since a few stragglers must not take the whole bar.
const STRAGGLERS: f64 = 0.01;
/// How far the bar may reach beyond the other points.
const HEADROOM: f64 = 1.1;

/// The top of a method's colour bar. It comes from the clean solution, or the damage would be
/// scaled away.
pub(super) fn top_distance(runs: &MethodRuns) -> f64 {
    let values = runs.clean.field.values();
    let [_, largest] = finite_range(values.iter().copied()).unwrap_or_default();
    let [_, bulk_top] = bulk_range(values, STRAGGLERS);
    let mut limit = HEADROOM * bulk_top;
    if counts_hops(runs) {
        limit = limit.ceil();
    }
    let top = largest.min(limit);
    if top > 0.0 {
        top
    } else if largest > 0.0 {
        largest
    } else {
        1.0
    }
}

pub(super) fn counts_hops(runs: &MethodRuns) -> bool {
    runs.unit == DistanceUnit::Hops
}

//! The range over which a method's distances are shown, in panes and plots alike.

use super::scale::bulk_range;
use crate::evaluate::{DistanceUnit, MethodRuns};
use crate::numeric::finite_range;
use crate::scene::MethodName;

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

/// From a lone source, p-eikonal's first step can be most of its range, and would leave the rest of
/// the cloud in one colour. Its bar then starts after that step.
pub(super) fn bottom_distance(runs: &MethodRuns) -> f64 {
    if runs.method != MethodName::PEikonal || runs.unit == DistanceUnit::Length {
        return 0.0;
    }
    let beyond_the_sources = runs
        .clean
        .field
        .values()
        .iter()
        .copied()
        .filter(|&u| u > 0.0);
    let [first_step, _] = finite_range(beyond_the_sources).unwrap_or_default();
    let top = top_distance(runs);
    if (top / 2.0..top).contains(&first_step) {
        first_step
    } else {
        0.0
    }
}

pub(super) fn counts_hops(runs: &MethodRuns) -> bool {
    runs.unit == DistanceUnit::Hops
}

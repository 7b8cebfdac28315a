//! The rules that cost O(1) per edge: Dijkstra, p = 1 and p = 2.
//!
//! Neighbours settle in increasing order and below the tentative value, so every one of them
//! contributes, and a few running sums say all that the equation needs.
//!
//! Each node's state is aligned to its size, so that it lies in one cache line. A closed node is
//! marked by a value that fails the comparisons, so that relaxing needs no branch.

use super::rule::{Relaxation, Rule};
use crate::numeric::{larger, smaller};
use std::ops::Range;

/// A sum of squares in this range has neither overflowed nor lost digits to underflow.
const SAFE_SQUARES: Range<f64> = 1e-290..1e290;

/// Dijkstra: `u = min (u_j + f · cost)`.
#[repr(align(16))]
pub(super) struct Shortest {
    /// The best offer so far: +inf before the first neighbour, −inf once closed.
    value: f64,
    f: f64,
}

impl Shortest {
    pub(super) fn new(f: f64) -> Self {
        let value = f64::INFINITY;
        Self { value, f }
    }
}

impl Rule for Vec<Shortest> {
    #[inline(always)]
    fn relaxer(&mut self, value: f64, horizon: f64) -> impl FnMut(u32, f64) -> Relaxation {
        let states = &mut self[..];
        move |node, cost| {
            let best = &mut states[node as usize];
            let old = best.value;
            let offer = smaller(value + best.f * cost, f64::MAX);
            best.value = smaller(offer, old);
            Relaxation {
                joins_front: old > f64::MAX,
                is_due: offer < smaller(old, horizon),
            }
        }
    }

    #[inline(always)]
    fn is_below(&mut self, node: u32, horizon: f64) -> bool {
        self[node as usize].value < horizon
    }

    #[inline(always)]
    fn tentative(&mut self, node: u32) -> f64 {
        self[node as usize].value
    }

    #[inline(always)]
    fn close(&mut self, node: u32) {
        self[node as usize].value = f64::NEG_INFINITY;
    }

    #[inline(always)]
    fn is_closed(&self, node: u32) -> bool {
        self[node as usize].value < f64::MIN
    }
}

/// p = 1: `u = (f + Σw·u_j) / Σw`.
#[repr(align(16))]
pub(super) struct Linear {
    /// Σw.
    weight: f64,
    /// f + Σw·u; NaN once closed, which fails every comparison.
    total: f64,
}

impl Linear {
    pub(super) fn new(f: f64) -> Self {
        Self {
            weight: 0.0,
            total: f,
        }
    }

    /// Whether `total / weight` is below `horizon`, without dividing.
    #[inline(always)]
    fn is_below(&self, horizon: f64) -> bool {
        self.total < horizon * self.weight
    }
}

impl Rule for Vec<Linear> {
    #[inline(always)]
    fn relaxer(&mut self, value: f64, horizon: f64) -> impl FnMut(u32, f64) -> Relaxation {
        let states = &mut self[..];
        move |node, weight| {
            let sums = &mut states[node as usize];
            let joins_front = sums.weight <= 0.0;
            *sums = Linear {
                weight: sums.weight + weight,
                total: sums.total + weight * value,
            };
            Relaxation {
                joins_front,
                is_due: sums.is_below(horizon),
            }
        }
    }

    #[inline(always)]
    fn is_below(&mut self, node: u32, horizon: f64) -> bool {
        self[node as usize].is_below(horizon)
    }

    #[inline(always)]
    fn tentative(&mut self, node: u32) -> f64 {
        let sums = &self[node as usize];
        smaller(sums.total / sums.weight, f64::MAX)
    }

    #[inline(always)]
    fn close(&mut self, node: u32) {
        self[node as usize] = Linear {
            weight: 1.0,
            total: f64::NAN,
        };
    }

    #[inline(always)]
    fn is_closed(&self, node: u32) -> bool {
        self[node as usize].total.is_nan()
    }
}

/// p = 2: the larger root of a quadratic.
///
/// Moments about the last neighbour's value. Moving them up to the next adds only positive terms,
/// so nothing cancels.
#[repr(align(32))]
pub(super) struct Quadratic {
    /// The value of the neighbour that settled last.
    last: f64,
    /// Σw.
    weight: f64,
    /// Σw·(last − u).
    moment: f64,
    /// f − Σw·(last − u)²; NaN once closed.
    spare: f64,
}

impl Quadratic {
    pub(super) fn new(f: f64) -> Self {
        Self {
            last: 0.0,
            weight: 0.0,
            moment: 0.0,
            spare: f,
        }
    }

    /// Whether Σw·(t − u)² passes f between t = `last` and t = `last + step`.
    #[inline(always)]
    fn passes_within(&self, step: f64) -> bool {
        self.spare < step * (self.moment + self.moment + self.weight * step)
    }

    /// The t at which Σw·(t − u)² is f.
    #[inline(always)]
    fn root(&self) -> f64 {
        let discriminant = self.moment * self.moment + self.weight * self.spare;
        let spare = larger(self.spare, 0.0);
        let radical = if SAFE_SQUARES.contains(&discriminant) {
            discriminant.sqrt()
        } else {
            // Extreme weights cannot be squared.
            libm::hypot(self.moment, self.weight.sqrt() * spare.sqrt()).max(f64::MIN_POSITIVE)
        };
        self.last + spare / (self.moment + radical)
    }
}

impl Rule for Vec<Quadratic> {
    #[inline(always)]
    fn relaxer(&mut self, value: f64, horizon: f64) -> impl FnMut(u32, f64) -> Relaxation {
        let states = &mut self[..];
        let to_horizon = (horizon - value).max(0.0);
        move |node, weight| {
            let state = &mut states[node as usize];
            let joins_front = state.weight <= 0.0;
            let step = value - state.last;
            let moment = state.moment + state.weight * step;
            *state = Quadratic {
                last: value,
                weight: state.weight + weight,
                moment,
                spare: state.spare - step * (state.moment + moment),
            };
            Relaxation {
                joins_front,
                is_due: state.passes_within(to_horizon),
            }
        }
    }

    #[inline(always)]
    fn is_below(&mut self, node: u32, horizon: f64) -> bool {
        let state = &self[node as usize];
        state.passes_within(horizon - state.last)
    }

    #[inline(always)]
    fn tentative(&mut self, node: u32) -> f64 {
        smaller(self[node as usize].root(), f64::MAX)
    }

    #[inline(always)]
    fn close(&mut self, node: u32) {
        self[node as usize] = Quadratic {
            weight: 1.0,
            ..Quadratic::new(f64::NAN)
        };
    }

    #[inline(always)]
    fn is_closed(&self, node: u32) -> bool {
        self[node as usize].spare.is_nan()
    }
}

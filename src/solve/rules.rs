//! The updates that cost O(1) per edge: Dijkstra, p = 1 and p = 2.
//!
//! Neighbours settle in increasing order and below the tentative value, so every one of them
//! contributes, and a few running sums say all that the equation needs.

use super::march::{Heard, Rule};

pub(super) fn states<T>(
    len: usize,
    right_side: Option<&[f64]>,
    state: impl Fn(f64) -> T,
) -> Vec<T> {
    match right_side {
        Some(f) => f.iter().map(|&f| state(f)).collect(),
        None => (0..len).map(|_| state(1.0)).collect(),
    }
}

#[inline(always)]
fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[repr(align(16))]
struct Best {
    /// +inf before the first neighbour, −inf once closed.
    value: f64,
    f: f64,
}

/// `u = min (u_j + f · cost)`.
pub(super) struct Shortest(Vec<Best>);

impl Shortest {
    pub(super) fn new(len: usize, right_side: Option<&[f64]>) -> Self {
        Self(states(len, right_side, |f| Best {
            value: f64::INFINITY,
            f,
        }))
    }
}

impl Rule for Shortest {
    #[inline(always)]
    fn telling(&mut self, value: f64, horizon: f64) -> impl FnMut(u32, f64) -> Heard {
        let states = &mut self.0[..];
        move |node, cost| {
            let best = &mut states[node as usize];
            let (old, offer) = (best.value, smaller(value + best.f * cost, f64::MAX));
            best.value = smaller(offer, old);
            Heard {
                first: old > f64::MAX,
                due: offer < smaller(old, horizon),
            }
        }
    }

    #[inline(always)]
    fn is_below(&mut self, node: u32, horizon: f64) -> bool {
        self.0[node as usize].value < horizon
    }

    #[inline(always)]
    fn tentative(&mut self, node: u32) -> f64 {
        self.0[node as usize].value
    }

    #[inline(always)]
    fn close(&mut self, node: u32) {
        self.0[node as usize].value = f64::NEG_INFINITY;
    }

    #[inline(always)]
    fn is_closed(&self, node: u32) -> bool {
        self.0[node as usize].value < f64::MIN
    }
}

#[repr(align(16))]
struct Sums {
    /// Σw.
    weight: f64,
    /// f + Σw·u; NaN once closed, which fails every comparison.
    total: f64,
}

/// p = 1: `u = (f + Σw·u_j) / Σw`.
pub(super) struct Linear(Vec<Sums>);

impl Linear {
    pub(super) fn new(len: usize, right_side: Option<&[f64]>) -> Self {
        Self(states(len, right_side, |f| Sums {
            weight: 0.0,
            total: f,
        }))
    }
}

impl Rule for Linear {
    #[inline(always)]
    fn telling(&mut self, value: f64, horizon: f64) -> impl FnMut(u32, f64) -> Heard {
        let states = &mut self.0[..];
        move |node, weight| {
            let sums = &mut states[node as usize];
            let first = sums.weight <= 0.0;
            *sums = Sums {
                weight: sums.weight + weight,
                total: sums.total + weight * value,
            };
            Heard {
                first,
                due: sums.total < horizon * sums.weight,
            }
        }
    }

    #[inline(always)]
    fn is_below(&mut self, node: u32, horizon: f64) -> bool {
        let sums = &self.0[node as usize];
        sums.total < horizon * sums.weight
    }

    #[inline(always)]
    fn tentative(&mut self, node: u32) -> f64 {
        let sums = &self.0[node as usize];
        smaller(sums.total / sums.weight, f64::MAX)
    }

    #[inline(always)]
    fn close(&mut self, node: u32) {
        self.0[node as usize] = Sums {
            weight: 1.0,
            total: f64::NAN,
        };
    }

    #[inline(always)]
    fn is_closed(&self, node: u32) -> bool {
        self.0[node as usize].total.is_nan()
    }
}

/// Moments about the last neighbour's value. Moving them up to the next adds only positive terms, so nothing cancels.
#[repr(align(32))]
struct Moments {
    last: f64,
    /// Σw.
    weight: f64,
    /// Σw·(last − u).
    first: f64,
    /// f − Σw·(last − u)²; NaN once closed.
    spare: f64,
}

impl Moments {
    /// Whether Σw·(t − u)² passes f between t = `last` and t = `last + step`.
    #[inline(always)]
    fn passes_within(&self, step: f64) -> bool {
        self.spare < step * (self.first + self.first + self.weight * step)
    }
}

/// p = 2: the larger root of a quadratic.
pub(super) struct Quadratic(Vec<Moments>);

impl Quadratic {
    pub(super) fn new(len: usize, right_side: Option<&[f64]>) -> Self {
        Self(states(len, right_side, |f| Moments {
            last: 0.0,
            weight: 0.0,
            first: 0.0,
            spare: f,
        }))
    }
}

impl Rule for Quadratic {
    #[inline(always)]
    fn telling(&mut self, value: f64, horizon: f64) -> impl FnMut(u32, f64) -> Heard {
        let (states, to_horizon) = (&mut self.0[..], (horizon - value).max(0.0));
        move |node, weight| {
            let old = &mut states[node as usize];
            let (is_first, step) = (old.weight <= 0.0, value - old.last);
            let first = old.first + old.weight * step;
            *old = Moments {
                last: value,
                weight: old.weight + weight,
                first,
                spare: old.spare - step * (old.first + first),
            };
            Heard {
                first: is_first,
                due: old.passes_within(to_horizon),
            }
        }
    }

    #[inline(always)]
    fn is_below(&mut self, node: u32, horizon: f64) -> bool {
        let moments = &self.0[node as usize];
        moments.passes_within(horizon - moments.last)
    }

    #[inline(always)]
    fn tentative(&mut self, node: u32) -> f64 {
        let Moments {
            last,
            weight,
            first,
            spare,
        } = self.0[node as usize];
        let (spare, square) = (
            if spare > 0.0 { spare } else { 0.0 },
            first * first + weight * spare,
        );
        // Extreme weights cannot be squared.
        let root = if (1e-290..1e290).contains(&square) {
            square.sqrt()
        } else {
            libm::hypot(first, weight.sqrt() * spare.sqrt()).max(f64::MIN_POSITIVE)
        };
        smaller(last + spare / (first + root), f64::MAX)
    }

    #[inline(always)]
    fn close(&mut self, node: u32) {
        self.0[node as usize] = Moments {
            last: 0.0,
            weight: 1.0,
            first: 0.0,
            spare: f64::NAN,
        };
    }

    #[inline(always)]
    fn is_closed(&self, node: u32) -> bool {
        self.0[node as usize].spare.is_nan()
    }
}

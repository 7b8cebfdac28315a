//! The rule for small whole exponents from 3 up, whose left side is kept as a polynomial.

use super::polynomial::Polynomial;
use super::rule::{Relaxation, Rule};

/// One node's state, for `p = TERMS − 1`.
pub(super) struct WholePower<const TERMS: usize> {
    left_side: Polynomial<TERMS>,
    /// NaN once closed.
    f: f64,
}

impl<const TERMS: usize> WholePower<TERMS> {
    pub(super) fn new(f: f64) -> Self {
        let left_side = Polynomial::EMPTY;
        Self { left_side, f }
    }
}

impl<const TERMS: usize> Rule for Vec<WholePower<TERMS>> {
    const HORIZON_SAMPLES: usize = 8;

    #[inline(always)]
    fn relaxer(&mut self, value: f64, horizon: f64) -> impl FnMut(u32, f64) -> Relaxation {
        let states = &mut self[..];
        move |node, weight| {
            let state = &mut states[node as usize];
            let joins_front = (state.left_side.weight() == 0.0) & !state.f.is_nan();
            state.left_side.add_neighbour(value, weight);
            Relaxation {
                joins_front,
                is_due: state.left_side.at(horizon) > state.f,
            }
        }
    }

    #[inline(always)]
    fn is_below(&mut self, node: u32, horizon: f64) -> bool {
        let state = &self[node as usize];
        state.left_side.at(horizon) > state.f
    }

    fn tentative(&mut self, node: u32) -> f64 {
        let state = &self[node as usize];
        state.left_side.root(state.f)
    }

    fn close(&mut self, node: u32) {
        self[node as usize].f = f64::NAN;
    }

    fn is_closed(&self, node: u32) -> bool {
        self[node as usize].f.is_nan()
    }
}

//! The rule for small whole exponents from 3 up, whose left side is kept as a polynomial.

use super::polynomial::Polynomial;
use super::rule::{Relaxation, Rule, initial_states};
use crate::numeric::prefetch_line;

/// For `p = TERMS − 1`.
pub(super) struct WholePower<const TERMS: usize> {
    states: Vec<State<TERMS>>,
    /// The latest that was asked about. A root that is wanted seldom lies far below it.
    horizon: f64,
}

#[repr(align(64))]
struct State<const TERMS: usize> {
    left_side: Polynomial<TERMS>,
    /// NaN once closed.
    f: f64,
}

impl<const TERMS: usize> WholePower<TERMS> {
    pub(super) fn new(len: usize, right_side: Option<&[f64]>) -> Self {
        let left_side = Polynomial::EMPTY;
        Self {
            states: initial_states(len, right_side, |f| State { left_side, f }),
            horizon: f64::MIN,
        }
    }
}

impl<const TERMS: usize> Rule for WholePower<TERMS> {
    const HORIZON_SAMPLES: usize = 6;

    #[inline(always)]
    fn look_ahead(&self, targets: &[u32]) {
        for &target in targets {
            prefetch_line(&self.states[target as usize]);
        }
    }

    #[inline(always)]
    fn relaxer(&mut self, value: f64, horizon: f64) -> impl FnMut(u32, f64) -> Relaxation {
        let states = &mut self.states[..];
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
        self.horizon = horizon;
        let state = &self.states[node as usize];
        state.left_side.at(horizon) > state.f
    }

    fn tentative(&mut self, node: u32) -> f64 {
        let state = &self.states[node as usize];
        state.left_side.root(state.f, self.horizon)
    }

    fn close(&mut self, node: u32) {
        self.states[node as usize].f = f64::NAN;
    }

    #[inline(always)]
    fn is_closed(&self, node: u32) -> bool {
        self.states[node as usize].f.is_nan()
    }
}

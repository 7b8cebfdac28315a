//! The left side for a whole exponent, as a polynomial in the rise above the last settled neighbour.
//!
//! Its coefficients are sums of terms that are never negative, so nothing cancels.

use crate::numeric::{exp, ln};

const MOST_STEPS: usize = 100;

/// `Σw·(t − u)^p` for `p = TERMS − 1`.
#[derive(Clone, Copy)]
pub(super) struct Polynomial<const TERMS: usize> {
    /// The value of the last settled neighbour.
    last: f64,
    /// Of each power of `t − last`, from 0 up.
    coefficients: [f64; TERMS],
}

impl<const TERMS: usize> Polynomial<TERMS> {
    pub(super) const EMPTY: Self = Self {
        last: 0.0,
        coefficients: [0.0; TERMS],
    };

    /// Σw.
    #[inline(always)]
    pub(super) fn weight(&self) -> f64 {
        self.coefficients[TERMS - 1]
    }

    /// `value` must not be below that of any neighbour so far.
    #[inline(always)]
    pub(super) fn add_neighbour(&mut self, value: f64, weight: f64) {
        let shift = value - self.last;
        for lowest in 0..TERMS - 1 {
            for power in (lowest..TERMS - 1).rev() {
                self.coefficients[power] += shift * self.coefficients[power + 1];
            }
        }
        self.coefficients[TERMS - 1] += weight;
        self.last = value;
    }

    /// Below the last neighbour it gives the value there.
    #[inline(always)]
    pub(super) fn at(&self, t: f64) -> f64 {
        let rise = if t > self.last { t - self.last } else { 0.0 };
        let lower_terms = self.coefficients[..TERMS - 1].iter().rev();
        lower_terms.fold(self.weight(), |sum, coefficient| sum * rise + coefficient)
    }

    /// The t, from the last neighbour up, at which it is `f`. That takes fewer steps if it lies a
    /// little below `near`.
    pub(super) fn root(&self, f: f64, near: f64) -> f64 {
        let [constant, linear, quadratic, ..] = self.coefficients[..] else {
            unreachable!("the exponent is at least 2")
        };
        let needed = f - constant;
        if needed <= 0.0 {
            return self.last;
        }
        let mut rise = near - self.last;
        if !(f..8.0 * f).contains(&self.at(near)) {
            // Any few terms alone give a rise that is too high, and the steps fall from there.
            let half = 0.5 * linear / needed;
            let by_lowest_terms = 1.0 / (half + (half * half + quadratic / needed).sqrt());
            let by_highest_term = exp((ln(needed) - ln(self.weight())) / (TERMS - 1) as f64);
            rise = by_lowest_terms.min(by_highest_term);
        }
        let rise = self.descend(rise, f);
        (self.last + rise).min(f64::MAX)
    }

    #[inline(always)]
    fn descend(&self, mut rise: f64, f: f64) -> f64 {
        /// The error after one of Halley's steps is about the cube of the step.
        const LAST_STEP: f64 = 3e-6;
        for _ in 0..MOST_STEPS {
            let (mut value, mut slope, mut half_bend) = (self.weight(), 0.0, 0.0);
            for coefficient in self.coefficients[..TERMS - 1].iter().rev() {
                half_bend = half_bend * rise + slope;
                slope = slope * rise + value;
                value = value * rise + coefficient;
            }
            let per_slope = 1.0 / slope;
            let newton = (value - f) * per_slope;
            let correction = newton * half_bend * per_slope;
            // The series of `1 / (1 − correction)`, which spares a second division.
            let step = newton * (1.0 + correction * (1.0 + correction));
            if !step.is_finite() {
                break;
            }
            rise -= step;
            if step.abs() <= LAST_STEP * rise {
                break;
            }
        }
        rise.max(0.0)
    }
}

//! Boxes whose sides follow the axes.

use crate::numeric::{larger, smaller};

#[derive(Clone, Copy)]
pub(super) struct Bounds<const D: usize> {
    pub(super) low: [f64; D],
    pub(super) high: [f64; D],
}

impl<const D: usize> Bounds<D> {
    pub(super) const EMPTY: Self = Self {
        low: [f64::INFINITY; D],
        high: [f64::NEG_INFINITY; D],
    };

    #[inline(always)]
    pub(super) fn at(point: [f64; D]) -> Self {
        Self {
            low: point,
            high: point,
        }
    }

    #[inline(always)]
    pub(super) fn around(points: impl Iterator<Item = [f64; D]>) -> Self {
        points.fold(Self::EMPTY, |bounds, point| bounds.union(&Self::at(point)))
    }

    #[inline(always)]
    pub(super) fn union(mut self, other: &Self) -> Self {
        for axis in 0..D {
            self.low[axis] = smaller(other.low[axis], self.low[axis]);
            self.high[axis] = larger(self.high[axis], other.high[axis]);
        }
        self
    }

    pub(super) fn sides(&self) -> [f64; D] {
        std::array::from_fn(|axis| self.high[axis] - self.low[axis])
    }

    /// Never more, even after rounding, than the squared distance between any points of the two.
    #[inline(always)]
    pub(super) fn squared_gap(&self, other: &Self) -> f64 {
        let mut sum = 0.0;
        for axis in 0..D {
            let above = self.low[axis] - other.high[axis];
            let below = other.low[axis] - self.high[axis];
            let gap = larger(larger(above, below), 0.0);
            sum += gap * gap;
        }
        sum
    }
}

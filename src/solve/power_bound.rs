//! Bounds on the left side for p from 1 to 2, from running sums alone.
//!
//! By Hölder's inequality, `Σw·d^p ≤ (Σw·d)^(2−p) · (Σw·d²)^(p−1)`, which is within a few percent.
//! A bound needs few digits, so its powers are rough ones.

use super::polynomial::Polynomial;
use std::ops::Range;

pub(super) const BOUNDED_EXPONENTS: Range<f64> = 1.0..2.0;
/// In powers of 2. More than the rough logarithms of a bound can be off by together.
const SLACK: f64 = 2e-3;
/// Of 2. Past it a square may have overflowed.
const LARGEST_POWER: f64 = 1000.0;

/// At least the left side at `t`, given the sum of `squares` for the same neighbours.
#[inline(always)]
pub(super) fn most_at(squares: &Polynomial<3>, p: f64, t: f64) -> f64 {
    rough_exp2(log_of_bound(squares, p, t))
}

/// At most the t at which the left side is `f`.
pub(super) fn least_root(squares: &Polynomial<3>, p: f64, f: f64) -> f64 {
    let log_f = rough_log2(f);
    let log_weight = rough_log2(squares.weight());
    // A power mean grows with its exponent, so the root for the mean square is too low.
    let log_target = log_weight + (log_f - log_weight) * 2.0 / p - SLACK;
    if log_target.abs() > LARGEST_POWER {
        return squares.root(0.0);
    }
    let first = squares.root(rough_exp2(log_target));
    // Raising t by a share of the mean difference raises neither mean by more than that share.
    let growth = rough_exp2(((log_f - log_of_bound(squares, p, first)) / p).min(1.0)) - 1.0;
    first + growth.max(0.0) * 0.5 * squares.slope_at(first) / squares.weight()
}

#[inline(always)]
fn log_of_bound(squares: &Polynomial<3>, p: f64, t: f64) -> f64 {
    let log_of_squares = rough_log2(squares.at(t));
    let log =
        (2.0 - p) * rough_log2(0.5 * squares.slope_at(t)) + (p - 1.0) * log_of_squares + SLACK;
    if log_of_squares > LARGEST_POWER {
        f64::INFINITY
    } else {
        log
    }
}

#[inline(always)]
fn quartic([a, b, c, d, e]: [f64; 5], x: f64) -> f64 {
    (a + b * x) + x * x * ((c + d * x) + x * x * e)
}

/// Within 3e-4 for a normal number, and too high for a smaller one.
#[inline(always)]
fn rough_log2(x: f64) -> f64 {
    const FIT: [f64; 5] = [0.000_203, 1.436_108, -0.669_542, 0.312_241, -0.079_158];
    let bits = x.to_bits();
    let mantissa = f64::from_bits(bits & ((1 << 52) - 1) | 1_f64.to_bits());
    ((bits >> 52) as i64 - 1023) as f64 + quartic(FIT, mantissa - 1.0)
}

/// Within 1e-5 of its size; too high for powers past [`LARGEST_POWER`] either way.
#[inline(always)]
fn rough_exp2(power: f64) -> f64 {
    const FIT: [f64; 5] = [1.000_007, 0.692_932, 0.241_710, 0.051_667, 0.013_677];
    let biased = power.clamp(-LARGEST_POWER, LARGEST_POWER) + 1023.0;
    let whole = biased as i32;
    let value = f64::from_bits((whole as u64) << 52) * quartic(FIT, biased - f64::from(whole));
    if power > LARGEST_POWER {
        f64::INFINITY
    } else {
        value
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};

    #[test]
    fn the_bounds_hold_at_any_scale() {
        let mut random = rand_pcg::Pcg64::seed_from_u64(0);
        for _ in 0..20_000 {
            let p = random.random_range(1.0..2.0);
            let [scale, weight_scale] =
                [(); 2].map(|()| 10_f64.powf(random.random_range(-90.0..90.0)));
            let mut squares = Polynomial::EMPTY;
            let mut neighbours = Vec::new();
            let mut t = 0.0;
            for _ in 0..random.random_range(1..9) {
                let weight = weight_scale * random.random::<f64>().powi(5);
                squares.add_neighbour(t, weight);
                neighbours.push((t, weight));
                t += scale * random.random::<f64>().powi(3);
            }
            let f = neighbours
                .iter()
                .map(|(u, weight)| weight * (t - u).powf(p))
                .sum();
            assert!(most_at(&squares, p, t) >= f);
            assert!(least_root(&squares, p, f) <= t);
        }
    }
}

//! One node's equation for any p, evaluated and solved with vector instructions.
//!
//! The loops over lanes compute every term and then select, since a branch would not vectorise.

use crate::graph::Graph;
use crate::numeric::{
    MASK_BITS, exp, in_pairs, larger, ln, mask_of, set_bits, smaller, vectorised,
};

const LANES: usize = 8;
const MOST_STEPS: usize = 200;
/// A step below this share of the range in which its series holds is the last.
const LAST_STEP: f64 = 1e-4;
/// From this p on, a term's kink at its neighbour's value is smooth enough to step across.
const SMOOTH_EXPONENT: f64 = 3.0;
/// Halley's correction is used only while it is smaller than this.
const LARGEST_CORRECTION: f64 = 0.5;
/// Scaled differences up to this count as 0, so that the square of an inverse is finite.
const NEGLIGIBLE: f64 = 1e-150;

/// The settled neighbours of one node: the first `len` entries, padded with weightless ones to
/// whole vectors.
#[derive(Default)]
pub(super) struct SettledNeighbours {
    values: Vec<f64>,
    weights: Vec<f64>,
    len: usize,
}

/// What brackets the root, and gives a first guess at it.
struct Summary {
    lowest: f64,
    highest: f64,
    /// Σw.
    weight: f64,
    /// Σw·u.
    moment: f64,
}

/// The left side and, up to factors, its two derivatives, in terms of `x = (t − u) / rise`.
struct ScaledSums {
    /// `Σw·x^p`.
    value: f64,
    /// `Σw·x^(p−1)`.
    slope: f64,
    /// `Σw·x^(p−2)`.
    bend: f64,
    /// The least x.
    nearest: f64,
}

impl SettledNeighbours {
    /// Takes on the neighbours of `node`. `u` is +inf for nodes that have not settled.
    pub(super) fn gather(&mut self, graph: &Graph, node: u32, u: &[f64]) {
        let rows = graph.incoming();
        let span = rows.span(node);
        let added = graph.added().at(node);
        let room = span.len() + added.len() + LANES;
        if self.values.len() < room {
            self.values.resize(room, 0.0);
            self.weights.resize(room, 0.0);
        }
        let values = &mut self.values[..room];
        let weights = &mut self.weights[..room];

        let mut len = 0;
        let mut keep = |other: u32, weight: f64| {
            values[len] = u[other as usize];
            weights[len] = weight;
            len += 1;
        };
        let is_settled = |other: u32| u[other as usize] < f64::INFINITY;
        let starts = (span.start..).step_by(MASK_BITS);
        for (start, others) in starts.zip(rows.targets[span].chunks(MASK_BITS)) {
            let settled = mask_of(others.iter().map(|&other| is_settled(other)));
            for place in set_bits(settled) {
                keep(others[place], rows.weight(start + place));
            }
        }
        for edge in added {
            if is_settled(edge.to) {
                keep(edge.to, edge.weight);
            }
        }

        let padding = values[0];
        values[len..len + LANES].fill(padding);
        weights[len..len + LANES].fill(0.0);
        self.len = len;
    }

    /// The values and weights, a vector of each at a time.
    #[inline(always)]
    fn vectors(&self) -> impl Iterator<Item = (&[f64; LANES], &[f64; LANES])> {
        let padded = self.len.next_multiple_of(LANES);
        let (values, _) = self.values[..padded].as_chunks();
        let (weights, _) = self.weights[..padded].as_chunks();
        values.iter().zip(weights)
    }

    /// `Σw·(t − u)^p`.
    pub(super) fn left_side(&self, p: f64, t: f64) -> f64 {
        vectorised(
            #[inline(always)]
            || {
                let mut sums = [0.0; LANES];
                for (values, weights) in self.vectors() {
                    for lane in 0..LANES {
                        let term = weights[lane] * exp(p * ln(t - values[lane]));
                        sums[lane] += if t > values[lane] { term } else { 0.0 };
                    }
                }
                sums.iter().sum()
            },
        )
    }

    /// The t at which the left side is f. `guess` may be NaN.
    pub(super) fn root(&self, p: f64, f: f64, guess: f64) -> f64 {
        vectorised(
            #[inline(always)]
            || self.find_root(p, f, guess),
        )
    }

    pub(super) fn lowest(&self) -> f64 {
        let values = self.values[..self.len].iter();
        values.fold(f64::MAX, |lowest, &value| smaller(value, lowest))
    }

    /// Like [`Self::root`], for p from 1 to 2. From a good `guess` it takes no logarithm.
    pub(super) fn root_near(&self, p: f64, f: f64, guess: f64) -> f64 {
        const QUICK_STEPS: usize = 4;
        vectorised(
            #[inline(always)]
            || {
                let mut t = guess;
                for _ in 0..QUICK_STEPS {
                    let sums = self.scaled_sums(p, t, 1.0);
                    let step = (sums.value - f) / (p * sums.slope);
                    let correction = 0.5 * step * (p - 1.0) * sums.bend / sums.slope;
                    if correction.abs() > LARGEST_CORRECTION || sums.nearest <= NEGLIGIBLE {
                        break;
                    }
                    t -= step / (1.0 - correction);
                    if step.abs() < LAST_STEP * sums.nearest && sums.slope.is_finite() {
                        return t;
                    }
                }
                self.find_root(p, f, t)
            },
        )
    }

    /// Newton's method runs on the p-th root of both sides, which is nearly linear in t, and falls
    /// back on bisection. Differences are divided by the largest, so no power overflows.
    #[inline(always)]
    fn find_root(&self, p: f64, f: f64, guess: f64) -> f64 {
        let neighbours = self.summary();
        let ln_f = ln(f);
        let inverse_p = 1.0 / p;
        // How far the root would lie above the neighbours if they all had one value.
        let even_rise = exp((ln_f - ln(neighbours.weight)) * inverse_p);
        let mut low = neighbours.highest.max(neighbours.lowest + even_rise);
        let mut high = (neighbours.highest + even_rise).min(f64::MAX);
        let start = if guess.is_nan() {
            neighbours.moment / neighbours.weight + even_rise
        } else {
            guess
        };
        let mut t = start.min(high).max(low);

        for _ in 0..MOST_STEPS {
            let rise = t - neighbours.lowest;
            if high - low <= 2.0 * f64::EPSILON * t.abs() || rise <= 0.0 {
                break;
            }
            let sums = self.scaled_sums(p, t, rise);
            let excess = rise - exp((ln_f - ln(sums.value)) * inverse_p);
            // Selects rather than branches, since either side is as likely.
            high = if excess > 0.0 { t } else { high };
            low = if excess > 0.0 { low } else { t };
            let step = excess * sums.value / sums.slope;
            let next = t - sums.halley_step(step, p, rise);
            if !(low..=high).contains(&next) {
                t = 0.5 * (low + high);
                continue;
            }
            // The series behind the step holds only well short of the nearest neighbour's kink.
            let range = if p < SMOOTH_EXPONENT {
                t - neighbours.highest
            } else {
                rise / p
            };
            let is_stuck = next == t;
            if step.abs() < LAST_STEP * range || (is_stuck && t > neighbours.highest) {
                t = next;
                break;
            }
            t = if is_stuck { 0.5 * (low + high) } else { next };
        }
        t.min(f64::MAX)
    }

    #[inline(always)]
    fn summary(&self) -> Summary {
        let mut summary = Summary {
            lowest: f64::MAX,
            highest: f64::MIN,
            weight: 0.0,
            moment: 0.0,
        };
        for (&value, &weight) in self.values[..self.len].iter().zip(&self.weights) {
            summary.lowest = smaller(value, summary.lowest);
            summary.highest = larger(value, summary.highest);
            summary.weight += weight;
            summary.moment += weight * value;
        }
        summary
    }

    #[inline(always)]
    fn scaled_sums(&self, p: f64, t: f64, rise: f64) -> ScaledSums {
        // Each arm compiles to a loop of its own.
        match p {
            0.5 => self.sums_of(
                t,
                rise,
                #[inline(always)]
                |x| power(x, 0.5),
            ),
            1.5 => self.sums_of(
                t,
                rise,
                #[inline(always)]
                |x| power(x, 1.5),
            ),
            2.5 => self.sums_of(
                t,
                rise,
                #[inline(always)]
                |x| power(x, 2.5),
            ),
            _ => self.sums_of(
                t,
                rise,
                #[inline(always)]
                |x| exp(p * ln(x)),
            ),
        }
    }

    #[inline(always)]
    fn sums_of(&self, t: f64, rise: f64, power: impl Fn(f64) -> f64) -> ScaledSums {
        let shrink = 1.0 / rise;
        let mut value = [0.0; LANES];
        let mut slope = [0.0; LANES];
        let mut bend = [0.0; LANES];
        let mut nearest = [f64::MAX; LANES];
        for (values, weights) in self.vectors() {
            for lane in 0..LANES {
                let x = (t - values[lane]) * shrink;
                let term = weights[lane] * power(x);
                let inverse = 1.0 / x;
                let term = if x > NEGLIGIBLE { term } else { 0.0 };
                let inverse = if x > NEGLIGIBLE { inverse } else { 0.0 };
                nearest[lane] = smaller(x, nearest[lane]);
                value[lane] += term;
                slope[lane] += term * inverse;
                bend[lane] += term * inverse * inverse;
            }
        }
        ScaledSums {
            value: in_pairs(value, |a, b| a + b),
            slope: in_pairs(slope, |a, b| a + b),
            bend: in_pairs(bend, |a, b| a + b),
            nearest: in_pairs(nearest, smaller),
        }
    }
}

/// `base^p` for a positive base. A square root serves the fractions that people type most.
#[inline(always)]
pub(super) fn power(base: f64, p: f64) -> f64 {
    match p {
        0.5 => base.sqrt(),
        1.5 => base * base.sqrt(),
        2.5 => base * base * base.sqrt(),
        _ => exp(p * ln(base)),
    }
}

impl ScaledSums {
    /// Newton's `step` with Halley's correction, which removes most of the error that it leaves.
    #[inline(always)]
    fn halley_step(&self, step: f64, p: f64, rise: f64) -> f64 {
        // That error is about this share of the step.
        let correction =
            0.5 * step * (p - 1.0) * (self.bend / self.slope - self.slope / self.value) / rise;
        if correction.abs() < LARGEST_CORRECTION {
            step / (1.0 - correction)
        } else {
            step
        }
    }
}

//! One node's equation for any p, evaluated and solved with vector instructions.

use crate::graph::Graph;
use crate::numeric::{exp, ln, mask_of, set_bits, vectorised};

const LANES: usize = 8;

/// The settled neighbours of one node: the first `len` entries, padded with weightless ones to whole vectors.
#[derive(Default)]
pub(super) struct Neighbours {
    values: Vec<f64>,
    weights: Vec<f64>,
    len: usize,
}

impl Neighbours {
    /// `values` is +inf for nodes that have not settled.
    pub(super) fn collect(&mut self, graph: &Graph, node: u32, values: &[f64]) {
        let (rows, added) = (graph.incoming(), graph.added().at(node));
        let (span, mut len) = (rows.span(node), 0);
        let room = span.len() + added.len() + LANES;
        if self.values.len() < room {
            self.values.resize(room, 0.0);
            self.weights.resize(room, 0.0);
        }
        let (kept, weights) = (&mut self.values[..room], &mut self.weights[..room]);
        let mut keep = |other: u32, weight: f64| {
            (kept[len], weights[len]) = (values[other as usize], weight);
            len += 1;
        };
        let is_settled = |other: u32| values[other as usize] < f64::INFINITY;
        for (start, others) in (span.start..)
            .step_by(64)
            .zip(rows.targets[span].chunks(64))
        {
            set_bits(mask_of(others.iter().map(|&other| is_settled(other))))
                .for_each(|place| keep(others[place], rows.weight(start + place)));
        }
        added
            .iter()
            .filter(|edge| is_settled(edge.to))
            .for_each(|edge| keep(edge.to, edge.weight));
        let first = kept[0];
        kept[len..len + LANES].fill(first);
        weights[len..len + LANES].fill(0.0);
        self.len = len;
    }

    #[inline(always)]
    fn vectors(&self) -> impl Iterator<Item = (&[f64; LANES], &[f64; LANES])> {
        let padded = self.len.next_multiple_of(LANES);
        self.values[..padded]
            .as_chunks()
            .0
            .iter()
            .zip(self.weights[..padded].as_chunks().0)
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

    /// Newton's method runs on the p-th root of both sides, which is nearly linear in t. Differences are
    /// divided by the largest, so no power overflows.
    #[inline(always)]
    fn find_root(&self, p: f64, f: f64, guess: f64) -> f64 {
        let (mut lowest, mut highest, mut weight, mut moment) = (f64::MAX, f64::MIN, 0.0, 0.0);
        for (&value, &w) in self.values[..self.len].iter().zip(&self.weights) {
            (lowest, highest) = (
                if value < lowest { value } else { lowest },
                if value > highest { value } else { highest },
            );
            (weight, moment) = (weight + w, moment + w * value);
        }
        let (ln_f, inverse_p) = (ln(f), 1.0 / p);
        let even_rise = exp((ln_f - ln(weight)) * inverse_p);
        let (mut low, mut high) = (
            highest.max(lowest + even_rise),
            (highest + even_rise).min(f64::MAX),
        );
        let mut t = if guess.is_nan() {
            moment / weight + even_rise
        } else {
            guess
        }
        .min(high)
        .max(low);
        for _ in 0..200 {
            let rise = t - lowest;
            if high - low <= 2.0 * f64::EPSILON * t.abs() || rise <= 0.0 {
                break;
            }
            let [sum, slope, bend] = self.scaled_sums(p, t, rise);
            let excess = rise - exp((ln_f - ln(sum)) * inverse_p);
            *(if excess > 0.0 { &mut high } else { &mut low }) = t;
            let step = excess * sum / slope;
            // The error that a Newton step leaves is about this share of the step; Halley's correction removes most of it.
            let curvature = 0.5 * step * (p - 1.0) * (bend / slope - slope / sum) / rise;
            let next = t - if curvature.abs() < 0.5 {
                step / (1.0 - curvature)
            } else {
                step
            };
            if !(low..=high).contains(&next) {
                t = 0.5 * (low + high);
                continue;
            }
            // The series behind the step holds only well short of the nearest neighbour's kink.
            let scale = if p < 3.0 { t - highest } else { rise / p };
            let done = step.abs() < 1e-4 * scale || (next == t && t > highest);
            t = if next == t && !done {
                0.5 * (low + high)
            } else {
                next
            };
            if done {
                break;
            }
        }
        t.min(f64::MAX)
    }

    /// `Σw·x^p`, `Σw·x^(p−1)` and `Σw·x^(p−2)` for `x = (t − u) / rise`.
    #[inline(always)]
    fn scaled_sums(&self, p: f64, t: f64, rise: f64) -> [f64; 3] {
        let (mut sums, shrink) = ([[0.0; LANES]; 3], 1.0 / rise);
        for (values, weights) in self.vectors() {
            for lane in 0..LANES {
                let x = (t - values[lane]) * shrink;
                let (term, inverse) = (weights[lane] * exp(p * ln(x)), 1.0 / x);
                let (term, inverse) = (
                    if x > 1e-150 { term } else { 0.0 },
                    if x > 1e-150 { inverse } else { 0.0 },
                );
                sums[0][lane] += term;
                sums[1][lane] += term * inverse;
                sums[2][lane] += term * inverse * inverse;
            }
        }
        sums.map(|lanes| lanes.iter().sum())
    }
}

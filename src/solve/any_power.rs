//! The update for any p > 0.
//!
//! No running sum gives the value, so a node is solved for from its settled neighbours, and as
//! seldom as possible. Its left side *at the horizon* says when it is due, and costs one power per
//! settling node. After that it is queued under a lower bound, and solved again only at the top.

use super::march::{Heard, Rule};
use crate::graph::Graph;
use crate::numeric::{exp, ln, vectorised};

const LANES: usize = 8;

#[derive(Clone, Copy)]
struct State {
    /// f, less the left side at the horizon; NaN once closed.
    spare: f64,
    /// The last exact tentative value: NaN before the first, and only an upper bound while `shortfall` is positive.
    exact: f64,
    /// `exact` less the lowest neighbour; negative before any neighbour settles.
    rise: f64,
    /// What neighbours that settled since add to the left side at `exact`.
    shortfall: f64,
}

pub(super) struct AnyPower<'a> {
    graph: &'a Graph,
    p: f64,
    right_side: Option<&'a [f64]>,
    states: Vec<State>,
    /// +inf until settled.
    values: Vec<f64>,
    /// For each settled node, a horizon and `(horizon − value)^p`.
    powers: Vec<[f64; 2]>,
    /// The value being told to neighbours, and the same pair for it.
    telling: (f64, [f64; 2]),
    neighbours: Neighbours,
}

impl<'a> AnyPower<'a> {
    pub(super) fn new(graph: &'a Graph, p: f64, right_side: Option<&'a [f64]>) -> Self {
        let state = |node: usize| State {
            spare: right_side.map_or(1.0, |f| f[node]),
            exact: f64::NAN,
            rise: -1.0,
            shortfall: 0.0,
        };
        Self {
            graph,
            p,
            right_side,
            states: (0..graph.len()).map(state).collect(),
            values: vec![f64::INFINITY; graph.len()],
            powers: vec![[f64::NAN; 2]; graph.len()],
            telling: (f64::NAN, [f64::NAN; 2]),
            neighbours: Neighbours::default(),
        }
    }

    fn f(&self, node: u32) -> f64 {
        self.right_side.map_or(1.0, |f| f[node as usize])
    }

    fn solve(&mut self, node: u32) -> f64 {
        self.neighbours.collect(self.graph, node, &self.values);
        let (f, p, state) = (self.f(node), self.p, &mut self.states[node as usize]);
        let neighbours = &self.neighbours;
        let (exact, lowest) = vectorised(
            #[inline(always)]
            || neighbours.root(p, f, state.exact),
        );
        *state = State { exact, rise: exact - lowest, shortfall: 0.0, ..*state };
        exact
    }
}

/// `max(base, 0)^p`.
#[inline(always)]
fn power(base: f64, p: f64) -> f64 {
    if base > 0.0 { exp(p * ln(base)) } else { 0.0 }
}

impl Rule for AnyPower<'_> {
    #[inline(always)]
    fn hear(&mut self, node: u32, value: f64, weight: f64, horizon: f64) -> Heard {
        if self.telling.0 != value || self.telling.1[0] != horizon {
            self.telling = (value, [horizon, power(horizon - value, self.p)]);
        }
        let state = &mut self.states[node as usize];
        let first = state.rise < 0.0;
        state.rise = state.rise.max(0.0);
        state.spare -= weight * self.telling.1[1];
        if !state.exact.is_nan() {
            state.shortfall += (weight * power(state.exact - value, self.p)).max(f64::MIN_POSITIVE);
        }
        // `exact` is compared too, for the node that set the horizon: rounding may leave it some spare.
        Heard { first, due: (state.spare < 0.0) | (state.exact < horizon) }
    }

    fn is_below(&mut self, node: u32, horizon: f64) -> bool {
        self.neighbours.collect(self.graph, node, &self.values);
        let mut left_side = 0.0;
        for (&other, &weight) in self.neighbours.nodes[..self.neighbours.len].iter().zip(&self.neighbours.weights) {
            let cached = &mut self.powers[other as usize];
            if cached[0] != horizon {
                *cached = [horizon, power(horizon - self.values[other as usize], self.p)];
            }
            left_side += weight * cached[1];
        }
        let spare = (self.f(node) - left_side).max(f64::MIN);
        let state = &mut self.states[node as usize];
        state.spare = spare;
        if state.exact >= horizon || state.shortfall > 0.0 {
            state.exact = f64::NAN;
        }
        spare < 0.0 || state.exact < horizon
    }

    fn tentative(&mut self, node: u32) -> f64 {
        self.solve(node)
    }

    fn key(&mut self, node: u32) -> f64 {
        let State { exact, rise, shortfall, .. } = self.states[node as usize];
        if exact.is_nan() {
            return self.solve(node);
        }
        // Lowering t by a share of `rise` lowers every old difference by at least that share.
        exact - rise * (shortfall / self.f(node) / self.p.min(1.0)).min(1.0)
    }

    fn sharpen(&mut self, node: u32) -> Option<f64> {
        (self.states[node as usize].shortfall > 0.0).then(|| self.solve(node))
    }

    fn close(&mut self, node: u32) {
        self.states[node as usize] = State { spare: f64::NAN, exact: f64::NAN, rise: 0.0, shortfall: 0.0 };
    }

    fn is_closed(&self, node: u32) -> bool {
        self.states[node as usize].spare.is_nan()
    }

    fn settle(&mut self, node: u32, value: f64) {
        self.close(node);
        self.values[node as usize] = value;
    }
}

/// The settled neighbours of one node: the first `len` entries, padded with weightless ones to whole vectors.
#[derive(Default)]
struct Neighbours {
    nodes: Vec<u32>,
    values: Vec<f64>,
    weights: Vec<f64>,
    len: usize,
}

impl Neighbours {
    #[inline(always)]
    fn collect(&mut self, graph: &Graph, node: u32, values: &[f64]) {
        let room = graph.incoming().span(node).len() + graph.added().at(node).len() + LANES;
        if self.nodes.len() < room {
            self.nodes.resize(room, 0);
            self.values.resize(room, 0.0);
            self.weights.resize(room, 0.0);
        }
        let (nodes, kept, weights, mut len) =
            (&mut self.nodes[..room], &mut self.values[..room], &mut self.weights[..room], 0);
        graph.heard_by(node).for_each(|(other, weight)| {
            let value = values[other as usize];
            (nodes[len], kept[len], weights[len]) = (other, value, weight);
            len += usize::from(value < f64::INFINITY);
        });
        let first = kept[0];
        kept[len..len + LANES].fill(first);
        weights[len..len + LANES].fill(0.0);
        self.len = len;
    }

    /// The t at which `Σw·(t − u)^p = f`, and the lowest u. `guess` may be NaN.
    ///
    /// Newton's method runs on the p-th root of both sides, which is nearly linear in t. Differences are
    /// divided by the largest, so no power overflows.
    #[inline(always)]
    fn root(&self, p: f64, f: f64, guess: f64) -> (f64, f64) {
        let (mut lowest, mut highest, mut weight, mut moment) = (f64::MAX, f64::MIN, 0.0, 0.0);
        for (&value, &w) in self.values[..self.len].iter().zip(&self.weights) {
            (lowest, highest) =
                (if value < lowest { value } else { lowest }, if value > highest { value } else { highest });
            (weight, moment) = (weight + w, moment + w * value);
        }
        let (ln_f, inverse_p) = (ln(f), 1.0 / p);
        let even_rise = exp((ln_f - ln(weight)) * inverse_p);
        let (mut low, mut high) = (highest.max(lowest + even_rise), (highest + even_rise).min(f64::MAX));
        let mut t = if guess.is_nan() { moment / weight + even_rise } else { guess }.min(high).max(low);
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
            let next = t - if curvature.abs() < 0.5 { step / (1.0 - curvature) } else { step };
            if !(low..=high).contains(&next) {
                t = 0.5 * (low + high);
                continue;
            }
            // The series behind the step holds only well short of the nearest neighbour's kink.
            let scale = if p < 3.0 { t - highest } else { rise / p };
            let done = step.abs() < 1e-4 * scale || (next == t && t > highest);
            t = if next == t && !done { 0.5 * (low + high) } else { next };
            if done {
                break;
            }
        }
        (t.min(f64::MAX), lowest)
    }

    /// `Σw·x^p`, `Σw·x^(p−1)` and `Σw·x^(p−2)` for `x = (t − u) / rise`.
    #[inline(always)]
    fn scaled_sums(&self, p: f64, t: f64, rise: f64) -> [f64; 3] {
        let padded = self.len.next_multiple_of(LANES);
        let mut sums = [[0.0; LANES]; 3];
        for (values, weights) in
            self.values[..padded].as_chunks::<LANES>().0.iter().zip(self.weights[..padded].as_chunks::<LANES>().0)
        {
            for lane in 0..LANES {
                let x = (t - values[lane]) / rise;
                let (term, inverse) = if x > 1e-150 { (weights[lane] * exp(p * ln(x)), 1.0 / x) } else { (0.0, 0.0) };
                sums[0][lane] += term;
                sums[1][lane] += term * inverse;
                sums[2][lane] += term * inverse * inverse;
            }
        }
        sums.map(|lanes| lanes.iter().sum())
    }
}

//! The rule for p between 1 and 2.
//!
//! For any scale s, `d^p ≤ (2 − p)·s^(p−1)·d + (p − 1)·s^(p−2)·d²`, with equality at `d = s`. So a
//! quadratic, which running sums keep as they do for p = 2, bounds the left side from above, and by
//! only a few percent. It says when a node is due, and gives it a key. A node is solved for only at
//! the top of the queue.

use super::root::{SettledNeighbours, power};
use super::rule::{Relaxation, Rule, initial_states};
use crate::graph::Graph;
use crate::numeric::larger;

/// The scale that suits a node's edges, as a share of its own rise above its lowest neighbour.
const SCALE_PER_RISE: f64 = 0.6;
/// A root usually lies this share of the scale above that of the bound.
const USUAL_EXCESS: f64 = 0.04;
/// Keeps the bound one after rounding.
const SLACK: f64 = 1.0 + 1e-9;

pub(super) struct LowPower<'a> {
    graph: &'a Graph,
    p: f64,
    right_side: Option<&'a [f64]>,
    bounds: Vec<Bound>,
    roots: Vec<LastRoot>,
    /// +inf until settled.
    values: Vec<f64>,
    /// From the node that settled last.
    scale: f64,
    /// Room for the node that is being solved for.
    neighbours: SettledNeighbours,
}

/// A quadratic in the rise above the last settled neighbour.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Bound {
    last: f64,
    /// f, less the constant term. After an overflow it is NaN, and the node is always due.
    spare: f64,
    half_linear: f64,
    /// −inf or NaN once closed.
    quadratic: f64,
}

/// From the last time that a node was solved for.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct LastRoot {
    value: f64,
    /// Above its lowest neighbour; 0 if it has not been solved for.
    rise: f64,
    /// What its bound had to spare at `value`.
    spare: f64,
    /// Its bound's.
    signature: u64,
}

impl Bound {
    /// It changes with every neighbour that is added, even where one of the sums absorbs that.
    #[inline(always)]
    fn signature(&self) -> u64 {
        let parts = [self.last, self.half_linear, self.quadratic].map(f64::to_bits);
        parts.into_iter().fold(0, u64::wrapping_add)
    }

    #[inline(always)]
    fn spare_after(&self, step: f64) -> f64 {
        self.spare - step * (self.half_linear + self.half_linear + self.quadratic * step)
    }

    #[inline(always)]
    #[expect(clippy::neg_cmp_op_on_partial_ord, reason = "NaN must pass")]
    fn passes_within(&self, step: f64) -> bool {
        !(self.spare_after(step) >= 0.0) & (self.quadratic >= 0.0)
    }

    /// At most the node's tentative value.
    #[inline(always)]
    fn root(&self) -> f64 {
        /// Below this a square may have lost digits.
        const LEAST_SQUARE: f64 = 1e-290;
        let square = self.half_linear * self.half_linear + self.quadratic * self.spare;
        let rise = self.spare / (self.half_linear + larger(square, LEAST_SQUARE).sqrt());
        self.last + larger(rise, 0.0)
    }
}

impl<'a> LowPower<'a> {
    pub(super) fn new(graph: &'a Graph, p: f64, right_side: Option<&'a [f64]>) -> Self {
        let bounds = initial_states(graph.len(), right_side, |f| Bound {
            last: 0.0,
            spare: f,
            half_linear: 0.0,
            quadratic: 0.0,
        });
        Self {
            graph,
            p,
            right_side,
            bounds,
            roots: vec![LastRoot::default(); graph.len()],
            values: vec![f64::INFINITY; graph.len()],
            scale: 1.0,
            neighbours: SettledNeighbours::default(),
        }
    }

    fn f(&self, node: u32) -> f64 {
        self.right_side.map_or(1.0, |f| f[node as usize])
    }

    #[inline(always)]
    fn is_solved(&self, node: u32) -> bool {
        let (bound, root) = (&self.bounds[node as usize], &self.roots[node as usize]);
        root.rise > 0.0 && root.signature == bound.signature()
    }
}

impl Rule for LowPower<'_> {
    /// Each sample costs a root.
    const HORIZON_SAMPLES: usize = 3;
    const ADMITS_TOO_MANY: bool = true;

    #[inline(always)]
    fn relaxer(&mut self, value: f64, horizon: f64) -> impl FnMut(u32, f64) -> Relaxation {
        let bounds = &mut self.bounds[..];
        let to_horizon = (horizon - value).max(0.0);
        let per_square = SLACK * power(self.scale, self.p) / self.scale / self.scale;
        let half_linear = (1.0 - 0.5 * self.p) * per_square * self.scale;
        let quadratic = (self.p - 1.0) * per_square;
        move |node, weight| {
            let bound = &mut bounds[node as usize];
            let joins_front = bound.quadratic == 0.0;
            let step = value - bound.last;
            let moved = bound.half_linear + bound.quadratic * step;
            *bound = Bound {
                last: value,
                spare: bound.spare - step * (bound.half_linear + moved),
                half_linear: moved + weight * half_linear,
                quadratic: bound.quadratic + weight * quadratic,
            };
            Relaxation {
                joins_front,
                is_due: bound.passes_within(to_horizon),
            }
        }
    }

    #[inline(always)]
    fn is_below(&mut self, node: u32, horizon: f64) -> bool {
        let bound = &self.bounds[node as usize];
        bound.passes_within(larger(horizon - bound.last, 0.0))
    }

    fn tentative(&mut self, node: u32) -> f64 {
        let (bound, earlier) = (self.bounds[node as usize], self.roots[node as usize]);
        if self.is_solved(node) {
            return earlier.value;
        }
        let mut guess = bound.root() + USUAL_EXCESS * self.scale;
        if earlier.rise > 0.0 && (bound.last..guess + self.scale).contains(&earlier.value) {
            guess = earlier.value;
        }
        self.neighbours.gather(self.graph, node, &self.values);
        let value = self.neighbours.root_near(self.p, self.f(node), guess);
        self.roots[node as usize] = LastRoot {
            value,
            rise: larger(value - self.neighbours.lowest(), f64::MIN_POSITIVE),
            spare: bound.spare_after(value - bound.last),
            signature: bound.signature(),
        };
        value
    }

    #[inline(always)]
    fn key(&mut self, node: u32) -> f64 {
        let (bound, root) = (&self.bounds[node as usize], &self.roots[node as usize]);
        if root.rise == 0.0 {
            return bound.root();
        }
        if self.is_solved(node) {
            return root.value;
        }
        let rounding = 4.0 * f64::EPSILON * root.spare.abs();
        // Lowering t by a share of its rise lowers every old difference by at least that share.
        let added = root.spare - bound.spare_after(larger(root.value - bound.last, 0.0));
        let share = (added + rounding) / self.f(node);
        larger(root.value - root.rise * share, bound.root())
    }

    #[inline(always)]
    fn sharpen(&mut self, node: u32) -> Option<f64> {
        (!self.is_solved(node)).then(|| self.tentative(node))
    }

    fn close(&mut self, node: u32) {
        self.bounds[node as usize].quadratic = f64::NEG_INFINITY;
    }

    #[inline(always)]
    #[expect(clippy::neg_cmp_op_on_partial_ord, reason = "NaN must pass")]
    fn is_closed(&self, node: u32) -> bool {
        !(self.bounds[node as usize].quadratic >= 0.0)
    }

    #[inline(always)]
    fn settle(&mut self, node: u32, value: f64) {
        /// Within this, no power of the scale overflows.
        const EXTREME: f64 = 1e100;
        self.close(node);
        self.values[node as usize] = value;
        let rise = self.roots[node as usize].rise;
        if rise > f64::MIN_POSITIVE {
            self.scale = (SCALE_PER_RISE * rise).clamp(1.0 / EXTREME, EXTREME);
        }
    }
}

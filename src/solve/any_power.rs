//! The rule for any p > 0.
//!
//! No running sum gives the value, so a node is solved for from its settled neighbours, and as
//! seldom as possible. Its left side *at the horizon* says when it is due, and costs one power per
//! settling node. It is then queued under a lower bound, and solved for only at the top of the
//! queue.

use super::root::{self, SettledNeighbours};
use super::rule::{Relaxation, Rule, initial_states};
use crate::graph::Graph;
use crate::numeric::smaller;

pub(super) struct AnyPower<'a> {
    graph: &'a Graph,
    p: f64,
    sums: Vec<Sums>,
    roots: Vec<LastRoot>,
    /// +inf until settled.
    values: Vec<f64>,
    /// Room for the node that is being solved for.
    neighbours: SettledNeighbours,
}

/// What every edge touches.
#[derive(Clone, Copy)]
struct Sums {
    /// f, less the left side at the horizon; NaN once closed.
    spare: f64,
    /// The lowest settled neighbour; +inf before there is one.
    lowest: f64,
    f: f64,
}

/// What is known of a node that is due.
#[derive(Clone, Copy)]
struct LastRoot {
    /// The last exact tentative value; NaN if there is none, and only an upper bound while
    /// `shortfall` is positive.
    value: f64,
    /// What neighbours that settled since add to the left side at `value`.
    shortfall: f64,
}

impl LastRoot {
    const NONE: Self = Self::exact(f64::NAN);

    const fn exact(value: f64) -> Self {
        Self {
            value,
            shortfall: 0.0,
        }
    }
}

impl<'a> AnyPower<'a> {
    pub(super) fn new(graph: &'a Graph, p: f64, right_side: Option<&[f64]>) -> Self {
        let sums = initial_states(graph.len(), right_side, |f| Sums {
            spare: f,
            lowest: f64::INFINITY,
            f,
        });
        Self {
            graph,
            p,
            sums,
            roots: vec![LastRoot::NONE; graph.len()],
            values: vec![f64::INFINITY; graph.len()],
            neighbours: SettledNeighbours::default(),
        }
    }
}

/// `max(base, 0)^p`.
#[inline(always)]
fn power(base: f64, p: f64) -> f64 {
    if base > 0.0 {
        root::power(base, p)
    } else {
        0.0
    }
}

impl Rule for AnyPower<'_> {
    /// Each sample costs a root.
    const HORIZON_SAMPLES: usize = 3;
    const ADMITS_TOO_MANY: bool = true;

    #[inline(always)]
    fn relaxer(&mut self, value: f64, horizon: f64) -> impl FnMut(u32, f64) -> Relaxation {
        let states = &mut self.sums[..];
        let term_at_horizon = power(horizon - value, self.p);
        move |node, weight| {
            let sums = &mut states[node as usize];
            let joins_front = sums.lowest > f64::MAX;
            sums.lowest = smaller(value, sums.lowest);
            sums.spare -= weight * term_at_horizon;
            Relaxation {
                joins_front,
                is_due: sums.spare < 0.0,
            }
        }
    }

    #[inline(always)]
    fn note_due(&mut self, node: u32, value: f64, weight: f64) {
        let root = &mut self.roots[node as usize];
        if !root.value.is_nan() {
            let term = weight * power(root.value - value, self.p);
            root.shortfall += term.max(f64::MIN_POSITIVE);
        }
    }

    /// Also renews the node's spare for this horizon.
    #[inline(always)]
    fn is_below(&mut self, node: u32, horizon: f64) -> bool {
        let sums = &mut self.sums[node as usize];
        let root = &mut self.roots[node as usize];
        self.neighbours.gather(self.graph, node, &self.values);
        let left_side = self.neighbours.left_side(self.p, horizon);
        sums.spare = (sums.f - left_side).max(f64::MIN);
        if root.value < horizon {
            // Rounding must not leave the node that set the horizon any spare.
            sums.spare = sums.spare.min(-f64::MIN_POSITIVE);
        } else if sums.spare < 0.0 {
            *root = LastRoot::exact(self.neighbours.root(self.p, sums.f, f64::NAN));
        } else {
            *root = LastRoot::NONE;
        }
        sums.spare < 0.0
    }

    /// It is exact, and found from the last one.
    fn tentative(&mut self, node: u32) -> f64 {
        self.neighbours.gather(self.graph, node, &self.values);
        let root = &mut self.roots[node as usize];
        let f = self.sums[node as usize].f;
        *root = LastRoot::exact(self.neighbours.root(self.p, f, root.value));
        root.value
    }

    fn key(&mut self, node: u32) -> f64 {
        let root = self.roots[node as usize];
        let sums = &self.sums[node as usize];
        if root.value.is_nan() {
            return self.tentative(node);
        }
        // Lowering t by a share of its rise above the lowest neighbour lowers every old difference
        // by at least that share.
        let rise = root.value - sums.lowest;
        let share = (root.shortfall / sums.f / self.p.min(1.0)).min(1.0);
        root.value - rise * share
    }

    fn sharpen(&mut self, node: u32) -> Option<f64> {
        let root = self.roots[node as usize];
        let is_a_bound = root.shortfall > 0.0 || root.value.is_nan();
        is_a_bound.then(|| self.tentative(node))
    }

    fn close(&mut self, node: u32) {
        self.sums[node as usize] = Sums {
            spare: f64::NAN,
            lowest: f64::MIN,
            f: 1.0,
        };
    }

    fn is_closed(&self, node: u32) -> bool {
        self.sums[node as usize].spare.is_nan()
    }

    fn settle(&mut self, node: u32, value: f64) {
        self.close(node);
        self.values[node as usize] = value;
    }
}

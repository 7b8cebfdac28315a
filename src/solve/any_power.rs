//! The update for any p > 0.
//!
//! No running sum gives the value, so a node is solved for from its settled neighbours, and as
//! seldom as possible. Its left side *at the horizon* says when it is due, and costs one power per
//! settling node. It is then queued under a lower bound, and solved for only at the top of the queue.

use super::march::{Heard, Rule};
use super::root::Neighbours;
use crate::graph::Graph;
use crate::numeric::{exp, ln};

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
struct Solved {
    /// The last exact tentative value; NaN if there is none, and only an upper bound while `shortfall` is positive.
    exact: f64,
    /// What neighbours that settled since add to the left side at `exact`.
    shortfall: f64,
}

const UNSOLVED: Solved = Solved {
    exact: f64::NAN,
    shortfall: 0.0,
};

pub(super) struct AnyPower<'a> {
    graph: &'a Graph,
    p: f64,
    sums: Vec<Sums>,
    solved: Vec<Solved>,
    /// +inf until settled.
    values: Vec<f64>,
    neighbours: Neighbours,
}

impl<'a> AnyPower<'a> {
    pub(super) fn new(graph: &'a Graph, p: f64, right_side: Option<&[f64]>) -> Self {
        let sums = super::rules::states(graph.len(), right_side, |f| Sums {
            spare: f,
            lowest: f64::INFINITY,
            f,
        });
        Self {
            graph,
            p,
            sums,
            solved: vec![UNSOLVED; graph.len()],
            values: vec![f64::INFINITY; graph.len()],
            neighbours: Neighbours::default(),
        }
    }

    fn solve(&mut self, node: u32) -> f64 {
        self.neighbours.collect(self.graph, node, &self.values);
        let solved = &mut self.solved[node as usize];
        *solved = Solved {
            exact: self
                .neighbours
                .root(self.p, self.sums[node as usize].f, solved.exact),
            shortfall: 0.0,
        };
        solved.exact
    }
}

/// `max(base, 0)^p`.
#[inline(always)]
fn power(base: f64, p: f64) -> f64 {
    if base > 0.0 { exp(p * ln(base)) } else { 0.0 }
}

impl Rule for AnyPower<'_> {
    /// Moving the horizon is dear here.
    const HORIZON_SAMPLES: usize = 3;
    const READS_EDGES_OF_THE_FRONT: bool = true;

    #[inline(always)]
    fn telling(&mut self, value: f64, horizon: f64) -> impl FnMut(u32, f64) -> Heard {
        let (all, at_horizon) = (&mut self.sums[..], power(horizon - value, self.p));
        move |node, weight| {
            let sums = &mut all[node as usize];
            let first = sums.lowest > f64::MAX;
            sums.lowest = if value < sums.lowest {
                value
            } else {
                sums.lowest
            };
            sums.spare -= weight * at_horizon;
            Heard {
                first,
                due: sums.spare < 0.0,
            }
        }
    }

    #[inline(always)]
    fn note_due(&mut self, node: u32, value: f64, weight: f64) {
        let solved = &mut self.solved[node as usize];
        if !solved.exact.is_nan() {
            solved.shortfall +=
                (weight * power(solved.exact - value, self.p)).max(f64::MIN_POSITIVE);
        }
    }

    fn is_below(&mut self, node: u32, horizon: f64) -> bool {
        let (sums, solved) = (
            &mut self.sums[node as usize],
            &mut self.solved[node as usize],
        );
        self.neighbours.collect(self.graph, node, &self.values);
        sums.spare = (sums.f - self.neighbours.left_side(self.p, horizon)).max(f64::MIN);
        if solved.exact < horizon {
            // Rounding must not leave the node that set the horizon any spare.
            sums.spare = sums.spare.min(-f64::MIN_POSITIVE);
        } else if sums.spare < 0.0 {
            *solved = Solved {
                exact: self.neighbours.root(self.p, sums.f, f64::NAN),
                shortfall: 0.0,
            };
        } else {
            *solved = UNSOLVED;
        }
        sums.spare < 0.0
    }

    fn tentative(&mut self, node: u32) -> f64 {
        self.solve(node)
    }

    fn key(&mut self, node: u32) -> f64 {
        let (Solved { exact, shortfall }, sums) =
            (self.solved[node as usize], &self.sums[node as usize]);
        if exact.is_nan() {
            return self.solve(node);
        }
        // Lowering t by a share of its rise above the lowest neighbour lowers every old difference by at least that share.
        exact - (exact - sums.lowest) * (shortfall / sums.f / self.p.min(1.0)).min(1.0)
    }

    fn sharpen(&mut self, node: u32) -> Option<f64> {
        (self.solved[node as usize].shortfall > 0.0).then(|| self.solve(node))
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

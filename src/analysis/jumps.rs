//! How far one solution jumps across each edge, beside what is usual there.

use crate::graph::Graph;
use crate::numeric::quantile;
use crate::{Progress, Result};
use rayon::prelude::*;

/// A point's own usual jump is this quantile of the jumps around it.
const USUAL_QUANTILE: f64 = 0.8;
/// An edge is a suspect if u jumps across it by more than this many usual jumps.
const SUSPECT_JUMPS: f64 = 2.6;
/// A source's neighbour is not judged if it lies within this many of its own usual jumps.
const NEAR_SOURCE_JUMPS: f64 = 4.0;
/// Up to this many largest jumps are kept in registers, which is far quicker than selecting.
const KEPT_JUMPS: usize = 8;
/// Keeps a point in question where rounding could decide.
const SLACK: f64 = 1.0 + 1e-9;

/// An edge that looks like a short cut.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Suspect {
    /// Its two points, the lower first.
    pub ends: [usize; 2],
    /// The jump in u across it, as a multiple of the usual jump at its ends.
    pub jump: f64,
}

#[derive(Clone, Copy)]
struct OwnJumps {
    usual: f64,
    largest: f64,
}

/// The edges whose jump in `u`, which is in node order, is far above the usual. One may come twice.
/// Of a graph that follows a surface, only added edges are judged.
pub(super) fn suspects_in(graph: &Graph, u: &[f64], progress: &Progress) -> Result<Vec<Suspect>> {
    let nodes = || (0..graph.len() as u32).into_par_iter();
    let mut jumps = Jumps {
        graph,
        u,
        own_usual: Vec::new(),
    };
    let mut in_question: Vec<u32> = Vec::new();
    if graph.chart().is_some() {
        in_question.par_extend(nodes().filter(|&node| !graph.added().at(node).is_empty()));
    } else {
        let own = nodes()
            .map(|node| jumps.own(node))
            .map(|own| (own.usual, own.largest));
        let largest: Vec<f64>;
        (jumps.own_usual, largest) = own.unzip();
        progress.check()?;
        // The edges into a point are all its edges only if the graph is undirected.
        let may_be_suspect = |&node: &u32| {
            !graph.is_undirected()
                || jumps.is_usual_below(node, largest[node as usize] / SUSPECT_JUMPS * SLACK)
        };
        in_question.par_extend(nodes().filter(may_be_suspect));
    }
    let suspects_at = |&node: &u32| progress.check().map(|()| jumps.suspects_at(node));
    let found: Vec<Vec<Suspect>> = in_question
        .par_iter()
        .map(suspects_at)
        .collect::<Result<_>>()?;
    Ok(found.concat())
}

struct Jumps<'a> {
    graph: &'a Graph,
    u: &'a [f64],
    /// Empty where few are needed.
    own_usual: Vec<f64>,
}

impl Jumps<'_> {
    #[inline(always)]
    fn each_neighbour(&self, node: u32, mut visit: impl FnMut(u32)) {
        let rows = self.graph.incoming();
        for &other in &rows.targets[rows.span(node)] {
            visit(other);
        }
        for edge in self.graph.added().at(node) {
            visit(edge.to);
        }
    }

    /// Each neighbour of `node` with the jump to it, where that is finite.
    #[inline(always)]
    fn each_jump(&self, node: u32, mut visit: impl FnMut(u32, f64)) {
        let own = self.u[node as usize];
        self.each_neighbour(node, |other| {
            let jump = (own - self.u[other as usize]).abs();
            if jump.is_finite() {
                visit(other, jump);
            }
        });
    }

    fn own(&self, node: u32) -> OwnJumps {
        let mut largest = [0.0; KEPT_JUMPS];
        let mut count: usize = 0;
        self.each_jump(node, |_, mut jump| {
            count += 1;
            for kept in &mut largest {
                // Written so, each is one instruction and no branch.
                let smaller = if jump < *kept { jump } else { *kept };
                *kept = if jump > *kept { jump } else { *kept };
                jump = smaller;
            }
        });
        let last = count.saturating_sub(1);
        let from_the_top = last - (last as f64 * USUAL_QUANTILE).round() as usize;
        let usual = largest.get(from_the_top).copied().unwrap_or_else(|| {
            let mut all = Vec::with_capacity(count);
            self.each_jump(node, |_, jump| all.push(jump));
            quantile(&mut all, USUAL_QUANTILE).unwrap_or(0.0)
        });
        OwnJumps {
            usual,
            largest: largest[0],
        }
    }

    fn own_usual(&self, node: u32) -> f64 {
        let known = self.own_usual.get(node as usize).copied();
        known.unwrap_or_else(|| self.own(node).usual)
    }

    /// Whether the median of the neighbours' usual jumps is below `bound`, found by counting.
    fn is_usual_below(&self, node: u32, bound: f64) -> bool {
        let mut count = 0;
        let mut below = 0;
        self.each_neighbour(node, |other| {
            count += 1;
            below += usize::from(self.own_usual[other as usize] < bound);
        });
        below > count / 2
    }

    /// A point at the end of a short cut is pulled out of line, so its neighbours say what is usual
    /// there. `+inf` for a point that is not to be judged.
    fn pooled_usual(&self, node: u32) -> f64 {
        let mut touches_source = false;
        self.each_jump(node, |other, _| {
            touches_source |= self.u[other as usize] == 0.0
        });
        if touches_source && self.u[node as usize] <= NEAR_SOURCE_JUMPS * self.own_usual(node) {
            return f64::INFINITY;
        }
        let mut around = Vec::new();
        self.each_neighbour(node, |other| around.push(self.own_usual(other)));
        quantile(&mut around, 0.5).unwrap_or(f64::INFINITY)
    }

    /// In an undirected graph, an edge that is suspect only from its other end is left to that.
    fn suspects_at(&self, node: u32) -> Vec<Suspect> {
        let usual_here = self.pooled_usual(node);
        let mut suspects = Vec::new();
        self.each_jump(node, |other, jump| {
            if self.graph.is_undirected() && jump / usual_here <= SUSPECT_JUMPS {
                return;
            }
            let usual_there = self.pooled_usual(other);
            let jump = jump / usual_here.min(usual_there);
            if usual_here.max(usual_there).is_finite() && jump > SUSPECT_JUMPS && jump.is_finite() {
                let [a, b] = [node, other].map(|end| self.graph.numbering().point(end));
                suspects.push(Suspect {
                    ends: [a.min(b), a.max(b)],
                    jump,
                });
            }
        });
        suspects
    }
}

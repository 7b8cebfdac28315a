//! The march: nodes settle in increasing u, and each tells its neighbours.
//!
//! Under the p-eikonal equation nearly every edge lowers a tentative value, which would mean a heap
//! operation per edge. So only the nodes below a *horizon* are kept in the heap. The rest of the
//! front is an unsorted list, where an edge costs a few multiplications and no branch. When the heap
//! runs dry the horizon moves on. The horizon decides only when work is done, never a value.

use super::queue::Queue;
use crate::graph::{Graph, Numbering};
use crate::{Progress, Result};
use std::ops::ControlFlow;

/// The horizon is the least of this many tentative values, which admits about as small a share of the front.
const HORIZON_SAMPLES: usize = 8;
const REPORT_EVERY: usize = 256;

/// One equation's bookkeeping for nodes that have not settled.
pub(super) trait Rule {
    /// Tells `node` that a neighbour settled at `value`, across an edge of this weight or cost.
    /// A closed node must answer no to both questions.
    fn hear(&mut self, node: u32, value: f64, edge: f64, horizon: f64) -> Heard;

    /// Whether the tentative value of an open node is below `horizon`. Asked of the whole front when the horizon moves.
    fn is_below(&mut self, node: u32, horizon: f64) -> bool;

    /// The value that `node` would settle at if it heard nothing more.
    fn tentative(&mut self, node: u32) -> f64;

    /// A lower bound on the tentative value, for rules where that is cheaper.
    fn key(&mut self, node: u32) -> f64 {
        self.tentative(node)
    }

    /// The tentative value, if [`Self::key`] is only a bound on it.
    fn sharpen(&mut self, _node: u32) -> Option<f64> {
        None
    }

    /// From now on `node` hears nothing.
    fn close(&mut self, node: u32);

    fn is_closed(&self, node: u32) -> bool;

    fn settle(&mut self, node: u32, _value: f64) {
        self.close(node);
    }
}

pub(super) struct Heard {
    /// The node has just joined the front.
    pub(super) first: bool,
    /// Its tentative value fell, and is below the horizon.
    pub(super) due: bool,
}

/// The number that a rule is given with each edge.
#[derive(Clone, Copy)]
pub(super) enum Costs<'a> {
    Weights,
    InverseWeights,
    Lengths { built: &'a [f64], added: f64 },
}

/// Nodes and their values, in the order that they settled.
pub(crate) struct Settled {
    pub(crate) nodes: Vec<u32>,
    pub(crate) values: Vec<f64>,
}

/// A march in progress, as [`Solver::solve_watched`](super::Solver::solve_watched) shows it.
pub struct Front<'a> {
    numbering: &'a Numbering,
    settled: &'a Settled,
    reported: usize,
}

impl Front<'_> {
    /// The points that settled since the last report, with their final values, in increasing order of value.
    pub fn newly_settled(&self) -> impl ExactSizeIterator<Item = (usize, f64)> + '_ {
        let nodes = self.settled.nodes[self.reported..].iter();
        nodes.map(|&node| self.numbering.point(node)).zip(self.new_values().iter().copied())
    }

    /// How many points have settled in all.
    pub fn settled_count(&self) -> usize {
        self.settled.nodes.len()
    }

    pub(crate) fn new_values(&self) -> &[f64] {
        &self.settled.values[self.reported..]
    }
}

pub(super) struct Job<'a> {
    pub(super) graph: &'a Graph,
    pub(super) costs: Costs<'a>,
    /// Lowest value first.
    pub(super) sources: &'a [(u32, f64)],
    pub(super) progress: &'a Progress,
    pub(super) watch: &'a mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
}

struct March<R> {
    rule: R,
    queue: Queue,
    /// The first `front_len` have heard from a neighbour; some may have settled since.
    front: Vec<u32>,
    front_len: usize,
    due: Vec<u32>,
    horizon: f64,
}

impl Job<'_> {
    pub(super) fn run<R: Rule>(mut self, mut rule: R) -> Result<Option<Settled>> {
        let len = self.graph.len();
        self.sources.iter().for_each(|source| rule.close(source.0));
        let mut march = March {
            rule,
            queue: Queue::new(len),
            front: vec![0; len + 1],
            front_len: 0,
            due: Vec::new(),
            horizon: f64::MIN,
        };
        let mut settled = Settled { nodes: Vec::with_capacity(len), values: Vec::with_capacity(len) };
        let (mut sources, mut now, mut reported, mut band_end) = (self.sources, f64::MIN, 0, 0);
        loop {
            let next = march.queue.first();
            let (node, value) = match (next, sources.first()) {
                (_, Some(&source))
                    if source.1 <= next.map_or(march.horizon.max(now), |next| next.1) || march.front_len == 0 =>
                {
                    sources = &sources[1..];
                    source
                }
                (Some((node, key)), _) if settled.nodes.len() < band_end => {
                    if let Some(exact) = march.rule.sharpen(node) {
                        march.queue.sink(node, exact);
                        continue;
                    }
                    march.queue.remove_first();
                    (node, key.max(now))
                }
                _ if march.front_len == 0 => break,
                _ => {
                    march.move_horizon();
                    // Just after a lone source the horizon can lie far too high, so a band also ends by count.
                    band_end = settled.nodes.len() + march.front_len + 16;
                    continue;
                }
            };
            now = value;
            march.rule.settle(node, value);
            settled.nodes.push(node);
            settled.values.push(value);
            self.tell_neighbours(&mut march, node, value);
            if settled.nodes.len() - reported == REPORT_EVERY && self.report(&settled, &mut reported)?.is_break() {
                return Ok(None);
            }
        }
        Ok(self.report(&settled, &mut reported)?.is_continue().then_some(settled))
    }

    fn report(&mut self, settled: &Settled, reported: &mut usize) -> Result<ControlFlow<()>> {
        self.progress.check()?;
        let reported = std::mem::replace(reported, settled.nodes.len());
        Ok((self.watch)(&Front { numbering: self.graph.numbering(), settled, reported }))
    }

    #[inline(always)]
    fn tell_neighbours<R: Rule>(&self, march: &mut March<R>, node: u32, value: f64) {
        let rows = self.graph.outgoing();
        let span = rows.span(node);
        let targets = rows.targets[span.clone()].iter().copied();
        match (self.costs, &rows.weights) {
            (Costs::Lengths { built, .. }, _) => march.tell(value, targets.zip(built[span].iter().copied())),
            (_, None) => march.tell(value, targets.map(|target| (target, 1.0))),
            (Costs::Weights, Some(weights)) => march.tell(value, targets.zip(weights[span].iter().copied())),
            (Costs::InverseWeights, Some(weights)) => {
                march.tell(value, targets.zip(weights[span].iter().map(|weight| 1.0 / weight)))
            }
        }
        for edge in self.graph.added().at(node) {
            let number = match self.costs {
                Costs::Weights => edge.weight,
                Costs::InverseWeights => 1.0 / (edge.weight + edge.built_weight),
                Costs::Lengths { added, .. } => added,
            };
            march.tell(value, std::iter::once((edge.to, number)));
        }
    }
}

impl<R: Rule> March<R> {
    #[inline(always)]
    fn tell(&mut self, value: f64, edges: impl ExactSizeIterator<Item = (u32, f64)>) {
        if self.due.len() < edges.len() {
            self.due.resize(edges.len(), 0);
        }
        let (front, due, horizon) = (&mut self.front[..], &mut self.due[..], self.horizon);
        let (mut front_len, mut due_len) = (self.front_len, 0);
        for (target, edge) in edges {
            let heard = self.rule.hear(target, value, edge, horizon);
            // Always writing, and advancing only sometimes, avoids two branches that cannot be predicted.
            (front[front_len], due[due_len]) = (target, target);
            front_len += usize::from(heard.first);
            due_len += usize::from(heard.due);
        }
        self.front_len = front_len;
        for &target in &self.due[..due_len] {
            self.queue.lower(target, self.rule.key(target));
        }
    }

    /// Drops settled nodes from the front, picks a new horizon and queues the nodes below it: at least one, if any is left.
    fn move_horizon(&mut self) {
        self.queue.clear();
        let mut open = 0;
        for place in 0..self.front_len {
            let node = self.front[place];
            self.front[open] = node;
            open += usize::from(!self.rule.is_closed(node));
        }
        self.front_len = open;
        let front = &self.front[..open];
        let samples =
            front.iter().step_by(open.div_ceil(HORIZON_SAMPLES).max(1)).map(|&node| (node, self.rule.tentative(node)));
        let Some((least, value)) = samples.min_by(|a, b| a.1.total_cmp(&b.1)) else { return };
        // A little above, so that ties come in together.
        self.horizon = (value + value.abs() * 1e-12).next_up();
        if self.due.len() < open {
            self.due.resize(open, 0);
        }
        let mut due_len = 0;
        for &node in front {
            self.due[due_len] = node;
            due_len += usize::from(self.rule.is_below(node, self.horizon) | (node == least));
        }
        for &node in &self.due[..due_len] {
            self.queue.lower(node, self.rule.key(node));
        }
    }
}

//! The march: nodes settle in increasing u, and each tells its neighbours.
//!
//! Under the p-eikonal equation nearly every edge lowers a tentative value, which would mean a heap
//! operation per edge. So only the nodes below a *horizon* are kept in the heap. The rest of the
//! front is an unsorted list, where an edge costs a few multiplications and no branch. When the heap
//! runs dry the horizon moves on. The horizon decides only when work is done, never a value.

use super::queue::Queue;
use crate::graph::{Graph, Numbering, Rows};
use crate::numeric::{mask_of, prefetch, set_bits};
use crate::{Progress, Result};
use std::ops::ControlFlow;

const REPORT_EVERY: usize = 256;

/// One equation's bookkeeping for nodes that have not settled.
pub(super) trait Rule {
    /// The horizon is the least of this many tentative values, which admits about as small a share of the front.
    const HORIZON_SAMPLES: usize = 4;
    /// Whether a node's edges are read before it settles.
    const READS_EDGES_OF_THE_FRONT: bool = false;

    /// A function that tells a node that a neighbour settled at `value`, across an edge of some weight or cost.
    /// A closed node must answer no to both questions.
    fn telling(&mut self, value: f64, horizon: f64) -> impl FnMut(u32, f64) -> Heard;

    /// Called again with what a node has just heard, if it answered that it is due.
    fn note_due(&mut self, _node: u32, _value: f64, _edge: f64) {}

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
        nodes
            .map(|&node| self.numbering.point(node))
            .zip(self.new_values().iter().copied())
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

struct March<'a, R> {
    rule: R,
    queue: Queue,
    /// The nodes that have heard from a neighbour; some may have settled since.
    front: Vec<u32>,
    horizon: f64,
    rows: &'a Rows,
    /// The weights or lengths beside the rows' targets, if any.
    numbers: &'a [f64],
}

impl Job<'_> {
    pub(super) fn run<R: Rule>(mut self, mut rule: R) -> Result<Option<Settled>> {
        let len = self.graph.len();
        self.sources.iter().for_each(|source| rule.close(source.0));
        let rows = self.graph.outgoing();
        let numbers = if let Costs::Lengths { built, .. } = self.costs {
            built
        } else {
            rows.weights.as_deref().unwrap_or_default()
        };
        let mut march = March {
            rule,
            queue: Queue::new(len),
            front: Vec::new(),
            horizon: f64::MIN,
            rows,
            numbers,
        };
        let mut settled = Settled {
            nodes: Vec::with_capacity(len),
            values: Vec::with_capacity(len),
        };
        let (mut sources, mut now, mut reported, mut band_end) = (self.sources, f64::MIN, 0, 0);
        loop {
            let next = march.queue.first();
            let (node, value) = match (next, sources.first()) {
                (_, Some(&source))
                    if source.1 <= next.map_or(march.horizon.max(now), |next| next.1)
                        || march.front.is_empty() =>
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
                _ if march.front.is_empty() => break,
                _ => {
                    march.move_horizon();
                    // Just after a lone source the horizon can lie far too high, so a band also ends by count.
                    band_end = settled.nodes.len() + march.front.len() + 16;
                    continue;
                }
            };
            now = value;
            march.rule.settle(node, value);
            settled.nodes.push(node);
            settled.values.push(value);
            self.tell_neighbours(&mut march, node, value);
            if settled.nodes.len() - reported == REPORT_EVERY
                && self.report(&settled, &mut reported)?.is_break()
            {
                return Ok(None);
            }
        }
        Ok(self
            .report(&settled, &mut reported)?
            .is_continue()
            .then_some(settled))
    }

    fn report(&mut self, settled: &Settled, reported: &mut usize) -> Result<ControlFlow<()>> {
        self.progress.check()?;
        let reported = std::mem::replace(reported, settled.nodes.len());
        Ok((self.watch)(&Front {
            numbering: self.graph.numbering(),
            settled,
            reported,
        }))
    }

    #[inline(always)]
    fn tell_neighbours<R: Rule>(&self, march: &mut March<'_, R>, node: u32, value: f64) {
        let span = march.rows.span(node);
        for start in span.clone().step_by(64) {
            let part = start..span.end.min(start + 64);
            let targets = &march.rows.targets[part.clone()];
            match (march.numbers.get(part), self.costs) {
                (None, _) => march.tell(value, targets, |_| 1.0),
                (Some(weights), Costs::InverseWeights) => {
                    march.tell(value, targets, |edge| 1.0 / weights[edge])
                }
                (Some(numbers), _) => march.tell(value, targets, |edge| numbers[edge]),
            }
        }
        for edge in self.graph.added().at(node) {
            let number = match self.costs {
                Costs::Weights => edge.weight,
                Costs::InverseWeights => 1.0 / (edge.weight + edge.built_weight),
                Costs::Lengths { added, .. } => added,
            };
            march.tell(value, &[edge.to], |_| number);
        }
    }
}

impl<R: Rule> March<'_, R> {
    /// Takes up to 64 edges.
    #[inline(always)]
    fn tell(&mut self, value: f64, targets: &[u32], number: impl Fn(usize) -> f64) {
        let (mut first, mut due) = (0, 0);
        let mut hear = self.rule.telling(value, self.horizon);
        for (edge, &target) in targets.iter().enumerate().rev() {
            let heard = hear(target, number(edge));
            (first, due) = (
                2 * first + u64::from(heard.first),
                2 * due + u64::from(heard.due),
            );
        }
        drop(hear);
        for edge in set_bits(first) {
            self.front.push(targets[edge]);
            if R::READS_EDGES_OF_THE_FRONT {
                self.prefetch_edges(targets[edge]);
            }
        }
        for edge in set_bits(due) {
            self.rule.note_due(targets[edge], value, number(edge));
            self.enqueue(targets[edge]);
        }
    }

    #[inline(always)]
    fn enqueue(&mut self, node: u32) {
        if self.queue.lower(node, self.rule.key(node)) && !R::READS_EDGES_OF_THE_FRONT {
            self.prefetch_edges(node);
        }
    }

    #[inline(always)]
    fn prefetch_edges(&self, node: u32) {
        let span = self.rows.span(node);
        prefetch(&self.rows.targets[span.clone()]);
        prefetch(self.numbers.get(span).unwrap_or_default());
    }

    /// Drops settled nodes from the front, picks a new horizon and queues the nodes below it: at least one, if any is left.
    fn move_horizon(&mut self) {
        self.queue.clear();
        let mut open = 0;
        for start in (0..self.front.len()).step_by(64) {
            for place in set_bits(mask_of(
                self.front[start..]
                    .iter()
                    .take(64)
                    .map(|&node| !self.rule.is_closed(node)),
            )) {
                self.front[open] = self.front[start + place];
                open += 1;
            }
        }
        self.front.truncate(open);
        let samples = self
            .front
            .iter()
            .step_by(open.div_ceil(R::HORIZON_SAMPLES).max(1))
            .map(|&node| (node, self.rule.tentative(node)));
        let Some((least, value)) = samples.min_by(|a, b| a.1.total_cmp(&b.1)) else {
            return;
        };
        // A little above, so that ties come in together.
        let horizon = (value + value.abs() * 1e-12).next_up();
        self.horizon = horizon;
        for start in (0..open).step_by(64) {
            for place in
                set_bits(mask_of(self.front[start..].iter().take(64).map(|&node| {
                    self.rule.is_below(node, horizon) | (node == least)
                })))
            {
                self.enqueue(self.front[start + place]);
            }
        }
    }
}

//! The march: nodes settle in increasing u, and each relaxes the edges to its neighbours.
//!
//! Under the p-eikonal equation nearly every edge lowers a tentative value, which would mean a heap
//! operation per edge. So only the nodes below a *horizon* are kept in the heap. The rest of the
//! front is an unsorted list, where an edge costs a few multiplications and no branch. When the
//! heap runs dry the horizon moves on; the nodes that settle between two moves are a *band*. The
//! horizon decides only when work is done, never a value.

use super::front::{Front, NodeValue, Settled};
use super::limit::Limit;
use super::queue::Queue;
use super::rule::Rule;
use crate::graph::{Graph, Rows};
use crate::numeric::{MASK_BITS, mask_of, prefetch, set_bits};
use crate::{Progress, Result};
use std::ops::ControlFlow;

/// How many nodes settle between two reports to the watcher.
const REPORT_EVERY: usize = 256;
/// A band ends, at the latest, after as many nodes as the front held and this many more.
const BAND_ALLOWANCE: usize = 16;
/// Samples admit about one node of the front in as many as they are. If in all they have admitted
/// this many times fewer, the front is in an order that defeats them.
const MOST_CHECKS_PER_SAMPLE: usize = 4;
/// Then the horizon is set to admit one node in this many, so that a move always pays for itself.
const SURE_DIVISOR: usize = 4;
/// The horizon lies this share above the value that sets it, so that ties come in together.
const HORIZON_MARGIN: f64 = 1e-12;

/// The number that a rule is given with each edge.
#[derive(Clone, Copy)]
pub(super) enum EdgeNumbers<'a> {
    Weights,
    InverseWeights,
    Lengths { built: &'a [f64], added: f64 },
}

/// All that a march needs but its rule.
pub(super) struct MarchSetup<'a> {
    pub(super) graph: &'a Graph,
    pub(super) edge_numbers: EdgeNumbers<'a>,
    /// Lowest value first.
    pub(super) sources: &'a [NodeValue],
    pub(super) limit: Limit,
    pub(super) progress: &'a Progress,
    pub(super) watch: &'a mut dyn FnMut(&Front<'_>) -> ControlFlow<()>,
}

impl MarchSetup<'_> {
    /// Settles every node that the sources reach within the limit; `None` if the watcher broke off.
    pub(super) fn run<R: Rule>(mut self, rule: R) -> Result<Option<Settled>> {
        let mut march = March::new(rule, self.graph, self.edge_numbers, self.sources);
        let mut settled = Settled {
            nodes: Vec::with_capacity(self.graph.len()),
            values: Vec::with_capacity(self.graph.len()),
        };
        let mut reported = 0;
        let mut highest = self.limit.value;
        let goal = self
            .limit
            .goal
            .map(|point| self.graph.numbering().node(point));
        while let Some(NodeValue { node, value }) = march.next_to_settle(settled.nodes.len()) {
            if value > highest {
                break;
            }
            if Some(node) == goal {
                highest = value + self.limit.margin;
            }
            march.last_value = value;
            march.rule.settle(node, value);
            settled.nodes.push(node);
            settled.values.push(value);
            self.relax_built_edges(&mut march, node, value);
            self.relax_added_edges(&mut march, node, value);
            if settled.nodes.len() - reported == REPORT_EVERY {
                if self.report(&settled, reported)?.is_break() {
                    return Ok(None);
                }
                reported = settled.nodes.len();
            }
        }
        let flow = self.report(&settled, reported)?;
        Ok(flow.is_continue().then_some(settled))
    }

    /// Shows the watcher the nodes that settled after the first `reported`.
    fn report(&mut self, settled: &Settled, reported: usize) -> Result<ControlFlow<()>> {
        self.progress.check()?;
        Ok((self.watch)(&Front {
            numbering: self.graph.numbering(),
            settled,
            reported,
        }))
    }

    #[inline(always)]
    fn relax_built_edges<R: Rule>(&self, march: &mut March<'_, R>, node: u32, value: f64) {
        let span = march.rows.span(node);
        for start in span.clone().step_by(MASK_BITS) {
            let part = start..span.end.min(start + MASK_BITS);
            let targets = &march.rows.targets[part.clone()];
            // Each arm compiles to a loop of its own, so that no edge pays for this choice.
            match (march.stored_numbers.get(part), self.edge_numbers) {
                (None, _) => march.relax(value, targets, |_| 1.0),
                (Some(weights), EdgeNumbers::InverseWeights) => {
                    march.relax(value, targets, |edge| 1.0 / weights[edge]);
                }
                (Some(numbers), _) => march.relax(value, targets, |edge| numbers[edge]),
            }
        }
    }

    #[inline(always)]
    fn relax_added_edges<R: Rule>(&self, march: &mut March<'_, R>, node: u32, value: f64) {
        for edge in self.graph.added().at(node) {
            let number = match self.edge_numbers {
                EdgeNumbers::Weights => edge.weight,
                EdgeNumbers::InverseWeights => 1.0 / (edge.weight + edge.built_weight),
                EdgeNumbers::Lengths { added, .. } => added,
            };
            march.relax(value, &[edge.to], |_| number);
        }
    }
}

/// The nodes that have yet to settle.
struct March<'a, R> {
    rule: R,
    /// The nodes of the front that are below the horizon.
    queue: Queue,
    /// The nodes that have a settled neighbour; some may have settled since.
    front: Vec<u32>,
    horizon: f64,
    /// The count of settled nodes at which the horizon moves, even if the queue is not empty.
    band_end: usize,
    /// How many nodes the moves of the horizon have checked, beyond what their admissions allow.
    wasted_checks: usize,
    /// The value of the node that settled last.
    last_value: f64,
    /// Lowest value first.
    waiting_sources: &'a [NodeValue],
    rows: &'a Rows,
    /// The weights or lengths beside the rows' targets; empty if all are 1.
    stored_numbers: &'a [f64],
}

impl<'a, R: Rule> March<'a, R> {
    const MOST_CHECKS_PER_ADMISSION: usize = MOST_CHECKS_PER_SAMPLE * R::HORIZON_SAMPLES;

    #[inline(always)]
    fn new(
        mut rule: R,
        graph: &'a Graph,
        edge_numbers: EdgeNumbers<'a>,
        sources: &'a [NodeValue],
    ) -> Self {
        for source in sources {
            rule.close(source.node);
        }
        let rows = graph.outgoing();
        let stored_numbers = match edge_numbers {
            EdgeNumbers::Lengths { built, .. } => built,
            _ => rows.weights.as_deref().unwrap_or_default(),
        };
        Self {
            rule,
            queue: Queue::new(graph.len()),
            front: Vec::new(),
            horizon: f64::MIN,
            band_end: 0,
            wasted_checks: 0,
            last_value: f64::MIN,
            waiting_sources: sources,
            rows,
            stored_numbers,
        }
    }

    /// Takes the lowest of the waiting sources and the front; `None` when neither has a node left.
    #[inline(always)]
    fn next_to_settle(&mut self, settled_count: usize) -> Option<NodeValue> {
        loop {
            if let Some((&source, rest)) = self.waiting_sources.split_first()
                && (source.value <= self.floor_of_front() || self.front.is_empty())
            {
                self.waiting_sources = rest;
                return Some(source);
            }
            if let Some(first) = self.queue.first()
                && settled_count < self.band_end
                && !(R::ADMITS_TOO_MANY && first.key > self.horizon)
            {
                if let Some(exact) = self.rule.sharpen(first.node) {
                    self.queue.replace_first(first.node, exact);
                    continue;
                }
                self.queue.remove_first();
                return Some(NodeValue {
                    node: first.node,
                    value: first.key.max(self.last_value),
                });
            }
            if self.front.is_empty() {
                return None;
            }
            self.move_horizon();
            // Just after a lone source the horizon can lie far too high, so a band also ends by
            // count.
            self.band_end = settled_count + self.front.len() + BAND_ALLOWANCE;
        }
    }

    /// A value that no node of the front will settle below.
    #[inline(always)]
    fn floor_of_front(&self) -> f64 {
        match self.queue.first() {
            Some(first) if !R::ADMITS_TOO_MANY || first.key <= self.horizon => first.key,
            _ => self.horizon.max(self.last_value),
        }
    }

    /// Relaxes up to [`MASK_BITS`] edges of a node that settled at `value`.
    #[inline(always)]
    fn relax(&mut self, value: f64, targets: &[u32], number: impl Fn(usize) -> f64) {
        // The hottest loop, so it has no branch: it notes its rare cases in two masks. It runs
        // backwards, so that doubling the masks leaves edge i at bit i.
        let mut joining = 0;
        let mut due = 0;
        self.rule.look_ahead(targets);
        let mut relax_edge = self.rule.relaxer(value, self.horizon);
        for (edge, &target) in targets.iter().enumerate().rev() {
            let relaxation = relax_edge(target, number(edge));
            joining = 2 * joining + u64::from(relaxation.joins_front);
            due = 2 * due + u64::from(relaxation.is_due);
        }
        drop(relax_edge);

        for edge in set_bits(joining) {
            self.front.push(targets[edge]);
        }
        for edge in set_bits(due) {
            self.rule.note_due(targets[edge], value, number(edge));
            self.enqueue(targets[edge]);
        }
    }

    #[inline(always)]
    fn enqueue(&mut self, node: u32) {
        let is_new = self.queue.lower(node, self.rule.key(node));
        if is_new {
            let span = self.rows.span(node);
            prefetch(&self.rows.targets[span.clone()]);
            prefetch(self.stored_numbers.get(span).unwrap_or_default());
        }
    }

    /// Picks a new horizon and queues the nodes below it: at least one, if any is left.
    fn move_horizon(&mut self) {
        self.queue.clear();
        self.drop_closed_nodes();
        let least = match self.wasted_checks > Self::MOST_CHECKS_PER_ADMISSION * self.front.len() {
            true => self.end_of_lowest_part(),
            false => self.least_of_samples(),
        };
        let Some(least) = least else {
            return;
        };
        let horizon = (least.value + least.value.abs() * HORIZON_MARGIN).next_up();
        self.horizon = horizon;
        for start in (0..self.front.len()).step_by(MASK_BITS) {
            let nodes = self.front[start..].iter().take(MASK_BITS);
            // `|` rather than `||`, which would branch.
            let below = mask_of(
                nodes.map(|&node| self.rule.is_below(node, horizon) | (node == least.node)),
            );
            for place in set_bits(below) {
                self.enqueue(self.front[start + place]);
            }
        }
        let allowed = Self::MOST_CHECKS_PER_ADMISSION * self.queue.len();
        self.wasted_checks = (self.wasted_checks + self.front.len()).saturating_sub(allowed);
    }

    /// The node that a fixed share of the front lies below.
    #[cold]
    fn end_of_lowest_part(&mut self) -> Option<NodeValue> {
        let with_value = |&node: &u32| NodeValue {
            node,
            value: self.rule.tentative(node),
        };
        let mut all: Vec<NodeValue> = self.front.iter().map(with_value).collect();
        let place = all.len().checked_sub(1)? / SURE_DIVISOR;
        let (_, end, _) = all.select_nth_unstable_by(place, |a, b| a.value.total_cmp(&b.value));
        Some(*end)
    }

    /// `retain` on the front, without a branch per node.
    #[inline(always)]
    fn drop_closed_nodes(&mut self) {
        let mut kept = 0;
        for start in (0..self.front.len()).step_by(MASK_BITS) {
            let nodes = self.front[start..].iter().take(MASK_BITS);
            let open = mask_of(nodes.map(|&node| !self.rule.is_closed(node)));
            for place in set_bits(open) {
                self.front[kept] = self.front[start + place];
                kept += 1;
            }
        }
        self.front.truncate(kept);
    }

    /// Of a few nodes spread evenly over the front, the one with the least tentative value.
    #[inline(always)]
    fn least_of_samples(&mut self) -> Option<NodeValue> {
        let spacing = self.front.len().div_ceil(R::HORIZON_SAMPLES).max(1);
        let samples = self.front.iter().step_by(spacing).map(|&node| NodeValue {
            node,
            value: self.rule.tentative(node),
        });
        samples.min_by(|a, b| a.value.total_cmp(&b.value))
    }
}

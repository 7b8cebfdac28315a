//! The median of a large cloud, from a fixed number of solves.
//!
//! A point's mean distance to all others has two parts. Its *start* is what leaving its own
//! neighbourhood costs; that jumps from point to point, but a short march tells it. The *rest*
//! changes slowly, so it can be estimated from the points that were solved for. Each round solves
//! for the points whose start and estimated rest are least, which also improves the estimate there.

use crate::numeric::{Stream, generator};
use crate::solve::{Front, Settled, Solver, Sources};
use crate::{Error, Progress, Result};
use rayon::prelude::*;
use std::ops::ControlFlow;

/// Random points, whose distances give the first estimate.
const LANDMARKS: usize = 32;
const ROUNDS: usize = 18;
const SOLVES_PER_ROUND: usize = 12;
/// Starts are found for this many points, those with the least estimated rest.
const POOL: usize = 30_000;
/// And on the graph among this many, so that a short march need not prepare the whole cloud.
const POOL_WITH_MARGIN: usize = 42_000;
/// A start is the distance to the point that settles in this place.
const START_RANK: usize = 255;

pub(super) const SOLVES: usize = LANDMARKS + ROUNDS * SOLVES_PER_ROUND;

struct Search<'a> {
    solver: &'a Solver,
    progress: &'a Progress,
    /// All these are by point. NaN until it is found.
    starts: Vec<f64>,
    /// The mean distance from the landmarks.
    rough_rests: Vec<f64>,
    /// What that missed by at the solved points, summed by nearness; and the sum of the nearness.
    misses: Vec<[f64; 2]>,
    is_solved: Vec<bool>,
    /// The least mean distance, and its point.
    best: (f64, usize),
}

/// `None` if some point does not reach all others, so that totals cannot be compared.
/// Advances `progress` once for each of [`SOLVES`].
pub(super) fn search(
    solver: &Solver,
    seed: u64,
    progress: &Progress,
    on_leader: &(dyn Fn(usize) + Sync),
) -> Result<Option<usize>> {
    let len = solver.graph().len();
    let mut search = Search {
        solver,
        progress,
        starts: vec![f64::NAN; len],
        rough_rests: vec![0.0; len],
        misses: vec![[0.0; 2]; len],
        is_solved: vec![false; len],
        best: (f64::INFINITY, 0),
    };
    let mut random = generator(seed, Stream::Candidates);
    let landmarks = rand::seq::index::sample(&mut random, len, LANDMARKS).into_vec();
    for landmarks in landmarks.chunks(SOLVES_PER_ROUND) {
        for settled in search.solve(landmarks)? {
            if settled.nodes.len() < len {
                return Ok(None);
            }
            search.add_landmark(&settled);
        }
    }
    for round in 0..ROUNDS {
        let points = search.promising(round)?;
        for (&point, settled) in points.iter().zip(search.solve(&points)?) {
            search.learn(point, &settled);
        }
        on_leader(search.best.1);
    }
    Ok(search.best.0.is_finite().then_some(search.best.1))
}

impl Search<'_> {
    fn solve(&self, points: &[usize]) -> Result<Vec<Settled>> {
        let solve_from = |&point: &usize| {
            let mut carry_on = |_: &Front<'_>| ControlFlow::Continue(());
            let source = Sources::at([point]);
            let settled = self.solver.march(&source, self.progress, &mut carry_on)?;
            self.progress.advance(1)?;
            settled.ok_or(Error::Cancelled)
        };
        points.par_iter().map(solve_from).collect()
    }

    fn add_landmark(&mut self, settled: &Settled) {
        let numbering = self.solver.graph().numbering();
        let start = settled.values[START_RANK];
        for (&node, value) in settled.nodes.iter().zip(&settled.values) {
            self.rough_rests[numbering.point(node)] += (value - start).max(0.0) / LANDMARKS as f64;
        }
    }

    fn rest(&self, point: usize) -> f64 {
        let [miss, nearness] = self.misses[point];
        self.rough_rests[point] + if nearness > 0.0 { miss / nearness } else { 0.0 }
    }

    fn learn(&mut self, point: usize, settled: &Settled) {
        self.is_solved[point] = true;
        if settled.nodes.len() < self.starts.len() {
            return;
        }
        let mean = settled.values.iter().sum::<f64>() / settled.values.len() as f64;
        if (mean, point) < self.best {
            self.best = (mean, point);
        }
        let miss = mean - self.starts[point] - self.rough_rests[point];
        let numbering = self.solver.graph().numbering();
        for (rank, &node) in settled.nodes.iter().enumerate() {
            // The order of settling measures nearness alike in any dimension.
            let nearness = ((rank + START_RANK) as f64).powi(-2);
            let sums = &mut self.misses[numbering.point(node)];
            sums[0] += nearness * miss;
            sums[1] += nearness;
        }
    }

    /// Early rounds spread over the better points, since the best may all lie in one wrong place.
    /// The spread halves each round, until only the very best are taken.
    fn promising(&mut self, round: usize) -> Result<Vec<usize>> {
        // A copy is no better than the point that it hangs on, and a pile of them would fill the pool.
        let points = (0..self.starts.len()).filter(|&point| !self.solver.graph().is_leaf(point));
        let rests = points.map(|point| (self.rest(point), point));
        let around = least(rests.collect(), POOL_WITH_MARGIN);
        let pool = &around[..POOL.min(around.len())];
        self.find_starts(&around, pool.len())?;
        let open = pool
            .iter()
            .filter(|&&point| !self.is_solved[point] && self.starts[point].is_finite());
        let estimates = open.map(|&point| (self.starts[point] + self.rest(point), point));
        let stride = ((pool.len() / 2 / SOLVES_PER_ROUND) >> round).max(1);
        let better = least(estimates.collect(), stride * SOLVES_PER_ROUND);
        Ok(better.into_iter().step_by(stride).collect())
    }

    /// For the first `wanted` of the points `around`.
    fn find_starts(&mut self, around: &[usize], wanted: usize) -> Result<()> {
        let missing: Vec<usize> = (0..wanted)
            .filter(|&place| self.starts[around[place]].is_nan())
            .collect();
        // A few points that have just come in at the pool's edge are not worth a new graph.
        if 10 * missing.len() < wanted {
            return Ok(());
        }
        let part = self.solver.part(around);
        let start_at = |&place: &usize| {
            let mut start = f64::INFINITY;
            let mut watch = |front: &Front<'_>| {
                start = front.new_values().get(START_RANK).copied().unwrap_or(start);
                ControlFlow::Break(())
            };
            part.march(&Sources::at([place]), self.progress, &mut watch)?;
            Ok(start)
        };
        let starts: Vec<f64> = missing.par_iter().map(start_at).collect::<Result<_>>()?;
        for (place, start) in missing.into_iter().zip(starts) {
            self.starts[around[place]] = start;
        }
        Ok(())
    }
}

/// The points of the `count` least values, in their order.
fn least(mut entries: Vec<(f64, usize)>, count: usize) -> Vec<usize> {
    let order = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
    if entries.len() > count {
        entries.select_nth_unstable_by(count, order);
        entries.truncate(count);
    }
    entries.sort_unstable_by(order);
    entries.into_iter().map(|(_, point)| point).collect()
}

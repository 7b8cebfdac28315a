//! The median of a cloud, and each point's depth below its outskirts.

use crate::error::ensure;
use crate::numeric::{Stream, finite_range, generator};
use crate::solve::{Front, Solution, Solver, Sources};
use crate::{Progress, Result};
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

/// Which points are tried as the median.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Candidates {
    /// Every point, which gives the exact median.
    All,
    /// A random share of the points, and at least one.
    Sample {
        /// Above 0 and at most 1; the paper uses 0.05.
        share: f64,
        /// The same seed draws the same points.
        seed: u64,
    },
}

impl Candidates {
    fn draw(self, len: usize) -> Vec<usize> {
        let (share, seed) = match self {
            Self::All => (1.0, 0),
            Self::Sample { share, seed } => (share, seed),
        };
        // A random order meets a good candidate early, and that lets later ones be dropped.
        let wanted = ((share * len as f64).round() as usize).clamp(1, len);
        rand::seq::index::sample(&mut generator(seed, Stream::Candidates), len, wanted).into_vec()
    }
}

/// The outcome of [`depth`].
#[derive(Debug, Clone)]
pub struct Depth {
    values: Vec<f64>,
    medians: Vec<usize>,
    shallowest: usize,
    distances: Solution,
}

impl Depth {
    /// `max u − u` for u measured from the median, within each connected part.
    /// `−inf` where, in a directed graph, the median does not reach.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The median of the largest connected part.
    pub fn median(&self) -> usize {
        self.medians[0]
    }

    /// The median of each connected part, the largest part first.
    pub fn medians(&self) -> &[usize] {
        &self.medians
    }

    /// The point of the largest part that is furthest from its median.
    pub fn shallowest(&self) -> usize {
        self.shallowest
    }

    /// The distances from the medians, for [`Solver::path`].
    pub fn distances(&self) -> &Solution {
        &self.distances
    }
}

/// Finds the candidate with the least total distance to all points, and the depth that follows.
///
/// Costs up to one solve per candidate, on all threads; a candidate is dropped as soon as it cannot
/// win. Each connected part of the graph gets its own median.
///
/// ```
/// use peikonal::{Progress, analysis::{Candidates, depth}, graph::Graph, solve::{Method, Solver}};
///
/// let chain = Graph::from_edges(5, (0..4).flat_map(|i| [(i, i + 1, 1.0), (i + 1, i, 1.0)]))?;
/// let found = depth(&Solver::new(&chain, Method::PEikonal(1.0))?, Candidates::All, &Progress::new())?;
/// assert_eq!((found.median(), found.values()), (2, &[0.0, 1.0, 2.0, 1.0, 0.0][..]));
/// # Ok::<(), peikonal::Error>(())
/// ```
///
/// # Errors
/// If the graph is empty or the share is not in (0, 1], or on cancelling.
pub fn depth(solver: &Solver, candidates: Candidates, progress: &Progress) -> Result<Depth> {
    depth_watched(solver, candidates, progress, &|_| {})
}

/// Like [`depth`], and after each candidate tells `on_leader` which one leads in the largest part.
pub(crate) fn depth_watched(
    solver: &Solver,
    candidates: Candidates,
    progress: &Progress,
    on_leader: &(dyn Fn(usize) + Sync),
) -> Result<Depth> {
    ensure!(!solver.graph().is_empty(), "an empty graph has no median");
    if let Candidates::Sample { share, .. } = candidates {
        ensure!(
            share > 0.0 && share <= 1.0,
            "the share of candidates must be above 0 and at most 1, not {share}"
        );
    }
    let parts = solver.graph().find_components(progress)?.members();
    let drawn: Vec<Vec<usize>> = parts
        .iter()
        .map(|part| candidates.draw(part.len()))
        .collect();
    progress.begin("Searching for the median", drawn.iter().map(Vec::len).sum())?;
    let median_of = |(number, (part, drawn)): (usize, (&Vec<usize>, &Vec<usize>))| match drawn[..] {
        [only] => progress.advance(1).map(|()| part[only]),
        _ if parts.len() == 1 => best_candidate(solver, drawn, progress, on_leader),
        _ => best_candidate(&solver.part(part), drawn, progress, &|leader| {
            if number == 0 {
                on_leader(part[leader])
            }
        })
        .map(|best| part[best]),
    };
    let medians = parts
        .par_iter()
        .zip(&drawn)
        .enumerate()
        .map(median_of)
        .collect::<Result<Vec<usize>>>()?;
    let distances = solver.solve(&Sources::at(medians.iter().copied()), progress)?;
    let u = distances.values();
    let furthest = |part: &[usize]| {
        finite_range(part.iter().map(|&point| u[point])).map_or(0.0, |range| range[1])
    };
    let mut values = vec![0.0; u.len()];
    for part in &parts {
        let furthest = furthest(part);
        part.iter()
            .for_each(|&point| values[point] = furthest - u[point]);
    }
    let shallowest = parts[0]
        .iter()
        .copied()
        .find(|&point| values[point] == 0.0)
        .unwrap_or(medians[0]);
    Ok(Depth {
        values,
        medians,
        shallowest,
        distances,
    })
}

/// Reaching more points wins, then the smaller sum, then the lower point; so the order of work does not matter.
fn best_candidate(
    solver: &Solver,
    candidates: &[usize],
    progress: &Progress,
    on_leader: &(dyn Fn(usize) + Sync),
) -> Result<usize> {
    let len = solver.graph().len();
    let leader = Mutex::new((usize::MAX, f64::INFINITY, 0));
    let lock = || leader.lock().unwrap_or_else(PoisonError::into_inner);
    candidates
        .par_iter()
        .with_max_len(4)
        .try_for_each(|&candidate| {
            let to_beat = Some(*lock())
                .filter(|leader| leader.0 == 0)
                .map_or(f64::INFINITY, |leader| leader.1 * (1.0 + 1e-9));
            let mut sum = 0.0;
            let mut watch = |front: &Front<'_>| {
                sum += front.new_values().iter().sum::<f64>();
                // Every point still to come is at least as far as the last.
                let at_least = sum
                    + (len - front.settled_count()) as f64
                        * front.new_values().last().unwrap_or(&0.0);
                if at_least > to_beat {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            };
            if let Some(settled) = solver.march(&Sources::at([candidate]), progress, &mut watch)? {
                let (entry, mut leader) = ((len - settled.nodes.len(), sum, candidate), lock());
                if entry < *leader {
                    *leader = entry;
                }
            }
            let leading = lock().2;
            on_leader(leading);
            progress.advance(1)
        })?;
    Ok(lock().2)
}

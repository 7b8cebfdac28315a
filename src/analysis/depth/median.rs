//! The median of a cloud, and each point's depth below its outskirts.

use super::median_search;
use crate::error::ensure;
use crate::numeric::{Stream, finite_range, generator};
use crate::solve::{Front, Solution, Solver, Sources};
use crate::{Progress, Result};
use rayon::prelude::*;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

/// The most candidates in one parallel task.
const CANDIDATES_PER_TASK: usize = 4;
/// A candidate is dropped only if it is behind by more than this share, which rounding is not.
const ROUNDING_MARGIN: f64 = 1e-9;

/// The paper's share of candidates.
pub(crate) const USUAL_SHARE: f64 = 0.05;
/// In a smaller piece, the usual share costs no more than a search.
pub(crate) const FEWEST_FOR_SEARCH: usize = 10_000;
/// A share of so few points would be a poor guess, and trying all is quick.
pub(crate) const FEW_ENOUGH_TO_TRY_ALL: usize = 1000;
/// How many points are tried where a search fails.
const FALLBACK_CANDIDATES: f64 = 500.0;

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
    /// From coarse to fine, in about 250 solves at any size. It mostly finds the exact median. A
    /// piece of under 10,000 points gets a sample of 0.05 instead, and of up to 1,000 all are tried.
    Search {
        /// The same seed starts from the same points.
        seed: u64,
    },
}

impl Candidates {
    /// A search, if that is wanted and the share is the usual one; or else a sample.
    pub(crate) fn chosen(share: f64, may_search: bool, seed: u64) -> Self {
        match may_search && share == USUAL_SHARE {
            true => Self::Search { seed },
            false => Self::Sample { share, seed },
        }
    }

    fn check(self) -> Result<()> {
        if let Self::Sample { share, .. } = self {
            ensure!(
                share > 0.0 && share <= 1.0,
                "the share of candidates must be above 0 and at most 1, not {share}"
            );
        }
        Ok(())
    }

    /// The seed, if a piece of `len` points is searched.
    fn search_seed(self, len: usize) -> Option<u64> {
        match self {
            Self::Search { seed } if len >= FEWEST_FOR_SEARCH => Some(seed),
            _ => None,
        }
    }

    /// The candidates among `len` points.
    fn draw(self, len: usize) -> Vec<usize> {
        match self {
            Self::All => random_share(len, 1.0, 0),
            Self::Sample { share, seed } => random_share(len, share, seed),
            Self::Search { .. } if len <= FEW_ENOUGH_TO_TRY_ALL => Self::All.draw(len),
            Self::Search { seed } => {
                random_share(len, USUAL_SHARE.min(FALLBACK_CANDIDATES / len as f64), seed)
            }
        }
    }
}

/// In random order, which meets a good candidate early, and that lets later ones be dropped.
fn random_share(len: usize, share: f64, seed: u64) -> Vec<usize> {
    let wanted = ((share * len as f64).round() as usize).clamp(1, len);
    let mut random = generator(seed, Stream::Candidates);
    rand::seq::index::sample(&mut random, len, wanted).into_vec()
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
/// Each connected part of the graph gets its own median. Costs up to one solve per candidate, on
/// all threads; a candidate is dropped as soon as it cannot win.
///
/// ```
/// use peikonal::analysis::{Candidates, depth};
/// use peikonal::{Progress, graph::Graph, solve::{Method, Solver}};
///
/// let chain = Graph::from_edges(5, (0..4).flat_map(|i| [(i, i + 1, 1.0), (i + 1, i, 1.0)]))?;
/// let solver = Solver::new(&chain, Method::PEikonal(1.0))?;
/// let found = depth(&solver, Candidates::All, &Progress::new())?;
/// assert_eq!(found.median(), 2);
/// assert_eq!(found.values(), [0.0, 1.0, 2.0, 1.0, 0.0]);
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
    candidates.check()?;
    let parts = solver.graph().find_components(progress)?.members();
    let medians = medians(solver, &parts, candidates, progress, on_leader)?;
    let distances = solver.solve(&Sources::at(medians.iter().copied()), progress)?;
    let values = depths_within_parts(distances.values(), &parts);
    let furthest = parts[0].iter().find(|&&point| values[point] == 0.0);
    let shallowest = *furthest.unwrap_or(&medians[0]);
    Ok(Depth {
        values,
        medians,
        shallowest,
        distances,
    })
}

/// `max u − u`, with the maximum taken over each point's own part.
fn depths_within_parts(u: &[f64], parts: &[Vec<usize>]) -> Vec<f64> {
    let mut depths = vec![0.0; u.len()];
    for part in parts {
        let [_, furthest] = finite_range(part.iter().map(|&point| u[point])).unwrap_or_default();
        for &point in part {
            depths[point] = furthest - u[point];
        }
    }
    depths
}

/// The best candidate of each part.
fn medians(
    solver: &Solver,
    parts: &[Vec<usize>],
    candidates: Candidates,
    progress: &Progress,
    on_leader: &(dyn Fn(usize) + Sync),
) -> Result<Vec<usize>> {
    // As places in their parts, which is how the solver of a part numbers its points.
    let draw = |part: &Vec<usize>| {
        let is_no_leaf = |&place: &usize| !solver.graph().is_leaf(part[place]);
        let places = Vec::from_iter((0..part.len()).filter(is_no_leaf));
        Vec::from_iter(
            candidates
                .draw(places.len())
                .into_iter()
                .map(|drawn| places[drawn]),
        )
    };
    let drawn: Vec<Vec<usize>> = parts.iter().map(draw).collect();
    let [distinct, _] = solver.graph().size_without_leaves();
    let search_seed = |part: &Vec<usize>| candidates.search_seed(part.len().min(distinct));
    let solves = |number: usize| match search_seed(&parts[number]) {
        Some(_) => median_search::SOLVES,
        None => drawn[number].len(),
    };
    let all_solves = (0..parts.len()).map(solves).sum();
    progress.begin("Searching for the median", all_solves)?;
    let median_of_part = |number: usize| {
        let part = &parts[number];
        let on_leading_place = |place: usize| {
            if number == 0 {
                on_leader(part[place]);
            }
        };
        let best_by = |solver: &Solver| {
            if let Some(seed) = search_seed(part)
                && let Some(found) =
                    median_search::search(solver, seed, progress, &on_leading_place)?
            {
                return Ok(found);
            }
            best_candidate(solver, &drawn[number], progress, &on_leading_place)
        };
        let place = match &drawn[number][..] {
            &[only] => progress.advance(1).map(|()| only),
            _ if parts.len() == 1 => best_by(solver),
            _ => best_by(&solver.part(part)),
        };
        Ok(part[place?])
    };
    (0..parts.len())
        .into_par_iter()
        .map(median_of_part)
        .collect()
}

/// How a candidate did. The least wins: reaching more points comes first, then the smaller sum,
/// then the lower point; so the order of work does not matter.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct CandidateScore {
    unreached: usize,
    total_distance: f64,
    point: usize,
}

impl CandidateScore {
    const WORST: Self = Self {
        unreached: usize::MAX,
        total_distance: f64::INFINITY,
        point: 0,
    };

    /// The total distance past which a candidate cannot beat this one.
    fn total_to_beat(self) -> f64 {
        if self.unreached == 0 {
            self.total_distance * (1.0 + ROUNDING_MARGIN)
        } else {
            f64::INFINITY
        }
    }
}

fn best_candidate(
    solver: &Solver,
    candidates: &[usize],
    progress: &Progress,
    on_leader: &(dyn Fn(usize) + Sync),
) -> Result<usize> {
    let leader = Mutex::new(CandidateScore::WORST);
    let lock = || leader.lock().unwrap_or_else(PoisonError::into_inner);
    candidates
        .par_iter()
        .with_max_len(CANDIDATES_PER_TASK)
        .try_for_each(|&candidate| {
            let to_beat = lock().total_to_beat();
            if let Some(score) = try_candidate(solver, candidate, to_beat, progress)? {
                let mut leader = lock();
                if score < *leader {
                    *leader = score;
                }
            }
            // Copied out, so that the lock is not held during the call.
            let leading = lock().point;
            on_leader(leading);
            progress.advance(1)
        })?;
    Ok(lock().point)
}

/// Marches from `point`; `None` as soon as its total distance is sure to pass `to_beat`.
fn try_candidate(
    solver: &Solver,
    point: usize,
    to_beat: f64,
    progress: &Progress,
) -> Result<Option<CandidateScore>> {
    let len = solver.graph().len();
    let mut total_distance = 0.0;
    let mut watch = |front: &Front<'_>| {
        total_distance += front.new_values().iter().sum::<f64>();
        // Every point still to come is at least as far as the last.
        let last = front.new_values().last().unwrap_or(&0.0);
        let still_to_come = (len - front.settled_count()) as f64;
        if total_distance + still_to_come * last > to_beat {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    };
    let settled = solver.march(&Sources::at([point]), progress, &mut watch)?;
    Ok(settled.map(|settled| CandidateScore {
        unreached: len - settled.nodes.len(),
        total_distance,
        point,
    }))
}

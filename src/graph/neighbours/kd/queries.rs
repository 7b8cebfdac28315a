//! Answering queries from the tree, one group of close nodes at a time.

use super::candidates::{Candidates, RANK_LANES};
use super::tree::KdTree;
use crate::graph::neighbours::heap::NearestHeap;
use crate::graph::neighbours::search::{OnFound, Search};
use crate::numeric::vectorised;
use crate::{Progress, Result};
use std::ops::Range;

/// How much further than the last points' neighbours the next points' are looked for, squared.
const SLACK: f64 = 1.4;
/// How many radii are tried for a node, before the classic search takes over.
const GUESSES: usize = 3;
/// The weight of the latest node in the running mean of squared reaches.
const LATEST_WEIGHT: f64 = 0.25;
/// Less than any squared radius.
const NOTHING_GATHERED: f64 = -1.0;

impl<const D: usize> Search for KdTree<D> {
    fn nearest(
        &self,
        nodes: Range<usize>,
        k: usize,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()> {
        let groups = self.groups(&nodes);
        let mut finder = NearestFinder::new(self, k);
        vectorised(
            #[inline(always)]
            || {
                for group in groups {
                    progress.check()?;
                    finder.search_group(group, found);
                }
                Ok(())
            },
        )
    }

    fn nearest_to(
        &self,
        points: &[&[f64]],
        k: usize,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()> {
        let mut heap = NearestHeap::new(k);
        let mut nodes = vec![0; k];
        let mut squared = vec![0.0; k];
        for point in points {
            progress.check()?;
            let padded = std::array::from_fn(|axis| point.get(axis).copied().unwrap_or(0.0));
            self.descend(self.root(), padded, None, &mut heap);
            heap.drain_into(&mut nodes, &mut squared);
            found(&nodes, &squared);
        }
        Ok(())
    }

    fn within(
        &self,
        nodes: Range<usize>,
        squared_radius: f64,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()> {
        let groups = self.groups(&nodes);
        let mut candidates = Candidates::new();
        vectorised(
            #[inline(always)]
            || {
                for group in groups {
                    progress.check()?;
                    candidates.gather(self, group.clone(), squared_radius, usize::MAX);
                    for node in group {
                        candidates.measure_from(&self.points[node]);
                        let kept = candidates.keep_within(squared_radius, node as u32);
                        found(
                            &candidates.kept_nodes[..kept],
                            &candidates.kept_squared[..kept],
                        );
                    }
                }
                Ok(())
            },
        )
    }
}

/// Finds the k nearest of one node after another, guessing each one's reach from those before.
struct NearestFinder<'a, const D: usize> {
    tree: &'a KdTree<D>,
    k: usize,
    /// A running mean of the squared distance to the k-th neighbour.
    usual_squared_reach: f64,
    candidates: Candidates<D>,
    /// The squared radius around the rest of the group that `candidates` covers.
    gathered: f64,
    heap: NearestHeap,
    /// The node that was last searched for, whose answer these start with.
    latest: Option<usize>,
    nodes: Vec<u32>,
    squared: Vec<f64>,
}

/// Ranking takes quadratic time, so more candidates than this are left to the classic search.
#[inline(always)]
fn most_ranked(k: usize) -> usize {
    (4 * k + 16).min(400)
}

/// Past this many candidates, gathering is given up for the classic search.
#[inline(always)]
fn most_gathered(k: usize) -> usize {
    60 * k + 600
}

impl<'a, const D: usize> NearestFinder<'a, D> {
    fn new(tree: &'a KdTree<D>, k: usize) -> Self {
        let room = k.max(most_ranked(k)) + RANK_LANES;
        Self {
            tree,
            k,
            usual_squared_reach: 0.0,
            candidates: Candidates::new(),
            gathered: NOTHING_GATHERED,
            heap: NearestHeap::new(k),
            latest: None,
            nodes: vec![0; room],
            squared: vec![0.0; room],
        }
    }

    #[inline(always)]
    fn search_group(&mut self, group: Range<usize>, found: OnFound<'_>) {
        let k = self.k;
        self.gathered = NOTHING_GATHERED;
        for node in group.clone() {
            if self.has_the_latest_answer(node) {
                found(&self.nodes[..k], &self.squared[..k]);
                continue;
            }
            self.latest = Some(node);
            let kept = self.keep_within_guess(node, group.end);
            if (k..=most_ranked(k)).contains(&kept) {
                self.candidates
                    .rank(kept, &mut self.nodes, &mut self.squared);
                let change = self.squared[k - 1] - self.usual_squared_reach;
                self.usual_squared_reach += LATEST_WEIGHT * change;
            } else {
                let tree = self.tree;
                tree.descend(tree.root(), tree.points[node], Some(node), &mut self.heap);
                self.heap.drain_into(&mut self.nodes, &mut self.squared);
                self.usual_squared_reach = self.squared[k - 1];
            }
            found(&self.nodes[..k], &self.squared[..k]);
        }
    }

    /// In a pile of copies, all but the first few have those as their nearest.
    #[inline(always)]
    fn has_the_latest_answer(&self, node: usize) -> bool {
        let (last, points) = (self.k - 1, &self.tree.points);
        self.latest.is_some_and(|latest| {
            self.squared[last] == 0.0
                && (self.nodes[last] as usize) < latest
                && points[latest] == points[node]
        })
    }

    /// Widens a ball around `node` until it holds k candidates, and counts them. Gives 0 if no
    /// guess does.
    #[inline(always)]
    fn keep_within_guess(&mut self, node: usize, group_end: usize) -> usize {
        let mut squared_radius = self.usual_squared_reach * SLACK;
        for _ in 0..GUESSES {
            if squared_radius > self.gathered
                && !self.gather(node..group_end, squared_radius * SLACK)
            {
                break;
            }
            self.candidates.measure_from(&self.tree.points[node]);
            let kept = self.candidates.keep_within(squared_radius, node as u32);
            if kept >= self.k {
                return kept;
            }
            squared_radius = if squared_radius < self.gathered {
                self.gathered
            } else {
                squared_radius * 2.0
            };
        }
        0
    }

    /// Gathers the candidates around `nodes`. False if there are too many to be of use.
    #[inline(always)]
    fn gather(&mut self, nodes: Range<usize>, squared_radius: f64) -> bool {
        let most = most_gathered(self.k);
        let fits = self.k < most_ranked(self.k)
            && self
                .candidates
                .gather(self.tree, nodes, squared_radius, most);
        self.gathered = if fits {
            squared_radius
        } else {
            NOTHING_GATHERED
        };
        fits
    }
}

//! Spread-out points: each lies far from those before it.
//!
//! The very furthest point is too often a stray or the tip of a strand, whose lengths would bend the
//! whole map. So each is the best connected of the furthest few.

use crate::analysis::lengths::{DistanceField, LengthSolver};
use crate::analysis::necks::DecidedGraph;
use crate::graph::Graph;
use crate::numeric::quantile;
use crate::{Progress, Result};

/// The share of a piece that counts as its furthest points.
const FURTHEST: f64 = 0.02;

/// They are chosen in *rounds* of one for each piece of the graph, so that one solve serves all pieces.
/// Far is by Dijkstra round the necks, so they do not depend on the method.
pub(crate) struct Landmarks {
    solver: LengthSolver,
    /// The largest first.
    pub(crate) pieces: Vec<Piece>,
    graph: Graph,
    to_the_nearest: Vec<f64>,
}

pub(crate) struct Piece {
    pub(super) points: Vec<usize>,
    /// One for each round, until it has no other place left.
    pub(super) landmarks: Vec<usize>,
}

impl Landmarks {
    /// With none yet. Costs a solve, which finds an end of each piece to start at.
    pub(crate) fn new(
        decided: &DecidedGraph,
        dimension: usize,
        progress: &Progress,
    ) -> Result<Self> {
        let graph = &decided.round;
        let pieces = graph.find_components(progress)?.members();
        let first_points = Vec::from_iter(pieces.iter().map(|points| points[0]));
        let solver = LengthSolver::shortest_round(decided, dimension);
        let without_landmarks = |points| Piece {
            points,
            landmarks: Vec::new(),
        };
        Ok(Self {
            to_the_nearest: solver
                .solve(&first_points, None, progress)?
                .values()
                .to_vec(),
            pieces: pieces.into_iter().map(without_landmarks).collect(),
            graph: graph.clone(),
            solver,
        })
    }

    /// The new landmarks, and the shortest lengths from them. `None` if no place is left.
    pub(crate) fn next_round(
        &mut self,
        progress: &Progress,
    ) -> Result<Option<(Vec<usize>, DistanceField)>> {
        let is_first = self.pieces[0].landmarks.is_empty();
        let mut chosen = Vec::new();
        for piece in &mut self.pieces {
            let far = far_point(&self.graph, &piece.points, &self.to_the_nearest);
            let next = far.or(is_first.then_some(piece.points[0]));
            piece.landmarks.extend(next);
            chosen.extend(next);
        }
        if chosen.is_empty() {
            return Ok(None);
        }
        let shortest = self.solver.solve(&chosen, None, progress)?;
        for (nearest, &length) in self.to_the_nearest.iter_mut().zip(shortest.values()) {
            *nearest = if is_first {
                length
            } else {
                nearest.min(length)
            };
        }
        Ok(Some((chosen, shortest)))
    }

    /// Piece by piece, in the order of their choice.
    pub(crate) fn all(&self) -> Vec<usize> {
        let lists = self.pieces.iter().map(|piece| &piece.landmarks);
        lists.flatten().copied().collect()
    }

    /// So many in all, or fewer if no place is left. The pieces share them by their sizes.
    pub(crate) fn in_all(mut self, count: usize, progress: &Progress) -> Result<Vec<usize>> {
        let len = self.to_the_nearest.len();
        progress.begin("Choosing landmarks", count)?;
        // Each with the share of the cloud that is left to it.
        let mut ranked: Vec<(f64, usize)> = Vec::new();
        for round in 1..=count {
            let most_to_come = self.pieces[0].points.len() as f64 / (round * len) as f64;
            let are_enough = ranked
                .get(count - 1)
                .is_some_and(|&(least, _)| least >= most_to_come);
            if are_enough || self.next_round(progress)?.is_none() {
                break;
            }
            for piece in &self.pieces {
                let share = piece.points.len() as f64 / (round * len) as f64;
                ranked.extend(piece.landmarks.get(round - 1).map(|&point| (share, point)));
            }
            ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
            ranked.truncate(count);
            progress.advance(1)?;
        }
        Ok(ranked.into_iter().map(|(_, point)| point).collect())
    }
}

/// Of the furthest `points`, the one with the most neighbours among those. `None` if all are at 0,
/// strays or copies.
fn far_point(graph: &Graph, points: &[usize], lengths: &[f64]) -> Option<usize> {
    let numbering = graph.numbering();
    let is_candidate = |&point: &usize| {
        let node = numbering.node(point);
        lengths[point] > 0.0 && graph.nearest_on_surface(node) == node
    };
    let candidates = Vec::from_iter(points.iter().copied().filter(is_candidate));
    let mut own_lengths = Vec::from_iter(candidates.iter().map(|&point| lengths[point]));
    let least = quantile(&mut own_lengths, 1.0 - FURTHEST)?;
    let is_far = |point: &usize| lengths[*point] >= least;
    let rank = |point: usize| {
        let neighbours = graph.outgoing().row(numbering.node(point));
        let far_ones = neighbours
            .map(|(other, _)| numbering.point(other))
            .filter(is_far);
        (far_ones.count(), lengths[point].to_bits())
    };
    candidates
        .into_iter()
        .filter(is_far)
        .max_by_key(|&point| rank(point))
}

//! The scores of rows that were not in the table: the equation at each, from its nearest rows.

use super::crowding::Crowding;
use super::table::{CoreScores, NEIGHBOURS, ScoredTable, sparseness};
use crate::error::ensure;
use crate::graph::{Copies, Metric, Nearby, NeighbourSearch, Space, gaussian};
use crate::{Progress, Result};
use ndarray::ArcArray2;
use std::sync::Arc;

pub(crate) struct RowJudge {
    space: Space,
    crowding: Crowding,
    /// From each row to its last neighbour.
    neighbour_reaches: Vec<f64>,
    found: CoreScores,
}

impl RowJudge {
    pub(super) fn new(
        rows: ArcArray2<f64>,
        metric: Metric,
        search: NeighbourSearch,
        progress: &Progress,
    ) -> Result<Self> {
        let copies = Arc::new(Copies::among(&rows));
        ensure!(
            copies.firsts.len() > 1,
            "new points cannot be judged by rows that are all equal"
        );
        let table = ScoredTable::new(&rows, &copies, metric, search, progress)?;
        Ok(Self {
            space: table.space,
            crowding: table.crowding.for_new_rows(),
            neighbour_reaches: table.neighbours.reaches(),
            found: table.found,
        })
    }

    pub(super) fn scores(&self, rows: ArcArray2<f64>, progress: &Progress) -> Result<Vec<f64>> {
        let rows = self.space.measured(rows)?;
        let reaches = self.crowding.reaches(&rows, progress)?;
        let score = |row: usize, nearest: &[Nearby]| self.score(reaches[row], nearest);
        self.space.map_nearest(&rows, NEIGHBOURS, progress, score)
    }

    fn score(&self, reach: f64, nearest: &[Nearby]) -> f64 {
        let found = &self.found;
        let closest = nearest[0];
        if closest.distance == 0.0 {
            return found.scores[closest.point];
        }
        let own_reach = nearest[nearest.len() - 1].distance;
        let mut around = Vec::with_capacity(nearest.len());
        for &Nearby { point, distance } in nearest {
            // As in the graph: the mean of each end's weight for the other.
            let mut weights = gaussian(distance * distance, own_reach * own_reach);
            let their_reach = self.neighbour_reaches[point];
            if distance <= their_reach {
                weights += gaussian(distance * distance, their_reach * their_reach);
            }
            around.push((found.scores[point] * found.unit, weights / 2.0));
        }
        let reach = reach.max(closest.distance);
        let right_side = sparseness(reach, found.usual_reach);
        let value = if reach <= found.core_reaches[closest.point] {
            right_side / around.iter().map(|(_, weight)| weight).sum::<f64>()
        } else {
            solve_at_one_point(around, right_side)
        };
        (value / found.unit).min(f64::MAX)
    }
}

/// The u for which `Σ weight · max(u − value, 0)` is `right_side`, over the values and weights
/// `around`.
fn solve_at_one_point(mut around: Vec<(f64, f64)>, right_side: f64) -> f64 {
    around.sort_by(|(a, _), (b, _)| a.total_cmp(b));
    let mut weights = 0.0;
    let mut total = right_side;
    let mut u = f64::INFINITY;
    for (value, weight) in around {
        if u <= value {
            break;
        }
        weights += weight;
        total += weight * value;
        u = total / weights;
    }
    u
}

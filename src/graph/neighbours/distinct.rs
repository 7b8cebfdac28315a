//! A space's different points, each once.

use super::accuracy::NeighbourSearch;
use super::space::{Distinct, Metric, Space};
use crate::cloud::row_of;
use crate::graph::Copies;
use crate::{Progress, Result};
use ndarray::Axis;
use std::sync::Arc;

impl Space {
    /// `None` if no two points are equal.
    pub(in crate::graph) fn distinct(&self, progress: &Progress) -> Result<Option<&Distinct>> {
        if let Some(known) = self.distinct.get() {
            return Ok(known.as_deref());
        }
        let node = |point: usize| self.numbering.node(point) as usize;
        let groups = Copies::among_rows(self.len(), |point| row_of(&self.coordinates, node(point)));
        let mut found = None;
        if groups.has_any() {
            let nodes = Vec::from_iter(groups.firsts.iter().copied().map(node));
            let rows = self.coordinates.select(Axis(0), &nodes);
            found = Some(Box::new(Distinct {
                space: Space::new(rows, Metric::Euclidean, progress)?,
                groups: Arc::new(groups),
            }));
        }
        Ok(self.distinct.get_or_init(|| found).as_deref())
    }

    pub(crate) fn distinct_len(&self, progress: &Progress) -> Result<usize> {
        let distinct = self.distinct(progress)?;
        Ok(distinct.map_or(self, |distinct| &distinct.space).len())
    }

    /// The distance from each point to its `k`-th nearest other, where every copy counts.
    pub(in crate::graph) fn reaches(
        &self,
        k: usize,
        search: NeighbourSearch,
        progress: &Progress,
    ) -> Result<Vec<f64>> {
        let Some(Distinct { groups, space }) = self.distinct(progress)? else {
            return Ok(self.nearest_reusing(k, search, progress)?.reaches());
        };
        let lists = space.nearest_reusing(k, search, progress)?;
        let counts = groups.counts();
        let reach_of = |group: usize| {
            let (mut held, mut reach) = (counts[group] - 1, 0.0);
            for (other, distance) in lists.of(group) {
                if held >= k {
                    break;
                }
                (held, reach) = (held + counts[other], distance);
            }
            reach
        };
        Ok(groups.spread(&Vec::from_iter((0..counts.len()).map(reach_of))))
    }
}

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
    fn distinct(&self, progress: &Progress) -> Result<Option<&Distinct>> {
        if let Some(known) = self.distinct.get() {
            return Ok(known.as_deref());
        }
        let node = |point: usize| self.numbering.node(point) as usize;
        let groups = Copies::sorted_by(
            self.len(),
            |point| row_of(&self.coordinates, node(point)),
            |_| (),
        );
        let mut space = None;
        if !groups.are_few() {
            let nodes = Vec::from_iter(groups.firsts.iter().copied().map(node));
            let rows = self.coordinates.select(Axis(0), &nodes);
            space = Some(Space::new(rows, Metric::Euclidean, progress)?);
        }
        let groups = Some(Arc::new(groups)).filter(|groups| groups.has_any());
        let found = groups.map(|groups| Box::new(Distinct { groups, space }));
        Ok(self.distinct.get_or_init(|| found).as_deref())
    }

    /// `None` if no two points are equal.
    pub(in crate::graph) fn copies(&self, progress: &Progress) -> Result<Option<Arc<Copies>>> {
        Ok(self
            .distinct(progress)?
            .map(|distinct| distinct.groups.clone()))
    }

    /// The groups of copies, and a point for each. `None` if there are too few to matter to a search.
    pub(in crate::graph) fn merged(
        &self,
        progress: &Progress,
    ) -> Result<Option<(&Arc<Copies>, &Self)>> {
        let distinct = self.distinct(progress)?;
        Ok(distinct.and_then(|distinct| Some((&distinct.groups, distinct.space.as_ref()?))))
    }

    /// Among how many points neighbours are chosen.
    pub(crate) fn distinct_len(&self, progress: &Progress) -> Result<usize> {
        Ok(self
            .merged(progress)?
            .map_or(self, |(_, merged)| merged)
            .len())
    }

    /// The distance from each point to its `k`-th nearest other, where every copy counts.
    pub(in crate::graph) fn reaches(
        &self,
        k: usize,
        search: NeighbourSearch,
        progress: &Progress,
    ) -> Result<Vec<f64>> {
        let Some((groups, space)) = self.merged(progress)? else {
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

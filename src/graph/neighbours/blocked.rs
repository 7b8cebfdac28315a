//! Exact neighbour search in many dimensions: a block of queries is run past every point.

use super::heap::{NearestHeap, Neighbour};
use super::rough::{Collector, NO_NODE, Queries, RoughPoints, Targets};
use super::search::{OnFound, Search};
use crate::numeric::PANEL_COLUMNS;
use crate::{Progress, Result};
use ndarray::ArcArray2;
use std::ops::Range;

const QUERIES_AT_ONCE: usize = 512;
/// Between two checks for cancelling.
const PANELS_AT_ONCE: usize = 32;

pub(super) struct BlockedSearch {
    rough: RoughPoints,
    /// In node order.
    targets: Targets,
}

struct Ball {
    squared_radius: f64,
    inside: Vec<Neighbour>,
}

impl Collector for Ball {
    fn limit(&self) -> f64 {
        self.squared_radius
    }

    fn offer(&mut self, neighbour: Neighbour) {
        if neighbour.squared() <= self.squared_radius {
            self.inside.push(neighbour);
        }
    }

    fn into_sorted(mut self) -> Vec<Neighbour> {
        self.inside.sort_unstable_by_key(|neighbour| neighbour.node);
        self.inside
    }
}

impl BlockedSearch {
    pub(super) fn new(points: ArcArray2<f64>, progress: &Progress) -> Result<Self> {
        progress.begin("Indexing points", points.nrows())?;
        let rough = RoughPoints::new(points);
        let targets = Targets::new(&rough, (0..rough.len() as u32).collect(), progress)?;
        Ok(Self { rough, targets })
    }

    /// Gives each of `nodes` a collector, and reports what it keeps of all other nodes.
    fn scan<C: Collector>(
        &self,
        nodes: Range<usize>,
        new_collector: impl Fn() -> C,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()> {
        let nodes: Vec<u32> = nodes.map(|node| node as u32).collect();
        for block in nodes.chunks(QUERIES_AT_ONCE) {
            let queries = Queries::new(&self.rough, block, &new_collector);
            // Starting among the queries finds near points early, which rules out more of the rest.
            self.answer(queries, block[0] as usize, progress, found)?;
        }
        Ok(())
    }

    /// Runs the queries past every node, from about `first_node` on.
    fn answer<C: Collector>(
        &self,
        mut queries: Queries<'_, C>,
        first_node: usize,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()> {
        let panels = self.targets.panels().end;
        let runs = panels.div_ceil(PANELS_AT_ONCE);
        let places: Vec<usize> = (0..queries.len()).collect();
        let first_run = first_node / PANEL_COLUMNS / PANELS_AT_ONCE;
        for step in 0..runs {
            progress.check()?;
            let start = (first_run + step) % runs * PANELS_AT_ONCE;
            let run = start..panels.min(start + PANELS_AT_ONCE);
            queries.scan(&places, &self.targets, run);
        }
        for sorted in queries.into_lists() {
            let nodes: Vec<u32> = sorted.iter().map(|other| other.node).collect();
            let squared: Vec<f64> = sorted.iter().map(|other| other.squared()).collect();
            found(&nodes, &squared);
        }
        Ok(())
    }
}

impl Search for BlockedSearch {
    fn nearest(
        &self,
        nodes: Range<usize>,
        k: usize,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()> {
        self.scan(nodes, || NearestHeap::new(k), progress, found)
    }

    fn nearest_to(
        &self,
        points: &[&[f64]],
        k: usize,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()> {
        for block in points.chunks(QUERIES_AT_ONCE) {
            let outside = block.iter().map(|&point| (NO_NODE, point));
            let queries = Queries::of_points(&self.rough, outside, || NearestHeap::new(k));
            self.answer(queries, 0, progress, found)?;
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
        let new_ball = || Ball {
            squared_radius,
            inside: Vec::new(),
        };
        self.scan(nodes, new_ball, progress, found)
    }
}

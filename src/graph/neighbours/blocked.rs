//! Exact neighbour search in many dimensions: a block of queries is run past every point that
//! its [shadows](super::kd::Shadows) do not rule out.

use super::heap::{NearestHeap, Neighbour};
use super::kd::{Shadow, Shadows};
use super::rough::{Collector, NO_NODE, Queries, RoughPoints, Targets};
use super::search::{OnFound, Search};
use crate::numeric::PANEL_COLUMNS;
use crate::{Progress, Result};
use ndarray::ArcArray2;
use std::ops::Range;

const QUERIES_AT_ONCE: usize = 512;
/// A run of so many is searched, or ruled out, as one.
const PANELS_AT_ONCE: usize = 8;
const RUN: usize = PANELS_AT_ONCE * PANEL_COLUMNS;

pub(super) struct BlockedSearch {
    rough: RoughPoints,
    /// In node order.
    targets: Targets,
    shadows: Option<Shadows>,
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
    /// `shadows` are the points' places on their main axes, if they are numbered by those.
    pub(super) fn new(
        points: ArcArray2<f64>,
        shadows: Option<Vec<Shadow>>,
        progress: &Progress,
    ) -> Result<Self> {
        progress.begin("Indexing points", points.nrows())?;
        let rough = RoughPoints::new(points);
        let targets = Targets::new(&rough, (0..rough.len() as u32).collect(), progress)?;
        Ok(Self {
            shadows: shadows.map(|points| Shadows::new(points, RUN, rough.extent())),
            rough,
            targets,
        })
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
            self.answer(queries, Some(block[0] as usize), progress, found)?;
        }
        Ok(())
    }

    /// The queries are the nodes from `first_node` on, or else points from outside.
    fn answer<C: Collector>(
        &self,
        mut queries: Queries<'_, C>,
        first_node: Option<usize>,
        progress: &Progress,
        found: OnFound<'_>,
    ) -> Result<()> {
        let panels = self.targets.panels().end;
        let mut runs = Vec::from_iter(0..panels.div_ceil(PANELS_AT_ONCE));
        // Starting among the queries finds near points early, which rules out more of the rest.
        let middle = (first_node.unwrap_or(0) + queries.len() / 2) / RUN;
        runs.sort_by_key(|run| run.abs_diff(middle));
        let mut places = Vec::from_iter(0..queries.len());
        for run in runs {
            progress.check()?;
            if let (Some(shadows), Some(first)) = (&self.shadows, first_node) {
                let may_reach = |&place: &usize| {
                    shadows.squared_gap(first + place, run) <= queries.squared_reach(place)
                };
                places.clear();
                places.extend((0..queries.len()).filter(may_reach));
            }
            let start = run * PANELS_AT_ONCE;
            queries.scan(
                &places,
                &self.targets,
                start..panels.min(start + PANELS_AT_ONCE),
            );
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
            self.answer(queries, None, progress, found)?;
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

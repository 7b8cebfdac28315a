//! Sifting pairs of wide points in single precision.
//!
//! Matrix products give a lower bound on every squared distance. Only the few pairs that the bound
//! cannot rule out are measured in double precision, so the answer is that of brute force.

use super::heap::{NearestHeap, Neighbour};
use crate::cloud::row_of;
use crate::numeric::{PANEL_COLUMNS, Panels, Products, set_bits, squared_distance};
use crate::{Progress, Result};
use ndarray::{ArcArray2, Array1, Axis};
use std::ops::Range;

/// Keeps the scale finite when all points are the same.
const LEAST_EXTENT: f64 = 1e-120;
/// Covers what single precision loses of very small products.
const UNDERFLOW: f64 = 1e-35;
/// Fills a panel after its last target.
pub(super) const NO_NODE: u32 = u32::MAX;

/// Points, and how they are centred and scaled into ±1.
pub(super) struct RoughPoints {
    points: ArcArray2<f64>,
    centre: Array1<f64>,
    scale: f64,
}

impl RoughPoints {
    pub(super) fn new(points: ArcArray2<f64>) -> Self {
        let centre = points.sum_axis(Axis(0)) / points.nrows() as f64;
        let mut extent = LEAST_EXTENT;
        for point in points.rows() {
            let offsets = point
                .iter()
                .zip(&centre)
                .map(|(value, centre)| value - centre);
            extent = offsets.map(f64::abs).fold(extent, f64::max);
        }
        Self {
            points,
            centre,
            scale: extent.recip(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.points.nrows()
    }

    pub(super) fn width(&self) -> usize {
        self.points.ncols()
    }

    /// How far from the centre any coordinate lies.
    pub(super) fn extent(&self) -> f64 {
        self.scale.recip()
    }

    /// Appends the rough coordinates of `node`, and returns their squared length less the rounding
    /// allowance.
    pub(super) fn append(&self, node: u32, values: &mut Vec<f32>) -> f32 {
        self.append_point(self.point(node), values)
    }

    fn point(&self, node: u32) -> &[f64] {
        row_of(&self.points, node as usize)
    }

    fn append_point(&self, point: &[f64], values: &mut Vec<f32>) -> f32 {
        // Twice the worst rounding of a dot product of this width, and of the conversions around it.
        let allowance = 2.0 * (self.width() + 8) as f64 * f64::from(f32::EPSILON);
        let mut squared_length = 0.0;
        for (value, centre) in point.iter().zip(&self.centre) {
            let offset = (value - centre) * self.scale;
            values.push(offset as f32);
            squared_length += offset * offset;
        }
        (squared_length * (1.0 - allowance)) as f32
    }

    /// A true squared distance as one between rough points.
    pub(super) fn scaled(&self, squared: f64) -> f64 {
        squared * self.scale * self.scale
    }
}

/// The nodes that are searched among.
pub(super) struct Targets {
    /// Each node's coordinates times −2, and then its squared length. The product with a query's
    /// coordinates and a 1 is their *score*: |target|² − 2 query·target.
    panels: Panels,
    nodes: Vec<u32>,
}

impl Targets {
    /// Advances `progress` by the nodes.
    pub(super) fn new(rough: &RoughPoints, nodes: Vec<u32>, progress: &Progress) -> Result<Self> {
        let mut panels = Panels::new(nodes.len(), rough.width() + 1);
        let mut values = Vec::new();
        for (column, &node) in nodes.iter().enumerate() {
            if node != NO_NODE {
                values.clear();
                let squared_length = rough.append(node, &mut values);
                values.iter_mut().for_each(|value| *value *= -2.0);
                values.push(squared_length);
                panels.set(column, &values);
                progress.advance(1)?;
            }
        }
        Ok(Self { panels, nodes })
    }

    pub(super) fn panels(&self) -> Range<usize> {
        self.panels.all()
    }
}

/// What one query keeps of the nodes that are offered to it.
pub(super) trait Collector {
    /// The squared distance past which nothing more is wanted.
    fn limit(&self) -> f64;
    fn offer(&mut self, neighbour: Neighbour);
    /// In the order that [`Search`](super::search::Search) promises.
    fn into_sorted(self) -> Vec<Neighbour>;
}

impl Collector for NearestHeap {
    fn limit(&self) -> f64 {
        self.worst().map_or(f64::INFINITY, Neighbour::squared)
    }

    fn offer(&mut self, neighbour: Neighbour) {
        self.insert(neighbour);
    }

    fn into_sorted(self) -> Vec<Neighbour> {
        self.into_sorted_vec()
    }
}

/// Some nodes whose neighbours are looked for together. Each is known by its place among them.
pub(super) struct Queries<'a, C> {
    rough: &'a RoughPoints,
    /// Each query's coordinates and a 1.
    factors: Vec<f32>,
    queries: Vec<Query<'a, C>>,
}

struct Query<'a, C> {
    /// [`NO_NODE`] for a point from outside.
    node: u32,
    point: &'a [f64],
    squared_length: f32,
    /// The score past which the collector wants nothing.
    limit: f32,
    collector: C,
}

impl<'a, C: Collector> Queries<'a, C> {
    pub(super) fn new(
        rough: &'a RoughPoints,
        nodes: &[u32],
        new_collector: impl Fn() -> C,
    ) -> Self {
        let points = nodes.iter().map(|&node| (node, rough.point(node)));
        Self::of_points(rough, points, new_collector)
    }

    /// Each point comes after its node.
    pub(super) fn of_points(
        rough: &'a RoughPoints,
        points: impl ExactSizeIterator<Item = (u32, &'a [f64])>,
        new_collector: impl Fn() -> C,
    ) -> Self {
        let mut factors = Vec::with_capacity(points.len() * (rough.width() + 1));
        let mut queries = Vec::with_capacity(points.len());
        for (node, point) in points {
            let mut query = Query {
                node,
                point,
                squared_length: rough.append_point(point, &mut factors),
                limit: 0.0,
                collector: new_collector(),
            };
            factors.push(1.0);
            query.renew_limit(rough);
            queries.push(query);
        }
        Self {
            rough,
            factors,
            queries,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.queries.len()
    }

    /// The rough coordinates of each query, followed by a 1.
    pub(super) fn rows(&self) -> Vec<&[f32]> {
        self.factors.chunks(self.rough.width() + 1).collect()
    }

    /// How far a query still looks, between rough points.
    pub(super) fn reach(&self, place: usize) -> f32 {
        self.rough.scaled(self.squared_reach(place)).sqrt() as f32
    }

    /// The same between true points.
    pub(super) fn squared_reach(&self, place: usize) -> f64 {
        self.queries[place].collector.limit()
    }

    /// Whether nothing could be nearer than what a query has.
    pub(super) fn has_only_copies(&self, place: usize) -> bool {
        self.squared_reach(place) == 0.0
    }

    /// Offers the targets in these panels to the queries at these places.
    pub(super) fn scan(&mut self, places: &[usize], targets: &Targets, panels: Range<usize>) {
        let depth = self.rough.width() + 1;
        let row = |&place: &usize| &self.factors[place * depth..][..depth];
        let rows: Vec<&[f32]> = places.iter().map(row).collect();
        targets.panels.multiply(
            &rows,
            panels,
            #[inline(always)]
            |row, first, scores| {
                self.queries[places[row]].sift(scores, &targets.nodes[first..], self.rough);
            },
        );
    }

    /// What each query has kept.
    pub(super) fn into_lists(self) -> impl Iterator<Item = Vec<Neighbour>> {
        let queries = self.queries.into_iter();
        queries.map(|query| query.collector.into_sorted())
    }
}

impl<C: Collector> Query<'_, C> {
    /// Measures the nodes whose score does not rule them out. NaN, where there is none, passes no limit.
    #[inline(always)]
    fn sift(&mut self, scores: &Products, nodes: &[u32], rough: &RoughPoints) {
        let mut passed = 0u32;
        for (lane, &score) in (0..PANEL_COLUMNS).zip(scores) {
            passed |= u32::from(score <= self.limit) << lane;
        }
        for lane in set_bits(passed.into()) {
            let target = nodes[lane];
            // An earlier lane may have lowered the limit.
            if target != self.node && scores[lane] <= self.limit {
                let squared = squared_distance(self.point, rough.point(target));
                self.collector.offer(Neighbour::new(target, squared));
                self.renew_limit(rough);
            }
        }
    }

    #[inline(always)]
    fn renew_limit(&mut self, rough: &RoughPoints) {
        let limit = rough.scaled(self.collector.limit()) - f64::from(self.squared_length);
        self.limit = ((limit + UNDERFLOW) as f32).next_up();
    }
}

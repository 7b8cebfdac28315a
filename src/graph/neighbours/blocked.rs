//! Exact neighbour search in many dimensions.
//!
//! Single-precision matrix products give a lower bound on every squared distance, one tile at a
//! time. Only the few pairs that the bound cannot rule out are measured in double precision, so the
//! answer is that of brute force.

use super::heap::{NearestHeap, Neighbour};
use super::search::{OnFound, Search};
use crate::cloud::row_of;
use crate::numeric::{set_bits, squared_distance, vectorised};
use crate::{Progress, Result};
use ndarray::{ArcArray2, Array2, Axis, linalg::general_mat_mul, s};
use std::ops::Range;

const TILE_QUERIES: usize = 512;
const TILE_TARGETS: usize = 256;
/// How many scores are compared at once, one for each bit of a mask.
const LANES: usize = 32;
/// Keeps the scale finite when all points are the same.
const LEAST_EXTENT: f64 = 1e-120;
/// Covers what single precision loses of very small products.
const UNDERFLOW: f64 = 1e-35;

pub(super) struct BlockedSearch {
    points: ArcArray2<f64>,
    /// One column per point, centred and scaled into ±1, which is how the products read them
    /// fastest. A last row holds the squared length, less the rounding allowance.
    rough: Array2<f32>,
    /// Turns a true squared distance into one between rough points.
    squared_scale: f64,
}

/// What one query keeps of the nodes that are offered to it.
trait Collector {
    /// The squared distance past which nothing more is wanted.
    fn limit(&self) -> f64;
    fn offer(&mut self, neighbour: Neighbour);
    /// In the order that [`Search`] promises.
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
        let (len, width) = points.dim();
        progress.begin("Indexing points", len)?;
        let centre = points.sum_axis(Axis(0)) / len as f64;
        let offsets = |index: usize| {
            row_of(&points, index)
                .iter()
                .zip(&centre)
                .map(|(value, centre)| value - centre)
        };
        let sizes = (0..len).flat_map(offsets).map(f64::abs);
        let extent = sizes.fold(LEAST_EXTENT, f64::max);
        // Twice the worst rounding of a dot product of this width, and of the conversions around
        // it.
        let allowance = 2.0 * (width + 8) as f64 * f64::from(f32::EPSILON);
        let mut rough = Array2::zeros((width + 1, len));
        for (index, mut column) in rough.columns_mut().into_iter().enumerate() {
            let mut squared_length = 0.0;
            for (slot, offset) in column.iter_mut().zip(offsets(index)) {
                *slot = (offset / extent) as f32;
                squared_length += (offset / extent).powi(2);
            }
            column[width] = (squared_length * (1.0 - allowance)) as f32;
            progress.advance(1)?;
        }
        Ok(Self {
            points,
            rough,
            squared_scale: extent.powi(-2),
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
        for first in nodes.clone().step_by(TILE_QUERIES) {
            let queries = first..(first + TILE_QUERIES).min(nodes.end);
            let mut collectors: Vec<C> = queries.clone().map(|_| new_collector()).collect();
            self.scan_tiles(queries, &mut collectors, progress)?;
            for collector in collectors {
                let sorted = collector.into_sorted();
                let nodes: Vec<u32> = sorted.iter().map(|other| other.node).collect();
                let squared: Vec<f64> = sorted.iter().map(|other| other.squared()).collect();
                found(&nodes, &squared);
            }
        }
        Ok(())
    }

    /// Runs one tile's height of queries past all targets.
    fn scan_tiles(
        &self,
        queries: Range<usize>,
        collectors: &mut [impl Collector],
        progress: &Progress,
    ) -> Result<()> {
        let factors = self.factors(queries.clone());
        let mut limits: Vec<f32> = queries
            .clone()
            .zip(&*collectors)
            .map(|(query, collector)| self.rough_limit(query, collector))
            .collect();
        let mut tile = Array2::<f32>::zeros((queries.len(), TILE_TARGETS));
        let tile_count = self.points.nrows().div_ceil(TILE_TARGETS);
        // Starting among the queries finds near points early, which rules out more of the rest.
        let first_tile = queries.start / TILE_TARGETS;
        for step in 0..tile_count {
            progress.check()?;
            let start = (first_tile + step) % tile_count * TILE_TARGETS;
            self.score(&factors, start, &mut tile);
            let scores = tile.as_slice().unwrap_or_default();
            let (rows, _) = scores.as_chunks::<TILE_TARGETS>();
            vectorised(
                #[inline(always)]
                || {
                    let states = collectors.iter_mut().zip(&mut limits);
                    for ((query, scores), (collector, limit)) in
                        queries.clone().zip(rows).zip(states)
                    {
                        self.sift(query, start, scores, collector, limit);
                    }
                },
            );
        }
        Ok(())
    }

    /// One column per query, whose product with a rough target is their *score*:
    /// |target|² − 2 query·target.
    fn factors(&self, queries: Range<usize>) -> Array2<f32> {
        let rough = self.rough.slice(s![.., queries]);
        let mut factors = rough.as_standard_layout().mapv(|value| -2.0 * value);
        factors.row_mut(self.points.ncols()).fill(1.0);
        factors
    }

    /// Fills `tile` with the scores of the targets from `start` on. Past the last target it holds
    /// NaN, which passes no limit.
    fn score(&self, factors: &Array2<f32>, start: usize, tile: &mut Array2<f32>) {
        let size = TILE_TARGETS.min(self.points.nrows() - start);
        let targets = self.rough.slice(s![.., start..start + size]);
        let mut scores = tile.slice_mut(s![.., ..size]);
        general_mat_mul(1.0, &factors.t(), &targets, 0.0, &mut scores);
        tile.slice_mut(s![.., size..]).fill(f32::NAN);
    }

    /// Measures the targets, from `start` on, whose score does not rule them out.
    #[inline(always)]
    fn sift(
        &self,
        query: usize,
        start: usize,
        scores: &[f32],
        collector: &mut impl Collector,
        limit: &mut f32,
    ) {
        let (chunks, _) = scores.as_chunks::<LANES>();
        for (first, lanes) in (start..).step_by(LANES).zip(chunks) {
            let mut passed = 0u32;
            for (lane, &score) in lanes.iter().enumerate() {
                passed |= u32::from(score <= *limit) << lane;
            }
            for lane in set_bits(passed.into()) {
                let target = first + lane;
                // An earlier lane may have lowered the limit.
                if target != query && lanes[lane] <= *limit {
                    let squared =
                        squared_distance(row_of(&self.points, query), row_of(&self.points, target));
                    collector.offer(Neighbour::new(target as u32, squared));
                    *limit = self.rough_limit(query, collector);
                }
            }
        }
    }

    /// The score past which `collector` wants nothing.
    #[inline(always)]
    fn rough_limit(&self, query: usize, collector: &impl Collector) -> f32 {
        let own = f64::from(self.rough[[self.points.ncols(), query]]);
        ((collector.limit() * self.squared_scale - own + UNDERFLOW) as f32).next_up()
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

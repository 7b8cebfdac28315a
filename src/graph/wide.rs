//! Exact neighbour search in many dimensions.
//!
//! Single-precision matrix products give a lower bound on every squared distance, one tile at a
//! time. Only the few pairs that the bound cannot rule out are measured in double precision, so the
//! answer is that of brute force.

use super::space::Search;
use crate::cloud::row_of;
use crate::numeric::{set_bits, squared_distance, vectorised};
use crate::{Progress, Result};
use ndarray::{ArcArray2, Array2, Axis, linalg::general_mat_mul, s};
use std::collections::BinaryHeap;
use std::ops::Range;

const TILE_QUERIES: usize = 512;
const TILE_TARGETS: usize = 256;

pub(super) struct WideSearch {
    points: ArcArray2<f64>,
    /// One column per point, centred and scaled into ±1, which is how the products read them fastest.
    /// A last row holds the squared length, less the rounding allowance.
    rough: Array2<f32>,
    /// Turns a true squared distance into one between rough points.
    squared_scale: f64,
}

/// What one query keeps of the nodes that are offered to it.
trait Keeper {
    /// The squared distance past which nothing more is wanted.
    fn limit(&self) -> f64;
    fn offer(&mut self, node: u32, squared: f64);
    fn into_sorted(self) -> (Vec<u32>, Vec<f64>);
}

struct Nearest {
    k: usize,
    /// Keyed by the bits of squared distances, which sort as the numbers do.
    best: BinaryHeap<(u64, u32)>,
}

impl Keeper for Nearest {
    fn limit(&self) -> f64 {
        self.best
            .peek()
            .filter(|_| self.best.len() == self.k)
            .map_or(f64::INFINITY, |worst| f64::from_bits(worst.0))
    }

    fn offer(&mut self, node: u32, squared: f64) {
        let entry = (squared.to_bits(), node);
        if self.best.len() < self.k {
            self.best.push(entry);
        } else if let Some(mut worst) = self.best.peek_mut().filter(|worst| entry < **worst) {
            *worst = entry;
        }
    }

    fn into_sorted(self) -> (Vec<u32>, Vec<f64>) {
        self.best
            .into_sorted_vec()
            .into_iter()
            .map(|(bits, node)| (node, f64::from_bits(bits)))
            .unzip()
    }
}

struct Within {
    squared_radius: f64,
    found: Vec<(u32, f64)>,
}

impl Keeper for Within {
    fn limit(&self) -> f64 {
        self.squared_radius
    }

    fn offer(&mut self, node: u32, squared: f64) {
        self.found
            .extend((squared <= self.squared_radius).then_some((node, squared)));
    }

    fn into_sorted(mut self) -> (Vec<u32>, Vec<f64>) {
        self.found.sort_unstable_by_key(|found| found.0);
        self.found.into_iter().unzip()
    }
}

impl WideSearch {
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
        let extent = (0..len)
            .flat_map(offsets)
            .fold(1e-120, |extent: f64, offset| extent.max(offset.abs()));
        // Twice the worst rounding of a dot product of this width, and of the conversions around it.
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

    fn scan<K: Keeper>(
        &self,
        nodes: Range<usize>,
        keeper: impl Fn() -> K,
        progress: &Progress,
        found: &mut dyn FnMut(&[u32], &[f64]),
    ) -> Result<()> {
        let (len, width) = self.points.dim();
        for first in nodes.clone().step_by(TILE_QUERIES) {
            let queries = first..(first + TILE_QUERIES).min(nodes.end);
            // With these factors a product is |target|² − 2 query·target.
            let mut factors = self
                .rough
                .slice(s![.., queries.clone()])
                .as_standard_layout()
                .mapv(|value| -2.0 * value);
            factors.row_mut(width).fill(1.0);
            let mut keepers: Vec<K> = queries.clone().map(|_| keeper()).collect();
            let mut limits: Vec<f32> = queries
                .clone()
                .zip(&keepers)
                .map(|(query, keeper)| self.rough_limit(query, keeper))
                .collect();
            let mut tile = Array2::<f32>::zeros((queries.len(), TILE_TARGETS));
            // Starting among the queries finds near points early, which rules out more of the rest.
            let tiles = len.div_ceil(TILE_TARGETS);
            for start in (0..tiles).map(|tile| (first / TILE_TARGETS + tile) % tiles * TILE_TARGETS)
            {
                progress.check()?;
                let size = TILE_TARGETS.min(len - start);
                let targets = self.rough.slice(s![.., start..start + size]);
                general_mat_mul(
                    1.0,
                    &factors.t(),
                    &targets,
                    0.0,
                    &mut tile.slice_mut(s![.., ..size]),
                );
                tile.slice_mut(s![.., size..]).fill(f32::NAN);
                let rows = tile
                    .as_slice()
                    .unwrap_or_default()
                    .as_chunks::<TILE_TARGETS>()
                    .0;
                vectorised(
                    #[inline(always)]
                    || {
                        for (((query, scores), keeper), limit) in
                            queries.clone().zip(rows).zip(&mut keepers).zip(&mut limits)
                        {
                            self.sift(query, start, scores, keeper, limit);
                        }
                    },
                );
            }
            for (nodes, squared) in keepers.into_iter().map(K::into_sorted) {
                found(&nodes, &squared);
            }
        }
        Ok(())
    }

    /// Measures the targets, from `start` on, whose score does not rule them out.
    #[inline(always)]
    fn sift(
        &self,
        query: usize,
        start: usize,
        scores: &[f32],
        keeper: &mut impl Keeper,
        limit: &mut f32,
    ) {
        for (first, lanes) in (start..).step_by(32).zip(scores.as_chunks::<32>().0) {
            let mut passed = 0u32;
            for (lane, &score) in lanes.iter().enumerate() {
                passed |= u32::from(score <= *limit) << lane;
            }
            for lane in set_bits(passed.into()) {
                if first + lane != query && lanes[lane] <= *limit {
                    let squared = squared_distance(
                        row_of(&self.points, query),
                        row_of(&self.points, first + lane),
                    );
                    keeper.offer((first + lane) as u32, squared);
                    *limit = self.rough_limit(query, keeper);
                }
            }
        }
    }

    #[inline(always)]
    fn rough_limit(&self, query: usize, keeper: &impl Keeper) -> f32 {
        const UNDERFLOW: f64 = 1e-35;
        let own = f64::from(self.rough[[self.points.ncols(), query]]);
        ((keeper.limit() * self.squared_scale - own + UNDERFLOW) as f32).next_up()
    }
}

impl Search for WideSearch {
    fn nearest(
        &self,
        nodes: Range<usize>,
        k: usize,
        progress: &Progress,
        found: &mut dyn FnMut(&[u32], &[f64]),
    ) -> Result<()> {
        self.scan(
            nodes,
            || Nearest {
                k,
                best: BinaryHeap::with_capacity(k),
            },
            progress,
            found,
        )
    }

    fn within(
        &self,
        nodes: Range<usize>,
        squared_radius: f64,
        progress: &Progress,
        found: &mut dyn FnMut(&[u32], &[f64]),
    ) -> Result<()> {
        self.scan(
            nodes,
            || Within {
                squared_radius,
                found: Vec::new(),
            },
            progress,
            found,
        )
    }
}

//! A cloud's nearest points to points that are not in it.

use super::space::{Metric, Space, check_coordinates, scale_to_unit_length};
use crate::cloud::row_of;
use crate::error::{ensure, invalid};
use crate::{Progress, Result};
use ndarray::ArcArray2;
use rayon::prelude::*;

const BLOCK_ROWS: usize = 256;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Nearby {
    pub(crate) point: usize,
    pub(crate) distance: f64,
}

#[derive(Debug)]
pub(crate) struct OutsideSearch {
    pub(crate) space: Space,
    metric: Metric,
}

impl OutsideSearch {
    pub(crate) fn new(points: ArcArray2<f64>, metric: Metric, progress: &Progress) -> Result<Self> {
        let space = Space::new(points, metric, progress)?;
        Ok(Self { space, metric })
    }

    /// The points as the metric sees them, which [`Self::map_nearest`] takes.
    pub(crate) fn measured(&self, mut points: ArcArray2<f64>) -> Result<ArcArray2<f64>> {
        if !points.is_standard_layout() {
            points = points.as_standard_layout().into_owned().into_shared();
        }
        check_coordinates(points.as_slice().unwrap_or_default())?;
        if self.metric == Metric::Angular {
            scale_to_unit_length(&mut points);
        }
        Ok(points)
    }

    /// What `judge` makes of each row's number and its `k` nearest, nearest first. The search is
    /// exact, and no row's answer depends on the others.
    pub(crate) fn map_nearest<T: Send>(
        &self,
        measured: &ArcArray2<f64>,
        k: usize,
        progress: &Progress,
        judge: impl Fn(usize, &[Nearby]) -> T + Sync,
    ) -> Result<Vec<T>> {
        ensure!(k > 0, "the number of neighbours must be at least 1");
        let space = &self.space;
        let k = k.min(space.len());
        let rows: Vec<&[f64]> = (0..measured.nrows())
            .map(|row| row_of(measured, row))
            .collect();
        let judge_block = |(number, block): (usize, &[&[f64]])| {
            let mut answers = Vec::with_capacity(block.len());
            let mut take = |nodes: &[u32], squared: &[f64]| {
                let nearby = |(&node, squared): (&u32, &f64)| Nearby {
                    point: space.numbering.point(node),
                    distance: squared.sqrt(),
                };
                let nearest: Vec<Nearby> = nodes.iter().zip(squared).map(nearby).collect();
                let row = number * BLOCK_ROWS + answers.len();
                // Single precision overflows for a point that is absurdly far off.
                answers.push(if nearest.len() == k {
                    Ok(judge(row, &nearest))
                } else {
                    Err(invalid!("new point {row} is too far from the cloud to be measured; check it for placeholder values"))
                });
            };
            space.search.nearest_to(block, k, progress, &mut take)?;
            progress.advance(block.len())?;
            Ok(answers)
        };
        progress.begin("Finding neighbours", rows.len())?;
        let blocks = rows.par_chunks(BLOCK_ROWS).enumerate().map(judge_block);
        let blocks = blocks.collect::<Result<Vec<_>>>()?;
        blocks.into_iter().flatten().collect()
    }
}

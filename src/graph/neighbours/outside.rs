//! A cloud's nearest points to points that are not in it.

use super::space::Space;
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

impl Space {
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
        let k = k.min(self.len());
        let rows: Vec<&[f64]> = (0..measured.nrows())
            .map(|row| row_of(measured, row))
            .collect();
        let judge_block = |(number, block): (usize, &[&[f64]])| {
            let mut answers = Vec::with_capacity(block.len());
            let mut take = |nodes: &[u32], squared: &[f64]| {
                let nearby = |(&node, squared): (&u32, &f64)| Nearby {
                    point: self.numbering.point(node),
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
            self.search.nearest_to(block, k, progress, &mut take)?;
            progress.advance(block.len())?;
            Ok(answers)
        };
        progress.begin("Finding neighbours", rows.len())?;
        let blocks = rows.par_chunks(BLOCK_ROWS).enumerate().map(judge_block);
        let blocks = blocks.collect::<Result<Vec<_>>>()?;
        blocks.into_iter().flatten().collect()
    }
}

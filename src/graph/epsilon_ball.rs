//! The ε-ball graph.

use super::budget::check_edge_budget;
use super::kernel::gaussian;
use super::neighbours::squared_bound;
use super::rows::BLOCK;
use super::{BuiltEdges, Graph, Kernel, Rows, Space};
use crate::error::ensure;
use crate::numeric::vectorised;
use crate::words::significant;
use crate::{Progress, Result, limits};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// An edge's target, held twice: in its block, and in the joined rows.
const BYTES_PER_UNIFORM_EDGE: f64 = 8.0;
/// The same with its weight.
const BYTES_PER_WEIGHTED_EDGE: f64 = 24.0;
/// A block starts with room for this multiple of its expected edges.
const HEADROOM: f64 = 1.1;
/// Past this multiple of the expected edges the budget is checked again, since the sample can miss
/// a small, very dense cluster.
const RECHECK_FACTOR: f64 = 2.0;

impl Graph {
    /// Joins every two points at distance `epsilon` or less, on all threads.
    ///
    /// # Errors
    /// If `epsilon` is not positive, or the edges would pass the limit or not fit in memory.
    pub fn epsilon_ball(
        space: &Space,
        epsilon: f64,
        kernel: Kernel,
        progress: &Progress,
    ) -> Result<Self> {
        ensure!(
            epsilon > 0.0 && epsilon.is_finite(),
            "ε must be a number above 0, not {epsilon}"
        );
        progress.begin("Building the graph", space.len())?;
        let builder = BallBuilder {
            space,
            epsilon,
            weighted: kernel == Kernel::Gaussian,
            expected_degree: space.mean_within(epsilon, progress)?,
        };
        Ok(Self::from_rows(BuiltEdges {
            numbering: space.numbering.clone(),
            outgoing: builder.rows(progress)?,
            incoming: None,
            coordinates: Some(space.coordinates.clone()),
            lengths: None,
        }))
    }
}

struct BallBuilder<'a> {
    space: &'a Space,
    epsilon: f64,
    weighted: bool,
    /// From a sample of the points.
    expected_degree: f64,
}

impl BallBuilder<'_> {
    fn rows(&self, progress: &Progress) -> Result<Rows> {
        let blocks = self.blocks(progress)?;
        let total: u64 = blocks.iter().map(|block| block.targets.len() as u64).sum();
        let total = limits::at_most(total, limits::EDGES, "edges")?;
        let mut rows = Rows::with_capacity(total, self.weighted);
        for block in blocks {
            progress.check()?;
            rows.append(block);
        }
        Ok(rows)
    }

    /// The rows of each block of nodes, for as long as they keep within the budget.
    fn blocks(&self, progress: &Progress) -> Result<Vec<Rows>> {
        let len = self.space.len();
        let expected_edges = self.expected_degree * len as f64;
        self.check_budget(expected_edges)?;
        let edges_found = AtomicUsize::new(0);
        let build_block = |first: usize| {
            let block = self.block(first..(first + BLOCK).min(len), progress)?;
            let edges = block.targets.len();
            let so_far = (edges_found.fetch_add(edges, Relaxed) + edges) as f64;
            if so_far > RECHECK_FACTOR * expected_edges {
                self.check_budget(so_far)?;
            }
            progress.advance(block.len())?;
            Ok(block)
        };
        let firsts = (0..len).into_par_iter().step_by(BLOCK);
        firsts.map(build_block).collect()
    }

    fn block(&self, nodes: Range<usize>, progress: &Progress) -> Result<Rows> {
        let mut rows = Rows::empty(self.weighted);
        let room = (self.expected_degree * HEADROOM) as usize * nodes.len();
        rows.targets.reserve_exact(room);
        // The weights hold squared lengths until all are found.
        let mut add_row = |found: &[u32], squared: &[f64]| {
            rows.targets.extend_from_slice(found);
            if let Some(weights) = &mut rows.weights {
                weights.extend_from_slice(squared);
            }
            rows.end_row();
        };
        let search = &self.space.search;
        search.within(nodes, squared_bound(self.epsilon), progress, &mut add_row)?;
        if let Some(weights) = &mut rows.weights {
            weigh(weights, self.epsilon * self.epsilon);
        }
        Ok(rows)
    }

    fn check_budget(&self, edges: f64) -> Result<()> {
        let bytes_per_edge = if self.weighted {
            BYTES_PER_WEIGHTED_EDGE
        } else {
            BYTES_PER_UNIFORM_EDGE
        };
        let cause = format!("ε = {}", significant(self.epsilon, 4));
        let remedy = "use a smaller ε, or the k nearest";
        check_edge_budget(edges, bytes_per_edge, &cause, remedy)
    }
}

/// Turns squared lengths into Gaussian weights.
fn weigh(values: &mut [f64], squared_epsilon: f64) {
    vectorised(
        #[inline(always)]
        || {
            for value in values {
                *value = gaussian(*value, squared_epsilon);
            }
        },
    );
}

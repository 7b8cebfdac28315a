//! The ε-ball graph.

use super::budget::check_edge_budget;
use super::kernel::gaussian;
use super::neighbours::squared_bound;
use super::rows::{BLOCK, node_blocks};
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
        let weighted = kernel == Kernel::Gaussian;
        let blocks = blocks_of_rows(space, epsilon, weighted, progress)?;
        let total: u64 = blocks.iter().map(|block| block.targets.len() as u64).sum();
        let total = limits::at_most(total, limits::EDGES, "edges")?;
        let mut rows = Rows::with_capacity(total, weighted);
        for block in blocks {
            progress.check()?;
            rows.append(block);
        }
        let mut edges = BuiltEdges::new(space.numbering.clone(), rows, None);
        edges.coordinates = Some(space.coordinates.clone());
        Ok(Self::from_rows(edges))
    }
}

/// The rows of each block of nodes, for as long as they keep within the budget.
fn blocks_of_rows(
    space: &Space,
    epsilon: f64,
    weighted: bool,
    progress: &Progress,
) -> Result<Vec<Rows>> {
    let expected_degree = space.mean_within(epsilon, progress)?;
    let expected_edges = expected_degree * space.len() as f64;
    check_budget(expected_edges, epsilon, weighted)?;
    let edges_found = AtomicUsize::new(0);
    let build_block = |nodes: Range<u32>| {
        let mut rows = Rows::empty(weighted);
        let room = (expected_degree * HEADROOM) as usize * nodes.len();
        rows.targets.reserve_exact(room);
        // The weights hold squared lengths until all are found.
        let mut add_row = |found: &[u32], squared: &[f64]| {
            rows.targets.extend_from_slice(found);
            if let Some(weights) = &mut rows.weights {
                weights.extend_from_slice(squared);
            }
            rows.end_row();
        };
        let nodes = nodes.start as usize..nodes.end as usize;
        let bound = squared_bound(epsilon);
        space.search.within(nodes, bound, progress, &mut add_row)?;
        if let Some(weights) = &mut rows.weights {
            weigh(weights, epsilon * epsilon);
        }
        let edges = rows.targets.len();
        let so_far = (edges_found.fetch_add(edges, Relaxed) + edges) as f64;
        if so_far > RECHECK_FACTOR * expected_edges {
            check_budget(so_far, epsilon, weighted)?;
        }
        progress.advance(rows.len())?;
        Ok(rows)
    };
    node_blocks(space.len(), BLOCK).map(build_block).collect()
}

fn check_budget(edges: f64, epsilon: f64, weighted: bool) -> Result<()> {
    let bytes_per_edge = match weighted {
        true => BYTES_PER_WEIGHTED_EDGE,
        false => BYTES_PER_UNIFORM_EDGE,
    };
    let cause = format!("ε = {}", significant(epsilon, 4));
    let remedy = "use a smaller ε, or the k nearest";
    check_edge_budget(edges, bytes_per_edge, &cause, remedy)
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

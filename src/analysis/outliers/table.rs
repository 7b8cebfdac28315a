//! Outliers among the rows of a table: the p-eikonal distance from the densest third of them, with
//! sparse places dear to cross.

use crate::graph::{
    BuiltGraph, Components, Density, Graph, Kernel, Metric, NeighbourSearch, Space,
};
use crate::numeric::{quantile, some_indices};
use crate::solve::{Method, Solver, Sources};
use crate::{Progress, Result};
use ndarray::{ArcArray2, Axis};
use rayon::prelude::*;

/// In upper quartiles of the scores. Under 1% of a normal sample lies above it.
pub(super) const THRESHOLD: f64 = 4.0;
const NEIGHBOURS: usize = 20;
/// The core is one in this many points.
const CORE_DIVISOR: usize = 3;
/// Crowding is judged by the reach that holds one in this many points, so that a small tight clump
/// does not count as dense.
const REACH_DIVISOR: usize = 20;
const FEWEST_IN_REACH: usize = 31;
/// Reaches are measured to this many rows.
const SAMPLE: usize = 2000;
const BLOCK_ROWS: usize = 128;
/// As a share of the usual reach; among copies of a row it would be 0.
const LEAST_REACH: f64 = 1e-3;

pub(super) struct RowScores {
    pub(super) scores: Vec<f64>,
    /// Of the neighbours, if they are approximate.
    pub(super) recall: Option<f64>,
}

pub(super) fn scores_of_rows(
    rows: ArcArray2<f64>,
    metric: Metric,
    search: NeighbourSearch,
    progress: &Progress,
) -> Result<RowScores> {
    if rows.nrows() < 2 {
        return Ok(RowScores {
            scores: vec![0.0],
            recall: None,
        });
    }
    let space = Space::new(rows, metric, progress)?;
    let neighbours = space.nearest_by(NEIGHBOURS, search, progress)?;
    let graph = Graph::k_nearest(&neighbours, Kernel::Gaussian, progress)?;
    let reaches = graph
        .numbering()
        .by_point(&wide_reaches(graph.coordinates()?, progress)?);
    Ok(RowScores {
        scores: from_the_core(&graph, &graph.find_components(progress)?, reaches, progress)?,
        recall: neighbours.recall,
    })
}

/// Without coordinates, stored distances tell the crowding, or else the degrees.
pub(super) fn scores_in_graph(built: &BuiltGraph, progress: &Progress) -> Result<Vec<f64>> {
    let reaches = match &built.given_lists {
        Some(lists) => {
            let lists = lists.truncated(in_reach(lists.len()));
            (0..lists.len()).map(|point| lists.reach(point)).collect()
        }
        None => Density::from_degree(&built.graph).right_side(0.5)?,
    };
    from_the_core(&built.graph, &built.components, reaches, progress)
}

fn in_reach(len: usize) -> usize {
    (len / REACH_DIVISOR)
        .max(FEWEST_IN_REACH)
        .min(len / 2)
        .max(1)
}

/// The radius around each row that holds its share of a sample.
fn wide_reaches(rows: &ArcArray2<f64>, progress: &Progress) -> Result<Vec<f64>> {
    let sample = rows.select(Axis(0), &some_indices(rows.nrows(), SAMPLE));
    // Products of centred rows lose fewer digits.
    let middle = sample.sum_axis(Axis(0)) / sample.nrows() as f64;
    let sample = sample - &middle;
    let sample_squares = sample.map_axis(Axis(1), |row| row.dot(&row));
    let place = in_reach(sample.nrows());
    progress.begin("Measuring crowding", rows.nrows())?;
    let mut reaches = vec![0.0; rows.nrows()];
    reaches
        .par_chunks_mut(BLOCK_ROWS)
        .enumerate()
        .try_for_each(|(number, reaches)| {
            let first = number * BLOCK_ROWS;
            let block = &rows.slice(ndarray::s![first..first + reaches.len(), ..]) - &middle;
            let products = block.dot(&sample.t());
            for ((reach, row), products) in
                reaches.iter_mut().zip(block.rows()).zip(products.rows())
            {
                let own = row.dot(&row);
                let squared =
                    |(product, other): (&f64, &f64)| (own + other - 2.0 * product).max(0.0);
                // Numbers that are not negative sort as their bits do, and those compare faster.
                let mut bits: Vec<u64> = products
                    .iter()
                    .zip(&sample_squares)
                    .map(squared)
                    .map(f64::to_bits)
                    .collect();
                *reach = f64::from_bits(*bits.select_nth_unstable(place).1).sqrt();
            }
            progress.advance(reaches.len())
        })?;
    Ok(reaches)
}

fn from_the_core(
    graph: &Graph,
    pieces: &Components,
    reaches: Vec<f64>,
    progress: &Progress,
) -> Result<Vec<f64>> {
    let usual = positive_quantile(&reaches, 0.5);
    let right_side: Vec<f64> = reaches
        .iter()
        .map(|reach| (reach / usual).max(LEAST_REACH).powi(2))
        .collect();
    // A core point starts at what one step into it would cost, so that these are ranked too.
    let start = |point: usize| {
        let degree: f64 = graph
            .edges_into(graph.numbering().node(point))
            .map(|edge| edge.1)
            .sum();
        (
            point,
            if degree > 0.0 {
                right_side[point] / degree
            } else {
                0.0
            },
        )
    };
    let sources = Sources::with_values(core(&reaches, pieces).into_iter().map(start));
    progress.begin("Solving", 0)?;
    let solver = Solver::new(graph, Method::PEikonal(1.0))?.with_right_side(&right_side)?;
    let mut scores = solver.solve(&sources, progress)?.into_values();
    let unit = positive_quantile(&scores, 0.75);
    let reached = scores.iter().filter(|score| score.is_finite());
    let highest = reached.fold(THRESHOLD, |highest, score| highest.max(score / unit));
    // A clump that no edge leads into is odder than all that one does.
    for (score, sparseness) in scores.iter_mut().zip(&right_side) {
        *score = if score.is_finite() {
            *score / unit
        } else {
            highest + sparseness
        };
    }
    Ok(scores)
}

/// The densest third of each piece that is more than a clump. A sparse class that stands apart
/// has a core of its own.
fn core(reaches: &[f64], pieces: &Components) -> Vec<usize> {
    const CLUMP_DIVISOR: usize = 10;
    let mut core = Vec::new();
    for (piece, mut members) in pieces.members().into_iter().enumerate() {
        if piece == 0 || members.len() * CLUMP_DIVISOR > reaches.len() {
            members.sort_by(|&a, &b| reaches[a].total_cmp(&reaches[b]));
            core.extend(&members[..members.len().div_ceil(CORE_DIVISOR)]);
        }
    }
    core
}

/// Of the finite values above 0; or 1, if there are none.
fn positive_quantile(values: &[f64], share: f64) -> f64 {
    let mut positive = values.to_vec();
    positive.retain(|value| value.is_finite() && *value > 0.0);
    quantile(&mut positive, share).unwrap_or(1.0)
}

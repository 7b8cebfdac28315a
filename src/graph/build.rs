//! ε-ball and k-nearest graphs.

use super::rows::{BLOCK, group_by_node, split_into_blocks};
use super::space::{Lengths, squared_bound};
use super::{Graph, Neighbours, Rows, Space};
use crate::error::ensure;
use crate::numeric::{exp, vectorised};
use crate::words::{count, round_to, significant};
use crate::{Error, Progress, Result, limits};
use rayon::prelude::*;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// How an edge's weight follows from its length d.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kernel {
    /// Every edge has weight 1.
    Uniform,
    /// `exp(−4 d²/r²)`, where r is ε, or the distance to the k-th neighbour.
    Gaussian,
}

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
        let (len, weighted) = (space.len(), kernel == Kernel::Gaussian);
        let check_budget = |edges: f64| {
            let what = format!("ε = {}", significant(epsilon, 4));
            check_edge_budget(
                edges,
                if weighted { 24.0 } else { 8.0 },
                &what,
                "use a smaller ε, or the k nearest",
            )
        };
        progress.begin("Building the graph", len)?;
        let expected_degree = space.mean_within(epsilon, progress)?;
        check_budget(expected_degree * len as f64)?;
        let total = AtomicUsize::new(0);
        let build_block = |first: usize| -> Result<Rows> {
            let nodes = first..(first + BLOCK).min(len);
            let room = (expected_degree * 1.1) as usize * nodes.len();
            let (mut ends, mut targets, mut weights) =
                (Vec::new(), Vec::with_capacity(room), Vec::new());
            space.search.within(
                nodes.clone(),
                squared_bound(epsilon),
                progress,
                &mut |found, squared| {
                    targets.extend_from_slice(found);
                    weights.extend_from_slice(if weighted { squared } else { &[] });
                    ends.push(targets.len() as u32);
                },
            )?;
            let squared_epsilon = epsilon * epsilon;
            vectorised(
                #[inline(always)]
                || {
                    weights
                        .iter_mut()
                        .for_each(|weight| *weight = exp(exponent(*weight, squared_epsilon)))
                },
            );
            // The sample can miss a small, very dense cluster.
            let so_far = total.fetch_add(targets.len(), Relaxed) + targets.len();
            if so_far as f64 > 2.0 * expected_degree * len as f64 {
                check_budget(so_far as f64)?;
            }
            progress.advance(nodes.len())?;
            Ok(Rows {
                starts: ends,
                targets,
                weights: Some(weights),
            })
        };
        let blocks = (0..len)
            .into_par_iter()
            .step_by(BLOCK)
            .map(build_block)
            .collect::<Result<Vec<Rows>>>()?;
        let total = limits::at_most(total.into_inner() as u64, limits::EDGES, "edges")?;
        let (mut starts, mut targets) = (vec![0], Vec::with_capacity(total));
        let mut weights = Vec::with_capacity(if weighted { total } else { 0 });
        for block in blocks {
            progress.check()?;
            starts.extend(block.starts.iter().map(|end| end + targets.len() as u32));
            targets.extend(block.targets);
            weights.extend(block.weights.unwrap_or_default());
        }
        let rows = Rows {
            starts,
            targets,
            weights: weighted.then_some(weights),
        };
        Ok(Self::from_rows(
            space.numbering.clone(),
            rows,
            None,
            Some(space.coordinates.clone()),
        ))
    }

    /// Joins every point to its neighbours, in both directions. Gaussian weights are averaged over
    /// the two directions, `(W + Wᵀ)/2`; uniform weights are 1 on every edge.
    ///
    /// # Errors
    /// Only if cancelled.
    pub fn k_nearest(neighbours: &Neighbours, kernel: Kernel, progress: &Progress) -> Result<Self> {
        let (len, k) = (neighbours.len(), neighbours.k);
        progress.begin("Building the graph", 2 * len)?;
        let (mutual, unanswered) = find_mutual(neighbours, progress)?;
        let (extra_starts, extra) = group_by_node(len, unanswered.iter().flatten().copied());
        let extra_of = |node: u32| {
            &extra[extra_starts[node as usize] as usize..extra_starts[node as usize + 1] as usize]
        };
        let total = limits::at_most((len * k + extra.len()) as u64, limits::EDGES, "edges")?;
        let starts: Vec<u32> = extra_starts
            .iter()
            .enumerate()
            .map(|(node, extra)| (node * k) as u32 + extra)
            .collect();
        let weighted = kernel == Kernel::Gaussian;
        let (mut targets, mut weights) =
            (vec![0; total], vec![0.0; if weighted { total } else { 0 }]);
        let blocks = split_into_blocks(&starts, &mut targets)
            .into_par_iter()
            .zip(split_into_blocks(&starts, &mut weights));
        blocks.try_for_each(|((nodes, mut targets), (_, weights))| {
            // Each edge's squared length is in `weights`; these are the squared reaches of its two ends,
            // negative for an end that did not choose the edge.
            let mut reaches: [Vec<f64>; 2] =
                std::array::from_fn(|_| Vec::with_capacity(weights.len()));
            let squared_length = neighbours.squared_lengths();
            for node in nodes.clone() {
                let (list, extra) = (neighbours.list(node), extra_of(node));
                let row = targets.split_off_mut(..k + extra.len()).unwrap_or_default();
                row[..k].copy_from_slice(list);
                row[k..]
                    .iter_mut()
                    .zip(extra)
                    .for_each(|(target, &place)| *target = place / k as u32);
                if weighted {
                    let squared = &mut weights[reaches[0].len()..][..row.len()];
                    let places = (node as usize * k..)
                        .take(k)
                        .chain(extra.iter().map(|&place| place as usize));
                    for ((squared, &other), place) in squared.iter_mut().zip(&*row).zip(places) {
                        *squared = squared_length(node, other, place);
                    }
                    let reach = |node: u32| neighbours.squared_reach[node as usize];
                    reaches[0].extend(
                        std::iter::repeat_n(reach(node), k)
                            .chain(std::iter::repeat_n(-1.0, extra.len())),
                    );
                    let answers = list.iter().zip(&mutual[node as usize * k..]);
                    reaches[1].extend(
                        answers.map(|(&other, &mutual)| [-1.0, reach(other)][usize::from(mutual)]),
                    );
                    reaches[1].extend(row[k..].iter().map(|&other| reach(other)));
                }
            }
            vectorised(
                #[inline(always)]
                || {
                    for ((weight, &own), &other) in
                        weights.iter_mut().zip(&reaches[0]).zip(&reaches[1])
                    {
                        let halves = [exp(exponent(*weight, own)), exp(exponent(*weight, other))];
                        *weight = 0.5
                            * (if own < 0.0 { 0.0 } else { halves[0] }
                                + if other < 0.0 { 0.0 } else { halves[1] });
                    }
                },
            );
            progress.advance(nodes.len())
        })?;
        let coordinates = match &neighbours.lengths {
            Lengths::Measured(points) => Some(points.clone()),
            Lengths::Stored(_) => None,
        };
        let rows = Rows {
            starts,
            targets,
            weights: weighted.then_some(weights),
        };
        let graph = Self::from_rows(neighbours.numbering.clone(), rows, None, coordinates);
        if let Lengths::Stored(distances) = &neighbours.lengths {
            let row = |node: usize| {
                distances[node * k..][..k].iter().chain(
                    extra_of(node as u32)
                        .iter()
                        .map(|&place| &distances[place as usize]),
                )
            };
            graph
                .base
                .lengths
                .get_or_init(|| (0..len).flat_map(row).copied().collect());
        }
        Ok(graph)
    }
}

/// The Gaussian kernel's exponent. Copies of a point get weight 1 even when the reach is 0.
#[inline(always)]
fn exponent(squared_length: f64, squared_reach: f64) -> f64 {
    if squared_length > 0.0 {
        -4.0 * squared_length / squared_reach
    } else {
        0.0
    }
}

/// A choice of neighbour that was not returned: the chosen node, and the choice's place in the lists.
type Unanswered = (u32, u32);

/// Whether each choice of neighbour is returned, and block by block those that are not.
fn find_mutual(
    neighbours: &Neighbours,
    progress: &Progress,
) -> Result<(Vec<bool>, Vec<Vec<Unanswered>>)> {
    let k = neighbours.k.max(1);
    let mut mutual = vec![false; neighbours.nodes.len()];
    let blocks = mutual
        .par_chunks_mut(BLOCK * k)
        .enumerate()
        .map(|(block, mutual)| {
            let (mut unanswered, mut found) = (vec![(0, 0); mutual.len()], 0);
            vectorised(
                #[inline(always)]
                || {
                    for (node, mutual) in ((block * BLOCK) as u32..).zip(mutual.chunks_mut(k)) {
                        for ((place, &other), mutual) in
                            (node * k as u32..).zip(neighbours.list(node)).zip(mutual)
                        {
                            *mutual = holds(neighbours.list(other), node);
                            unanswered[found] = (other, place);
                            found += usize::from(!*mutual);
                        }
                    }
                },
            );
            progress.advance(BLOCK)?;
            Ok(unanswered[..found].to_vec())
        });
    let unanswered = blocks.collect::<Result<_>>()?;
    Ok((mutual, unanswered))
}

/// `contains` without an early exit, eight at a time; the last eight may overlap the others.
#[inline(always)]
fn holds(list: &[u32], node: u32) -> bool {
    let any = |lanes: &[u32; 8]| {
        lanes
            .iter()
            .fold(false, |any, &other| any | (other == node))
    };
    match list.last_chunk::<8>() {
        Some(last) => list
            .as_chunks::<8>()
            .0
            .iter()
            .fold(any(last), |found, lanes| found | any(lanes)),
        None => list.contains(&node),
    }
}

/// Refuses a graph of about this many edges if it is past the limit or would not fit.
pub(super) fn check_edge_budget(
    edges: f64,
    bytes_per_edge: f64,
    what: &str,
    remedy: &str,
) -> Result<()> {
    let what = format!(
        "{what} gives about {} edges, which",
        count(round_to(edges, 2) as u64)
    );
    if edges > limits::EDGES as f64 {
        let limit = count(limits::EDGES);
        return Err(Error::TooLarge(format!(
            "{what} would not fit: the limit is {limit}; {remedy}"
        )));
    }
    limits::fit_in_memory(edges * bytes_per_edge, &what, remedy)
}

//! Poisson learning: `L v = b`, by conjugate gradients on several classes at once.

use crate::error::ensure;
use crate::graph::{Components, Graph};
use crate::numeric::vectorised;
use crate::{Progress, Result};
use std::borrow::Cow;

/// Of the residual, relative to the start.
const TOLERANCE: f64 = 1e-6;

/// `−v` for each class and point, in the convention of [`super::Scores`].
pub(super) fn costs(
    graph: &Graph,
    members: &[Vec<usize>],
    progress: &Progress,
) -> Result<Vec<Vec<f64>>> {
    ensure!(
        graph.is_undirected(),
        "Poisson learning needs an undirected graph; list each edge in both directions, or use another method"
    );
    let parts = graph.find_components(progress)?;
    let degrees: Vec<f64> = (0..graph.len() as u32)
        .map(|node| graph.edges_into(node).map(|edge| edge.1).sum())
        .collect();
    let labels_in = |points: &mut dyn Iterator<Item = &usize>| {
        let mut counts = vec![0.0; parts.count()];
        points.for_each(|&point| counts[parts.of(point)] += 1.0);
        counts
    };
    let all_labels = labels_in(&mut members.iter().flatten());
    let own_labels: Vec<Vec<f64>> = members
        .iter()
        .map(|points| labels_in(&mut points.iter()))
        .collect();
    // The sources must sum to zero in each connected part, so the mean is taken there.
    let source = |class: usize| {
        let mut source = vec![0.0; graph.len()];
        for (other, point) in members
            .iter()
            .enumerate()
            .flat_map(|(other, points)| points.iter().map(move |&point| (other, point)))
        {
            source[graph.numbering().node(point) as usize] = f64::from(u8::from(other == class))
                - own_labels[class][parts.of(point)] / all_labels[parts.of(point)];
        }
        source
    };
    let sources: Vec<Vec<f64>> = (0..members.len()).map(source).collect();
    let mut solutions = Vec::new();
    for group in sources.chunks(12) {
        solutions.extend(match group.len() {
            ..=4 => conjugate_gradients::<4>(graph, &degrees, group, progress)?,
            _ => conjugate_gradients::<12>(graph, &degrees, group, progress)?,
        });
    }
    let degrees = graph.numbering().by_point(&degrees);
    let to_costs = |(class, v): (usize, &Vec<f64>)| {
        let mut costs = centred_and_negated(graph.numbering().by_point(v), &degrees, &parts);
        costs
            .iter_mut()
            .enumerate()
            .filter(|(point, _)| own_labels[class][parts.of(*point)] == 0.0)
            .for_each(|(_, cost)| *cost = f64::INFINITY);
        members[class]
            .iter()
            .for_each(|&point| costs[point] = f64::NEG_INFINITY);
        costs
    };
    Ok(solutions.iter().enumerate().map(to_costs).collect())
}

fn centred_and_negated(v: Vec<f64>, degrees: &[f64], parts: &Components) -> Vec<f64> {
    let mut sums = vec![(0.0, f64::MIN_POSITIVE); parts.count()];
    for (point, (v, degree)) in v.iter().zip(degrees).enumerate() {
        let (moment, weight) = &mut sums[parts.of(point)];
        (*moment, *weight) = (*moment + degree * v, *weight + degree);
    }
    v.iter()
        .enumerate()
        .map(|(point, v)| sums[parts.of(point)].0 / sums[parts.of(point)].1 - v)
        .collect()
}

#[inline(always)]
fn add_scaled<const N: usize>(sum: &mut [f64; N], factor: f64, values: &[f64; N]) {
    for lane in 0..N {
        sum[lane] += factor * values[lane];
    }
}

/// Solves for up to `N` right sides in one pass over the edges per step, preconditioned by the degrees.
fn conjugate_gradients<const N: usize>(
    graph: &Graph,
    degrees: &[f64],
    sources: &[Vec<f64>],
    progress: &Progress,
) -> Result<Vec<Vec<f64>>> {
    let len = graph.len();
    let inverse: Vec<f64> = degrees
        .iter()
        .map(|&degree| if degree > 0.0 { 1.0 / degree } else { 0.0 })
        .collect();
    let mut residual: Vec<[f64; N]> = (0..len)
        .map(|node| {
            std::array::from_fn(|lane| sources.get(lane).map_or(0.0, |source| source[node]))
        })
        .collect();
    let mut direction: Vec<[f64; N]> = residual
        .iter()
        .zip(&inverse)
        .map(|(residual, inverse)| residual.map(|value| value * inverse))
        .collect();
    let (mut solution, mut image) = (vec![[0.0; N]; len], vec![[0.0; N]; len]);
    let mut energy: [f64; N] = std::array::from_fn(|lane| {
        residual
            .iter()
            .zip(&direction)
            .map(|(r, d)| r[lane] * d[lane])
            .sum()
    });
    let goal = energy.map(|energy| energy * TOLERANCE * TOLERANCE);
    progress.begin("Poisson learning", 1000)?;
    let rows = graph.incoming();
    let weights = rows
        .weights
        .as_deref()
        .map_or_else(|| Cow::Owned(vec![1.0; rows.targets.len()]), Cow::Borrowed);
    for _ in 0..10 * len + 100 {
        let active: [bool; N] = std::array::from_fn(|lane| energy[lane] > goal[lane]);
        if !active.contains(&true) {
            return Ok((0..sources.len())
                .map(|lane| solution.iter().map(|values| values[lane]).collect())
                .collect());
        }
        let furthest = (0..N)
            .filter(|&lane| active[lane])
            .map(|lane| energy[lane] / goal[lane])
            .fold(1.0, f64::max);
        progress.reach((1000.0 * (1.0 + furthest.ln() / (2.0 * TOLERANCE.ln()))) as usize)?;
        vectorised(
            #[inline(always)]
            || {
                let (mut curvature, mut next_energy) = ([0.0; N], [0.0; N]);
                for ((node, image), (own, degree)) in
                    (0..).zip(&mut image).zip(direction.iter().zip(degrees))
                {
                    let (span, mut sum) = (rows.span(node), [0.0; N]);
                    add_scaled(&mut sum, *degree, own);
                    for (&other, weight) in rows.targets[span.clone()].iter().zip(&weights[span]) {
                        add_scaled(&mut sum, -weight, &direction[other as usize]);
                    }
                    for edge in graph.added().at(node) {
                        add_scaled(&mut sum, -edge.weight, &direction[edge.to as usize]);
                    }
                    for lane in 0..N {
                        curvature[lane] += sum[lane] * own[lane];
                    }
                    *image = sum;
                }
                let step: [f64; N] = std::array::from_fn(|lane| {
                    if active[lane] {
                        energy[lane] / curvature[lane]
                    } else {
                        0.0
                    }
                });
                for (((solution, residual), (direction, image)), inverse) in solution
                    .iter_mut()
                    .zip(&mut residual)
                    .zip(direction.iter().zip(&image))
                    .zip(&inverse)
                {
                    for lane in 0..N {
                        solution[lane] += step[lane] * direction[lane];
                        residual[lane] -= step[lane] * image[lane];
                        next_energy[lane] += residual[lane] * residual[lane] * inverse;
                    }
                }
                let keep: [f64; N] = std::array::from_fn(|lane| {
                    if active[lane] {
                        next_energy[lane] / energy[lane]
                    } else {
                        0.0
                    }
                });
                for ((direction, residual), inverse) in
                    direction.iter_mut().zip(&residual).zip(&inverse)
                {
                    (0..N).for_each(|lane| {
                        direction[lane] = residual[lane] * inverse + keep[lane] * direction[lane]
                    });
                }
                energy = next_energy;
            },
        );
        ensure!(
            energy.iter().all(|energy| energy.is_finite()),
            "Poisson learning broke down on these weights; use weights of a more even size"
        );
    }
    Err(crate::error::invalid!(
        "Poisson learning did not converge on this graph; use more neighbours, or weights of a more even size"
    ))
}

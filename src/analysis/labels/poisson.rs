//! Poisson learning: each class's score v solves `L v = b`, with sources b at the labelled points.

use super::conjugate_gradients::Laplacian;
use crate::error::ensure;
use crate::graph::{Components, Graph};
use crate::{Progress, Result};
use std::sync::Arc;

/// `−v` for each class and point, in the convention of [`super::Scores`].
pub(super) fn costs(
    graph: &Graph,
    members: &[Vec<usize>],
    progress: &Progress,
) -> Result<Vec<Arc<Vec<f64>>>> {
    ensure!(
        graph.is_undirected(),
        "Poisson learning needs an undirected graph; \
         list each edge in both directions, or use another method"
    );
    let parts = graph.find_components(progress)?;
    let counts: Vec<Vec<f64>> = members
        .iter()
        .map(|points| count_by_part(points, &parts))
        .collect();
    let all_counts = count_by_part(&members.concat(), &parts);
    // In node order: 1 at the class's labels and 0 at the others', less the mean of that. The sources
    // must sum to zero in each connected part, so the mean is taken there.
    let right_side = |class: usize| {
        let mut right_side = vec![0.0; graph.len()];
        for (other, points) in members.iter().enumerate() {
            let indicator = if other == class { 1.0 } else { 0.0 };
            for &point in points {
                let part = parts.of(point);
                let mean = counts[class][part] / all_counts[part];
                right_side[graph.numbering().node(graph.first_copy(point)) as usize] +=
                    indicator - mean;
            }
        }
        right_side
    };
    let right_sides: Vec<Vec<f64>> = (0..members.len()).map(right_side).collect();
    let laplacian = Laplacian::new(graph);
    let solutions = laplacian.solve(&right_sides, progress)?;

    let degrees = graph.numbering().by_point(&laplacian.degrees);
    let mut all_costs = Vec::with_capacity(members.len());
    for (class, v) in solutions.iter().enumerate() {
        let mut costs = centred_and_negated(&graph.numbering().by_point(v), &degrees, &parts);
        graph.equalise(&mut costs);
        // A class cannot get a part in which it has no label, and is sure to get its own labels.
        for (point, cost) in costs.iter_mut().enumerate() {
            if counts[class][parts.of(point)] == 0.0 {
                *cost = f64::INFINITY;
            }
        }
        for &point in &members[class] {
            costs[point] = f64::NEG_INFINITY;
        }
        all_costs.push(Arc::new(costs));
    }
    Ok(all_costs)
}

fn count_by_part(points: &[usize], parts: &Components) -> Vec<f64> {
    let mut counts = vec![0.0; parts.count()];
    for &point in points {
        counts[parts.of(point)] += 1.0;
    }
    counts
}

/// `mean − v`, for the mean over each point's part, weighted by degree.
fn centred_and_negated(v: &[f64], degrees: &[f64], parts: &Components) -> Vec<f64> {
    let mut moments = vec![0.0; parts.count()];
    // Above 0, since a point on its own has no degree.
    let mut weights = vec![f64::MIN_POSITIVE; parts.count()];
    for (point, (v, degree)) in v.iter().zip(degrees).enumerate() {
        moments[parts.of(point)] += degree * v;
        weights[parts.of(point)] += degree;
    }
    let mean_of = |part: usize| moments[part] / weights[part];
    v.iter()
        .enumerate()
        .map(|(point, v)| mean_of(parts.of(point)) - v)
        .collect()
}

//! Poisson learning: each class's score v solves `L v = b`, with sources b at the labelled points.

use super::conjugate_gradients::Laplacian;
use crate::error::ensure;
use crate::graph::{Components, Graph};
use crate::{Progress, Result};

/// `−v` for each class and point, in the convention of [`super::Scores`].
pub(super) fn costs(
    graph: &Graph,
    members: &[Vec<usize>],
    progress: &Progress,
) -> Result<Vec<Vec<f64>>> {
    ensure!(
        graph.is_undirected(),
        "Poisson learning needs an undirected graph; \
         list each edge in both directions, or use another method"
    );
    let parts = graph.find_components(progress)?;
    let labels = LabelCounts::new(members, &parts);
    let right_sides: Vec<Vec<f64>> = (0..members.len())
        .map(|class| labels.right_side(class, graph))
        .collect();
    let laplacian = Laplacian::new(graph);
    let solutions = laplacian.solve(&right_sides, progress)?;

    let degrees = graph.numbering().by_point(&laplacian.degrees);
    let mut all_costs = Vec::with_capacity(members.len());
    for (class, v) in solutions.iter().enumerate() {
        let mut costs = centred_and_negated(&graph.numbering().by_point(v), &degrees, &parts);
        labels.mark_certain_points(class, &mut costs);
        all_costs.push(costs);
    }
    Ok(all_costs)
}

/// The labelled points, counted in each connected part.
struct LabelCounts<'a> {
    members: &'a [Vec<usize>],
    parts: &'a Components,
    /// Per class and part.
    of_class: Vec<Vec<f64>>,
    /// Per part.
    of_all_classes: Vec<f64>,
}

impl<'a> LabelCounts<'a> {
    fn new(members: &'a [Vec<usize>], parts: &'a Components) -> Self {
        let mut of_class = vec![vec![0.0; parts.count()]; members.len()];
        let mut of_all_classes = vec![0.0; parts.count()];
        for (class, points) in members.iter().enumerate() {
            for &point in points {
                of_class[class][parts.of(point)] += 1.0;
                of_all_classes[parts.of(point)] += 1.0;
            }
        }
        Self {
            members,
            parts,
            of_class,
            of_all_classes,
        }
    }

    /// b for one class, in node order: 1 at its labels and 0 at the others', less the mean of that.
    /// The sources must sum to zero in each connected part, so the mean is taken there.
    fn right_side(&self, class: usize, graph: &Graph) -> Vec<f64> {
        let mut right_side = vec![0.0; graph.len()];
        for (other, points) in self.members.iter().enumerate() {
            let indicator = if other == class { 1.0 } else { 0.0 };
            for &point in points {
                let part = self.parts.of(point);
                let mean = self.of_class[class][part] / self.of_all_classes[part];
                right_side[graph.numbering().node(point) as usize] = indicator - mean;
            }
        }
        right_side
    }

    /// A class is sure to get its own labels, and cannot get a part in which it has none.
    fn mark_certain_points(&self, class: usize, costs: &mut [f64]) {
        for (point, cost) in costs.iter_mut().enumerate() {
            if self.of_class[class][self.parts.of(point)] == 0.0 {
                *cost = f64::INFINITY;
            }
        }
        for &point in &self.members[class] {
            costs[point] = f64::NEG_INFINITY;
        }
    }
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

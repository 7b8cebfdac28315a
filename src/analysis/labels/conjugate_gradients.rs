//! `L v = b` for Poisson learning, by conjugate gradients preconditioned by the degrees.
//!
//! Those alone take as many steps as the graph is hops wide. So on a large surface each step also
//! solves roughly on a [coarse graph](super::coarse_graph).
//!
//! Several right sides are solved at once, one to a *lane* of an array, so that they share each
//! pass over the edges. The loops zip rather than index, so that they vectorise.

use super::coarse_graph::CoarseGraph;
use crate::error::{ensure, invalid};
use crate::graph::Graph;
use crate::numeric::vectorised;
use crate::{Progress, Result};
use std::array::from_fn;

/// Of the residual, relative to the start.
const TOLERANCE: f64 = 1e-6;
/// The two widths that the loops are compiled for.
const FEW_LANES: usize = 4;
const MOST_LANES: usize = 12;
/// The search gives up after this many steps a node, and a few more.
const MOST_STEPS_PER_NODE: usize = 10;
const SPARE_STEPS: usize = 100;
const PROGRESS_STEPS: usize = 1000;
const COARSE_TOLERANCE: f64 = 0.03;
const MOST_COARSE_STEPS: usize = 100;

/// `L = D − W` of an undirected graph. All vectors are in node order.
pub(super) struct Laplacian {
    graph: Graph,
    /// Of the built edges, if the graph does not store them.
    unit_weights: Vec<f64>,
    pub(super) degrees: Vec<f64>,
    /// 0 for a node without edges.
    inverse_degrees: Vec<f64>,
    /// Each node's group, and the same for the graph of the groups.
    coarse: Option<(Vec<u32>, Box<Self>)>,
}

impl Laplacian {
    pub(super) fn new(graph: &Graph) -> Self {
        let rows = graph.incoming();
        let unit_weights = match &rows.weights {
            Some(_) => Vec::new(),
            None => vec![1.0; rows.targets.len()],
        };
        let degrees = graph.degrees();
        let inverse_degrees = degrees
            .iter()
            .map(|&degree| if degree > 0.0 { 1.0 / degree } else { 0.0 })
            .collect();
        Self {
            coarse: CoarseGraph::of(graph)
                .map(|coarse| (coarse.groups, Box::new(Self::new(&coarse.graph)))),
            graph: graph.clone(),
            unit_weights,
            degrees,
            inverse_degrees,
        }
    }

    /// A solution for each right side, which must sum to zero over each connected part.
    pub(super) fn solve(
        &self,
        right_sides: &[Vec<f64>],
        progress: &Progress,
    ) -> Result<Vec<Vec<f64>>> {
        let mut solutions = Vec::new();
        for group in right_sides.chunks(MOST_LANES) {
            if group.len() <= FEW_LANES {
                solutions.extend(self.solve_together::<FEW_LANES>(group, progress)?);
            } else {
                solutions.extend(self.solve_together::<MOST_LANES>(group, progress)?);
            }
        }
        Ok(solutions)
    }

    /// Solves for up to `N` right sides, in one pass over the edges per step.
    fn solve_together<const N: usize>(
        &self,
        right_sides: &[Vec<f64>],
        progress: &Progress,
    ) -> Result<Vec<Vec<f64>>> {
        let at_node = |node: usize| from_fn(|lane| right_sides.get(lane).map_or(0.0, |b| b[node]));
        let residual = (0..self.graph.len()).map(at_node).collect();
        let mut search = Search::<N>::new(self, residual, TOLERANCE);
        progress.begin("Poisson learning", PROGRESS_STEPS)?;
        for _ in 0..MOST_STEPS_PER_NODE * self.graph.len() + SPARE_STEPS {
            if search.is_done() {
                let lanes = 0..right_sides.len();
                return Ok(lanes.map(|lane| search.solution_in(lane)).collect());
            }
            progress.reach((PROGRESS_STEPS as f64 * search.finished_share()) as usize)?;
            search.step();
            ensure!(
                search.energy.iter().all(|energy| energy.is_finite()),
                "Poisson learning broke down on these weights; use weights of a more even size"
            );
        }
        Err(invalid!(
            "Poisson learning did not converge on this graph; \
             use more neighbours, or weights of a more even size"
        ))
    }

    /// 0 in a lane that breaks down.
    fn solve_roughly<const N: usize>(&self, right_side: Vec<[f64; N]>) -> Vec<[f64; N]> {
        let mut search = Search::new(self, right_side, COARSE_TOLERANCE);
        for _ in 0..MOST_COARSE_STEPS {
            if search.is_done() {
                break;
            }
            search.step();
        }
        for lane in (0..N).filter(|&lane| !search.energy[lane].is_finite()) {
            search
                .solution
                .iter_mut()
                .for_each(|values| values[lane] = 0.0);
        }
        search.solution
    }

    /// Sets `image` to `L x`, and returns `x · L x`.
    #[inline(always)]
    fn apply<const N: usize>(&self, x: &[[f64; N]], image: &mut [[f64; N]]) -> [f64; N] {
        let rows = self.graph.incoming();
        let weights = rows.weights.as_ref().unwrap_or(&self.unit_weights);
        let mut product = [0.0; N];
        for ((node, image), (own, degree)) in (0..).zip(image).zip(x.iter().zip(&self.degrees)) {
            let span = rows.span(node);
            let mut sum = [0.0; N];
            add_scaled(&mut sum, *degree, own);
            for (&other, weight) in rows.targets[span.clone()].iter().zip(&weights[span]) {
                add_scaled(&mut sum, -weight, &x[other as usize]);
            }
            for edge in self.graph.added().at(node) {
                add_scaled(&mut sum, -edge.weight, &x[edge.to as usize]);
            }
            for lane in 0..N {
                product[lane] += sum[lane] * own[lane];
            }
            *image = sum;
        }
        product
    }
}

#[inline(always)]
fn add_scaled<const N: usize>(sum: &mut [f64; N], factor: f64, values: &[f64; N]) {
    for lane in 0..N {
        sum[lane] += factor * values[lane];
    }
}

/// The state of conjugate gradients in `N` lanes.
struct Search<'a, const N: usize> {
    laplacian: &'a Laplacian,
    solution: Vec<[f64; N]>,
    residual: Vec<[f64; N]>,
    direction: Vec<[f64; N]>,
    /// L times the direction.
    image: Vec<[f64; N]>,
    /// `Σ residual² / degree`.
    energy: [f64; N],
    /// `direction · residual`, which without a coarse graph is the energy.
    alignment: [f64; N],
    /// The energy at which a lane is done.
    goal: [f64; N],
}

impl<'a, const N: usize> Search<'a, N> {
    /// Starts from v = 0. Lanes without a right side are done at once.
    fn new(laplacian: &'a Laplacian, residual: Vec<[f64; N]>, tolerance: f64) -> Self {
        let len = residual.len();
        let direction: Vec<[f64; N]> = residual
            .iter()
            .zip(&laplacian.inverse_degrees)
            .map(|(residual, inverse)| residual.map(|value| value * inverse))
            .collect();
        let energy: [f64; N] = from_fn(|lane| {
            let nodes = residual.iter().zip(&direction);
            nodes.map(|(r, d)| r[lane] * d[lane]).sum()
        });
        Self {
            laplacian,
            solution: vec![[0.0; N]; len],
            residual,
            direction,
            image: vec![[0.0; N]; len],
            energy,
            goal: energy.map(|energy| energy * tolerance * tolerance),
            alignment: energy,
        }
    }

    #[inline(always)]
    fn is_active(&self, lane: usize) -> bool {
        self.energy[lane] > self.goal[lane]
    }

    fn is_done(&self) -> bool {
        !(0..N).any(|lane| self.is_active(lane))
    }

    fn solution_in(&self, lane: usize) -> Vec<f64> {
        self.solution.iter().map(|values| values[lane]).collect()
    }

    /// How far the slowest lane has come, from 0 to 1 on a logarithmic scale.
    fn finished_share(&self) -> f64 {
        let furthest = (0..N)
            .filter(|&lane| self.is_active(lane))
            .map(|lane| self.energy[lane] / self.goal[lane])
            .fold(1.0, f64::max);
        1.0 + furthest.ln() / (2.0 * TOLERANCE.ln())
    }

    fn step(&mut self) {
        let (curvature, next_energy) = vectorised(
            #[inline(always)]
            || {
                let curvature = self.laplacian.apply(&self.direction, &mut self.image);
                let length = self.ratio_where_active(self.alignment, curvature);
                (curvature, self.advance(length))
            },
        );
        self.alignment = next_energy;
        match &self.laplacian.coarse {
            Some((groups, coarse)) => vectorised(
                #[inline(always)]
                || self.turn_with(groups, coarse, curvature),
            ),
            None => self.turn(self.ratio_where_active(next_energy, self.energy)),
        }
        self.energy = next_energy;
    }

    /// Like [`Self::turn`], with a correction from the `coarse` graph. That is not quite linear, so
    /// the new direction is made conjugate to the last, which had this `curvature`.
    #[inline(always)]
    fn turn_with(&mut self, groups: &[u32], coarse: &Laplacian, curvature: [f64; N]) {
        let mut residuals = vec![[0.0; N]; coarse.graph.len()];
        for (&group, residual) in groups.iter().zip(&self.residual) {
            add_scaled(&mut residuals[group as usize], 1.0, residual);
        }
        let corrections = coarse.solve_roughly(residuals.clone());
        let mut against = [0.0; N];
        for (node, &inverse) in self.laplacian.inverse_degrees.iter().enumerate() {
            let (mut own, image) = (corrections[groups[node] as usize], self.image[node]);
            add_scaled(&mut own, inverse, &self.residual[node]);
            for lane in 0..N {
                against[lane] -= own[lane] * image[lane];
            }
        }
        self.turn(self.ratio_where_active(against, curvature));
        for (direction, &group) in self.direction.iter_mut().zip(groups) {
            add_scaled(direction, 1.0, &corrections[group as usize]);
        }
        for (correction, residual) in corrections.iter().zip(residuals) {
            for lane in 0..N {
                self.alignment[lane] += correction[lane] * residual[lane];
            }
        }
    }

    /// 0 in the lanes that are done, so that they stay as they are.
    #[inline(always)]
    fn ratio_where_active(&self, above: [f64; N], below: [f64; N]) -> [f64; N] {
        from_fn(|lane| match self.is_active(lane) {
            true => above[lane] / below[lane],
            false => 0.0,
        })
    }

    /// Moves `length` along the direction, and returns the energy there.
    #[inline(always)]
    fn advance(&mut self, length: [f64; N]) -> [f64; N] {
        let mut energy = [0.0; N];
        let written = self.solution.iter_mut().zip(&mut self.residual);
        let read = self.direction.iter().zip(&self.image);
        let nodes = written.zip(read).zip(&self.laplacian.inverse_degrees);
        for (((solution, residual), (&direction, &image)), &inverse) in nodes {
            // One array is written at a time, from copies, so that its lanes move as vectors.
            for lane in 0..N {
                solution[lane] += length[lane] * direction[lane];
            }
            for lane in 0..N {
                residual[lane] -= length[lane] * image[lane];
                energy[lane] += residual[lane] * residual[lane] * inverse;
            }
        }
        energy
    }

    /// The next direction: the preconditioned residual, plus `kept` times the last direction.
    ///
    /// Inlined under AVX-512, this loop is vectorised across nodes with gathers, which is slower.
    #[inline(never)]
    fn turn(&mut self, kept: [f64; N]) {
        let nodes = self.direction.iter_mut().zip(&self.residual);
        for ((direction, &residual), &inverse) in nodes.zip(&self.laplacian.inverse_degrees) {
            for lane in 0..N {
                direction[lane] = residual[lane] * inverse + kept[lane] * direction[lane];
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cloud::Shape;
    use crate::graph::{Kernel, Metric, Space};

    #[test]
    fn a_coarse_graph_gives_the_same_solution_in_far_fewer_steps() {
        let progress = Progress::new();
        let roll = Shape::SwissRoll.sample(30_000, 0.0, 1).unwrap();
        let space = Space::new(roll.points(), Metric::Euclidean, &progress).unwrap();
        let neighbours = space.nearest(20, &progress).unwrap();
        let graph = Graph::k_nearest(&neighbours, Kernel::Gaussian, &progress).unwrap();
        let mut right_side = vec![[0.0]; graph.len()];
        (right_side[100], right_side[25_000]) = ([1.0], [-1.0]);
        let solve = |laplacian: &Laplacian| {
            let mut search = Search::new(laplacian, right_side.clone(), TOLERANCE);
            let mut steps = 0;
            while !search.is_done() {
                search.step();
                steps += 1;
            }
            let v = search.solution_in(0);
            (Vec::from_iter(v.iter().map(|value| value - v[0])), steps)
        };
        let mut laplacian = Laplacian::new(&graph);
        let (found, few) = solve(&laplacian);
        laplacian.coarse = None;
        let (wanted, many) = solve(&laplacian);
        assert!(4 * few < many, "{few} and {many}");
        let range = wanted[100] - wanted[25_000];
        assert!(
            found
                .iter()
                .zip(&wanted)
                .all(|(a, b)| (a - b).abs() < 1e-5 * range)
        );
    }
}

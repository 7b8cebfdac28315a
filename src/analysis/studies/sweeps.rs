//! The studies' sweeps: a measurement repeated over added edges, over p, or over the cloud's size.

use super::convergence::{Domain, error_at, fitted_slope};
use super::robustness::{change_bound, gap_to_dijkstra, worst_change};
use crate::error::ensure;
use crate::graph::{Corruption, Graph};
use crate::numeric::{finite_range, mean_and_deviation};
use crate::solve::{EdgeCost, Method, Solution, Solver, Sources};
use crate::{Progress, Result};
use rayon::prelude::*;

/// The p that the paper compares.
pub(crate) const POWERS: [f64; 3] = [1.0, 2.0, 4.0];

/// The seeds that a measurement is averaged over.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Seeds {
    pub(crate) first: u64,
    pub(crate) count: usize,
}

impl Seeds {
    fn list(self) -> Vec<u64> {
        let offsets = 0..self.count as u64;
        offsets
            .map(|offset| self.first.wrapping_add(offset))
            .collect()
    }
}

/// Distances on one graph, to be disturbed in various ways.
pub(crate) struct Baseline<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) sources: &'a Sources,
    pub(crate) right_side: Option<&'a [f64]>,
}

/// What one number of added edges does to one method, as means over the seeds.
#[derive(Debug, Clone)]
pub(crate) struct RobustnessStep {
    /// `None` for Dijkstra.
    pub(crate) p: Option<f64>,
    pub(crate) edges: usize,
    /// Over the whole cloud, with its deviation and its least and greatest value.
    pub(crate) change: f64,
    pub(crate) deviation: f64,
    pub(crate) change_range: [f64; 2],
    /// At the worst point, and the theorem's bound on that, which is NaN for Dijkstra.
    pub(crate) worst_change: f64,
    pub(crate) bound: f64,
}

/// The same for one seed.
struct Damage {
    change: f64,
    worst_change: f64,
    bound: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct GapStep {
    pub(crate) p: f64,
    pub(crate) gap: f64,
}

impl Baseline<'_> {
    /// Adds ever more edges, up to `most`. `on_step` sees all that is measured so far.
    pub(crate) fn robustness(
        &self,
        edge_cost: EdgeCost,
        most: Corruption,
        seeds: Seeds,
        progress: &Progress,
        on_step: impl Fn(&[RobustnessStep]),
    ) -> Result<Vec<RobustnessStep>> {
        let mut methods = vec![Method::Dijkstra(edge_cost)];
        methods.extend(POWERS.map(Method::PEikonal));
        let clean: Vec<Solution> = methods
            .par_iter()
            .map(|&method| self.solve(self.graph, method, progress))
            .collect::<Result<_>>()?;
        let counts = round_counts_up_to(most.edges);
        progress.begin("Adding edges", counts.len() * methods.len())?;
        let mut steps = Vec::new();
        for edges in counts {
            let corruption = Corruption { edges, ..most };
            for (&method, clean) in methods.iter().zip(&clean) {
                let damages: Vec<Damage> = seeds
                    .list()
                    .into_par_iter()
                    .map(|seed| self.damage(method, clean, corruption, seed, progress))
                    .collect::<Result<_>>()?;
                steps.push(RobustnessStep::new(method, edges, &damages));
                progress.advance(1)?;
            }
            on_step(&steps);
        }
        Ok(steps)
    }

    fn solve(&self, graph: &Graph, method: Method, progress: &Progress) -> Result<Solution> {
        Solver::weighted(graph, method, self.right_side)?.solve(self.sources, progress)
    }

    fn damage(
        &self,
        method: Method,
        clean: &Solution,
        corruption: Corruption,
        seed: u64,
        progress: &Progress,
    ) -> Result<Damage> {
        let corrupted = corruption.apply(self.graph, seed)?;
        let changed = self.solve(&corrupted.graph, method, progress)?;
        let bound = match method {
            Method::PEikonal(p) => {
                change_bound(self, clean, &corrupted.added, corruption.weight, p)
            }
            Method::Dijkstra(_) => f64::NAN,
        };
        Ok(Damage {
            change: clean.relative_change(&changed),
            worst_change: worst_change(clean, &changed),
            bound,
        })
    }

    /// Doubles p, for as long as the weights' powers can be held.
    pub(crate) fn towards_dijkstra(
        &self,
        progress: &Progress,
        on_step: impl Fn(&[GapStep]),
    ) -> Result<Vec<GapStep>> {
        const DOUBLINGS: [f64; 8] = [1.0, 2.0, 4.0, 8.0, 16.0, 32.0, 64.0, 128.0];
        progress.begin("Raising p", DOUBLINGS.len())?;
        let mut steps = Vec::new();
        for p in DOUBLINGS {
            match gap_to_dijkstra(self, p, progress)? {
                Some(gap) => steps.push(GapStep { p, gap }),
                None => break,
            }
            on_step(&steps);
            progress.advance(1)?;
        }
        Ok(steps)
    }
}

/// 1, 2, 5, 10, 20 and so on, and then `most`.
fn round_counts_up_to(most: usize) -> Vec<usize> {
    const DECADES: u32 = 8;
    let mut counts = Vec::new();
    for decade in 0..DECADES {
        counts.extend([1, 2, 5].map(|digit| digit * 10usize.pow(decade)));
    }
    counts.retain(|&count| count < most);
    counts.push(most);
    counts
}

impl RobustnessStep {
    fn new(method: Method, edges: usize, damages: &[Damage]) -> Self {
        let column = |value: fn(&Damage) -> f64| damages.iter().map(value).collect::<Vec<f64>>();
        let changes = column(|damage| damage.change);
        let (change, deviation) = mean_and_deviation(&changes);
        let (worst_change, _) = mean_and_deviation(&column(|damage| damage.worst_change));
        let (bound, _) = mean_and_deviation(&column(|damage| damage.bound));
        Self {
            p: match method {
                Method::PEikonal(p) => Some(p),
                Method::Dijkstra(_) => None,
            },
            edges,
            change,
            deviation,
            change_range: finite_range(changes).unwrap_or_default(),
            worst_change,
            bound,
        }
    }
}

/// The errors on ever larger samples of one domain.
#[derive(Clone)]
pub(crate) struct ConvergenceSeries {
    pub(crate) domain: Domain,
    pub(crate) steps: Vec<ConvergenceStep>,
}

#[derive(Clone)]
pub(crate) struct ConvergenceStep {
    pub(crate) points: usize,
    pub(crate) epsilon: f64,
    /// The mean over the seeds, and its deviation.
    pub(crate) error: f64,
    pub(crate) deviation: f64,
}

impl ConvergenceSeries {
    /// The power of ε that the error falls with.
    pub(crate) fn rate(&self) -> f64 {
        let logarithms = |step: &ConvergenceStep| [step.epsilon.ln(), step.error.ln()];
        fitted_slope(&self.steps.iter().map(logarithms).collect::<Vec<_>>())
    }
}

/// Doubles each domain's sample, up to `most_points`.
pub(crate) fn convergence(
    p: f64,
    most_points: usize,
    seeds: Seeds,
    progress: &Progress,
    on_step: impl Fn(&[ConvergenceSeries]),
) -> Result<Vec<ConvergenceSeries>> {
    const FEWEST_POINTS: usize = 1000;
    ensure!(
        (2 * FEWEST_POINTS..=10_000_000).contains(&most_points),
        "the largest cloud must have 2,000 to 10,000,000 points, not {most_points}"
    );
    ensure!(p <= 16.0, "this study takes a p of at most 16, not {p}");
    let sizes: Vec<usize> = (0..)
        .map(|doublings| FEWEST_POINTS << doublings)
        .take_while(|&points| points <= most_points)
        .collect();
    let mut series = Domain::ALL.map(|domain| ConvergenceSeries {
        domain,
        steps: Vec::new(),
    });
    let total_points = sizes.iter().sum::<usize>() * series.len();
    progress.begin("Growing the clouds", total_points)?;
    for points in sizes {
        for place in 0..series.len() {
            let step = convergence_step(series[place].domain, points, p, seeds, &progress.quiet())?;
            series[place].steps.push(step);
            on_step(&series);
            progress.advance(points)?;
        }
    }
    Ok(series.to_vec())
}

fn convergence_step(
    domain: Domain,
    points: usize,
    p: f64,
    seeds: Seeds,
    progress: &Progress,
) -> Result<ConvergenceStep> {
    let mut epsilon = 0.0;
    let mut errors = Vec::new();
    for seed in seeds.list() {
        let (sample_epsilon, error) = error_at(domain, points, p, seed, progress)?;
        epsilon = sample_epsilon;
        errors.push(error);
    }
    let (error, deviation) = mean_and_deviation(&errors);
    Ok(ConvergenceStep {
        points,
        epsilon,
        error,
        deviation,
    })
}

//! The library through its public interface, in one binary so that it is linked once.

mod classify;
mod depth;
mod equation;
mod formats;
mod fuzz;
mod lengths;
mod neighbours;
mod reference;

use peikonal::Progress;
use peikonal::cloud::Cloud;
use peikonal::graph::{Graph, Kernel, Metric, Space};
use peikonal::solve::{Method, Solution, Solver, Sources};
use proptest::test_runner::{Config, RngSeed};

fn go() -> Progress {
    Progress::new()
}

fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}

fn space(cloud: &Cloud) -> Space {
    Space::new(cloud.points(), Metric::Euclidean, &go()).unwrap()
}

fn ball_graph(cloud: &Cloud, epsilon: f64, kernel: Kernel) -> Graph {
    Graph::epsilon_ball(&space(cloud), epsilon, kernel, &go()).unwrap()
}

fn nearest_graph(cloud: &Cloud, k: usize, kernel: Kernel) -> Graph {
    Graph::k_nearest(&space(cloud).nearest(k, &go()).unwrap(), kernel, &go()).unwrap()
}

fn solve(graph: &Graph, method: Method, sources: &Sources) -> Solution {
    Solver::new(graph, method)
        .unwrap()
        .solve(sources, &go())
        .unwrap()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b) * (a - b))
        .sum::<f64>()
        .sqrt()
}

//! The library through its public interface, in one binary so that it is linked once.

mod approximate_neighbours;
mod choices;
mod classify;
#[path = "../common/damage.rs"]
mod damage;
mod depth;
mod equation;
mod errors;
mod external_neighbours;
mod formats;
mod fuzz;
mod image_shape;
mod kept_work;
mod lengths;
mod necks;
mod neighbours;
mod new_points;
mod outliers;
mod reference;
mod scores;
mod surfaces;
mod ties;
mod trained_features;

use peikonal::Progress;
use peikonal::cloud::Cloud;
use peikonal::graph::{Graph, Kernel, Metric, Space};
use peikonal::solve::{Method, Solution, Solver, Sources};
use proptest::test_runner::{Config, RngSeed};

/// A progress that nobody watches or cancels.
fn go() -> Progress {
    Progress::new()
}

/// The same cases at every run.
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
    let neighbours = space(cloud).nearest(k, &go()).unwrap();
    Graph::k_nearest(&neighbours, kernel, &go()).unwrap()
}

/// `f = ρ^(−α)`, with the density from the k nearest.
fn right_side(cloud: &Cloud, k: usize, alpha: f64) -> Vec<f64> {
    let neighbours = space(cloud).nearest(k, &go()).unwrap();
    let density = peikonal::graph::Density::from_neighbours(&neighbours);
    density.right_side(alpha).unwrap()
}

fn solver_with(graph: &Graph, method: Method, right_side: &[f64]) -> Solver {
    let solver = Solver::new(graph, method).unwrap();
    solver.with_right_side(right_side).unwrap()
}

fn solve(graph: &Graph, method: Method, sources: &Sources) -> Solution {
    let solver = Solver::new(graph, method).unwrap();
    solver.solve(sources, &go()).unwrap()
}

fn with_random_edges(graph: &Graph, count: usize, seed: u64) -> Graph {
    let pairs = peikonal::graph::random_edges(graph.len(), count, seed);
    graph.with_added_edges(&pairs, 1.0).unwrap()
}

#[track_caller]
fn assert_error_says<T: std::fmt::Debug>(result: peikonal::Result<T>, expected: &str) {
    let message = result.unwrap_err().to_string();
    assert!(
        message.contains(expected),
        "{message:?} should say {expected:?}"
    );
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    let squares = a.iter().zip(b).map(|(a, b)| (a - b) * (a - b));
    squares.sum::<f64>().sqrt()
}

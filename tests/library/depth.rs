//! Medians and depth.

use crate::*;
use ndarray::Array1;
use peikonal::analysis::{Candidates, depth};
use peikonal::cloud::Shape;
use peikonal::solve::EdgeCost;

fn radius(cloud: &Cloud, point: usize) -> f64 {
    distance(cloud.point(point), &[0.0, 0.0])
}

fn correlation(a: &Array1<f64>, b: &Array1<f64>) -> f64 {
    let covariance = (a * b).mean().unwrap() - a.mean().unwrap() * b.mean().unwrap();
    covariance / (a.std(0.0) * b.std(0.0))
}

/// The sum of the distances to all points that `point` reaches.
fn total_distance(solver: &Solver, point: usize) -> f64 {
    let solution = solver.solve(&Sources::at([point]), &go()).unwrap();
    solution.values().iter().filter(|u| u.is_finite()).sum()
}

#[test]
fn the_discs_median_is_its_centre_and_depth_falls_linearly() {
    let disc = Shape::Disc.sample(5000, 0.0, 1).unwrap();
    let graph = ball_graph(&disc, 0.1, Kernel::Uniform);
    let solver = Solver::new(&graph, Method::PEikonal(1.0)).unwrap();
    let candidates = Candidates::Sample {
        share: 0.05,
        seed: 1,
    };
    let found = depth(&solver, candidates, &go()).unwrap();
    assert!(radius(&disc, found.median()) < 0.15);
    assert!(radius(&disc, found.shallowest()) > 0.9);

    let others = || (0..disc.len()).filter(|&point| point != found.median());
    let radii: Array1<f64> = others().map(|point| radius(&disc, point)).collect();
    let depths: Array1<f64> = others().map(|point| found.values()[point]).collect();
    let correlation = correlation(&radii, &depths);
    assert!(correlation < -0.95, "{correlation}");
}

#[test]
fn the_mixtures_median_is_inside_the_main_cluster() {
    for seed in 0..3 {
        let mixture = Shape::Mixture.sample(1000, 0.0, seed).unwrap();
        let graph = nearest_graph(&mixture, 10, Kernel::Gaussian);
        let f = right_side(&mixture, 50, 1.0);
        let solver = solver_with(&graph, Method::PEikonal(1.0), &f);
        let median = depth(&solver, Candidates::All, &go()).unwrap().median();
        assert!(
            radius(&mixture, median) < 0.8,
            "{:?}",
            mixture.point(median)
        );
    }
}

#[test]
fn dropping_candidates_early_keeps_each_parts_exact_median() {
    let moons = Shape::TwoMoons.sample(1300, 0.02, 5).unwrap();
    let clean = nearest_graph(&moons, 12, Kernel::Gaussian);
    let graph = clean.with_added_edges(&[[0, 2], [1, 7]], 1.0).unwrap();
    let parts = graph.components();
    assert_eq!(parts.count(), 2);

    let points = || 0..moons.len();
    let f: Vec<f64> = points().map(|point| 1.0 + (point % 5) as f64).collect();
    for method in [Method::PEikonal(1.0), Method::Dijkstra(EdgeCost::Length)] {
        let solver = solver_with(&graph, method, &f);
        let totals: Vec<f64> = points()
            .map(|point| total_distance(&solver, point))
            .collect();
        let exact_median = |part: usize| {
            points()
                .filter(|&point| parts.of(point) == part)
                .min_by(|&a, &b| totals[a].total_cmp(&totals[b]))
                .unwrap()
        };
        let found = depth(&solver, Candidates::All, &go()).unwrap();
        assert_eq!(found.medians(), [exact_median(0), exact_median(1)]);
        for &depth in found.values() {
            assert!(depth.is_finite() && depth >= 0.0);
        }
    }
}

#[test]
fn in_a_directed_graph_the_median_is_one_that_reaches_most() {
    let chain = Graph::from_edges(3, [(2, 1, 1.0), (1, 0, 1.0)]).unwrap();
    let solver = Solver::new(&chain, Method::PEikonal(1.0)).unwrap();
    assert_eq!(depth(&solver, Candidates::All, &go()).unwrap().median(), 2);
}

#[test]
fn the_search_finds_the_median_that_trying_every_point_would() {
    // On a line the median is known, and a sample of landmarks is far off it.
    let len = 10_001;
    let edges = (1..len).flat_map(|point| [(point - 1, point, 1.0), (point, point - 1, 1.0)]);
    let chain = peikonal::graph::Graph::from_edges(len, edges).unwrap();
    let solver = Solver::new(&chain, Method::PEikonal(1.0)).unwrap();
    let total = |median: usize| (0..len).map(|point| point.abs_diff(median)).sum::<usize>() as f64;
    for seed in 0..3 {
        let found = depth(&solver, Candidates::Search { seed }, &go()).unwrap();
        assert!(
            total(found.median()) < 1.001 * total(len / 2),
            "{}",
            found.median()
        );
    }
}

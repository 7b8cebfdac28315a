//! Medians and depth.

use crate::*;
use peikonal::analysis::{Candidates, depth};
use peikonal::cloud::Shape;
use peikonal::graph::Density;
use peikonal::solve::EdgeCost;

fn p1(graph: &Graph) -> Solver {
    Solver::new(graph, Method::PEikonal(1.0)).unwrap()
}

#[test]
fn the_discs_median_is_its_centre_and_depth_falls_linearly() {
    let disc = Shape::Disc.sample(5000, 0.0, 1).unwrap();
    let found = depth(
        &p1(&ball_graph(&disc, 0.1, Kernel::Uniform)),
        Candidates::Sample {
            share: 0.05,
            seed: 1,
        },
        &go(),
    )
    .unwrap();
    let radius = |point: usize| distance(disc.point(point), &[0.0, 0.0]);
    assert!(radius(found.median()) < 0.15 && radius(found.shallowest()) > 0.9);
    let others = || (0..disc.len()).filter(|&point| point != found.median());
    let [radii, depths]: [ndarray::Array1<f64>; 2] = [
        others().map(radius).collect(),
        others().map(|point| found.values()[point]).collect(),
    ];
    let correlation = ((&radii * &depths).mean().unwrap()
        - radii.mean().unwrap() * depths.mean().unwrap())
        / (radii.std(0.0) * depths.std(0.0));
    assert!(correlation < -0.95, "{correlation}");
}

#[test]
fn the_mixtures_median_is_inside_the_main_cluster() {
    for seed in 0..3 {
        let mixture = Shape::Mixture.sample(1000, 0.0, seed).unwrap();
        let f = Density::from_neighbours(&space(&mixture).nearest(50, &go()).unwrap())
            .right_side(1.0)
            .unwrap();
        let solver = p1(&nearest_graph(&mixture, 10, Kernel::Gaussian))
            .with_right_side(&f)
            .unwrap();
        let median = depth(&solver, Candidates::All, &go()).unwrap().median();
        assert!(
            distance(mixture.point(median), &[0.0, 0.0]) < 0.8,
            "{:?}",
            mixture.point(median)
        );
    }
}

#[test]
fn dropping_candidates_early_keeps_each_parts_exact_median() {
    let moons = Shape::TwoMoons.sample(1300, 0.02, 5).unwrap();
    let graph = nearest_graph(&moons, 12, Kernel::Gaussian)
        .with_added_edges(&[[0, 2], [1, 7]], 1.0)
        .unwrap();
    let parts = graph.components();
    assert_eq!(parts.count(), 2);
    let f: Vec<f64> = (0..moons.len())
        .map(|point| 1.0 + (point % 5) as f64)
        .collect();
    for method in [Method::PEikonal(1.0), Method::Dijkstra(EdgeCost::Length)] {
        let solver = Solver::new(&graph, method)
            .unwrap()
            .with_right_side(&f)
            .unwrap();
        let total = |point: usize| {
            solver
                .solve(&Sources::at([point]), &go())
                .unwrap()
                .values()
                .iter()
                .filter(|u| u.is_finite())
                .sum::<f64>()
        };
        let totals: Vec<f64> = (0..moons.len()).map(total).collect();
        let brute = |part: usize| {
            (0..moons.len())
                .filter(|&point| parts.of(point) == part)
                .min_by(|&a, &b| totals[a].total_cmp(&totals[b]))
                .unwrap()
        };
        let found = depth(&solver, Candidates::All, &go()).unwrap();
        assert_eq!(found.medians(), [brute(0), brute(1)]);
        assert!(
            found
                .values()
                .iter()
                .all(|depth| depth.is_finite() && *depth >= 0.0)
        );
    }
}

#[test]
fn in_a_directed_graph_the_median_is_one_that_reaches_most() {
    let chain = Graph::from_edges(3, [(2, 1, 1.0), (1, 0, 1.0)]).unwrap();
    assert_eq!(
        depth(&p1(&chain), Candidates::All, &go()).unwrap().median(),
        2
    );
}

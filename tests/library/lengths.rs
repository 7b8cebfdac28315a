//! Lengths and suspect edges against exact geodesics.

use crate::*;
use peikonal::analysis::{intrinsic_dimension, lengths, suspect_edges};
use peikonal::cloud::Shape;
use peikonal::solve::EdgeCost;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

const POINTS: usize = 20_000;
/// Each with the ε that gives 100 neighbours.
const SURFACES: [(Shape, f64); 2] = [(Shape::SwissRoll, 1.77), (Shape::HalfSphere, 0.101)];

/// The mean over the surface's points of the relative error.
fn error(shape: Shape, cloud: &Cloud, solution: &Solution) -> f64 {
    let mut total = 0.0;
    for point in 1..POINTS {
        let exact = shape.geodesic(cloud.point(0), cloud.point(point)).unwrap();
        total += (solution.values()[point] / exact - 1.0).abs();
    }
    total / (POINTS - 1) as f64
}

fn dijkstra_error(shape: Shape, cloud: &Cloud, graph: &Graph) -> f64 {
    let solution = solve(graph, Method::Dijkstra(EdgeCost::Length), &Sources::at([0]));
    error(shape, cloud, &solution)
}

fn without_suspects(graph: &Graph) -> Graph {
    let suspects = suspect_edges(graph, &go()).unwrap();
    let pairs: Vec<[usize; 2]> = suspects.iter().map(|suspect| suspect.ends).collect();
    graph.without_edges(&pairs)
}

#[test]
fn lengths_are_true_and_added_edges_do_not_spoil_them() {
    for seed in 0..2 {
        for (shape, epsilon) in SURFACES {
            let cloud = shape.sample(POINTS, 0.0, seed).unwrap();
            let clean = ball_graph(&cloud, epsilon, Kernel::Uniform);
            let corrupted = with_random_edges(&clean, 50, seed);
            for (graph, allowed) in [(clean, 0.04), (corrupted, 0.06)] {
                let found = lengths(&graph, &[0], 1.0, 2, &go()).unwrap();
                let error = error(shape, &cloud, &found);
                assert!(error < allowed, "{shape:?}, seed {seed}: {error}");
            }
        }
    }
}

#[test]
fn lengths_do_not_depend_on_the_space_around_the_surface() {
    let dome = Shape::HalfSphere.sample(1200, 0.0, 1).unwrap();
    let measure = |cloud: &Cloud| {
        let graph = ball_graph(cloud, 0.2, Kernel::Uniform);
        lengths(&graph, &[0], 2.0, 2, &go()).unwrap()
    };
    for copies in [2, 16] {
        // Scaled so that all distances stay as they were.
        let points = ndarray::Array2::from_shape_fn((dome.len(), 3 * copies), |(point, axis)| {
            dome.point(point)[axis % 3] / (copies as f64).sqrt()
        });
        let wide = Cloud::new(points).unwrap();
        assert!(measure(&dome).relative_change(&measure(&wide)) < 1e-6);
    }
}

#[test]
fn the_dimension_of_a_curve_a_surface_and_a_solid() {
    let dimension = |shape: Shape, noise: f64| {
        let cloud = shape.sample(5000, noise, 1).unwrap();
        intrinsic_dimension(&nearest_graph(&cloud, 30, Kernel::Gaussian)).unwrap()
    };
    assert_eq!(dimension(Shape::Helix, 0.0), 1);
    assert_eq!(dimension(Shape::SwissRoll, 0.05), 2);
    assert_eq!(dimension(Shape::HalfSphere, 1.0), 3);
}

#[test]
fn cutting_suspects_repairs_dijkstra() {
    for (shape, epsilon) in SURFACES {
        let cloud = shape.sample(POINTS, 0.0, 1).unwrap();
        let clean = ball_graph(&cloud, epsilon, Kernel::Uniform);
        let corrupted = with_random_edges(&clean, 50, 1);
        let repaired = without_suspects(&corrupted);
        let before = dijkstra_error(shape, &cloud, &corrupted);
        let after = dijkstra_error(shape, &cloud, &repaired);
        assert!(before > 0.1 && after < 0.01, "{shape:?}: {before}, {after}");
        assert_eq!(repaired.components().count(), 1);
        assert!(repaired.edge_count() > clean.edge_count() - clean.edge_count() / 1000);
    }
}

fn roll_with_strays(strays: usize, random: &mut Pcg64) -> Cloud {
    let roll = Shape::SwissRoll.sample(POINTS, 0.0, 1).unwrap();
    let mut points = roll.points().to_owned();
    for _ in 0..strays {
        let stray = [
            random.random_range(-9.0..12.0),
            random.random_range(0.0..21.0),
            random.random_range(-10.0..13.0),
        ];
        points.push_row(ndarray::aview1(&stray)).unwrap();
    }
    Cloud::new(points).unwrap()
}

#[test]
fn cutting_suspects_removes_short_cuts_through_stray_points() {
    let mut random = Pcg64::seed_from_u64(1);
    let few = roll_with_strays(200, &mut random);
    let many = roll_with_strays(1200, &mut random);
    let cases = [
        (&few, nearest_graph(&few, 60, Kernel::Gaussian)),
        (&many, ball_graph(&many, 1.77, Kernel::Uniform)),
    ];
    for (cloud, graph) in cases {
        let repaired = without_suspects(&graph);
        let before = dijkstra_error(Shape::SwissRoll, cloud, &graph);
        let after = dijkstra_error(Shape::SwissRoll, cloud, &repaired);
        let strays = cloud.len() - POINTS;
        assert!(
            before > 0.1 && after < 0.01,
            "{strays} strays: {before}, {after}"
        );
        assert_eq!(repaired.components().count(), graph.components().count());
    }
}

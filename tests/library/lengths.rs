//! Lengths and suspect edges against exact geodesics.

use crate::*;
use peikonal::analysis::{intrinsic_dimension, lengths, suspect_edges};
use peikonal::cloud::Shape;
use peikonal::graph::random_edges;
use peikonal::solve::EdgeCost;
use rand::{RngExt, SeedableRng};

const POINTS: usize = 20_000;
/// Each with the ε that gives 100 neighbours.
const SURFACES: [(Shape, f64); 2] = [(Shape::SwissRoll, 1.77), (Shape::HalfSphere, 0.101)];

/// The mean over the surface's points of the relative error.
fn error(shape: Shape, cloud: &Cloud, solution: &Solution) -> f64 {
    let at = |point: usize| {
        (solution.values()[point] / shape.geodesic(cloud.point(0), cloud.point(point)).unwrap()
            - 1.0)
            .abs()
    };
    (1..POINTS).map(at).sum::<f64>() / (POINTS - 1) as f64
}

fn by_length(graph: &Graph) -> Solution {
    solve(graph, Method::Dijkstra(EdgeCost::Length), &Sources::at([0]))
}

fn cut(graph: &Graph) -> Graph {
    graph.without_edges(
        &suspect_edges(graph, &go())
            .unwrap()
            .iter()
            .map(|suspect| suspect.ends)
            .collect::<Vec<_>>(),
    )
}

#[test]
fn lengths_are_true_and_added_edges_do_not_spoil_them() {
    for (seed, (shape, epsilon)) in (0..2).flat_map(|seed| SURFACES.map(|surface| (seed, surface)))
    {
        let cloud = shape.sample(POINTS, 0.0, seed).unwrap();
        let clean = ball_graph(&cloud, epsilon, Kernel::Uniform);
        let corrupted = clean
            .with_added_edges(&random_edges(POINTS, 50, seed), 1.0)
            .unwrap();
        let errors = [clean, corrupted].map(|graph| {
            error(
                shape,
                &cloud,
                &lengths(&graph, &[0], 1.0, 2, &go()).unwrap(),
            )
        });
        assert!(
            errors[0] < 0.04 && errors[1] < 0.06,
            "{shape:?}, seed {seed}: {errors:?}"
        );
    }
}

#[test]
fn lengths_do_not_depend_on_the_space_around_the_surface() {
    let dome = Shape::HalfSphere.sample(1200, 0.0, 1).unwrap();
    let measure = |cloud: &Cloud| {
        lengths(
            &ball_graph(cloud, 0.2, Kernel::Uniform),
            &[0],
            2.0,
            2,
            &go(),
        )
        .unwrap()
    };
    for copies in [2, 16] {
        let wide = ndarray::Array2::from_shape_fn((dome.len(), 3 * copies), |(point, axis)| {
            dome.point(point)[axis % 3] / (copies as f64).sqrt()
        });
        assert!(measure(&dome).relative_change(&measure(&Cloud::new(wide).unwrap())) < 1e-6);
    }
}

#[test]
fn the_dimension_of_a_curve_a_surface_and_a_solid() {
    for (shape, noise, dimension) in [
        (Shape::Helix, 0.0, 1),
        (Shape::SwissRoll, 0.05, 2),
        (Shape::HalfSphere, 1.0, 3),
    ] {
        let graph = nearest_graph(&shape.sample(5000, noise, 1).unwrap(), 30, Kernel::Gaussian);
        assert_eq!(intrinsic_dimension(&graph).unwrap(), dimension, "{shape:?}");
    }
}

#[test]
fn cutting_suspects_repairs_dijkstra() {
    for (shape, epsilon) in SURFACES {
        let cloud = shape.sample(POINTS, 0.0, 1).unwrap();
        let clean = ball_graph(&cloud, epsilon, Kernel::Uniform);
        let corrupted = clean
            .with_added_edges(&random_edges(POINTS, 50, 1), 1.0)
            .unwrap();
        let repaired = cut(&corrupted);
        let errors = [&corrupted, &repaired].map(|graph| error(shape, &cloud, &by_length(graph)));
        assert!(errors[0] > 0.1 && errors[1] < 0.01, "{shape:?}: {errors:?}");
        assert!(
            repaired.components().count() == 1
                && repaired.edge_count() > clean.edge_count() - clean.edge_count() / 1000
        );
    }
}

#[test]
fn cutting_suspects_removes_short_cuts_through_stray_points() {
    let roll = Shape::SwissRoll.sample(POINTS, 0.0, 1).unwrap();
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    for (strays, nearest) in [(200, true), (1200, false)] {
        let mut points = roll.points().to_owned();
        for _ in 0..strays {
            let stray = [
                random.random_range(-9.0..12.0),
                random.random_range(0.0..21.0),
                random.random_range(-10.0..13.0),
            ];
            points.push_row(ndarray::aview1(&stray)).unwrap();
        }
        let cloud = Cloud::new(points).unwrap();
        let graph = if nearest {
            nearest_graph(&cloud, 60, Kernel::Gaussian)
        } else {
            ball_graph(&cloud, 1.77, Kernel::Uniform)
        };
        let repaired = cut(&graph);
        let errors =
            [&graph, &repaired].map(|graph| error(Shape::SwissRoll, &cloud, &by_length(graph)));
        assert!(
            errors[0] > 0.1 && errors[1] < 0.01,
            "{strays} strays: {errors:?}"
        );
        assert_eq!(repaired.components().count(), graph.components().count());
    }
}

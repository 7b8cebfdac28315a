//! Neighbour search and graphs against brute force.

use crate::*;
use ndarray::Array2;
use peikonal::cloud::Shape;
use peikonal::graph::Density;
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use std::collections::BTreeMap;

/// Smooth, on a coarse grid (so full of ties and copies), clustered, or far from the origin.
fn clouds() -> impl Strategy<Value = Cloud> {
    let dimensions = prop::sample::select(vec![1, 2, 3, 3, 3, 5, 8, 9, 40]);
    (
        prop_oneof![1usize..30, 200usize..700],
        dimensions,
        0..4,
        any::<u64>(),
    )
        .prop_map(|(len, dimensions, kind, seed)| {
            let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
            let value = |(point, _): (usize, usize)| match (kind, random.random::<f64>()) {
                (0, value) => value,
                (1, value) => (value * 4.0).floor() / 4.0,
                (2, value) => value * 1e-4 + (point % 3) as f64,
                (_, value) => value + 5_648_350.0,
            };
            Cloud::new(Array2::from_shape_fn((len, dimensions), value)).unwrap()
        })
}

fn others_by_distance(cloud: &Cloud, point: usize) -> Vec<(usize, f64)> {
    let mut others: Vec<_> = (0..cloud.len())
        .filter(|&other| other != point)
        .map(|other| (other, distance(cloud.point(point), cloud.point(other))))
        .collect();
    others.sort_by(|a, b| a.1.total_cmp(&b.1));
    others
}

fn assert_edges(graph: &Graph, expected: &BTreeMap<(usize, usize), f64>) {
    assert_eq!(graph.edge_count(), expected.len());
    for (from, to, weight) in graph.edges() {
        assert!((weight - expected[&(from, to)]).abs() < 1e-12);
    }
}

fn gaussian(length: f64, reach: f64) -> f64 {
    if length == 0.0 {
        1.0
    } else {
        (-4.0 * (length / reach).powi(2)).exp()
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn nearest_neighbours_and_their_graph(cloud in clouds(), k in 1usize..40) {
        let neighbours = space(&cloud).nearest(k, &go()).unwrap();
        let mut expected = BTreeMap::new();
        for point in 0..cloud.len() {
            let (found, all): (Vec<_>, _) = (neighbours.of(point).collect(), others_by_distance(&cloud, point));
            prop_assert_eq!(found.len(), k.min(all.len()));
            for (&(other, length), brute) in found.iter().zip(&all) {
                prop_assert!((length - brute.1).abs() <= 1e-14 * length && (length - distance(cloud.point(point), cloud.point(other))).abs() <= 1e-14 * length);
                prop_assert!(other != point && found.iter().filter(|entry| entry.0 == other).count() == 1);
                for edge in [(point, other), (other, point)] {
                    *expected.entry(edge).or_insert(0.0) += 0.5 * gaussian(length, all[found.len() - 1].1);
                }
            }
        }
        assert_edges(&Graph::k_nearest(&neighbours, Kernel::Gaussian, &go()).unwrap(), &expected);
        expected.values_mut().for_each(|weight| *weight = 1.0);
        assert_edges(&Graph::k_nearest(&neighbours, Kernel::Uniform, &go()).unwrap(), &expected);
    }

    #[test]
    fn epsilon_balls_include_their_boundary(cloud in clouds(), quarters in 1u8..5) {
        let epsilon = f64::from(quarters) / 4.0 * (cloud.dimensions() as f64 / 4.0).sqrt().ceil();
        let within = |point| others_by_distance(&cloud, point).into_iter().filter(|other| other.1 <= epsilon).map(move |(other, length)| ((point, other), gaussian(length, epsilon)));
        assert_edges(&ball_graph(&cloud, epsilon, Kernel::Gaussian), &(0..cloud.len()).flat_map(within).collect());
    }
}

#[test]
fn a_large_cloud_gives_brute_forces_neighbours_at_any_thread_count() {
    let roll = Shape::SwissRoll.sample(30_000, 0.05, 1).unwrap();
    let on = |threads| {
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| space(&roll).nearest(20, &go()).unwrap())
    };
    let (one, five) = (on(1), on(5));
    assert!((0..roll.len()).all(|point| one.of(point).eq(five.of(point))));
    assert!((0..roll.len()).step_by(301).all(|point| {
        one.of(point)
            .eq(others_by_distance(&roll, point).into_iter().take(20))
    }));
}

#[test]
fn a_large_wide_cloud_gives_brute_forces_neighbours() {
    let flat = Shape::Gaussian.sample(10_500 * 6, 0.0, 1).unwrap().points();
    let cloud = Cloud::new(flat.to_shape((10_500, 12)).unwrap().to_owned()).unwrap();
    let found = space(&cloud).nearest(10, &go()).unwrap();
    assert!((0..cloud.len()).step_by(97).all(|point| {
        found
            .of(point)
            .eq(others_by_distance(&cloud, point).into_iter().take(10))
    }));
}

#[test]
fn the_angular_metric_ignores_length() {
    let space = Space::new(
        ndarray::array![[1.0, 0.0], [0.0, 1.0], [50.0, 1.0], [0.0, 0.0]],
        Metric::Angular,
        &go(),
    )
    .unwrap();
    assert_eq!(space.nearest(1, &go()).unwrap().of(0).next().unwrap().0, 2);
}

#[test]
fn a_hundred_copies_of_a_point_stay_connected_and_have_a_density() {
    let mut points = Shape::Disc.sample(600, 0.0, 1).unwrap().points().to_owned();
    points.slice_mut(ndarray::s![..100, ..]).fill(0.25);
    let cloud = Cloud::new(points).unwrap();
    assert_eq!(
        nearest_graph(&cloud, 10, Kernel::Gaussian)
            .components()
            .count(),
        1
    );
    let f = Density::from_neighbours(&space(&cloud).nearest(30, &go()).unwrap())
        .right_side(2.0)
        .unwrap();
    assert!(f.iter().all(|&f| f > 0.0 && f <= 1.0));
}

#[test]
fn components_ignore_direction_and_come_largest_first() {
    let parts = Graph::from_edges(6, [(1, 0, 1.0), (3, 4, 1.0), (5, 4, 1.0)])
        .unwrap()
        .components();
    assert_eq!(
        (parts.sizes(), (0..6).map(|point| parts.of(point)).collect()),
        (&[3, 2, 1][..], vec![1, 1, 2, 0, 0, 0])
    );
}

#[test]
fn an_epsilon_that_would_not_fit_is_refused() {
    let disc = Shape::Disc.sample(60_000, 0.0, 1).unwrap();
    let error = Graph::epsilon_ball(&space(&disc), 10.0, Kernel::Uniform, &go()).unwrap_err();
    assert!(
        matches!(&error, peikonal::Error::TooLarge(message) if message.contains("smaller ε")),
        "{error}"
    );
}

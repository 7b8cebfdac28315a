//! Neighbour search and graphs against brute force.

use crate::*;
use ndarray::Array2;
use peikonal::cloud::Shape;
use peikonal::graph::Neighbours;
use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use std::collections::{BTreeMap, BTreeSet};

/// The weight of each edge, by its two ends.
type Weights = BTreeMap<(usize, usize), f64>;

/// By `kind`: smooth, on a coarse grid (so full of ties and copies), clustered, or far from the
/// origin.
fn random_cloud(len: usize, dimensions: usize, kind: i32, seed: u64) -> Cloud {
    let mut random = rand_pcg::Pcg64::seed_from_u64(seed);
    let points = Array2::from_shape_fn((len, dimensions), |(point, _)| {
        let value: f64 = random.random();
        match kind {
            0 => value,
            1 => (value * 4.0).floor() / 4.0,
            2 => value * 1e-4 + (point % 3) as f64,
            _ => value + 5_648_350.0,
        }
    });
    Cloud::new(points).unwrap()
}

fn clouds() -> impl Strategy<Value = Cloud> {
    let len = prop_oneof![1usize..30, 200usize..700];
    let dimensions = prop::sample::select(vec![1, 2, 3, 3, 3, 5, 8, 9, 40]);
    (len, dimensions, 0..4, any::<u64>())
        .prop_map(|(len, dimensions, kind, seed)| random_cloud(len, dimensions, kind, seed))
}

/// Each other point with its distance, the nearest first.
fn others_by_distance(cloud: &Cloud, point: usize) -> Vec<(usize, f64)> {
    let mut others: Vec<_> = (0..cloud.len())
        .filter(|&other| other != point)
        .map(|other| (other, distance(cloud.point(point), cloud.point(other))))
        .collect();
    others.sort_by(|(_, a), (_, b)| a.total_cmp(b));
    others
}

fn assert_edges(graph: &Graph, expected: &Weights) {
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

/// Among ties any point will do, so distances are compared rather than points.
fn assert_nearest(cloud: &Cloud, neighbours: &Neighbours, point: usize, k: usize) {
    let found: Vec<_> = neighbours.of(point).collect();
    let all = others_by_distance(cloud, point);
    assert_eq!(found.len(), k.min(all.len()));
    let mut seen = BTreeSet::from([point]);
    for ((other, length), (_, due_length)) in found.into_iter().zip(all) {
        let true_length = distance(cloud.point(point), cloud.point(other));
        assert!((length - due_length).abs() <= 1e-14 * length);
        assert!((length - true_length).abs() <= 1e-14 * length);
        assert!(seen.insert(other));
    }
}

/// The mean of both directions' gaussians, each reaching to its point's furthest neighbour.
fn gaussian_weights(neighbours: &Neighbours, len: usize) -> Weights {
    let mut weights = Weights::new();
    for point in 0..len {
        let Some((_, reach)) = neighbours.of(point).last() else {
            continue;
        };
        for (other, length) in neighbours.of(point) {
            for edge in [(point, other), (other, point)] {
                *weights.entry(edge).or_insert(0.0) += 0.5 * gaussian(length, reach);
            }
        }
    }
    weights
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn nearest_neighbours_and_their_graph(cloud in clouds(), k in 1usize..40) {
        let neighbours = space(&cloud).nearest(k, &go()).unwrap();
        for point in 0..cloud.len() {
            assert_nearest(&cloud, &neighbours, point, k);
        }
        let graph = |kernel| Graph::k_nearest(&neighbours, kernel, &go()).unwrap();
        let weights = gaussian_weights(&neighbours, cloud.len());
        let ones: Weights = weights.keys().map(|&edge| (edge, 1.0)).collect();
        assert_edges(&graph(Kernel::Gaussian), &weights);
        assert_edges(&graph(Kernel::Uniform), &ones);
    }

    #[test]
    fn epsilon_balls_include_their_boundary(cloud in clouds(), quarters in 1u8..5) {
        // In whole quarters, so that points of the coarse grid lie exactly on the boundary.
        let epsilon = f64::from(quarters) / 4.0 * (cloud.dimensions() as f64 / 4.0).sqrt().ceil();
        let mut expected = Weights::new();
        for point in 0..cloud.len() {
            for (other, length) in others_by_distance(&cloud, point) {
                if length <= epsilon {
                    expected.insert((point, other), gaussian(length, epsilon));
                }
            }
        }
        assert_edges(&ball_graph(&cloud, epsilon, Kernel::Gaussian), &expected);
    }
}

/// For a cloud without ties, at every `step`th point.
fn assert_same_as_brute_force(cloud: &Cloud, neighbours: &Neighbours, k: usize, step: usize) {
    for point in (0..cloud.len()).step_by(step) {
        let found: Vec<_> = neighbours.of(point).collect();
        assert_eq!(found, others_by_distance(cloud, point)[..k]);
    }
}

#[test]
fn a_large_cloud_gives_brute_forces_neighbours_at_any_thread_count() {
    let roll = Shape::SwissRoll.sample(30_000, 0.05, 1).unwrap();
    let search_on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap()
            .install(|| space(&roll).nearest(20, &go()).unwrap())
    };
    let one = search_on(1);
    let five = search_on(5);
    assert!((0..roll.len()).all(|point| one.of(point).eq(five.of(point))));
    assert_same_as_brute_force(&roll, &one, 20, 301);
}

#[test]
fn a_large_table_of_six_columns_gives_brute_forces_neighbours() {
    for kind in 0..4 {
        let table = random_cloud(6000, 6, kind, 1);
        let neighbours = space(&table).nearest(30, &go()).unwrap();
        for point in (0..table.len()).step_by(101) {
            assert_nearest(&table, &neighbours, point, 30);
        }
    }
}

#[test]
fn a_large_wide_cloud_gives_brute_forces_neighbours() {
    let flat = Shape::Gaussian.sample(10_500 * 6, 0.0, 1).unwrap().points();
    let cloud = Cloud::new(flat.to_shape((10_500, 12)).unwrap().to_owned()).unwrap();
    let found = space(&cloud).nearest(10, &go()).unwrap();
    assert_same_as_brute_force(&cloud, &found, 10, 97);
}

#[test]
fn a_wide_cloud_that_its_main_axes_describe_gives_brute_forces_neighbours() {
    let turn =
        ndarray::Array2::from_shape_fn((3, 20), |(row, column)| ((1 + row) * column % 7) as f64);
    for (kind, scale) in [(0, 1.0), (1, 1e-80), (2, 1e80), (3, 1.0)] {
        let narrow = random_cloud(10_500, 3, kind, 1).points();
        let cloud = Cloud::new(narrow.dot(&turn) * scale).unwrap();
        let neighbours = space(&cloud).nearest(10, &go()).unwrap();
        for point in (0..cloud.len()).step_by(211) {
            assert_nearest(&cloud, &neighbours, point, 10);
        }
    }
}

#[test]
fn the_angular_metric_ignores_length() {
    let points = ndarray::array![[1.0, 0.0], [0.0, 1.0], [50.0, 1.0], [0.0, 0.0]];
    let space = Space::new(points, Metric::Angular, &go()).unwrap();
    let (nearest, _) = space.nearest(1, &go()).unwrap().of(0).next().unwrap();
    assert_eq!(nearest, 2);
}

#[test]
fn a_hundred_copies_of_a_point_stay_connected_and_have_a_density() {
    let mut points = Shape::Disc.sample(600, 0.0, 1).unwrap().points().to_owned();
    points.slice_mut(ndarray::s![..100, ..]).fill(0.25);
    let cloud = Cloud::new(points).unwrap();
    let graph = nearest_graph(&cloud, 10, Kernel::Gaussian);
    assert_eq!(graph.components().count(), 1);
    let f = right_side(&cloud, 30, 2.0);
    assert!(f.iter().all(|&f| f > 0.0 && f <= 1.0));
}

#[test]
fn components_ignore_direction_and_come_largest_first() {
    let graph = Graph::from_edges(6, [(1, 0, 1.0), (3, 4, 1.0), (5, 4, 1.0)]).unwrap();
    let parts = graph.components();
    let part_of_each: Vec<usize> = (0..6).map(|point| parts.of(point)).collect();
    assert_eq!(parts.sizes(), [3, 2, 1]);
    assert_eq!(part_of_each, [1, 1, 2, 0, 0, 0]);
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

//! Approximate neighbours against exact ones.

use crate::*;
use ndarray::Array2;
use peikonal::graph::{BuiltGraph, EdgeRule, GraphOptions, NeighbourSearch, build_graph};
use rand::{RngExt, SeedableRng};
use std::collections::BTreeSet;

const LEN: usize = 6000;
const K: usize = 30;

fn cloud_of(value: impl Fn(usize, f64) -> f64) -> Space {
    let mut random = rand_pcg::Pcg64::seed_from_u64(3);
    let points = Array2::from_shape_fn((LEN, 12), |(point, _)| value(point, random.random()));
    Space::new(points, Metric::Euclidean, &go()).unwrap()
}

fn graph_by(space: &Space, search: NeighbourSearch, k: usize) -> BuiltGraph {
    let mut options = GraphOptions::default();
    options.rule = Some(EdgeRule::Nearest(k));
    options.neighbours = search;
    build_graph(space, &options, &go()).unwrap()
}

fn edges(built: &BuiltGraph) -> Vec<(usize, usize, f64)> {
    built.graph().edges().collect()
}

#[test]
fn nearly_all_true_neighbours_are_found_and_the_recall_is_honest() {
    let kinds: [fn(usize, f64) -> f64; 4] = [
        |_, value| value,
        // Clusters of very unlike sizes.
        |point, value| value * 10_f64.powi(point as i32 % 4 - 3) + (point % 4) as f64,
        // Too tight for single precision.
        |point, value| value * 1e-8 + (point % 3) as f64,
        |point, value| if point == 7 { 1e9 } else { value },
    ];
    for (kind, value) in kinds.into_iter().enumerate() {
        let space = cloud_of(value);
        let built = graph_by(&space, NeighbourSearch::Approximate, K);
        let found: BTreeSet<_> = built.graph().edges().map(|(a, b, _)| (a, b)).collect();
        let exact = space.nearest(K, &go()).unwrap();
        let hits = |point: usize| {
            exact
                .of(point)
                .filter(|&(other, _)| found.contains(&(point, other)))
                .count()
        };
        let recall = (0..LEN).map(hits).sum::<usize>() as f64 / (LEN * K) as f64;
        let reported = built.neighbour_recall().unwrap();
        assert!(reported >= 0.98, "kind {kind}: {reported}");
        // A graph also has the edges that only the other end found.
        assert!(
            recall > reported - 0.005,
            "kind {kind}: {recall} and {reported}"
        );
        assert!(recall == 1.0 || reported < 1.0, "kind {kind}");
    }
}

#[test]
fn near_copies_and_lists_longer_than_a_cell_are_filled() {
    let space = cloud_of(|point, value| {
        if point % 2 == 0 {
            0.5 + 1e-4 * value
        } else {
            value
        }
    });
    let built = graph_by(&space, NeighbourSearch::Approximate, 200);
    let mut others = vec![BTreeSet::new(); LEN];
    for (from, to, _) in built.graph().edges() {
        assert!(from != to && others[from].insert(to));
    }
    assert!(others.iter().all(|others| others.len() >= 200));
    assert!(built.neighbour_recall().unwrap() >= 0.98);
}

#[test]
fn the_graph_depends_neither_on_threads_nor_on_earlier_searches() {
    let on_threads = |threads: usize, earlier: Option<(NeighbourSearch, usize)>| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
        pool.build().unwrap().install(|| {
            let space = cloud_of(|_, value| value);
            if let Some((search, k)) = earlier {
                graph_by(&space, search, k);
            }
            edges(&graph_by(&space, NeighbourSearch::Approximate, 10))
        })
    };
    let fresh = on_threads(1, None);
    assert!(fresh == on_threads(3, Some((NeighbourSearch::Approximate, 60))));
    assert!(fresh == on_threads(2, Some((NeighbourSearch::Exact, 30))));
}

#[test]
fn a_cloud_of_ordinary_size_is_searched_exactly() {
    let space = cloud_of(|_, value| value);
    let approximate = graph_by(&space, NeighbourSearch::Approximate, K);
    let usual = graph_by(&space, NeighbourSearch::Auto, K);
    let exact =
        Graph::k_nearest(&space.nearest(K, &go()).unwrap(), Kernel::Gaussian, &go()).unwrap();
    assert_eq!(usual.neighbour_recall(), None);
    assert!(edges(&usual) == Vec::from_iter(exact.edges()));
    assert!(edges(&usual) != edges(&approximate));
}

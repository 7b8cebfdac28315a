//! Necks in graphs that are given edge by edge.

use crate::*;
use peikonal::analysis::{lengths, neighbour_ball, suspect_edges};
use peikonal::cloud::Shape;
use peikonal::graph::random_edges;
use peikonal::solve::EdgeCost;
use peikonal::{DistanceOptions, find_distances};
use proptest::prelude::*;
use std::collections::BTreeSet;

fn undirected(len: usize, pairs: impl IntoIterator<Item = [usize; 2]>) -> Graph {
    let both_ways = pairs
        .into_iter()
        .flat_map(|[a, b]| [(a, b, 1.0), (b, a, 1.0)]);
    Graph::from_edges(len, both_ways).unwrap()
}

/// Streets in squares, so with no triangle.
fn streets([along, across]: [usize; 2]) -> Vec<[usize; 2]> {
    let len = along * across;
    let onward = (0..len - across).map(|point| [point, point + across]);
    let aside = (0..len).filter(|point| (point + 1) % across != 0);
    onward
        .chain(aside.map(|point| [point, point + 1]))
        .collect()
}

fn suspects(graph: &Graph) -> BTreeSet<[usize; 2]> {
    let found = suspect_edges(graph, &go()).unwrap();
    found.iter().map(|suspect| suspect.ends).collect()
}

#[test]
fn links_side_by_side_are_one_neck_of_that_width() {
    let [along, across] = [120, 30];
    for width in 1..=7 {
        let links = (10..10 + width).map(|aside| [10 * across + aside, 110 * across + aside]);
        let links: BTreeSet<[usize; 2]> = links.collect();
        let graph = undirected(
            along * across,
            streets([along, across]).into_iter().chain(links.clone()),
        );
        let mut options = DistanceOptions::default();
        options.cut_suspects = true;
        let found = find_distances(&graph, 0, &options, &go()).unwrap();
        if width > options.necks.width {
            assert_eq!(found.necks(), []);
            continue;
        }
        assert_eq!(suspects(&graph), links);
        // The way round is a hundred steps, and the way through is one.
        assert_eq!(
            (found.necks()[0].width, found.necks()[0].saves),
            (width, 99.0)
        );
    }
}

#[test]
fn a_network_that_is_thin_all_over_has_no_neck() {
    // Long roads between junctions.
    let mut len = 100;
    let mut pairs = Vec::new();
    for [a, b] in streets([10, 10]) {
        let road: Vec<usize> = [a].into_iter().chain(len..len + 20).chain([b]).collect();
        pairs.extend(road.windows(2).map(|step| [step[0], step[1]]));
        len += 20;
    }
    assert_eq!(suspects(&undirected(len, pairs)), BTreeSet::new());
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn wrong_edges_give_the_same_numbers_added_or_built_in(
        count in 1..200usize,
        weight in 0.5..3.0,
        seed in 0..1000u64,
    ) {
        let cloud = Shape::SwissRoll.sample(2000, 0.0, seed).unwrap();
        let honest: Vec<_> = nearest_graph(&cloud, 12, Kernel::Gaussian).edges().collect();
        let graph_of = |edges: Vec<_>| {
            let graph = Graph::from_edges(cloud.len(), edges).unwrap();
            graph.with_coordinates(cloud.points()).unwrap()
        };
        let mut wrong = random_edges(cloud.len(), count, seed);
        wrong.push([0, 1999]);
        let added = graph_of(honest.clone()).with_added_edges(&wrong, weight).unwrap();
        let both_ways = wrong.iter().flat_map(|&[a, b]| [(a, b, weight), (b, a, weight)]);
        let built_in = graph_of(honest.into_iter().chain(both_ways).collect());

        let change = |solve: &dyn Fn(&Graph) -> Solution| solve(&added).relative_change(&solve(&built_in));
        prop_assert!(change(&|graph| lengths(graph, &[0], 1.0, 2, &go()).unwrap()) < 1e-9);
        for method in [Method::PEikonal(1.0), Method::PEikonal(1.5), Method::Dijkstra(EdgeCost::InverseWeight)] {
            prop_assert!(change(&|graph| solve(graph, method, &Sources::at([0]))) < 1e-9);
        }
        prop_assert_eq!(suspects(&added), suspects(&built_in));
        prop_assert_eq!(neighbour_ball(&added, &[0]).unwrap(), neighbour_ball(&built_in, &[0]).unwrap());
    }

    #[test]
    fn cutting_every_neck_splits_nothing(k in 2..12usize, count in 0..300usize, seed in 0..1000u64) {
        let cloud = Shape::Horseshoe.sample(3000, 0.01, seed).unwrap();
        let graph = with_random_edges(&nearest_graph(&cloud, k, Kernel::Uniform), count, seed);
        let cut = graph.without_edges(&Vec::from_iter(suspects(&graph)));
        prop_assert_eq!(cut.components().count(), graph.components().count());
    }
}

//! On a graph that follows a surface, no caller can build wrong edges in, so that is tested here.

use super::{DecidedGraph, NeckOptions};
use crate::Progress;
use crate::analysis::{DistanceField, Extent, Measure, Starts};
use crate::cloud::Shape;
use crate::graph::{EdgeRule, Graph, GraphOptions, Metric, Space, build_graph, random_edges};
use crate::solve::{EdgeCost, Method};
use std::ops::ControlFlow;

fn lengths(graph: &Graph, method: Method, width: usize) -> DistanceField {
    let progress = Progress::new();
    let options = NeckOptions {
        width,
        ..NeckOptions::default()
    };
    let decided = DecidedGraph::new(graph, &options, false, &progress).unwrap();
    let graph = match DecidedGraph::goes_round(method, true) {
        true => &decided.round,
        false => &decided.through,
    };
    let measure = Measure::length(2);
    let watch = &mut |_: &crate::solve::Front<'_>| ControlFlow::Continue(());
    DistanceField::solve(
        graph,
        method,
        measure,
        &Starts::at(vec![0]),
        Extent::All,
        &progress,
        watch,
    )
    .unwrap()
}

#[test]
fn lengths_on_a_surface_are_the_same_whether_wrong_edges_are_added_or_built_in() {
    let progress = Progress::new();
    let dome = Shape::HalfSphere.sample(3000, 0.002, 1).unwrap();
    let space = Space::new(dome.points(), Metric::Euclidean, &progress).unwrap();
    let options = GraphOptions {
        rule: Some(EdgeRule::Surface),
        ..GraphOptions::default()
    };
    let clean = build_graph(&space, &options, &progress).unwrap().graph;
    let added = clean
        .with_added_edges(&random_edges(3000, 150, 1), 2.0)
        .unwrap();
    let built_in = added.merged().unwrap();
    assert!(built_in.added().is_empty());
    assert_eq!(built_in.edge_count(), added.edge_count());
    for method in [Method::Dijkstra(EdgeCost::Length), Method::PEikonal(1.0)] {
        for width in [0, 5] {
            let [a, b] = [&added, &built_in].map(|graph| lengths(graph, method, width));
            assert!(
                a.solution.relative_change(&b.solution) < 1e-12,
                "{method:?}, {width}"
            );
            assert_eq!(a.path(2999), b.path(2999));
        }
    }
}

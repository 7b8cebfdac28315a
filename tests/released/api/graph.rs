//! `peikonal::graph`.

use super::bounds::{Sequence, assert_stored_as, is_data, yields, yields_with_len};
use peikonal::graph::{
    Components, Density, Graph, Kernel, Metric, Neighbours, Space, random_edges,
};
use peikonal::ndarray::{ArcArray2, Array2};
use peikonal::{Progress, Result};
use std::fmt::Debug;

fn making_a_space(owned: Array2<f64>, shared: ArcArray2<f64>, progress: &Progress) {
    let _: Result<Space> = Space::new(owned, Metric::Euclidean, progress);
    let _: Result<Space> = Space::new(shared, Metric::Angular, progress);
}

fn spaces(space: Space, k: usize, progress: &Progress) {
    let _: Result<Neighbours> = Space::nearest(&space, k, progress);
    let _: Box<dyn Debug + Send + Sync + Unpin> = Box::new(space);
}

fn neighbours(neighbours: &Neighbours, point: usize) {
    is_data::<Neighbours>();
    let _: usize = neighbours.k();
    yields_with_len::<(usize, f64)>(neighbours.of(point));
}

fn joining_points(space: &Space, near: &Neighbours, epsilon: f64, progress: &Progress) {
    let _: Result<Graph> = Graph::epsilon_ball(space, epsilon, Kernel::Uniform, progress);
    let _: Result<Graph> = Graph::k_nearest(near, Kernel::Gaussian, progress);
}

fn listing_edges(len: usize, edges: Sequence<(usize, usize, f64)>, seed: u64) {
    let _: Result<Graph> = Graph::from_edges(len, edges);
    let _: Result<Graph> = Graph::from_edges(len, [(0, 1, 1.0)]);
    let _: Result<Graph> = Graph::from_edges(len, []);
    let _: Vec<[usize; 2]> = random_edges(len, len, seed);
}

fn graphs(graph: &Graph, points: ArcArray2<f64>, pairs: &[[usize; 2]], weight: f64) {
    is_data::<Graph>();
    let _: Result<Graph> = graph.with_coordinates(points);
    let _: Result<Graph> = graph.with_added_edges(pairs, weight);
    let _: Graph = graph.without_edges(pairs);
    let _: usize = graph.len();
    let _: bool = graph.is_empty();
    let _: usize = graph.edge_count();
    let _: bool = graph.is_undirected();
    let _: Components = graph.components();
    yields::<(usize, usize, f64)>(graph.edges());
}

fn components(components: &Components, point: usize) {
    is_data::<Components>();
    let _: usize = components.count();
    let _: &[usize] = components.sizes();
    let _: usize = components.of(point);
}

fn densities(density: &Density, neighbours: &Neighbours, graph: &Graph, alpha: f64) {
    is_data::<Density>();
    let _: Density = Density::from_neighbours(neighbours);
    let _: Density = Density::from_degree(graph);
    let _: &[f64] = density.values();
    let _: Result<Vec<f64>> = density.right_side(alpha);
}

#[test]
fn kernels_and_metrics_keep_their_names_and_default() {
    assert_stored_as(Kernel::Uniform, "uniform");
    assert_stored_as(Kernel::Gaussian, "gaussian");
    assert_stored_as(Metric::Euclidean, "euclidean");
    assert_stored_as(Metric::Angular, "angular");
    assert_eq!(Metric::default(), Metric::Euclidean);
}

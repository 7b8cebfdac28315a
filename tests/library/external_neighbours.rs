//! Neighbour lists that callers bring, against those of our own search.

use crate::*;
use ndarray::{Array2, array};
use peikonal::Error;
use peikonal::cloud::Shape;
use peikonal::graph::{Density, Neighbours};
use peikonal::solve::EdgeCost;
use rand::SeedableRng;
use rand::seq::SliceRandom;
use std::collections::BTreeMap;

const K: usize = 10;

type List = Vec<(usize, f64)>;

/// More points than one block of the graph builder takes.
fn roll() -> Cloud {
    Shape::SwissRoll.sample(1200, 0.05, 1).unwrap()
}

/// The `columns` nearest of each point by brute force. Of copies, the lower index comes first.
fn brute_force(cloud: &Cloud, columns: usize, with_own_point: bool) -> Vec<List> {
    let mut lists = Vec::new();
    for point in 0..cloud.len() {
        let mut list: List = (0..cloud.len())
            .filter(|&other| with_own_point || other != point)
            .map(|other| (other, distance(cloud.point(point), cloud.point(other))))
            .collect();
        list.sort_by(|(_, a), (_, b)| a.total_cmp(b));
        list.truncate(columns);
        lists.push(list);
    }
    lists
}

fn from_lists(lists: &[List]) -> Neighbours {
    let shape = (lists.len(), lists[0].len());
    let entries = Array2::from_shape_vec(shape, lists.concat()).unwrap();
    let indices = entries.mapv(|(index, _)| index as i64);
    let distances = entries.mapv(|(_, distance)| distance);
    Neighbours::from_arrays(indices.view(), distances.view()).unwrap()
}

fn lists_of(neighbours: &Neighbours, len: usize) -> Vec<List> {
    let list = |point| neighbours.of(point).collect();
    (0..len).map(list).collect()
}

fn weights(graph: &Graph) -> BTreeMap<[usize; 2], f64> {
    let edges = graph.edges();
    edges
        .map(|(from, to, weight)| ([from, to], weight))
        .collect()
}

/// Our search keeps squared distances and a caller gives their roots, so last digits may differ.
fn assert_close<'a>(a: impl IntoIterator<Item = &'a f64>, b: impl IntoIterator<Item = &'a f64>) {
    for (a, b) in a.into_iter().zip(b) {
        assert!(a == b || (a / b - 1.0).abs() < 1e-13, "{a} is not {b}");
    }
}

fn assert_same_density(given: &Neighbours, own: &Neighbours) {
    assert_eq!(
        Density::from_neighbours(given).values(),
        Density::from_neighbours(own).values()
    );
}

fn assert_like_own_search(cloud: &Cloud, lists: &[List]) {
    let given = from_lists(lists);
    let own = space(cloud).nearest(K, &go()).unwrap();
    assert_eq!(given.k(), K);
    assert_eq!(lists_of(&given, cloud.len()), lists_of(&own, cloud.len()));
    assert_same_density(&given, &own);
    for kernel in [Kernel::Uniform, Kernel::Gaussian] {
        let given = Graph::k_nearest(&given, kernel, &go()).unwrap();
        let own = Graph::k_nearest(&own, kernel, &go()).unwrap();
        assert_eq!(given.edge_count(), own.edge_count());
        assert!(weights(&given).keys().eq(weights(&own).keys()));
        assert_close(weights(&given).values(), weights(&own).values());

        let by_length = Method::Dijkstra(EdgeCost::Length);
        let lengths = |graph| solve(graph, by_length, &Sources::at([0]));
        assert_close(lengths(&given).values(), lengths(&own).values());
    }
}

#[test]
fn lists_that_start_with_their_own_point_give_our_graph_and_density() {
    let roll = roll();
    assert_like_own_search(&roll, &brute_force(&roll, K + 1, true));
}

#[test]
fn lists_without_their_own_point_keep_every_column() {
    let roll = roll();
    assert_like_own_search(&roll, &brute_force(&roll, K, false));
}

#[test]
fn unsorted_lists_of_which_some_lack_their_own_point_give_the_same() {
    let roll = roll();
    let mut lists = brute_force(&roll, K + 1, true);
    let without_own = brute_force(&roll, K + 1, false);
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    for (point, list) in lists.iter_mut().enumerate() {
        if point % 3 == 0 {
            list.clone_from(&without_own[point]);
        }
        list.shuffle(&mut random);
    }
    assert_like_own_search(&roll, &lists);
}

#[test]
fn among_copies_a_point_may_come_late_in_its_own_list_or_not_at_all() {
    let mut points = roll().points().to_owned();
    points.slice_mut(ndarray::s![..2 * K, ..]).fill(0.25);
    let cloud = Cloud::new(points).unwrap();
    let lists = brute_force(&cloud, K + 1, true);
    assert_eq!(lists[3][3], (3, 0.0));
    assert!(!lists[K + 1].contains(&(K + 1, 0.0)));

    let given = from_lists(&lists);
    assert_eq!(lists_of(&given, cloud.len()), brute_force(&cloud, K, false));
    assert_same_density(&given, &space(&cloud).nearest(K, &go()).unwrap());
}

#[test]
fn other_number_types_and_layouts_are_taken() {
    let indices = array![[0_i32, 1, 2], [1, 0, 1]];
    let distances = array![[0.0_f32, 0.0, 0.0], [1.0, 1.0, 4.0]];
    let expected = [[(1, 1.0)], [(0, 1.0)], [(1, 4.0)]];
    let signed = Neighbours::from_arrays(indices.t(), distances.t()).unwrap();
    assert_eq!(lists_of(&signed, 3), expected);
    let indices = indices.mapv(|index| index as usize);
    let unsigned = Neighbours::from_arrays(indices.t(), distances.t()).unwrap();
    assert_eq!(lists_of(&unsigned, 3), expected);
}

fn assert_refused(indices: &Array2<i64>, distances: &Array2<f64>, words: &str) {
    match Neighbours::from_arrays(indices.view(), distances.view()) {
        Err(Error::Invalid(message)) => assert!(message.contains(words), "{message}"),
        other => panic!("expected a refusal with \"{words}\", not {other:?}"),
    }
}

#[test]
fn a_wrong_index_is_refused_with_its_row() {
    for (last_row, problem) in [
        ([2, 3], "the point 3,"),
        ([2, -1], "the point -1,"),
        ([2, 1 << 32], "the point 4294967296,"),
        ([1, 1], "the point 1 twice"),
        ([2, 2], "the point 2 twice"),
    ] {
        let indices = ndarray::arr2(&[[0, 1], [1, 0], last_row]);
        let words = format!("row 2 of the indices names {problem}");
        assert_refused(&indices, &Array2::ones((3, 2)), &words);
    }
}

#[test]
fn a_wrong_distance_is_refused_with_its_row() {
    for wrong in [-0.5, f64::NAN, f64::INFINITY, 1e200] {
        let distances = array![[0.0, 1.0], [0.0, wrong]];
        let words = format!("row 1 of the distances holds {wrong:?}");
        assert_refused(&array![[0, 1], [1, 0]], &distances, &words);
    }
}

#[test]
fn lists_of_different_shapes_or_without_neighbours_are_refused() {
    let words = "shape [2, 1] and the distances [1, 2]";
    assert_refused(&array![[1], [0]], &Array2::ones((1, 2)), words);
    for shape in [(0, 3), (3, 0)] {
        assert_refused(&Array2::zeros(shape), &Array2::zeros(shape), "are empty");
    }
    let words = "row 1 of the indices names only its own point";
    assert_refused(&array![[1], [1]], &Array2::zeros((2, 1)), words);
}

#[test]
fn lists_past_the_limit_are_refused_before_they_are_read() {
    let shape = (1_000_000, 2000);
    let index = array![[0]];
    let distance = array![[0.0]];
    let indices = index.broadcast(shape).unwrap();
    let distances = distance.broadcast(shape).unwrap();
    let outcome = Neighbours::from_arrays(indices, distances);
    assert!(matches!(outcome, Err(Error::TooLarge(_))));
}

#[test]
fn given_lengths_survive_cutting_an_edge() {
    let indices = array![[1, 2], [0, 2], [1, 0]];
    let distances = array![[1.0, 2.5], [1.0, 2.0], [2.0, 2.5]];
    let neighbours = Neighbours::from_arrays(indices.view(), distances.view()).unwrap();
    let graph = Graph::k_nearest(&neighbours, Kernel::Uniform, &go()).unwrap();
    let method = Method::Dijkstra(EdgeCost::Length);
    let solution = solve(&graph.without_edges(&[[0, 2]]), method, &Sources::at([0]));
    assert_eq!(solution.values(), [0.0, 1.0, 3.0]);
}

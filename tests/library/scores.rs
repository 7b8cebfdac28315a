//! Each class's scores, against closed forms and a dense solve.

use crate::*;
use nalgebra::{DMatrix, DVector};
use peikonal::analysis::{Classifier, Scores};
use peikonal::cloud::{Labels, Shape};
use peikonal::solve::EdgeCost;

fn undirected(len: usize, edges: &[(usize, usize, f64)]) -> Graph {
    let both_ways = edges.iter().flat_map(|&(a, b, w)| [(a, b, w), (b, a, w)]);
    Graph::from_edges(len, both_ways).unwrap()
}

fn nearest(graph: &Graph, method: Method) -> Classifier {
    Classifier::Nearest(Solver::new(graph, method).unwrap())
}

fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    for (point, (found, expected)) in found.iter().zip(expected).enumerate() {
        assert!(
            found == expected || (found - expected).abs() < tolerance,
            "at point {point}: {found} for {expected}"
        );
    }
}

/// A connected graph whose nodes are renumbered, and three classes with 1, 2 and 3 labels.
fn three_classes() -> (Graph, Labels) {
    let cloud = Shape::Disc.sample(80, 0.0, 1).unwrap();
    let graph = nearest_graph(&cloud, 10, Kernel::Gaussian);
    assert_eq!(graph.components().count(), 1);
    let mut names = vec![""; cloud.len()];
    names[..6].copy_from_slice(&["c", "b", "c", "a", "b", "c"]);
    (graph, Labels::from_names(names))
}

#[test]
fn a_nearest_score_is_minus_the_logarithm_of_the_distance() {
    // Along a chain, a step over weight w adds w^(−1/p). Point 4 is on its own.
    let graph = undirected(5, &[(0, 1, 1.0), (1, 2, 0.25), (2, 3, 4.0)]);
    let given = Labels::from_names(["dog", "", "", "cat", ""]);
    let scores = nearest(&graph, Method::PEikonal(2.0))
        .scores(&given, &go())
        .unwrap();
    let expected = |distances: [f64; 5]| distances.map(|u| -u.ln());
    assert_eq!(scores.names(), ["cat", "dog"]);
    let from_cat = [3.5, 2.5, 0.5, 0.0, f64::INFINITY];
    let from_dog = [0.0, 1.0, 3.0, 3.5, f64::INFINITY];
    assert_close(&scores.of_class(0), &expected(from_cat), 1e-12);
    assert_close(&scores.of_class(1), &expected(from_dog), 1e-12);
}

/// Solves `(L + d·dᵀ) v = b`, whose solution has `L v = b` and `d · v = 0`.
fn dense_poisson(graph: &Graph, given: &Labels, class: usize) -> Vec<f64> {
    let mut laplacian = DMatrix::<f64>::zeros(graph.len(), graph.len());
    for (from, to, weight) in graph.edges() {
        laplacian[(to, to)] += weight;
        laplacian[(to, from)] -= weight;
    }
    let degrees = laplacian.diagonal();
    let share = given.members()[class].len() as f64 / given.iter().flatten().count() as f64;
    let b = DVector::from_fn(graph.len(), |point, _| match given.class(point) {
        Some(label) => f64::from(label == class) - share,
        None => 0.0,
    });
    let pinned = laplacian + &degrees * degrees.transpose();
    pinned.lu().solve(&b).unwrap().as_slice().to_vec()
}

#[test]
fn a_poisson_score_solves_the_dense_system() {
    let (graph, given) = three_classes();
    let scores = Classifier::Poisson(graph.clone())
        .scores(&given, &go())
        .unwrap();
    assert_eq!(scores.names(), ["a", "b", "c"]);
    for (class, labelled) in given.members().iter().enumerate() {
        let mut expected = dense_poisson(&graph, &given, class);
        for &point in labelled {
            expected[point] = f64::INFINITY;
        }
        assert_close(&scores.of_class(class), &expected, 1e-4);
    }
}

#[test]
fn poisson_scores_are_taken_within_each_part() {
    // A chain with a label at each end, a pair with one label, and a point on its own.
    let graph = undirected(6, &[(0, 1, 1.0), (1, 2, 1.0), (3, 4, 1.0)]);
    let given = Labels::from_names(["a", "", "b", "b", "", ""]);
    let scores = Classifier::Poisson(graph).scores(&given, &go()).unwrap();
    let sure = f64::INFINITY;
    let of_a = [sure, 0.0, -0.5, -sure, -sure, -sure];
    let of_b = [-0.5, 0.0, sure, sure, 0.0, -sure];
    assert_close(&scores.of_class(0), &of_a, 1e-9);
    assert_close(&scores.of_class(1), &of_b, 1e-9);
}

fn assert_prediction_follows(scores: &Scores) {
    let classes = scores.names().len();
    let columns: Vec<Vec<f64>> = (0..classes).map(|class| scores.of_class(class)).collect();
    let prediction = scores.predict();
    for (point, &margin) in prediction.margins().iter().enumerate() {
        let score = |class: usize| columns[class][point];
        let mut ranked: Vec<usize> = (0..classes).collect();
        ranked.sort_by(|&a, &b| score(b).total_cmp(&score(a)));
        assert_eq!(prediction.labels().class(point), Some(ranked[0]));
        assert_eq!(margin, score(ranked[0]) - score(ranked[1]));
    }
}

#[test]
fn the_highest_score_wins_by_its_margin() {
    let (graph, given) = three_classes();
    let classifiers = [
        nearest(&graph, Method::PEikonal(1.0)),
        nearest(&graph, Method::Dijkstra(EdgeCost::Length)),
        Classifier::Poisson(graph),
    ];
    for classifier in classifiers {
        assert_prediction_follows(&classifier.scores(&given, &go()).unwrap());
    }
}

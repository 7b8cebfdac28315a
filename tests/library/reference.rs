//! Values from GraphLearning 1.7.5 and SciPy; see `tests/data/README.md`.

use crate::*;
use peikonal::analysis::{Candidates, Classifier, depth};
use peikonal::cloud::{Labels, Shape};
use peikonal::graph::Density;
use peikonal::solve::EdgeCost;

fn load(name: &str) -> Cloud {
    let path = format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"));
    let data = peikonal::io::read(path, &Default::default(), &go()).unwrap();
    data.cloud().clone()
}

fn assert_column(cloud: &Cloud, column: &str, values: &[f64]) {
    let expected = cloud.field(column).unwrap().numbers().unwrap();
    let largest = expected.iter().copied().fold(0.0, f64::max);
    assert!(largest.is_finite());
    assert_eq!(values.len(), expected.len());
    for (row, (value, expected)) in values.iter().zip(expected).enumerate() {
        assert!(
            (value - expected).abs() <= 1e-8 * largest,
            "{column}, row {row}: {value} for {expected}"
        );
    }
}

fn assert_distances(cloud: &Cloud, graph: &Graph, f: &[f64], sources: &Sources) {
    let columns = [
        ("p_1", Method::PEikonal(1.0)),
        ("p_1.5", Method::PEikonal(1.5)),
        ("p_2", Method::PEikonal(2.0)),
        ("p_4", Method::PEikonal(4.0)),
        ("dijkstra", Method::Dijkstra(EdgeCost::InverseWeight)),
    ];
    for (column, method) in columns {
        let solution = solver_with(graph, method, f).solve(sources, &go()).unwrap();
        assert_column(cloud, column, solution.values());
    }
}

#[test]
fn distances_on_the_disc() {
    let disc = load("disc_epsilon.csv");
    let graph = ball_graph(&disc, 0.25, Kernel::Uniform);
    assert_distances(&disc, &graph, &vec![1.0; disc.len()], &Sources::at([0]));
}

#[test]
fn distances_and_depth_on_the_roll() {
    let roll = load("roll_knn.csv");
    let graph = nearest_graph(&roll, 10, Kernel::Gaussian);
    let f = right_side(&roll, 30, 1.0);
    assert_distances(&roll, &graph, &f, &Sources::at([0, 17]));

    let solver = solver_with(&graph, Method::PEikonal(1.0), &f);
    let found = depth(&solver, Candidates::All, &go()).unwrap();
    assert_eq!(found.median(), 726);
    assert_column(&roll, "depth", found.values());
}

#[test]
fn labels_on_the_moons() {
    let moons = load("moons_labels.csv");
    let graph = ball_graph(&moons, 0.5, Kernel::Gaussian);
    let f = Density::from_degree(&graph).right_side(1.0).unwrap();
    let mut names = vec!["0", "1"];
    names.resize(moons.len(), "");
    let given = Labels::from_names(names);
    let solver = solver_with(&graph, Method::PEikonal(1.0), &f);
    let columns = [
        ("p_eikonal", Classifier::Nearest(solver)),
        ("poisson", Classifier::Poisson(graph)),
    ];
    for (column, classifier) in columns {
        let prediction = classifier.scores(&given, &go()).unwrap().predict();
        let expected = moons.field(column).unwrap().to_labels();
        assert_eq!(prediction.labels(), &expected, "{column}");
    }
}

#[test]
fn added_edges_wreck_dijkstra_on_the_papers_disc_and_spare_p_eikonal() {
    let disc = Shape::Disc.sample(20_000, 0.0, 0).unwrap();
    let clean = ball_graph(&disc, 0.05, Kernel::Uniform);
    let is_on_rim = |&point: &usize| distance(disc.point(point), &[0.0, 0.0]) >= 0.95;
    let rim = Sources::at((0..disc.len()).filter(is_on_rim));
    for seed in 0..3 {
        let corrupted = with_random_edges(&clean, 200, seed);
        let change =
            |method| solve(&clean, method, &rim).relative_change(&solve(&corrupted, method, &rim));
        assert!(change(Method::Dijkstra(EdgeCost::InverseWeight)) > 0.4);
        assert!((1e-4..0.03).contains(&change(Method::PEikonal(1.0))));
    }
}

//! Values from GraphLearning 1.7.5 and SciPy; see `tests/data/README.md`.

use crate::*;
use peikonal::analysis::{Candidates, Classifier, depth};
use peikonal::cloud::Labels;
use peikonal::graph::{Density, random_edges};
use peikonal::solve::EdgeCost;

fn load(name: &str) -> Cloud {
    let path = format!("{}/tests/data/{name}", env!("CARGO_MANIFEST_DIR"));
    peikonal::io::read(path, &Default::default(), &go())
        .unwrap()
        .cloud()
        .clone()
}

fn assert_column(cloud: &Cloud, column: &str, values: &[f64]) {
    let expected = cloud.field(column).unwrap().numbers().unwrap();
    let largest = expected.iter().copied().fold(0.0, f64::max);
    assert!(largest.is_finite() && values.len() == expected.len());
    for (row, (value, expected)) in values.iter().zip(expected).enumerate() {
        assert!(
            (value - expected).abs() <= 1e-8 * largest,
            "{column}, row {row}: {value} for {expected}"
        );
    }
}

fn assert_distances(cloud: &Cloud, graph: &Graph, f: &[f64], sources: &Sources) {
    let powers = [1.0, 1.5, 2.0, 4.0].map(|p| (format!("p_{p}"), Method::PEikonal(p)));
    for (column, method) in powers
        .into_iter()
        .chain([("dijkstra".into(), Method::Dijkstra(EdgeCost::InverseWeight))])
    {
        let solver = Solver::new(graph, method)
            .unwrap()
            .with_right_side(f)
            .unwrap();
        assert_column(
            cloud,
            &column,
            solver.solve(sources, &go()).unwrap().values(),
        );
    }
}

#[test]
fn distances_on_the_disc() {
    let disc = load("disc_epsilon.csv");
    assert_distances(
        &disc,
        &ball_graph(&disc, 0.25, Kernel::Uniform),
        &vec![1.0; disc.len()],
        &Sources::at([0]),
    );
}

#[test]
fn distances_and_depth_on_the_roll() {
    let roll = load("roll_knn.csv");
    let graph = nearest_graph(&roll, 10, Kernel::Gaussian);
    let f = Density::from_neighbours(&space(&roll).nearest(30, &go()).unwrap())
        .right_side(1.0)
        .unwrap();
    assert_distances(&roll, &graph, &f, &Sources::at([0, 17]));
    let solver = Solver::new(&graph, Method::PEikonal(1.0))
        .unwrap()
        .with_right_side(&f)
        .unwrap();
    let found = depth(&solver, Candidates::All, &go()).unwrap();
    assert_eq!(found.median(), 726);
    assert_column(&roll, "depth", found.values());
}

#[test]
fn labels_on_the_moons() {
    let moons = load("moons_labels.csv");
    let graph = ball_graph(&moons, 0.5, Kernel::Gaussian);
    let f = Density::from_degree(&graph).right_side(1.0).unwrap();
    let given =
        Labels::from_names((0..moons.len()).map(|row| ["0", "1"].get(row).copied().unwrap_or("")));
    let solver = Solver::new(&graph, Method::PEikonal(1.0))
        .unwrap()
        .with_right_side(&f)
        .unwrap();
    for (column, classifier) in [
        ("p_eikonal", Classifier::Nearest(solver)),
        ("poisson", Classifier::Poisson(graph)),
    ] {
        let prediction = classifier.scores(&given, &go()).unwrap().predict();
        assert_eq!(
            prediction.labels(),
            &moons.field(column).unwrap().to_labels(),
            "{column}"
        );
    }
}

#[test]
fn added_edges_wreck_dijkstra_on_the_papers_disc_and_spare_p_eikonal() {
    let disc = peikonal::cloud::Shape::Disc.sample(20_000, 0.0, 0).unwrap();
    let clean = ball_graph(&disc, 0.05, Kernel::Uniform);
    let rim = Sources::at(
        (0..disc.len()).filter(|&point| distance(disc.point(point), &[0.0, 0.0]) >= 0.95),
    );
    for seed in 0..3 {
        let corrupted = clean
            .with_added_edges(&random_edges(disc.len(), 200, seed), 1.0)
            .unwrap();
        let change =
            |method| solve(&clean, method, &rim).relative_change(&solve(&corrupted, method, &rim));
        assert!(change(Method::Dijkstra(EdgeCost::InverseWeight)) > 0.4);
        assert!((1e-4..0.03).contains(&change(Method::PEikonal(1.0))));
    }
}

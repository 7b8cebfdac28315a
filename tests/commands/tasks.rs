//! Each of the library's one-call tasks gives exactly what its command writes.

use super::Desk;
use peikonal::cloud::{Features, Labels, Shape};
use peikonal::graph::{EdgeRule, Estimator};
use peikonal::io::{self, Dataset, ReadOptions};
use peikonal::solve::{EdgeCost, Method};
use peikonal::*;

const DIJKSTRA: Method = Method::Dijkstra(EdgeCost::InverseWeight);

fn desk() -> Desk {
    let desk = Desk::new();
    desk.copy_in("assets/swiss-roll.ply", "roll.ply");
    desk.copy_in("assets/two-moons.csv", "moons.csv");
    desk
}

fn read(desk: &Desk, name: &str) -> Dataset {
    io::read(desk.path(name), &ReadOptions::default(), &Progress::new()).unwrap()
}

fn written(desk: &Desk, command: &str, column: &str) -> Vec<f64> {
    desk.run(&format!("{command} -o out.csv"));
    desk.column("out.csv", column)
}

fn written_labels(desk: &Desk, command: &str) -> Labels {
    desk.run(&format!("{command} -o out.csv"));
    let table = read(desk, "out.csv");
    table.cloud().field("label").unwrap().to_labels()
}

#[test]
fn distances_equal_the_commands() {
    let desk = desk();
    let roll = read(&desk, "roll.ply").cloud().points();
    let find = |origin: Origin, options: &DistanceOptions| {
        let found = find_distances(roll.view(), origin, options, &Progress::new());
        found.unwrap().values().to_vec()
    };
    let mut options = DistanceOptions::default();
    let command = "distance roll.ply --source 7,3";
    assert!(find([7, 3].into(), &options) == written(&desk, command, "p_eikonal"));
    assert!(find(Origin::Rim, &options) == written(&desk, "distance roll.ply --rim", "p_eikonal"));

    options.method = DIJKSTRA;
    options.alpha = 1.0;
    options.cut_suspects = true;
    options.setup.graph.rule = Some(EdgeRule::Epsilon(0.7));
    options.setup.graph.until_connected = true;
    options.setup.density.estimator = Estimator::Degree;
    options.setup.corruption.edges = 9;
    options.setup.seed = 4;
    let command = "distance roll.ply --source 7 --source-radius 2 --alpha 1 --cut-suspects \
                   --epsilon 0.7 --connect --density degree --corrupt 9 --seed 4";
    let origin = Origin::WithRadius(vec![7], 2.0);
    assert!(find(origin, &options) == written(&desk, command, "dijkstra"));
}

#[test]
fn an_evenly_sampled_cloud_gets_the_graph_of_a_shape() {
    let dome = Shape::HalfSphere.sample(2500, 0.0, 0).unwrap();
    let mut options = DistanceOptions::default();
    options.setup.graph.evenly_sampled = true;
    let found = find_distances(&dome, 0, &options, &Progress::new()).unwrap();
    let command = "distance shape:half-sphere --points 2500 --noise 0 --source 0";
    assert!(found.values() == written(&Desk::new(), command, "p_eikonal"));
}

#[test]
fn lengths_equal_the_commands() {
    let desk = desk();
    let roll = read(&desk, "roll.ply");
    let command = "distance roll.ply --source 5 --units length";
    let mut options = LengthOptions::default();
    let found = find_lengths(roll.cloud(), 5, &options, &Progress::new()).unwrap();
    assert!(found.values() == written(&desk, command, "p_eikonal"));

    options.method = DIJKSTRA;
    let found = find_lengths(roll.cloud(), 5, &options, &Progress::new()).unwrap();
    assert!(found.values() == desk.column("out.csv", "dijkstra"));
}

#[test]
fn depth_equals_the_commands() {
    let desk = desk();
    let moons = read(&desk, "moons.csv");
    let mut options = DepthOptions::default();
    let found = find_depth(moons.cloud(), &options, &Progress::new()).unwrap();
    let report = desk.run("depth moons.csv -o out.csv");
    assert!(found.values() == desk.column("out.csv", "depth"));
    assert_eq!(report["median"], found.median());

    options.classes = Some(moons.cloud().field("class").unwrap().to_labels());
    options.setup.features = Features::Pca;
    let found = find_depth(moons.cloud(), &options, &Progress::new()).unwrap();
    let report = desk.run("depth moons.csv --by class --features pca --outliers 0.1 -o out.csv");
    assert!(found.values() == desk.column("out.csv", "depth"));
    assert_eq!(report["median"], found.median());
    let marks: Vec<f64> = found
        .outliers(0.1)
        .unwrap()
        .into_iter()
        .map(f64::from)
        .collect();
    assert!(marks == desk.column("out.csv", "outlier"));
}

#[test]
fn labels_equal_the_commands() {
    let desk = desk();
    let moons = read(&desk, "moons.csv");
    let mut names = vec![""; moons.cloud().len()];
    names[0] = "a";
    names[1] = "b";
    std::fs::write(desk.path("given.csv"), "index,label\n0,a\n1,b\n").unwrap();
    let given = Labels::from_names(names);
    let cases = [
        ("", LabelMethod::PEikonal(1.0), None),
        (
            "--priors equal",
            LabelMethod::PEikonal(1.0),
            Some(Priors::Equal),
        ),
        ("--method dijkstra", LabelMethod::Dijkstra(None), None),
        (
            "--method poisson --priors 0.3,0.7",
            LabelMethod::Poisson,
            Some(Priors::Shares(vec![0.3, 0.7])),
        ),
    ];
    for (flags, method, priors) in cases {
        let mut options = LabelOptions::default();
        if !flags.is_empty() {
            options.method = method;
            options.priors = priors;
        }
        let found = find_labels(moons.cloud(), &given, &options, &Progress::new()).unwrap();
        let command = format!("classify moons.csv --labels given.csv {flags}");
        assert!(
            *found.labels() == written_labels(&desk, &command),
            "{flags}"
        );
    }
}

#[test]
fn a_files_own_edges_are_used_as_the_command_uses_them() {
    let desk = Desk::with(&[("net.csv", "from,to,weight\n0,1,2\n1,2,4\n0,2,1\n2,3,1\n")]);
    let network = read(&desk, "net.csv");
    let expected = written(&desk, "distance net.csv --source 0", "p_eikonal");
    let options = DistanceOptions::default();
    let progress = Progress::new();
    let found = find_distances(&network, 0, &options, &progress).unwrap();
    assert_eq!(found.values(), expected);
    let graph = network.graph(&progress).unwrap().unwrap();
    let found = find_distances(&graph, 0, &options, &progress).unwrap();
    assert_eq!(found.values(), expected);
}

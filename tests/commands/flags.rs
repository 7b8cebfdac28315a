//! The options for input, graphs and measuring each have their effect.

use crate::desk::csv_header;
use crate::{Desk, number};
use serde_json::json;

/// Each gap is as long as all before it.
const SPREADING_LINE: &str = "x,y\n0,0\n1,0\n2,0\n4,0\n8,0\n";

fn points_in(desk: &Desk, file: &str) -> Vec<glam::DVec3> {
    let [x, y, z] = ["x", "y", "z"].map(|axis| desk.column(file, axis));
    (0..x.len())
        .map(|row| glam::dvec3(x[row], y[row], z[row]))
        .collect()
}

#[test]
fn version_is_the_packages() {
    let expected = concat!("peikonal ", env!("CARGO_PKG_VERSION"));
    assert_eq!(Desk::new().printed("--version").trim(), expected);
}

#[test]
fn noise_is_the_deviation_from_the_shape() {
    let desk = Desk::new();
    for noise in [0.0, 0.05] {
        desk.run(&format!(
            "generate shape:half-sphere --points 2000 --noise {noise} -o out.csv"
        ));
        let points = points_in(&desk, "out.csv");
        let squares = points.iter().map(|point| (point.length() - 1.0).powi(2));
        let deviation = (squares.sum::<f64>() / 2000.0).sqrt();
        assert!((deviation - noise).abs() < 0.005, "{deviation} for {noise}");
    }
}

#[test]
fn strays_follow_the_shape_and_lie_off_it() {
    let desk = Desk::new();
    desk.run("generate shape:half-sphere --points 100 --strays 7 -o out.csv");
    let points = points_in(&desk, "out.csv");
    assert_eq!(points.len(), 107);
    for (row, point) in points.iter().enumerate() {
        let is_on_the_shape = (point.length() - 1.0).abs() < 1e-9;
        assert_eq!(is_on_the_shape, row < 100, "row {row}");
    }
}

#[test]
fn seed_draws_another_shape_and_other_edges() {
    let desk = Desk::new();
    desk.run("generate shape:disc --points 200 -o disc.csv");
    let calls = [
        "generate shape:disc --points 200",
        "distance disc.csv --source 0 --corrupt 5",
    ];
    for call in calls {
        let written_with = |seed: u64| {
            desk.run(&format!("{call} --seed {seed} -o out.csv"));
            desk.text("out.csv")
        };
        assert!(written_with(1) == written_with(1), "{call}");
        assert!(written_with(1) != written_with(2), "{call}");
    }
}

#[test]
fn separator_may_be_one_that_is_never_guessed() {
    let desk = Desk::with(&[("in.txt", "a@b\n1@2\n3@6\n")]);
    assert!(!desk.output("info in.txt").status.success());
    let info = desk.run("info in.txt --separator @");
    assert_eq!(info["centroid"], json!([2.0, 4.0]));
}

#[test]
fn decimal_settles_an_ambiguous_mark() {
    let desk = Desk::with(&[("in.csv", "x;y\n1,234;2,500\n3,125;4,000\n")]);
    let least = |mark: &str| desk.run(&format!("info in.csv --decimal {mark}"))["min"].take();
    assert_eq!(least("comma"), json!([1.234, 2.5]));
    assert_eq!(least("point"), json!([1234.0, 2500.0]));
}

#[test]
fn header_says_whether_the_first_line_is_a_point() {
    let desk = Desk::with(&[("in.csv", "0,1,2\n5,6,7\n8,9,3\n")]);
    assert_eq!(desk.run("info in.csv --header yes")["points"], 2);
    assert_eq!(desk.run("info in.csv --header no")["points"], 3);
}

#[test]
fn encoding_says_what_the_bytes_spell() {
    let desk = Desk::new();
    desk.write("in.csv", b"x,y,label\n1,2,\xe1\n3,4,\xe2\n");
    let classes =
        |name: &str| desk.run(&format!("info in.csv --encoding {name}"))["classes"].take();
    assert_eq!(classes("windows-1251"), json!(["б", "в"]));
    assert_eq!(classes("windows-1253"), json!(["α", "β"]));
}

#[test]
fn truth_names_the_column_to_judge_by() {
    let table = "x,y,given,near,far\n0,0,a,a,a\n1,0,,a,b\n8,0,,b,a\n9,0,b,b,b\n";
    let desk = Desk::with(&[("in.csv", table)]);
    let classify = "classify in.csv --labels given --epsilon 2";
    assert_eq!(
        desk.run(&format!("{classify} --truth near"))["accuracy"],
        100.0
    );
    assert_eq!(
        desk.run(&format!("{classify} --truth far"))["accuracy"],
        0.0
    );
}

#[test]
fn connect_joins_the_pieces() {
    let desk = Desk::new();
    let sparse = "distance shape:disc --points 500 --epsilon 0.05 --source 0";
    assert!(number(&desk.run(sparse)["components"]) > 10.0);
    let joined = desk.run(&format!("{sparse} --connect"));
    assert_eq!(joined["components"], 1);
    assert_eq!(joined["unreachable"], 0);
}

#[test]
fn the_angular_metric_joins_points_in_one_direction() {
    let desk = Desk::with(&[("in.csv", "x,y\n1,0\n50,1\n1,0.4\n")]);
    let distances = |metric: &str| {
        desk.run(&format!(
            "distance in.csv --source 0 --epsilon 0.3 --metric {metric} -o u.csv"
        ));
        desk.column("u.csv", "dijkstra")
    };
    assert_eq!(distances("euclidean"), [0.0, f64::INFINITY, f64::INFINITY]);
    assert_eq!(distances("angular"), [0.0, 1.0, f64::INFINITY]);
}

#[test]
fn density_k_chooses_the_neighbour_whose_distance_is_the_cost() {
    let desk = Desk::with(&[("in.csv", SPREADING_LINE)]);
    let line = "distance in.csv --source 0 --epsilon 8 --alpha 1 -o u.csv";
    // Every point is one step from the source, which costs d_k over the largest d_k.
    let cases = [(1, [1.0, 1.0, 2.0, 4.0]), (2, [1.0, 2.0, 3.0, 6.0])];
    for (k, reaches) in cases {
        desk.run(&format!("{line} --density-k {k}"));
        let costs = desk.column("u.csv", "dijkstra");
        for (cost, reach) in costs[1..].iter().zip(reaches) {
            assert!(
                (cost - reach / reaches[3]).abs() < 1e-12,
                "k = {k}: {costs:?}"
            );
        }
    }
}

#[test]
fn corrupt_weight_is_the_weight_of_an_added_edge() {
    let desk = Desk::with(&[("in.csv", "x,y\n0,0\n9,0\n")]);
    desk.run("distance in.csv --source 0 --epsilon 1 --corrupt 1 --corrupt-weight 4 -o u.csv");
    assert_eq!(desk.column("u.csv", "p_eikonal"), [0.0, 0.25]);
    assert_eq!(desk.column("u.csv", "dijkstra"), [0.0, 0.25]);
}

#[test]
fn source_radius_adds_the_points_within_it() {
    let desk = Desk::with(&[("in.csv", SPREADING_LINE)]);
    let report = desk.run("distance in.csv --source 2 --source-radius 1.5 --epsilon 4 -o u.csv");
    assert_eq!(report["sources"], 2);
    assert_eq!(desk.column("u.csv", "dijkstra"), [1.0, 0.0, 0.0, 1.0, 2.0]);
}

#[test]
fn rim_makes_sources_of_the_points_near_the_edge() {
    let desk = Desk::new();
    desk.run("distance shape:disc --points 500 --epsilon 0.2 --rim -o u.csv");
    let [x, y, u] = ["x", "y", "dijkstra"].map(|name| desk.column("u.csv", name));
    for (row, &u) in u.iter().enumerate() {
        assert_eq!(u == 0.0, x[row].hypot(y[row]) >= 0.8, "row {row}");
    }
}

#[test]
fn units_of_length_are_the_files_own() {
    let desk = Desk::with(&[("in.csv", SPREADING_LINE)]);
    let distances = |units: &str| {
        desk.run(&format!(
            "distance in.csv --source 0 --epsilon 4 --units {units} -o u.csv"
        ));
        desk.column("u.csv", "dijkstra")
    };
    assert_eq!(distances("graph"), [0.0, 1.0, 1.0, 1.0, 2.0]);
    assert_eq!(distances("length"), [0.0, 1.0, 2.0, 4.0, 8.0]);
}

#[test]
fn dimension_replaces_the_estimate() {
    let desk = Desk::new();
    let lengths = "distance shape:half-sphere --points 2000 --source 0 --units length";
    let estimated = desk.run(lengths);
    let told = desk.run(&format!("{lengths} --dimension 1"));
    assert_eq!(estimated["dimension"], 2);
    assert_eq!(told["dimension"], 1);
    assert_ne!(
        told["mean_error"]["p_eikonal"],
        estimated["mean_error"]["p_eikonal"]
    );
}

const CORRUPTED_ROLL: &str =
    "distance shape:swiss-roll --points 3000 --epsilon 4 --source 0 --corrupt 8";

#[test]
fn suspects_lists_the_added_edges() {
    let desk = Desk::new();
    let report = desk.run(&format!("{CORRUPTED_ROLL} --suspects found.csv -o u.csv"));
    let points = points_in(&desk, "u.csv");
    let from = desk.column("found.csv", "from");
    let to = desk.column("found.csv", "to");
    assert_eq!(report["suspects"], from.len());
    assert!((5..=8).contains(&from.len()), "{from:?}");
    for (from, to) in from.into_iter().zip(to) {
        let length = points[from as usize].distance(points[to as usize]);
        assert!(length > 4.0, "only an added edge is longer than ε");
    }
}

#[test]
fn cut_suspects_undoes_the_added_edges() {
    let desk = Desk::new();
    let change = |flag: &str| {
        let report = desk.run(&format!("{CORRUPTED_ROLL} {flag}"));
        number(&report["relative_change"]["dijkstra"])
    };
    assert!(change("") > 0.1);
    assert!(change("--cut-suspects") < 0.01);
}

#[test]
fn three_medians_are_those_of_three_alphas() {
    let desk = Desk::new();
    let depth = "depth shape:mixture --points 400 --knn 10 --candidates all";
    let others = desk.run(&format!("{depth} --three-medians"))["other_medians"].take();
    for (place, alpha) in [-1.0, 0.0, 1.0].into_iter().enumerate() {
        let alone = desk.run(&format!("{depth} --alpha {alpha}"));
        assert_eq!(others[place]["alpha"], alpha);
        assert_eq!(others[place]["medians"][0], alone["median"]);
    }
    assert_ne!(others[0]["medians"], others[2]["medians"]);
}

#[test]
fn tab_chooses_what_a_figure_computes() {
    let desk = Desk::new();
    let results = [
        ("compare", "p_eikonal"),
        ("depth", "depth"),
        ("classify", "label"),
    ];
    for (tab, result) in results {
        desk.run(&format!(
            "figure shape:two-moons --points 200 --tab {tab} -o out.csv"
        ));
        let columns = csv_header(&desk.path("out.csv"));
        assert_eq!(columns[..4], ["index", "x", "y", result]);
    }
}

//! Lists of edges and tables of distances, opened directly.

use crate::desk::{Desk, csv_column, number};
use crate::groups::{joined, table, warns_of};
use peikonal::{DepthOptions, LabelOptions, Progress, io};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

const ROADS: &str = "0,1,100\n1,2,100\n0,2,900\n2,3,50\n0,1,400\n3,4,0\n";

fn distances(desk: &Desk, call: &str, method: &str) -> Vec<f64> {
    desk.run(&format!("distance {call} -o out.csv"));
    let rounded = |value: &f64| (value * 1e6).round() / 1e6;
    desk.column("out.csv", method).iter().map(rounded).collect()
}

#[test]
fn a_column_named_for_a_cost_is_one_under_each_usual_header() {
    let headers = [
        "source,target,length",
        "u,v,Distance (km)",
        "from_id,to_id,travel_time",
        "node_a,node_b,cost",
    ];
    for header in headers {
        let desk = Desk::with(&[("in.csv", &format!("{header}\n{ROADS}"))]);
        let expected = [0.0, 100.0, 200.0, 250.0, 250.0];
        assert_eq!(
            distances(&desk, "in.csv --source 0", "dijkstra"),
            expected,
            "{header}"
        );
        assert_eq!(
            distances(&desk, "in.csv --source 0 --units length", "p_eikonal"),
            expected
        );
        assert!(warns_of(&desk.run("info in.csv"), "each edge's cost"));
        assert_eq!(
            distances(
                &desk,
                "in.csv --source 0 --edge-values strengths",
                "dijkstra"
            )[1],
            0.002
        );
    }
}

#[test]
fn edges_that_are_listed_once_run_as_their_header_says() {
    let desk = Desk::with(&[
        ("directed.csv", &format!("from,to,length\n{ROADS}")),
        ("plain.csv", &format!("u,v,length\n{ROADS}")),
        ("wind.csv", "u,v,w\n0.5,1,2\n1,0.5,3\n"),
    ]);
    let back = |call: &str| distances(&desk, &format!("{call} --source 3"), "dijkstra")[0];
    assert_eq!(
        [back("directed.csv"), back("plain.csv")],
        [f64::INFINITY, 250.0]
    );
    assert_eq!(
        [
            back("directed.csv --undirected yes"),
            back("plain.csv --undirected no")
        ],
        [250.0, f64::INFINITY]
    );
    assert!(warns_of(&desk.run("info directed.csv"), "--undirected yes"));
    assert_eq!(desk.run("info wind.csv")["dimensions"], 3);
}

#[test]
fn unused_numbers_are_no_pieces_and_huge_ones_keep_their_digits() {
    let desk = Desk::with(&[
        ("small.csv", "from,to\n1,2\n2,1\n2,4\n4,2\n"),
        ("huge.csv", "u,v\n7,11000000001\n11000000001,11000000003\n"),
        (
            "longer.csv",
            "u,v\n1234567890123456789,1234567890123456788\n1234567890123456788,5\n",
        ),
        ("labels.txt", "a\n\nb\n"),
    ]);
    let report = desk.run("distance small.csv --source 1");
    assert!(report["components"] == 1 && report["warnings"].as_array().unwrap().is_empty());
    assert_eq!(
        distances(&desk, "small.csv --source 1", "dijkstra"),
        [f64::INFINITY, 0.0, 1.0, f64::INFINITY, 2.0]
    );
    desk.fails(
        "distance small.csv --source 0",
        1,
        "no edge of small.csv uses",
    );
    assert_eq!(
        distances(&desk, "huge.csv --source 11000000003", "dijkstra"),
        [2.0, 1.0, 0.0]
    );
    assert_eq!(
        csv_column(&desk.path("out.csv"), "index"),
        ["7", "11000000001", "11000000003"]
    );
    assert_eq!(
        desk.run("classify huge.csv --labels labels.txt")["labelled"],
        2
    );
    assert_eq!(
        desk.run("distance longer.csv --source 1234567890123456789")["points"],
        3
    );
}

#[test]
fn named_nodes_are_sources_and_are_written_and_lie_on_a_cloud() {
    let desk = Desk::with(&[
        ("in.csv", "source,target,km\nOslo,NA,2\nNA,Bern,3\n"),
        ("towns.csv", "town,x,y\nNA,0,0\nBern,1,0\nOslo,0,1\n"),
    ]);
    assert_eq!(
        distances(&desk, "in.csv --source Oslo --keep-columns", "dijkstra"),
        [5.0, 2.0, 0.0]
    );
    assert_eq!(
        csv_column(&desk.path("out.csv"), "name"),
        ["Bern", "NA", "Oslo"]
    );
    assert_eq!(
        distances(&desk, "towns.csv --edges in.csv --source Oslo", "dijkstra"),
        [2.0, 5.0, 0.0]
    );
}

fn square(len: usize, entry: impl Fn(usize, usize) -> String) -> String {
    let names: Vec<String> = (0..len).map(|row| format!("s{row}")).collect();
    let line = |row: usize| {
        format!(
            "{},{}\n",
            names[row],
            Vec::from_iter((0..len).map(|column| entry(row, column))).join(",")
        )
    };
    format!(
        ",{}\n{}",
        names.join(","),
        String::from_iter((0..len).map(line))
    )
}

#[test]
fn a_square_table_is_distances_or_a_network() {
    let chord = |a: usize, b: usize| (2.0 * (0.025 * a.abs_diff(b) as f64).sin()).to_string();
    let desk = Desk::with(&[
        ("whole.csv", &square(90, chord)),
        (
            "lower.csv",
            &square(90, |a, b| if a > b { chord(a, b) } else { String::new() }),
        ),
        (
            "chain.csv",
            &square(9, |a, b| u8::from(a.abs_diff(b) == 1).to_string()),
        ),
    ]);
    for file in ["whole.csv", "lower.csv"] {
        for method in ["dijkstra", "p_eikonal"] {
            let arc = distances(&desk, &format!("{file} --source s0 --units length"), method)[89];
            assert!((arc / 4.45 - 1.0).abs() < 0.03, "{file} {method}: {arc}");
        }
    }
    let corrupted = desk.run("distance whole.csv --source 0 --units length --corrupt 3");
    let change = |method: &str| number(&corrupted["relative_change"][method]);
    assert!(change("p_eikonal") < change("dijkstra"));
    assert_eq!(
        desk.run("outliers whole.csv --remove outliers:0.1")["points"],
        81
    );
    assert_eq!(distances(&desk, "chain.csv --source 0", "dijkstra")[8], 8.0);
    assert_eq!(desk.run("info whole.csv --columns 2-91")["dimensions"], 90);
}

#[test]
fn each_remedy_for_pieces_gives_one_piece() {
    let far_apart =
        |row: usize| format!("{},{}\n", (row % 3 * 1000 + row / 60) as f64, row / 3 % 20);
    let two_groups =
        |a: usize, b: usize| (a.abs_diff(b) + 1000 * usize::from(a / 30 != b / 30)).to_string();
    let desk = Desk::with(&[
        (
            "clusters.csv",
            &format!("x,y\n{}", String::from_iter((0..1500).map(far_apart))),
        ),
        ("wide.csv", &table("a,b,c,d", |_, values| joined(values))),
        ("distances.csv", &square(60, two_groups)),
        ("network.csv", "u,v\n0,1\n1,2\n3,4\n"),
    ]);
    let calls = [
        "clusters.csv",
        "clusters.csv --epsilon 0.5",
        "clusters.csv --units length",
        "wide.csv --knn 10",
        "distances.csv",
        "network.csv",
    ];
    for call in calls {
        let remedy = if call == "network.csv" {
            "--keep piece:largest"
        } else {
            "--connect"
        };
        assert!(
            warns_of(&desk.run(&format!("distance {call} --source 0")), remedy),
            "{call}"
        );
        let mended = desk.run(&format!("distance {call} --source 0 {remedy}"));
        assert!(
            mended["components"] == 1 && mended["unreachable"] == 0,
            "{call}: {mended}"
        );
    }
}

#[test]
fn among_hubs_the_defaults_label_far_better_than_those_for_clouds() {
    let mut random = Pcg64::seed_from_u64(3);
    let mut edges = String::from("u,v\n");
    for edge in 0..4000 {
        // Even and odd nodes are the two communities, and low numbers are hubs.
        let mut node =
            |side: usize| 2 * (300.0 * random.random::<f64>().powi(3)) as usize + side % 2;
        edges += &format!(
            "{},{}\n",
            node(edge),
            node(edge + usize::from(edge % 11 == 0))
        );
    }
    let truth: String = (0..600)
        .map(|node| format!("{node},{}\n", ["even", "odd"][node % 2]))
        .collect();
    let desk = Desk::with(&[
        ("in.csv", &edges),
        ("truth.csv", &format!("node,label\n{truth}")),
    ]);
    let accuracy = |options: &str| {
        let call = format!(
            "trials in.csv --undirected yes --truth truth.csv --per-class 1 --trials 20 --method p-eikonal {options}"
        );
        number(&desk.run(&call)["results"][0]["mean"])
    };
    let [now, as_for_clouds] = [accuracy(""), accuracy("--alpha 1 --centre no")];
    assert!(
        now > 85.0 && now > as_for_clouds + 15.0,
        "{now} and {as_for_clouds}"
    );
    assert!(number(&desk.run("depth in.csv --undirected yes")["median"]) < 2.0);
    let data = io::read(desk.path("in.csv"), &Default::default(), &Progress::new()).unwrap();
    assert!(LabelOptions::suiting(&data).centred && DepthOptions::suiting(&data).alpha == 0.0);
}

#[test]
fn what_is_said_of_a_file_of_edges_does_not_make_its_points_a_network() {
    let points = "a,b\n0.5,1.5\n2.5,3.1\n4.2,1.1\n";
    let desk = Desk::with(&[
        ("points.csv", points),
        ("edges.csv", "u,v,length\n0,1,4\n1,2,4\n"),
    ]);
    desk.run("distance points.csv --edges edges.csv --undirected yes --source 2 -o out.csv");
    assert_eq!(desk.column("out.csv", "dijkstra"), [8.0, 4.0, 0.0]);
    // Before version 3 such edges ran one way, and their values were strengths.
    let old = r#"{"peikonal_scene": 2, "scene": {"data": {"input": {"file": {"path": "points.csv"}}},
        "graph": {"connect": {"edges": {"path": "edges.csv"}}}, "compare": {"ball": "none"}}}"#;
    desk.write("old.peikonal", old);
    desk.run("distance old.peikonal --source 1 -o out.csv");
    assert_eq!(
        desk.column("out.csv", "dijkstra"),
        [f64::INFINITY, 0.0, 0.25]
    );
}

#[test]
fn lists_from_networkx_konect_and_snap_run_both_ways() {
    let desk = Desk::with(&[
        ("plain.edgelist", "0 1 4\n1 2 4\n"),
        (
            "data.txt",
            "0 1 {'weight': 4, 'colour': 'red, dark'}\n1 2 {'weight': np.float64(4.0)}\n",
        ),
        ("commas.csv", "0,1,{'weight': 4}\n1,2,{'weight': 4}\n"),
        ("out.konect", "% sym posweighted\n% 2 3 3\n0 1 4\n1 2 4\n"),
        (
            "snap.txt",
            "# Undirected graph: a.txt\n# FromNodeId\tToNodeId\tWeight\n0\t1\t4\n1\t2\t4\n",
        ),
    ]);
    for file in [
        "plain.edgelist",
        "data.txt",
        "commas.csv",
        "out.konect",
        "snap.txt",
    ] {
        desk.run(&format!("distance {file} --source 2 -o o.csv"));
        assert_eq!(desk.column("o.csv", "dijkstra"), [0.5, 0.25, 0.0], "{file}");
    }
    let scene = r#"{"peikonal_scene": 4, "scene": {"data": {"input": {"file": {"path": "plain.edgelist"}}}}}"#;
    desk.write("old.peikonal", scene);
    assert_eq!(
        desk.run("distance old.peikonal --source 2")["unreachable"],
        2
    );
}

#[test]
fn nodes_that_one_way_edges_do_not_reach_are_not_called_connected() {
    let desk = Desk::with(&[("out.konect", "% asym unweighted\n1 2\n2 3\n")]);
    let output = desk.output("distance out.konect --source 3");
    let [report, warnings] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(
        !report.contains("connected") && report.contains("run one way"),
        "{report}"
    );
    assert!(
        warnings.contains("2 points along the edges, some of which run one way"),
        "{warnings}"
    );
}

#[test]
fn two_sets_of_nodes_stay_apart_and_a_weighted_list_of_no_name_is_suspected() {
    let list = String::from_iter((1..20).map(|node| format!("{} {node} 2.5\n", node / 4)));
    let desk = Desk::with(&[
        ("out.bip", "% bip unweighted\n1 1\n2 1\n2 2\n"),
        ("list.txt", &list),
    ]);
    desk.run("distance out.bip --source 1 -o o.csv");
    assert_eq!(desk.column("o.csv", "dijkstra")[1..], [0.0, 2.0, 1.0, 3.0]);
    assert!(
        desk.run("info list.txt")["warnings"]
            .to_string()
            .contains("if they are edges")
    );
}

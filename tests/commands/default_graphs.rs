//! The graph that is chosen needs no warning, and is robust.

use crate::groups::{joined, table, warns_of};
use crate::{Desk, number};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::json;

const SHAPES: &str =
    "swiss-roll helix half-sphere horseshoe disc ring two-moons crescent gaussian mixture";

#[test]
fn no_bundled_file_or_shape_warns_about_its_own_graph() {
    let desk = Desk::new();
    desk.copy_in("assets/swiss-roll.ply", "roll.ply");
    desk.copy_in("assets/two-moons.csv", "moons.csv");
    let mut inputs = Vec::from_iter(SHAPES.split(' ').map(|shape| format!("shape:{shape}")));
    inputs.extend(["roll.ply", "moons.csv"].map(str::to_owned));
    let mut calls = Vec::from_iter(
        inputs
            .iter()
            .map(|input| format!("distance {input} --source 0 --corrupt 20")),
    );
    for input in ["roll.ply", "moons.csv", "shape:helix"] {
        calls.push(format!("depth {input} --candidates 0.002"));
    }
    for input in ["moons.csv", "shape:two-moons", "shape:mixture"] {
        calls.push(format!("classify {input} --per-class 1"));
    }
    for call in calls {
        assert_eq!(desk.run(&call)["warnings"], json!([]), "{call}");
    }
}

#[test]
fn a_long_wide_table_of_any_size_withstands_wrong_edges() {
    let mut random = Pcg64::seed_from_u64(2);
    for rows in [400, 900, 1100, 3000] {
        // A noisy arc in twelve columns, as cells along a trajectory are.
        let mut text = Vec::from_iter((1..=12).map(|column| format!("PC{column}"))).join(",");
        for row in 0..rows {
            let along = 3.0 * f64::from(row) / f64::from(rows);
            let cell =
                |column: u32| (along + f64::from(column)).sin() + 0.4 * random.random::<f64>();
            text += &format!(
                "\n{}",
                Vec::from_iter((0..12).map(cell).map(|value| value.to_string())).join(",")
            );
        }
        let report =
            Desk::with(&[("in.csv", &text)]).run("distance in.csv --source 0 --corrupt 50");
        let [dijkstra, p_eikonal] =
            ["dijkstra", "p_eikonal"].map(|key| number(&report["relative_change"][key]));
        assert_eq!(report["warnings"], json!([]), "{rows}");
        assert!(
            p_eikonal < 0.01 && dijkstra > 20.0 * p_eikonal,
            "{rows}: {report}"
        );
    }
}

#[test]
fn a_tables_clusters_are_bridged_but_not_for_labels_which_say_when_one_has_none() {
    let line =
        |row: usize, values| format!("{},{}", joined(values), ["B", "T"].get(row).unwrap_or(&""));
    let desk = Desk::with(&[("in.csv", &table("a,b,c,d,label", line))]);
    let depth = desk.run("depth in.csv");
    assert!(
        depth["graph"].as_str().unwrap().ends_with("and 2 bridges"),
        "{depth}"
    );
    assert_eq!(depth["warnings"], json!([]));
    assert_eq!(desk.run("distance in.csv --source 0")["unreachable"], 0);

    let labels = desk.run("classify in.csv --labels label");
    assert!(
        labels["components"] == 3 && warns_of(&labels, "--connect"),
        "{labels}"
    );
}

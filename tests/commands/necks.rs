//! What the commands say and do about necks.

use super::{Desk, number};
use rand::{RngExt, SeedableRng};
use serde_json::Value;

const SCAN: &str = "shape:horseshoe --points 8000";
const TIP_TO_TIP: &str = "--between-places=-0.5,-0.87,0.28:0.5,-0.87,0.28";
/// Along the top of the tube it is 5.24, and a little less on its inner side.
const ROUND: std::ops::Range<f64> = 3.9..5.24;

fn row_of_the_neck(report: &Value) -> &Value {
    assert_eq!(report["necks"].as_array().unwrap().len(), 1);
    &report["necks"][0]["rows"][0]
}

#[test]
fn a_measurement_through_a_neck_gives_both_lengths_until_it_is_decided() {
    let desk = Desk::new();
    let measure = |more: &str| desk.run(&format!("measure {SCAN} {TIP_TO_TIP} {more}"));
    let undecided = measure("-o table.csv -o paths.svg");
    let found = &undecided["measurements"][0];
    let [through, round] = ["length", "round_necks"].map(|key| number(&found[key]));
    assert!(
        through < 1.5 && ROUND.contains(&round),
        "{through}, {round}"
    );
    assert!((number(&found["p_eikonal"]) / round - 1.0).abs() < 0.02);
    assert_eq!(undecided["doubtful"], true);
    assert_eq!(desk.column("table.csv", "round_necks"), [round]);
    assert!(desk.text("paths.svg").contains("The way round the neck"));
    let place = &undecided["necks"][0]["place"];
    assert!(number(&place[0]).abs() < 0.25 && (number(&place[1]) + 0.87).abs() < 0.05);

    let row = row_of_the_neck(&undecided);
    for (flag, decision, length) in [
        ("--cut-neck", "cut", round),
        ("--real-neck", "real", through),
    ] {
        let decided = measure(&format!("{flag} {row} -o {decision}.peikonal"));
        let reopened = desk.run(&format!("measure {decision}.peikonal"));
        for report in [decided, reopened] {
            let found = &report["measurements"][0];
            assert_eq!(number(&found["length"]), length);
            assert!(found["round_necks"].is_null());
            assert_eq!(report["necks"][0]["decision"], decision);
            assert_eq!(report["doubtful"], false, "{report}");
        }
    }
}

#[test]
fn distances_are_doubtful_while_an_undecided_neck_matters() {
    let desk = Desk::new();
    let distance = |more: &str| {
        desk.run(&format!(
            "distance preset:ghost-bridge --points 8000 {more}"
        ))
    };
    let undecided = distance("");
    assert_eq!(undecided["doubtful"], true);
    assert!(number(&undecided["necks"][0]["saves"]) > 3.0);
    let row = row_of_the_neck(&undecided);
    for decision in [
        format!("--cut-neck {row}"),
        "--cut-necks".to_owned(),
        format!("--real-neck {row}"),
    ] {
        assert_eq!(distance(&decision)["doubtful"], false, "{decision}");
    }
    assert!(distance("--neck-width 0").get("necks").is_none());
    let astray = distance("--cut-neck 3");
    assert!(
        astray["warnings"]
            .to_string()
            .contains("No neck ends at row 3")
    );
}

#[test]
fn a_decision_names_the_files_row_after_cropping() {
    let desk = Desk::new();
    let measure = |more: &str| {
        desk.run(&format!(
            "measure {SCAN} {TIP_TO_TIP} --keep z=-0.1..1 {more}"
        ))
    };
    let row = row_of_the_neck(&measure("")).clone();
    // Every four-hundredth row is a ghost.
    assert_eq!(number(&row) % 400.0, 399.0);
    let cut = measure(&format!("--cut-neck {row}"));
    assert!(ROUND.contains(&number(&cut["measurements"][0]["length"])));
}

#[test]
fn a_false_link_among_lengths_is_gone_round_and_a_long_road_is_not() {
    let [along, across] = [60, 12];
    let mut table = "u,v,length\n".to_owned();
    for point in 0..(along - 1) * across {
        table += &format!("{point},{},1\n", point + across);
        if (point + 1) % across != 0 {
            table += &format!(
                "{point},{},1\n{point},{},1.5\n",
                point + 1,
                point + across + 1
            );
        }
    }
    let far = 50 * across;
    let network = |length: u32| {
        let desk = Desk::with(&[("roads.csv", &format!("{table}0,{far},{length}\n"))]);
        let report = desk.run("distance roads.csv --source 0 --units length -o u.csv");
        let lengths =
            ["dijkstra", "p_eikonal"].map(|method| desk.column("u.csv", method)[far].round());
        (lengths, report["doubtful"] == true)
    };
    assert_eq!(network(1), ([1.0, 50.0], true));
    assert_eq!(network(40), ([40.0, 40.0], false));
}

#[test]
fn streets_with_many_gaps_have_no_neck() {
    let side = 80;
    let mut random = rand_pcg::Pcg64::seed_from_u64(1);
    let mut table = "u,v,length\n0,1,1\n1,81,1\n".to_owned();
    for corner in (0..side * (side - 1)).filter(|corner| (corner + 1) % side != 0) {
        for next in [corner + 1, corner + side] {
            if random.random_bool(0.75) {
                table += &format!("{corner},{next},{}\n", random.random_range(0.8..1.2));
            }
        }
    }
    let desk = Desk::with(&[("streets.csv", &table)]);
    let report = desk.run("distance streets.csv --source 0 --units length");
    assert!(number(&report["unreachable"]) < 200.0);
    assert_eq!(report["necks"], serde_json::json!([]));
}

//! The studies bear out the theory.

use crate::{Desk, number};
use serde_json::Value;

const DISC: &str = "shape:disc --points 3000 --rim --corrupt 50";

fn rows_of(mut report: Value) -> Vec<Value> {
    serde_json::from_value(report["results"].take()).unwrap()
}

#[test]
fn added_edges_change_p_eikonal_by_less_than_the_bound() {
    let line = format!("study robustness {DISC} --repeats 2 -o out.csv -o out.svg");
    let mut rows = rows_of(Desk::new().run(&line));
    rows.retain(|row| row["method"] == "p-eikonal");
    // Three values of p, at 1, 2, 5, 10, 20 and 50 edges.
    assert_eq!(rows.len(), 3 * 6);
    for row in rows {
        let mean = number(&row["relative_change"]);
        let worst = number(&row["worst_change"]);
        let bound = number(&row["bound"]);
        assert!(0.0 < mean && mean < worst, "{row}");
        assert!(worst <= bound + 1e-12 && bound < 1.0, "{row}");
        assert!(number(&row["std"]) > 0.0, "the seeds should differ: {row}");
    }
}

/// The two distances, without added edges and with them, from which a study's row is made.
fn clean_and_corrupted(desk: &Desk, column: &str) -> [Vec<f64>; 2] {
    desk.run("distance shape:disc --points 3000 --rim -o clean.csv");
    desk.run(&format!("distance {DISC} -o corrupted.csv"));
    ["clean.csv", "corrupted.csv"].map(|file| desk.column(file, column))
}

#[test]
fn the_robustness_table_holds_the_changes_that_distance_gives() {
    let desk = Desk::new();
    let rows = rows_of(desk.run(&format!("study robustness {DISC} --repeats 1")));
    let [.., dijkstra, p_of_1, _, _] = &rows[..] else {
        panic!("the table should end with Dijkstra and three values of p");
    };
    for (row, column) in [(dijkstra, "dijkstra"), (p_of_1, "p_eikonal")] {
        let [clean, corrupted] = clean_and_corrupted(&desk, column);
        let mut total_change = 0.0;
        let mut worst: f64 = 0.0;
        for (&before, after) in clean.iter().zip(corrupted) {
            total_change += before - after;
            if before > 0.0 {
                worst = worst.max((before - after) / before);
            }
        }
        let mean = total_change / clean.iter().sum::<f64>();
        assert!(
            (number(&row["relative_change"]) - mean).abs() < 1e-9,
            "{row}"
        );
        assert!((number(&row["worst_change"]) - worst).abs() < 1e-9, "{row}");
    }
    assert!(number(&dijkstra["relative_change"]) > 0.1);
    assert!(number(&p_of_1["relative_change"]) < 0.005);
}

#[test]
fn the_gap_to_dijkstra_closes_as_p_grows() {
    let desk = Desk::new();
    desk.run("study towards-dijkstra shape:disc --points 2000 --knn 12 --alpha 1 -o gap.csv");
    let gaps = desk.column("gap.csv", "relative_gap");
    assert!(gaps.is_sorted_by(|a, b| a > b), "{gaps:?}");
    assert!(gaps[0] > 0.1 && gaps[gaps.len() - 1] < 0.01, "{gaps:?}");
}

#[test]
fn the_error_falls_at_about_the_promised_rate_or_faster() {
    let desk = Desk::new();
    desk.run("study convergence --points 8000 --repeats 3 -o rates.csv");
    let rates = desk.column("rates.csv", "fitted_rate");
    assert!(!rates.is_empty());
    assert!(rates.iter().all(|&rate| rate > 0.4), "{rates:?}");
}

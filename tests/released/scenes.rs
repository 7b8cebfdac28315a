//! Scenes of every format reopen to the numbers that they gave, whatever the defaults have become.

use crate::desk::{Desk, csv_column, csv_header, number};
use crate::{all_recorded, desk_with_scenes, read_json, recorded};
use serde_json::{Value, json};
use std::path::Path;

/// Wide enough for the recording's 11 digits and for sums taken in another order.
const TOLERANCE: f64 = 1e-8;

/// p-eikonal lengths were this much out beside a wrong edge, and now go wholly round it.
const CORRECTED_LENGTHS: f64 = 0.01;
/// Lengths over faces were this much too long, and took more edges.
const CORRECTED_OVER_FACES: f64 = 0.005;
/// These rows of `table.csv` are equal, and had values up to this far apart. Now both have the lower.
const EQUAL_ROWS: [&str; 2] = ["40", "70"];
const CORRECTED_EQUAL_ROWS: f64 = 0.02;
/// What that does to a sum over all rows.
const CORRECTED_SUMS: f64 = 1e-3;
/// A point beside a small detail scored this much more, while that was not counted as surface.
const CORRECTED_SPACINGS: f64 = 0.3;
/// What wrong edges do to lengths, and how many edges are cut to mend that. These may shrink.
const FAULTS_OF_LENGTHS: [&str; 3] = ["relative_change", "mean_error", "suspects"];

fn is_close(now: f64, then: f64, tolerance: f64) -> bool {
    if then.is_infinite() {
        return now == then;
    }
    (now - then).abs() <= tolerance * then.abs().max(1e-3)
}

fn assert_no_larger(now: &Value, then: &Value, place: &str) {
    if let Value::Object(fields) = then {
        for (name, field) in fields {
            assert_no_larger(&now[name], field, &format!("{place}.{name}"));
        }
        return;
    }
    let [now, then] = [now, then].map(|value| value.as_f64().unwrap());
    assert!(
        now <= then * (1.0 + TOLERANCE),
        "{place}: {now}, was {then}"
    );
}

/// `now` may have further keys. `place` names the value in a failure.
fn assert_report_kept(now: &Value, then: &Value, tolerance: f64, place: &str) {
    match then {
        // Where there was no number, one may be added.
        Value::Null => {}
        Value::Object(fields) => {
            for (name, field) in fields {
                assert_report_kept(&now[name], field, tolerance, &format!("{place}.{name}"));
            }
        }
        Value::Array(items) => {
            assert_eq!(now.as_array().map(Vec::len), Some(items.len()), "{place}");
            for (index, item) in items.iter().enumerate() {
                assert_report_kept(&now[index], item, tolerance, &format!("{place}[{index}]"));
            }
        }
        _ => match (now.as_f64(), then.as_f64()) {
            (Some(now), Some(then_number)) if then.is_f64() => {
                assert!(
                    is_close(now, then_number, tolerance),
                    "{place}: {now}, was {then}"
                )
            }
            (Some(now), Some(then)) => assert_eq!(now, then, "{place}"),
            _ => assert_eq!(now, then, "{place}"),
        },
    }
}

fn is_same_cell(now: &str, then: &str, tolerance: f64) -> bool {
    match (now.parse(), then.parse()) {
        (Ok(now), Ok(then)) => is_close(now, then, tolerance),
        _ => now == then,
    }
}

/// `sample` holds some of the rows and columns that `written` must have.
fn assert_rows_kept(
    written: &Path,
    sample: &Path,
    tolerance_at: impl Fn(&str, &str) -> f64,
    call: &str,
) {
    let all_rows = csv_column(written, "index");
    let sampled_rows = csv_column(sample, "index");
    for column in csv_header(sample) {
        let cells = csv_column(written, &column);
        for (row, then) in sampled_rows.iter().zip(csv_column(sample, &column)) {
            let Some(place) = all_rows.iter().position(|own| own == row) else {
                panic!("{call}: row {row} is missing");
            };
            let now = &cells[place];
            assert!(
                is_same_cell(now, &then, tolerance_at(row, &column)),
                "{call}: {column} of row {row} is {now}, was {then}"
            );
        }
    }
}

fn assert_numbers_kept(desk: &Desk, call: &str, name: &str) {
    let report = desk.run(&format!("{call} -o out.csv"));
    let warnings = report["warnings"].to_string();
    assert!(!warnings.contains("has changed"), "{call}: {warnings}");
    let mut then: Value = read_json(&recorded(&format!("expected/{name}.json")));
    let are_lengths = then["dimension"].is_number();
    for key in FAULTS_OF_LENGTHS {
        if are_lengths && !then[key].is_null() {
            assert_no_larger(&report[key], &then[key].take(), &format!("{call}: {key}"));
        }
    }
    let mut tolerance = TOLERANCE;
    if report["graph"] == "across the faces" {
        tolerance = CORRECTED_OVER_FACES;
        then["edges"].take();
    }
    let are_spacings = then["places"] == true;
    if are_spacings {
        // The outliers and their order stay; below them, that of the other points may not.
        let outliers = then["outliers"].as_u64().unwrap() as usize;
        for below in then["oddest"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .skip(outliers)
        {
            below.take();
        }
    }
    let scene = std::fs::read_to_string(desk.path(&format!("{name}.peikonal")));
    let has_equal_rows = scene.is_ok_and(|scene| scene.contains("table.csv"));
    let of_sums = if has_equal_rows {
        CORRECTED_SUMS
    } else {
        tolerance
    };
    if has_equal_rows {
        take_close_studies(&report, &mut then, call);
    }
    assert_report_kept(&report, &then, of_sums, &format!("{call}: "));
    let tolerance_at = |row: &str, column: &str| {
        if has_equal_rows && EQUAL_ROWS.contains(&row) {
            CORRECTED_EQUAL_ROWS
        } else if are_spacings && column == "score" {
            CORRECTED_SPACINGS
        } else if are_lengths && column == "p_eikonal" {
            CORRECTED_LENGTHS
        } else {
            tolerance
        }
    };
    // Studies and measurements have no result for each point; their tables are in the report.
    for sample in all_recorded(&format!("expected/{name}.csv")) {
        assert_rows_kept(&desk.path("out.csv"), &sample, tolerance_at, call);
    }
}

/// Compares by their difference, and takes out of `then`, the figures of a study that a pair of equal rows moves:
/// the deviation of its changes, which is itself small, and its accuracies, in which a row may change its class.
fn take_close_studies(report: &Value, then: &mut Value, call: &str) {
    const POINTS_OF_ACCURACY: f64 = 0.25;
    let results = then.get_mut("results").and_then(Value::as_array_mut);
    for (place, row) in results.into_iter().flatten().enumerate() {
        let (keys, most) = if row.get("added_edges").is_some() {
            (["std"].as_slice(), CORRECTED_SUMS)
        } else if row.get("per_class").is_some() {
            (["mean", "std"].as_slice(), POINTS_OF_ACCURACY)
        } else {
            continue;
        };
        for &key in keys {
            let change = number(&report["results"][place][key]) - number(&row[key].take());
            assert!(change.abs() < most, "{call}: {key} moved by {change}");
        }
    }
}

/// Each scene must give its numbers to `command`, and again once this release has saved it.
fn assert_scenes_reopen(command: &str, files: &[&str]) {
    let desk = desk_with_scenes();
    for file in files {
        let (name, _) = file.split_once('.').unwrap();
        let saved = format!("saved-{name}.peikonal");
        assert_numbers_kept(&desk, &format!("{command} {file} -o {saved}"), name);
        assert_numbers_kept(&desk, &format!("figure {saved}"), name);
    }
}

#[test]
fn distances_in_graph_units() {
    let scenes = [
        "compare-file.peikonal",
        "compare-shape.peikonal",
        "compare-table.peikonal",
        "compare-connected.peikonal",
        "compare-edges.peikonal",
    ];
    assert_scenes_reopen("distance", &scenes);
}

/// The rim was found from the points alone, which took three inner vertices of this mesh for its boundary.
#[test]
fn distances_from_a_rim() {
    assert_scenes_reopen("distance --ignore-faces", &["compare-rim.peikonal"]);
    let report = desk_with_scenes().run("distance compare-rim.peikonal");
    assert_eq!(report["sources"], 4 * 17);
}

#[test]
fn the_automatic_graph_at_each_size_of_cloud() {
    let desk = desk_with_scenes();
    for points in [700, 1500, 100_001, 400_001] {
        let name = format!("compare-{points}-points");
        assert_numbers_kept(&desk, &format!("distance {name}.peikonal"), &name);
    }
}

#[test]
fn lengths() {
    let scenes = [
        "lengths-file.peikonal",
        "lengths-file-cut.peikonal",
        "lengths-mesh.peikonal",
        "lengths-shape.peikonal",
        "lengths-shape-cut.peikonal",
    ];
    assert_scenes_reopen("distance", &scenes);
}

#[test]
fn depths() {
    let scenes = [
        "depth-file.peikonal",
        "depth-outliers.peikonal",
        "depth-by-class.peikonal",
    ];
    assert_scenes_reopen("depth", &scenes);
}

#[test]
fn labels() {
    let scenes = [
        "classify-drawn.peikonal",
        "classify-clicked.peikonal",
        "classify-column.peikonal",
        "classify-file.peikonal",
        "classify-images.peikonal",
    ];
    assert_scenes_reopen("classify", &scenes);
}

#[test]
fn studies() {
    let scenes = [
        "study-robustness.peikonal",
        "study-towards-dijkstra.peikonal",
        "study-convergence.peikonal",
        "study-cones.peikonal",
        "study-trials.peikonal",
    ];
    assert_scenes_reopen("figure", &scenes);
}

#[test]
fn scenes_that_lean_on_the_defaults() {
    let scenes = [
        "sparse-empty.peikonal",
        "sparse-compare.peikonal",
        "sparse-lengths.peikonal",
        "sparse-depth.peikonal",
        "sparse-classify.peikonal",
        "sparse-study-robustness.peikonal",
        "sparse-study-trials.peikonal",
    ];
    assert_scenes_reopen("figure", &scenes);
}

#[test]
fn a_figure_that_carries_its_scene() {
    assert_scenes_reopen("distance", &["figure.png"]);
}

/// Each scene that the program of this format saved gives its numbers, and is saved with all that it held.
fn assert_format_reopens(version: u32) {
    let desk = desk_with_scenes();
    let mut count = 0;
    for entry in std::fs::read_dir(&all_recorded("scenes")[1]).unwrap() {
        let file = entry.unwrap().file_name().into_string().unwrap();
        if !file.ends_with(&format!("-v{version}.peikonal")) {
            continue;
        }
        let (name, _) = file.split_once('.').unwrap();
        let command = match name.starts_with("measure") {
            true => "measure",
            false => "figure",
        };
        assert_numbers_kept(&desk, &format!("{command} {file} -o saved.peikonal"), name);
        assert_numbers_kept(&desk, &format!("{command} saved.peikonal"), name);
        let [mut then, now]: [Value; 2] =
            [&file, "saved.peikonal"].map(|file| read_json(&desk.path(file)));
        forget_where_files_were(&mut then);
        assert_report_kept(&now["scene"], &then["scene"], TOLERANCE, &file);
        count += 1;
    }
    assert!(count > 0);
}

fn forget_where_files_were(stored: &mut Value) {
    if let Value::Object(fields) = stored {
        fields.remove("was_at");
        fields.values_mut().for_each(forget_where_files_were);
    }
}

#[test]
fn scenes_of_format_2() {
    assert_format_reopens(2);
}

#[test]
fn scenes_of_format_3() {
    assert_format_reopens(3);
}

#[test]
fn scenes_of_format_4() {
    assert_format_reopens(4);
}

/// Places in a scene, each with choices that no recorded scene makes.
const OTHER_CHOICES: [(&str, &str); 15] = [
    ("methods", r#"["dijkstra"]"#),
    ("data.metric", r#"["euclidean", "angular"]"#),
    (
        "data.truth",
        r#"["none", {"file": {"path": "labels.csv"}}]"#,
    ),
    ("graph.kernel", r#"["uniform", "gaussian"]"#),
    ("compare.edge_cost", r#"["length"]"#),
    ("compare.suspects", r#"["show"]"#),
    ("classify.priors", r#"[{"typed": [0.5, 0.5]}]"#),
    (
        "display.colouring",
        r#"["change", "error", "margin", "file-colours", {"field": "class"}]"#,
    ),
    (
        "display.colour_map",
        r#"["magma", "inferno", "plasma", "cividis", "turbo", "blue-red"]"#,
    ),
    (
        "display.grid",
        r#"[{"parameter": "corrupt", "values": [1]}, {"parameter": "p", "values": [1]},
            {"parameter": "alpha", "values": [1]}, {"parameter": "epsilon", "values": [1]},
            {"parameter": "knn", "values": [1]}]"#,
    ),
    ("display.up", r#"["x", "y", "z", "-y"]"#),
    ("display.projection", r#"["neighbours"]"#),
    ("display.mistakes", "[true, false]"),
    ("figure.unit", r#"["mm", "in"]"#),
    ("figure.background", r#"["dark", "transparent"]"#),
];

#[test]
fn every_other_choice_is_still_read() {
    let desk = desk_with_scenes();
    for (place, choices) in OTHER_CHOICES {
        for choice in serde_json::from_str::<Vec<Value>>(choices).unwrap() {
            let mut scene = choice;
            for name in place.rsplit('.') {
                scene = json!({ name: scene });
            }
            let stored = json!({"peikonal_scene": 1, "scene": scene}).to_string();
            desk.write("choice.peikonal", &stored);
            let output = desk.output("info choice.peikonal");
            assert!(output.status.success(), "{stored}: {output:?}");
        }
    }
}

//! Cropping, measuring, and writing what is left.

use crate::desk::csv_column;
use crate::{Desk, number};
use serde_json::json;

/// A flat grid of 10 × 10, whose row is `10 y + x`, with the class 2 where x is under 5. Then the
/// same, far away, in rows 100 to 149.
fn site() -> Desk {
    let line = |row: usize| {
        let class = if row % 10 < 5 { 2 } else { 6 };
        format!("{},{},{},{class}\n", row % 10, row / 10, 500 * (row / 100))
    };
    let lines: String = (0..150).map(line).collect();
    Desk::with(&[("site.csv", &format!("x,y,z,classification\n{lines}"))])
}

fn rows_left(desk: &Desk, steps: &str) -> Vec<usize> {
    desk.run(&format!("generate site.csv {steps} -o left.csv"));
    desk.column("left.csv", "index")
        .iter()
        .map(|&row| row as usize)
        .collect()
}

#[test]
fn each_step_keeps_the_files_own_rows() {
    let desk = site();
    let check = |steps: &str, is_kept: fn(usize, usize) -> bool| {
        let expected: Vec<usize> = (0..150).filter(|row| is_kept(row % 10, row / 10)).collect();
        assert_eq!(rows_left(&desk, steps), expected, "{steps}");
    };
    check("--keep classification=2", |x, _| x < 5);
    check("--remove y=3..", |_, y| y < 3);
    check("--keep box:7,12,2,8", |x, y| {
        (2..=7).contains(&x) && (8..=12).contains(&y)
    });
    check("--keep box:-1,-1,-1,3,99,1", |x, y| x <= 3 && y < 10);
    check("--remove lasso:-1,-1,5.5,-1,-1,5.5", |x, y| x + y > 4);
    check(
        "--keep lasso:-1,-1,5.5,-1,-1,5.5@2,0,0,0,0,1,0,0,0,0,0,1",
        |x, y| 2 * x + y <= 4,
    );
    check("--keep piece:largest", |_, y| y < 10);
    check("--keep piece:120 --remove classification=6", |x, y| {
        x < 5 && y >= 10
    });
}

#[test]
fn steps_are_taken_in_the_order_typed() {
    let desk = site();
    assert_eq!(
        rows_left(&desk, "--keep x=1..4 --keep y=..0 --thin 1.5"),
        [1, 3]
    );
    assert_eq!(
        rows_left(&desk, "--thin 1.5 --keep x=1..4 --keep y=..0"),
        [2, 4]
    );
}

#[test]
fn thinning_leaves_no_close_pair_and_no_gap() {
    let desk = Desk::new();
    desk.run("generate shape:helix --points 1500 -o site.csv");
    let [x, y, z] = ["x", "y", "z"].map(|axis| desk.column("site.csv", axis));
    let is_close = |a: usize, b: usize| (x[a] - x[b]).hypot(y[a] - y[b]).hypot(z[a] - z[b]) < 0.1;
    let kept = rows_left(&desk, "--thin 0.1");
    for row in 0..1500 {
        let has_other_near = kept
            .iter()
            .any(|&other| other != row && is_close(row, other));
        assert_eq!(has_other_near, !kept.contains(&row));
    }
}

#[test]
fn work_goes_on_with_what_is_left() {
    let desk = site();
    desk.run("distance site.csv --keep y=2..3 --source 25 --units length --unit mm -o out.csv");
    assert_eq!(desk.column("out.csv", "index")[5], 25.0);
    assert_eq!(desk.column("out.csv", "dijkstra")[5..8], [0.0, 1.0, 2.0]);
    assert_eq!(csv_column(&desk.path("out.csv"), "unit")[0], "mm");
    desk.fails(
        "distance site.csv --keep y=2..3 --source 0",
        1,
        "cropped or thinned away",
    );
    desk.fails(
        "info site.csv --keep classification=9",
        1,
        "would leave no point",
    );
    desk.fails(
        "info site.csv --keep height=1..2",
        1,
        "no column \"height\"",
    );
}

#[test]
fn a_length_on_the_half_sphere_is_its_arc_by_rows_by_places_and_from_a_scene() {
    let desk = Desk::new();
    desk.run("generate shape:half-sphere --points 6000 -o dome.csv");
    let line = "measure dome.csv --unit m --between-places 1,0,0:0,0,1:-1,0,0 --name =over";
    let report = desk.run(&format!("{line} -o out.csv -o out.svg -o out.peikonal"));
    let found = &report["measurements"][0];
    let axes = ["x", "y", "z"].map(|axis| desk.column("dome.csv", axis));
    let stop = |place: usize| {
        axes.each_ref()
            .map(|axis| axis[number(&found["rows"][place]) as usize])
    };
    assert!(stop(0)[0] > 0.99 && stop(1)[2] > 0.99 && stop(2)[0] < -0.99);
    assert!((number(&found["length"]) / std::f64::consts::PI - 1.0).abs() < 0.005);
    assert!((number(&found["straight"]) / 8f64.sqrt() - 1.0).abs() < 0.01);
    assert_eq!(
        (&found["doubt"], &report["doubtful"]),
        (&json!(null), &json!(false))
    );
    assert_eq!(desk.column("out.csv", "length"), [number(&found["length"])]);
    assert_eq!(csv_column(&desk.path("out.csv"), "name"), ["'=over"]);
    assert!(desk.text("out.svg").contains("=over: 3."));

    let rows = found["rows"].to_string().replace(['[', ']'], "");
    let again = desk.run(&format!("measure out.peikonal --between {rows}"));
    assert_eq!(again["measurements"][0], *found);
    let arc = |leg: usize| {
        (0..3)
            .map(|axis| stop(leg)[axis] * stop(leg + 1)[axis])
            .sum::<f64>()
            .acos()
    };
    let chord = |leg: usize| 2.0 * (arc(leg) / 2.0).sin();
    let by_rows = &again["measurements"][1];
    assert!((number(&by_rows["length"]) / (arc(0) + arc(1)) - 1.0).abs() < 0.005);
    assert!((number(&by_rows["straight"]) - chord(0) - chord(1)).abs() < 1e-9);
}

#[test]
fn a_measurement_says_when_it_is_doubtful_or_has_no_length() {
    let report = site().run("measure site.csv --between 0,149");
    assert_eq!(report["measurements"][0]["length"], json!(null));
    let warnings = report["warnings"].to_string();
    assert!(warnings.contains("separate pieces") && warnings.contains("--connect"));

    let jumping = "measure shape:swiss-roll --points 1500 --knn 60 --between 0,2";
    assert_eq!(Desk::new().run(jumping)["doubtful"], true);
}

#[test]
fn a_scan_has_a_true_scale_bar_unless_told_otherwise() {
    let desk = site();
    desk.run("measure site.csv --keep z=..0 --between 0,5 --unit km -o out.svg");
    let svg = desk.text("out.svg");
    // Each is a line of its own; the path is five units long.
    let width_of = |element: &str| {
        let points = element
            .split("points=\"")
            .nth(1)
            .unwrap()
            .split('"')
            .next()
            .unwrap();
        let numbers: Vec<f64> = points.split([' ', ',']).flat_map(str::parse).collect();
        numbers[numbers.len() - 2] - numbers[0]
    };
    let mut lines = svg.lines().filter(|line| line.contains("<polyline"));
    let legend_and_path: Vec<&str> = lines
        .clone()
        .filter(|line| line.contains("#ffcd3c"))
        .collect();
    let bar = lines
        .find(|line| line.contains("stroke-width=\"1.3"))
        .unwrap();
    assert!(svg.contains(">1 km<"));
    assert!((width_of(legend_and_path[1]) / width_of(bar) - 5.0).abs() < 0.02);

    desk.run("measure site.csv --keep z=..0 --between 0,5 --unit km --no-scale-bar -o out.svg");
    assert!(!desk.text("out.svg").contains(">1 km<"));
}

#[test]
fn saying_that_coordinates_are_degrees_measures_across_the_date_line() {
    let line = |step: i32| {
        format!(
            "{},0\n",
            (1799 + step) as f64 / 10.0 - if step > 1 { 360.0 } else { 0.0 }
        )
    };
    let desk = Desk::with(&[(
        "buoys.csv",
        &format!("x,y\n{}", (0..4).map(line).collect::<String>()),
    )]);
    let report = desk.run("measure buoys.csv --degrees yes --between 0,3");
    // A degree of the equator is 111,319.5 m.
    assert!((number(&report["measurements"][0]["length"]) - 33_395.8).abs() < 1.0);
    assert_eq!(report["unit"], "m");
}

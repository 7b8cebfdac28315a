//! Lengths in another unit than the file's.

use crate::groups::warns_of;
use crate::{Desk, number};

/// A flat site in feet, whose rows 0 and 29 are 290 ft apart.
fn site() -> Desk {
    let line = |row: usize| format!("{},{},0\n", 600_000 + 10 * (row % 30), 10 * (row / 30));
    let desk = Desk::with(&[(
        "site.csv",
        &format!("x,y,z\n{}", String::from_iter((0..900).map(line))),
    )]);
    desk.run("generate site.csv --unit ft -o site.las");
    desk
}

fn length(desk: &Desk, options: &str) -> f64 {
    number(&desk.run(&format!("measure {options}"))["measurements"][0]["length"])
}

#[test]
fn lengths_are_converted_and_places_and_steps_stay_as_the_file_has_them() {
    let desk = site();
    for how in [
        "--between 0,29",
        "--between-places 600000,50:600290,50 --keep box:600000,0,600290,100",
    ] {
        for (unit, expected) in [("ft", 290.0), ("m", 88.392), ("inches", 3480.0)] {
            let found = length(&desk, &format!("site.las {how} --unit {unit}"));
            assert!(
                (found / expected - 1.0).abs() < 1e-4,
                "{how} {unit}: {found}"
            );
        }
    }
    desk.run("measure site.las --between 0,29 --unit m -o site.peikonal");
    assert!((length(&desk, "site.peikonal") - 88.392).abs() < 0.01);

    desk.run("distance site.las --source 0 --units length --unit m -o out.csv -o out.ply");
    assert_eq!(desk.column("out.csv", "x")[29], 600_290.0);
    assert!((desk.column("out.csv", "dijkstra")[29] - 88.392).abs() < 0.01);
    assert_eq!(desk.run("info out.ply")["unit"], "ft");
}

#[test]
fn a_unit_that_is_only_renamed_says_so() {
    let desk = site();
    for options in ["--unit m --rename-unit", "--unit cubits"] {
        let report = desk.run(&format!("measure site.las --between 0,29 {options}"));
        assert!((number(&report["measurements"][0]["length"]) - 290.0).abs() < 0.03);
        assert!(warns_of(&report, "without being converted"), "{report}");
    }
}

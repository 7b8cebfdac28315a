//! An option acts, or a warning names it; and what cannot be written is refused before the work.

use crate::desk::{Desk, number};
use crate::groups::warns_of;

const DISC: &str = "shape:disc --points 400";

#[test]
fn an_option_that_cannot_act_is_named() {
    let desk = Desk::new();
    let figure = format!("figure {DISC} --size 200 -o out.png");
    let calls = [
        (format!("distance {DISC} --source 0"), "--grid p=1,2"),
        (
            format!("distance {DISC} --source 0 --units length"),
            "--metric angular",
        ),
        (
            format!("study robustness {DISC} --repeats 1 --corrupt 10"),
            "--cut-suspects",
        ),
        (figure.clone(), "--outliers 0.1"),
        (format!("{figure} --tab depth"), "--source 0"),
        (format!("{figure} --tab depth"), "--share 0.1"),
    ];
    for (call, option) in calls {
        let name = option.split(' ').next().unwrap();
        assert!(
            warns_of(&desk.run(&format!("{call} {option}")), name),
            "{call} {option}"
        );
    }
    let acting = desk.run(&format!("{figure} --tab depth --outliers 0.1 --grid p=1,2"));
    assert!(!warns_of(&acting, "no effect"));
}

#[test]
fn a_scene_of_trials_keeps_its_count_unless_one_is_typed() {
    let desk = Desk::new();
    let results = |call: &str| desk.run(&format!("trials {call}"))["results"].clone();
    let three = results("shape:two-moons --noise 0.3 --per-class 1 --trials 3 -o three.peikonal");
    assert_eq!(results("three.peikonal"), three);
    assert_ne!(results("three.peikonal --trials 4"), three);
}

#[test]
fn typed_priors_go_by_sorted_names_whatever_order_a_scene_has() {
    let class = |name: &str, row: usize| {
        format!(r#"{{"name": "{name}", "colour": [0, 0, 0], "rows": [{row}]}}"#)
    };
    let scene = format!(
        r#"{{"peikonal_scene": 3, "scene": {{"classify": {{"given": {{"clicked": [{}, {}]}}}}}}}}"#,
        class("b", 0),
        class("a", 1)
    );
    let report = Desk::with(&[("in.peikonal", &scene)])
        .run("classify in.peikonal --points 2000 --priors 0.3,0.7");
    assert_eq!(report["classes"][0], "b");
    assert!((number(&report["shares"][0]) - 0.7).abs() < 0.01);
}

#[test]
fn bad_places_and_measurements_as_labels_are_refused_before_anything_is_written() {
    let rows: String = (0..300)
        .map(|row| format!("{},{},{row}.5\n", row % 17, row / 17))
        .collect();
    let desk = Desk::with(&[("in.csv", &format!("x,y,heat\n{rows}"))]);
    std::fs::create_dir(desk.path("taken.csv")).unwrap();
    for (suspects, problem) in [
        ("gone/cut.csv", "does not exist"),
        ("cut.ply", ".csv"),
        ("taken.csv", "is a folder"),
    ] {
        desk.fails(
            &format!("distance in.csv --source 0 -o out.csv --suspects {suspects}"),
            1,
            problem,
        );
        assert!(!desk.path("out.csv").exists());
    }
    desk.fails("classify in.csv --labels heat", 1, "300 classes");
}

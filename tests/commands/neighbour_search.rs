//! `--neighbours`.

use crate::desk::{Desk, number};
use crate::groups::warns_of;
use rand::{RngExt, SeedableRng};

fn desk_with_wide_rows() -> Desk {
    let mut random = rand_pcg::Pcg64::seed_from_u64(0);
    let mut text = "a,b,c,d,e,f,g,h,i,j,label\n".to_owned();
    for _ in 0..2500 {
        for _ in 0..10 {
            text += &format!("{:.4},", random.random::<f64>());
        }
        text += if random.random_bool(0.95) {
            "x\n"
        } else {
            "y\n"
        };
    }
    Desk::with(&[("wide.csv", &text)])
}

#[test]
fn every_task_says_when_its_neighbours_are_approximate() {
    let desk = desk_with_wide_rows();
    let calls = [
        "distance wide.csv --source 0",
        "depth wide.csv",
        "depth wide.csv --by label",
        "classify wide.csv --per-class 2",
        "trials wide.csv --per-class 1 --trials 1",
        "outliers wide.csv",
    ];
    for call in calls {
        let approximate = desk.run(&format!("{call} --neighbours approximate"));
        assert!(number(&approximate["neighbour_recall"]) > 0.98, "{call}");
        assert!(
            warns_of(&approximate, "neighbours are approximate"),
            "{call}"
        );
        let usual = desk.run(call);
        assert!(
            usual["neighbour_recall"].is_null() && !warns_of(&usual, "approximate"),
            "{call}"
        );
    }
    let ball = desk.run("distance wide.csv --source 0 --epsilon 0.8 --neighbours approximate");
    assert!(warns_of(&ball, "--neighbours approximate has no effect"));
}

#[test]
fn a_scene_from_before_the_choice_stays_exact() {
    let desk = desk_with_wide_rows();
    let old = r#"{"peikonal_scene": 3, "scene": {"data": {"input": {"file": {"path": "wide.csv"}},
        "steps": [{"remove": {"outliers": {"by": {}, "cut": "suggested"}}}]}}}"#;
    desk.write("old.peikonal", old);
    desk.run("distance old.peikonal --source 0 -o new.peikonal");
    assert_eq!(
        desk.text("new.peikonal")
            .matches(r#""neighbours": "exact""#)
            .count(),
        2
    );
}

//! A figure explains itself.

use crate::{Desk, number};

const ROLL: &str = "shape:swiss-roll --points 3000 --epsilon 3";

/// The figure's texts, with a space between them.
fn words_on(desk: &Desk, arguments: &str) -> String {
    desk.run(&format!("figure {arguments} --size 600 -o out.svg"));
    let svg = desk.text("out.svg");
    let texts = svg.split("<text").skip(1).map(|element| {
        let (_, rest) = element.split_once('>').unwrap();
        rest.split_once("</text>").unwrap().0
    });
    texts.collect::<Vec<_>>().join(" ").replace("&apos;", "'")
}

fn words(arguments: &str) -> String {
    words_on(&Desk::new(), arguments)
}

#[track_caller]
fn assert_says(words: &str, part: &str) {
    assert!(words.contains(part), "no {part:?} in {words:?}");
}

#[test]
fn a_change_says_what_it_is_measured_against_and_where_both_ranges_end() {
    let desk = Desk::new();
    let scene = format!("{ROLL} --source 0 --source-radius 0");
    let words = words_on(&desk, &format!("{scene} --corrupt 17"));
    assert_says(&words, "on the clean graph, after adding 17 wrong edges");
    assert_says(&words, "Distance from the source, in hops");
    assert_says(&words, "Distance from the source, in graph units");
    for (edges, name) in [(0, "clean"), (17, "corrupted")] {
        let report = desk.run(&format!("distance {scene} --corrupt {edges} -o out.csv"));
        assert_eq!(number(&report["unreachable"]), 0.0);
        let most = desk
            .column("out.csv", "dijkstra")
            .into_iter()
            .fold(0.0, f64::max);
        assert_says(&words, &format!("{name} ends at {most} "));
    }
}

#[test]
fn the_bar_names_the_unit_and_the_origin() {
    assert_says(
        &words(&format!("{ROLL} --source 0,9")),
        "from the nearest source",
    );
    assert_says(&words("shape:disc --points 900 --rim"), "from the rim");
    assert!(!words(&format!("{ROLL} --alpha 1")).contains("hops"));
    let desk = Desk::new();
    desk.copy_in("assets/swiss-roll.ply", "roll.ply");
    assert_says(
        &words_on(&desk, "roll.ply --units length"),
        "in the file's units",
    );
}

#[test]
fn a_graph_that_reaches_nothing_shows_no_change() {
    let scene = "shape:swiss-roll --points 3000 --epsilon 0.001 --corrupt 5 --source 0";
    let words = words(scene);
    assert_says(&words, "reaches nothing");
    assert_says(&words, "Unreachable");
    assert!(!words.contains("hanged"));
    assert!(
        !Desk::new()
            .printed(&format!("distance {scene}"))
            .contains("changed")
    );
}

#[test]
fn a_missing_value_is_not_called_unreachable() {
    let desk = Desk::with(&[("gaps.csv", "x,y,t\n0,0,0.5\n1,0,\n0,1,2.5\n1,1,3.5\n")]);
    let words = words_on(&desk, "gaps.csv --columns x,y --colour-by t");
    assert_says(&words, "No value");
    assert!(!words.contains("Unreachable"));
}

#[test]
fn a_grid_over_p_draws_dijkstra_once() {
    let words = words(&format!("{ROLL} --grid p=1,2,4"));
    assert_eq!(words.matches("Dijkstra").count(), 1);
    assert_eq!(words.matches("p-eikonal, p = ").count(), 3);
}

#[test]
fn a_figure_asks_for_no_click() {
    let desk = Desk::new();
    let picked = r#"{"peikonal_scene": 1, "scene": {"picked": 7}}"#;
    desk.write("picked.peikonal", picked);
    let path = words_on(&desk, "picked.peikonal --points 500");
    assert_says(&path, "Path from row 7");
    assert!(!path.contains("picked") && !path.contains("lick"), "{path}");
}

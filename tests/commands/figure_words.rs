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
    for (edges, name) in [(0, "without"), (17, "with")] {
        let report = desk.run(&format!("distance {scene} --corrupt {edges} -o out.csv"));
        assert_eq!(number(&report["unreachable"]), 0.0);
        let most = desk
            .column("out.csv", "dijkstra")
            .into_iter()
            .fold(0.0, f64::max);
        assert_says(&words, &format!("up to {most} {name} wrong edges"));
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

#[test]
fn a_headline_says_what_the_results_say() {
    let desk = Desk::new();
    let scene = format!("{ROLL} --source 0 --corrupt 17");
    let change = number(&desk.run(&format!("distance {scene}"))["relative_change"]["dijkstra"]);
    let words = words_on(&desk, &format!("{scene} --headline"));
    assert_says(&words, "With 17 wrong edges, Dijkstra takes ");
    assert_says(
        &words,
        &format!("moves by {:.0}%; p-eikonal moves by", 100.0 * change),
    );
    assert!(!words_on(&desk, &scene).contains("With 17"));

    for (scene, sentence) in [
        (
            "shape:half-sphere --points 3000 --units length",
            "on average: no short cut was found",
        ),
        (
            "preset:ghost-bridge",
            "Dijkstra goes through 1 narrow neck and p-eikonal round",
        ),
        (
            "preset:depth-gaussian",
            "The median, the most central point, is row",
        ),
        ("preset:two-moons", "From 2 labelled points, Dijkstra gets"),
    ] {
        assert_says(&words_on(&desk, &format!("{scene} --headline")), sentence);
    }
}

#[test]
fn plots_have_the_files_unit_and_a_diagonal_only_with_wrong_edges() {
    let scene = "shape:half-sphere --points 3000 --units length --unit cm --plots";
    let clean = words(scene);
    assert_says(&clean, "Length, in cm");
    assert!(!clean.contains("Before, in"), "{clean}");
    assert_says(&words(&format!("{scene} --corrupt 5")), "Before, in cm");
}

#[test]
fn a_tables_axes_columns_and_many_classes_are_named() {
    let line = |row: usize| {
        let [a, b] = [row % 2, row / 2 % 2].map(|side| side as f64);
        format!("row {row},{},{b},0,0,kind {}\n", 3.0 * a, row % 40)
    };
    let table = format!(
        "name,PC1,PC2,PC3,PC4,kind\n{}",
        String::from_iter((0..400).map(line))
    );
    let desk = Desk::with(&[("in.csv", &table)]);
    let words = words_on(&desk, "in.csv --colour-by kind --plot-column kind");
    for part in [
        "PC1, 90%",
        "PC2, 10%",
        "and 10 more",
        "kind, the largest 10 of 40",
        "By p-eikonal",
    ] {
        assert_says(&words, part);
    }
    assert_says(
        &words_on(&desk, "in.csv --colour-by PC4 --no-scale-bar"),
        "PC4",
    );
    desk.fails("figure in.csv --plot-column absent -o out.svg", 1, "absent");
}

#[test]
fn the_new_colourings_give_way_to_a_column_of_their_name() {
    let line = |row: usize| {
        format!(
            "{},{},{},{}\n",
            row % 20,
            row / 20,
            row % 7,
            0.5 * row as f64
        )
    };
    let desk = Desk::with(&[(
        "in.csv",
        &format!(
            "x,y,z,difference\n{}",
            String::from_iter((0..400).map(line))
        ),
    )]);
    assert!(!words_on(&desk, "in.csv --colour-by difference").contains("other method"));
    assert_says(&words_on(&desk, "in.csv --colour-by height"), "Height, in");
    assert_says(
        &words(&format!("{ROLL} --colour-by difference")),
        "Farther than by the other method",
    );
}

#[test]
fn a_measured_mesh_is_plain() {
    let desk = Desk::with(&[("in.obj", "v 0 0 0\nv 3 0 0\nv 3 4 1\nv 0 4 0\nf 1 2 3 4\n")]);
    desk.run("measure in.obj --between 0,1 -o in.peikonal");
    let words = words_on(&desk, "in.peikonal");
    assert_says(&words, "M1: 3 ");
    assert!(
        !words.contains("Height") && !words.contains("from the source"),
        "{words}"
    );
}

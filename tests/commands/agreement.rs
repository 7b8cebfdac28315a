//! A command, its saved scene and the library give the same answer.

use super::desk::{csv_column, in_repository};
use super::{Desk, number};
use peikonal::analysis::Cut;
use peikonal::cloud::Labels;
use peikonal::graph::EdgeRule;
use peikonal::io::{self, Dataset};
use peikonal::*;
use serde_json::{Value, json};
use std::collections::HashSet;

/// A scan, a table in unlike units, a network with hubs, and images.
const FILES: [&str; 4] = [
    "release-0.1/scenes/scan.ply",
    "release-0.1/scenes/table.csv",
    "release-669a6b8/scenes/friends.csv",
    "release-0.1/scenes/images.npz",
];

/// The numbers, and the warnings that came with them.
type Answer = Result<(Vec<f64>, Vec<Warning>)>;

struct Task {
    command: &'static str,
    options: &'static str,
    column: &'static str,
    needs_coordinates: bool,
    by_library: fn(&Dataset, &Progress) -> Answer,
}

fn distances(found: Distances) -> (Vec<f64>, Vec<Warning>) {
    (found.values().to_vec(), found.typed_warnings().to_vec())
}

const TASKS: [Task; 11] = [
    Task {
        command: "distance",
        options: "--source 3",
        column: "p_eikonal",
        needs_coordinates: false,
        by_library: |data, progress| {
            find_distances(data, 3, &Default::default(), progress).map(distances)
        },
    },
    Task {
        command: "distance",
        options: "--source 3 --knn 2 --corrupt 4",
        column: "p_eikonal",
        needs_coordinates: true,
        by_library: |data, progress| {
            let mut options = DistanceOptions::default();
            options.setup.graph.rule = Some(EdgeRule::Nearest(2));
            options.setup.corruption.edges = 4;
            find_distances(data, 3, &options, progress).map(distances)
        },
    },
    Task {
        command: "distance",
        options: "--source 3 --source-radius 40",
        column: "p_eikonal",
        needs_coordinates: true,
        by_library: |data, progress| {
            let origin = Origin::WithRadius(vec![3], 40.0);
            find_distances(data, origin, &Default::default(), progress).map(distances)
        },
    },
    Task {
        command: "distance",
        options: "--source 3 --units length",
        column: "p_eikonal",
        needs_coordinates: true,
        by_library: |data, progress| {
            find_lengths(data, 3, &Default::default(), progress).map(distances)
        },
    },
    Task {
        command: "distance",
        options: "--source 3 --units length --knn 30",
        column: "p_eikonal",
        needs_coordinates: true,
        by_library: |data, progress| {
            let mut options = LengthOptions::default();
            options.setup.graph.rule = Some(EdgeRule::Nearest(30));
            find_lengths(data, 3, &options, progress).map(distances)
        },
    },
    Task {
        command: "measure",
        options: "--between 3,20,11",
        column: "length",
        needs_coordinates: true,
        by_library: |data, progress| {
            let found = find_route(data, [3, 20, 11], &Default::default(), progress)?;
            Ok((vec![found.length()], found.typed_warnings().to_vec()))
        },
    },
    Task {
        command: "unroll",
        options: "--landmarks 6",
        column: "p_eikonal_2",
        needs_coordinates: true,
        by_library: |data, progress| {
            let mut options = UnrollOptions::default();
            options.landmarks = Some(6);
            let found = unroll(data, &options, progress)?;
            Ok((
                found.coordinates().column(1).to_vec(),
                found.typed_warnings().to_vec(),
            ))
        },
    },
    Task {
        command: "depth",
        options: "",
        column: "depth",
        needs_coordinates: false,
        by_library: |data, progress| {
            let found = find_depth(data, &Default::default(), progress)?;
            Ok((found.values().to_vec(), found.typed_warnings().to_vec()))
        },
    },
    Task {
        command: "outliers",
        options: "",
        column: "score",
        needs_coordinates: false,
        by_library: |data, progress| {
            let found = find_outliers(data, &Default::default(), progress)?;
            Ok((found.scores().to_vec(), found.typed_warnings().to_vec()))
        },
    },
    Task {
        command: "outliers",
        options: "--remove outliers:0.1 --keep piece:largest",
        column: "score",
        needs_coordinates: false,
        by_library: |data, progress| {
            let mut worst = OutlierOptions::default();
            worst.cut = Cut::Share(0.1);
            let steps = [
                Step::Remove(Selection::outliers(&worst)),
                Step::Keep(Selection::Piece(None)),
            ];
            let part = crop(data, &steps, progress)?;
            let found = find_outliers(&part, &Default::default(), progress)?;
            Ok((found.scores().to_vec(), found.typed_warnings().to_vec()))
        },
    },
    Task {
        command: "classify",
        options: "--labels given.csv --join position --truth given.csv",
        column: "label",
        needs_coordinates: false,
        by_library: |data, progress| {
            let name = |point: usize| *["0", "1"].get(point).unwrap_or(&"");
            let given = Labels::from_names((0..data.cloud().len()).map(name));
            let found = find_labels(data, &given, &Default::default(), progress)?;
            let number = |class: Option<usize>| class.map_or(-1.0, |class| class as f64);
            let numbers = found.labels().iter().map(number).collect();
            Ok((numbers, found.typed_warnings().to_vec()))
        },
    },
];

#[test]
fn every_task_gives_equal_numbers_and_warnings_on_every_kind_of_data() {
    let progress = Progress::new();
    let mut kinds_met = HashSet::new();
    for file in FILES {
        let path = in_repository("tests/data").join(file);
        let data = io::read(&path, &Default::default(), &progress).unwrap();
        let name = path.file_name().unwrap().to_str().unwrap();
        let desk = Desk::with(&[("given.csv", "index,label\n0,0\n1,1\n")]);
        desk.write(name, std::fs::read(&path).unwrap());
        let has_coordinates = data.cloud().dimensions() > 0;
        for task in TASKS
            .iter()
            .filter(|task| has_coordinates || !task.needs_coordinates)
        {
            let Task {
                command, options, ..
            } = task;
            let (numbers, warnings) = (task.by_library)(&data, &progress).unwrap();
            let mut kinds = vec![WarningKind::Reading; data.warnings().len()];
            kinds.extend(warnings.iter().map(Warning::kind));
            let typed = format!("{command} {name} {options} -o saved.peikonal");
            for call in [&typed, &format!("{command} saved.peikonal")] {
                let report = desk.run(&format!("{call} -o out.csv"));
                let cells = csv_column(&desk.path("out.csv"), task.column);
                let found = cells.iter().map(|cell| cell.parse().unwrap_or(-1.0));
                assert!(found.eq(numbers.iter().copied()), "{typed}, by {call}");
                assert_eq!(report["warning_kinds"], json!(kinds), "{typed}, by {call}");
            }
            kinds_met.extend(kinds);
        }
    }
    use WarningKind::*;
    for kind in [Standardised, UnlikeUnits, Hubs, Pieces, Sparse, Unreached] {
        assert!(kinds_met.contains(&kind), "{kind}");
    }
}

/// A table in unlike units, and a scene of this `version` that names a k for it.
fn desk_with_k_named(version: u32) -> Desk {
    let table = std::fs::read_to_string(in_repository("tests/data").join(FILES[1])).unwrap();
    let scene = json!({"peikonal_scene": version, "scene": {
        "data": {"input": {"file": {"path": "table.csv"}}},
        "graph": {"connect": {"nearest": 9}},
    }});
    Desk::with(&[("table.csv", &table), ("k.peikonal", &scene.to_string())])
}

#[test]
fn a_named_k_keeps_the_columns_raw_except_in_a_scene_that_was_saved_otherwise() {
    for (version, scale) in [(5, "none"), (4, "standard")] {
        let desk = desk_with_k_named(version);
        desk.run(&format!(
            "depth table.csv --knn 9 --scale {scale} -o typed.csv"
        ));
        desk.run("depth k.peikonal --method p-eikonal -o scene.csv -o again.peikonal");
        desk.run("depth again.peikonal -o again.csv");
        assert_eq!(desk.text("scene.csv"), desk.text("typed.csv"));
        assert_eq!(desk.text("again.csv"), desk.text("typed.csv"));
    }
}

#[test]
fn a_scene_keeps_what_was_decided_about_its_file_when_the_guess_changes() {
    let rows: Vec<String> = (0..40)
        .map(|row| format!("{}.5,{}.25,{}.75", row * 7 % 11, row * 3 % 13, row % 9))
        .collect();
    let table = format!("a,b,c\n{}\n", rows.join("\n"));
    let desk = Desk::with(&[("in.csv", &table)]);
    desk.run("depth in.csv -o saved.peikonal");
    let mut stored: Value = serde_json::from_str(&desk.text("saved.peikonal")).unwrap();
    assert_eq!(stored["decided"]["columns"], json!(["+1-3"]));
    // As if the release that saved it had guessed otherwise.
    stored["decided"]["columns"] = json!(["+2-3"]);
    desk.write("saved.peikonal", stored.to_string());
    assert_eq!(
        desk.run("info saved.peikonal")["columns"],
        json!(["b", "c"])
    );
    desk.write("in.csv", table + "1.5,2.5,3.5\n");
    assert_eq!(desk.run("info saved.peikonal")["dimensions"], 3);
}

#[test]
fn options_that_are_set_hold_among_hubs() {
    let progress = Progress::new();
    let data = io::read(
        in_repository("tests/data").join(FILES[2]),
        &Default::default(),
        &progress,
    )
    .unwrap();
    let depths = |options: &DepthOptions| {
        find_depth(&data, options, &progress)
            .unwrap()
            .values()
            .to_vec()
    };
    let mut options = DepthOptions::suiting(&data);
    assert_eq!(depths(&options), depths(&DepthOptions::default()));
    options.alpha = 1.0;
    assert_ne!(depths(&options), depths(&DepthOptions::default()));
}

#[test]
fn the_median_of_a_small_cloud_is_exact_whatever_the_seed() {
    let desk = Desk::new();
    desk.run("generate shape:gaussian --points 25 -o few.csv");
    let exact = desk.run("depth few.csv --candidates all")["median"].clone();
    for seed in 0..4 {
        assert_eq!(
            desk.run(&format!("depth few.csv --seed {seed}"))["median"],
            exact
        );
    }
}

#[test]
fn a_measurement_has_one_scale_and_no_added_edge() {
    let rows: Vec<String> = (0..101).map(|row| format!("{},0", 10 * row)).collect();
    let desk = Desk::with(&[("line.csv", &format!("x,y\n{}\n", rows.join("\n")))]);
    let report = desk.run("measure line.csv --between 0,100 --scale standard --corrupt 5");
    let deviation = 10.0 * f64::sqrt((101.0 * 101.0 - 1.0) / 12.0);
    for key in ["length", "straight"] {
        let found = number(&report["measurements"][0][key]);
        assert!((found - 1000.0 / deviation).abs() < 1e-4, "{key}: {found}");
    }
    assert!(
        report["warnings"]
            .to_string()
            .contains("--corrupt has no effect")
    );
}

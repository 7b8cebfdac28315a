//! A command, its saved scene and the library give the same answer.

use super::desk::{csv_column, in_repository};
use super::{Desk, number};
use peikonal::cloud::Labels;
use peikonal::io::{self, Dataset};
use peikonal::*;

/// A scan, a table in unlike units, a network with hubs, and images.
const FILES: [&str; 4] = [
    "release-0.1/scenes/scan.ply",
    "release-0.1/scenes/table.csv",
    "release-669a6b8/scenes/friends.csv",
    "release-0.1/scenes/images.npz",
];

struct Task {
    command: &'static str,
    options: &'static str,
    column: &'static str,
    needs_coordinates: bool,
    by_library: fn(&Dataset, &Progress) -> Result<Vec<f64>>,
}

const TASKS: [Task; 6] = [
    Task {
        command: "distance",
        options: "--source 3",
        column: "p_eikonal",
        needs_coordinates: false,
        by_library: |data, progress| {
            Ok(find_distances(data, 3, &Default::default(), progress)?
                .values()
                .to_vec())
        },
    },
    Task {
        command: "distance",
        options: "--source 3 --source-radius 40",
        column: "p_eikonal",
        needs_coordinates: true,
        by_library: |data, progress| {
            let origin = Origin::WithRadius(vec![3], 40.0);
            Ok(find_distances(data, origin, &Default::default(), progress)?
                .values()
                .to_vec())
        },
    },
    Task {
        command: "distance",
        options: "--source 3 --units length",
        column: "p_eikonal",
        needs_coordinates: true,
        by_library: |data, progress| {
            Ok(find_lengths(data, 3, &Default::default(), progress)?
                .values()
                .to_vec())
        },
    },
    Task {
        command: "depth",
        options: "",
        column: "depth",
        needs_coordinates: false,
        by_library: |data, progress| {
            Ok(find_depth(data, &DepthOptions::suiting(data), progress)?
                .values()
                .to_vec())
        },
    },
    Task {
        command: "outliers",
        options: "",
        column: "score",
        needs_coordinates: false,
        by_library: |data, progress| {
            Ok(find_outliers(data, &Default::default(), progress)?
                .scores()
                .to_vec())
        },
    },
    Task {
        command: "classify",
        options: "--labels given.csv --join position",
        column: "label",
        needs_coordinates: false,
        by_library: |data, progress| {
            let name = |point: usize| *["0", "1"].get(point).unwrap_or(&"");
            let given = Labels::from_names((0..data.cloud().len()).map(name));
            let found = find_labels(data, &given, &LabelOptions::suiting(data), progress)?;
            let number = |class: Option<usize>| class.map_or(-1.0, |class| class as f64);
            Ok(found.labels().iter().map(number).collect())
        },
    },
];

#[test]
fn every_task_gives_equal_numbers_on_every_kind_of_data() {
    let progress = Progress::new();
    for file in FILES {
        let path = in_repository("tests/data").join(file);
        let data = io::read(&path, &Default::default(), &progress).unwrap();
        let name = path.file_name().unwrap().to_str().unwrap();
        let desk = Desk::with(&[("given.csv", "index,label\n0,0\n1,1\n")]);
        desk.write(name, std::fs::read(&path).unwrap());
        for task in TASKS
            .iter()
            .filter(|task| data.cloud().dimensions() > 0 || !task.needs_coordinates)
        {
            let Task {
                command, options, ..
            } = task;
            let expected = (task.by_library)(&data, &progress).unwrap();
            let typed = format!("{command} {name} {options} -o saved.peikonal");
            for call in [typed.as_str(), "figure saved.peikonal"] {
                desk.run(&format!("{call} -o out.csv"));
                let cells = csv_column(&desk.path("out.csv"), task.column);
                let found = cells.iter().map(|cell| cell.parse().unwrap_or(-1.0));
                assert!(found.eq(expected.iter().copied()), "{typed}, by {call}");
            }
        }
    }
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

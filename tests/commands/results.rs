//! Numbers and reports.

use crate::{Desk, number};
use serde_json::json;

/// Five points on a line, the last far from the rest, with a row to skip.
pub const LINE: &str = "x,y,name\n0,0,a\n,,\n1,0,\n2,0,\n3,0,=b\n9,0,\n";

#[test]
fn results_keep_the_files_rows_and_say_inf() {
    let desk = Desk::with(&[("line.csv", LINE)]);
    let info = desk.run("info line.csv");
    assert_eq!(info["points"], 5);
    assert_eq!(info["skipped_rows"], 1);
    assert_eq!(info["centroid"], json!([3.0, 0.0]));
    assert_eq!(info["columns"], json!(["x", "y"]));

    let report = desk.run("distance line.csv --source 2 --epsilon 1 -o out.csv");
    assert_eq!(report["points"], 5);
    assert_eq!(report["edges"], 6);
    assert_eq!(report["components"], 2);
    assert_eq!(report["unreachable"], 1);
    for stage in ["read", "graph", "p_eikonal", "dijkstra"] {
        assert!(report["seconds"][stage].is_number(), "{stage}");
    }
    assert_eq!(
        desk.text("out.csv"),
        "index,x,y,p_eikonal,dijkstra,rank\n0,0,0,1,1,2\n2,1,0,0,0,1\n3,2,0,1,1,2\n4,3,0,2,2,4\n5,9,0,inf,inf,5\n"
    );

    desk.run("classify line.csv --labels name --epsilon 1 --alpha 0 -o labels.csv");
    let labels = desk.text("labels.csv");
    let starts = [
        "index,x,y,label,margin,given",
        "0,0,0,a,",
        "2,1,0,a,",
        "3,2,0,'=b,",
        "4,3,0,'=b,",
        "5,9,0,,,0",
    ];
    assert_eq!(labels.lines().count(), starts.len());
    for (line, start) in labels.lines().zip(starts) {
        assert!(line.starts_with(start), "{line}");
    }
}

#[test]
fn distances_and_depth_are_the_reference_values() {
    let desk = Desk::new();
    desk.copy_in("tests/data/roll_knn.csv", "roll.csv");
    desk.run("distance roll.csv --knn 10 --alpha 1 --source 0,17 -p 1.5 -o u.csv");
    let report = desk.run("depth roll.csv --knn 10 --candidates all -o depth.csv");
    assert_eq!(report["median"], 726);

    let assert_column = |file: &str, column: &str, reference: &str| {
        let found = desk.column(file, column);
        let expected = desk.column("roll.csv", reference);
        assert_eq!(found.len(), expected.len(), "{column}");
        for (found, expected) in found.iter().zip(expected) {
            assert!((found - expected).abs() < 1e-7, "{column}");
        }
    };
    assert_column("u.csv", "p_eikonal", "p_1.5");
    assert_column("u.csv", "dijkstra", "dijkstra");
    assert_column("depth.csv", "depth", "depth");
}

#[test]
fn labels_are_the_reference_values() {
    let desk = Desk::new();
    desk.copy_in("tests/data/moons_labels.csv", "moons.csv");
    let unlabelled = "\n".repeat(desk.column("moons.csv", "x").len() - 2);
    desk.write("by-row.csv", format!("label\n0\n1\n{unlabelled}"));
    desk.write("by-index.csv", "index,label\n1,1\n0,0\n");

    let classify = "classify moons.csv --epsilon 0.5 --kernel gaussian --density degree -o out.csv";
    for (labels, method) in [("by-row.csv", "p-eikonal"), ("by-index.csv", "poisson")] {
        desk.run(&format!("{classify} --labels {labels} --method {method}"));
        let expected = desk.column("moons.csv", &method.replace('-', "_"));
        assert_eq!(desk.column("out.csv", "label"), expected);
    }
}

/// 1,500 rows of 12 numbers.
fn wide_table() -> String {
    let mut text = String::new();
    for row in 0..1500 {
        let cell = |axis: i32| f64::from(row * (axis + 3) % 101).sin().to_string();
        let cells: Vec<String> = (0..12).map(cell).collect();
        text += &cells.join(",");
        text += "\n";
    }
    text
}

#[test]
fn the_bytes_do_not_depend_on_the_thread_count() {
    let desk = Desk::with(&[("wide.csv", &wide_table())]);
    let check = |line: &str, file: &str| {
        let bytes_with = |threads: usize| {
            desk.run(&format!("{line} --seed 4 --threads {threads} -o {file}"));
            desk.bytes(file)
        };
        assert!(bytes_with(1) == bytes_with(5), "{line}");
    };
    let roll = "distance shape:swiss-roll --points 5000 --knn 20 --source 3 -p 1.5 --alpha 1 \
        --corrupt 9 --cut-suspects";
    let dome = "distance shape:half-sphere --points 4000 --source 3 --units length";
    check(roll, "out.csv");
    check(dome, "out.npy");
    check("depth wide.csv --features pca", "out.ply");
    check(
        "trials shape:two-moons --trials 9 --per-class 1,2",
        "out.csv",
    );
    check("figure shape:helix --points 3000 --size 500", "out.png");
}

#[test]
fn outliers_split_the_rows_and_classes_have_their_own_depth() {
    let desk = Desk::new();
    desk.run("generate shape:mixture --points 600 -o in.csv");
    let depth = "depth in.csv --by class --candidates all --outliers 0.1";
    let report = desk.run(&format!("{depth} --rows cut -o cut.csv"));
    desk.run(&format!("{depth} --rows kept -o kept.csv"));

    let x = desk.column("in.csv", "x");
    let median_x = |class: usize| x[number(&report["classes"][class]["median"]) as usize];
    assert!((median_x(0) - 3.2).abs() < 0.3, "{}", median_x(0));
    assert!(median_x(1).abs() < 0.6, "{}", median_x(1));

    let mut rows = desk.column("cut.csv", "index");
    assert_eq!(rows.len(), 60);
    rows.extend(desk.column("kept.csv", "index"));
    rows.sort_by(f64::total_cmp);
    assert!(rows.into_iter().eq((0..600).map(f64::from)));
    let outliers = desk.text("cut.csv");
    assert!(outliers.starts_with("index,x,y,class,depth,outlier,rank\n"));
}

/// Stripes whose width, phase and colour channel all depend on `number`.
fn stripes(run_down: bool, number: u32) -> image::RgbImage {
    let frequency = 0.7 + 0.03 * f64::from(number);
    let phase = f64::from(number * number);
    image::RgbImage::from_fn(24, 20, |x, y| {
        let across_stripes = f64::from(if run_down { x } else { y });
        let wave = (across_stripes * frequency + phase).sin();
        let mut colour = [90; 3];
        colour[number as usize % 3] = (wave * 100.0 + 128.0) as u8;
        image::Rgb(colour)
    })
}

#[test]
fn gradients_tell_stripes_apart_where_pixels_cannot() {
    let desk = Desk::new();
    for class in ["across", "down"] {
        let folder = desk.path("set").join(class);
        std::fs::create_dir_all(&folder).unwrap();
        for number in 0..30 {
            let picture = stripes(class == "down", number);
            picture.save(folder.join(format!("{number}.png"))).unwrap();
        }
    }
    let trials = "trials set --knn 6 --method p-eikonal --per-class 1 --trials 10";
    let accuracy_with_priors = |features: &str| {
        let report = desk.run(&format!("{trials} --features {features}"));
        number(&report["results"][1]["mean"])
    };
    assert!(accuracy_with_priors("gradients") > 95.0);
    assert!(accuracy_with_priors("raw") < 80.0);

    desk.run("depth set --by label --galleries -o galleries.svg");
    assert_eq!(desk.text("galleries.svg").matches("<image").count(), 3);
}

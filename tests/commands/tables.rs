//! Columns in unlike units, places on the Earth, names of rows, and outliers.

use crate::desk::{Desk, csv_column, csv_header, number};
use crate::groups::{CLASSES, ROWS, joined, share_right, table, warns_of};
use peikonal::{LabelOptions, OutlierOptions, Progress, find_labels, find_outliers, io};

/// The last column is 600 times as large, and tells nothing.
fn drowned(header: &str) -> Desk {
    let line = |row: usize, [a, b, c, noise]: [f64; 4]| {
        format!(
            "{},{}",
            joined([a, b, c, 600.0 * noise]),
            CLASSES.get(row).unwrap_or(&"")
        )
    };
    Desk::with(&[("in.csv", &table(&format!("{header},stage"), line))])
}

#[test]
fn unlike_units_are_standardised_unless_a_graph_is_typed() {
    let desk = drowned("length,width,span,mass");
    let right = |options: &str| {
        let report = desk.run(&format!(
            "classify in.csv --labels stage {options} -o out.csv"
        ));
        (share_right(&desk, CLASSES) > 0.95, report)
    };
    for options in ["--knn 10", "--epsilon 30", "--scale none"] {
        let (is_right, report) = right(options);
        assert!(
            !is_right && warns_of(&report, "\"mass\" is on a far larger scale"),
            "{options}"
        );
    }
    assert!(right("--knn 10 --scale standard").0);
    let (is_right, report) = right("");
    assert!(is_right && report["scale"] == "standard" && warns_of(&report, "were standardised"));
    assert!(warns_of(&desk.run("info in.csv"), "were standardised"));

    let data = io::read(desk.path("in.csv"), &Default::default(), &Progress::new()).unwrap();
    let given = data.cloud().field("stage").unwrap().to_labels();
    let found = find_labels(&data, &given, &LabelOptions::default(), &Progress::new()).unwrap();
    let written = peikonal::cloud::Labels::from_names(csv_column(&desk.path("out.csv"), "label"));
    assert_eq!(found.labels(), &written);
}

#[test]
fn places_components_pixels_and_one_unit_are_left_alone() {
    for header in [
        "PC1,PC2,PC3,PC4",
        "emb_0,emb_1,emb_2,emb_3",
        "pixel1,pixel2,pixel3,pixel4",
        "a_mm,b_mm,c_mm,d_mm",
        "a,x,y,z",
        "a,tip_x,tip_y,tip_z",
    ] {
        let columns = if header.contains("tip") {
            "--columns 2-4"
        } else {
            ""
        };
        assert_eq!(
            drowned(header).run(&format!("info in.csv {columns}"))["scale"],
            "none",
            "{header}"
        );
    }
}

#[test]
fn an_earlier_scene_is_read_by_its_own_rules_and_again_once_saved() {
    let line = |row: usize, [a, b, _, noise]: [f64; 4]| {
        format!("{},{a},{b},{}", 1_700_000_000 + 60 * row, 600.0 * noise)
    };
    let desk = Desk::with(&[("in.csv", &table("timestamp,lat,lon,mass", line))]);
    assert_eq!(desk.run("info in.csv")["dimensions"], 2);
    desk.run("depth in.csv --columns 1-4 --scale none --candidates 0.05 -o raw.csv");
    for version in [1, 2] {
        let scene = r#"{"methods": "p-eikonal", "data": {"input": {"file": {"path": "in.csv"}}}}"#;
        desk.write(
            "old.peikonal",
            format!(r#"{{"peikonal_scene": {version}, "scene": {scene}}}"#),
        );
        desk.run("depth old.peikonal -o old.csv -o saved.peikonal");
        desk.run("depth saved.peikonal -o saved.csv");
        assert_eq!(desk.text("old.csv"), desk.text("raw.csv"));
        assert_eq!(desk.text("saved.csv"), desk.text("raw.csv"));
    }
}

#[test]
fn lengths_on_the_earth_are_great_circles_and_files_keep_the_degrees() {
    let place = |row: usize| {
        (
            45.0 + (row / 60) as f64 / 2.0,
            (345.0 + (row % 60) as f64 / 2.0) % 360.0 - 180.0,
        )
    };
    let lines: Vec<String> = (0..1800)
        .map(place)
        .map(|(north, east)| format!("{north},{east}"))
        .collect();
    let desk = Desk::with(&[("in.csv", &format!("Lat,Long\n{}\n", lines.join("\n")))]);
    desk.run("distance in.csv --source 0 --units length -o out.csv -o out.ply");
    let great_circle = |row: usize| {
        let [(a, a_east), (b, b_east)] =
            [place(0), place(row)].map(|(north, east)| (north.to_radians(), east.to_radians()));
        6371.0 * (a.sin() * b.sin() + a.cos() * b.cos() * (a_east - b_east).cos()).acos()
    };
    for method in ["dijkstra", "p_eikonal"] {
        let lengths = desk.column("out.csv", method);
        for row in [59, 900, 1799] {
            assert!(
                (lengths[row] / great_circle(row) - 1.0).abs() < 0.02,
                "{method} {row}"
            );
        }
    }
    assert_eq!(
        csv_header(&desk.path("out.csv"))[..3],
        ["index", "Lat", "Long"]
    );
    assert_eq!(desk.column("out.csv", "Long")[0], 165.0);
    // A scan's x is the longitude.
    assert_eq!(desk.run("info out.ply")["max"][1], 59.5);
    let measured = desk.run("measure in.csv --between-places 45,165:45,-165.5");
    assert!(
        (number(&measured["measurements"][0]["straight"]) / great_circle(59) - 1.0).abs() < 0.004
    );
}

fn named_rows() -> Desk {
    let name = |row: usize| match row {
        0 => "NA".to_owned(),
        1 => "1E5".to_owned(),
        2 => "\"a,b\"".to_owned(),
        3 => "9".to_owned(),
        4 | 5 => "twin".to_owned(),
        _ => format!("cell{row}"),
    };
    let line = |row: usize, values| {
        format!(
            "{},{},{row:05},{}",
            name(row),
            joined(values),
            CLASSES[row % 3]
        )
    };
    Desk::with(&[("in.csv", &table("name,PC1,PC2,PC3,PC4,zip,depth", line))])
}

#[test]
fn a_source_is_a_name_or_a_row() {
    let desk = named_rows();
    let sources = |typed: &str| {
        desk.run(&format!("distance in.csv --source {typed} -o out.csv"));
        let values = desk.column("out.csv", "dijkstra");
        Vec::from_iter((0..ROWS).filter(|&row| values[row] == 0.0))
    };
    assert_eq!(sources("NA,1E5,CELL40,9"), [0, 1, 9, 40]);
    assert_eq!(sources("a,b"), [2]);
    desk.fails(
        "distance in.csv --source twin",
        1,
        "use the number of one: 4, 5",
    );
    desk.fails(
        "distance in.csv --source ll14",
        1,
        "a name such as \"cell14\"",
    );
    desk.fails(
        "distance in.csv --names none --source cell7",
        2,
        "have no names",
    );
}

#[test]
fn kept_columns_follow_the_results_as_the_file_spelled_them() {
    let desk = named_rows();
    desk.run("depth in.csv -o plain.csv");
    assert_eq!(
        csv_header(&desk.path("plain.csv")),
        ["index", "depth", "rank"]
    );
    desk.run("depth in.csv --keep-columns -o out.csv");
    let out = desk.path("out.csv");
    assert_eq!(
        csv_header(&out),
        ["index", "depth", "name", "zip", "input_depth", "rank"]
    );
    assert_eq!(csv_column(&out, "name")[..4], ["NA", "1E5", "a,b", "9"]);
    assert_eq!(csv_column(&out, "zip")[7], "00007");
}

#[test]
fn outliers_are_written_and_removed_as_the_library_finds_them() {
    let desk = Desk::new();
    desk.run("generate shape:half-sphere --points 4000 --strays 60 -o in.ply");
    let report = desk.run("outliers in.ply -o out.csv");
    let data = io::read(desk.path("in.ply"), &Default::default(), &Progress::new()).unwrap();
    let found = find_outliers(&data, &OutlierOptions::default(), &Progress::new()).unwrap();
    assert_eq!(desk.column("out.csv", "score"), found.scores());
    assert!(found.points().len() > 20 && found.points().iter().all(|&point| point >= 4000));
    assert_eq!(report["outliers"], found.points().len());
    let left = 4060 - found.points().len();
    desk.run("outliers in.ply --rows kept -o kept.csv");
    assert_eq!(desk.column("kept.csv", "x").len(), left);
    assert_eq!(
        desk.run("depth in.ply --remove outliers --candidates 0.001")["points"],
        left
    );
    assert_eq!(desk.run("outliers in.ply --share 0.1")["outliers"], 406);
    assert_eq!(desk.run("outliers in.ply --threshold 1000")["outliers"], 0);
}

//! Girths, areas and lines by command: their reports, tables, files and scenes.

use crate::desk::{csv_column, csv_header};
use crate::{Desk, number};
use std::f64::consts::{PI, TAU};

/// A pipe of radius 2 and height 10 in survey coordinates, without a tenth of its wall.
fn with_a_pipe() -> Desk {
    let mut text = String::new();
    for side in 0..=90 {
        let (y, x) = (TAU * f64::from(side) / 100.0).sin_cos();
        let [x, y] = [665_000.0 + 2.0 * x, 5_648_000.0 + 2.0 * y];
        text += &format!("v {x} {y} 100\nv {x} {y} 110\n");
    }
    for first in (1..180).step_by(2) {
        text += &format!("f {first} {} {} {}\n", first + 2, first + 3, first + 1);
    }
    Desk::with(&[("pipe.obj", &text)])
}

const ALL: &str = "measure pipe.obj --between 0,1 --girth 664998,5648000,104 --area --area-of box:0,0,100,1e7,1e7,102.5 \
                   --name =Naht --name Süd/1";

#[track_caller]
fn assert_near(found: f64, exact: f64) {
    assert!((found / exact - 1.0).abs() < 1e-3, "{found} for {exact}");
}

#[test]
fn the_report_the_table_and_a_stored_scene_have_the_same_numbers() {
    let desk = with_a_pipe();
    let report = desk.run(&format!(
        "{ALL} --unit m -o table.csv -o scene.peikonal -o figure.svg --plots"
    ));
    let (path, girth, wall, chord) = (
        &report["measurements"][0],
        &report["girths"][0],
        3.6 * PI,
        4.0 * (0.1 * PI).sin(),
    );
    assert_near(number(&path["rise"]), 10.0);
    assert_eq!(path["horizontal"], 0.0);
    assert_eq!(
        path["ends"][1],
        serde_json::json!([665_002.0, 5_648_000.0, 110.0])
    );
    assert_near(number(&girth["length"]), wall + chord);
    assert_near(number(&girth["gap_share"]), chord / (wall + chord));
    assert_near(number(&report["area"]), 10.0 * wall);
    assert_near(number(&report["areas"][1]["area"]), 2.5 * wall);
    assert_eq!(report["warning_kinds"], serde_json::json!(["gaps"]));
    assert_eq!(report["doubtful"], false);

    let column = |name: &str| csv_column(&desk.path("table.csv"), name);
    assert_eq!(column("kind"), ["path", "girth", "area", "area"]);
    assert_eq!(column("name"), ["'=Naht", "Süd/1", "A1", "A2"]);
    assert_eq!(column("tape")[1].parse(), Ok(number(&girth["tape"])));
    assert_eq!(column("area")[2].parse(), Ok(number(&report["area"])));
    let again = desk.run("measure scene.peikonal");
    for key in ["measurements", "girths", "areas"] {
        assert_eq!(again[key], report[key]);
    }
    let figure = desk.text("figure.svg");
    for words in [
        "Profile of =Naht",
        "Height (z), in m",
        "A gap that it spans",
        "in gaps",
        "m²",
    ] {
        assert!(figure.contains(words), "{words}");
    }
}

#[test]
fn each_format_of_lines_has_the_same_corners_in_the_files_coordinates() {
    let desk = with_a_pipe();
    let report = desk.run(&format!("{ALL} --paths lines.csv"));
    assert_eq!(
        csv_header(&desk.path("lines.csv")),
        ["name", "along", "x", "y", "z"]
    );
    let names = csv_column(&desk.path("lines.csv"), "name");
    let [along, xs, zs] = ["along", "x", "z"].map(|name| desk.column("lines.csv", name));
    let last = names.iter().rposition(|name| name == "Süd/1").unwrap();
    assert_near(along[last], number(&report["girths"][0]["length"]));
    assert_near(zs[last], 104.0);
    assert!(xs.iter().all(|x| (x - 665_000.0).abs() < 2.001));
    // The others close the section with a flag or an index.
    let mut distinct = xs.clone();
    distinct.remove(last);

    desk.run(&format!("{ALL} --paths lines.obj"));
    let obj = desk.text("lines.obj");
    let x_of = |line: &str| {
        line.strip_prefix("v ")?
            .split(' ')
            .next()?
            .parse::<f64>()
            .ok()
    };
    assert_eq!(Vec::from_iter(obj.lines().filter_map(x_of)), distinct);
    let ring = Vec::from_iter(
        obj.lines()
            .filter(|line| line.starts_with("l "))
            .nth(1)
            .unwrap()
            .split(' '),
    );
    assert_eq!(ring[1], ring[ring.len() - 1]);

    desk.run(&format!("{ALL} --paths lines.dxf"));
    let dxf = desk.text("lines.dxf");
    let x_of = |vertex: &str| vertex.lines().nth(3).unwrap().parse::<f64>().unwrap();
    assert_eq!(
        Vec::from_iter(dxf.split("VERTEX\n").skip(1).map(x_of)),
        distinct
    );
    assert!(dxf.is_ascii() && dxf.contains("S\\U+00FCd_1") && dxf.ends_with("EOF\n"));
}

#[test]
fn converted_units_change_the_measures_and_leave_the_coordinates() {
    let desk = with_a_pipe();
    desk.run("generate pipe.obj --unit m -o pipe.ply");
    let asked = "measure pipe.ply --between 0,1 --girth 664998,5648000,104 --slide 1 --area --paths lines.csv";
    let (in_metres, in_centimetres) = (desk.run(asked), desk.run(&format!("{asked} --unit cm")));
    assert_near(
        number(&in_centimetres["area"]),
        1e4 * number(&in_metres["area"]),
    );
    assert_near(number(&in_centimetres["measurements"][0]["rise"]), 1000.0);
    assert_near(desk.column("lines.csv", "z").pop().unwrap(), 105.0);
}

#[test]
fn a_route_in_degrees_rises_by_its_heights() {
    let line = |point: u32| {
        format!(
            "{},{},{}\n",
            47.0 + 0.002 * f64::from(point / 40),
            8.0 + 0.003 * f64::from(point % 40),
            10 * (point / 40)
        )
    };
    let desk = Desk::with(&[(
        "hill.csv",
        &format!("lat,lon,z\n{}", String::from_iter((0..1600).map(line))),
    )]);
    let report = desk.run("measure hill.csv --columns lon,lat,z --degrees yes --unit m --between 0,1560 --paths path.csv");
    assert_near(number(&report["measurements"][0]["rise"]), 390.0);
    assert_near(
        number(&report["measurements"][0]["horizontal"]),
        0.078 * 111_180.0,
    );
    assert_eq!(
        ["x", "y"].map(|name| desk.column("path.csv", name)[0]),
        [8.0, 47.0]
    );
}

#[test]
fn what_cannot_be_measured_has_a_reason_and_no_number() {
    let desk = with_a_pipe();
    let open = desk.run("measure shape:disc --girth 0,0");
    assert!(open["girths"][0]["length"].is_null() && open["doubtful"] == true);
    assert!(
        open["warnings"]
            .to_string()
            .contains("G1: No girth: the section through this place does not close")
    );
    let curve = desk.run("measure shape:helix --noise 0 --area");
    assert!(curve["area"].is_null() && curve["warnings"].to_string().contains("are no surface"));
    desk.fails(
        "measure pipe.obj --area --paths lines.txt",
        2,
        ".csv, .obj or .dxf",
    );
    desk.fails(
        "measure pipe.obj --between 0,1 --paths pipe.obj",
        1,
        "pipe.obj",
    );
    desk.fails(
        "measure pipe.obj --area --paths lines.csv",
        1,
        "no measurement has a line",
    );
    desk.fails(
        "measure pipe.obj --girth 0,0,0 --normal 0,0,0",
        2,
        "not all 0",
    );
}

#[test]
fn isolines_lie_at_round_levels_of_both_methods() {
    let desk = Desk::new();
    desk.run(
        "distance shape:disc --points 5000 --source-places 0,0 --units length --isolines lines.csv",
    );
    let [levels, xs, ys] = ["level", "x", "y"].map(|name| desk.column("lines.csv", name));
    for ((level, x), y) in levels.iter().zip(xs).zip(ys) {
        assert!((x.hypot(y) - level).abs() < 0.015, "{level}");
    }
    let names = csv_column(&desk.path("lines.csv"), "name");
    for name in ["p_eikonal 0.05", "dijkstra 0.9"] {
        assert!(names.contains(&name.to_owned()), "{name}");
    }
}

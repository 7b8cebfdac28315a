//! `unroll`, `matrix`, and projections as files.

use super::desk::{csv_column, csv_header};
use super::pixels::gif_frames;
use super::{Desk, number};

/// Named rows, 5 apart along a line in four columns.
fn with_a_table() -> Desk {
    let row = |row: usize| format!("=cell {row},{}.5,{}.5,1.5,2.5\n", 3 * row, 4 * row);
    Desk::with(&[(
        "cells.csv",
        &format!("name,a,b,c,d\n{}", String::from_iter((0..40).map(row))),
    )])
}

#[test]
fn the_opening_scenes_map_is_within_two_per_cent_despite_its_wrong_edges() {
    let desk = Desk::new();
    let report = desk.run("unroll preset:swiss-roll -o flat.csv");
    assert!(number(&report["misfit"]["dijkstra"]) > 0.1);
    let column = |name: &str| desk.column("flat.csv", name);
    let centred = |values: Vec<f64>| {
        let values = ndarray::Array1::from(values);
        &values - values.mean().unwrap()
    };
    let along_the_spiral = |(x, z): (f64, f64)| {
        let turn = x.hypot(z);
        (turn * turn.hypot(1.0) + turn.asinh()) / 2.0
    };
    let along = column("x")
        .into_iter()
        .zip(column("z"))
        .map(along_the_spiral)
        .collect();
    let (mut missed, mut spread) = (0.0, 0.0);
    for (exact, name) in [(along, "p_eikonal_1"), (column("y"), "p_eikonal_2")] {
        let [exact, found] = [exact, column(name)].map(centred);
        missed += (&found * found.dot(&exact).signum() - &exact).pow2().sum();
        spread += exact.pow2().sum();
    }
    let error = f64::sqrt(missed / spread);
    assert!(error < 0.02, "{error}");
}

#[test]
fn a_maps_columns_follow_its_components_and_no_thread_count() {
    let desk = with_a_table();
    desk.run("unroll cells.csv --components 3 --threads 1 -o one.csv");
    desk.run("unroll cells.csv --components 3 --threads 3 -o three.csv");
    assert_eq!(desk.text("one.csv"), desk.text("three.csv"));
    let expected = "index p_eikonal_1 p_eikonal_2 p_eikonal_3 dijkstra_1 dijkstra_2 dijkstra_3 \
                    p_eikonal_stretch dijkstra_stretch name";
    assert_eq!(csv_header(&desk.path("one.csv")).join(" "), expected);
    let along = desk.column("one.csv", "dijkstra_1");
    assert!(((along[39] - along[0]).abs() - 195.0).abs() < 1e-9);
    desk.fails("unroll cells.csv --alpha 1", 2, "plain length");
}

#[test]
fn every_projection_is_written_with_the_rows_names() {
    let desk = with_a_table();
    for name in ["pca", "neighbours", "unrolled"] {
        desk.run(&format!(
            "generate cells.csv --projection {name} --flat -o map.csv"
        ));
        let header = csv_header(&desk.path("map.csv")).join(" ");
        assert_eq!(header, format!("index {name}_1 {name}_2 name"));
        assert_eq!(csv_column(&desk.path("map.csv"), "name")[7], "'=cell 7");
    }
    desk.fails(
        "generate shape:disc --projection pca -o map.csv",
        1,
        "its own coordinates",
    );
}

#[test]
fn a_matrix_has_names_as_csv_and_the_same_numbers_as_npy() {
    let desk = with_a_table();
    desk.run("matrix cells.csv --method dijkstra --rows 2,0,39 -o some.csv");
    let expected = "name,'=cell 2,'=cell 0,'=cell 39\n'=cell 2,0,10,185\n'=cell 0,10,0,195\n'=cell 39,185,195,0\n";
    assert_eq!(desk.text("some.csv"), expected);
    desk.run("matrix cells.csv -o all.csv");
    desk.run("matrix cells.csv -o all.npy --threads 1");
    let bytes = desk.bytes("all.npy");
    let array = npyz::NpyFile::new(&bytes[..]).unwrap();
    assert_eq!(array.shape(), [40, 40]);
    assert_eq!(
        array.into_vec::<f64>().unwrap()[120..160],
        desk.column("all.csv", "'=cell 3")
    );
    let report = desk.run("matrix cells.csv --landmarks 2 -o ends.npy");
    let [first, second] = [0, 1].map(|place| number(&report["rows"][place]));
    assert!(first - second > 35.0);
    assert_eq!(report["shape"].to_string(), "[2,40]");
}

#[test]
fn one_way_streets_have_a_matrix_that_says_so_and_no_map() {
    let desk = Desk::with(&[("ring.csv", "from,to,length\na,b,1\nb,c,2\nc,a,4\n")]);
    let report = desk.run("matrix ring.csv --undirected no -o ring_lengths.csv");
    assert!(report["warning_kinds"].to_string().contains("one-way"));
    assert!(
        desk.text("ring_lengths.csv")
            .ends_with("a,0,1,3\nb,6,0,2\nc,4,5,0\n")
    );
    desk.fails("unroll ring.csv --undirected no", 1, "run one way");
}

#[test]
fn a_matrix_that_cannot_fit_is_refused_before_any_file_is_made() {
    let desk = Desk::new();
    desk.fails(
        "matrix shape:disc --points 5000000 -o all.csv",
        1,
        "--landmarks",
    );
    desk.fails("matrix shape:disc -o all.ply", 2, ".npy or .csv");
    assert_eq!(std::fs::read_dir(desk.folder()).unwrap().count(), 0);
}

#[test]
fn a_map_keeps_its_turn_in_the_picture_while_it_sharpens_and_the_sliders_move() {
    let desk = Desk::new();
    for shape in ["swiss-roll", "half-sphere"] {
        let picture = |options: &str| {
            let usual = "--points 2500 --method p-eikonal --colour-by x --size 300x300";
            desk.run(&format!(
                "unroll shape:{shape} {usual} {options} -o map.png"
            ));
            desk.picture("map.png")
        };
        let first = picture("");
        for options in ["--landmarks 12", "-p 2", "--knn 20", "--corrupt 1"] {
            let other = picture(options);
            let is_coloured = |pixel: &image::Rgba<u8>| pixel.0[1].abs_diff(pixel.0[2]) > 20;
            let pairs = first.pixels().zip(other.pixels());
            let both = pairs.filter(|(a, b)| is_coloured(a) && is_coloured(b));
            let gaps = Vec::from_iter(both.map(|(a, b)| usize::from(a.0[1].abs_diff(b.0[1]))));
            let mean = gaps.iter().sum::<usize>() / gaps.len();
            assert!(mean < 12, "{shape} {options}: {mean}");
        }
    }
}

#[test]
fn a_gif_goes_from_the_roll_to_the_figure_of_its_map() {
    let desk = Desk::new();
    let options = "--points 2000 --method dijkstra --landmarks 6 --size 240x160 --no-scale-bar";
    desk.run(&format!(
        "unroll shape:swiss-roll {options} -o motion.gif -o flat.png"
    ));
    let frames = gif_frames(&desk.bytes("motion.gif"));
    let flat = desk.picture("flat.png");
    let unlike = |frame: &image::RgbaImage| {
        let pairs = frame.pixels().zip(flat.pixels());
        pairs.filter(|(a, b)| a.0[1].abs_diff(b.0[1]) > 40).count()
    };
    assert!(unlike(&frames[0]) > 1000 && unlike(&frames[frames.len() - 1]) < 50);
}

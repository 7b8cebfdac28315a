//! What the commands say and write about graphs that follow a surface.

use super::{Desk, number};

const SPARSE_ROLL: &str = "shape:swiss-roll --points 2500";

/// A unit square folded upright along its diagonal, and a vertex of no face.
const FOLD: &str = "ply\nformat ascii 1.0\nelement vertex 5\n\
    property double x\nproperty double y\nproperty double z\n\
    element face 2\nproperty list uchar int vertex_indices\nend_header\n\
    0 0 0\n1 0 0\n0 1 0\n0.5 0.5 0.7071067811865476\n0.5 0.5 0.8\n3 0 1 2\n3 1 2 3\n";

#[test]
fn faces_are_used_and_a_stray_is_marked() {
    let desk = Desk::with(&[("fold.ply", FOLD)]);
    assert_eq!(desk.run("info fold.ply")["triangles"], 2);
    let report = desk.run("distance fold.ply --source 0 --units length -o out.csv");
    assert_eq!(report["graph"], "across the faces");
    assert_eq!(report["strays"], 1);
    assert_eq!(desk.column("out.csv", "stray"), [0.0, 0.0, 0.0, 0.0, 1.0]);
    let lengths = desk.column("out.csv", "dijkstra");
    assert!((lengths[3] - 2f64.sqrt()).abs() < 1e-12 && lengths[4] == lengths[3]);

    let report = desk.run("distance fold.ply --source 0 --units length --ignore-faces -o out.csv");
    assert_eq!(report["graph"], "along the surface");
    assert!(desk.column("out.csv", "dijkstra")[3] < 1.2);
}

#[test]
fn typed_places_lie_inside_faces_and_a_far_one_is_warned_of() {
    let desk = Desk::with(&[("fold.ply", FOLD)]);
    // The second is on the upright face, where (0.6, 0.6) is when the square is flat.
    let height = 0.02f64.sqrt();
    let report = desk.run(&format!(
        "measure fold.ply --between-places 0.3,0.2,0:0.5,0.5,{height}"
    ));
    assert!((number(&report["measurements"][0]["length"]) - 0.5).abs() < 1e-9);
    assert_eq!(report["warning_kinds"].to_string(), "[]");

    let from_below = "distance fold.ply --units length --source-places 0.3,0.2,-4";
    let report = desk.run(&format!("{from_below} -o out.csv -o out.peikonal"));
    assert_eq!(report["warning_kinds"][0], "far-place");
    assert!(
        report["warnings"]
            .to_string()
            .contains("is 4 from the surface")
    );
    desk.run("distance out.peikonal -o again.csv");
    assert!(desk.bytes("again.csv") == desk.bytes("out.csv"));
    for method in ["dijkstra", "p_eikonal"] {
        let lengths = desk.column("out.csv", method);
        assert!((lengths[0] - 0.3f64.hypot(0.2)).abs() < 1e-9);
        assert!((lengths[3] - 0.7f64.hypot(0.8)).abs() < 1e-9);
    }
}

#[test]
fn a_default_graph_follows_the_surface_where_it_would_join_sheets_or_says_so() {
    let desk = Desk::new();
    desk.run(&format!("generate {SPARSE_ROLL} -o roll.csv"));
    for command in [
        "distance roll.csv --source 0",
        "depth roll.csv --candidates 0.002",
    ] {
        let mended = desk.run(command);
        assert_eq!(mended["graph"], "along the surface");
        assert_eq!(mended["doubtful"], false);
        // The surface has weights of its own.
        let gaussian = format!("{command} --kernel gaussian");
        let output = desk.output(&format!("{gaussian} --json"));
        assert!(String::from_utf8_lossy(&output.stderr).contains("--along-surface"));
        assert_eq!(desk.run(&gaussian)["doubtful"], true);
    }
    assert_eq!(
        desk.run("distance shape:half-sphere --points 4000 --source 0")["doubtful"],
        false
    );
}

#[test]
fn lengths_on_which_the_methods_disagree_are_doubtful() {
    let desk = Desk::new();
    let lengths = format!("distance {SPARSE_ROLL} --source 0 --units length");
    let good = desk.run(&lengths);
    assert!(number(&good["mean_error"]["dijkstra"]) < 0.01);
    assert_eq!(good["warnings"].as_array().unwrap().len(), 0);
    let bad = desk.run(&format!("{lengths} --knn 50"));
    assert!(number(&bad["mean_error"]["dijkstra"]) > 0.05);
    assert_eq!(bad["doubtful"], true);
}

#[test]
fn a_saved_scene_keeps_the_surface_and_a_version_1_scene_its_neighbours() {
    let desk = Desk::new();
    desk.run(&format!(
        "distance {SPARSE_ROLL} --source 0 --units length -o new.peikonal"
    ));
    assert_eq!(
        desk.run("distance new.peikonal")["graph"],
        "along the surface"
    );
    let old = r#"{"peikonal_scene": 1, "scene": {"compare": {"units": "length"}}}"#;
    desk.write("old.peikonal", old);
    let first = desk.run("distance old.peikonal --points 2500 -o again.peikonal");
    assert!(first["graph"].as_str().unwrap().starts_with("ε = "));
    assert_eq!(desk.run("distance again.peikonal")["graph"], first["graph"]);
}

#[test]
fn the_bytes_do_not_depend_on_the_thread_count() {
    let desk = Desk::new();
    let lengths = "distance shape:half-sphere --points 5000 --noise 0.005 --strays 40 \
                   --source 0 --units length --corrupt 5";
    desk.run(&format!("{lengths} --threads 1 -o one.csv"));
    desk.run(&format!("{lengths} --threads 3 -o three.csv"));
    assert!(desk.bytes("one.csv") == desk.bytes("three.csv"));
}

#[test]
fn a_surface_needs_few_coordinates_and_its_own_weights() {
    let desk = Desk::with(&[("wide.csv", "a,b,c,d\n0,1,2,3\n1,0,3,5\n2,2,1,0\n")]);
    desk.fails(
        "distance wide.csv --source 0 --along-surface",
        1,
        "up to three coordinates",
    );
    let gaussian = "distance shape:disc --points 99 --source 0 --along-surface --kernel gaussian";
    desk.fails(gaussian, 1, "choose an ε or a k");
}

#[test]
fn a_radius_stops_the_lengths_and_is_stored_with_the_scene() {
    let desk = Desk::new();
    let line = "distance shape:half-sphere --points 3000 --source 0 --units length";
    desk.run(&format!("{line} -o whole.csv"));
    let report = desk.run(&format!("{line} --up-to 0.5 -o near.csv -o near.peikonal"));
    desk.run("distance near.peikonal -o again.csv");
    assert_eq!(desk.text("again.csv"), desk.text("near.csv"));
    for method in ["dijkstra", "p_eikonal"] {
        let mut wanted = desk.column("whole.csv", method);
        let beyond = wanted.iter_mut().filter(|length| **length > 0.5);
        let beyond = beyond.map(|length| *length = f64::INFINITY).count();
        assert_eq!(desk.column("near.csv", method), wanted);
        assert_eq!(report["within"][method], 3000 - beyond);
    }
    assert_eq!(report["warnings"], serde_json::json!([]));
}

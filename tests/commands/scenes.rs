//! Presets, stored scenes and figures.

use crate::pixels::{count, gif_frames, is_coloured};
use crate::{Desk, number};
use serde_json::{Value, json};

/// An evenly filled disc around (`shift`, `shift`).
fn disc(shift: f64) -> String {
    let mut text = "x,y\n".to_owned();
    for t in (0..600).map(f64::from) {
        let x = shift + t.sqrt() * (2.4 * t).cos() / 64.0;
        let y = shift + t.sqrt() * (2.4 * t).sin() / 64.0;
        text += &format!("{x},{y}\n");
    }
    text
}

#[test]
fn far_outliers_and_survey_coordinates_do_not_spoil_the_picture() {
    let opaque_pixels = |table: &str| {
        let desk = Desk::with(&[("in.csv", table)]);
        desk.run("figure in.csv --source 0 --size 600x400 --transparent -o out.png");
        count(&desk.picture("out.png"), |[.., opacity]| opacity == 255) as f64
    };
    let plain = opaque_pixels(&disc(0.0));
    let surveyed = opaque_pixels(&disc(5_648_350.0));
    let with_outlier = opaque_pixels(&(disc(0.0) + "1e7,0\n"));
    assert!(plain > 10_000.0);
    assert!((surveyed / plain - 1.0).abs() < 0.05);
    assert!((with_outlier / plain - 1.0).abs() < 0.05);
}

#[test]
fn the_opening_scenes_show_the_effect() {
    let desk = Desk::new();
    let least_changes = [
        ("swiss-roll", 0.5),
        ("helix", 0.5),
        ("half-sphere", 0.3),
        ("disc", 0.4),
    ];
    for (preset, at_least) in least_changes {
        let change = &desk.run(&format!("distance preset:{preset}"))["relative_change"];
        assert!(number(&change["dijkstra"]) > at_least, "{preset}: {change}");
        assert!(number(&change["p_eikonal"]) < 0.03, "{preset}: {change}");
    }
    let sides = &desk.run("classify preset:two-moons-priors")["results"];
    assert!(number(&sides[0]["accuracy"]) > 97.0);
    assert!(number(&sides[1]["accuracy"]) < 75.0);
}

#[test]
fn every_preset_draws() {
    // These are run at a smaller size in `studies`.
    const SLOW: [&str; 3] = ["study-robustness", "towards-dijkstra", "convergence"];
    let desk = Desk::new();
    let listing = desk.printed("presets");
    assert!(listing.lines().count() >= 10);
    for line in listing.lines() {
        let (name, _) = line.split_once(' ').unwrap();
        if SLOW.contains(&name) {
            continue;
        }
        desk.run(&format!("figure preset:{name} --size 400 -o out.png"));
        let picture = desk.picture("out.png");
        assert_eq!(picture.width(), 400, "{name}");
        assert!(count(&picture, is_coloured) > 1500, "{name}");
    }
}

#[test]
fn a_scene_and_its_figure_reopen_after_their_folder_moves() {
    let desk = Desk::new();
    std::fs::create_dir_all(desk.path("old/data")).unwrap();
    desk.run("generate shape:helix --points 900 -o old/data/helix.ply");
    desk.run(
        "distance old/data/helix.ply --source 5 -p 2 --corrupt 4 --view 40,25 --size 500 \
         -o first.csv -o old/figure.png -o old/scene.peikonal",
    );
    let figure = desk.bytes("old/figure.png");
    let private_path = desk.folder().to_str().unwrap();
    assert!(!String::from_utf8_lossy(&figure).contains(private_path));

    std::fs::rename(desk.path("old"), desk.path("new")).unwrap();
    for stored in ["new/scene.peikonal", "new/figure.png"] {
        let report = desk.run(&format!("distance {stored} -o again.csv -o again.png"));
        assert!(!report["warnings"].to_string().contains("has changed"));
        assert!(desk.bytes("again.csv") == desk.bytes("first.csv"));
        assert!(desk.picture("again.png") == desk.picture("new/figure.png"));
    }

    desk.run("generate shape:helix --points 900 --seed 1 -o new/data/helix.ply");
    let report = desk.run("distance new/scene.peikonal");
    let warning = report["warnings"][0].as_str().unwrap();
    assert!(warning.starts_with("helix.ply has changed"));

    std::fs::remove_file(desk.path("new/data/helix.ply")).unwrap();
    desk.fails(
        "distance new/scene.peikonal",
        1,
        "data/helix.ply is missing",
    );
}

#[test]
fn a_figure_can_be_made_without_its_scene() {
    let desk = Desk::new();
    desk.run("figure shape:disc --points 300 --size 200 --no-scene -o bare.png");
    desk.fails("figure bare.png -o other.png", 1, "carries no scene");
}

/// Whether `now` has all that `then` has.
fn is_kept(then: &Value, now: &Value) -> bool {
    let Some(fields) = then.as_object() else {
        return then == now;
    };
    fields
        .iter()
        .all(|(name, value)| is_kept(value, &now[name]))
}

#[test]
fn a_scene_of_format_1_opens_whole() {
    let desk = Desk::new();
    for name in ["scene.peikonal", "moons.csv", "expected.csv"] {
        desk.copy_in(&format!("tests/data/scene-v1/{name}"), name);
    }
    let report = desk.run("classify scene.peikonal");
    assert_eq!(report["classes"], json!(["upper", "lower"]));

    desk.run("distance scene.peikonal -o out.csv -o again.peikonal");
    for column in ["p_eikonal", "dijkstra"] {
        let now = desk.column("out.csv", column);
        let then = desk.column("expected.csv", column);
        assert_eq!(now.len(), then.len());
        for (now, then) in now.iter().zip(then) {
            assert!((now - then).abs() <= 1e-9 * then, "{column}");
        }
    }
    let stored = |name: &str| serde_json::from_str::<Value>(&desk.text(name)).unwrap();
    let first = stored("scene.peikonal");
    let again = stored("again.peikonal");
    assert!(is_kept(&first["scene"], &again["scene"]));
}

const TITLED_FIGURE: &str = "figure shape:disc --points 800 --title <α>&\"ε\" --letters";

#[test]
fn figures_have_their_size_and_keep_text_as_text() {
    let desk = Desk::new();
    let size = "--size 2x1in --dpi 150";
    desk.run(&format!(
        "{TITLED_FIGURE} {size} --transparent -o out.png -o out.svg -o out.pdf"
    ));

    let picture = desk.picture("out.png");
    let image::Rgba([.., corner_opacity]) = picture[(0, 0)];
    assert_eq!(picture.dimensions(), (300, 150));
    assert_eq!(corner_opacity, 0);

    let svg = desk.text("out.svg");
    assert!(svg.contains(">(a) &lt;α&gt;&amp;\"ε\"</text>"));
    assert!(svg.contains("width=\"50.800mm\""));

    let pdf = String::from_utf8_lossy(&desk.bytes("out.pdf")).into_owned();
    assert!(pdf.contains("/MediaBox [0 0 144"));
    assert!(pdf.contains("/ToUnicode"));
}

#[test]
fn a_gif_shows_the_fronts_spreading() {
    let desk = Desk::new();
    desk.run(&format!("{TITLED_FIGURE} --size 240 -o out.gif"));
    let frames = gif_frames(&desk.bytes("out.gif"));
    assert!(frames.len() > 20);
    let coloured = |frame: usize| count(&frames[frame], is_coloured);
    let middle = frames.len() / 2;
    assert!(coloured(0) < coloured(middle));
    assert!(coloured(middle) < coloured(frames.len() - 1));
}

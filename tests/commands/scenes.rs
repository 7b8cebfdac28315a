//! Presets, stored scenes and figures.

use crate::{Desk, number};
use serde_json::Value;

#[test]
fn far_outliers_and_survey_coordinates_do_not_spoil_the_picture() {
    let disc = |shift: f64| {
        (0..600).map(f64::from).fold("x,y\n".to_owned(), |text, t| {
            text + &format!(
                "{},{}\n",
                shift + t.sqrt() * (2.4 * t).cos() / 64.0,
                shift + t.sqrt() * (2.4 * t).sin() / 64.0
            )
        })
    };
    let desk = Desk::with(&[
        ("plain.csv", &disc(0.0)),
        ("survey.csv", &disc(5_648_350.0)),
        ("outlier.csv", &(disc(0.0) + "1e7,0\n")),
    ]);
    let covered = |name: &str| {
        desk.run(&format!(
            "figure {name}.csv --source 0 --size 600x400 --transparent -o out.png"
        ));
        desk.picture("out.png")
            .pixels()
            .filter(|pixel| pixel[3] == 255)
            .count() as f64
    };
    let plain = covered("plain");
    assert!(
        plain > 10_000.0
            && ["survey", "outlier"]
                .iter()
                .all(|name| (covered(name) / plain - 1.0).abs() < 0.05)
    );
}

#[test]
fn the_opening_scenes_show_the_effect() {
    let desk = Desk::new();
    for (preset, at_least) in [
        ("swiss-roll", 0.5),
        ("helix", 0.5),
        ("half-sphere", 0.3),
        ("disc", 0.4),
    ] {
        let change = &desk.run(&format!("distance preset:{preset}"))["relative_change"];
        assert!(
            number(&change["dijkstra"]) > at_least && number(&change["p_eikonal"]) < 0.03,
            "{preset}: {change}"
        );
    }
    let sides = &desk.run("classify preset:two-moons-priors")["results"];
    assert!(number(&sides[0]["accuracy"]) > 97.0 && number(&sides[1]["accuracy"]) < 75.0);
}

#[test]
fn every_preset_draws() {
    let desk = Desk::new();
    let listing = String::from_utf8(desk.output("presets").stdout).unwrap();
    let names: Vec<&str> = listing
        .lines()
        .map(|line| line.split(' ').next().unwrap())
        .collect();
    assert!(names.len() >= 10);
    // The studies are run at a smaller size below.
    for name in names
        .iter()
        .filter(|name| !["study-robustness", "towards-dijkstra", "convergence"].contains(name))
    {
        desk.run(&format!("figure preset:{name} --size 400 -o out.png"));
        let picture = desk.picture("out.png");
        let is_coloured = |pixel: &&image::Rgba<u8>| pixel[0].abs_diff(pixel[2]) > 30;
        assert!(
            picture.width() == 400 && picture.pixels().filter(is_coloured).count() > 1500,
            "{name}"
        );
    }
}

#[test]
fn a_scene_and_its_figure_reopen_after_their_folder_moves() {
    let desk = Desk::new();
    std::fs::create_dir_all(desk.path("old/data")).unwrap();
    desk.run("generate shape:helix --points 900 -o old/data/helix.ply");
    desk.run("distance old/data/helix.ply --source 5 -p 2 --corrupt 4 --view 40,25 --size 500 -o first.csv -o old/figure.png -o old/scene.peikonal");
    assert!(
        !String::from_utf8_lossy(&desk.bytes("old/figure.png"))
            .contains(desk.0.path().to_str().unwrap())
    );
    std::fs::rename(desk.path("old"), desk.path("new")).unwrap();
    for stored in ["new/scene.peikonal", "new/figure.png"] {
        assert_eq!(
            desk.run(&format!("distance {stored} -o again.csv -o again.png"))["warnings"]
                .to_string()
                .matches("has changed")
                .count(),
            0
        );
        assert!(
            desk.bytes("again.csv") == desk.bytes("first.csv")
                && desk.picture("again.png") == desk.picture("new/figure.png")
        );
    }
    desk.run("generate shape:helix --points 900 --seed 1 -o new/data/helix.ply");
    assert!(
        desk.run("distance new/scene.peikonal")["warnings"][0]
            .as_str()
            .unwrap()
            .starts_with("helix.ply has changed")
    );
    std::fs::remove_file(desk.path("new/data/helix.ply")).unwrap();
    desk.fails(
        "distance new/scene.peikonal",
        1,
        "data/helix.ply is missing",
    );
    desk.run("figure shape:disc --points 300 --size 200 --no-scene -o bare.png");
    desk.fails("figure bare.png -o other.png", 1, "carries no scene");
}

#[test]
fn a_scene_of_format_1_opens_whole() {
    let desk = Desk::new();
    ["scene.peikonal", "moons.csv", "expected.csv"]
        .iter()
        .for_each(|name| desk.copy_in(&format!("tests/data/scene-v1/{name}"), name));
    assert_eq!(
        desk.run("classify scene.peikonal")["classes"],
        Value::from(["upper", "lower"])
    );
    desk.run("distance scene.peikonal -o out.csv -o again.peikonal");
    for column in ["p_eikonal", "dijkstra"] {
        assert!(
            desk.column("out.csv", column)
                .iter()
                .zip(desk.column("expected.csv", column))
                .all(|(now, then)| (now - then).abs() <= 1e-9 * then)
        );
    }
    fn is_kept(then: &Value, now: &Value) -> bool {
        then.as_object().map_or(then == now, |fields| {
            fields
                .iter()
                .all(|(name, value)| is_kept(value, &now[name]))
        })
    }
    let stored =
        |name: &str| serde_json::from_str::<Value>(&desk.text(name)).unwrap()["scene"].take();
    assert!(is_kept(
        &stored("scene.peikonal"),
        &stored("again.peikonal")
    ));
}

#[test]
fn figures_have_their_size_and_keep_text_as_text() {
    let desk = Desk::new();
    let figure = "figure shape:disc --points 800 --title <α>&\"ε\" --letters";
    desk.run(&format!(
        "{figure} --size 2x1in --dpi 150 --transparent -o out.png -o out.svg -o out.pdf"
    ));
    let picture = desk.picture("out.png");
    assert_eq!(
        (picture.dimensions(), picture.get_pixel(0, 0)[3]),
        ((300, 150), 0)
    );
    assert!(
        desk.text("out.svg")
            .contains(">(a) &lt;α&gt;&amp;\"ε\"</text>")
            && desk.text("out.svg").contains("width=\"50.800mm\"")
    );
    let pdf = String::from_utf8_lossy(&desk.bytes("out.pdf")).into_owned();
    assert!(pdf.contains("/MediaBox [0 0 144") && pdf.contains("/ToUnicode"));

    desk.run(&format!("{figure} --size 240 -o out.gif"));
    let mut frames = gif::DecodeOptions::new()
        .read_info(std::fs::File::open(desk.path("out.gif")).unwrap())
        .unwrap();
    let mut coloured = Vec::new();
    while let Some(frame) = frames.read_next_frame().unwrap() {
        let palette = frame.palette.as_ref().unwrap();
        coloured.push(
            frame
                .buffer
                .iter()
                .filter(|&&index| {
                    palette[3 * usize::from(index)].abs_diff(palette[3 * usize::from(index) + 2])
                        > 30
                })
                .count(),
        );
    }
    assert!(
        coloured.len() > 20
            && coloured[0] < coloured[coloured.len() / 2]
            && coloured[coloured.len() / 2] < coloured[coloured.len() - 1]
    );
}

//! The options for figures each have their effect.

use crate::Desk;
use crate::pixels::{count, is_coloured, is_near, top_row};
use image::RgbaImage;

const DISC: &str = "shape:disc --points 400 --source 0";
const SOURCE: [u8; 3] = [235, 52, 64];
/// The ends of the axes, in the order +x, +y, +z, −x, −y, −z.
const OCTAHEDRON: &str = "x,y,z\n1,0,0\n0,1,0\n0,0,1\n-1,0,0\n0,-1,0\n0,0,-1\n";

fn picture_on(desk: &Desk, arguments: &str) -> RgbaImage {
    desk.run(&format!("figure {arguments} --size 400 -o out.png"));
    desk.picture("out.png")
}

fn disc_picture(flags: &str) -> RgbaImage {
    picture_on(&Desk::new(), &format!("{DISC} {flags}"))
}

/// In an SVG each pane is an `<image>`, and text stays text.
fn svg(arguments: &str) -> String {
    let desk = Desk::new();
    desk.run(&format!("figure {arguments} --size 400 -o out.svg"));
    desk.text("out.svg")
}

#[track_caller]
fn assert_adds_text(arguments: &str, flags: &str, text: &str) {
    assert!(!svg(arguments).contains(text));
    assert!(svg(&format!("{arguments} {flags}")).contains(text));
}

#[test]
fn dark_changes_the_paper() {
    let corner = |flags: &str| disc_picture(flags)[(0, 0)].0;
    assert_eq!(corner(""), [255; 4]);
    let [red, green, blue, opacity] = corner("--dark");
    assert!(red.max(green).max(blue) < 40 && opacity == 255);
}

#[test]
fn text_size_scales_the_text() {
    let is_ink =
        |pixel: [u8; 4]| !is_coloured(pixel) && pixel[..3].iter().all(|&level| level < 120);
    let ink = |flags: &str| count(&disc_picture(flags), is_ink);
    assert!(ink("--text-size 2") > 3 * ink(""));
}

#[test]
fn point_size_scales_the_points() {
    let covered = |flags: &str| count(&disc_picture(flags), is_coloured);
    assert!(3 * covered("--point-size 0.5") < 2 * covered(""));
}

#[test]
fn surface_fills_the_gaps_between_the_points() {
    let covered = |flags: &str| count(&disc_picture(flags), is_coloured);
    assert!(covered("--surface") > 2 * covered(""));
}

#[test]
fn grid_gives_each_value_a_pane() {
    let grids = [
        ("corrupt=3,7,9", "7 wrong edges"),
        ("p=1,2,4", "p = 4"),
        ("alpha=0,1,2", "α = 2"),
        ("epsilon=0.2,0.3,0.4", "ε = 0.3"),
        ("knn=8,12,16", "k = 12"),
    ];
    for (grid, title) in grids {
        let figure = svg(&format!("{DISC} --method p-eikonal --grid {grid}"));
        assert_eq!(figure.matches("<image").count(), 3, "{grid}");
        assert!(figure.contains(title), "{grid}");
    }
}

#[test]
fn clean_above_adds_a_row_of_panes() {
    let figure = svg(&format!("{DISC} --corrupt 5 --clean-above"));
    assert_eq!(figure.matches("<image").count(), 4);
    assert_eq!(figure.matches(">clean<").count(), 2);
}

#[test]
fn plots_adds_the_histogram() {
    assert_adds_text(DISC, "--plots", "Histogram");
}

#[test]
fn mistakes_are_shown_in_a_large_cloud_too() {
    let moons = "shape:two-moons --points 2000 --noise 0.3 --per-class 1";
    assert_adds_text(moons, "--mistakes", "only mistakes are in colour");
}

#[test]
fn colour_by_changes_what_the_bar_or_legend_names() {
    let corrupted = format!("{DISC} --corrupt 5");
    let lengths = "shape:half-sphere --points 400 --units length";
    let labelled = "shape:two-moons --per-class 1";
    assert_adds_text(&corrupted, "--colour-by change", "Change from the clean");
    assert_adds_text(lengths, "--colour-by error", "Error against the exact");
    assert_adds_text(labelled, "--colour-by margin", "Margin between");
    assert_adds_text("shape:two-moons", "--colour-by class", ">upper<");
}

#[test]
fn colour_by_colours_shows_the_files_own() {
    let table = "x,y,red,green,blue\n0,0,255,0,255\n1,0,255,0,255\n0,1,255,0,255\n1,1,255,0,255\n";
    let desk = Desk::with(&[("in.csv", table)]);
    let picture = picture_on(&desk, "in.csv --source 0 --colour-by colours");
    assert!(count(&picture, |pixel| is_near(pixel, [255, 0, 255])) > 10);
}

#[test]
fn each_colour_map_ends_in_its_own_colour() {
    let last_colours = [
        ("viridis", colorous::VIRIDIS.eval_continuous(1.0)),
        ("magma", colorous::MAGMA.eval_continuous(0.97)),
        ("inferno", colorous::INFERNO.eval_continuous(0.96)),
        ("plasma", colorous::PLASMA.eval_continuous(1.0)),
        ("cividis", colorous::CIVIDIS.eval_continuous(1.0)),
        ("turbo", colorous::TURBO.eval_continuous(1.0)),
        ("blue-red", colorous::RED_YELLOW_BLUE.eval_continuous(0.0)),
    ];
    for (name, last) in last_colours {
        let picture = disc_picture(&format!("--colour-map {name}"));
        let found = count(&picture, |pixel| is_near(pixel, last.into_array()));
        assert!(found > 0, "{name}");
    }
}

/// Where the points of a table with four coordinates are placed, as a PLY file tells.
fn placed_points(flags: &str) -> peikonal::ndarray::ArcArray2<f64> {
    let desk = Desk::new();
    desk.copy_in("tests/data/release-0.1/scenes/table.csv", "in.csv");
    desk.run(&format!("figure in.csv {flags} -o out.ply"));
    let progress = peikonal::Progress::new();
    let data = peikonal::io::read(desk.path("out.ply"), &Default::default(), &progress).unwrap();
    data.cloud().points()
}

#[test]
fn flat_projects_onto_a_plane() {
    let is_planar = |flags: &str| placed_points(flags).column(2).iter().all(|&z| z == 0.0);
    assert!(!is_planar("--projection neighbours"));
    assert!(is_planar("--projection neighbours --flat"));
}

#[test]
fn projection_chooses_how_the_points_are_placed() {
    assert!(placed_points("--projection pca") != placed_points("--projection neighbours"));
}

/// Whether the octahedron's corner in this row is the highest thing in the picture.
fn is_on_top(row: usize, flags: &str) -> bool {
    let desk = Desk::with(&[("in.csv", OCTAHEDRON)]);
    let arguments = format!("in.csv --source {row} --method dijkstra {flags}");
    let picture = picture_on(&desk, &arguments);
    top_row(&picture, |pixel| is_near(pixel, SOURCE)) < top_row(&picture, is_coloured) + 20
}

#[test]
fn up_chooses_the_vertical_axis() {
    for (axis, highest) in [("x", 0), ("y", 1), ("z", 2), ("-y", 4)] {
        let flags = format!("--up {axis} --view 30,0");
        assert!(is_on_top(highest, &flags), "{axis}");
        let opposite = (highest + 3) % 6;
        assert!(!is_on_top(opposite, &flags), "{axis}");
    }
}

#[test]
fn view_turns_the_camera() {
    assert!(is_on_top(2, "--up z --view 0,0"));
    assert!(!is_on_top(2, "--up z --view 0,80"));
    // From above, the far corner is on top, and a corner is the far one from only one side.
    let sides = [0, 90, 180, 270].map(|around| is_on_top(0, &format!("--up z --view {around},80")));
    assert_eq!(sides.iter().filter(|&&on_top| on_top).count(), 1);
}

#[test]
fn a_cloud_is_drawn_alone_with_whole_numbers_as_classes_or_on_a_bar() {
    let desk = Desk::new();
    let rows = (0..90).map(|row| format!("{},{},{}\n", row % 10, row / 10, 71 + row % 3));
    desk.write(
        "grid.csv",
        format!("x,y,hops\n{}", rows.collect::<String>()),
    );
    let figure = "figure grid.csv --cloud-only --colour-by hops --size 600";
    assert!(desk.run(&format!("{figure} -o classes.svg"))["edges"].is_null());
    desk.run(&format!("{figure} --colour-bar -o bar.svg"));
    assert!(!desk.text("classes.svg").contains("Dijkstra"));
    // Only a bar is named after its column.
    assert!(!desk.text("classes.svg").contains(">hops<"));
    assert!(desk.text("bar.svg").contains(">hops<"));
    desk.write("speeds.txt", "1.5\n2.5\n".repeat(45));
    for (name, shown) in [("m/s", ">m/s<"), ("hops", ">hops (given)<")] {
        let call = "figure grid.csv --cloud-only --size 600 --colour-by speeds.txt -o named.svg";
        desk.run(&format!("{call} --colour-name {name} -o named.peikonal"));
        assert!(desk.text("named.svg").contains(shown));
        desk.run("figure named.peikonal -o reopened.svg");
        assert!(desk.text("reopened.svg").contains(shown));
    }
    desk.fails(&format!("{figure} --source 0 -o out.png"), 2, "--source");
}

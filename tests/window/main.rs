//! The real window under Xvfb. These need Xvfb, xdotool and ImageMagick, so they run only when asked:
//! `cargo test --test window -- --ignored`.

#![cfg(all(target_os = "linux", feature = "gui"))]

mod driver;

use driver::{PROGRAM, Window};
use image::RgbImage;

const SMALL: [u32; 2] = [1280, 720];
const SOURCE: [u8; 3] = [235, 52, 64];
const RIGHT_PANE: &str = "p-eikonal, p";

fn is_near(pixel: &[u8; 3], colour: [u8; 3], by: u8) -> bool {
    pixel
        .iter()
        .zip(colour)
        .all(|(own, wanted)| own.abs_diff(wanted) <= by)
}

fn is_coloured(pixel: &[u8; 3]) -> bool {
    pixel.iter().max().unwrap() - pixel.iter().min().unwrap() > 30
}

fn places(picture: &RgbImage, wanted: impl Fn(&[u8; 3]) -> bool) -> Vec<[f64; 2]> {
    picture
        .enumerate_pixels()
        .filter(|pixel| wanted(&pixel.2.0))
        .map(|(x, y, _)| [x.into(), y.into()])
        .collect()
}

fn bounds(places: &[[f64; 2]]) -> [f64; 4] {
    places.iter().fold(
        [f64::MAX, f64::MAX, 0.0, 0.0],
        |[left, top, right, bottom], &[x, y]| {
            [left.min(x), top.min(y), right.max(x), bottom.max(y)]
        },
    )
}

/// A 21 by 21 grid in survey coordinates, row by row from the south-west, after a row without coordinates.
fn write_grid(window: &Window) {
    let rows = (0..441).map(|point| {
        format!(
            "{},{},{}\n",
            665_000.125 + f64::from(point % 21),
            5_648_000.5 + f64::from(point / 21),
            ["west", "east"][usize::from(point % 21 > 10)]
        )
    });
    std::fs::write(
        window.path("grid.csv"),
        ["x,y,side\n,,\n".to_owned()]
            .into_iter()
            .chain(rows)
            .collect::<String>(),
    )
    .unwrap();
}

/// Where the grid's points are on the screen, found from the picture alone.
fn grid_on_screen(window: &Window) -> impl Fn(u32, u32) -> [f64; 2] + use<> {
    let (area, [left, top, right, bottom]) = (
        window.area(RIGHT_PANE),
        bounds(&places(&window.picture_of(RIGHT_PANE), is_coloured)),
    );
    let (centre, step) = (
        [
            area[0] + (left + right) / 2.0,
            area[1] + (top + bottom) / 2.0,
        ],
        (right - left) / 20.5,
    );
    move |east, north| {
        [
            centre[0] + step * (f64::from(east) - 10.0),
            centre[1] - step * (f64::from(north) - 10.0),
        ]
    }
}

fn row_of(east: u32, north: u32) -> u32 {
    1 + 21 * north + east
}

#[test]
#[ignore = "needs Xvfb"]
fn open_click_slide_and_export_at_both_scales() {
    for scale in [1, 2] {
        let mut window = Window::new(SMALL, scale);
        write_grid(&window);
        window.start(&[]);
        let change = |pane: &str| {
            window
                .shows(pane)
                .rsplit(' ')
                .next()
                .unwrap()
                .trim_end_matches('%')
                .parse::<f64>()
                .unwrap()
        };
        assert!(change("Dijkstra · changed") > 50.0 && change("p = 1 · changed") < 3.0);

        window.give_path("ctrl+l", "grid.csv");
        window.shows("441 points");
        window.shows("skipped 1 row");
        let at = grid_on_screen(&window);
        window.click_at(at(4, 15), "click 1");
        window.shows("665004.125");
        window.shows("5648015.5");
        window.click("One point");
        window.drag(&[
            window.place("p", [0.2, 0.5]),
            window.place("p", [0.4, 0.5]),
            window.place("p", [0.6, 0.5]),
        ]);
        let p: f64 = window
            .shows("p-eikonal, p = ")
            .rsplit(' ')
            .next()
            .unwrap()
            .parse()
            .unwrap();
        assert!((3.0..6.0).contains(&p));

        window.rest();
        let (screen, pixel) = (
            window.screenshot(),
            |screen: &RgbImage, [x, y]: [f64; 2]| screen.get_pixel(x as u32, y as u32).0,
        );
        assert!(is_near(&pixel(&screen, at(4, 15)), SOURCE, 2));
        // The furthest point has the colour bar's last colour, untouched by lighting.
        let [x, y] = at(20, 0);
        assert!(
            places(&screen, |pixel| is_near(pixel, [253, 231, 37], 4))
                .iter()
                .any(|place| (place[0] - x).hypot(place[1] - y) < 4.0 * f64::from(scale))
        );

        window.give_path("ctrl+shift+e", "window.csv");
        window.shows("Saved window.csv");
        window.run(
            PROGRAM,
            &format!(
                "distance grid.csv --source {} -p {p} -o command.csv",
                row_of(4, 15)
            ),
        );
        assert_eq!(
            std::fs::read(window.path("window.csv")).unwrap(),
            std::fs::read(window.path("command.csv")).unwrap()
        );

        window.press("ctrl+e");
        window.enter("Width value", "1200");
        window.enter("Path", "window.png");
        window.shows("Saved window.png");
        window.give_path("ctrl+s", "scene");
        window.shows("Saved scene.peikonal");
        window.run(PROGRAM, "figure scene.peikonal -o command.png");
        let [exported, redrawn] = ["window.png", "command.png"]
            .map(|name| image::open(window.path(name)).unwrap().into_rgb8());
        assert!(exported.width() == 1200 && exported == redrawn);
        let [left, top, right, _] = bounds(&places(&exported, |pixel| *pixel == SOURCE));
        assert!(left < 200.0 && right > 600.0 && top < f64::from(exported.height()) / 3.0);

        window.press("ctrl+z");
        window.press("ctrl+z");
        assert_eq!(window.shows("p-eikonal, p = "), "p-eikonal, p = 1");
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn the_window_and_the_figure_draw_the_same_cloud() {
    let mut window = Window::new(SMALL, 1);
    for preset in ["preset:swiss-roll", "preset:disc"] {
        window.start(&[preset]);
        window.run(
            PROGRAM,
            &format!("figure {preset} --method p-eikonal --dark --size 700 -o figure.png"),
        );
        let figure = image::open(window.path("figure.png")).unwrap().into_rgb8();
        // The cloud alone lies between the title and the first empty row after it.
        let has_colour =
            |y: &u32| (0..figure.width()).any(|x| is_coloured(&figure.get_pixel(x, *y).0));
        let top = (42..figure.height()).find(has_colour).unwrap();
        let cloud = image::imageops::crop_imm(
            &figure,
            0,
            top,
            700,
            (top..).take_while(has_colour).count() as u32,
        )
        .to_image();
        let [drawn, exported] = [window.picture_of(RIGHT_PANE), cloud].map(|picture| {
            let [left, top, right, bottom] =
                bounds(&places(&picture, is_coloured)).map(|edge| edge as u32);
            image::imageops::thumbnail(
                &*image::imageops::crop_imm(&picture, left, top, right - left, bottom - top),
                24,
                24,
            )
        });
        let difference = drawn
            .iter()
            .zip(exported.iter())
            .map(|(a, b)| f64::from(a.abs_diff(*b)))
            .sum::<f64>()
            / drawn.len() as f64;
        assert!(difference < 4.0, "{preset}: {difference}");
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn dragging_turns_both_panes_and_places_nothing() {
    let mut window = Window::new(SMALL, 1);
    window.start(&[]);
    let (title, before) = (
        window.shows("Dijkstra · changed"),
        ["Dijkstra · ", RIGHT_PANE].map(|pane| window.picture_of(pane)),
    );
    window.drag(&[[0.5, 0.7], [0.6, 0.7], [0.8, 0.6]].map(|share| window.place(RIGHT_PANE, share)));
    window.rest();
    assert!(
        window.shows("Dijkstra · changed") == title
            && window.picture_of("Dijkstra · ") != before[0]
            && window.picture_of(RIGHT_PANE) != before[1]
    );
    window.press("f");
    assert!(window.picture_of(RIGHT_PANE) == before[1]);

    window.click_at(window.place("Front", [0.3, 0.5]), "click 1");
    let lit = |picture: &RgbImage| {
        places(picture, |pixel| {
            pixel[1] > pixel[2].saturating_add(30) && pixel[1] > pixel[0]
        })
        .len()
    };
    let (whole, early) = (lit(&before[1]), lit(&window.picture_of(RIGHT_PANE)));
    assert!(whole > 3000 && early < whole / 10, "{early} of {whole}");
    window.click("Replay");
    window.rest();
    assert!(window.picture_of(RIGHT_PANE) == before[1]);
}

#[test]
#[ignore = "needs Xvfb"]
fn errors_leave_the_scene_and_a_remedy_mends_the_graph() {
    let mut window = Window::new(SMALL, 1);
    window.start(&["absent.ply"]);
    window.shows("absent.ply: no such file");
    let title = window.shows("p = 1 · changed");
    window.enter("p value", "0");
    window.shows("p must be a number above 0");
    window.enter("Rows", "123456");
    window.shows("out of range");
    assert_eq!(window.shows("p = 1 · changed"), title);
    window.enter("ε value", "0.35");
    window.shows("pieces");
    window.click("Connect it");
    window.shows("· connected");
    window.click("Use 100 neighbours");
    assert!(
        !window
            .names()
            .iter()
            .any(|name| name.contains("too sparse"))
    );
}

#[test]
#[ignore = "needs Xvfb"]
fn depth_finds_the_middle_and_exports_outliers() {
    let mut window = Window::new(SMALL, 1);
    write_grid(&window);
    window.start(&["grid.csv"]);
    window.click("Depth");
    let title = window.shows("p = 1 · median at row");
    let median: u32 = title.rsplit(' ').next().unwrap().parse().unwrap();
    assert!(
        ((median - 1) % 21).abs_diff(10) <= 1 && ((median - 1) / 21).abs_diff(10) <= 1,
        "{title}"
    );
    window.click(&format!("Row {median}"));
    window.shows("p-eikonal depth");
    let red = || {
        places(&window.picture_of(RIGHT_PANE), |pixel| {
            is_near(pixel, SOURCE, 30)
        })
        .len()
    };
    let before = red();
    window.enter("Outliers % value", "10");
    assert!(red() > 2 * before);
    window.click("Export outliers…");
    window.enter("Path", "outliers.csv");
    window.shows("Saved outliers.csv");
    assert_eq!(
        std::fs::read_to_string(window.path("outliers.csv"))
            .unwrap()
            .lines()
            .count(),
        1 + 44
    );
}

#[test]
#[ignore = "needs Xvfb"]
fn clicks_and_a_lasso_label_the_cloud() {
    let mut window = Window::new(SMALL, 1);
    write_grid(&window);
    window.start(&["grid.csv"]);
    window.click("Classify");
    window.click("Clear labels");
    window.shows("No point is labelled yet");
    window.click("Label as west");
    window.click_at(window.place("No labels yet", [0.4, 0.5]), "click 1");
    window.shows("No labelled point in \"east\"");
    window.click("Label as east");
    window.click_at(grid_on_screen(&window)(18, 10), "click 1");
    let accuracy = || {
        window
            .shows("p = 1")
            .split(['·', '%'])
            .nth(1)
            .unwrap()
            .trim()
            .parse::<f64>()
            .unwrap()
    };
    let without_priors = accuracy();
    window.click("Right priors");
    assert!(without_priors > 70.0 && accuracy() > 90.0);

    window.click("Lasso");
    let at = grid_on_screen(&window);
    let around = |east, north, [dx, dy]: [f64; 2]| {
        [at(east, north)[0] + 7.0 * dx, at(east, north)[1] + 7.0 * dy]
    };
    window.drag(&[
        around(14, 3, [-1.0, 1.0]),
        around(14, 5, [-1.0, -1.0]),
        around(16, 5, [1.0, -1.0]),
        around(16, 3, [1.0, 1.0]),
    ]);
    window.give_path("ctrl+s", "scene");
    window.shows("Saved scene.peikonal");
    let scene: serde_json::Value =
        serde_json::from_slice(&std::fs::read(window.path("scene.peikonal")).unwrap()).unwrap();
    let lassoed = (3..=5).flat_map(|north| (14..=16).map(move |east| row_of(east, north)));
    assert_eq!(
        scene["scene"]["classify"]["given"]["clicked"][0]["rows"],
        [row_of(18, 10)]
            .into_iter()
            .chain(lassoed)
            .collect::<serde_json::Value>()
    );
    window.click("Go to the least certain point");
    window.shows("(margin");
}

#[test]
#[ignore = "needs Xvfb"]
fn every_control_has_a_name_and_the_window_rests() {
    let mut window = Window::new(SMALL, 1);
    window.start(&["preset:two-moons"]);
    window.click("More settings");
    for keys in ["ctrl+1", "ctrl+2", "ctrl+3", "ctrl+4", "ctrl+e"] {
        window.press(keys);
        assert_eq!(window.nameless_controls(), [""; 0], "{keys}");
    }
    window.press("Escape");
    window.rest();
    let frame = window.frame();
    std::thread::sleep(std::time::Duration::from_secs(2));
    assert_eq!(window.frame(), frame);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_crash_loses_nothing_and_a_clean_end_keeps_the_settings() {
    let mut window = Window::new(SMALL, 1);
    write_grid(&window);
    window.start(&["grid.csv"]);
    window.enter("p value", "2.5");
    window.choose("View", "Theme");
    window.click("Light");
    let has_edit = |entry: std::fs::DirEntry| {
        std::fs::read_to_string(entry.path()).is_ok_and(|text| text.contains("\"p\": 2.5"))
    };
    window.wait("the copy of the scene", || {
        std::fs::read_dir(window.path("settings/peikonal"))
            .unwrap()
            .flatten()
            .any(has_edit)
    });
    window.start(&[]);
    window.shows("Restored the scene");
    window.shows("p-eikonal, p = 2.5");
    window.quit();
    window.start(&[]);
    window.shows("12,000 points");
    assert!(is_near(
        &window.screenshot().get_pixel(5, 400).0,
        [245, 246, 249],
        2
    ));
    window.choose("File", "Open recent");
    window.click("grid.csv");
    window.shows("441 points");
}

#[test]
#[ignore = "needs Xvfb"]
fn without_opengl_the_app_points_to_the_commands() {
    let window = Window::new(SMALL, 1);
    let broken = [
        ("__GLX_VENDOR_LIBRARY_NAME", "none"),
        ("__EGL_VENDOR_LIBRARY_FILENAMES", "none"),
        ("LIBGL_DRIVERS_PATH", "none"),
        ("MESA_GL_VERSION_OVERRIDE", "1.4"),
        ("MESA_GLES_VERSION_OVERRIDE", "1.0"),
    ];
    let output = window.command(PROGRAM).envs(broken).output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1)
            && message.contains("OpenGL 3.3")
            && message.contains("peikonal figure"),
        "{message}"
    );
}

#[test]
#[ignore = "needs Xvfb"]
fn the_import_panel_changes_columns_and_rescues_a_file() {
    let mut window = Window::new(SMALL, 1);
    std::fs::write(
        window.path("odd.csv"),
        "x,y,a,b\nleft,1,0.5,7\nright,2,1.5,9\nleft,4,3.5,8\n",
    )
    .unwrap();
    window.start(&["odd.csv"]);
    window.shows("column \"x\" holds text");
    window.click("Reading options…");
    window.enter("Coordinates", "a,b");
    window.click("Open");
    window.shows("3 points");
    window.click("Choose columns…");
    window.choose("Role of y", "Coordinate z");
    window.shows("with the coordinates a, b, y");
    window.click("Cancel");
    window.press("ctrl+i");
    assert!(window.shows("with the coordinates").ends_with("a, b"));
}

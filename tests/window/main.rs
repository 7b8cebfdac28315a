//! The real window under Xvfb. These need Xvfb, xdotool and ImageMagick, so they run only when
//! asked: `cargo test --test window -- --ignored`.

#![cfg(all(target_os = "linux", feature = "gui"))]

mod driver;
mod frame;
mod grid;
mod maps;
mod measures;
mod photographs;
mod pixels;
mod tables;
mod training;

use driver::{PROGRAM, Window};
use grid::{GridOnScreen, row_of};
use image::RgbImage;
use pixels::{Area, colour_at, is_coloured, is_near, mean_difference, places, thumbnail};
use serde_json::Value;

const SMALL: [u32; 2] = [1280, 720];
const SOURCE: [u8; 3] = [235, 52, 64];
const END_OF_VIRIDIS: [u8; 3] = [253, 231, 37];
const LIGHT_PANEL: [u8; 3] = [245, 246, 249];
const LEFT_PANE: &str = "Dijkstra · ";
const SCAN_PANE: &str = "site.laz";
const RIGHT_PANE: &str = "p-eikonal, p";

/// The number or percentage that a text ends in.
fn last_number(text: &str) -> f64 {
    let word = text.rsplit(' ').next().unwrap();
    word.trim_end_matches('%').parse().unwrap()
}

#[test]
#[ignore = "needs Xvfb"]
fn open_click_slide_and_export_at_both_scales() {
    for scale in [1, 2] {
        let mut window = Window::new(SMALL, scale);
        grid::write(&window);
        window.start(&[]);
        assert!(last_number(&window.shows("Dijkstra · changed")) > 50.0);
        assert!(last_number(&window.shows("p = 1 · changed")) < 3.0);

        window.give_path("ctrl+l", "grid.csv");
        window.shows("441 points");
        window.shows("skipped 1 row");
        let grid = GridOnScreen::find(&window, RIGHT_PANE);
        window.click_at(grid.place(4, 15), "click 1");
        window.shows("665004.125");
        window.shows("5648015.5");
        window.click("More settings");
        window.click("One point");
        window.drag(&[0.2, 0.4, 0.6].map(|across| window.place("p", [across, 0.5])));
        let p = last_number(&window.shows("p-eikonal, p = "));
        assert!((3.0..6.0).contains(&p));

        window.rest();
        let screen = window.screenshot();
        assert!(is_near(colour_at(&screen, grid.place(4, 15)), SOURCE, 2));
        // The furthest point has the colour bar's last colour, untouched by lighting.
        let [far_x, far_y] = grid.place(20, 0);
        let is_furthest = |[x, y]: [f64; 2]| (x - far_x).hypot(y - far_y) < 4.0 * f64::from(scale);
        let brightest = places(&screen, |pixel| is_near(pixel, END_OF_VIRIDIS, 4));
        assert!(brightest.into_iter().any(is_furthest));

        export_the_commands_numbers(&window, row_of(4, 15), p);
        export_the_commands_figure(&window);

        window.press("ctrl+z");
        window.press("ctrl+z");
        assert_eq!(window.shows("p-eikonal, p = "), "p-eikonal, p = 1");
    }
}

fn export_the_commands_numbers(window: &Window, source: u32, p: f64) {
    window.give_path("ctrl+shift+e", "window.csv");
    window.shows("Saved window.csv");
    let line = format!("distance grid.csv --source {source} -p {p} --keep-columns -o command.csv");
    window.run(PROGRAM, &line);
    assert_eq!(window.read("window.csv"), window.read("command.csv"));
}

fn export_the_commands_figure(window: &Window) {
    window.press("ctrl+e");
    window.enter("Width value", "1200");
    window.enter("Path", "window.png");
    window.shows("Saved window.png");
    window.give_path("ctrl+s", "scene");
    window.shows("Saved scene.peikonal");
    window.run(PROGRAM, "figure scene.peikonal -o command.png");
    let exported = window.open_picture("window.png");
    assert_eq!(exported.width(), 1200);
    assert!(exported == window.open_picture("command.png"));

    // The source is in the upper left of both panes.
    let sources = Area::around(&places(&exported, |pixel| pixel == SOURCE));
    assert!(sources.left < 200.0 && sources.right > 600.0);
    assert!(sources.top < f64::from(exported.height()) / 3.0);
}

/// The cloud alone lies between the title and the first empty row after it.
fn cloud_in(figure: &RgbImage) -> RgbImage {
    const TITLE_HEIGHT: u32 = 42;
    let has_colour = |&y: &u32| (0..figure.width()).any(|x| is_coloured(figure.get_pixel(x, y).0));
    let top = (TITLE_HEIGHT..figure.height()).find(has_colour).unwrap();
    let height = (top..).take_while(has_colour).count() as u32;
    image::imageops::crop_imm(figure, 0, top, figure.width(), height).to_image()
}

#[test]
#[ignore = "needs Xvfb"]
fn the_window_and_the_figure_draw_the_same_cloud() {
    let mut window = Window::new(SMALL, 1);
    for preset in ["preset:swiss-roll", "preset:helix", "preset:disc"] {
        window.start(&[preset]);
        let line = format!("figure {preset} --method p-eikonal --dark --size 700 -o figure.png");
        window.run(PROGRAM, &line);
        let exported = thumbnail(&cloud_in(&window.open_picture("figure.png")));
        let drawn = thumbnail(&window.picture_of(RIGHT_PANE));
        let difference = mean_difference(&drawn, &exported);
        assert!(difference < 4.0, "{preset}: {difference}");
    }
}

/// How many pixels have the greens that lie far from the source.
fn green_pixels(picture: &RgbImage) -> usize {
    let is_green = |[red, green, blue]: [u8; 3]| green > blue.saturating_add(30) && green > red;
    places(picture, is_green).len()
}

#[test]
#[ignore = "needs Xvfb"]
fn dragging_turns_both_panes_and_places_nothing() {
    let mut window = Window::new(SMALL, 1);
    window.start(&[]);
    let title = window.shows("Dijkstra · changed");
    let left_before = window.picture_of(LEFT_PANE);
    let right_before = window.picture_of(RIGHT_PANE);
    window.drag(&[[0.5, 0.7], [0.6, 0.7], [0.8, 0.6]].map(|share| window.place(RIGHT_PANE, share)));
    window.rest();
    assert_eq!(window.shows("Dijkstra · changed"), title);
    assert!(window.picture_of(LEFT_PANE) != left_before);
    assert!(window.picture_of(RIGHT_PANE) != right_before);
    window.press("f");
    assert!(window.picture_of(RIGHT_PANE) == right_before);

    window.click_at(window.place("Front", [0.3, 0.5]), "click 1");
    let whole = green_pixels(&right_before);
    let early = green_pixels(&window.picture_of(RIGHT_PANE));
    assert!(whole > 3000 && early < whole / 10, "{early} of {whole}");
    window.click("Replay");
    window.rest();
    assert!(window.picture_of(RIGHT_PANE) == right_before);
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
    window.enter("Start at", "123456");
    window.shows("out of range");
    assert_eq!(window.shows("p = 1 · changed"), title);
    window.enter("ε value", "0.35");
    window.shows("pieces");
    window.click("Connect it");
    window.shows("· connected");
    window.click("Use 100 neighbours");
    let names = window.names();
    assert!(!names.iter().any(|name| name.contains("too sparse")));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_graph_that_jumps_between_sheets_says_so_and_is_mended() {
    let mut window = Window::new(SMALL, 1);
    let generate = "generate shape:swiss-roll --points 2500 -o roll.csv";
    window.run(PROGRAM, generate);
    window.run(
        PROGRAM,
        "distance roll.csv --source 0 --kernel gaussian -o roll.peikonal",
    );
    window.start(&["roll.peikonal"]);
    window.shows("apart along it");
    window.shows("Dijkstra · doubtful");
    window.shows("but the distances are doubtful");
    window.click("Follow the surface");
    window.click("True length");
    window.shows("estimated");
    let is_warning = |name: &String| name.contains("doubtful") || name.contains("apart along");
    assert!(!window.names().iter().any(is_warning));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_neck_is_visited_cut_called_real_and_each_is_one_undo() {
    const UNDECIDED: &str = "Dijkstra · goes through 1 neck";
    let mut window = Window::new(SMALL, 1);
    window.start(&["preset:ghost-bridge"]);
    window.shows(UNDECIDED);
    window.shows("goes round 1 neck");
    window.click("Go to neck 1");
    for (button, key) in [("Cut: neck 1", "cut"), ("It is real: neck 1", "real")] {
        window.click(button);
        window.settle();
        assert!(!window.names().iter().any(|name| name.contains("goes ")));
        window.give_path("ctrl+s", key);
        window.shows(&format!("Saved {key}.peikonal"));
        let report = window.run(PROGRAM, &format!("distance {key}.peikonal --json"));
        let report: Value = serde_json::from_slice(&report).unwrap();
        assert_eq!(report["necks"][0]["decision"], key);
        window.press("ctrl+z");
        window.shows(UNDECIDED);
    }
}

#[test]
#[ignore = "needs Xvfb"]
fn depth_finds_the_middle_and_exports_outliers() {
    let mut window = Window::new(SMALL, 1);
    grid::write(&window);
    window.start(&["grid.csv"]);
    window.click("Depth");
    let title = window.shows("p = 1 · median at row");
    let median = last_number(&title) as u32;
    assert!(grid::is_central(median), "{title}");
    window.click(&format!("Row {median}"));
    window.shows("p-eikonal depth");
    let red_pixels = || {
        let pane = window.picture_of(RIGHT_PANE);
        places(&pane, |pixel| is_near(pixel, SOURCE, 30)).len()
    };
    let before = red_pixels();
    window.enter("Shallow % value", "10");
    assert!(red_pixels() > 2 * before);
    window.click("Export shallow…");
    window.enter("Path", "outliers.csv");
    window.shows("Saved outliers.csv");
    assert_eq!(window.read("outliers.csv").lines().count(), 1 + 44);
}

/// From a title such as "p-eikonal, p = 1 · 97.5% right".
fn shown_accuracy(window: &Window) -> f64 {
    let title = window.shows("p = 1");
    let number = title.split(['·', '%']).nth(1).unwrap();
    number.trim().parse().unwrap()
}

#[test]
#[ignore = "needs Xvfb"]
fn clicks_and_a_lasso_label_the_cloud() {
    let mut window = Window::new(SMALL, 1);
    grid::write(&window);
    window.start(&["grid.csv"]);
    window.click("Classify");
    window.click("Clear labels");
    window.shows("No point is labelled yet");
    window.click("Label as west");
    window.click_at(window.place("No labels", [0.4, 0.5]), "click 1");
    window.shows("No labelled point in \"east\"");
    window.click("Dismiss");
    window.click("Label as east");
    let grid = GridOnScreen::find(&window, RIGHT_PANE);
    window.click_at(grid.place(18, 10), "click 1");
    assert!(shown_accuracy(&window) > 70.0);
    window.click("Right priors");
    assert!(shown_accuracy(&window) > 90.0);

    window.click("Lasso");
    let grid = GridOnScreen::find(&window, RIGHT_PANE);
    let beside = |east, north, [right, down]: [f64; 2]| {
        let [x, y] = grid.place(east, north);
        [x + right, y + down]
    };
    window.drag(&[
        beside(14, 3, [-7.0, 7.0]),
        beside(14, 5, [-7.0, -7.0]),
        beside(16, 5, [7.0, -7.0]),
        beside(16, 3, [7.0, 7.0]),
    ]);
    window.give_path("ctrl+s", "scene");
    window.shows("Saved scene.peikonal");
    let mut labelled = vec![row_of(18, 10)];
    for north in 3..=5 {
        labelled.extend((14..=16).map(|east| row_of(east, north)));
    }
    let stored: Value = serde_json::from_str(&window.read("scene.peikonal")).unwrap();
    let first_class = &stored["scene"]["classify"]["given"]["clicked"][0];
    assert_eq!(first_class["rows"], Value::from(labelled));
    window.click("Go to the least certain point");
    window.shows("(margin");
}

#[test]
#[ignore = "needs Xvfb"]
fn every_control_has_a_name_and_the_window_rests() {
    let mut window = Window::new(SMALL, 1);
    window.start(&["preset:two-moons"]);
    window.click("More settings");
    for keys in [
        "ctrl+1", "ctrl+2", "ctrl+3", "ctrl+4", "ctrl+5", "ctrl+6", "d", "g", "ctrl+1", "ctrl+e",
    ] {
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
    grid::write(&window);
    window.start(&["grid.csv"]);
    window.enter("p value", "2.5");
    window.choose("View", "Theme");
    window.click("Light");
    let has_edit = |entry: std::fs::DirEntry| {
        std::fs::read_to_string(entry.path()).is_ok_and(|text| text.contains("\"p\": 2.5"))
    };
    window.wait("the copy of the scene", || {
        let entries = std::fs::read_dir(window.path("settings/peikonal")).unwrap();
        entries.flatten().any(has_edit)
    });
    window.start(&[]);
    window.shows("Restored the scene");
    window.shows("p-eikonal, p = 2.5");
    window.quit();
    window.start(&[]);
    window.shows("12,000 points");
    let panel = colour_at(&window.screenshot(), [5.0, 400.0]);
    assert!(is_near(panel, LIGHT_PANEL, 2));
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
    assert_eq!(output.status.code(), Some(1), "{message}");
    assert!(message.contains("OpenGL 3.3"), "{message}");
    assert!(message.contains("peikonal figure"), "{message}");
}

#[test]
#[ignore = "needs Xvfb"]
fn the_import_panel_changes_columns_and_rescues_a_file() {
    let mut window = Window::new(SMALL, 1);
    let table = "x,y,a,b\nleft,1,0.5,7\nright,2,1.5,9\nleft,4,3.5,8\n";
    std::fs::write(window.path("odd.csv"), table).unwrap();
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

#[test]
#[ignore = "needs Xvfb"]
fn ten_classes_fit_the_side_panel_of_a_small_window() {
    let mut window = Window::new(SMALL, 1);
    let row = |row: u32| format!("{},{},{},class {}\n", row / 40, row % 40, row % 3, row / 80);
    let table: String = (0..800).map(row).collect();
    std::fs::write(window.path("ten.csv"), format!("x,y,z,label\n{table}")).unwrap();
    window.start(&["ten.csv"]);
    window.click("Classify");
    for section in ["Equation", "Labels"] {
        window.click(section);
    }
    let matrix = window.area("Confusion matrix");
    assert!(matrix.bottom < window.area("800 points").top);
    assert!(matrix.right < window.area("Fold the controls").left);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_slide_is_exported_and_its_name_is_offered_again() {
    let mut window = Window::new(SMALL, 1);
    window.start(&["preset:two-moons"]);
    window.press("ctrl+e");
    window.choose("Size", "Slide, 16:9, 1920 px");
    window.enter("Path", "talk.png");
    window.shows("Saved talk.png");
    assert_eq!(window.open_picture("talk.png").dimensions(), (1920, 1080));
    window.press("ctrl+e");
    window.click("Export");
    window.shows("That file exists");
}

#[test]
#[ignore = "needs Xvfb"]
fn a_laz_is_opened_cropped_measured_saved_reopened_and_exported() {
    let mut window = Window::new(SMALL, 1);
    // Green ground that slopes by 3 in 4 along x, and a red tree above every seventh point.
    let line = |row: u32| {
        let [x, y] = [row % 60, row / 60];
        let (rise, rest) = if row.is_multiple_of(7) {
            (9.0, "255,0,0,5")
        } else {
            (0.0, "0,200,0,2")
        };
        format!(
            "{},{y},{},{rest}\n",
            500_000 + x,
            0.75 * f64::from(x) + rise
        )
    };
    let table = format!(
        "x,y,z,red,green,blue,classification\n{}",
        (0..3600).map(line).collect::<String>()
    );
    std::fs::write(window.path("site.csv"), table).unwrap();
    window.run(PROGRAM, "generate site.csv --unit m -o site.laz");
    window.start(&["site.laz"]);
    let is_red = |[red, green, _]: [u8; 3]| red > 150 && green < 40;
    assert!(places(&window.picture_of(SCAN_PANE), is_red).len() > 500);

    window.click("Keep");
    window.shows("3,085 of 3,600 points");
    window.click("Crop");
    let at = |shares| window.place(SCAN_PANE, shares);
    window.drag(&[[0.02, 0.02], [0.55, 0.02], [0.55, 0.98], [0.02, 0.98]].map(at));
    let left = window.shows("of 3,600 points");
    assert!(!left.starts_with("3,085"), "{left}");
    window.press("ctrl+z");
    window.shows("3,085 of 3,600 points");
    window.press("ctrl+shift+z");

    window.click("Ruler");
    for shares in [[0.42, 0.5], [0.55, 0.55]] {
        window.click_at(at(shares), "click 1");
    }
    window.enter("Name of measurement 1", "slope");
    window.give_path("ctrl+s", "site");
    window.shows("Saved site.peikonal");
    let export_table = |window: &Window, name: &str| {
        window.click("Export the table…");
        window.enter("Path", name);
        window.shows(&format!("Saved {name}"));
        window.read(name)
    };
    let before = export_table(&window, "before.csv");
    let cells: Vec<&str> = before.lines().nth(1).unwrap().split(',').collect();
    let [length, straight] = [1, 2].map(|cell| cells[cell].parse::<f64>().unwrap());
    assert_eq!([cells[0], cells[4]], ["slope", "m"]);
    // The ground is a plane.
    assert!(
        straight > 3.0 && (length / straight - 1.0).abs() < 0.01,
        "{before}"
    );

    window.choose("Length unit", "mm");
    let in_millimetres = export_table(&window, "mm.csv");
    let cells: Vec<&str> = in_millimetres.lines().nth(1).unwrap().split(',').collect();
    assert!((cells[1].parse::<f64>().unwrap() / length - 1000.0).abs() < 1.0 && cells[4] == "mm");

    window.quit();
    window.start(&["site.peikonal"]);
    window.shows(&left);
    assert_eq!(export_table(&window, "after.csv"), before);
    window.press("ctrl+e");
    window.enter("Path", "figure.svg");
    window.shows("Saved figure.svg");
    assert!(window.read("figure.svg").contains("slope: "));

    window.click("Lengths from one place to all");
    window.click_at(window.place(SCAN_PANE, [0.5, 0.5]), "click 1");
    window.shows("p-eikonal, p = 1");
    let own_green = |pixel| is_near(pixel, [0, 200, 0], 45);
    assert!(places(&window.picture_of(RIGHT_PANE), own_green).len() < 100);
    window.choose("Colour by", "Its own colours");
    assert!(places(&window.picture_of(RIGHT_PANE), own_green).len() > 3000);
}

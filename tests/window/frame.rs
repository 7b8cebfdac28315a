//! The frame: how much room the picture gets, what may move it, and what folds away.

use crate::driver::Window;
use crate::{LEFT_PANE, RIGHT_PANE, SMALL, grid};

fn has(window: &Window, part: &str) -> bool {
    window.names().iter().any(|name| name.contains(part))
}

#[test]
#[ignore = "needs Xvfb"]
fn the_panes_get_most_of_the_window_and_the_four_sliders_come_first() {
    let mut window = Window::new([1440, 900], 1);
    window.start(&[]);
    let [width, height] = window.area(RIGHT_PANE).size();
    assert!(2.0 * width * height > 0.5 * 1440.0 * 900.0);

    let mut window = Window::new(SMALL, 1);
    window.start(&[]);
    assert!(window.area(RIGHT_PANE).size()[1] >= 400.0);
    let tops = ["p", "α", "ε", "Wrong edges", "Cloud"].map(|name| window.area(name).top);
    assert!(tops.is_sorted(), "{tops:?}");
    assert!(window.area("More settings").bottom < window.area("12,000 points").top);
    assert!(!has(&window, "Seed") && !has(&window, "Weights"));

    let change = window.shows("Dijkstra · changed");
    let share = change.rsplit(' ').next().unwrap();
    assert!(
        window
            .shows("With 50 wrong edges")
            .contains(&format!("moves by {share};"))
    );
}

#[test]
#[ignore = "needs Xvfb"]
fn nothing_but_the_user_moves_the_panes() {
    let mut window = Window::new(SMALL, 1);
    window.start(&[]);
    let pane = window.area(RIGHT_PANE);
    for (field, value, effect) in [
        ("Wrong edges value", "0", "two ways to measure"),
        ("p value", "0", "p must be"),
        ("ε value", "0.6", "too sparse"),
    ] {
        window.enter(field, value);
        window.shows(effect);
        assert_eq!(window.area(RIGHT_PANE), pane, "{effect}");
    }
    window.click("Dismiss");
    assert!(window.shows("Notes: ").len() > 20);
    window.click_at(pane.place([0.7, 0.5]), "click 3");
    window.shows("Picked point");
    assert_eq!(window.area(RIGHT_PANE), pane);

    window.click("Measure");
    let view = window.area("Swiss roll");
    assert!(!has(&window, "Wrong edges"));
    for across in [0.45, 0.55] {
        window.click_at(view.place([across, 0.5]), "click 1");
    }
    window.shows("M1 is ");
    assert_eq!(window.area("Swiss roll"), view);
}

#[test]
#[ignore = "needs Xvfb"]
fn panels_fold_and_resize_and_a_talk_keeps_only_the_picture_and_its_sliders() {
    let mut window = Window::new(SMALL, 1);
    window.start(&[]);
    let usual = window.area(LEFT_PANE);
    for (key, content) in [("d", "Draw as"), ("g", "Histogram")] {
        window.press(key);
        assert!(has(&window, content), "{key}");
        assert_ne!(window.area(LEFT_PANE), usual);
        window.press(key);
        assert_eq!(window.area(LEFT_PANE), usual);
    }
    window.press("c");
    assert!(window.area(LEFT_PANE).left < 30.0 && !has(&window, "Cloud"));
    window.click("Show the controls (C)");

    window.press("t");
    assert!(
        !has(&window, "Cloud") && !has(&window, "Export figure") && !has(&window, "12,000 points")
    );
    assert!(
        ["p", "α", "ε", "Wrong edges"]
            .iter()
            .all(|name| window.area(name).top > window.area(LEFT_PANE).bottom)
    );
    window.enter("Wrong edges value", "7");
    window.shows("With 7 wrong edges");
    window.press("Escape");
    assert_eq!(window.area(LEFT_PANE), usual);

    let edge = usual.left - 16.0;
    window.drag(&[[edge, 650.0], [edge + 40.0, 650.0], [edge + 100.0, 650.0]]);
    assert!(window.area(LEFT_PANE).left > usual.left + 80.0);
}

#[test]
#[ignore = "needs Xvfb"]
fn quitting_asks_about_unsaved_labels_and_saves_them() {
    let mut window = Window::new(SMALL, 1);
    grid::write(&window);
    window.start(&["grid.csv"]);
    window.click("Classify");
    window.click_at(window.place(RIGHT_PANE, [0.5, 0.5]), "click 1");
    window.press("ctrl+q");
    window.shows("Your labels are in no scene file");
    window.click("Cancel");

    window.press("ctrl+q");
    window.click("Save scene…");
    window.click("Path");
    window.run("xdotool", "key ctrl+a type --delay 4 kept");
    window.settle();
    window.run("xdotool", "key Return");
    window.wait_for_the_end();
    assert!(window.read("kept.peikonal").contains("clicked"));
}

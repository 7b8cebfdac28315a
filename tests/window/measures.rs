//! Girths, areas, dragged ends and profiles, by the pointer.

use crate::SMALL;
use crate::driver::Window;
use std::f64::consts::TAU;

const PANE: &str = "post.obj";

/// A tapering post that stands on y, with a radius from 2 down to 1.5.
fn with_a_post() -> Window {
    let mut window = Window::new(SMALL, 1);
    let mut text = String::new();
    for side in 0..100 {
        let (z, x) = (TAU * f64::from(side) / 100.0).sin_cos();
        text += &format!(
            "v {} 0 {}\nv {} 10 {}\n",
            2.0 * x,
            2.0 * z,
            1.5 * x,
            1.5 * z
        );
        let [here, next] = [side, (side + 1) % 100].map(|side| 2 * side + 1);
        text += &format!("f {here} {next} {} {}\n", next + 1, here + 1);
    }
    std::fs::write(window.path(PANE), text).unwrap();
    window.start(&[PANE]);
    window.click("Measure");
    window
}

/// The number after `words` in the headline.
fn shown(window: &Window, words: &str) -> f64 {
    let headline = window.shows(words);
    headline[words.len()..]
        .split(' ')
        .next()
        .unwrap()
        .parse()
        .unwrap()
}

#[test]
#[ignore = "needs Xvfb"]
fn a_girth_is_clicked_slid_and_tilted_and_each_is_one_undo() {
    let window = with_a_post();
    let at = |down: f64| window.place(PANE, [0.5, down]);
    window.click("Girth");
    window.click_at(at(0.7), "click 1");
    let middle = shown(&window, "G1 is ");
    assert!((1.7..2.0).contains(&(middle / TAU)), "{middle}");
    window.drag(&[at(0.7), at(0.6), at(0.5)]);
    let higher = shown(&window, "G1 is ");
    assert!(higher < middle - 0.3, "{higher}");
    window.enter("Tilt aside value", "30");
    assert!(shown(&window, "G1 is ") > 1.05 * higher);
    window.press("ctrl+z");
    assert_eq!(shown(&window, "G1 is "), higher);
    window.press("ctrl+z");
    assert_eq!(shown(&window, "G1 is "), middle);

    window.click("Area of all that is kept");
    let whole = shown(&window, "A1 covers ");
    assert!((whole - 110.0).abs() < 0.2, "{whole}");
    window.click("Area");
    window.drag(
        &[[0.2, 0.4], [0.8, 0.4], [0.8, 0.6], [0.2, 0.6]].map(|corner| window.place(PANE, corner)),
    );
    assert!((0.2..0.45).contains(&(shown(&window, "A2 covers ") / whole)));
    assert_eq!(window.nameless_controls(), [""; 0]);
    window.press("ctrl+q");
    window.shows("Your measurements are in no scene file yet");
}

#[test]
#[ignore = "needs Xvfb"]
fn an_end_is_dragged_and_the_profile_follows_the_pictures_own_vertical() {
    let window = with_a_post();
    let at = |down: f64| window.place(PANE, [0.5, down]);
    window.click_at(at(0.8), "click 1");
    window.click_at(at(0.6), "click 1");
    let short = shown(&window, "M1 is ");
    window.drag(&[at(0.6), at(0.5), at(0.4)]);
    assert!((1.7..2.2).contains(&(shown(&window, "M1 is ") / short)));
    window.shows("Rise, along y");
    window.click("Show its profile");
    window.point_at(window.place("Profile of M1", [0.5, 0.5]));
    window.shows("Height (y)");
    window.press("ctrl+z");
    window.press("ctrl+z");
    assert_eq!(shown(&window, "M1 is "), short);
}

//! Unrolling, by the pointer and the keys.

use crate::SMALL;
use crate::driver::Window;

const PANE: &str = "p-eikonal, p";

/// Of what is drawn in the pane: its width over its height.
fn aspect(window: &Window) -> f64 {
    window.rest();
    let picture = window.picture_of(PANE);
    let is_coloured =
        |[red, green, blue]: [u8; 3]| red.max(green).max(blue) - red.min(green).min(blue) > 50;
    let coloured = picture
        .enumerate_pixels()
        .filter(|(_, _, pixel)| is_coloured(pixel.0));
    let (columns, rows): (Vec<u32>, Vec<u32>) = coloured.map(|(x, y, _)| (x, y)).unzip();
    let extent = |places: &[u32]| places.iter().max().unwrap() - places.iter().min().unwrap();
    f64::from(extent(&columns)) / f64::from(extent(&rows))
}

#[test]
#[ignore = "needs Xvfb"]
fn the_roll_opens_can_be_picked_on_and_rolls_up_again() {
    let mut window = Window::new(SMALL, 1);
    window.run(
        env!("CARGO_BIN_EXE_peikonal"),
        "generate shape:swiss-roll --points 3000 -o roll.csv",
    );
    window.start(&["roll.csv"]);
    assert!(aspect(&window) < 1.5);
    window.click("Unroll");
    window.shows("It lies flat");
    assert!(aspect(&window) > 3.5);
    window.click_at(window.place(PANE, [0.9, 0.5]), "click 3");
    window.shows("Stretch");
    assert_eq!(window.nameless_controls(), [""; 0]);

    window.click_at(window.place("Way to the map", [0.0, 0.5]), "click 1");
    assert!(aspect(&window) < 1.5);
    window.press("ctrl+z");
    assert!(aspect(&window) > 3.5);
    window.press("u");
    assert!(aspect(&window) < 1.5);
}

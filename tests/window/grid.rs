//! A cloud whose points a test can find on the screen: a square grid in survey coordinates.

use crate::driver::Window;
use crate::pixels::{Area, Place, is_coloured, places};

const SIDE: u32 = 21;
const MIDDLE: u32 = SIDE / 2;

/// Writes `grid.csv`, row by row from the south-west, after a row without coordinates.
pub fn write(window: &Window) {
    let mut text = "x,y,side\n,,\n".to_owned();
    for north in 0..SIDE {
        for east in 0..SIDE {
            let x = 665_000.125 + f64::from(east);
            let y = 5_648_000.5 + f64::from(north);
            let side = if east > MIDDLE { "east" } else { "west" };
            text += &format!("{x},{y},{side}\n");
        }
    }
    std::fs::write(window.path("grid.csv"), text).unwrap();
}

pub fn row_of(east: u32, north: u32) -> u32 {
    1 + SIDE * north + east
}

/// Whether a row's point is the middle one or next to it.
pub fn is_central(row: u32) -> bool {
    let east = (row - 1) % SIDE;
    let north = (row - 1) / SIDE;
    east.abs_diff(MIDDLE) <= 1 && north.abs_diff(MIDDLE) <= 1
}

/// Where the grid's points are on the screen, found from the picture alone.
pub struct GridOnScreen {
    centre: Place,
    step: f64,
}

impl GridOnScreen {
    pub fn find(window: &Window, pane: &str) -> Self {
        let pane_area = window.area(pane);
        let cloud = Area::around(&places(&window.picture_of(pane), is_coloured));
        let [x, y] = cloud.place([0.5, 0.5]);
        Self {
            centre: [pane_area.left + x, pane_area.top + y],
            step: (cloud.right - cloud.left) / (f64::from(SIDE) - 0.5),
        }
    }

    pub fn place(&self, east: u32, north: u32) -> Place {
        let [x, y] = self.centre;
        [
            x + self.step * (f64::from(east) - f64::from(MIDDLE)),
            y - self.step * (f64::from(north) - f64::from(MIDDLE)),
        ]
    }
}

//! A gallery's images, with its rows' names on their left.

use crate::figure::ink::{Anchor, Mark, Rect, Style, TICK_SIZE};
use crate::view::Gallery;
use crate::words::shortened;
use glam::Vec2;

/// The room for one character of a name, in ems.
const CHARACTER_WIDTH: f32 = 0.62;
/// Between the names and the images.
const NAME_GAP: f32 = 5.0;
/// Of the whole width.
const LARGEST_SHARE_FOR_NAMES: f32 = 0.3;

/// Where a gallery's images go in `area`, leaving room on the left for its rows' names.
pub(crate) fn gallery_area(gallery: &Gallery, area: Rect) -> Rect {
    let wanted_for_names = gallery.name_room as f32 * CHARACTER_WIDTH * TICK_SIZE + NAME_GAP;
    let names_width = wanted_for_names.min(LARGEST_SHARE_FOR_NAMES * area.size().x);
    let room = area.size() - Vec2::X * names_width;
    let pixels = Vec2::new(gallery.sheet.width as f32, gallery.sheet.height as f32);
    let size = pixels * (room / pixels).min_element();
    let left = area.centre().x + (names_width - size.x) / 2.0;
    Rect::new(Vec2::new(left, area.min.y), size)
}

pub(crate) fn gallery(gallery: &Gallery, area: Rect, style: &Style) -> Vec<Mark> {
    let sheet = gallery_area(gallery, area);
    let mut marks = Vec::new();
    for (row, (name, _)) in gallery.rows.iter().enumerate() {
        if name.is_empty() {
            continue;
        }
        let row_area = sheet.cell([1, gallery.rows.len()], [0, row]);
        let place = Vec2::new(sheet.min.x - NAME_GAP, row_area.centre().y);
        let name = shortened(name, gallery.name_room);
        marks.push(Mark::small_text(place, &name, Anchor::End, style));
    }
    marks.push(Mark::Picture {
        area: sheet,
        picture: gallery.sheet.clone(),
    });
    marks
}

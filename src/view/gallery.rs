//! Points shown as the images that they are.

use super::Picture;
use crate::cloud::Cloud;
use std::sync::Arc;

/// In characters.
const LONGEST_NAME: usize = 12;

#[derive(Clone)]
pub(crate) struct Gallery {
    pub(crate) title: String,
    /// Each row's name and points.
    pub(crate) rows: Vec<(String, Vec<usize>)>,
    pub(crate) columns: usize,
    /// How many characters of a row's name are shown.
    pub(crate) name_room: usize,
    /// All the images side by side, with a clear pixel between them.
    pub(crate) sheet: Arc<Picture>,
}

impl Gallery {
    pub(super) fn new(
        title: &str,
        cloud: &Cloud,
        rows: Vec<(String, Vec<usize>)>,
        columns: usize,
    ) -> Self {
        let longest_name = rows.iter().map(|(name, _)| name.chars().count()).max();
        Self {
            title: title.to_owned(),
            columns,
            name_room: longest_name.unwrap_or(0).min(LONGEST_NAME),
            sheet: Arc::new(sheet(cloud, &rows, columns)),
            rows,
        }
    }
}

fn sheet(cloud: &Cloud, rows: &[(String, Vec<usize>)], columns: usize) -> Picture {
    let cell_width = cloud.image.map_or(0, |shape| shape.width) + 1;
    let cell_height = cloud.image.map_or(0, |shape| shape.height) + 1;
    let mut sheet = Picture::blank(columns * cell_width, rows.len().max(1) * cell_height);
    for (row, (_, points)) in rows.iter().enumerate() {
        for (column, &point) in points.iter().enumerate() {
            if let Some(image) = Picture::of_point(cloud, point) {
                sheet.paste(&image, column * cell_width, row * cell_height);
            }
        }
    }
    sheet
}

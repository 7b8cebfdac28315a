//! Points shown as the images that they are.

use crate::cloud::Cloud;
use crate::numeric::finite_range;
use std::sync::Arc;

/// Straight (not premultiplied) RGBA, row by row from the top.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Picture {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) pixels: Vec<[u8; 4]>,
}

impl Picture {
    pub(crate) fn blank(width: usize, height: usize) -> Self {
        Self {
            width,
            height,
            pixels: vec![[0; 4]; width * height],
        }
    }

    /// A point's image, if the points are images.
    pub(crate) fn of_point(cloud: &Cloud, point: usize) -> Option<Self> {
        let (shape, values) = (cloud.image?, cloud.point(point));
        let [low, high] = match finite_range(values.iter().copied())? {
            [low, high] if low >= 0.0 && high <= 255.0 => {
                [0.0, if high <= 1.0 { 1.0 } else { 255.0 }]
            }
            range => range,
        };
        let byte = |value: f64| (255.0 * (value - low) / (high - low)).round() as u8;
        let pixel = |channels: &[f64]| {
            [0, 1, 2, 3].map(|channel| {
                if channel == 3 {
                    255
                } else {
                    byte(channels[channel % shape.channels])
                }
            })
        };
        Some(Self {
            width: shape.width,
            height: shape.height,
            pixels: values.chunks(shape.channels).map(pixel).collect(),
        })
    }
}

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
        let [width, height] = cloud
            .image
            .map_or([1, 1], |shape| [shape.width + 1, shape.height + 1]);
        let mut sheet = Picture::blank(columns * width, rows.len().max(1) * height);
        for (row, column, &point) in rows.iter().enumerate().flat_map(|(row, (_, points))| {
            points
                .iter()
                .enumerate()
                .map(move |(column, point)| (row, column, point))
        }) {
            let Some(image) = Picture::of_point(cloud, point) else {
                continue;
            };
            for (line, pixels) in image.pixels.chunks(image.width).enumerate() {
                sheet.pixels[(row * height + line) * sheet.width + column * width..][..image.width]
                    .copy_from_slice(pixels);
            }
        }
        let name_room = rows
            .iter()
            .map(|row| row.0.chars().count().min(12))
            .max()
            .unwrap_or(0);
        Self {
            title: title.to_owned(),
            rows,
            columns,
            name_room,
            sheet: Arc::new(sheet),
        }
    }
}

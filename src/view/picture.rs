//! An image in memory.

use crate::cloud::Cloud;
use crate::numeric::finite_range;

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
        let shape = cloud.image?;
        let values = cloud.point(point);
        let [black, white] = black_and_white(values)?;
        let mut pixels = Vec::new();
        for channels in values.chunks(shape.channels) {
            let byte = |channel: usize| {
                let value = channels[channel % shape.channels];
                (255.0 * (value - black) / (white - black)).round() as u8
            };
            pixels.push([byte(0), byte(1), byte(2), 255]);
        }
        Some(Self {
            width: shape.width,
            height: shape.height,
            pixels,
        })
    }

    /// Copies `other` in, with its top left corner at this pixel.
    pub(super) fn paste(&mut self, other: &Self, left: usize, top: usize) {
        for (row, pixels) in other.pixels.chunks(other.width).enumerate() {
            let start = (top + row) * self.width + left;
            self.pixels[start..start + other.width].copy_from_slice(pixels);
        }
    }
}

/// The values to show as black and as white: 0 and 1, or 0 and 255, or else the extremes.
fn black_and_white(values: &[f64]) -> Option<[f64; 2]> {
    let [low, high] = finite_range(values.iter().copied())?;
    if low < 0.0 || high > 255.0 {
        Some([low, high])
    } else if high <= 1.0 {
        Some([0.0, 1.0])
    } else {
        Some([0.0, 255.0])
    }
}

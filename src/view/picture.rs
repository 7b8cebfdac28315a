//! An image in memory.

use crate::cloud::Cloud;
use crate::numeric::finite_range;

const SAMPLED_IMAGES: usize = 16;
/// A set that stays below this is on a scale of its own, such as 0 to 1 or 0 to 16.
const DIMMEST_SET_OF_BYTES: f64 = 64.0;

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
        let [black, white] = black_and_white(cloud, point)?;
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

/// The values to show as black and as white. The first images help to tell the scale, so that a
/// dark photograph stays dark.
fn black_and_white(cloud: &Cloud, point: usize) -> Option<[f64; 2]> {
    let [low, high] = finite_range(cloud.point(point).iter().copied())?;
    if low < 0.0 || high > 255.0 {
        return Some([low, high]);
    }
    let first_values = (0..cloud.len().min(SAMPLED_IMAGES)).flat_map(|image| cloud.point(image));
    let brightest = first_values.copied().fold(high, f64::max);
    if brightest < DIMMEST_SET_OF_BYTES {
        Some([0.0, brightest.max(1.0)])
    } else {
        Some([0.0, 255.0])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cloud::ImageShape;

    #[test]
    fn an_image_is_shown_on_the_scale_of_its_set() {
        for (own, other, shown) in [(0.5, 0.9, 128), (8.0, 16.0, 128), (8.0, 200.0, 8)] {
            let mut cloud = Cloud::new(ndarray::array![[0.0, own], [0.0, other]]).unwrap();
            cloud.image = Some(ImageShape {
                width: 2,
                height: 1,
                channels: 1,
            });
            let picture = Picture::of_point(&cloud, 0).unwrap();
            assert_eq!(picture.pixels, [[0, 0, 0, 255], [shown, shown, shown, 255]]);
        }
    }
}

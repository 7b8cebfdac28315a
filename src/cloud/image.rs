//! Points that are images.

use crate::Result;
use crate::error::ensure;
use crate::words::counted;

/// How a point's coordinates form an image: line by line from the top, with a pixel's channels
/// together. That is the order of an array of shape (height, width, channels).
///
/// [`Cloud::with_image_shape`](super::Cloud::with_image_shape) has an example.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImageShape {
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// 1 for grey, 3 for red, green and blue.
    pub(crate) channels: usize,
}

impl ImageShape {
    /// Images of `width` by `height` pixels, with 1 channel for grey or 3 for red, green and blue.
    ///
    /// # Errors
    /// For any other number of channels, or fewer than two pixels.
    pub fn new(width: usize, height: usize, channels: usize) -> Result<Self> {
        ensure!(
            matches!(channels, 1 | 3),
            "an image has 1 channel (grey) or 3 (red, green and blue), not {channels}; \
             leave out any others, such as alpha"
        );
        ensure!(
            width.saturating_mul(height) >= 2,
            "an image needs at least 2 pixels to have an edge, not {width} × {height}"
        );
        Ok(Self {
            width,
            height,
            channels,
        })
    }

    /// The number of pixels in a line.
    pub fn width(self) -> usize {
        self.width
    }

    /// The number of lines.
    pub fn height(self) -> usize {
        self.height
    }

    /// The number of values in a pixel: 1 for grey, 3 for red, green and blue.
    pub fn channels(self) -> usize {
        self.channels
    }

    /// Refuses points that do not have one coordinate for each value of an image.
    pub(super) fn check_fits(self, coordinates: usize) -> Result<()> {
        let pixels = self.width.saturating_mul(self.height);
        ensure!(
            pixels.saturating_mul(self.channels) == coordinates,
            "images of {} × {} pixels with {} do not fit points of {}; \
             width × height × channels must be the number of coordinates",
            self.width,
            self.height,
            counted(self.channels, "channel"),
            counted(coordinates, "coordinate")
        );
        Ok(())
    }
}

//! Finding things in a picture.

use image::RgbImage;

/// Across and down, in pixels.
pub type Place = [f64; 2];

/// In pixels.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Area {
    /// The least area that holds all the places.
    pub fn around(places: &[Place]) -> Self {
        let mut area = Self {
            left: f64::MAX,
            top: f64::MAX,
            right: 0.0,
            bottom: 0.0,
        };
        for &[x, y] in places {
            area.left = area.left.min(x);
            area.top = area.top.min(y);
            area.right = area.right.max(x);
            area.bottom = area.bottom.max(y);
        }
        area
    }

    pub fn size(self) -> [f64; 2] {
        [self.right - self.left, self.bottom - self.top]
    }

    /// The place at these shares of the width and of the height.
    pub fn place(self, [across, down]: [f64; 2]) -> Place {
        [
            self.left + across * (self.right - self.left),
            self.top + down * (self.bottom - self.top),
        ]
    }

    pub fn crop(self, picture: &RgbImage) -> RgbImage {
        let left = self.left.round() as u32;
        let top = self.top.round() as u32;
        let width = self.right.round() as u32 - left;
        let height = self.bottom.round() as u32 - top;
        image::imageops::crop_imm(picture, left, top, width, height).to_image()
    }
}

pub fn colour_at(picture: &RgbImage, [x, y]: Place) -> [u8; 3] {
    picture.get_pixel(x as u32, y as u32).0
}

pub fn is_near(pixel: [u8; 3], colour: [u8; 3], by: u8) -> bool {
    (0..3).all(|channel| pixel[channel].abs_diff(colour[channel]) <= by)
}

pub fn is_coloured([red, green, blue]: [u8; 3]) -> bool {
    red.max(green).max(blue) - red.min(green).min(blue) > 30
}

pub fn places(picture: &RgbImage, is_wanted: impl Fn([u8; 3]) -> bool) -> Vec<Place> {
    let mut places = Vec::new();
    for (x, y, &image::Rgb(colour)) in picture.enumerate_pixels() {
        if is_wanted(colour) {
            places.push([x.into(), y.into()]);
        }
    }
    places
}

/// The coloured part of a picture, shrunk so that pictures of different sizes can be compared.
pub fn thumbnail(picture: &RgbImage) -> RgbImage {
    let coloured = Area::around(&places(picture, is_coloured)).crop(picture);
    image::imageops::thumbnail(&coloured, 24, 24)
}

/// The mean over all channels of all pixels.
pub fn mean_difference(a: &RgbImage, b: &RgbImage) -> f64 {
    let channels = a.iter().zip(b.iter());
    let total: f64 = channels.map(|(a, b)| f64::from(a.abs_diff(*b))).sum();
    total / a.len() as f64
}

//! Images at one size and range, and altered copies of them.

use crate::Result;
use crate::cloud::image::ImageShape;
use crate::cloud::points::Cloud;
use crate::error::invalid;
use crate::numeric::finite_range;
use image::imageops::{FilterType, crop_imm, resize};
use image::{Rgb, Rgb32FImage};
use rand::RngExt;
use rand_pcg::Pcg64;

/// Of every photo, in pixels.
pub(super) const SIDE: u32 = 32;
const SMALLEST_CROP: u32 = 24;
/// Of the copies.
const GREY_SHARE: f64 = 0.45;
/// Each is multiplied by up to this much more or less than 1.
const SATURATION_CHANGE: f32 = 0.9;
const CHANNEL_CHANGE: f32 = 0.22;
const CONTRAST_CHANGE: f32 = 0.6;
const BRIGHTNESS_CHANGE: f32 = 0.45;

/// [`SIDE`] pixels square, with values from 0 to 1.
pub(super) type Photo = Rgb32FImage;

/// A cloud's points as photos.
pub(super) struct Album<'a> {
    cloud: &'a Cloud,
    shape: ImageShape,
    low: f64,
    span: f64,
}

impl<'a> Album<'a> {
    pub(super) fn of(cloud: &'a Cloud) -> Result<Self> {
        let Some(shape) = cloud.image else {
            return Err(invalid!(
                "patch features need images, and these points are not; use raw, pca or autoencoder"
            ));
        };
        let [low, high] = finite_range(cloud.points.iter().copied()).unwrap_or_default();
        let span = (high - low).clamp(f64::MIN_POSITIVE, f64::MAX);
        Ok(Self {
            cloud,
            shape,
            low,
            span,
        })
    }

    pub(super) fn photo(&self, index: usize) -> Photo {
        let ImageShape {
            width,
            height,
            channels,
        } = self.shape;
        let values = self.cloud.point(index);
        let photo = Photo::from_fn(width as u32, height as u32, |x, y| {
            let pixel = &values[(y as usize * width + x as usize) * channels..];
            Rgb([0, 1, 2].map(|channel| {
                ((pixel[channel % channels] - self.low) / self.span).min(1.0) as f32
            }))
        });
        resize(&photo, SIDE, SIDE, FilterType::Triangle)
    }
}

/// A crop and a change of colours, which leave what a photo shows.
pub(super) struct Alteration {
    corner: [u32; 2],
    side: u32,
    saturation: f32,
    gains: [f32; 3],
    contrast: f32,
}

impl Alteration {
    pub(super) fn draw(random: &mut Pcg64) -> Self {
        let side = random.random_range(SMALLEST_CROP..=SIDE);
        let corner = [(); 2].map(|()| random.random_range(0..=SIDE - side));
        let is_grey = random.random_bool(GREY_SHARE);
        let mut factor = |change: f32| 1.0 + random.random_range(-change..change);
        let brightness = factor(BRIGHTNESS_CHANGE);
        Self {
            corner,
            side,
            saturation: if is_grey {
                0.0
            } else {
                factor(SATURATION_CHANGE)
            },
            gains: [(); 3].map(|()| brightness * factor(CHANNEL_CHANGE)),
            contrast: factor(CONTRAST_CHANGE),
        }
    }

    pub(super) fn apply(&self, photo: &Photo) -> Photo {
        let [left, top] = self.corner;
        let cropped = crop_imm(photo, left, top, self.side, self.side).to_image();
        let mut copy = resize(&cropped, SIDE, SIDE, FilterType::Triangle);
        let mean = copy.iter().sum::<f32>() / copy.len() as f32;
        for Rgb(pixel) in copy.pixels_mut() {
            let grey = pixel.iter().sum::<f32>() / 3.0;
            for (value, gain) in pixel.iter_mut().zip(self.gains) {
                let saturated = grey + self.saturation * (*value - grey);
                *value = (gain * (mean + self.contrast * (saturated - mean))).clamp(0.0, 1.0);
            }
        }
        copy
    }
}

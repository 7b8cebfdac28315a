//! Sets of images of one size, and tables whose rows are images.

use super::dataset::Dataset;
use super::read_error::{ReadResult, bad_format, ensure_format};
use super::table::check_shape;
use crate::cloud::{Cloud, Field, ImageShape, Labels};
use ndarray::{ArcArray2, Array2};

/// In pixels. Rows that would make a smaller square are not taken for images.
const SMALLEST_SIDE: usize = 8;
/// How many values are looked at to tell whether rows are images.
const SAMPLED_VALUES: usize = 1 << 20;

pub(super) struct Images {
    pub(super) shape: ImageShape,
    pub(super) pixels: Vec<f64>,
    /// One per image, or none at all.
    pub(super) labels: Vec<String>,
}

impl Images {
    fn values_per_image(&self) -> usize {
        self.shape.width * self.shape.height * self.shape.channels
    }

    pub(super) fn len(&self) -> usize {
        self.pixels.len() / self.values_per_image()
    }

    /// Turns images that are stored one colour plane after another into pixel order.
    pub(super) fn interleave_planes(&mut self) {
        let channels = self.shape.channels;
        let plane_size = self.shape.width * self.shape.height;
        for image in self.pixels.chunks_mut(plane_size * channels) {
            let planes = image.to_vec();
            for (place, value) in image.iter_mut().enumerate() {
                let pixel = place / channels;
                let channel = place % channels;
                *value = planes[channel * plane_size + pixel];
            }
        }
    }

    /// Adds `more`; an image without a label stays unlabelled.
    pub(super) fn append(&mut self, mut more: Self) -> ReadResult<()> {
        ensure_format!(
            self.shape == more.shape,
            "its images are not of the size of those before it; \
             keep each set in a folder of its own"
        );
        let total = self.len() + more.len();
        check_shape(total as u64, self.values_per_image() as u64)?;
        if !self.labels.is_empty() || !more.labels.is_empty() {
            self.labels.resize(self.len(), String::new());
            more.labels.resize(more.len(), String::new());
        }
        self.pixels.append(&mut more.pixels);
        self.labels.append(&mut more.labels);
        Ok(())
    }

    pub(super) fn into_dataset(self) -> ReadResult<Dataset> {
        let points = Array2::from_shape_vec((self.len(), self.values_per_image()), self.pixels)
            .map_err(|error| bad_format!("{error}"))?;
        let mut cloud = Cloud::new(points)?;
        cloud.image = Some(self.shape);
        cloud.coordinate_names = (1..=cloud.dimensions())
            .map(|number| format!("pixel {number}"))
            .collect();
        if self.labels.iter().any(|label| !label.is_empty()) {
            let labels = Labels::from_names(self.labels);
            cloud.fields.push(Field::from_labels("label", labels));
        }
        Ok(Dataset::of_cloud(cloud))
    }
}

/// The square image, grey or in colour, that has this many values.
pub(super) fn square_shape(values: usize) -> Option<ImageShape> {
    for channels in [1, 3] {
        let side = (values / channels).isqrt();
        if side >= SMALLEST_SIDE && side * side * channels == values {
            return Some(ImageShape {
                width: side,
                height: side,
                channels,
            });
        }
    }
    None
}

/// Rows are images if they are square and hold whole numbers up to 255, or shares from 0 to 1.
pub(super) fn shape_of_rows(points: &ArcArray2<f64>) -> Option<ImageShape> {
    let shape = square_shape(points.ncols())?;
    let sample = || points.iter().take(SAMPLED_VALUES);
    let is_byte = |value: &f64| (0.0..=255.0).contains(value) && value.fract() == 0.0;
    let is_share = |value: &f64| (0.0..=1.0).contains(value);
    (sample().all(is_byte) || sample().all(is_share)).then_some(shape)
}

//! Sets of images of one size: IDX files, CIFAR-10's batches, and tables whose rows are images.

use super::Dataset;
use super::npy::Array;
use super::scalar::{Kind, Scalar};
use super::table::check_shape;
use crate::Result;
use crate::cloud::{Cloud, Field, ImageShape, Labels};
use crate::error::{ensure, invalid};
use ndarray::{ArcArray2, Array2};

const CIFAR: ImageShape = ImageShape {
    width: 32,
    height: 32,
    channels: 3,
};
const CIFAR_RECORD: usize = 1 + 32 * 32 * 3;
const CIFAR_CLASSES: [&str; 10] = [
    "airplane",
    "automobile",
    "bird",
    "cat",
    "deer",
    "dog",
    "frog",
    "horse",
    "ship",
    "truck",
];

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
        let (size, channels) = (self.values_per_image(), self.shape.channels);
        for image in self.pixels.chunks_mut(size) {
            let planes = image.to_vec();
            image.iter_mut().enumerate().for_each(|(place, value)| {
                *value = planes[place % channels * (size / channels) + place / channels]
            });
        }
    }

    /// Adds `more`; an image without a label stays unlabelled.
    pub(super) fn append(&mut self, mut more: Self) -> Result<()> {
        ensure!(
            self.shape == more.shape,
            "its images are not of the size of those before it; keep each set in a folder of its own"
        );
        check_shape(
            (self.len() + more.len()) as u64,
            self.values_per_image() as u64,
        )?;
        if !self.labels.is_empty() || !more.labels.is_empty() {
            self.labels.resize(self.len(), String::new());
            more.labels.resize(more.len(), String::new());
        }
        self.pixels.append(&mut more.pixels);
        self.labels.append(&mut more.labels);
        Ok(())
    }

    pub(super) fn into_dataset(self) -> Result<Dataset> {
        let points = Array2::from_shape_vec((self.len(), self.values_per_image()), self.pixels);
        let mut cloud = Cloud::new(points.map_err(|error| invalid!("{error}"))?)?;
        cloud.image = Some(self.shape);
        cloud.coordinate_names = (1..=cloud.dimensions())
            .map(|number| format!("pixel {number}"))
            .collect();
        if self.labels.iter().any(|label| !label.is_empty()) {
            cloud
                .fields
                .push(Field::from_labels("label", Labels::from_names(self.labels)));
        }
        Ok(Dataset::of_cloud(cloud))
    }
}

pub(super) fn is_idx(bytes: &[u8]) -> bool {
    matches!(bytes, [0, 0, 8 | 9 | 11..=14, 1..=4, 0..=15, ..]) && !is_cifar(bytes)
}

pub(super) fn idx_array(bytes: &[u8]) -> Result<Array<'_>> {
    ensure!(is_idx(bytes), "is not an IDX file; download it again");
    let (kind, size) = match bytes[2] {
        8 => (Kind::Unsigned, 1),
        9 => (Kind::Signed, 1),
        11 => (Kind::Signed, 2),
        12 => (Kind::Signed, 4),
        13 => (Kind::Float, 4),
        _ => (Kind::Float, 8),
    };
    let (sides, data) = bytes[4..]
        .split_at_checked(4 * usize::from(bytes[3]))
        .ok_or_else(|| invalid!("the IDX header is cut short; download the file again"))?;
    let shape: Vec<u64> = sides
        .as_chunks()
        .0
        .iter()
        .map(|&side| u32::from_be_bytes(side).into())
        .collect();
    Array::plain(
        &shape,
        Scalar {
            kind,
            size,
            big_endian: true,
        },
        data,
    )
}

/// The format has no header, so it is known by its size and the range of its labels.
pub(super) fn is_cifar(bytes: &[u8]) -> bool {
    bytes.len().is_multiple_of(CIFAR_RECORD)
        && bytes.iter().step_by(CIFAR_RECORD).all(|&label| label < 10)
}

pub(super) fn cifar(bytes: &[u8]) -> Result<Images> {
    ensure!(
        is_cifar(bytes) && !bytes.is_empty(),
        "is not a whole CIFAR-10 batch; download the binary version again"
    );
    let records = bytes.as_chunks::<CIFAR_RECORD>().0;
    check_shape(records.len() as u64, CIFAR_RECORD as u64)?;
    let mut images = Images {
        shape: CIFAR,
        pixels: records
            .iter()
            .flat_map(|record| &record[1..])
            .map(|&value| f64::from(value))
            .collect(),
        labels: records
            .iter()
            .map(|record| CIFAR_CLASSES[usize::from(record[0])].to_owned())
            .collect(),
    };
    images.interleave_planes();
    Ok(images)
}

/// The square image, 8 pixels a side or more, that has this many values.
pub(super) fn square_shape(values: usize) -> Option<ImageShape> {
    [1, 3].into_iter().find_map(|channels| {
        let side = (values / channels).isqrt();
        (side >= 8 && side * side * channels == values).then_some(ImageShape {
            width: side,
            height: side,
            channels,
        })
    })
}

/// Rows are images if they are square and hold whole numbers up to 255, or shares from 0 to 1.
pub(super) fn shape_of_rows(points: &ArcArray2<f64>) -> Option<ImageShape> {
    let shape = square_shape(points.ncols())?;
    let sample = || points.iter().take(1 << 20);
    let are_bytes = sample().all(|value| (0.0..=255.0).contains(value) && value.fract() == 0.0);
    (are_bytes || sample().all(|value| (0.0..=1.0).contains(value))).then_some(shape)
}

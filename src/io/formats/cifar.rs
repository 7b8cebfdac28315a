//! CIFAR-10's binary batches.

use crate::cloud::ImageShape;
use crate::io::images::Images;
use crate::io::read_error::{ReadResult, ensure_format};
use crate::io::reader::Reader;
use crate::io::table::check_shape;

pub(super) const READER: Reader = Reader {
    recognises: |input| input.extension == "bin" && is_cifar(input.bytes),
    parse: |input| Ok(images(input.bytes)?.into_dataset()?.into()),
};

const SHAPE: ImageShape = ImageShape {
    width: 32,
    height: 32,
    channels: 3,
};
/// A class, and then the image one colour plane after another.
const RECORD_BYTES: usize = 1 + SHAPE.width * SHAPE.height * SHAPE.channels;
const CLASSES: [&str; 10] = [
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

/// The format has no header, so it is known by its size and the range of its labels.
pub(super) fn is_cifar(bytes: &[u8]) -> bool {
    let mut classes = bytes.iter().step_by(RECORD_BYTES);
    bytes.len().is_multiple_of(RECORD_BYTES)
        && classes.all(|&class| usize::from(class) < CLASSES.len())
}

pub(in crate::io) fn images(bytes: &[u8]) -> ReadResult<Images> {
    ensure_format!(
        is_cifar(bytes) && !bytes.is_empty(),
        "is not a whole CIFAR-10 batch; download the binary version again"
    );
    let (records, _) = bytes.as_chunks::<RECORD_BYTES>();
    check_shape(records.len() as u64, RECORD_BYTES as u64)?;
    let mut images = Images {
        shape: SHAPE,
        pixels: Vec::with_capacity(bytes.len() - records.len()),
        labels: Vec::with_capacity(records.len()),
    };
    for [class, planes @ ..] in records {
        images.labels.push(CLASSES[usize::from(*class)].to_owned());
        images.pixels.extend(planes.iter().copied().map(f64::from));
    }
    images.interleave_planes();
    Ok(images)
}

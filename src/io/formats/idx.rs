//! IDX, the format of MNIST: two zeros, a type, the number of axes, their lengths, and the values.

use super::cifar::is_cifar;
use crate::io::array::{Array, Record, ValueType};
use crate::io::images::Images;
use crate::io::read_error::{ReadResult, bad_format, ensure_format};
use crate::io::reader::Reader;
use crate::io::scalar::{Kind, Scalar};
use crate::words::count;
use npyz::Order;

pub(super) const READER: Reader = Reader {
    recognises: |input| is_idx(input.bytes),
    parse: |input| array(input.bytes)?.into_contents(input.progress),
};

pub(in crate::io) fn is_idx(bytes: &[u8]) -> bool {
    // The fifth byte is the highest of the first axis's length.
    matches!(bytes, [0, 0, 8 | 9 | 11..=14, 1..=4, 0..=15, ..]) && !is_cifar(bytes)
}

pub(in crate::io) fn images(bytes: &[u8]) -> ReadResult<Images> {
    let array = array(bytes)?;
    match array.image_shape() {
        Some(shape) => array.images(shape),
        None => Err(bad_format!(
            "holds an array of shape {:?}, not images; download it again",
            array.shape
        )),
    }
}

/// The labels of this many `images`.
pub(in crate::io) fn labels(bytes: &[u8], images: usize) -> ReadResult<Vec<String>> {
    let array = array(bytes)?;
    ensure_format!(
        array.len() == images,
        "holds {} labels for {} images; download both again",
        count(array.len()),
        count(images)
    );
    Ok(array.numbers()?.map(|label| label.to_string()).collect())
}

fn array(bytes: &[u8]) -> ReadResult<Array<'_>> {
    ensure_format!(is_idx(bytes), "is not an IDX file; download it again");
    let (kind, size) = match bytes[2] {
        8 => (Kind::Unsigned, 1),
        9 => (Kind::Signed, 1),
        11 => (Kind::Signed, 2),
        12 => (Kind::Signed, 4),
        13 => (Kind::Float, 4),
        _ => (Kind::Float, 8),
    };
    let mut record = Record::default();
    record.push("", ValueType::Number(Scalar::new(kind, size, true)));
    let axes = usize::from(bytes[3]);
    let Some((lengths, data)) = bytes[4..].split_at_checked(axes * size_of::<u32>()) else {
        return Err(bad_format!(
            "the IDX header is cut short; download the file again"
        ));
    };
    let (lengths, _) = lengths.as_chunks();
    let side = |&length| u64::from(u32::from_be_bytes(length));
    let shape: Vec<u64> = lengths.iter().map(side).collect();
    Array::new(&shape, Order::C, record, data)
}

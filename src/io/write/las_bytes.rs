//! The pieces that a LAS file is put together from.

use crate::io::las::{Record, at};

const SOFTWARE: &[u8] = b"peikonal";

pub(super) fn record<'a>((user, id): (&'a str, u16), data: &'a [u8]) -> Record<'a> {
    Record {
        user: user.as_bytes(),
        id,
        description: &[],
        data,
    }
}

pub(super) fn put(file: &mut [u8], start: usize, bytes: &[u8]) {
    file[start..start + bytes.len()].copy_from_slice(bytes);
}

/// Puts `number` as an unsigned little-endian one of `size` bytes.
pub(super) fn put_whole(file: &mut [u8], start: usize, size: usize, number: u64) {
    put(file, start, &number.to_le_bytes()[..size]);
}

pub(super) fn padded(bytes: &[u8], size: usize) -> Vec<u8> {
    let zeros = std::iter::repeat(0);
    bytes.iter().copied().chain(zeros).take(size).collect()
}

/// The header and the records, up to the first point.
pub(super) fn start_of_file(header: &[u8], records: &[Record<'_>]) -> Vec<u8> {
    let mut file = header.to_vec();
    for record in records {
        add_record(&mut file, record, 2);
    }
    let points_start = file.len() as u64;
    put_whole(&mut file, at::POINTS_START, 4, points_start);
    put_whole(&mut file, at::RECORD_COUNT, 4, records.len() as u64);
    put(&mut file, at::SOFTWARE, &padded(SOFTWARE, 32));
    file
}

pub(super) fn add_record(file: &mut Vec<u8>, record: &Record<'_>, length_size: usize) {
    file.extend([0, 0]);
    file.extend(padded(record.user, 16));
    file.extend(record.id.to_le_bytes());
    file.extend(&(record.data.len() as u64).to_le_bytes()[..length_size]);
    file.extend(padded(record.description, 32));
    file.extend(record.data);
}

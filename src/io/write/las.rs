//! Writing LAS and LAZ. Points that came from one keep their records, byte for byte, and the file
//! keeps its scale, offset and coordinate system.

use super::las_bytes::{add_record, put_whole, record, start_of_file};
use super::las_layout::NewLayout;
use super::rows::Rows;
use crate::Progress;
use crate::io::las::{COMPRESSION, LasFile, Record, at, standard_record_size};
use crate::io::read_error::{ReadError, ReadResult, bad_format};
use laz::{LazItemRecordBuilder, LazVlr, ParLasZipCompressor};
use std::fmt::Display;
use std::io::{self, Cursor, Write};

const COMPRESSED: u8 = 0x80;
/// The bit of the header's encoding that says that waveforms lie in the file. They are not copied.
const HOLDS_WAVEFORMS: u8 = 0b10;
const WAVEFORMS: (&str, u16) = ("LASF_Spec", 65_535);
/// These describe how the old file was packed and indexed.
const STALE_USERS: [&[u8]; 3] = [b"laszip encoded", b"copc", b"LAStools"];

pub(super) fn write(
    rows: &Rows<'_>,
    is_compressed: bool,
    out: &mut dyn Write,
    progress: &Progress,
) -> io::Result<()> {
    let cloud = rows.cloud;
    let as_io_error = |error: ReadError| io::Error::from(error.without_file());
    let made_anew;
    let (source, rows_kept) = match &cloud.frame.las_file {
        Some(source) if rows.fields.len() == cloud.fields().len() => {
            (&source[..], cloud.rows.as_deref())
        }
        _ => {
            made_anew = NewLayout::of(rows)?.file(progress)?;
            (&made_anew[..], None)
        }
    };
    let source = LasFile::parse(source).map_err(as_io_error)?;
    progress.begin("Writing", source.points as usize)?;
    let bytes = copy(&source, rows_kept, is_compressed, progress).map_err(as_io_error)?;
    out.write_all(&bytes)
}

/// The file with only these rows, which are in order.
fn copy(
    source: &LasFile<'_>,
    rows: Option<&[usize]>,
    is_compressed: bool,
    progress: &Progress,
) -> ReadResult<Vec<u8>> {
    let is_current =
        |record: &Record<'_>| !STALE_USERS.contains(&record.user) && !record.is(WAVEFORMS);
    let current = source.records.iter().copied().filter(is_current);
    let (mut short, long): (Vec<_>, Vec<_>) =
        current.partition(|record| record.data.len() <= u16::MAX.into());
    let mut settings = Vec::new();
    if is_compressed {
        let scheme = compression_scheme(source).map_err(not_compressed)?;
        scheme.write_to(&mut settings).map_err(not_compressed)?;
        short.push(record(COMPRESSION, &settings));
    }
    let mut file = start_of_file(source.header, &short);
    file[at::FORMAT] = source.format | if is_compressed { COMPRESSED } else { 0 };
    let tally = if is_compressed {
        let scheme = LazVlr::from_buffer(&settings).map_err(not_compressed)?;
        let mut out = Cursor::new(&mut file);
        out.set_position(out.get_ref().len() as u64);
        let mut compressor = ParLasZipCompressor::new(out, scheme).map_err(not_compressed)?;
        let tally = copy_points(source, rows, progress, |kept| {
            compressor.compress_many(kept)
        })?;
        compressor.done().map_err(not_compressed)?;
        tally
    } else {
        copy_points(source, rows, progress, |kept| file.write_all(kept))?
    };
    tally.state(&mut file, source);
    finish(&mut file, source.header.len(), &long);
    Ok(file)
}

fn compression_scheme(source: &LasFile<'_>) -> laz::Result<LazVlr> {
    let extra_bytes = source.point_size - standard_record_size(source.format).unwrap_or(0);
    let items =
        LazItemRecordBuilder::default_for_point_format_id(source.format, extra_bytes as u16);
    items.map(LazVlr::from_laz_items)
}

fn not_compressed(error: impl Display) -> ReadError {
    bad_format!("its points cannot be compressed ({error}); write a .las file")
}

/// Hands `add` the records of these rows, some at a time.
fn copy_points(
    source: &LasFile<'_>,
    rows: Option<&[usize]>,
    progress: &Progress,
    mut add: impl FnMut(&[u8]) -> io::Result<()>,
) -> ReadResult<Tally> {
    let mut tally = Tally {
        is_wide: source.format >= 6,
        counts: [0; 16],
        low: [i32::MAX; 3],
        high: [i32::MIN; 3],
    };
    let mut wanted = rows.unwrap_or_default().iter().peekable();
    let mut numbers = 0..;
    source.each_batch(progress, |records| {
        let mut kept = Vec::new();
        for (record, row) in records.chunks_exact(source.point_size).zip(&mut numbers) {
            if rows.is_none() || wanted.next_if_eq(&&row).is_some() {
                tally.add(record);
                kept.extend_from_slice(record);
            }
        }
        add(&kept).map_err(not_compressed)
    })?;
    Ok(tally)
}

/// Adds the records that are too long to stand before the points, which only version 1.4 has.
fn finish(file: &mut Vec<u8>, header_size: usize, long: &[Record<'_>]) {
    let minor = file[at::VERSION + 1];
    if minor >= 3 && header_size >= at::EXTENDED_START {
        file[at::ENCODING] &= !HOLDS_WAVEFORMS;
        put_whole(file, at::WAVEFORMS_START, 8, 0);
    }
    if minor >= 4 && header_size >= at::END {
        let start = if long.is_empty() { 0 } else { file.len() };
        put_whole(file, at::EXTENDED_START, 8, start as u64);
        put_whole(file, at::EXTENDED_COUNT, 4, long.len() as u64);
        for record in long {
            add_record(file, record, 8);
        }
    }
}

/// What the header says about the points that are written.
struct Tally {
    /// Formats from 6 on have up to fifteen returns, and only the long counts.
    is_wide: bool,
    /// Of all points, and then of each return.
    counts: [u64; 16],
    low: [i32; 3],
    high: [i32; 3],
}

impl Tally {
    fn add(&mut self, record: &[u8]) {
        let (coordinates, _) = record.as_chunks::<4>();
        for (axis, &bytes) in coordinates[..3].iter().enumerate() {
            self.low[axis] = self.low[axis].min(i32::from_le_bytes(bytes));
            self.high[axis] = self.high[axis].max(i32::from_le_bytes(bytes));
        }
        self.counts[0] += 1;
        let which_return = record[14] % if self.is_wide { 16 } else { 8 };
        if which_return > 0 {
            self.counts[usize::from(which_return)] += 1;
        }
    }

    fn state(&self, file: &mut [u8], source: &LasFile<'_>) {
        for axis in 0..3 {
            for (place, stored) in [self.high[axis], self.low[axis]].into_iter().enumerate() {
                let value = f64::from(stored) * source.scales[axis] + source.offsets[axis];
                put_whole(file, at::BOUNDS + 16 * axis + 8 * place, 8, value.to_bits());
            }
        }
        let has_long_counts = source.header.len() >= at::END && file[at::VERSION + 1] >= 4;
        let has_short_counts = !(self.is_wide && has_long_counts);
        for (place, &count) in self.counts.iter().enumerate() {
            if place <= 5 {
                let short = if has_short_counts { count } else { 0 };
                put_whole(file, at::SHORT_COUNTS + 4 * place, 4, short);
            }
            if has_long_counts {
                put_whole(file, at::LONG_COUNTS + 8 * place, 8, count);
            }
        }
    }
}

//! Writing LAS and LAZ. Points that came from one keep their records, byte for byte, and the file
//! keeps its scale, offset and coordinate system.

use super::las_bytes::{add_record, put, record, start_of_file};
use super::las_layout::NewLayout;
use super::rows::Rows;
use crate::Progress;
use crate::io::las::{Compressor, LasFile, Record, at, compression_record, standard_record_size};
use crate::io::read_error::{ReadError, ReadResult, bad_format};
use std::io::{self, Write};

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
    let failed = |error: io::Error| {
        bad_format!("its points cannot be compressed ({error}); write a .las file")
    };
    let is_current =
        |record: &Record<'_>| !STALE_USERS.contains(&record.user) && !record.is(WAVEFORMS);
    let current = source.records.iter().copied().filter(is_current);
    let (mut short, long): (Vec<_>, Vec<_>) =
        current.partition(|record| record.data.len() <= u16::MAX.into());
    let settings;
    if is_compressed {
        let extra_bytes = source.point_size - standard_record_size(source.format).unwrap_or(0);
        let (name, data) = compression_record(source.format, extra_bytes).map_err(failed)?;
        settings = data;
        short.push(record(name, &settings));
    }
    let mut start = start_of_file(source.header, &short);
    start[at::FORMAT] = source.format | if is_compressed { COMPRESSED } else { 0 };
    let mut body = match short.last() {
        Some(settings) if is_compressed => Body::Packed(
            Compressor::new(start, settings.data)
                .map_err(failed)?
                .into(),
        ),
        _ => Body::Plain(start),
    };

    let mut tally = Tally::new(source.format);
    let mut wanted = rows.map(|rows| rows.iter().peekable());
    let mut numbers = 0..;
    source.each_batch(progress, |records| {
        let mut kept = Vec::new();
        for (record, row) in records.chunks_exact(source.point_size).zip(&mut numbers) {
            if wanted
                .as_mut()
                .is_none_or(|wanted| wanted.next_if_eq(&&row).is_some())
            {
                tally.add(record);
                kept.extend_from_slice(record);
            }
        }
        body.add(&kept).map_err(failed)
    })?;
    let mut file = body.finish().map_err(failed)?;
    tally.state(&mut file, source);
    finish(&mut file, source.header.len(), &long);
    Ok(file)
}

/// Adds the records that are too long to stand before the points, which only version 1.4 has.
fn finish(file: &mut Vec<u8>, header_size: usize, long: &[Record<'_>]) {
    let minor = file[at::VERSION + 1];
    if minor >= 3 && header_size >= at::EXTENDED_START {
        file[at::ENCODING] &= !HOLDS_WAVEFORMS;
        put(file, at::WAVEFORMS_START, &[0; 8]);
    }
    if minor >= 4 && header_size >= at::END {
        let start = if long.is_empty() {
            0
        } else {
            file.len() as u64
        };
        put(file, at::EXTENDED_START, &start.to_le_bytes());
        put(file, at::EXTENDED_COUNT, &(long.len() as u32).to_le_bytes());
        for record in long {
            add_record(file, record, 8);
        }
    }
}

enum Body {
    Plain(Vec<u8>),
    Packed(Box<Compressor>),
}

impl Body {
    fn add(&mut self, records: &[u8]) -> io::Result<()> {
        match self {
            Self::Plain(file) => file.write_all(records),
            Self::Packed(compressor) => compressor.add(records),
        }
    }

    fn finish(self) -> io::Result<Vec<u8>> {
        match self {
            Self::Plain(file) => Ok(file),
            Self::Packed(compressor) => compressor.finish(),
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
    fn new(format: u8) -> Self {
        Self {
            is_wide: format >= 6,
            counts: [0; 16],
            low: [i32::MAX; 3],
            high: [i32::MIN; 3],
        }
    }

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
                put(
                    file,
                    at::BOUNDS + 16 * axis + 8 * place,
                    &value.to_le_bytes(),
                );
            }
        }
        let has_long_counts = source.header.len() >= at::END && file[at::VERSION + 1] >= 4;
        for (place, &count) in self.counts.iter().enumerate() {
            if place <= 5 {
                let short = if self.is_wide && has_long_counts {
                    0
                } else {
                    count as u32
                };
                put(file, at::SHORT_COUNTS + 4 * place, &short.to_le_bytes());
            }
            if has_long_counts {
                put(file, at::LONG_COUNTS + 8 * place, &count.to_le_bytes());
            }
        }
    }
}

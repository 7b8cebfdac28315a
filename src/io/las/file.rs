//! The header, and the records around the points.

use crate::io::read_error::{ReadResult, bad_format, cut_short, ensure_format, too_few_points};
use crate::io::scalar::whole;

/// Where the header's fields are.
pub(in crate::io) mod at {
    pub(in crate::io) const ENCODING: usize = 6;
    pub(in crate::io) const VERSION: usize = 24;
    pub(in crate::io) const SOFTWARE: usize = 58;
    pub(in crate::io) const HEADER_SIZE: usize = 94;
    pub(in crate::io) const POINTS_START: usize = 96;
    pub(in crate::io) const RECORD_COUNT: usize = 100;
    pub(in crate::io) const FORMAT: usize = 104;
    pub(in crate::io) const POINT_SIZE: usize = 105;
    pub(in crate::io) const SHORT_COUNTS: usize = 107;
    pub(in crate::io) const SCALES: usize = 131;
    pub(in crate::io) const OFFSETS: usize = 155;
    pub(in crate::io) const BOUNDS: usize = 179;
    /// From version 1.3 on; earlier headers end here.
    pub(in crate::io) const WAVEFORMS_START: usize = 227;
    /// From version 1.4 on.
    pub(in crate::io) const EXTENDED_START: usize = 235;
    pub(in crate::io) const EXTENDED_COUNT: usize = 243;
    pub(in crate::io) const LONG_COUNTS: usize = 247;
    pub(in crate::io) const END: usize = 375;
}

/// Compressors set the format's two highest bits.
const FORMAT_BITS: u8 = 0x3f;

/// A variable-length record.
#[derive(Clone, Copy)]
pub(in crate::io) struct Record<'a> {
    pub(in crate::io) user: &'a [u8],
    pub(in crate::io) id: u16,
    pub(in crate::io) description: &'a [u8],
    pub(in crate::io) data: &'a [u8],
}

impl Record<'_> {
    pub(in crate::io) fn is(&self, (user, id): (&str, u16)) -> bool {
        self.user == user.as_bytes() && self.id == id
    }
}

pub(in crate::io) struct LasFile<'a> {
    pub(super) bytes: &'a [u8],
    pub(in crate::io) header: &'a [u8],
    pub(in crate::io) format: u8,
    pub(in crate::io) point_size: usize,
    pub(in crate::io) points: u64,
    pub(super) points_start: usize,
    pub(super) is_compressed: bool,
    pub(in crate::io) scales: [f64; 3],
    pub(in crate::io) offsets: [f64; 3],
    /// Those before the points, and then the extended ones after them.
    pub(in crate::io) records: Vec<Record<'a>>,
}

/// Of a point of this format, without extra bytes.
pub(in crate::io) fn standard_record_size(format: u8) -> Option<usize> {
    const SIZES: [usize; 11] = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];
    SIZES.get(usize::from(format)).copied()
}

pub(super) fn until_zero(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or_default()
}

impl<'a> LasFile<'a> {
    pub(in crate::io) fn parse(bytes: &'a [u8]) -> ReadResult<Self> {
        let header = whole(bytes, at::HEADER_SIZE, 2)
            .and_then(|size| bytes.get(..size as usize))
            .filter(|header| header.len() >= at::WAVEFORMS_START)
            .ok_or_else(|| cut_short("its header is not whole"))?;
        let [major, minor] = [header[at::VERSION], header[at::VERSION + 1]];
        ensure_format!(
            major == 1 && minor <= 5,
            "is LAS {major}.{minor}, and 1.0 to 1.5 are read; export it as 1.4"
        );
        let field = |start: usize, size: usize| whole(header, start, size).unwrap_or(0);
        let triple = |start: usize| [0, 8, 16].map(|step| f64::from_bits(field(start + step, 8)));
        let field_of_1_4 = |start, size| if minor >= 4 { field(start, size) } else { 0 };
        let points = match field_of_1_4(at::LONG_COUNTS, 8) {
            0 => field(at::SHORT_COUNTS, 4),
            long_count => long_count,
        };
        let mut file = Self {
            bytes,
            header,
            format: header[at::FORMAT] & FORMAT_BITS,
            is_compressed: header[at::FORMAT] > FORMAT_BITS,
            point_size: field(at::POINT_SIZE, 2) as usize,
            points,
            points_start: field(at::POINTS_START, 4) as usize,
            scales: triple(at::SCALES),
            offsets: triple(at::OFFSETS),
            records: Vec::new(),
        };
        file.check_layout()?;
        // Some writers count more records than they wrote, and other readers pass over that.
        let before_points = &bytes[header.len()..file.points_start];
        file.records
            .extend(records(before_points, 2).take(field(at::RECORD_COUNT, 4) as usize));
        let extended_count = field_of_1_4(at::EXTENDED_COUNT, 4) as usize;
        let after_points = bytes.get(field(at::EXTENDED_START, 8) as usize..);
        let extended = records(after_points.unwrap_or_default(), 8).take(extended_count);
        let expected = file.records.len() + extended_count;
        file.records.extend(extended);
        if file.records.len() < expected {
            return Err(cut_short("the records after its points are not whole"));
        }
        Ok(file)
    }

    fn check_layout(&self) -> ReadResult<()> {
        let format = self.format;
        let Some(standard) = standard_record_size(format) else {
            return Err(bad_format!(
                "has points of format {format}, and 0 to 10 are read; export it again"
            ));
        };
        if self.point_size < standard {
            let size = self.point_size;
            return Err(cut_short(&format!(
                "a point of format {format} takes {standard} bytes, and its header says {size}"
            )));
        }
        if self.scales.iter().any(|scale| !scale.is_normal()) {
            return Err(cut_short("its header has a scale of 0, or none"));
        }
        ensure_format!(
            self.points > 0,
            "the header declares no points; export the file again"
        );
        if !(self.header.len()..=self.bytes.len()).contains(&self.points_start) {
            return Err(cut_short("its points start outside it"));
        }
        let room = ((self.bytes.len() - self.points_start) / self.point_size) as u64;
        if !self.is_compressed && self.points > room {
            return Err(too_few_points(self.points, room));
        }
        Ok(())
    }

    /// How many plain points fit between the first and whatever the header says follows them.
    pub(super) fn room_for_points(&self) -> u64 {
        let minor = self.header[at::VERSION + 1];
        let starts = [(3, at::WAVEFORMS_START), (4, at::EXTENDED_START)].into_iter();
        let later = starts
            .filter(|&(since, _)| minor >= since)
            .filter_map(|(_, field)| whole(self.header, field, 8));
        let first = self.points_start as u64;
        let end = later
            .filter(|&start| start > first)
            .fold(self.bytes.len() as u64, u64::min);
        (end - first) / self.point_size as u64
    }

    pub(in crate::io) fn record(&self, name: (&str, u16)) -> Option<&'a [u8]> {
        let record = self.records.iter().find(|record| record.is(name))?;
        Some(record.data)
    }
}

/// As many as are whole. Their length takes `length_size` bytes.
fn records(mut bytes: &[u8], length_size: usize) -> impl Iterator<Item = Record<'_>> {
    const USER: std::ops::Range<usize> = 2..18;
    const LENGTH: usize = 20;
    const DESCRIPTION_SIZE: usize = 32;
    std::iter::from_fn(move || {
        let (head, rest) = bytes.split_at_checked(LENGTH + length_size + DESCRIPTION_SIZE)?;
        let (data, rest) = rest.split_at_checked(whole(head, LENGTH, length_size)? as usize)?;
        bytes = rest;
        Some(Record {
            user: until_zero(&head[USER]),
            id: whole(head, USER.end, 2)? as u16,
            description: &head[LENGTH + length_size..],
            data,
        })
    })
}

//! What a point's record holds, by its format and by the file's description of its extra bytes.

use super::file::{LasFile, standard_record_size, until_zero};
use crate::cloud::Numbers;
use crate::io::scalar::{Kind, Scalar, whole};

const BYTE: Scalar = Scalar::little_endian(Kind::Unsigned, 1);
const WORD: Scalar = Scalar::little_endian(Kind::Unsigned, 2);
const DOUBLE: Scalar = Scalar::little_endian(Kind::Float, 8);
/// From this format on, records have room for more returns and classes.
const FIRST_WIDE_FORMAT: u8 = 6;
const CHANNELS: [&str; 4] = ["red", "green", "blue", "infrared"];
const DEGREES_PER_ANGLE_STEP: f64 = 0.006;

/// One number of each point.
pub(in crate::io) struct Attribute {
    pub(in crate::io) name: String,
    start: usize,
    scalar: Scalar,
    /// The first bit and the number of bits, where it shares a byte.
    bits: Option<[u8; 2]>,
    scale: f64,
    offset: f64,
    /// The stored value that stands for none.
    missing: Option<f64>,
}

impl Attribute {
    /// The record that describes extra bytes, and the size of one description.
    pub(in crate::io) const EXTRA_BYTES: (&str, u16) = ("LASF_Spec", 4);
    pub(in crate::io) const DESCRIPTION_SIZE: usize = 192;

    fn new(name: &str, start: usize, scalar: Scalar) -> Self {
        Self {
            name: name.to_owned(),
            start,
            scalar,
            bits: None,
            scale: 1.0,
            offset: 0.0,
            missing: None,
        }
    }

    fn in_bits(name: &str, start: usize, bits: [u8; 2]) -> Self {
        Self {
            bits: Some(bits),
            ..Self::new(name, start, BYTE)
        }
    }

    /// No numbers yet, stored in as little room as they allow.
    pub(in crate::io) fn empty_column(&self, rows: usize) -> Numbers {
        let is_plain = self.scale == 1.0 && self.offset == 0.0 && self.missing.is_none();
        match is_plain && self.scalar.kind == Kind::Unsigned && self.scalar.size <= 2 {
            true => Numbers::small(Vec::with_capacity(rows)),
            false => Numbers::Wide(Vec::with_capacity(rows)),
        }
    }

    #[inline(always)]
    pub(in crate::io) fn read(&self, record: &[u8]) -> f64 {
        if let Some([first, count]) = self.bits {
            return f64::from((record[self.start] >> first) % (1 << count));
        }
        let stored = self.scalar.read(&record[self.start..]);
        if Some(stored) == self.missing {
            return f64::NAN;
        }
        stored * self.scale + self.offset
    }
}

/// x, y and z come first.
pub(in crate::io) fn attributes(file: &LasFile<'_>) -> Vec<Attribute> {
    let mut all = Vec::new();
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        all.push(Attribute {
            scale: file.scales[axis],
            offset: file.offsets[axis],
            ..Attribute::new(name, 4 * axis, Scalar::little_endian(Kind::Signed, 4))
        });
    }
    all.push(Attribute::new("intensity", 12, WORD));
    let is_wide = file.format >= FIRST_WIDE_FORMAT;
    all.extend(if is_wide { wide() } else { narrow() });
    let (time, colour) = match file.format {
        0 => (None, None),
        1 | 4 => (Some(20), None),
        2 => (None, Some(20)),
        3 | 5 => (Some(20), Some(28)),
        6 | 9 => (Some(22), None),
        _ => (Some(22), Some(30)),
    };
    all.extend(time.map(|start| Attribute::new("gps_time", start, DOUBLE)));
    if let Some(start) = colour {
        let channels = if matches!(file.format, 8 | 10) { 4 } else { 3 };
        for (channel, name) in CHANNELS[..channels].iter().enumerate() {
            all.push(Attribute::new(name, start + 2 * channel, WORD));
        }
    }
    add_extra_bytes(&mut all, file);
    all
}

fn narrow() -> [Attribute; 7] {
    [
        Attribute::in_bits("classification", 15, [0, 5]),
        Attribute::in_bits("return_number", 14, [0, 3]),
        Attribute::in_bits("number_of_returns", 14, [3, 3]),
        Attribute::in_bits("withheld", 15, [7, 1]),
        Attribute::new("scan_angle", 16, Scalar::little_endian(Kind::Signed, 1)),
        Attribute::new("user_data", 17, BYTE),
        Attribute::new("point_source_id", 18, WORD),
    ]
}

fn wide() -> [Attribute; 7] {
    [
        Attribute::new("classification", 16, BYTE),
        Attribute::in_bits("return_number", 14, [0, 4]),
        Attribute::in_bits("number_of_returns", 14, [4, 4]),
        Attribute::in_bits("withheld", 15, [2, 1]),
        Attribute {
            scale: DEGREES_PER_ANGLE_STEP,
            ..Attribute::new("scan_angle", 18, Scalar::little_endian(Kind::Signed, 2))
        },
        Attribute::new("user_data", 17, BYTE),
        Attribute::new("point_source_id", 20, WORD),
    ]
}

/// Stops at a description that does not fit the record.
fn add_extra_bytes(all: &mut Vec<Attribute>, file: &LasFile<'_>) {
    const SIZES: [usize; 10] = [1, 1, 2, 2, 4, 4, 8, 8, 4, 8];
    let mut start = standard_record_size(file.format).unwrap_or(file.point_size);
    let descriptions = file.record(Attribute::EXTRA_BYTES).unwrap_or_default();
    for description in descriptions.chunks_exact(Attribute::DESCRIPTION_SIZE) {
        let Some(code) = usize::from(description[2]).checked_sub(1) else {
            // Bytes of no stated type have their number in place of the options.
            start += usize::from(description[3]);
            continue;
        };
        let kind = match code % SIZES.len() {
            8 | 9 => Kind::Float,
            even if even % 2 == 0 => Kind::Unsigned,
            _ => Kind::Signed,
        };
        let scalar = Scalar::little_endian(kind, SIZES[code % SIZES.len()]);
        let members = code / SIZES.len() + 1;
        if members > 3 || start + members * scalar.size > file.point_size {
            return;
        }
        for member in 0..members {
            let mut attribute = extra_attribute(description, member, start, scalar);
            if members > 1 {
                attribute.name += &format!("_{member}");
            }
            all.push(attribute);
            start += scalar.size;
        }
    }
}

fn extra_attribute(description: &[u8], member: usize, start: usize, scalar: Scalar) -> Attribute {
    // Each value is there if its bit of the options is set.
    let value = |bit: u8, place: usize, kind: Kind| {
        let is_given = whole(description, 3, 1)? >> bit & 1 == 1;
        is_given.then(|| Scalar::little_endian(kind, 8).read(&description[place + 8 * member..]))
    };
    let mut missing = value(0, 40, scalar.kind);
    if scalar.kind == Kind::Float && scalar.size == 4 {
        missing = missing.map(|value| f64::from(value as f32));
    }
    let name = String::from_utf8_lossy(until_zero(&description[4..36]));
    Attribute {
        missing,
        scale: value(3, 112, Kind::Float).unwrap_or(1.0),
        offset: value(4, 136, Kind::Float).unwrap_or(0.0),
        ..Attribute::new(&name, start, scalar)
    }
}

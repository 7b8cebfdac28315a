//! NumPy arrays. The `npyz` crate reads the header; the values are read as an [`Array`], whatever
//! their type.

use crate::io::array::{Array, Record, ValueType};
use crate::io::read_error::{ReadError, ReadResult, bad_format, ensure_format};
use crate::io::reader::Reader;
use crate::io::scalar::{Kind, Scalar};
use crate::limits;
use crate::words::shortened;
use npyz::{DType, Endianness, NpyHeader, TypeChar, TypeStr};
use std::borrow::Cow;
use std::ops::Range;

pub(super) const READER: Reader = Reader {
    recognises: |input| input.bytes.starts_with(MAGIC),
    parse: |input| array(input.bytes)?.into_contents(input.progress),
};

pub(in crate::io) const MAGIC: &[u8] = b"\x93NUMPY";
/// The header's parser backtracks, so deeper brackets would take it for ever.
const DEEPEST_BRACKETS: usize = 7;
/// How many characters of that parser's complaint are shown.
const LONGEST_COMPLAINT: usize = 60;

pub(super) fn array(bytes: &[u8]) -> ReadResult<Array<'_>> {
    let span = header_span(bytes).ok_or_else(|| damaged("it is cut short"))?;
    if bracket_depth(&bytes[span.clone()]) > DEEPEST_BRACKETS {
        return Err(damaged("it is nested too deeply"));
    }
    let header = NpyHeader::from_reader(&*start_in_utf8(&bytes[..span.end], span.start))
        .map_err(|error| damaged(&shortened(&error.to_string(), LONGEST_COMPLAINT)))?;
    let mut record = Record::default();
    add_members(&mut record, &header.dtype(), "")?;
    ensure_format!(
        !record.members.is_empty() && record.size > 0,
        "the array holds no numbers; save it as floats or integers"
    );
    Array::new(header.shape(), header.order(), record, &bytes[span.end..])
}

/// Before version 3 a header is in Latin-1, which npyz takes for UTF-8.
fn start_in_utf8(start: &[u8], header_at: usize) -> Cow<'_, [u8]> {
    let header = &start[header_at..];
    if header.is_ascii() || start[MAGIC.len()] >= 3 {
        return Cow::Borrowed(start);
    }
    let text: String = header.iter().copied().map(char::from).collect();
    Cow::Owned(with_header(&text))
}

/// The start of a file of version 3.
pub(super) fn with_header(header: &str) -> Vec<u8> {
    let length = (header.len() as u32).to_le_bytes();
    [MAGIC, &[3, 0], &length, header.as_bytes()].concat()
}

fn damaged(why: &str) -> ReadError {
    bad_format!("the NumPy header is damaged ({why}); save the array again with numpy.save")
}

/// Where the header's text lies, if it is all there and within the limit.
pub(super) fn header_span(bytes: &[u8]) -> Option<Range<usize>> {
    // Two bytes of version come first. Version 1 has two more for the length, and later ones four.
    let (length, rest) = match *bytes.get(MAGIC.len()..)? {
        [1, _, a, b, ref rest @ ..] => (usize::from(u16::from_le_bytes([a, b])), rest),
        [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]) as usize, rest),
        _ => return None,
    };
    if length > rest.len().min(limits::LINE_BYTES) {
        return None;
    }
    let start = bytes.len() - rest.len();
    Some(start..start + length)
}

fn bracket_depth(text: &[u8]) -> usize {
    let mut depth: usize = 0;
    let mut deepest = 0;
    for byte in text {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

/// Adds every value in `dtype` to the end of `record`, however they are nested.
fn add_members(record: &mut Record, dtype: &DType, name: &str) -> ReadResult<()> {
    limits::at_most(record.members.len() as u64, limits::COLUMNS, "columns")?;
    match dtype {
        DType::Record(fields) => {
            for field in fields {
                let full_name = match name {
                    "" => field.name.clone(),
                    _ => format!("{name}.{}", field.name),
                };
                add_members(record, &field.dtype, &full_name)?;
            }
        }
        DType::Array(len, inner) => {
            for place in 0..limits::at_most(*len, limits::COLUMNS, "columns")? {
                let before = record.members.len();
                add_members(record, inner, &format!("{name}:{place}"))?;
                ensure_format!(
                    record.members.len() > before,
                    "the field \"{name}\" holds no numbers; save the array without it"
                );
            }
        }
        DType::Plain(plain) => add_plain(record, plain, name)?,
    }
    Ok(())
}

fn add_plain(record: &mut Record, plain: &TypeStr, name: &str) -> ReadResult<()> {
    let size = match plain.num_bytes() {
        Some(size) if size <= limits::LINE_BYTES => size,
        _ => 0,
    };
    let big_endian = plain.endianness() == Endianness::Big;
    let number = |kind, size| ValueType::Number(Scalar::new(kind, size, big_endian));
    let value_type = match (plain.type_char(), size) {
        (TypeChar::Bool | TypeChar::Uint, 1 | 2 | 4 | 8) => number(Kind::Unsigned, size),
        (TypeChar::Int, 1 | 2 | 4 | 8) => number(Kind::Signed, size),
        (TypeChar::DateTime | TypeChar::TimeDelta, 8) => number(Kind::Time, size),
        (TypeChar::Float, 2 | 4 | 8 | 16) => number(Kind::Float, size),
        (TypeChar::ByteStr, 1..) => ValueType::Bytes { size },
        (TypeChar::UnicodeStr, 1..) => ValueType::Unicode { size, big_endian },
        (TypeChar::Complex, 8 | 16) => {
            let half = number(Kind::Float, size / 2);
            record.push(format!("{name} real").trim(), half);
            record.push(format!("{name} imaginary").trim(), half);
            return Ok(());
        }
        (TypeChar::RawData, 1..) => {
            record.size += size;
            return Ok(());
        }
        _ => {
            return Err(bad_format!(
                "the array's type {plain} is not numbers or text (pickled objects are never run); \
                 save it as floats or integers"
            ));
        }
    };
    record.push(name, value_type);
    Ok(())
}

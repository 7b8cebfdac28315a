//! The Point Cloud Library's PCD: text, binary and compressed.
//!
//! The parser is our own because the PCD crates refuse the old headers that are still about.

mod header;

use crate::Progress;
use crate::io::read_error::{ReadResult, cut_short, decoded_by, too_few_points};
use crate::io::reader::{Contents, RawFile, Reader};
use crate::io::scalar::{Kind, Scalar, whole};
use crate::io::table::{Table, check_shape};
use crate::io::text::{lines, number_on};
use header::{Encoding, Field, Header};

pub(super) const READER: Reader = Reader {
    recognises: |input| input.extension == "pcd" || input.bytes.starts_with(b"# .PCD"),
    parse,
};

/// The name of bytes that only fill a gap.
const PADDING: &str = "_";
/// LZF writes at least 3 bytes for 264.
const MOST_COMPRESSION: usize = 88;

/// One for each number of a point.
type Columns = Vec<Vec<f64>>;

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    let header = Header::parse(input.bytes)?;
    let body = &input.bytes[header.body_start..];
    let point_size: usize = header.fields.iter().map(Field::size).sum();
    let width: usize = header.fields.iter().map(|field| field.count).sum();
    let room = match header.encoding {
        Encoding::Text => body.len(),
        Encoding::Binary => body.len() / point_size,
        Encoding::Compressed => MOST_COMPRESSION * body.len() / point_size,
    };
    if header.points > room as u64 {
        return Err(too_few_points(header.points, room as u64));
    }
    check_shape(header.points, width as u64)?;
    let columns = match header.encoding {
        Encoding::Text => read_text(&header, &String::from_utf8_lossy(body), input.progress)?,
        Encoding::Binary => read_binary(&header, body, input.progress)?,
        Encoding::Compressed => {
            let unpacked = unpacked(body, header.points as usize * point_size)?;
            read_binary(&header, &unpacked, input.progress)?
        }
    };
    Ok(Contents::Table(Table::of_scan(named(&header, columns))))
}

/// Its four bytes are blue, green, red and opacity, whatever type the header claims.
fn is_colour(field: &Field) -> bool {
    matches!(field.name.as_str(), "rgb" | "rgba") && field.size() == 4 && field.count == 1
}

/// The field of each number of a point, and its place in that field. Padding has none.
fn members(header: &Header) -> impl Iterator<Item = (&Field, usize)> {
    let fields = header.fields.iter().filter(|field| field.name != PADDING);
    fields.flat_map(|field| (0..field.count).map(move |member| (field, member)))
}

fn named(header: &Header, columns: Columns) -> Vec<(String, Vec<f64>)> {
    let mut named = Vec::new();
    for ((field, member), values) in members(header).zip(columns) {
        if is_colour(field) {
            for (name, shift) in [("red", 16), ("green", 8), ("blue", 0)] {
                let channel = |&bits: &f64| f64::from((bits as u32 >> shift) as u8);
                named.push((name.to_owned(), values.iter().map(channel).collect()));
            }
        } else if field.count > 1 {
            named.push((format!("{}_{member}", field.name), values));
        } else {
            named.push((field.name.clone(), values));
        }
    }
    named
}

fn read_text(header: &Header, body: &str, progress: &Progress) -> ReadResult<Columns> {
    progress.begin("Reading points", header.points as usize)?;
    let mut columns = vec![Vec::new(); members(header).count()];
    let width: usize = header.fields.iter().map(|field| field.count).sum();
    let mut lines = lines(body).filter(|line| !line.text.trim().is_empty());
    for row in 0..header.points {
        let line = lines
            .next()
            .ok_or_else(|| too_few_points(header.points, row))?;
        let number = header.lines + line.number;
        // Some writers print the padding, and some leave it out.
        let words: Vec<&str> = line.text.split_ascii_whitespace().collect();
        let has_padding = words.len() >= width;
        let mut words = words.into_iter();
        let mut columns = columns.iter_mut();
        for field in &header.fields {
            if field.name == PADDING {
                if has_padding {
                    words.nth(field.count - 1);
                }
                continue;
            }
            for column in columns.by_ref().take(field.count) {
                let lacking = || cut_short("a point lacks values").on_line(number);
                column.push(value_of(words.next().ok_or_else(lacking)?, field, number)?);
            }
        }
        progress.advance(1)?;
    }
    Ok(columns)
}

/// A colour comes as its bits. Older writers print those as the float that they spell.
fn value_of(word: &str, field: &Field, line: u32) -> ReadResult<f64> {
    let value = number_on(line, word)?;
    if !is_colour(field) {
        return Ok(value);
    }
    let spells_a_float = field.scalar.kind == Kind::Float && word.parse::<u32>().is_err();
    let bits = if spells_a_float {
        (value as f32).to_bits()
    } else {
        value as i64 as u32
    };
    Ok(bits.into())
}

/// A compressed body holds each field for all points in turn, and a plain one each point in turn.
fn read_binary(header: &Header, body: &[u8], progress: &Progress) -> ReadResult<Columns> {
    progress.begin("Reading points", members(header).count())?;
    let points = header.points as usize;
    let point_size: usize = header.fields.iter().map(Field::size).sum();
    let mut columns = Vec::new();
    let mut before = 0;
    for field in &header.fields {
        let (start, stride) = match header.encoding {
            Encoding::Compressed => (before * points, field.size()),
            _ => (before, point_size),
        };
        before += field.size();
        if field.name == PADDING {
            continue;
        }
        let scalar = if is_colour(field) {
            Scalar::little_endian(Kind::Unsigned, 4)
        } else {
            field.scalar
        };
        for member in 0..field.count {
            let first = start + member * scalar.size;
            let value = |point| scalar.read(&body[first + point * stride..]);
            columns.push((0..points).map(value).collect());
            progress.advance(1)?;
        }
    }
    Ok(columns)
}

/// The body starts with its own size, and its size when unpacked.
fn unpacked(body: &[u8], size: usize) -> ReadResult<Vec<u8>> {
    let packed = whole(body, 0, 4).and_then(|packed| body.get(8..)?.get(..packed as usize));
    let packed = packed.ok_or_else(|| cut_short("its compressed points are not whole"))?;
    let mismatch = || cut_short("its compressed points are not as many as its header declares");
    /// At best, LZF packs 264 bytes into three.
    const MOST_GROWTH: usize = 88;
    if whole(body, 4, 4) != Some(size as u64) || size > MOST_GROWTH * packed.len() {
        return Err(mismatch());
    }
    let unpacked = decoded_by(|| lzf::decompress(packed, size))?;
    if unpacked.len() != size {
        return Err(mismatch());
    }
    Ok(unpacked)
}

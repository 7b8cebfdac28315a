//! The lines before a PCD file's data.

use crate::io::read_error::{ReadResult, bad_format, cut_short, ensure_format};
use crate::io::scalar::{Kind, Scalar};
use crate::limits;
use crate::words::quoted;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Encoding {
    Text,
    Binary,
    Compressed,
}

pub(super) struct Field {
    pub(super) name: String,
    pub(super) scalar: Scalar,
    pub(super) count: usize,
}

impl Field {
    pub(super) fn size(&self) -> usize {
        self.count * self.scalar.size
    }
}

pub(super) struct Header {
    pub(super) fields: Vec<Field>,
    pub(super) points: u64,
    pub(super) encoding: Encoding,
    pub(super) lines: u32,
    pub(super) body_start: usize,
}

/// Each keyword in capitals, and the words after it.
type Entries = HashMap<String, Vec<String>>;

impl Header {
    pub(super) fn parse(bytes: &[u8]) -> ReadResult<Self> {
        const MOST_LINES: u32 = 1000;
        let mut entries = Entries::new();
        let mut body_start = 0;
        let lines = bytes.split_inclusive(|&byte| byte == b'\n');
        for (lines, line) in (1..=MOST_LINES).zip(lines) {
            body_start += line.len();
            let line = String::from_utf8_lossy(line);
            let mut words = line.trim_start_matches('\u{feff}').split_whitespace();
            let keyword = words.next().unwrap_or_default().to_uppercase();
            if keyword == "DATA" {
                return Ok(Self {
                    fields: fields(&entries)?,
                    points: points(&entries)?,
                    encoding: encoding(words.next().unwrap_or_default())?,
                    lines,
                    body_start,
                });
            }
            entries.insert(keyword, words.map(str::to_owned).collect());
        }
        Err(cut_short("its header has no DATA line"))
    }
}

fn encoding(word: &str) -> ReadResult<Encoding> {
    match word.to_lowercase().as_str() {
        "ascii" => Ok(Encoding::Text),
        "binary" => Ok(Encoding::Binary),
        "binary_compressed" => Ok(Encoding::Compressed),
        _ => Err(bad_format!(
            "its DATA is {}, and ascii, binary and binary_compressed are read; export it again",
            quoted(word)
        )),
    }
}

fn points(entries: &Entries) -> ReadResult<u64> {
    let number = |keyword: &str| entries.get(keyword)?.first()?.parse::<u64>().ok();
    let in_grid = || number("WIDTH")?.checked_mul(number("HEIGHT").unwrap_or(1));
    let points = number("POINTS").or_else(in_grid).unwrap_or(0);
    ensure_format!(
        points > 0,
        "the header declares no points; export the file again"
    );
    Ok(points)
}

/// The oldest files give only the names, and mean one float each.
fn fields(entries: &Entries) -> ReadResult<Vec<Field>> {
    let names = entries.get("FIELDS").or(entries.get("COLUMNS"));
    let names = names.filter(|names| !names.is_empty());
    let names = names.ok_or_else(|| cut_short("its header names no FIELDS"))?;
    let mut fields = Vec::new();
    let mut columns = 0;
    for (place, name) in names.iter().enumerate() {
        let word = |keyword: &str, usual: &'static str| match entries.get(keyword) {
            Some(words) => words.get(place).map_or("", String::as_str),
            None => usual,
        };
        let problem = format!("the SIZE, TYPE or COUNT of {} cannot be", quoted(name));
        let damaged = || cut_short(&problem);
        let size = word("SIZE", "4").parse().map_err(|_| damaged())?;
        let kind = match (word("TYPE", "F"), size) {
            ("F", 4 | 8) => Kind::Float,
            ("I", 1 | 2 | 4 | 8) => Kind::Signed,
            ("U", 1 | 2 | 4 | 8) => Kind::Unsigned,
            _ => return Err(damaged()),
        };
        let Ok(count @ 1..) = word("COUNT", "1").parse::<u32>() else {
            return Err(damaged());
        };
        columns += u64::from(count);
        limits::at_most(columns, limits::COLUMNS, "columns")?;
        fields.push(Field {
            name: name.clone(),
            scalar: Scalar::little_endian(kind, size),
            count: count as usize,
        });
    }
    Ok(fields)
}

//! The header of a PLY file.

use crate::error::{ensure, invalid};
use crate::io::scalar::{Kind, Scalar};
use crate::words::quoted;
use crate::{Result, limits};

pub(super) struct Property {
    pub(super) name: String,
    pub(super) value: Scalar,
    /// The type of a list's length.
    pub(super) count: Option<Scalar>,
}

pub(super) struct Element {
    pub(super) name: String,
    pub(super) rows: u64,
    pub(super) properties: Vec<Property>,
}

impl Element {
    /// The size of a binary row whose lists are all empty.
    pub(super) fn least_row_bytes(&self) -> usize {
        self.properties
            .iter()
            .map(|property| property.count.unwrap_or(property.value).size)
            .sum()
    }

    pub(super) fn has_lists(&self) -> bool {
        self.properties
            .iter()
            .any(|property| property.count.is_some())
    }
}

pub(super) struct Header {
    pub(super) is_ascii: bool,
    pub(super) elements: Vec<Element>,
    pub(super) body_start: usize,
    pub(super) lines: u32,
    /// How the first line ends.
    pub(super) line_ending: &'static [u8],
    pub(super) warnings: Vec<String>,
}

impl Header {
    pub(super) fn parse(bytes: &[u8]) -> Result<Self> {
        let mut header = Self {
            is_ascii: false,
            elements: Vec::new(),
            body_start: 0,
            lines: 0,
            line_ending: b"",
            warnings: Vec::new(),
        };
        let (mut big_endian, mut unknown) = (None, None);
        loop {
            let rest = &bytes[header.body_start..];
            ensure!(
                !rest.is_empty() && header.body_start <= limits::LINE_BYTES,
                "the header has no \"end_header\" line; the file was cut short, so copy or export it again"
            );
            let end = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
            let ending: &[u8] = match rest[end..] {
                // Where lines end in CR alone, a following LF is the first byte of the body.
                [b'\r', b'\n', ..] if header.line_ending != b"\r" => b"\r\n",
                [b'\r', ..] => b"\r",
                [b'\n', ..] => b"\n",
                _ => b"",
            };
            header.body_start += end + ending.len();
            header.lines += 1;
            if header.lines == 1 {
                header.line_ending = ending;
            }
            let line = String::from_utf8_lossy(&rest[..end]);
            let words: Vec<&str> = line
                .trim_start_matches('\u{feff}')
                .split_whitespace()
                .collect();
            let at_line = |error| invalid!("line {}: {error}", header.lines);
            match (
                words.first().map(|word| word.to_lowercase()).as_deref(),
                words.get(1..).unwrap_or_default(),
            ) {
                (None | Some("ply" | "comment" | "obj_info"), _) => {}
                (Some("end_header"), _) => break,
                (Some("format"), [format, ..]) => {
                    let format = format.to_lowercase();
                    let known = matches!(
                        format.as_str(),
                        "ascii" | "binary_little_endian" | "binary_big_endian"
                    );
                    ensure!(
                        known,
                        "line {}: the format {} is not known; export as ASCII or binary PLY",
                        header.lines,
                        quoted(&format)
                    );
                    (header.is_ascii, big_endian) =
                        (format == "ascii", Some(format == "binary_big_endian"));
                }
                (Some("element"), words) => header.elements.push(element(words).map_err(at_line)?),
                (Some("property"), words) => {
                    let property = property(words).map_err(at_line)?;
                    let element = header.elements.last_mut().ok_or_else(|| {
                        invalid!("a property comes before any element; export the file again")
                    });
                    element.map_err(at_line)?.properties.push(property);
                }
                _ => unknown = unknown.or(Some((header.lines, quoted(&line)))),
            }
        }
        let big_endian = big_endian
            .ok_or_else(|| invalid!("the header has no \"format\" line; export the file again"))?;
        for property in header
            .elements
            .iter_mut()
            .flat_map(|element| &mut element.properties)
        {
            property
                .count
                .iter_mut()
                .chain([&mut property.value])
                .for_each(|scalar| scalar.big_endian = big_endian);
        }
        header.warnings.extend(unknown.map(|(number, line)| {
            format!("line {number} of the header ({line}) is not PLY and was passed over")
        }));
        Ok(header)
    }
}

fn element(words: &[&str]) -> Result<Element> {
    let rows = words.get(1).and_then(|rows| rows.parse().ok());
    let rows = rows.ok_or_else(|| {
        invalid!("an element needs a name and a count of 0 or more, as in \"element vertex 8\"")
    })?;
    Ok(Element {
        name: words[0].to_owned(),
        rows,
        properties: Vec::new(),
    })
}

fn property(words: &[&str]) -> Result<Property> {
    match words {
        ["list", count, value, name @ ..] => Ok(Property {
            name: name.join(" "),
            value: scalar(value)?,
            count: Some(scalar(count)?),
        }),
        [value, name @ ..] if !name.is_empty() => Ok(Property {
            name: name.join(" "),
            value: scalar(value)?,
            count: None,
        }),
        _ => Err(invalid!(
            "a property needs a type and a name, as in \"property float x\""
        )),
    }
}

fn scalar(name: &str) -> Result<Scalar> {
    let (kind, size) = match name.to_lowercase().as_str() {
        "char" | "int8" => (Kind::Signed, 1),
        "uchar" | "uint8" | "bool" => (Kind::Unsigned, 1),
        "short" | "int16" => (Kind::Signed, 2),
        "ushort" | "uint16" => (Kind::Unsigned, 2),
        "int" | "int32" => (Kind::Signed, 4),
        "uint" | "uint32" => (Kind::Unsigned, 4),
        "int64" => (Kind::Signed, 8),
        "uint64" => (Kind::Unsigned, 8),
        "half" | "float16" => (Kind::Float, 2),
        "float" | "float32" => (Kind::Float, 4),
        "double" | "float64" => (Kind::Float, 8),
        _ => {
            return Err(invalid!(
                "the type {} is not known; use char, short, int, float, double or their unsigned forms",
                quoted(name)
            ));
        }
    };
    Ok(Scalar {
        kind,
        size,
        big_endian: false,
    })
}

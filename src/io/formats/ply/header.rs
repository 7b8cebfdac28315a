//! The header of a PLY file.

use super::element::{Element, Property};
use crate::io::read_error::{ReadError, ReadResult, bad_format, ensure_format};
use crate::limits;
use crate::words::{count, listed, quoted};
use std::borrow::Cow;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Ascii,
    LittleEndian,
    BigEndian,
}

/// While it is parsed, what the lines so far have said.
#[derive(Default)]
pub(super) struct Header {
    encoding: Option<Encoding>,
    pub(super) elements: Vec<Element>,
    /// Which of the elements holds the points.
    pub(super) vertex_place: usize,
    pub(super) body_start: usize,
    pub(super) lines: u32,
    /// How the first line ends.
    pub(super) line_ending: &'static [u8],
    /// Only the first line that is not PLY is warned of.
    pub(super) warnings: Vec<String>,
    has_ended: bool,
}

impl Header {
    pub(super) fn parse(bytes: &[u8]) -> ReadResult<Self> {
        let mut header = Self::default();
        while !header.has_ended {
            let line = header.next_line(bytes)?;
            let added = header.add(&line);
            added.map_err(|error| error.on_line(header.lines))?;
        }
        ensure_format!(
            header.encoding.is_some(),
            "the header has no \"format\" line; export the file again"
        );
        if header.encoding == Some(Encoding::BigEndian) {
            for element in &mut header.elements {
                element.make_big_endian();
            }
        }
        header.vertex_place = find_vertices(&header.elements)?;
        Ok(header)
    }

    /// Reads from bytes, since a binary body may follow the lines.
    fn next_line<'a>(&mut self, bytes: &'a [u8]) -> ReadResult<Cow<'a, str>> {
        let rest = &bytes[self.body_start..];
        ensure_format!(
            !rest.is_empty() && self.body_start <= limits::LINE_BYTES,
            "the header has no \"end_header\" line; \
             the file was cut short, so copy or export it again"
        );
        let end = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        let ending: &[u8] = match rest[end..] {
            // Where lines end in CR alone, a following LF is the first byte of the body.
            [b'\r', b'\n', ..] if self.line_ending != b"\r" => b"\r\n",
            [b'\r', ..] => b"\r",
            [b'\n', ..] => b"\n",
            _ => b"",
        };
        self.body_start += end + ending.len();
        self.lines += 1;
        if self.lines == 1 {
            self.line_ending = ending;
        }
        Ok(String::from_utf8_lossy(&rest[..end]))
    }

    fn add(&mut self, line: &str) -> ReadResult<()> {
        let words: Vec<&str> = line
            .trim_start_matches('\u{feff}')
            .split_whitespace()
            .collect();
        let [keyword, arguments @ ..] = &words[..] else {
            return Ok(());
        };
        match keyword.to_lowercase().as_str() {
            "ply" | "comment" | "obj_info" => {}
            "end_header" => self.has_ended = true,
            "format" if !arguments.is_empty() => self.encoding = Some(encoding(arguments[0])?),
            "element" => self.elements.push(Element::parse(arguments)?),
            "property" => {
                let property = Property::parse(arguments)?;
                let element = self.elements.last_mut().ok_or_else(|| {
                    bad_format!("a property comes before any element; export the file again")
                })?;
                element.properties.push(property);
            }
            _ if self.warnings.is_empty() => self.warnings.push(format!(
                "line {} of the header ({}) is not PLY and was passed over",
                self.lines,
                quoted(line)
            )),
            _ => {}
        }
        Ok(())
    }

    pub(super) fn is_ascii(&self) -> bool {
        self.encoding == Some(Encoding::Ascii)
    }

    pub(super) fn vertices(&self) -> &Element {
        &self.elements[self.vertex_place]
    }

    pub(super) fn before_vertices(&self) -> &[Element] {
        &self.elements[..self.vertex_place]
    }

    pub(super) fn after_vertices(&self) -> &[Element] {
        &self.elements[self.vertex_place + 1..]
    }

    /// `found` says what there is in place of all the points.
    pub(super) fn cut_short(&self, found: &str) -> ReadError {
        bad_format!(
            "the header promises {} points but {found}; \
             the file was cut short, so copy or export it again",
            count(self.vertices().rows)
        )
    }
}

/// The element named `vertex`, or else the first with an x.
fn find_vertices(elements: &[Element]) -> ReadResult<usize> {
    let is_vertex = |element: &Element| element.name.eq_ignore_ascii_case("vertex");
    let is_x = |property: &Property| property.name.eq_ignore_ascii_case("x");
    let has_x = |element: &Element| element.properties.iter().any(is_x);
    let named = elements.iter().position(is_vertex);
    let with_x = elements.iter().position(has_x);
    named.or(with_x).ok_or_else(|| {
        bad_format!(
            "has no \"vertex\" element, only: {}; export the points again",
            listed(elements.iter().map(|element| &element.name))
        )
    })
}

fn encoding(name: &str) -> ReadResult<Encoding> {
    match name.to_lowercase().as_str() {
        "ascii" => Ok(Encoding::Ascii),
        "binary_little_endian" => Ok(Encoding::LittleEndian),
        "binary_big_endian" => Ok(Encoding::BigEndian),
        other => Err(bad_format!(
            "the format {} is not known; export as ASCII or binary PLY",
            quoted(other)
        )),
    }
}

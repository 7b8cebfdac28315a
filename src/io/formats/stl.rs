//! STL, in binary and in text. Corners at one place become one vertex, in the order first met.
//!
//! The parser is our own because the STL crates stop after the first solid, or take a binary file
//! that starts with "solid" for text.

use crate::Progress;
use crate::io::polygons::Polygons;
use crate::io::read_error::{ReadResult, cut_short, ensure_format, too_few};
use crate::io::reader::{Contents, RawFile, Reader};
use crate::io::scalar::{Kind, Scalar, whole};
use crate::io::table::{Table, check_shape, push_row};
use crate::io::text::{lines, number_on};
use crate::words::count;
use std::collections::HashMap;

pub(super) const READER: Reader = Reader {
    recognises: |input| input.extension == "stl" || is_text(input.bytes),
    parse,
};

const HEADER_SIZE: usize = 84;
/// A normal, three corners, and two spare bytes.
const TRIANGLE_SIZE: usize = 50;
const SINGLE: Scalar = Scalar::little_endian(Kind::Float, 4);

fn is_text(bytes: &[u8]) -> bool {
    let start = bytes[..bytes.len().min(1024)].to_ascii_lowercase();
    let has = |word: &[u8]| memchr::memmem::find(&start, word).is_some();
    let has_keywords = has(b"solid") && has(b"facet") && has(b"loop") && has(b"vertex");
    // A binary file's header may say anything, so its size has the last word.
    has_keywords && !has_binary_size(bytes)
}

fn has_binary_size(bytes: &[u8]) -> bool {
    whole(bytes, HEADER_SIZE - 4, 4).is_some_and(|declared| {
        HEADER_SIZE as u64 + declared * TRIANGLE_SIZE as u64 == bytes.len() as u64
    })
}

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    let mut mesh = Mesh::default();
    let is_utf16 = input.bytes.starts_with(b"\xff\xfes\0");
    if is_text(input.bytes) || is_utf16 {
        let text = match input.decoded() {
            Ok(decoded) => decoded.text.clone(),
            // The solid's name may be padded with zeros.
            Err(_) => String::from_utf8_lossy(input.bytes),
        };
        read_text(&text, &mut mesh, input.progress)?;
    } else {
        read_binary(input.bytes, &mut mesh, input.progress)?;
    }
    ensure_format!(!mesh.rows.is_empty(), "holds no triangle; export it again");
    check_shape(mesh.rows.len() as u64, 3)?;
    let mut table = Table::of_scan(["x", "y", "z"].into_iter().zip(mesh.columns));
    table.polygons = mesh.polygons;
    // As printers and CAD programs have it.
    table.survey.is_z_up = true;
    Ok(Contents::Table(table))
}

fn read_binary(bytes: &[u8], mesh: &mut Mesh, progress: &Progress) -> ReadResult<()> {
    let declared =
        whole(bytes, HEADER_SIZE - 4, 4).ok_or_else(|| cut_short("its header is not whole"))?;
    let triangles = bytes[HEADER_SIZE..].chunks_exact(TRIANGLE_SIZE);
    if declared > triangles.len() as u64 {
        return Err(too_few("triangles", declared, count(triangles.len())));
    }
    // A writer that streams leaves the count at 0.
    let wanted = if declared == 0 {
        triangles.len()
    } else {
        declared as usize
    };
    // Padding is no triangle, but whole records left over would be lost in silence.
    let rest = &bytes[HEADER_SIZE + wanted * TRIANGLE_SIZE..];
    let has_more = rest.len().is_multiple_of(TRIANGLE_SIZE) && rest.iter().any(|&byte| byte != 0);
    ensure_format!(
        !has_more,
        "its header declares fewer triangles ({}) than it holds ({}); export it again",
        count(declared),
        count(triangles.len() as u64)
    );
    progress.begin("Reading points", wanted)?;
    for triangle in triangles.take(wanted) {
        let corner = |start: usize| [0, 4, 8].map(|step| SINGLE.read(&triangle[start + step..]));
        mesh.add_face(&[12, 24, 36].map(corner));
        progress.advance(1)?;
    }
    Ok(())
}

fn read_text(text: &str, mesh: &mut Mesh, progress: &Progress) -> ReadResult<()> {
    progress.begin("Reading points", text.len())?;
    let mut corners = Vec::new();
    let mut is_in_loop = false;
    let mut is_closed = false;
    for line in lines(text) {
        progress.advance(line.text.len() + 1)?;
        // A line may hold any number of statements.
        let mut words = line.text.split_ascii_whitespace();
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
            if is("loop") {
                is_in_loop = true;
            } else if is_in_loop && is("vertex") {
                let lacking = || cut_short("a vertex needs x, y and z").on_line(line.number);
                let mut next = || number_on(line.number, words.next().ok_or_else(lacking)?);
                corners.push([next()?, next()?, next()?]);
                is_closed = false;
            } else if is_in_loop && is("endloop") {
                mesh.add_face(&std::mem::take(&mut corners));
                is_in_loop = false;
            } else if is("endsolid") || is("end") {
                is_closed = corners.is_empty();
            }
        }
    }
    if !is_closed {
        return Err(cut_short("it ends before \"endsolid\""));
    }
    Ok(())
}

#[derive(Default)]
struct Mesh {
    /// By the bits of a place.
    rows: HashMap<[u64; 3], u32>,
    columns: [Vec<f64>; 3],
    polygons: Polygons,
}

impl Mesh {
    fn add_face(&mut self, corners: &[[f64; 3]]) {
        let row_of = |corner: &[f64; 3]| {
            let next = self.rows.len() as u32;
            // Adding zero turns −0 into 0.
            let bits = corner.map(|value| (value + 0.0).to_bits());
            let row = *self.rows.entry(bits).or_insert(next);
            if row == next {
                push_row(&mut self.columns, corner);
            }
            f64::from(row)
        };
        self.polygons.push(corners.iter().map(row_of));
    }
}

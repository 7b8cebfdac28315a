//! Wavefront OBJ.
//!
//! The parser is our own because the OBJ crates renumber vertices by group and drop unused ones,
//! and a row here must be the file's own `v` line.

use crate::io::polygons::Polygons;
use crate::io::read_error::{ReadResult, ensure_format};
use crate::io::reader::{Contents, RawFile, Reader};
use crate::io::table::{Table, check_shape, push_row};
use crate::io::text::{numbers_on, statements};

pub(super) const READER: Reader = Reader {
    recognises: |input| input.extension == "obj" || starts_like_one(input.bytes),
    parse,
};

const NAMES: [&str; 6] = ["x", "y", "z", "red", "green", "blue"];
const OPENINGS: [&str; 4] = ["v ", "o ", "g ", "mtllib "];

/// A table may have a column called `v`, so a face must follow.
fn starts_like_one(bytes: &[u8]) -> bool {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    let first = statements(&start).next().map_or("", |line| line.text);
    let opens_a_model = OPENINGS.iter().any(|word| first.starts_with(word));
    let has = |keyword: &[u8]| memchr::memmem::find(bytes, keyword).is_some();
    opens_a_model && has(b"\nv ") && has(b"\nf ")
}

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    let text = &input.decoded()?.text;
    input.progress.begin("Reading points", text.len())?;
    let mut mesh = Mesh::default();
    let mut continued = String::new();
    for line in statements(text) {
        input.progress.advance(line.text.len() + 1)?;
        if let Some(start) = line.text.strip_suffix('\\') {
            continued += start;
            continued.push(' ');
        } else {
            continued += line.text;
            mesh.add(line.number, &continued)?;
            continued.clear();
        }
    }
    let rows = mesh.columns[0].len();
    ensure_format!(
        rows > 0,
        "has no \"v\" line, so it is not an OBJ mesh; export it again"
    );
    check_shape(rows as u64, NAMES.len() as u64)?;
    let columns = NAMES.into_iter().zip(mesh.columns);
    Ok(Contents::Table(Table {
        polygons: mesh.polygons,
        ..Table::of_scan(columns.take(if mesh.has_colours { 6 } else { 3 }))
    }))
}

#[derive(Default)]
struct Mesh {
    columns: [Vec<f64>; 6],
    has_colours: bool,
    polygons: Polygons,
}

impl Mesh {
    /// Textures, normals, groups and materials say nothing about places.
    fn add(&mut self, line: u32, statement: &str) -> ReadResult<()> {
        let mut words = statement.split_ascii_whitespace();
        match words.next() {
            Some("v") => self.add_vertex(line, &numbers_on(line, words)?),
            Some("f") => self.add_face(line, words),
            _ => Ok(()),
        }
    }

    /// A fourth number alone is a weight for curves; three more are a colour.
    fn add_vertex(&mut self, line: u32, numbers: &[f64]) -> ReadResult<()> {
        ensure_format!(
            numbers.len() >= 3,
            "line {line}: a vertex needs x, y and z; if the file is cut short, copy or export it again"
        );
        let known = if numbers.len() >= 6 { 6 } else { 3 };
        self.has_colours |= known == 6;
        push_row(&mut self.columns, &numbers[..known]);
        Ok(())
    }

    /// Corners count from 1, or back from the last vertex so far.
    fn add_face<'a>(&mut self, line: u32, words: impl Iterator<Item = &'a str>) -> ReadResult<()> {
        let so_far = self.columns[0].len() as f64;
        let first_parts = words.map(|word| word.split('/').next().unwrap_or_default());
        let indices = numbers_on(line, first_parts)?;
        let row = |index: f64| index + if index < 0.0 { so_far } else { -1.0 };
        self.polygons.push(indices.into_iter().map(row));
        Ok(())
    }
}

//! STL, in binary and in text. Corners at one place become one vertex, in the order first met.
//!
//! The parser is our own because the STL crates stop after the first solid, or take a binary file
//! that starts with "solid" for text.

use crate::Progress;
use crate::io::polygons::Polygons;
use crate::io::read_error::{ReadResult, cut_short, ensure_format};
use crate::io::reader::{Contents, Input, Reader};
use crate::io::scalar::{Kind, Scalar, whole};
use crate::io::survey::Survey;
use crate::io::table::{Table, check_shape};
use crate::io::text::{lines, numbers_on};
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
    !start.contains(&0) && has(b"solid") && has(b"facet") && has(b"vertex")
}

fn parse(input: &Input<'_>) -> ReadResult<Contents> {
    let mut mesh = Mesh::default();
    let is_utf16 = input.bytes.starts_with(b"\xff\xfes\0");
    if is_text(input.bytes) || is_utf16 {
        read_text(&input.decoded()?.text, &mut mesh, input.progress)?;
    } else {
        read_binary(input.bytes, &mut mesh, input.progress)?;
    }
    ensure_format!(!mesh.rows.is_empty(), "holds no triangle; export it again");
    check_shape(mesh.rows.len() as u64, 3)?;
    Ok(Contents::Table(Table {
        polygons: mesh.polygons,
        // As printers and CAD programs have it.
        survey: Survey {
            is_z_up: true,
            ..Survey::default()
        },
        ..Table::of_scan(["x", "y", "z"].into_iter().zip(mesh.columns))
    }))
}

fn read_binary(bytes: &[u8], mesh: &mut Mesh, progress: &Progress) -> ReadResult<()> {
    let declared =
        whole(bytes, HEADER_SIZE - 4, 4).ok_or_else(|| cut_short("its header is not whole"))?;
    let triangles = bytes[HEADER_SIZE..].chunks_exact(TRIANGLE_SIZE);
    if declared > triangles.len() as u64 {
        let [declared, found] = [declared, triangles.len() as u64].map(count);
        return Err(cut_short(&format!(
            "its header declares {declared} triangles, and it holds {found}"
        )));
    }
    // A writer that streams leaves the count at 0.
    let wanted = if declared == 0 {
        triangles.len()
    } else {
        declared as usize
    };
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
    let mut is_closed = false;
    for line in lines(text) {
        progress.advance(line.text.len() + 1)?;
        let mut words = line.text.split_ascii_whitespace();
        let keyword = words.next().unwrap_or_default().to_ascii_lowercase();
        match keyword.as_str() {
            "vertex" => {
                let corner = <[f64; 3]>::try_from(numbers_on(line.number, words)?);
                let lacking =
                    |_| cut_short("a vertex needs x, y and z").at(format!("line {}", line.number));
                corners.push(corner.map_err(lacking)?);
                is_closed = false;
            }
            "endloop" | "endfacet" if !corners.is_empty() => {
                mesh.add_face(&corners);
                corners.clear();
            }
            "endsolid" | "end" => is_closed = corners.is_empty(),
            _ => {}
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
            let row = *self
                .rows
                .entry(corner.map(|value| (value + 0.0).to_bits()))
                .or_insert(next);
            if row == next {
                for (column, &value) in self.columns.iter_mut().zip(corner) {
                    column.push(value);
                }
            }
            f64::from(row)
        };
        self.polygons.push(corners.iter().map(row_of));
    }
}

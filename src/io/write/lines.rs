//! Writing polylines as CSV, OBJ or DXF.

use super::atomic::write_atomically;
use super::csv::write_csv_table;
use crate::io::bytes::extension;
use crate::{Error, Result};
use std::io::{self, Write};
use std::path::Path;

pub(crate) const LINE_FORMATS: &[&str] = &["csv", "obj", "dxf"];

pub(crate) struct Polyline {
    pub(crate) name: String,
    /// If it closes, the last is the first again.
    pub(crate) corners: Vec<[f64; 3]>,
    /// The length up to each corner.
    pub(crate) along: Vec<f64>,
    /// Its cells in a CSV file's further columns.
    pub(crate) more: Vec<String>,
}

impl Polyline {
    fn is_closed(&self) -> bool {
        self.corners.len() > 3 && self.corners.first() == self.corners.last()
    }

    fn distinct_corners(&self) -> &[[f64; 3]] {
        &self.corners[..self.corners.len() - usize::from(self.is_closed())]
    }
}

pub(crate) fn check_name_for_lines(path: &Path) -> Result<()> {
    match LINE_FORMATS.contains(&extension(path).as_str()) {
        true => Ok(()),
        false => Err(Error::file(
            path,
            "lines need a name that ends in .csv, .obj or .dxf",
        )),
    }
}

pub(crate) fn write_lines(path: &Path, lines: &[Polyline], more_columns: &[&str]) -> Result<()> {
    check_name_for_lines(path)?;
    match extension(path).as_str() {
        "obj" => write_atomically(path, |out| obj(lines, out)),
        "dxf" => write_atomically(path, |out| dxf(lines, out)),
        _ => write_csv_table(path, &table(lines, more_columns)),
    }
}

fn table(lines: &[Polyline], more_columns: &[&str]) -> Vec<Vec<String>> {
    let header = ["name", "along", "x", "y", "z"].iter().chain(more_columns);
    let mut rows = vec![Vec::from_iter(header.map(|&name| name.to_owned()))];
    for line in lines {
        for (&[x, y, z], &along) in line.corners.iter().zip(&line.along) {
            let row = rows.push_mut(vec![line.name.clone()]);
            row.extend([along, x, y, z].map(|number| number.to_string()));
            row.extend_from_slice(&line.more);
        }
    }
    rows
}

fn obj(lines: &[Polyline], out: &mut dyn Write) -> io::Result<()> {
    let mut first = 1;
    for line in lines {
        let is_reserved =
            |letter: char| letter.is_whitespace() || letter.is_control() || "#\\".contains(letter);
        writeln!(out, "o {}", plain(&line.name, is_reserved))?;
        let corners = line.distinct_corners();
        for [x, y, z] in corners {
            writeln!(out, "v {x} {y} {z}")?;
        }
        write!(out, "l")?;
        for corner in (first..first + corners.len()).chain(line.is_closed().then_some(first)) {
            write!(out, " {corner}")?;
        }
        writeln!(out)?;
        first += corners.len();
    }
    Ok(())
}

/// Release 12, which every CAD program reads. Each line is a 3D polyline on a layer of its name.
fn dxf(lines: &[Polyline], out: &mut dyn Write) -> io::Result<()> {
    const IN_SPACE: u8 = 8;
    writeln!(
        out,
        "0\nSECTION\n2\nHEADER\n9\n$ACADVER\n1\nAC1009\n0\nENDSEC\n0\nSECTION\n2\nENTITIES"
    )?;
    for line in lines {
        let (layer, flags) = (
            layer_name(&line.name),
            IN_SPACE + u8::from(line.is_closed()),
        );
        writeln!(
            out,
            "0\nPOLYLINE\n8\n{layer}\n66\n1\n10\n0\n20\n0\n30\n0\n70\n{flags}"
        )?;
        for [x, y, z] in line.distinct_corners() {
            writeln!(
                out,
                "0\nVERTEX\n8\n{layer}\n10\n{x}\n20\n{y}\n30\n{z}\n70\n32"
            )?;
        }
        writeln!(out, "0\nSEQEND\n8\n{layer}")?;
    }
    writeln!(out, "0\nENDSEC\n0\nEOF")
}

/// The file is ASCII, so other letters are spelled by their numbers.
fn layer_name(name: &str) -> String {
    const LONGEST: usize = 200;
    let is_reserved = |letter: char| {
        letter.is_control() || letter.is_whitespace() || "<>/\\\":;?*|,=`".contains(letter)
    };
    let spelled = |code: u16| match u8::try_from(code) {
        Ok(letter) if letter.is_ascii() => char::from(letter).to_string(),
        _ => format!("\\U+{code:04X}"),
    };
    plain(name, is_reserved)
        .encode_utf16()
        .take(LONGEST)
        .map(spelled)
        .collect()
}

fn plain(name: &str, is_reserved: impl Fn(char) -> bool) -> String {
    match name.trim() {
        "" => "unnamed".to_owned(),
        name => name.replace(is_reserved, "_"),
    }
}

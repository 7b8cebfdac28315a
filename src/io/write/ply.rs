//! Writing binary PLY.
//!
//! CloudCompare loads properties named `scalar_…` as scalar fields; MeshLab reads `quality`.

use super::rows::{Column, Rows, Values};
use crate::Progress;
use crate::io::names::plain_name;
use crate::io::survey::DEGREES;
use crate::numeric::finite_range;
use std::collections::HashSet;
use std::io::{self, Write};

/// How other formats name what PLY calls `nx`, `ny` and `nz`, in plain form.
const NORMAL_NAMES: [[&str; 3]; 2] = [["nx", "ny", "nz"], ["normalx", "normaly", "normalz"]];

/// What the file holds beside the positions and the colours.
struct Layout<'a> {
    columns: Vec<Column<'a>>,
    normals: Option<[&'a [f64]; 3]>,
    /// The main result, and the largest finite value of it.
    quality: Option<(&'a [f64], f64)>,
    faces: Vec<[u32; 3]>,
}

pub(super) fn write(rows: &Rows<'_>, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    let columns = scalar_columns(rows);
    let layout = Layout {
        quality: quality(rows, &columns),
        columns,
        normals: normals(rows),
        faces: match rows.only {
            Some(only) => rows.cloud.faces_among(only),
            None => rows.cloud.faces().to_vec(),
        },
    };
    write_header(rows, &layout, out)?;
    rows.each_point(progress, |point| write_vertex(rows, &layout, point, out))?;
    for face in &layout.faces {
        out.write_all(&[3])?;
        out.write_all(face.map(u32::to_le_bytes).as_flattened())?;
    }
    Ok(())
}

fn write_vertex(
    rows: &Rows<'_>,
    layout: &Layout<'_>,
    point: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    for axis in 0..3 {
        out.write_all(&position(rows, point, axis).to_le_bytes())?;
    }
    if let Some(colours) = rows.colours {
        out.write_all(&colours[point])?;
    }
    for column in &layout.columns {
        let number = rows.number(column, point);
        if is_integer(rows, column) {
            out.write_all(&(number as i32).to_le_bytes())?;
        } else {
            out.write_all(&number.to_le_bytes())?;
        }
    }
    if let Some((values, largest)) = layout.quality {
        // One infinite value would flatten MeshLab's colours. The scalar property keeps it.
        let finite = values[point]
            .min(largest)
            .clamp(f32::MIN.into(), f32::MAX.into());
        out.write_all(&(finite as f32).to_le_bytes())?;
    }
    for values in layout.normals.into_iter().flatten() {
        out.write_all(&(values[point] as f32).to_le_bytes())?;
    }
    Ok(())
}

fn normals<'a>(rows: &Rows<'a>) -> Option<[&'a [f64]; 3]> {
    let numbers = |name: &str| {
        let mut fields = rows.cloud.fields().iter();
        fields
            .find(|field| plain_name(field.name()) == name)?
            .numbers()
    };
    let found = NORMAL_NAMES
        .iter()
        .find_map(|[x, y, z]| Some([numbers(x)?, numbers(y)?, numbers(z)?]));
    found.filter(|_| rows.positions.is_none())
}

/// The columns that follow the position and the colour.
fn scalar_columns<'a>(rows: &'a Rows<'_>) -> Vec<Column<'a>> {
    let dimensions = rows.cloud.written_names().len();
    if rows.all_coordinates && rows.positions.is_none() {
        rows.columns(dimensions.min(3)..dimensions)
    } else {
        rows.columns(0..0)
    }
}

/// In a file of results, the first field of numbers.
fn quality<'a>(rows: &Rows<'_>, columns: &[Column<'a>]) -> Option<(&'a [f64], f64)> {
    if !rows.indexed || rows.all_coordinates {
        return None;
    }
    let values = columns.iter().find_map(|column| match column.values {
        Values::Numbers(values) => Some(values),
        _ => None,
    })?;
    let [_, largest] = finite_range(values.iter().copied()).unwrap_or_default();
    Some((values, largest))
}

fn position(rows: &Rows<'_>, point: usize, axis: usize) -> f64 {
    match rows.positions {
        Some(positions) => f64::from(positions[point][axis]),
        None => {
            let written = rows.cloud.written_point(point);
            let axis = rows.cloud.frame.axis_of_place(axis);
            written.get(axis).copied().unwrap_or(0.0)
        }
    }
}

/// A network's node numbers can pass what an `int` holds.
fn is_integer(rows: &Rows<'_>, column: &Column<'_>) -> bool {
    match column.values {
        Values::Index => i32::try_from(rows.cloud.row(rows.cloud.len() - 1)).is_ok(),
        Values::Text(_) => true,
        Values::Coordinate(_) | Values::Numbers(_) => false,
    }
}

fn write_header(rows: &Rows<'_>, layout: &Layout<'_>, out: &mut dyn Write) -> io::Result<()> {
    let columns = &layout.columns;
    writeln!(out, "ply")?;
    writeln!(out, "format binary_little_endian 1.0")?;
    writeln!(out, "comment made by peikonal")?;
    let frame = &rows.cloud.frame;
    if frame.is_in_degrees {
        writeln!(out, "comment unit {DEGREES}")?;
    } else if let Some(unit) = rows.unit {
        writeln!(
            out,
            "comment unit {}",
            in_a_comment(&unit.replace('µ', "u"))
        )?;
    }
    if let (Some(_), Some(unit)) = (&frame.written, &frame.height_unit) {
        writeln!(out, "comment height unit {unit}")?;
    }
    for column in columns {
        write_class_names(column, out)?;
    }
    writeln!(out, "element vertex {}", rows.len())?;
    for axis in ["x", "y", "z"] {
        writeln!(out, "property double {axis}")?;
    }
    if rows.colours.is_some() {
        for channel in ["red", "green", "blue"] {
            writeln!(out, "property uchar {channel}")?;
        }
    }
    write_scalar_properties(rows, columns, out)?;
    if layout.quality.is_some() {
        writeln!(out, "property float quality")?;
    }
    if layout.normals.is_some() {
        writeln!(
            out,
            "property float nx\nproperty float ny\nproperty float nz"
        )?;
    }
    if !layout.faces.is_empty() {
        writeln!(out, "element face {}", layout.faces.len())?;
        writeln!(out, "property list uchar int vertex_indices")?;
    }
    writeln!(out, "end_header")
}

fn write_class_names(column: &Column<'_>, out: &mut dyn Write) -> io::Result<()> {
    let Values::Text(labels) = &column.values else {
        return Ok(());
    };
    let name = one_word(&column.name);
    for (code, class) in labels.names().iter().enumerate() {
        writeln!(out, "comment {name} {code} is {}", in_a_comment(class))?;
    }
    Ok(())
}

/// Some readers refuse a header that is not ASCII, or take certain words for its end.
fn in_a_comment(text: &str) -> String {
    let escaped = text.escape_default().to_string();
    escaped.replace("end_header", "end header")
}

fn write_scalar_properties(
    rows: &Rows<'_>,
    columns: &[Column<'_>],
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut taken = HashSet::new();
    for (place, column) in columns.iter().enumerate() {
        let kind = if is_integer(rows, column) {
            "int"
        } else {
            "double"
        };
        let name = one_word(column.name.strip_prefix("scalar_").unwrap_or(&column.name));
        if taken.insert(name.clone()) {
            writeln!(out, "property {kind} scalar_{name}")?;
        } else {
            writeln!(out, "property {kind} scalar_{name}_{place}")?;
        }
    }
    Ok(())
}

fn one_word(name: &str) -> String {
    name.replace(|c: char| !c.is_ascii_graphic(), "_")
}

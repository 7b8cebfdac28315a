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

/// Named as in a header.
#[derive(Debug, Clone, Copy)]
enum Type {
    Uchar,
    Int,
    Float,
    Double,
}

/// One value of each vertex. The header and the rows are both written from a list of these.
struct Property<'a> {
    kind: Type,
    name: String,
    value_at: Box<dyn Fn(usize) -> f64 + 'a>,
}

pub(super) fn write(rows: &Rows<'_>, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    let columns = scalar_columns(rows);
    let properties = properties(rows, &columns);
    let faces = match rows.only {
        Some(only) => rows.cloud.faces_among(only),
        None => rows.cloud.faces().to_vec(),
    };
    writeln!(out, "ply")?;
    writeln!(out, "format binary_little_endian 1.0")?;
    write_comments(rows, &columns, out)?;
    writeln!(out, "element vertex {}", rows.len())?;
    for Property { kind, name, .. } in &properties {
        let kind = format!("{kind:?}").to_lowercase();
        writeln!(out, "property {kind} {name}")?;
    }
    if !faces.is_empty() {
        writeln!(out, "element face {}", faces.len())?;
        writeln!(out, "property list uchar int vertex_indices")?;
    }
    writeln!(out, "end_header")?;

    let mut vertex = Vec::new();
    rows.each_point(progress, |point| {
        vertex.clear();
        for property in &properties {
            let value = (property.value_at)(point);
            match property.kind {
                Type::Uchar => vertex.push(value as u8),
                Type::Int => vertex.extend((value as i32).to_le_bytes()),
                Type::Float => vertex.extend((value as f32).to_le_bytes()),
                Type::Double => vertex.extend(value.to_le_bytes()),
            }
        }
        out.write_all(&vertex)
    })?;
    for face in &faces {
        out.write_all(&[3])?;
        out.write_all(face.map(u32::to_le_bytes).as_flattened())?;
    }
    Ok(())
}

fn properties<'a>(rows: &'a Rows<'_>, columns: &'a [Column<'_>]) -> Vec<Property<'a>> {
    let mut properties = Vec::new();
    let mut add = |kind, name: &str, value_at: Box<dyn Fn(usize) -> f64 + 'a>| {
        properties.push(Property {
            kind,
            name: name.to_owned(),
            value_at,
        });
    };
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        let coordinate = move |point| position(rows, point, axis);
        add(Type::Double, name, Box::new(coordinate));
    }
    if let Some(colours) = rows.colours {
        for (channel, name) in ["red", "green", "blue"].into_iter().enumerate() {
            let byte = move |point: usize| f64::from(colours[point][channel]);
            add(Type::Uchar, name, Box::new(byte));
        }
    }
    let mut taken = HashSet::new();
    for (place, column) in columns.iter().enumerate() {
        let bare_name = column.name.strip_prefix("scalar_").unwrap_or(&column.name);
        let mut name = format!("scalar_{}", one_word(bare_name));
        if !taken.insert(name.clone()) {
            name += &format!("_{place}");
        }
        let number = move |point| rows.number(column, point);
        add(type_of(rows, column), &name, Box::new(number));
    }
    if let Some((values, largest)) = quality(rows, columns) {
        // One infinite value would flatten MeshLab's colours. The scalar property keeps it.
        let [least, most] = [f32::MIN, f32::MAX].map(f64::from);
        let finite = move |point: usize| values[point].min(largest).clamp(least, most);
        add(Type::Float, "quality", Box::new(finite));
    }
    for (values, name) in normals(rows).into_iter().flatten().zip(NORMAL_NAMES[0]) {
        add(Type::Float, name, Box::new(|point| values[point]));
    }
    properties
}

fn normals<'a>(rows: &Rows<'a>) -> Option<[&'a [f64]; 3]> {
    let fields = || rows.cloud.fields().iter();
    let named = |name: &str| fields().find(|field| plain_name(field.name()) == name);
    let numbers = |name: &str| named(name)?.numbers();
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
fn type_of(rows: &Rows<'_>, column: &Column<'_>) -> Type {
    match column.values {
        Values::Index if i32::try_from(rows.cloud.row(rows.cloud.len() - 1)).is_ok() => Type::Int,
        Values::Text(_) => Type::Int,
        _ => Type::Double,
    }
}

fn write_comments(rows: &Rows<'_>, columns: &[Column<'_>], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "comment made by peikonal")?;
    let frame = &rows.cloud.frame;
    if frame.is_in_degrees {
        writeln!(out, "comment unit {DEGREES}")?;
    } else if let Some(unit) = rows.unit {
        let unit = in_a_comment(&unit.replace('µ', "u"));
        writeln!(out, "comment unit {unit}")?;
    }
    if let (Some(_), Some(unit)) = (&frame.conversion, &frame.unit) {
        writeln!(out, "comment lengths are in {}", in_a_comment(unit))?;
    }
    if let (Some(_), Some(unit)) = (&frame.written, &frame.height_unit) {
        writeln!(out, "comment height unit {unit}")?;
    }
    if let Some(text) = &frame.projection {
        writeln!(out, "comment projection {text}")?;
    }
    for column in columns {
        if let Values::Text(labels) = &column.values {
            let name = one_word(&column.name);
            for (code, class) in labels.names().iter().enumerate() {
                writeln!(out, "comment {name} {code} is {}", in_a_comment(class))?;
            }
        }
    }
    Ok(())
}

/// Some readers refuse a header that is not ASCII, or take certain words for its end.
fn in_a_comment(text: &str) -> String {
    let escaped = text.escape_default().to_string();
    escaped.replace("end_header", "end header")
}

fn one_word(name: &str) -> String {
    name.replace(|c: char| !c.is_ascii_graphic(), "_")
}

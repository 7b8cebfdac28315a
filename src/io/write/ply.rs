//! Writing binary PLY.
//!
//! CloudCompare loads properties named `scalar_…` as scalar fields; MeshLab reads `quality`.

use super::rows::{Column, Rows, Values};
use crate::Progress;
use std::collections::HashSet;
use std::io::{self, Write};

pub(super) fn write(rows: &Rows<'_>, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    let columns = scalar_columns(rows);
    let quality = quality_column(rows, &columns);
    write_header(rows, &columns, quality.is_some(), out)?;
    rows.each_point(progress, |point| {
        for axis in 0..3 {
            out.write_all(&position(rows, point, axis).to_le_bytes())?;
        }
        if let Some(colours) = rows.colours {
            out.write_all(&colours[point])?;
        }
        for column in &columns {
            let number = rows.number(column, point);
            if is_integer(column) {
                out.write_all(&(number as i32).to_le_bytes())?;
            } else {
                out.write_all(&number.to_le_bytes())?;
            }
        }
        if let Some(column) = quality {
            out.write_all(&(rows.number(column, point) as f32).to_le_bytes())?;
        }
        Ok(())
    })
}

/// The columns that follow the position and the colour.
fn scalar_columns<'a>(rows: &'a Rows<'_>) -> Vec<Column<'a>> {
    let dimensions = rows.cloud.dimensions();
    if rows.all_coordinates && rows.positions.is_none() {
        rows.columns(dimensions.min(3)..dimensions)
    } else {
        rows.columns(0..0)
    }
}

/// In a file of results, the first field of numbers.
fn quality_column<'c, 'a>(rows: &Rows<'_>, columns: &'c [Column<'a>]) -> Option<&'c Column<'a>> {
    if !rows.indexed || rows.all_coordinates {
        return None;
    }
    columns
        .iter()
        .find(|column| matches!(column.values, Values::Numbers(_)))
}

fn position(rows: &Rows<'_>, point: usize, axis: usize) -> f64 {
    match rows.positions {
        Some(positions) => f64::from(positions[point][axis]),
        None => rows.cloud.point(point).get(axis).copied().unwrap_or(0.0),
    }
}

fn is_integer(column: &Column<'_>) -> bool {
    matches!(column.values, Values::Index | Values::Text(_))
}

fn write_header(
    rows: &Rows<'_>,
    columns: &[Column<'_>],
    has_quality: bool,
    out: &mut dyn Write,
) -> io::Result<()> {
    writeln!(out, "ply")?;
    writeln!(out, "format binary_little_endian 1.0")?;
    writeln!(out, "comment made by peikonal")?;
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
    write_scalar_properties(columns, out)?;
    if has_quality {
        writeln!(out, "property float quality")?;
    }
    writeln!(out, "end_header")
}

fn write_class_names(column: &Column<'_>, out: &mut dyn Write) -> io::Result<()> {
    let Values::Text(labels) = &column.values else {
        return Ok(());
    };
    let name = one_word(&column.name);
    for (code, class) in labels.names().iter().enumerate() {
        // Some readers refuse a header that is not ASCII, or take these words for its end.
        let escaped = class.escape_default().to_string();
        let class = escaped.replace("end_header", "end header");
        writeln!(out, "comment {name} {code} is {class}")?;
    }
    Ok(())
}

fn write_scalar_properties(columns: &[Column<'_>], out: &mut dyn Write) -> io::Result<()> {
    let mut taken = HashSet::new();
    for (place, column) in columns.iter().enumerate() {
        let kind = if is_integer(column) { "int" } else { "double" };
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

//! Points and results as CSV, PLY and NPY.

use super::bytes::write_atomically;
use super::number::needs_text_mark;
use crate::cloud::{Cloud, Field, Labels};
use crate::error::ensure;
use crate::{Error, Progress, Result};
use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

/// Writes a cloud's coordinates and fields, and `results` after them, in the format that the
/// extension names: `csv`, `ply` or `npy`. The file appears whole or not at all.
///
/// ```
/// use peikonal::{Progress, cloud::{Cloud, Field}, io};
///
/// let cloud = Cloud::new(ndarray::array![[0.0, 0.1], [2.0, 3.0]])?;
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("result.csv");
/// io::write(&path, &cloud, &[Field::from_numbers("u", vec![0.0, f64::INFINITY])], &Progress::new())?;
/// assert_eq!(std::fs::read_to_string(path)?, "x,y,u\n0,0.1,0\n2,3,inf\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the extension is another, a result's length is not the cloud's, or the file cannot be written.
pub fn write(
    path: impl AsRef<Path>,
    cloud: &Cloud,
    results: &[Field],
    progress: &Progress,
) -> Result<()> {
    ensure!(
        results.iter().all(|field| field.len() == cloud.len()),
        "every result needs one value per point"
    );
    let fields = cloud.fields.iter().chain(results).collect();
    Rows {
        cloud,
        fields,
        indexed: false,
        all_coordinates: true,
        only: None,
        colours: cloud.colours.as_deref(),
        positions: None,
    }
    .write(path.as_ref(), progress)
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Csv,
    Ply,
    Npy,
}

impl Format {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        match path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase()
            .as_str()
        {
            "csv" => Ok(Self::Csv),
            "ply" => Ok(Self::Ply),
            "npy" => Ok(Self::Npy),
            _ => Err(Error::file(path, "the name must end in .csv, .ply or .npy")),
        }
    }
}

/// What goes into a file, one row per point.
pub(crate) struct Rows<'a> {
    pub(crate) cloud: &'a Cloud,
    pub(crate) fields: Vec<&'a Field>,
    /// Start with the point's row in its input file.
    pub(crate) indexed: bool,
    /// Otherwise coordinates are left out when there are more than three.
    pub(crate) all_coordinates: bool,
    pub(crate) only: Option<&'a [usize]>,
    pub(crate) colours: Option<&'a [[u8; 3]]>,
    /// For PLY, where the cloud's own coordinates are no position.
    pub(crate) positions: Option<&'a [[f32; 3]]>,
}

enum Source<'a> {
    Index,
    Coordinate(usize),
    Numbers(&'a [f64]),
    Text(Labels),
}

impl Rows<'_> {
    pub(crate) fn write(&self, path: &Path, progress: &Progress) -> Result<()> {
        let format = Format::of(path)?;
        progress.begin("Writing", self.len())?;
        write_atomically(path, |out| match format {
            Format::Csv => self.csv(out, progress),
            Format::Ply => self.ply(out, progress),
            Format::Npy => self.npy(out, progress),
        })
    }

    fn len(&self) -> usize {
        self.only.map_or(self.cloud.len(), <[usize]>::len)
    }

    fn each_point(
        &self,
        progress: &Progress,
        mut write: impl FnMut(usize) -> io::Result<()>,
    ) -> io::Result<()> {
        (0..self.len()).try_for_each(|place| {
            if place % 4096 == 0 {
                progress.reach(place)?;
            }
            write(self.only.map_or(place, |only| only[place]))
        })
    }

    /// Each column under a name of its own. Results keep theirs, so a clash renames the earlier column.
    fn columns(&self, coordinates: std::ops::Range<usize>) -> Vec<(String, Source<'_>)> {
        let mut columns = Vec::from_iter(self.indexed.then(|| ("index".to_owned(), Source::Index)));
        columns.extend(coordinates.map(|axis| {
            (
                self.cloud.coordinate_names[axis].clone(),
                Source::Coordinate(axis),
            )
        }));
        columns.extend(self.fields.iter().map(|field| {
            (
                field.name.clone(),
                field
                    .numbers()
                    .map_or_else(|| Source::Text(field.to_labels()), Source::Numbers),
            )
        }));
        let mut taken: std::collections::HashSet<String> = self
            .indexed
            .then(|| "index".to_owned())
            .into_iter()
            .collect();
        for (name, _) in columns[usize::from(self.indexed)..].iter_mut().rev() {
            while !taken.insert(name.clone()) {
                name.insert_str(0, "input_");
            }
        }
        columns
    }

    fn shown_coordinates(&self) -> std::ops::Range<usize> {
        0..if self.all_coordinates || self.cloud.dimensions() <= 3 {
            self.cloud.dimensions()
        } else {
            0
        }
    }

    fn number(&self, source: &Source<'_>, point: usize) -> f64 {
        match source {
            Source::Index => self.cloud.row(point) as f64,
            Source::Coordinate(axis) => self.cloud.point(point)[*axis],
            Source::Numbers(numbers) => numbers[point],
            Source::Text(labels) => labels.class(point).map_or(-1.0, |class| class as f64),
        }
    }

    fn csv(&self, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
        let (columns, mut writer, mut digits) = (
            self.columns(self.shown_coordinates()),
            csv::Writer::from_writer(out),
            ryu::Buffer::new(),
        );
        writer.write_record(columns.iter().map(|column| as_text(&column.0).into_owned()))?;
        self.each_point(progress, |point| {
            for (_, source) in &columns {
                match source {
                    Source::Text(labels) => {
                        writer.write_field(as_text(labels.name_at(point)).as_bytes())?
                    }
                    _ => writer.write_field(spelled(&mut digits, self.number(source, point)))?,
                }
            }
            Ok(writer.write_record(None::<&[u8]>)?)
        })?;
        writer.flush()
    }

    /// CloudCompare loads properties named `scalar_…` as scalar fields; MeshLab reads `quality`.
    fn ply(&self, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
        let dimensions = self.cloud.dimensions();
        let columns = self.columns(if self.all_coordinates && self.positions.is_none() {
            dimensions.min(3)..dimensions
        } else {
            0..0
        });
        let one_word = |name: &str| {
            name.chars()
                .map(|c| if c.is_ascii_graphic() { c } else { '_' })
                .collect::<String>()
        };
        writeln!(
            out,
            "ply\nformat binary_little_endian 1.0\ncomment made by peikonal"
        )?;
        for (name, source) in &columns {
            if let Source::Text(labels) = source {
                for (code, class) in labels.names().iter().enumerate() {
                    // Some readers refuse a header that is not ASCII, or take these words for its end.
                    let class = class
                        .escape_default()
                        .to_string()
                        .replace("end_header", "end header");
                    writeln!(out, "comment {} {code} is {class}", one_word(name))?;
                }
            }
        }
        writeln!(
            out,
            "element vertex {}\nproperty double x\nproperty double y\nproperty double z",
            self.len()
        )?;
        if self.colours.is_some() {
            writeln!(
                out,
                "property uchar red\nproperty uchar green\nproperty uchar blue"
            )?;
        }
        let mut taken = std::collections::HashSet::new();
        for (number, (name, source)) in columns.iter().enumerate() {
            let kind = if matches!(source, Source::Index | Source::Text(_)) {
                "int"
            } else {
                "double"
            };
            let name = one_word(name.strip_prefix("scalar_").unwrap_or(name));
            let suffix = if taken.insert(name.clone()) {
                String::new()
            } else {
                format!("_{number}")
            };
            writeln!(out, "property {kind} scalar_{name}{suffix}")?;
        }
        let quality = columns.iter().find(|column| {
            self.indexed && !self.all_coordinates && matches!(column.1, Source::Numbers(_))
        });
        writeln!(
            out,
            "{}end_header",
            if quality.is_some() {
                "property float quality\n"
            } else {
                ""
            }
        )?;
        self.each_point(progress, |point| {
            for axis in 0..3 {
                let own = self.cloud.point(point).get(axis).copied().unwrap_or(0.0);
                out.write_all(
                    &self
                        .positions
                        .map_or(own, |positions| f64::from(positions[point][axis]))
                        .to_le_bytes(),
                )?;
            }
            out.write_all(self.colours.map_or(&[], |colours| &colours[point]))?;
            for (_, source) in &columns {
                match (source, self.number(source, point)) {
                    (Source::Index | Source::Text(_), number) => {
                        out.write_all(&(number as i32).to_le_bytes())?
                    }
                    (_, number) => out.write_all(&number.to_le_bytes())?,
                }
            }
            quality.map_or(Ok(()), |column| {
                out.write_all(&(self.number(&column.1, point) as f32).to_le_bytes())
            })
        })
    }

    /// Bare coordinates make a plain array; anything else a structured one with the CSV's columns.
    fn npy(&self, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
        let columns = self.columns(self.shown_coordinates());
        let longest = |labels: &Labels| {
            labels
                .names()
                .iter()
                .map(|name| name.chars().count())
                .max()
                .unwrap_or(0)
                .max(1)
        };
        let widths: Vec<usize> = columns
            .iter()
            .map(|column| {
                if let Source::Text(labels) = &column.1 {
                    longest(labels)
                } else {
                    0
                }
            })
            .collect();
        let member = |((name, source), width): (&(String, Source<'_>), &usize)| {
            let name: String = name
                .chars()
                .map(|c| {
                    if c.is_ascii_alphanumeric() || " _-.:".contains(c) {
                        c.to_string()
                    } else {
                        format!("\\U{:08x}", u32::from(c))
                    }
                })
                .collect();
            match source {
                Source::Index => format!("('{name}', '<i8'), "),
                Source::Text(_) => format!("('{name}', '<U{width}'), "),
                _ => format!("('{name}', '<f8'), "),
            }
        };
        let (kind, shape) = if self.indexed || !self.fields.is_empty() {
            (
                format!(
                    "[{}]",
                    columns.iter().zip(&widths).map(member).collect::<String>()
                ),
                format!("{},", self.len()),
            )
        } else {
            (
                "'<f8'".to_owned(),
                format!("{}, {}", self.len(), columns.len()),
            )
        };
        let header = format!("{{'descr': {kind}, 'fortran_order': False, 'shape': ({shape}), }}");
        // Version 1 has two bytes for the header's length, version 2 four. The data starts on a multiple of 64.
        let (version, length_bytes) = if header.len() < 65_000 {
            (1, 2)
        } else {
            (2, 4)
        };
        let length = (header.len() + 9 + length_bytes).next_multiple_of(64) - 8 - length_bytes;
        out.write_all(
            &[
                super::npy::MAGIC,
                &[version, 0],
                &(length as u32).to_le_bytes()[..length_bytes],
            ]
            .concat(),
        )?;
        writeln!(out, "{header}{}", " ".repeat(length - 1 - header.len()))?;
        self.each_point(progress, |point| {
            columns
                .iter()
                .zip(&widths)
                .try_for_each(|((_, source), &width)| match source {
                    Source::Index => out.write_all(&(self.cloud.row(point) as i64).to_le_bytes()),
                    Source::Text(labels) => {
                        let mut padded = labels
                            .name_at(point)
                            .chars()
                            .chain(std::iter::repeat('\0'))
                            .take(width);
                        padded.try_for_each(|c| out.write_all(&u32::from(c).to_le_bytes()))
                    }
                    _ => out.write_all(&self.number(source, point).to_le_bytes()),
                })
        })
    }
}

/// The shortest digits that read back as the same number; nothing for NaN.
fn spelled(digits: &mut ryu::Buffer, number: f64) -> &str {
    if number.is_nan() {
        return "";
    }
    let text = digits.format(number);
    text.strip_suffix(".0").unwrap_or(text)
}

/// An apostrophe keeps a spreadsheet from running the text as a formula.
fn as_text(text: &str) -> Cow<'_, str> {
    if needs_text_mark(text) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// Writes a small table whose cells are already spelled; the first row is the header.
pub(crate) fn write_csv_table(path: &Path, rows: &[Vec<String>]) -> Result<()> {
    write_atomically(path, |out| {
        let mut writer = csv::Writer::from_writer(out);
        rows.iter().try_for_each(|row| {
            writer.write_record(row.iter().map(|cell| as_text(cell).into_owned()))
        })?;
        writer.flush()
    })
}

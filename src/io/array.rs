//! Binary arrays of any shape and type, as NPY and IDX files hold them.

use super::images::Images;
use super::read_error::{ReadResult, bad_format, ensure_format};
use super::reader::Contents;
use super::scalar::Scalar;
use super::table::{Column, Table, check_shape, empty_columns};
use super::text::utf32;
use crate::Progress;
use crate::cloud::{Field, ImageShape, Labels};
use crate::words::count;
use npyz::Order;

/// An array of shape (a, b, c) with c up to this is a grid of points, not grey images.
const MOST_GRID_COORDINATES: usize = 4;
/// Two or three rows of more columns than this may be points saved the other way round.
const MOST_LIKELY_COORDINATES: usize = 16;
/// Rows become columns a block at a time, so that both stay in cache.
const BLOCK_ROWS: usize = 256;

#[derive(Debug, Clone, Copy)]
pub(super) enum ValueType {
    Number(Scalar),
    Bytes { size: usize },
    Unicode { size: usize, big_endian: bool },
}

impl ValueType {
    fn size(self) -> usize {
        match self {
            Self::Number(scalar) => scalar.size,
            Self::Bytes { size } | Self::Unicode { size, .. } => size,
        }
    }

    /// The value at the start of `bytes`, as text.
    fn text(self, bytes: &[u8]) -> String {
        let text = match self {
            Self::Number(scalar) => scalar.read(bytes).to_string(),
            Self::Bytes { size } => String::from_utf8_lossy(&bytes[..size]).into_owned(),
            Self::Unicode { size, big_endian } => utf32(&bytes[..size], big_endian),
        };
        text.trim_end_matches('\0').to_owned()
    }
}

/// One value in each record: the whole record in a plain array.
#[derive(Debug)]
pub(super) struct Member {
    name: String,
    offset: usize,
    value_type: ValueType,
}

/// What each element of an array is made of.
#[derive(Debug, Default)]
pub(super) struct Record {
    pub(super) members: Vec<Member>,
    /// In bytes, with any padding.
    pub(super) size: usize,
}

impl Record {
    /// Adds a member at the end.
    pub(super) fn push(&mut self, name: &str, value_type: ValueType) {
        self.members.push(Member {
            name: name.to_owned(),
            offset: self.size,
            value_type,
        });
        self.size += value_type.size();
    }

    /// The type of a plain array of numbers.
    fn scalar(&self) -> Option<Scalar> {
        let [only] = &self.members[..] else {
            return None;
        };
        match only.value_type {
            ValueType::Number(scalar) if only.name.is_empty() => Some(scalar),
            _ => None,
        }
    }
}

/// An array whose bytes are known to be all there.
#[derive(Debug)]
pub(super) struct Array<'a> {
    pub(super) shape: Vec<usize>,
    /// Which axis runs fastest in the bytes: the last in C order, the first in Fortran's.
    order: Order,
    record: Record,
    data: &'a [u8],
}

impl<'a> Array<'a> {
    pub(super) fn new(
        shape: &[u64],
        order: Order,
        record: Record,
        data: &'a [u8],
    ) -> ReadResult<Self> {
        ensure_format!(
            !shape.contains(&0),
            "the array is empty; save it again with its points"
        );
        let size = shape
            .iter()
            .try_fold(record.size as u64, |size, &side| size.checked_mul(side));
        ensure_format!(
            size.is_some_and(|size| size <= data.len() as u64),
            "the header promises an array of shape {shape:?} but only {} bytes follow it; \
             the file was cut short, so copy or save it again",
            count(data.len())
        );
        Ok(Self {
            shape: shape.iter().map(|&side| side as usize).collect(),
            order,
            record,
            data,
        })
    }

    pub(super) fn rows(&self) -> usize {
        self.shape.first().copied().unwrap_or(1)
    }

    pub(super) fn len(&self) -> usize {
        self.shape.iter().product()
    }

    /// The bytes of the record at this place of C order.
    #[inline]
    fn bytes_at(&self, mut place: usize) -> &[u8] {
        if self.order == Order::Fortran {
            let mut stored = 0;
            for &side in self.shape.iter().rev() {
                stored = stored * side + place % side;
                place /= side;
            }
            place = stored;
        }
        &self.data[place * self.record.size..][..self.record.size]
    }

    /// All values of a plain array of numbers, in C order.
    pub(super) fn numbers(&self) -> ReadResult<impl Iterator<Item = f64> + '_> {
        let Some(scalar) = self.record.scalar() else {
            return Err(bad_format!(
                "an array holds text or records where numbers are needed; \
                 save it as floats or integers"
            ));
        };
        Ok((0..self.len()).map(move |place| scalar.read(self.bytes_at(place))))
    }

    /// The image shape, if this is a stack of images rather than a grid of points.
    pub(super) fn image_shape(&self) -> Option<ImageShape> {
        self.record.scalar()?;
        let (height, width, channels) = match self.shape[..] {
            [_, height, width] if width > MOST_GRID_COORDINATES => (height, width, 1),
            [_, height, width, channels @ (1 | 3)] => (height, width, channels),
            [_, channels @ (1 | 3), height, width] => (height, width, channels),
            _ => return None,
        };
        Some(ImageShape {
            width,
            height,
            channels,
        })
    }

    pub(super) fn images(&self, shape: ImageShape) -> ReadResult<Images> {
        check_shape(self.rows() as u64, (self.len() / self.rows()) as u64)?;
        let mut images = Images {
            shape,
            pixels: self.numbers()?.collect(),
            labels: Vec::new(),
        };
        let has_channels_first = self.shape.len() == 4 && self.shape[3] != shape.channels;
        if has_channels_first {
            images.interleave_planes();
        }
        Ok(images)
    }

    /// One column per value in a row, or per member of a record.
    /// `name` is what an archive calls the array.
    pub(super) fn columns(&self, name: &str, progress: &Progress) -> ReadResult<Vec<Column>> {
        let members = &self.record.members;
        // How many records make one row.
        let width = match self.shape[..] {
            [_, .., last] if members.len() == 1 => last,
            _ => 1,
        };
        let rows = self.len() / width;
        check_shape(rows as u64, (width * members.len()) as u64)?;
        progress.begin("Reading the array", rows * members.len())?;
        let mut columns = Vec::new();
        for member in members {
            let title = |column| match (member.name.as_str(), name) {
                ("", "") => String::new(),
                ("", _) if width == 1 => name.to_owned(),
                ("", _) => format!("{name}:{column}"),
                (own_name, _) => own_name.to_owned(),
            };
            let bytes = |row, column| &self.bytes_at(row * width + column)[member.offset..];
            let ValueType::Number(scalar) = member.value_type else {
                for column in 0..width {
                    let texts = (0..rows).map(|row| member.value_type.text(bytes(row, column)));
                    let labels = Labels::from_names(texts);
                    columns.push(Field::from_labels(title(column), labels).into());
                }
                continue;
            };
            let mut numbers = empty_columns(width, rows);
            for first in (0..rows).step_by(BLOCK_ROWS) {
                let block = first..rows.min(first + BLOCK_ROWS);
                for (column, numbers) in numbers.iter_mut().enumerate() {
                    numbers.extend(block.clone().map(|row| scalar.read(bytes(row, column))));
                }
                progress.advance(BLOCK_ROWS)?;
            }
            for (column, numbers) in numbers.into_iter().enumerate() {
                columns.push(Column::of_numbers(title(column), numbers));
            }
        }
        Ok(columns)
    }

    /// Images if it has their shape, and otherwise a table.
    pub(super) fn into_contents(self, progress: &Progress) -> ReadResult<Contents> {
        if let Some(shape) = self.image_shape() {
            return Ok(self.images(shape)?.into_dataset()?.into());
        }
        let mut table = Table {
            columns: self.columns("", progress)?,
            ..Table::default()
        };
        match self.shape[..] {
            [rows @ (2 | 3), columns] if columns > MOST_LIKELY_COORDINATES => {
                table.warnings.push(format!(
                    "the array has {rows} rows, read as {rows} points in {} dimensions; \
                     if each column is a point, save its transpose",
                    count(columns)
                ));
            }
            [_, _, _, ..] => table.warnings.push(format!(
                "the array has shape {:?} and was read as a grid of {} points",
                self.shape,
                count(table.rows())
            )),
            _ => {}
        }
        Ok(Contents::Table(table))
    }
}

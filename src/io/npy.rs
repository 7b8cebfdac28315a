//! NumPy arrays. The `npyz` crate reads the header; the values are read here, whatever their type.

use super::Contents;
use super::images::Images;
use super::scalar::{Kind, Scalar};
use super::table::{Column, Table, check_shape};
use crate::cloud::{Field, ImageShape, Labels};
use crate::error::{ensure, invalid};
use crate::words::count;
use crate::{Progress, Result, limits};
use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

#[derive(Debug, Clone, Copy)]
enum Item {
    Number(Scalar),
    Bytes(usize),
    Unicode { size: usize, big_endian: bool },
}

/// One value in each record: the whole record in a plain array.
#[derive(Debug)]
struct Member {
    name: String,
    offset: usize,
    item: Item,
}

/// An array whose bytes are known to be all there.
#[derive(Debug)]
pub(super) struct Array<'a> {
    pub(super) shape: Vec<usize>,
    fortran_order: bool,
    members: Vec<Member>,
    record_size: usize,
    data: &'a [u8],
}

impl<'a> Array<'a> {
    pub(super) fn parse(bytes: &'a [u8]) -> Result<Self> {
        let (length, start) = match *bytes.get(MAGIC.len()..).unwrap_or_default() {
            [1, _, a, b, ..] => (usize::from(u16::from_le_bytes([a, b])), 10),
            [2 | 3, _, a, b, c, d, ..] => (u32::from_le_bytes([a, b, c, d]) as usize, 12),
            _ => (usize::MAX, 0),
        };
        let damaged = |why: &str| {
            invalid!("the NumPy header is damaged ({why}); save the array again with numpy.save")
        };
        let text = bytes[start..]
            .get(..length)
            .filter(|_| length <= limits::LINE_BYTES)
            .ok_or_else(|| damaged("it is cut short"))?;
        // The header's parser backtracks, so deep brackets would take it for ever.
        let depths = text.iter().scan(0i32, |depth, byte| {
            *depth = (*depth + i32::from(b"([{".contains(byte)) - i32::from(b")]}".contains(byte)))
                .max(0);
            Some(*depth)
        });
        if depths.max() > Some(7) {
            return Err(damaged("it is nested too deeply"));
        }
        let header = NpyHeader::from_reader(bytes)
            .map_err(|error| damaged(&crate::words::shortened(&error.to_string(), 60)))?;
        let mut members = Vec::new();
        let record_size = flatten(&header.dtype(), "", 0, &mut members)?;
        ensure!(
            !members.is_empty() && record_size > 0,
            "the array holds no numbers; save it as floats or integers"
        );
        Self::new(
            header.shape(),
            header.order() == Order::Fortran,
            members,
            record_size,
            &bytes[start + length..],
        )
    }

    pub(super) fn plain(shape: &[u64], scalar: Scalar, data: &'a [u8]) -> Result<Self> {
        Self::new(
            shape,
            false,
            vec![Member {
                name: String::new(),
                offset: 0,
                item: Item::Number(scalar),
            }],
            scalar.size,
            data,
        )
    }

    fn new(
        shape: &[u64],
        fortran_order: bool,
        members: Vec<Member>,
        record_size: usize,
        data: &'a [u8],
    ) -> Result<Self> {
        ensure!(
            !shape.contains(&0),
            "the array is empty; save it again with its points"
        );
        let size = shape
            .iter()
            .try_fold(record_size as u64, |size, &side| size.checked_mul(side))
            .filter(|&size| size <= data.len() as u64);
        ensure!(
            size.is_some(),
            "the header promises an array of shape {shape:?} but only {} bytes follow it; the file was cut short, so copy or save it again",
            count(data.len())
        );
        Ok(Self {
            shape: shape.iter().map(|&side| side as usize).collect(),
            fortran_order,
            members,
            record_size,
            data,
        })
    }

    pub(super) fn rows(&self) -> usize {
        self.shape.first().copied().unwrap_or(1)
    }

    pub(super) fn len(&self) -> usize {
        self.shape.iter().product()
    }

    /// The type of a plain array of numbers.
    fn scalar(&self) -> Option<Scalar> {
        match &self.members[..] {
            [
                Member {
                    name,
                    item: Item::Number(scalar),
                    ..
                },
            ] if name.is_empty() => Some(*scalar),
            _ => None,
        }
    }

    /// The record at this place of C order.
    #[inline]
    fn record(&self, mut place: usize) -> &[u8] {
        if self.fortran_order {
            let mut stored = 0;
            for &side in self.shape.iter().rev() {
                (stored, place) = (stored * side + place % side, place / side);
            }
            place = stored;
        }
        &self.data[place * self.record_size..][..self.record_size]
    }

    /// All values of a plain array of numbers, in C order.
    pub(super) fn numbers(&self) -> Result<impl Iterator<Item = f64> + '_> {
        let scalar = self.scalar().ok_or_else(|| {
            invalid!("an array holds text or records where numbers are needed; save it as floats or integers")
        })?;
        Ok((0..self.len()).map(move |place| scalar.read(self.record(place))))
    }

    /// The image shape, if this is a stack of images rather than a grid of points.
    pub(super) fn image_shape(&self) -> Option<ImageShape> {
        self.scalar()?;
        match self.shape[..] {
            [_, height, width] if width > 4 => Some(ImageShape {
                width,
                height,
                channels: 1,
            }),
            [_, height, width, channels @ (1 | 3)] | [_, channels @ (1 | 3), height, width] => {
                Some(ImageShape {
                    width,
                    height,
                    channels,
                })
            }
            _ => None,
        }
    }

    pub(super) fn images(&self, shape: ImageShape) -> Result<Images> {
        check_shape(self.rows() as u64, (self.len() / self.rows()) as u64)?;
        let mut images = Images {
            shape,
            pixels: self.numbers()?.collect(),
            labels: Vec::new(),
        };
        if self.shape.len() == 4 && self.shape[3] != shape.channels {
            images.interleave_planes();
        }
        Ok(images)
    }

    /// One column per value in a row, or per member of a record. `name` is what an archive calls the array.
    pub(super) fn columns(&self, name: &str, progress: &Progress) -> Result<Vec<Column>> {
        let width = if self.shape.len() < 2 || self.members.len() > 1 {
            1
        } else {
            self.shape[self.shape.len() - 1]
        };
        let (rows, _) = check_shape(
            (self.len() / width) as u64,
            (width * self.members.len()) as u64,
        )?;
        let title = |member: &Member, column: usize| match (&member.name[..], name, width) {
            ("", "", _) | ("", _, 1) => name.to_owned(),
            ("", ..) => format!("{name}:{column}"),
            (own, ..) => own.to_owned(),
        };
        progress.begin("Reading the array", rows * self.members.len())?;
        let mut columns = Vec::new();
        for member in &self.members {
            let bytes =
                |row: usize, column: usize| &self.record(row * width + column)[member.offset..];
            if let Item::Number(scalar) = member.item {
                let mut numbers: Vec<Vec<f64>> =
                    (0..width).map(|_| Vec::with_capacity(rows)).collect();
                for first in (0..rows).step_by(256) {
                    for (column, numbers) in numbers.iter_mut().enumerate() {
                        numbers.extend(
                            (first..rows.min(first + 256))
                                .map(|row| scalar.read(bytes(row, column))),
                        );
                    }
                    progress.advance(256)?;
                }
                columns.extend(
                    numbers.into_iter().enumerate().map(|(column, numbers)| {
                        Column::of_numbers(title(member, column), numbers)
                    }),
                );
            } else {
                let labels = |column: usize| {
                    Labels::from_names((0..rows).map(|row| text(member.item, bytes(row, column))))
                };
                columns.extend((0..width).map(|column| {
                    Column::from(Field::from_labels(title(member, column), labels(column)))
                }));
            }
        }
        Ok(columns)
    }

    pub(super) fn into_contents(self, progress: &Progress) -> Result<Contents> {
        if let Some(shape) = self.image_shape() {
            return Ok(self.images(shape)?.into_dataset()?.into());
        }
        let mut table = Table {
            columns: self.columns("", progress)?,
            ..Table::default()
        };
        match self.shape[..] {
            [rows @ (2 | 3), columns] if columns > 16 => table.warnings.push(format!(
                "the array has {rows} rows, read as {rows} points in {} dimensions; if each column is a point, save its transpose", count(columns)
            )),
            [_, _, _, ..] => table.warnings.push(format!("the array has shape {:?} and was read as a grid of {} points", self.shape, count(table.rows()))),
            _ => {}
        }
        Ok(Contents::Table(table))
    }
}

/// Lists the values in a record, and returns where it ends.
fn flatten(dtype: &DType, name: &str, offset: usize, members: &mut Vec<Member>) -> Result<usize> {
    limits::at_most(members.len() as u64, limits::COLUMNS, "columns")?;
    match dtype {
        DType::Record(fields) => fields.iter().try_fold(offset, |offset, field| {
            let name = if name.is_empty() {
                field.name.clone()
            } else {
                format!("{name}.{}", field.name)
            };
            flatten(&field.dtype, &name, offset, members)
        }),
        DType::Array(len, inner) => {
            let mut places = 0..limits::at_most(*len, limits::COLUMNS, "columns")?;
            places.try_fold(offset, |offset, place| {
                let before = members.len();
                let end = flatten(inner, &format!("{name}:{place}"), offset, members)?;
                ensure!(
                    members.len() > before,
                    "the field \"{name}\" holds no numbers; save the array without it"
                );
                Ok(end)
            })
        }
        DType::Plain(kind) => {
            let size = kind
                .num_bytes()
                .filter(|&size| size <= limits::LINE_BYTES)
                .unwrap_or(0);
            let big_endian = kind.endianness() == Endianness::Big;
            let number = |kind| {
                Item::Number(Scalar {
                    kind,
                    size,
                    big_endian,
                })
            };
            let item = match (kind.type_char(), size) {
                (TypeChar::Bool | TypeChar::Uint, 1 | 2 | 4 | 8) => number(Kind::Unsigned),
                (TypeChar::Int | TypeChar::DateTime | TypeChar::TimeDelta, 1 | 2 | 4 | 8) => {
                    number(Kind::Signed)
                }
                (TypeChar::Float, 2 | 4 | 8 | 16) => number(Kind::Float),
                (TypeChar::Complex, 8 | 16) => {
                    let item = Item::Number(Scalar {
                        kind: Kind::Float,
                        size: size / 2,
                        big_endian,
                    });
                    members.extend([("real", 0), ("imaginary", size / 2)].map(|(part, skip)| {
                        Member {
                            name: format!("{name} {part}").trim().to_owned(),
                            offset: offset + skip,
                            item,
                        }
                    }));
                    return Ok(offset + size);
                }
                (TypeChar::ByteStr, 1..) => Item::Bytes(size),
                (TypeChar::UnicodeStr, 1..) => Item::Unicode { size, big_endian },
                (TypeChar::RawData, 1..) => return Ok(offset + size),
                _ => {
                    return Err(invalid!(
                        "the array's type {kind} is not numbers or text (pickled objects are never run); save it as floats or integers"
                    ));
                }
            };
            members.push(Member {
                name: name.to_owned(),
                offset,
                item,
            });
            Ok(offset + size)
        }
    }
}

fn text(item: Item, bytes: &[u8]) -> String {
    let text: String = match item {
        Item::Number(scalar) => scalar.read(bytes).to_string(),
        Item::Bytes(size) => String::from_utf8_lossy(&bytes[..size]).into_owned(),
        Item::Unicode { size, big_endian } => {
            let code = |&unit: &[u8; 4]| {
                if big_endian {
                    u32::from_be_bytes(unit)
                } else {
                    u32::from_le_bytes(unit)
                }
            };
            bytes[..size]
                .as_chunks()
                .0
                .iter()
                .map(|unit| char::from_u32(code(unit)).unwrap_or('\u{fffd}'))
                .collect()
        }
    };
    text.trim_end_matches('\0').to_owned()
}

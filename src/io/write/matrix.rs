//! A matrix as NPY or CSV, written a row at a time.

use super::csv::{as_text, spelled};
use super::format::Format;
use super::npy::{matrix_description, write_header};
use std::io::{self, Write};

pub(crate) enum MatrixWriter<'a> {
    Npy(&'a mut dyn Write),
    Csv(Box<csv::Writer<&'a mut dyn Write>>),
}

impl<'a> MatrixWriter<'a> {
    /// About what a number takes in this format.
    pub(crate) fn bytes_per_number(format: Format) -> usize {
        match format {
            Format::Csv => "1.2345678901234567,".len(),
            _ => size_of::<f64>(),
        }
    }

    /// A CSV's first line is `corner` and the columns' names.
    pub(crate) fn start(
        out: &'a mut dyn Write,
        format: Format,
        height: usize,
        corner: &str,
        columns: impl ExactSizeIterator<Item = String>,
    ) -> io::Result<Self> {
        if format != Format::Csv {
            write_header(&matrix_description(height, columns.len()), out)?;
            return Ok(Self::Npy(out));
        }
        let mut writer = csv::Writer::from_writer(out);
        writer.write_field(as_text(corner).as_bytes())?;
        writer.write_record(columns.map(|name| as_text(&name).into_owned()))?;
        Ok(Self::Csv(Box::new(writer)))
    }

    pub(crate) fn row(&mut self, name: &str, numbers: &[f64]) -> io::Result<()> {
        let writer = match self {
            Self::Npy(out) => return out.write_all(&bytes_of(numbers)),
            Self::Csv(writer) => writer,
        };
        writer.write_field(as_text(name).as_bytes())?;
        let mut digits = ryu::Buffer::new();
        for &number in numbers {
            writer.write_field(spelled(&mut digits, number))?;
        }
        Ok(writer.write_record(None::<&[u8]>)?)
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        match self {
            Self::Npy(_) => Ok(()),
            Self::Csv(mut writer) => writer.flush(),
        }
    }
}

pub(crate) fn bytes_of(numbers: &[f64]) -> Vec<u8> {
    Vec::from_iter(numbers.iter().map(|number| number.to_le_bytes())).into_flattened()
}

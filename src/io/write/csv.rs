//! Writing CSV.

use super::atomic::write_atomically;
use super::rows::{Rows, Values};
use crate::io::number::needs_text_mark;
use crate::{Progress, Result};
use std::borrow::Cow;
use std::io::{self, Write};
use std::path::Path;

pub(super) fn write(rows: &Rows<'_>, out: &mut dyn Write, progress: &Progress) -> io::Result<()> {
    let columns = rows.table_columns();
    let mut writer = csv::Writer::from_writer(out);
    let mut digits = ryu::Buffer::new();
    let names = columns.iter().map(|column| as_text(&column.name));
    writer.write_record(names.map(Cow::into_owned))?;
    rows.each_point(progress, |point| {
        for column in &columns {
            if let Some(spelling) = column.field.and_then(|field| field.spelling(point)) {
                writer.write_field(as_text(spelling).as_bytes())?;
            } else if let Values::Text(labels) = &column.values {
                writer.write_field(as_text(labels.name_at(point)).as_bytes())?;
            } else {
                writer.write_field(spelled(&mut digits, rows.number(column, point)))?;
            }
        }
        // A record of no more fields ends the line.
        Ok(writer.write_record(None::<&[u8]>)?)
    })?;
    writer.flush()
}

/// Writes a small table whose cells are already spelled; the first row is the header.
pub(crate) fn write_csv_table(path: &Path, rows: &[Vec<String>]) -> Result<()> {
    write_atomically(path, |out| {
        let mut writer = csv::Writer::from_writer(out);
        for row in rows {
            writer.write_record(row.iter().map(|cell| as_text(cell).into_owned()))?;
        }
        writer.flush()
    })
}

/// The shortest digits that read back as the same number; nothing for NaN.
pub(super) fn spelled(digits: &mut ryu::Buffer, number: f64) -> &str {
    if number.is_nan() {
        return "";
    }
    let text = digits.format(number);
    text.strip_suffix(".0").unwrap_or(text)
}

/// An apostrophe keeps a spreadsheet from running the text as a formula.
pub(super) fn as_text(text: &str) -> Cow<'_, str> {
    if needs_text_mark(text) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

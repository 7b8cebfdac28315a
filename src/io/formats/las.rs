//! LAS, LAZ and COPC.

use crate::cloud::{Field, Numbers};
use crate::io::glimpse;
use crate::io::las::{Attribute, LasFile, at, attributes, survey};
use crate::io::read_error::ReadResult;
use crate::io::reader::{Contents, RawFile, Reader};
use crate::io::table::{Table, check_shape};
use crate::words::counted;
use rayon::prelude::*;

pub(super) const READER: Reader = Reader {
    recognises: |input| has_magic(input.bytes),
    parse,
};

pub(super) fn has_magic(bytes: &[u8]) -> bool {
    bytes.starts_with(b"LASF")
}

/// The attributes of the points so far.
struct Columns<'a> {
    file: &'a LasFile<'a>,
    filled: Vec<(Attribute, Numbers)>,
}

impl<'a> Columns<'a> {
    fn with_room(file: &'a LasFile<'a>, rows: usize) -> Self {
        let with_column = |attribute: Attribute| {
            let column = attribute.empty_column(rows);
            (attribute, column)
        };
        let filled = attributes(file).into_iter().map(with_column).collect();
        Self { file, filled }
    }

    /// Takes one of the `records` in each `stride`.
    fn add(&mut self, records: &[u8], stride: usize) {
        self.filled.par_iter_mut().for_each(|(attribute, column)| {
            let records = records.chunks(stride * self.file.point_size);
            let values = records.map(|record| attribute.read(record));
            match column {
                Numbers::Wide(numbers) => numbers.extend(values),
                Numbers::Small(numbers, _) => numbers.extend(values.map(|value| value as u16)),
            }
        });
    }

    fn into_table(self) -> Table {
        let column = |(attribute, numbers): (Attribute, Numbers)| {
            Field::of_stored(attribute.name, numbers).into()
        };
        Table {
            columns: self.filled.into_iter().map(column).collect(),
            is_scan: true,
            coordinates: Some(3),
            survey: Box::new(survey(self.file)),
            ..Table::default()
        }
    }
}

pub(super) fn glimpse(input: &RawFile<'_>) -> ReadResult<Option<Table>> {
    /// A chunk can be unpacked only from its start, and this much of it takes little time.
    const PART_OF_A_CHUNK: u64 = 20;
    let file = LasFile::parse(input.bytes)?;
    if file.points < glimpse::FEWEST_POINTS {
        return Ok(None);
    }
    let stride = (file.points / PART_OF_A_CHUNK) as usize / glimpse::POINTS;
    let mut columns = Columns::with_room(&file, 0);
    file.some_records(PART_OF_A_CHUNK, &mut |records| {
        columns.add(records, stride.max(1));
        Ok(input.progress.check()?)
    })?;
    let mut table = columns.into_table();
    withhold(&mut table, &file, input);
    Ok(Some(table))
}

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    let file = LasFile::parse(input.bytes)?;
    let holds_more = file.holds_more_points()?;
    check_shape(file.points, attributes(&file).len() as u64)?;
    let rows = file.points as usize;
    input.progress.begin("Reading points", rows)?;
    // A packed point seldom takes under a byte, and the count may still be wrong.
    let mut columns = Columns::with_room(&file, rows.min(input.bytes.len()));
    file.each_batch(input.progress, |records| {
        columns.add(records, 1);
        Ok(())
    })?;
    let mut table = columns.into_table();
    if holds_more {
        table.warnings.push(format!(
            "its header declares {}, and it holds more, which were not read; \
             export it again, or repair its header",
            counted(rows, "point")
        ));
    }
    withhold(&mut table, &file, input);
    mention_noise(&mut table);
    Ok(Contents::Table(table))
}

fn rows_where(table: &Table, name: &str, is_wanted: impl Fn(f64) -> bool) -> Vec<usize> {
    let column = table.columns.iter().find(|column| column.name() == name);
    let mut rows = Vec::new();
    let numbers = column.into_iter().flat_map(|column| column.each_number());
    numbers.enumerate().for_each(|(row, number)| {
        if is_wanted(number) {
            rows.push(row);
        }
    });
    rows
}

/// The standard takes a withheld point for a deleted one.
fn withhold(table: &mut Table, file: &LasFile<'_>, input: &RawFile<'_>) {
    // Version 1.0 has no such mark.
    if input.options.keep_withheld == Some(true) || file.header[at::VERSION + 1] == 0 {
        return;
    }
    let withheld = rows_where(table, "withheld", |mark| mark == 1.0);
    if withheld.len() == table.rows() {
        let warning = "every point is marked as withheld, so none was left out";
        table.warnings.push(warning.to_owned());
    } else if !withheld.is_empty() {
        table.warnings.push(format!(
            "left out {} that it marks as withheld; say if they are to be kept (--withheld keep)",
            counted(withheld.len(), "point")
        ));
        table.withheld = withheld;
    }
}

fn mention_noise(table: &mut Table) {
    let mut noise = rows_where(table, "classification", |class| {
        class == 7.0 || class == 18.0
    });
    noise.retain(|row| table.withheld.binary_search(row).is_err());
    if !noise.is_empty() {
        table.warnings.push(format!(
            "kept {} whose classification is noise, 7 or 18; crop by that column (--remove)",
            counted(noise.len(), "point")
        ));
    }
}

//! LAS, LAZ and COPC.

use crate::io::las::{LasFile, at, attributes, survey};
use crate::io::read_error::ReadResult;
use crate::io::reader::{Contents, RawFile, Reader};
use crate::io::table::{Column, Table, check_shape, empty_columns};
use crate::words::counted;
use rayon::prelude::*;

pub(super) const READER: Reader = Reader {
    recognises: |input| input.bytes.starts_with(b"LASF"),
    parse,
};

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    let file = LasFile::parse(input.bytes)?;
    let attributes = attributes(&file);
    let holds_more = file.holds_more_points()?;
    check_shape(file.points, attributes.len() as u64)?;
    let rows = file.points as usize;
    input.progress.begin("Reading points", rows)?;
    // A packed point seldom takes under a byte, and the count may still be wrong.
    let mut columns = empty_columns(attributes.len(), rows.min(input.bytes.len()));
    file.each_batch(input.progress, |records| {
        let pairs = columns.par_iter_mut().zip(&attributes);
        pairs.for_each(|(column, attribute)| {
            let records = records.chunks_exact(file.point_size);
            column.extend(records.map(|record| attribute.read(record)));
        });
        Ok(())
    })?;
    let names = attributes.into_iter().map(|attribute| attribute.name);
    let mut table = Table::of_scan(names.zip(columns));
    table.coordinates = Some(3);
    *table.survey = survey(&file);
    table.survey.las_file = Some(input.bytes.into());
    if holds_more {
        table.warnings.push(format!(
            "its header declares {}, and it holds more, which were not read; \
             export it again, or repair its header",
            counted(rows, "point")
        ));
    }
    // Version 1.0 has no such mark.
    if input.options.keep_withheld != Some(true) && file.header[at::VERSION + 1] > 0 {
        withhold(&mut table);
    }
    mention_noise(&mut table);
    Ok(Contents::Table(table))
}

fn rows_where(table: &Table, name: &str, is_wanted: impl Fn(f64) -> bool) -> Vec<usize> {
    let column = table.columns.iter().find(|column| column.name() == name);
    let numbers = column.and_then(Column::numbers).unwrap_or_default();
    (0..numbers.len())
        .filter(|&row| is_wanted(numbers[row]))
        .collect()
}

/// The standard takes a withheld point for a deleted one.
fn withhold(table: &mut Table) {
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

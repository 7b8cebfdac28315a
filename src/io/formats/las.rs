//! LAS, LAZ and COPC.

use crate::io::las::{LasFile, attributes, survey};
use crate::io::read_error::ReadResult;
use crate::io::reader::{Contents, RawFile, Reader};
use crate::io::table::{Table, check_shape, empty_columns};
use rayon::prelude::*;

pub(super) const READER: Reader = Reader {
    recognises: |input| input.bytes.starts_with(b"LASF"),
    parse,
};

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    let file = LasFile::parse(input.bytes)?;
    let attributes = attributes(&file);
    check_shape(file.points, attributes.len() as u64)?;
    let rows = file.points as usize;
    input.progress.begin("Reading points", rows)?;
    let mut columns = empty_columns(attributes.len(), rows);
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
    *table.survey = survey(&file, &mut table.warnings);
    table.survey.las_file = Some(input.bytes.into());
    Ok(Contents::Table(table))
}

//! LAS, LAZ and COPC.

use crate::io::las::{LasFile, attributes, survey};
use crate::io::read_error::ReadResult;
use crate::io::reader::{Contents, Input, Reader};
use crate::io::survey::Survey;
use crate::io::table::{Table, check_shape};
use rayon::prelude::*;

pub(super) const READER: Reader = Reader {
    recognises: |input| input.bytes.starts_with(b"LASF"),
    parse,
};

fn parse(input: &Input<'_>) -> ReadResult<Contents> {
    let file = LasFile::parse(input.bytes)?;
    let attributes = attributes(&file);
    check_shape(file.points, attributes.len() as u64)?;
    let rows = file.points as usize;
    input.progress.begin("Reading points", rows)?;
    let mut columns: Vec<Vec<f64>> = attributes
        .iter()
        .map(|_| Vec::with_capacity(rows))
        .collect();
    file.each_batch(input.progress, |records| {
        columns
            .par_iter_mut()
            .zip(&attributes)
            .for_each(|(column, attribute)| {
                let records = records.chunks_exact(file.point_size);
                column.extend(records.map(|record| attribute.read(record)));
            });
        Ok(())
    })?;
    let mut warnings = Vec::new();
    let survey = Survey {
        las_file: Some(input.bytes.into()),
        ..survey(&file, &mut warnings)
    };
    let names = attributes.into_iter().map(|attribute| attribute.name);
    Ok(Contents::Table(Table {
        coordinates: Some(3),
        survey: Box::new(survey),
        warnings,
        ..Table::of_scan(names.zip(columns))
    }))
}

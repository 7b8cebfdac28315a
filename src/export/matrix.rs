//! A matrix of lengths, streamed to a file.

use crate::cloud::Cloud;
use crate::io::{Format, MatrixWriter, bytes_of, folder_of, write_atomically};
use crate::task::MatrixPlan;
use crate::words::count;
use crate::{Error, Progress, Result, limits};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

const BYTES: usize = size_of::<f64>();
/// A matrix is written in bands of rows that hold about so many lengths.
const LENGTHS_PER_BAND: usize = 1 << 21;

/// Refuses a matrix that the disk has no room for; `remedy` is the way out.
pub(crate) fn check_room_for_matrix(
    [height, width]: [usize; 2],
    path: &Path,
    remedy: &str,
) -> Result<()> {
    let each = MatrixWriter::bytes_per_number(matrix_format(path)?) + BYTES;
    let bytes = each as f64 * height as f64 * width as f64;
    let what = format!("a matrix of {} by {} lengths", count(height), count(width));
    limits::fit_on_disk(bytes, folder_of(path), &what, remedy)
}

pub(crate) fn matrix_format(path: &Path) -> Result<Format> {
    let format = Format::of(path)
        .ok()
        .filter(|&format| format != Format::Ply);
    format.ok_or_else(|| Error::file(path, "a matrix's name must end in .npy or .csv"))
}

/// Rows go by their names, or else by their numbers in the input.
pub(crate) fn write_matrix(
    plan: &MatrixPlan,
    cloud: &Cloud,
    path: &Path,
    progress: &Progress,
) -> Result<()> {
    let format = matrix_format(path)?;
    let name = |&point: &usize| {
        let own = cloud.name_of(point);
        own.unwrap_or_else(|| cloud.row(point).to_string())
    };
    let corner = cloud.name_field().map_or("index", |field| field.name());
    // It has no name, so however the program ends, nothing is left of it.
    let solved = tempfile::tempfile_in(folder_of(path)).and_then(|mut scratch| {
        plan.solve(progress, |_, lengths| scratch.write_all(&bytes_of(lengths)))?;
        Ok(scratch)
    });
    write_atomically(path, |out| {
        let (mut scratch, shape) = (solved?, [plan.rows.len(), plan.columns.len()]);
        let columns = plan.columns.iter().map(name);
        let mut writer = MatrixWriter::start(out, format, shape[0], corner, columns)?;
        let take = |row: usize, lengths: &[f64]| writer.row(&name(&plan.rows[row]), lengths);
        let band = LENGTHS_PER_BAND.div_ceil(shape[1]);
        read_rows(&mut scratch, shape, plan.is_symmetric, band, progress, take)?;
        writer.finish()
    })
}

/// Hands `take` each row, holding a `band` of them at a time. If it `is_symmetric`, they are those of
/// its mean with its transpose.
fn read_rows(
    matrix: &mut (impl Read + Seek),
    [height, width]: [usize; 2],
    is_symmetric: bool,
    band: usize,
    progress: &Progress,
    mut take: impl FnMut(usize, &[f64]) -> io::Result<()>,
) -> io::Result<()> {
    let mut read = |row: usize, column: usize, count: usize| -> io::Result<Vec<f64>> {
        let mut numbers = vec![[0; BYTES]; count];
        matrix.seek(SeekFrom::Start((BYTES * (row * width + column)) as u64))?;
        matrix.read_exact(numbers.as_flattened_mut())?;
        Ok(numbers.into_iter().map(f64::from_le_bytes).collect())
    };
    progress.begin("Writing the matrix", height)?;
    for first in (0..height).step_by(band) {
        let count = band.min(height - first);
        let mut rows = read(first, 0, count * width)?;
        for column in (0..width).take_while(|_| is_symmetric) {
            for (row, back) in rows.chunks_mut(width).zip(read(column, first, count)?) {
                row[column] = row[column].midpoint(back);
            }
        }
        for (row, lengths) in (first..).zip(rows.chunks(width)) {
            take(row, lengths)?;
        }
        progress.advance(count)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use ndarray::Array2;

    #[test]
    fn bands_of_any_height_give_the_mean_with_the_transpose() {
        let matrix = Array2::from_shape_fn((7, 7), |(row, column)| (row * row + 3 * column) as f64);
        let expected = Vec::from_iter(
            (&matrix + &matrix.t())
                .rows()
                .into_iter()
                .flatten()
                .map(|sum| sum / 2.0),
        );
        for band in 1..9 {
            let mut file = io::Cursor::new(bytes_of(matrix.as_slice().unwrap()));
            let mut found = Vec::new();
            let take = |row: usize, lengths: &[f64]| {
                assert_eq!(7 * row, found.len());
                found.extend_from_slice(lengths);
                Ok(())
            };
            read_rows(&mut file, [7, 7], true, band, &Progress::new(), take).unwrap();
            assert_eq!(found, expected);
        }
    }
}

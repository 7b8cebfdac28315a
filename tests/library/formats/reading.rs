//! Reading with the default options, and what was read in a form that is easy to compare.

use crate::go;
use peikonal::io::{self, Dataset, ReadOptions};

pub fn try_parse(bytes: impl Into<Vec<u8>>, extension: &str) -> peikonal::Result<Dataset> {
    io::parse(bytes.into(), extension, &ReadOptions::default(), &go())
}

pub fn parse(bytes: impl Into<Vec<u8>>, extension: &str) -> Dataset {
    try_parse(bytes, extension).unwrap()
}

pub fn points(data: &Dataset) -> Vec<Vec<f64>> {
    let cloud = data.cloud();
    (0..cloud.len())
        .map(|index| cloud.point(index).to_vec())
        .collect()
}

/// The row of the file that each point came from.
pub fn rows(data: &Dataset) -> Vec<usize> {
    let cloud = data.cloud();
    (0..cloud.len()).map(|index| cloud.row(index)).collect()
}

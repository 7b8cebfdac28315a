//! What `scipy.sparse.save_npz` writes. Entry (i, j) is the edge from i to j.

use super::archive::Archive;
use crate::Progress;
use crate::io::dataset::Dataset;
use crate::io::network::edges::{self, checked_edge};
use crate::io::read_error::{ReadError, ReadResult, bad_format, ensure_format};

pub(super) fn is_matrix(archive: &Archive<'_>) -> bool {
    let has = |name: &&str| archive.get(name).is_some();
    ["format", "shape", "data"].iter().all(has)
        && ["indices", "row", "coords", "offsets"].iter().any(has)
}

pub(super) fn read(archive: &Archive<'_>, progress: &Progress) -> ReadResult<Dataset> {
    let format = archive.get("format").ok_or_else(unusable)?;
    let format = format.columns("", progress)?;
    let format = format.first().map(|column| column.field.text(0));
    let shape = numbers(archive, "shape")?;
    let weights = numbers(archive, "data")?;
    ensure_format!(
        shape.len() == 2 && shape[0] == shape[1],
        "the sparse matrix has shape {shape:?}, and a graph's is square; \
         save points as a dense array"
    );
    let entries = weights.len();
    let [from_name, to_name] = match format.unwrap_or_default().as_str() {
        "csr" => ["indptr", "indices"],
        "csc" => ["indices", "indptr"],
        "coo" => ["row", "col"],
        _ => return Err(unusable()),
    };
    let from = ends(archive, from_name, entries)?;
    let to = ends(archive, to_name, entries)?;
    if from.len() != entries || to.len() != entries {
        return Err(unusable());
    }
    let mut edges = Vec::with_capacity(entries);
    for (entry, &weight) in weights.iter().enumerate() {
        let edge = checked_edge(from[entry], to[entry], weight);
        edges.push(edge.map_err(|error| error.at(format!("entry {entry}")))?);
    }
    edges::dataset(shape[0] as u64, edges)
}

fn unusable() -> ReadError {
    bad_format!("this sparse matrix cannot be read; save it in CSR, CSC or COO format")
}

fn numbers(archive: &Archive<'_>, name: &str) -> ReadResult<Vec<f64>> {
    let array = archive.get(name).ok_or_else(unusable)?;
    Ok(array.numbers()?.collect())
}

/// One end of each entry. `indptr` holds only the entry at which each row or column starts.
fn ends(archive: &Archive<'_>, name: &str, entries: usize) -> ReadResult<Vec<f64>> {
    let numbers = numbers(archive, name)?;
    if name != "indptr" {
        return Ok(numbers);
    }
    let end = |entry| numbers.partition_point(|&start| start <= entry as f64) as f64 - 1.0;
    Ok((0..entries).map(end).collect())
}

//! NumPy archives: points with their labels, GraphLearning's stored neighbours, or a SciPy sparse
//! matrix.

mod archive;
mod neighbours;
mod points;
mod sparse;
mod splits;

use crate::io::read_error::ReadResult;
use crate::io::reader::{Contents, RawFile, Reader};
use archive::Archive;

pub(super) const READER: Reader = Reader {
    recognises: |input| input.bytes.starts_with(b"PK\x03\x04"),
    parse,
};

fn parse(input: &RawFile<'_>) -> ReadResult<Contents> {
    let mut files = archive::unzip(input.bytes, input.progress)?;
    if !input.options.takes_sets_as_stored {
        splits::join(&mut files);
    }
    let mut archive = Archive::of(&files);
    if sparse::is_matrix(&archive) {
        return Ok(sparse::read(&archive, input.progress)?.into());
    }
    let links = neighbours::take(&mut archive)?;
    points::read(archive, links, input.progress)
}

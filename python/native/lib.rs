//! `peikonal._native`: converts between Python's values and the public API, and decides no number.
//! The package's Python half checks shapes and types first. `_native.pyi` describes this module.

mod keywords;
mod maps;
mod measures;
mod new_points;
mod running;
mod setup;
mod source;
mod tasks;
mod warnings;

use pyo3::prelude::*;
use std::ffi::OsString;

/// On the calling thread, since a window needs the main one.
#[pyfunction]
fn run_program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| peikonal::run_with(arguments))
}

#[pyfunction]
fn run_command(py: Python<'_>, words: Vec<OsString>) -> PyResult<String> {
    running::run(py, |progress| peikonal::run_command(words, progress))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        maps::{matrix, unroll},
        measures::{area, girth, measure},
        new_points::{LabelPredictor, MapPlacer, OutlierScorer},
        run_command, run_program,
        running::engine_seconds,
        source::{Contents, Source, read_file, read_table, write_mesh},
        tasks::{classify, depth, describe_graph, distance, edges, outliers, solve},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

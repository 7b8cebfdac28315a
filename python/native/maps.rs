//! Flat maps, and the matrix of lengths.

use crate::keywords::{Keywords, refusal, set};
use crate::measures::length_options;
use crate::running::run;
use crate::source::{Source, indices};
use crate::tasks::{Answer, points_in};
use crate::warnings::worded;
use numpy::{IntoPyArray, PyReadonlyArray1, ToPyArray};
use peikonal::{Pairs, UnrollOptions, find_matrix};
use pyo3::prelude::*;
use pyo3::types::PyDict;

#[pyfunction]
pub(crate) fn unroll<'py>(source: &Source, options: &Bound<'py, PyDict>) -> Answer<'py> {
    let py = options.py();
    let mut keywords = Keywords::new(options)?;
    let mut asked = UnrollOptions::default();
    asked.lengths = length_options(&mut keywords)?;
    set(&mut asked.components, keywords.count("components")?);
    asked.landmarks = keywords.count("landmarks")?;
    let mut warnings = keywords.finish()?;
    let found = run(py, |progress| {
        peikonal::unroll(&source.input, &asked, progress)
    })?;
    warnings.extend(found.typed_warnings().iter().map(worded));
    let answer = PyDict::new(py);
    answer.set_item("coordinates", found.coordinates().to_pyarray(py))?;
    answer.set_item("misfit", found.misfit())?;
    answer.set_item("stretch", found.stretch().to_pyarray(py))?;
    answer.set_item("landmarks", indices(py, found.landmarks().iter().copied()))?;
    Ok((answer, warnings))
}

#[pyfunction]
pub(crate) fn matrix<'py>(
    source: &Source,
    rows: Option<PyReadonlyArray1<'py, u32>>,
    options: &Bound<'py, PyDict>,
) -> Answer<'py> {
    let py = options.py();
    let mut keywords = Keywords::new(options)?;
    let asked = length_options(&mut keywords)?;
    let pairs = match (rows, keywords.count("landmarks")?) {
        (None, None) => Pairs::All,
        (Some(rows), None) => Pairs::Between(points_in(&rows)),
        (None, Some(count)) => Pairs::FromLandmarks(count),
        (Some(_), Some(_)) => return Err(refusal("give rows or landmarks, and not both")),
    };
    let mut warnings = keywords.finish()?;
    let found = run(py, |progress| {
        find_matrix(&source.input, &pairs, &asked, progress)
    })?;
    warnings.extend(found.typed_warnings().iter().map(worded));
    let answer = PyDict::new(py);
    answer.set_item("rows", indices(py, found.rows().iter().copied()))?;
    answer.set_item("values", found.into_values().into_pyarray(py))?;
    Ok((answer, warnings))
}

//! What the estimators' `predict` and `transform` rest on.

use crate::keywords::Keywords;
use crate::running::run;
use crate::setup::{outlier_options, setup};
use crate::source::{Source, codes, labels_of};
use numpy::{IntoPyArray, PyArray1, PyArray2, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use pyo3::types::PyDict;

#[pyclass(frozen, module = "peikonal._native")]
pub(crate) struct LabelPredictor(peikonal::LabelPredictor);

#[pymethods]
impl LabelPredictor {
    #[new]
    fn new(
        source: &Source,
        classes: PyReadonlyArray1<'_, i64>,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let mut keywords = Keywords::new(options)?;
        let setup = setup(&mut keywords)?;
        keywords.finish()?;
        let labels = labels_of(classes);
        run(options.py(), |progress| {
            peikonal::LabelPredictor::new(&source.input, &labels, &setup, progress).map(Self)
        })
    }

    fn __call__<'py>(
        &self,
        py: Python<'py>,
        points: PyReadonlyArray2<'py, f64>,
    ) -> PyResult<Bound<'py, PyArray1<i64>>> {
        let points = points.as_array().to_owned();
        let labels = run(py, |progress| self.0.predict(points.view(), progress))?;
        Ok(codes(py, &labels))
    }

    fn shares<'py>(
        &self,
        py: Python<'py>,
        points: PyReadonlyArray2<'py, f64>,
    ) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let points = points.as_array().to_owned();
        let shares = run(py, |progress| self.0.shares(points.view(), progress))?;
        Ok(shares.into_pyarray(py))
    }
}

#[pyclass(frozen, module = "peikonal._native")]
pub(crate) struct OutlierScorer(peikonal::OutlierScorer);

#[pymethods]
impl OutlierScorer {
    #[new]
    fn new(source: &Source, options: &Bound<'_, PyDict>) -> PyResult<Self> {
        let mut keywords = Keywords::new(options)?;
        let asked = outlier_options(&mut keywords)?;
        keywords.finish()?;
        run(options.py(), |progress| {
            peikonal::OutlierScorer::new(&source.input, &asked, progress).map(Self)
        })
    }

    fn __call__<'py>(
        &self,
        py: Python<'py>,
        points: PyReadonlyArray2<'py, f64>,
    ) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let points = points.as_array().to_owned();
        let scores = run(py, |progress| self.0.score(points.view(), progress))?;
        Ok(scores.into_pyarray(py))
    }
}

#[pyclass(frozen, module = "peikonal._native")]
pub(crate) struct MapPlacer(peikonal::MapPlacer);

#[pymethods]
impl MapPlacer {
    #[new]
    fn new(
        source: &Source,
        map: PyReadonlyArray2<'_, f64>,
        options: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let mut keywords = Keywords::new(options)?;
        let setup = setup(&mut keywords)?;
        keywords.finish()?;
        let map = map.as_array().to_owned();
        run(options.py(), |progress| {
            peikonal::MapPlacer::new(&source.input, map.view(), &setup, progress).map(Self)
        })
    }

    fn __call__<'py>(
        &self,
        py: Python<'py>,
        points: PyReadonlyArray2<'py, f64>,
    ) -> PyResult<Bound<'py, PyArray2<f64>>> {
        let points = points.as_array().to_owned();
        let places = run(py, |progress| self.0.place(points.view(), progress))?;
        Ok(places.into_pyarray(py))
    }
}

//! A call's options, taken one by one. `None` stands for the default.

use crate::warnings::Worded;
use peikonal::WarningKind;
use pyo3::conversion::FromPyObjectOwned;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub(crate) struct Keywords<'py> {
    left: Bound<'py, PyDict>,
    /// About options that were given, and cannot act.
    warnings: Vec<Worded>,
}

impl<'py> Keywords<'py> {
    pub(crate) fn new(options: &Bound<'py, PyDict>) -> PyResult<Self> {
        Ok(Self {
            left: options.copy()?,
            warnings: Vec::new(),
        })
    }

    /// `convert` gives `None` for a value that is not what is `wanted`.
    fn take_as<T>(
        &self,
        name: &str,
        wanted: &str,
        convert: impl FnOnce(&Bound<'py, PyAny>) -> Option<T>,
    ) -> PyResult<Option<T>> {
        let Some(value) = self.left.get_item(name)? else {
            return Ok(None);
        };
        self.left.del_item(name)?;
        if value.is_none() {
            return Ok(None);
        }
        match convert(&value) {
            None => {
                let given = value.repr()?;
                Err(refusal(format!("{name} must be {wanted}, not {given}")))
            }
            converted => Ok(converted),
        }
    }

    pub(crate) fn take<T: FromPyObjectOwned<'py>>(
        &self,
        name: &str,
        wanted: &str,
    ) -> PyResult<Option<T>> {
        self.take_as(name, wanted, |value| value.extract().ok())
    }

    pub(crate) fn switch(&self, name: &str) -> PyResult<Option<bool>> {
        self.take(name, "True or False")
    }

    pub(crate) fn whole<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        self.take(name, "a whole number from 0")
    }

    pub(crate) fn count(&self, name: &str) -> PyResult<Option<usize>> {
        self.take_as(name, "a whole number from 1", |value| {
            value.extract().ok().filter(|&count: &usize| count > 0)
        })
    }

    pub(crate) fn number(&self, name: &str) -> PyResult<Option<f64>> {
        self.take_as(name, "a finite number", |value| {
            value
                .extract()
                .ok()
                .filter(|number: &f64| number.is_finite())
        })
    }

    pub(crate) fn positive(&self, name: &str) -> PyResult<Option<f64>> {
        self.take_as(name, "a number above 0", |value| {
            value
                .extract()
                .ok()
                .filter(|&number: &f64| number > 0.0 && number.is_finite())
        })
    }

    pub(crate) fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> PyResult<Option<T>> {
        let words: Vec<String> = choices
            .iter()
            .map(|(word, _)| format!("'{word}'"))
            .collect();
        self.take_as(name, &words.join(" or "), |value| {
            let given: String = value.extract().ok()?;
            let (_, chosen) = choices.iter().find(|(word, _)| *word == given)?;
            Some(*chosen)
        })
    }

    pub(crate) fn warn(&mut self, warning: impl Into<String>) {
        self.warnings
            .push((WarningKind::IdleOption.to_string(), warning.into()));
    }

    /// Warns if the option was given; `reason` says why it has no effect.
    pub(crate) fn idle(&mut self, name: &str, reason: &str) -> PyResult<()> {
        if self.take_as(name, "", |_| Some(()))?.is_some() {
            self.warn(format!("{name} has no effect {reason}"));
        }
        Ok(())
    }

    /// The warnings. Fails if an option was not taken.
    pub(crate) fn finish(self) -> PyResult<Vec<Worded>> {
        match self.left.keys().iter().next() {
            Some(name) => Err(PyTypeError::new_err(format!(
                "there is no option '{name}' here"
            ))),
            None => Ok(self.warnings),
        }
    }
}

pub(crate) fn refusal(message: impl Into<String>) -> PyErr {
    PyValueError::new_err(message.into())
}

pub(crate) fn set<T>(option: &mut T, given: Option<T>) {
    if let Some(given) = given {
        *option = given;
    }
}
